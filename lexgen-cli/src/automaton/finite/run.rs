//! Runs a finite automaton on a word.

use lexgen_automata::finite::StateIndex;
use lexgen_automata::finite::nfa::EpsilonClosure;
use lexgen_automata::limits::{Budget, LimitExceeded};
use lexgen_explain::picture::{Forest, TreeNode};
use rustc_hash::FxHashSet;

use super::Automaton;
use crate::automaton::notation::{Notation, Symbol};
use crate::automaton::trace::{Details, Report};

/// Trying this many moves for each symbol is linear in the word, and so counts against no limit.
const FREE_MOVES: usize = 2000;

pub fn run(
    automaton: &Automaton,
    word: &[Symbol],
    details: Details,
    notation: &Notation,
    budget: &mut Budget,
) -> Result<Report, LimitExceeded> {
    budget.spend(automaton.names.len())?;
    let mut report = Report::default();
    if details.tree {
        report.trees = tree_of_runs(automaton, word, notation, budget)?;
    }
    let is_traced = details.configurations && !details.tree;
    let has_one_run = is_traced && automaton.is_deterministic();
    let mut closure = EpsilonClosure::new(&automaton.nfa);
    let mut states = closure.compute(&[automaton.start()]);
    for at in 0..=word.len() {
        if is_traced {
            let name = match states[..] {
                [only] if has_one_run => automaton.name(only).into(),
                [] if has_one_run => "error".into(),
                _ => automaton.set_name(&states, budget)?,
            };
            report.trace.configuration(&[&name, &notation.rest(&word[at..])], budget)?;
        }
        if states.is_empty() {
            break;
        }
        let Some(&symbol) = word.get(at) else { break };
        let current = states.iter().map(|&state| &automaton.nfa.states[state as usize]);
        let moves: usize = current.map(|state| 1 + state.epsilons.len() + state.moves.len()).sum();
        budget.spend(moves.saturating_sub(FREE_MOVES))?;
        states = closure.compute(&automaton.nfa.step(&states, symbol));
    }
    report.is_accepted = states.iter().any(|&state| automaton.is_accepting(state));
    Ok(report)
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Configuration {
    state: StateIndex,
    /// The number of symbols that have been read.
    at: usize,
}

/// Returns every run. A configuration is followed only where it first appears, so cycles end.
fn tree_of_runs(
    automaton: &Automaton,
    word: &[Symbol],
    notation: &Notation,
    budget: &mut Budget,
) -> Result<Forest, LimitExceeded> {
    let mut tree = Forest::default();
    let mut seen = FxHashSet::default();
    let mut pending = vec![(Configuration { state: automaton.start(), at: 0 }, 0)];
    while let Some((now, depth)) = pending.pop() {
        let is_new = seen.insert(now);
        let children = if is_new { successors(automaton, word, now) } else { Vec::new() };
        let accepts = is_new && now.at == word.len() && automaton.is_accepting(now.state);
        let remark = if !is_new {
            "  as above"
        } else if accepts {
            "  accepts"
        } else if children.is_empty() {
            "  fails"
        } else {
            ""
        };
        let rest = notation.rest(&word[now.at..]);
        let label = format!("({}, {rest}){remark}", automaton.name(now.state));
        budget.spend(label.len() + (8 + 4 * children.len()) * Budget::STORAGE_COST)?;
        tree.nodes.push(TreeNode { label, depth, is_marked: accepts });
        pending.extend(children.into_iter().rev().map(|child| (child, depth + 1)));
    }
    Ok(tree)
}

fn successors(automaton: &Automaton, word: &[Symbol], now: Configuration) -> Vec<Configuration> {
    let mut successors = Vec::new();
    for (reads, state) in automaton.moves(now.state) {
        match (reads, word.get(now.at)) {
            (None, _) => successors.push(Configuration { state, ..now }),
            (Some(set), Some(&symbol)) if set.contains(symbol) => {
                successors.push(Configuration { state, at: now.at + 1 });
            }
            (Some(_), _) => {}
        }
    }
    successors
}
