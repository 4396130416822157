//! The walk for a *one-pass* pattern: one in which all the paths that can take the next character
//! have the same marks, so that the next character alone decides what to mark.
//!
//! This is a subset construction, so paths that differ only in what they match need no choice.

use super::graph::{Graph, Row, Step};
use super::nfa::{PriorityNfa, Slot};
use crate::finite::StateIndex;
use crate::interner::Interner;
use crate::limits::{Budget, LimitExceeded};
use crate::sorting;

/// With this many more junctions than NFA states, a two-pass walk is likely to be smaller.
pub(crate) const MAX_SURPLUS_JUNCTIONS: usize = 2000;

/// What a set of NFA states does on one symbol, or at the end of the match.
struct Transition<'a> {
    marks: &'a [Slot],
    targets: Vec<StateIndex>,
}

/// Returns the walk, or `None` if the pattern is not one-pass or the walk would be too large.
pub(crate) fn build_graph(
    nfa: &PriorityNfa,
    budget: &mut Budget,
) -> Result<Option<Graph>, LimitExceeded> {
    let end_of_match = nfa.alphabet.symbol_count();
    let mut subsets = Interner::default();
    let mut steps = Interner::default();
    let mut symbols_of_step: Vec<Vec<usize>> = Vec::new();
    let mut junctions: Vec<Row> = Vec::new();
    subsets.intern(vec![nfa.start]);
    while let Some(subset) = subsets.keys.get(junctions.len()) {
        if junctions.len() > nfa.state_count() + MAX_SURPLUS_JUNCTIONS {
            return Ok(None);
        }
        let Some(mut transitions) = transitions(nfa, subset, budget)? else { return Ok(None) };
        let mut row = vec![None; end_of_match + 1];
        for (symbol, transition) in transitions.iter_mut().enumerate() {
            let Some(Transition { marks, targets }) = transition else { continue };
            let mut junction = None;
            if symbol != end_of_match {
                sorting::sort_and_dedup(targets);
                junction = Some(subsets.intern_borrowed(targets.as_slice()));
            }
            let step = steps.intern(Step { marks: marks.to_vec(), junction });
            if step as usize == symbols_of_step.len() {
                symbols_of_step.push(Vec::new());
            }
            if symbol != end_of_match {
                symbols_of_step[step as usize].push(symbol);
            }
            row[symbol] = Some(step);
        }
        junctions.push(row);
    }
    Ok(Some(Graph { steps: steps.keys, symbols_of_step, junctions, backward: None }))
}

/// Returns the transition of `subset` on each symbol, and last that for the end of the match.
/// Returns `None` if two paths to one symbol disagree on their marks.
fn transitions<'a>(
    nfa: &'a PriorityNfa,
    subset: &[StateIndex],
    budget: &mut Budget,
) -> Result<Option<Vec<Option<Transition<'a>>>>, LimitExceeded> {
    let symbol_count = nfa.alphabet.symbol_count();
    let end_of_match = [symbol_count];
    budget.spend(2 * symbol_count * Budget::STORAGE_COST)?;
    let mut transitions = Vec::with_capacity(symbol_count + 1);
    for _ in 0..symbol_count + 1 {
        transitions.push(None);
    }
    for &state in subset {
        for path in nfa.paths_from(state) {
            let read = nfa.read_move(path.target);
            let symbols = match read {
                Some(read) => read.symbols,
                None => &end_of_match,
            };
            budget.spend(1 + symbols.len() * (Budget::STORAGE_COST + path.marks.len()))?;
            for &symbol in symbols {
                let new = Transition { marks: &path.marks, targets: Vec::new() };
                let transition = transitions[symbol].get_or_insert(new);
                if transition.marks != path.marks {
                    return Ok(None);
                }
                if let Some(read) = read {
                    transition.targets.push(read.next);
                }
            }
        }
    }
    Ok(Some(transitions))
}
