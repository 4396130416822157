//! `lexgen show`

use std::path::PathBuf;

use clap::Args;
use lexgen_automata::finite::determinize::KeepStates;
use lexgen_automata::limits::LimitExceeded;
use lexgen_core::internal::Job;
use lexgen_explain::picture::{Finite, Style, TooLarge};
use lexgen_explain::stages::{Part, printer};

use crate::console::{self, Answer, Failure};
use crate::input::{self, SpecOptions};
use crate::output::{deliver, deliver_drawn};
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
    /// The size and the time of each pass, and the fast paths that the scanner gets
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
    let output = arguments.output.as_deref();
    if arguments.stats {
        return deliver(&stats(&spec)?, output, &spec.paths());
    }
    let by_name = output.and_then(Style::from_file_name);
    let style = arguments.format.or(by_name).unwrap_or(Style::Table);
    deliver_drawn(&automaton(arguments, &spec, style)?, style, output, &spec.paths())
}

fn automaton(arguments: &Arguments, spec: &SpecInput, style: Style) -> Result<String, Failure> {
    let mut job = if arguments.define.is_some() { spec.job_or_definitions() } else { spec.job() };
    input::passes(&mut job, |job| job.stop_on_errors())?;
    let printer = printer(&job);
    let part = chosen_part(arguments, &mut job)?;
    let shown = console::with_progress("building the automaton", None, |_| {
        chosen_stage(arguments, &part, style)
    })?;
    shown.draw(style, &|set| printer.set_label(set)).map_err(too_large)
}

fn chosen_part<'a>(arguments: &'a Arguments, job: &'a mut Job) -> Result<Part<'a>, Failure> {
    if let Some(name) = &arguments.define {
        let pattern = input::definition(job, name)?;
        return Part::definition(job, name, &pattern).map_err(past_limit);
    }
    if let Some(number) = arguments.rule {
        let count = job.grammar.rules.len();
        if !(1..=count).contains(&number) {
            return Err(Failure::new(format!("there is no rule {number}: the spec has {count}")));
        }
        return Part::rule(job, number - 1).map_err(past_limit);
    }
    let mut modes = 0..job.grammar.modes.len();
    if let Some(name) = &arguments.mode {
        let mode = input::mode(&job.grammar, name, "the spec")?;
        modes = mode..mode + 1;
    }
    let whole = input::passes(job, |job| job.thompson())?;
    Ok(Part::modes(job, &whole, modes))
}

/// Builds the automaton that was asked for, and refuses a DFA that `style` cannot hold.
fn chosen_stage(arguments: &Arguments, part: &Part, style: Style) -> Result<Finite, Failure> {
    if arguments.nfa {
        Ok(part.shown_nfa())
    } else if arguments.dfa {
        let subsets = part.subsets(KeepStates::All).map_err(past_limit)?;
        style.check_states(subsets.dfa.state_count()).map_err(too_large)?;
        Ok(part.shown_subsets(&subsets))
    } else {
        let dfa = part.minimal_dfa().map_err(past_limit)?;
        style.check_states(dfa.state_count()).map_err(too_large)?;
        Ok(part.shown_dfa(&dfa))
    }
}

fn too_large(error: TooLarge) -> Failure {
    Failure::with_help(error.message, NARROWING)
}

fn past_limit(exceeded: LimitExceeded) -> Failure {
    Failure::with_help(
        exceeded.message("this automaton"),
        format!("`lexgen check` names the rules to blame; {}", exceeded.help()),
    )
}
