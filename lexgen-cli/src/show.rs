//! `lexgen show`

use std::path::PathBuf;

use clap::Args;
use lexgen_automata::finite::StateIndex;
use lexgen_automata::finite::determinize::{KeepStates, determinize};
use lexgen_automata::finite::dfa::Dfa;
use lexgen_automata::finite::nfa::{Nfa, State};
use lexgen_automata::finite::scanner::{self, ContextCut, pattern_with_context};
use lexgen_automata::finite::thompson::Thompson;
use lexgen_automata::grammar::pattern::Pattern;
use lexgen_automata::interner::Interner;
use lexgen_automata::limits::{Budget, LimitExceeded};
use lexgen_core::internal::{Job, PatternPrinter, rule_text, truncate_with_ellipsis};

use crate::console::{self, Answer, Failure};
use crate::input::{self, SpecOptions};
use crate::picture::{Finite, Node, Style, as_nfa, check_size};
use crate::spec_input::SpecInput;
use crate::stats::stats;

const NARROWING: &str = "narrow it with --mode NAME, --rule N or --define NAME; --format table and --format dot take more";

/// Draw or tabulate a spec's automata
#[derive(Args)]
#[command(after_help = "\
Examples:
  lexgen show float.l --define FLOAT
  lexgen show float.l --define FLOAT -o float.svg
  lexgen show float.l --nfa --rule 3 --format mermaid
  lexgen show float.l --stats")]
pub struct Arguments {
    /// A spec file or a Rust file; FILE.rs:Name picks one of several lexers
    spec: PathBuf,
    /// The ε-NFA of Thompson's construction
    #[arg(long, group = "stage")]
    nfa: bool,
    /// The DFA of the subset construction, with each state's set of NFA states
    #[arg(long, group = "stage")]
    dfa: bool,
    /// The minimal DFA [default]
    #[arg(long, group = "stage")]
    minimal: bool,
    /// The states, table bytes and time of each pass, and the shortcuts that the scanner gets
    #[arg(long, group = "stage", conflicts_with_all = ["part", "format"])]
    stats: bool,
    /// Only this mode
    #[arg(long, group = "part", value_name = "NAME")]
    mode: Option<String>,
    /// Only this rule, counted from 1
    #[arg(long, group = "part", value_name = "N")]
    rule: Option<usize>,
    /// Only this definition
    #[arg(long, group = "part", value_name = "NAME")]
    define: Option<String>,
    /// [default: by the name of the output file, or else table]
    #[arg(long, value_enum)]
    format: Option<Style>,
    /// Write to this file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    options: SpecOptions,
}

pub fn show(arguments: &Arguments) -> Result<Answer, Failure> {
    let spec = SpecInput::read(&arguments.spec, &arguments.options)?;
    let text = if arguments.stats { stats(&spec)? } else { automaton(arguments, &spec)? };
    input::deliver(&text, arguments.output.as_deref(), &spec.paths())
}

fn automaton(arguments: &Arguments, spec: &SpecInput) -> Result<String, Failure> {
    let mut job = if arguments.define.is_some() { spec.job_or_definitions() } else { spec.job() };
    input::passes(&mut job, |job| job.stop_on_errors())?;
    let style = arguments
        .format
        .or(Style::from_file_name(arguments.output.as_ref()))
        .unwrap_or(Style::Table);
    let (nfa, start_labels, cuts) = chosen_part(arguments, &mut job)?;
    let accepted =
        |rules: &[u32]| match (&arguments.define, scanner::possible_winners(rules, &cuts)) {
            (_, []) => None,
            (Some(name), _) => Some(name.clone()),
            (_, &[rule]) => Some(format!(
                "rule {}: {}",
                rule + 1,
                truncate_with_ellipsis(&rule_text(&job, rule as usize), 20)
            )),
            (_, rules) => Some(format!(
                "rule {}",
                rules.iter().map(|rule| (rule + 1).to_string()).collect::<Vec<_>>().join(" or ")
            )),
        };
    let node = |number: usize, rules: &[u32], subset| Node {
        name: number.to_string(),
        subset,
        accepts: accepted(rules),
    };
    let draw_dfa = |dfa: &Dfa, subset: &dyn Fn(usize) -> Option<String>| {
        check_size(style, dfa.state_count(), 0, NARROWING)?;
        let nfa = as_nfa(dfa);
        let nodes = (0..nfa.states.len())
            .map(|state| node(state, dfa.accepted(state as StateIndex), subset(state)))
            .collect();
        Ok::<_, Failure>((nfa, nodes))
    };

    let (nfa, nodes) = if arguments.nfa {
        let nodes = nfa
            .states
            .iter()
            .enumerate()
            .map(|(number, state)| node(number, state.accepts.as_slice(), None))
            .collect();
        (nfa, nodes)
    } else {
        let (keep, mut budget) = (
            if arguments.dfa { KeepStates::All } else { KeepStates::Important },
            Budget::new(&job.grammar.limits),
        );
        let subsets = console::with_progress("building the automaton", None, |_| {
            determinize(&nfa, keep, &mut budget)
        });
        let subsets = subsets.map_err(|blowup| too_large(blowup.exceeded))?;
        if arguments.dfa {
            draw_dfa(&subsets.dfa, &|state| Some(set_of_numbers(&subsets.sets[state])))?
        } else {
            draw_dfa(&scanner::minimize(&job.grammar, subsets.dfa, &cuts), &|_| None)?
        }
    };
    let notation = PatternPrinter::new(job.grammar.unit, Some(&job.spec));
    Finite { nfa: &nfa, nodes, start_labels, notation: &notation }.show(style, NARROWING)
}

