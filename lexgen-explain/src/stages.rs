//! A spec, or one part of it, as an ε-NFA, a DFA and a minimal DFA.

use lexgen_automata::finite::StateIndex;
use lexgen_automata::finite::determinize::{KeepStates, Subsets, determinize};
use lexgen_automata::finite::dfa::Dfa;
use lexgen_automata::finite::nfa::{Nfa, State};
use lexgen_automata::finite::scanner::{self, ContextCut, ScannerNfa, pattern_with_context};
use lexgen_automata::finite::thompson::Thompson;
use lexgen_automata::grammar::pattern::Pattern;
use lexgen_automata::interner::Interner;
use lexgen_automata::limits::{Budget, LimitExceeded};
use lexgen_core::internal::{
    AstKind, Job, PatternPrinter, Resolver, rule_text, truncate_with_ellipsis,
};

use crate::picture::{Finite, Node, as_nfa};
use crate::subsets::set_of_numbers;

/// The most characters of a rule's pattern that an accepting state shows.
const MAX_RULE_TEXT: usize = 20;

/// The ε-NFA of a definition, a rule or some modes, from which the later stages are made.
pub struct Part<'a> {
    job: &'a Job<'a>,
    pub nfa: Nfa,
    /// One for each of the NFA's starts.
    start_labels: Vec<String>,
    cuts: Vec<ContextCut>,
    /// The name of the definition, if the part is one.
    definition: Option<&'a str>,
}

/// Returns the pattern of the definition with this index, whether or not a rule uses it. If it is
/// wrong, the errors are reported to `job`.
pub fn definition_pattern(job: &mut Job, index: usize) -> Option<Pattern> {
    let name = &job.spec.definitions[index].name;
    let reference = AstKind::Reference(name.text.clone()).with_span(name.span);
    let mut resolver = Resolver::new(&job.spec);
    let pattern = resolver.standalone_pattern(&reference);
    let errors = resolver.errors;
    job.report(errors);
    pattern
}

/// Returns a printer for the sets of characters in the job's automata.
pub fn printer(job: &Job) -> PatternPrinter {
    PatternPrinter::new(job.grammar.unit, Some(&job.spec))
}

impl<'a> Part<'a> {
    pub fn definition(
        job: &'a Job,
        name: &'a str,
        pattern: &Pattern,
    ) -> Result<Part<'a>, LimitExceeded> {
        Ok(Part { definition: Some(name), ..Part::single_pattern(job, pattern, 0)? })
    }

    pub fn rule(job: &'a Job, index: usize) -> Result<Part<'a>, LimitExceeded> {
        let pattern = pattern_with_context(&job.grammar.rules[index], &job.grammar)?;
        Part::single_pattern(job, &pattern, index)
    }

    fn single_pattern(
        job: &'a Job,
        pattern: &Pattern,
        rule: usize,
    ) -> Result<Part<'a>, LimitExceeded> {
        let mut budget = Budget::new(&job.grammar.limits);
        let mut builder = Thompson::new(&mut budget);
        let start = builder.add(pattern, rule as u32)?;
        let mut nfa = builder.nfa;
        nfa.starts.push(start);
        Ok(Part { job, nfa, start_labels: vec![String::new()], cuts: Vec::new(), definition: None })
    }

    /// Takes the modes with these indices out of the NFA of all the rules.
    pub fn modes(job: &'a Job, whole: &ScannerNfa, modes: impl Iterator<Item = usize>) -> Part<'a> {
        let mut starts = Vec::new();
        let mut start_labels = Vec::new();
        let printer = printer(job);
        for mode in modes {
            for Start { state, label } in starts_of_mode(job, whole, mode, &printer) {
                starts.push(state);
                start_labels.push(label);
            }
        }
        let nfa = reachable(&whole.nfa, &starts);
        Part { job, nfa, start_labels, cuts: whole.cuts.clone(), definition: None }
    }

    /// Runs the subset construction.
    pub fn subsets(&self, keep: KeepStates) -> Result<Subsets, LimitExceeded> {
        let mut budget = Budget::new(&self.job.grammar.limits);
        determinize(&self.nfa, keep, &mut budget).map_err(|explosion| explosion.exceeded)
    }

    pub fn minimal_dfa(&self) -> Result<Dfa, LimitExceeded> {
        let subsets = self.subsets(KeepStates::Important)?;
        Ok(scanner::minimize(&self.job.grammar, subsets.dfa, &self.cuts))
    }

    pub fn shown_nfa(&self) -> Finite {
        let mut nodes = Vec::new();
        for (number, state) in self.nfa.states.iter().enumerate() {
            nodes.push(self.node(number, state.accepts.as_slice()));
        }
        Finite { nfa: self.nfa.clone(), nodes, start_labels: self.start_labels.clone() }
    }

    pub fn shown_dfa(&self, dfa: &Dfa) -> Finite {
        let nfa = as_nfa(dfa);
        let mut nodes = Vec::new();
        for number in 0..nfa.states.len() {
            nodes.push(self.node(number, dfa.accepted(number as StateIndex)));
        }
        Finite { nfa, nodes, start_labels: self.start_labels.clone() }
    }

    /// Returns the DFA of the subset construction, in which each state shows its set.
    pub fn shown_subsets(&self, subsets: &Subsets) -> Finite {
        let mut shown = self.shown_dfa(&subsets.dfa);
        for (node, set) in shown.nodes.iter_mut().zip(&subsets.sets) {
            node.subset = Some(set_of_numbers(set));
        }
        shown
    }

    /// Returns the node for a state in which `rules` have matched.
    fn node(&self, number: usize, rules: &[u32]) -> Node {
        let accepts = match (self.definition, scanner::possible_winners(rules, &self.cuts)) {
            (_, []) => None,
            (Some(name), _) => Some(name.to_owned()),
            (None, &[rule]) => {
                let text = rule_text(self.job, rule as usize);
                Some(format!("rule {}: {}", rule + 1, truncate_with_ellipsis(&text, MAX_RULE_TEXT)))
            }
            (None, rules) => {
                let numbers = Vec::from_iter(rules.iter().map(|rule| (rule + 1).to_string()));
                Some(format!("rule {}", numbers.join(" or ")))
            }
        };
        Node { name: number.to_string(), subset: None, accepts }
    }
}

/// A start state in the NFA of all the rules, and when it is used.
pub struct Start {
    pub state: StateIndex,
    label: String,
}

/// Returns the start states of a mode, in the order in which a [`Part`] has them. There are several
/// if a rule has `^` or look-behind.
pub fn starts_of_mode(
    job: &Job,
    whole: &ScannerNfa,
    mode: usize,
    printer: &PatternPrinter,
) -> Vec<Start> {
    let grammar = &job.grammar;
    let name = if grammar.modes.len() > 1 { &grammar.modes[mode].name.text } else { "" };
    let states = &whole.nfa.starts[grammar.starts.of_mode(mode)];
    let pairs: &[[StateIndex; 2]] = states.as_chunks().0;
    let mut starts = Vec::new();
    for (group, &[within_line, at_line_start]) in pairs.iter().enumerate() {
        let mut label = name.to_owned();
        if group > 0 {
            // In a mode without look-behind, every group has the same start states.
            if pairs[group] == pairs[0] {
                break;
            }
            let previous = printer.set_label(&grammar.starts.groups[group]);
            label = format!("{name} after {previous}").trim_start().to_owned();
        }
        starts.push(Start { state: within_line, label: label.clone() });
        if at_line_start != within_line {
            starts.push(Start { state: at_line_start, label: format!("^{label}") });
        }
    }
    starts
}

/// Returns the part of an NFA that `starts` lead to, with its states still in their order.
fn reachable(nfa: &Nfa, starts: &[StateIndex]) -> Nfa {
    let mut found = Interner::default();
    for &start in starts {
        found.intern(start);
    }
    let mut explored = 0;
    while let Some(&state) = found.keys.get(explored) {
        let State { epsilons, moves, .. } = &nfa.states[state as usize];
        for &target in epsilons.iter().chain(moves.iter().map(|(_, target)| target)) {
            found.intern(target);
        }
        explored += 1;
    }
    let mut kept = found.keys;
    kept.sort_unstable();
    let renumbered = |old: &StateIndex| kept.partition_point(|state| state < old) as StateIndex;
    let copy = |&old: &StateIndex| {
        let State { epsilons, moves, accepts } = &nfa.states[old as usize];
        let moves = moves.iter().map(|(label, target)| (*label, renumbered(target))).collect();
        State { epsilons: epsilons.iter().map(renumbered).collect(), moves, accepts: *accepts }
    };
    let mut part = nfa.clone();
    part.starts = starts.iter().map(renumbered).collect();
    part.states = kept.iter().map(copy).collect();
    part
}