fn too_large(exceeded: LimitExceeded) -> Failure {
    Failure::with_help(
        exceeded.message("this automaton"),
        format!("`lexgen check` names the rules to blame; {}", exceeded.help()),
    )
}

/// The ε-NFA that was asked for, the labels of its starts, and the cuts of its rules.
fn chosen_part(
    arguments: &Arguments,
    job: &mut Job,
) -> Result<(Nfa, Vec<String>, Vec<ContextCut>), Failure> {
    let limits = job.grammar.limits.clone();
    let alone = |pattern: &Pattern, rule: usize| {
        let mut budget = Budget::new(&limits);
        let mut builder = Thompson::new(&mut budget);
        let start = builder.add(pattern, rule as u32).map_err(too_large)?;
        builder.nfa.starts.push(start);
        Ok((builder.nfa, vec![String::new()], Vec::new()))
    };
    if let Some(name) = &arguments.define {
        return alone(&input::definition(job, name)?, 0);
    }
    if let Some(number) = arguments.rule {
        let rules = &job.grammar.rules;
        let rule = rules.get(number.wrapping_sub(1));
        let rule = rule.ok_or_else(|| {
            Failure::new(format!("there is no rule {number}: the spec has {}", rules.len()))
        })?;
        return alone(&pattern_with_context(rule, &job.grammar).map_err(too_large)?, number - 1);
    }
    let only = arguments.mode.as_ref().map(|name| input::mode(&job.grammar, name)).transpose()?;
    let whole = input::passes(job, |job| job.thompson())?;
    let (mut starts, mut labels) = (Vec::new(), Vec::new());
    let printer = PatternPrinter::new(job.grammar.unit, Some(&job.spec));
    for (number, mode) in job
        .grammar
        .modes
        .iter()
        .enumerate()
        .filter(|(number, _)| only.is_none_or(|only| only == *number))
    {
        let name = if job.grammar.modes.len() > 1 { &mode.name.text } else { "" };
        let states = &whole.nfa.starts[job.grammar.starts.of_mode(number)];
        let pairs: &[[StateIndex; 2]] = states.as_chunks().0;
        for (index, &[within_line, at_line_start]) in pairs.iter().enumerate() {
            let mut label = name.to_owned();
            if index > 0 {
                // In a mode without look-behind, every group has the same start states.
                if pairs[index] == pairs[0] {
                    break;
                }
                let previous = printer.set_label(&job.grammar.starts.groups[index]);
                label = format!("{name} after {previous}").trim_start().to_owned();
            }
            starts.push(within_line);
            labels.push(label.clone());
            if at_line_start != within_line {
                starts.push(at_line_start);
                labels.push(format!("^{label}"));
            }
        }
    }
    Ok((reachable(&whole.nfa, &starts), labels, whole.cuts))
}

/// The part of an NFA that `starts` lead to, with its states still in their order.
fn reachable(nfa: &Nfa, starts: &[StateIndex]) -> Nfa {
    let (mut found, mut explored) = (Interner::default(), 0);
    starts.iter().for_each(|&start| _ = found.intern(start));
    while let Some(&state) = found.keys.get(explored) {
        let State { epsilons, moves, .. } = &nfa.states[state as usize];
        epsilons
            .iter()
            .chain(moves.iter().map(|(_, target)| target))
            .for_each(|&target| _ = found.intern(target));
        explored += 1;
    }
    let mut kept = found.keys;
    kept.sort_unstable();
    let renumbered = |old: &StateIndex| kept.partition_point(|state| state < old) as StateIndex;
    let mut part = nfa.clone();
    part.starts = starts.iter().map(renumbered).collect();
    let copy = |&old: &StateIndex| {
        let State { epsilons, moves, accepts } = &nfa.states[old as usize];
        let moves = moves.iter().map(|(label, target)| (*label, renumbered(target))).collect();
        State { epsilons: epsilons.iter().map(renumbered).collect(), moves, accepts: *accepts }
    };
    part.states = kept.iter().map(copy).collect();
    part
}

/// `{0-3,7}`
fn set_of_numbers(set: &[StateIndex]) -> String {
    let run = |run: &[StateIndex]| match run {
        [first, _, .., last] => format!("{first}-{last}"),
        _ => run.iter().map(StateIndex::to_string).collect::<Vec<_>>().join(","),
    };
    format!("{{{}}}", set.chunk_by(|a, b| a + 1 == *b).map(run).collect::<Vec<_>>().join(","))
}
