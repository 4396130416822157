//! Finds the states of an NFA that a match cannot avoid, once it has reached them.
//!
//! A state is *unavoidable* if, whenever some path reaches it, no other path is left. The text is
//! known to match, so a path that gets there is sure to reach the end, whatever follows.

use super::nfa::PriorityNfa;
use super::one_pass::MAX_SURPLUS_JUNCTIONS;
use crate::finite::StateIndex;
use crate::interner::Interner;
use crate::limits::{Budget, LimitExceeded};
use crate::sorting;

/// Returns the states that read a character, and are then in an unavoidable state.
///
/// This is a subset construction that looks for subsets of one. If it grows too large, it finds none.
pub(crate) fn reads_into_unavoidable_states(
    nfa: &PriorityNfa,
    budget: &mut Budget,
) -> Result<Vec<StateIndex>, LimitExceeded> {
    let mut has_rival = vec![false; nfa.state_count()];
    let mut subsets = Interner::default();
    subsets.intern(vec![nfa.start]);
    let mut explored = 0;
    while let Some(subset) = subsets.keys.get(explored) {
        if explored > nfa.state_count() + MAX_SURPLUS_JUNCTIONS {
            return Ok(Vec::new());
        }
        for &state in subset {
            has_rival[state as usize] |= subset.len() > 1;
        }
        for mut next in successors(nfa, subset, budget)? {
            sorting::sort_and_dedup(&mut next);
            subsets.intern(next);
        }
        explored += 1;
    }
    let mut reads = Vec::new();
    for state in 0..nfa.state_count() as StateIndex {
        if nfa.read_move(state).is_some_and(|read| !has_rival[read.next as usize]) {
            reads.push(state);
        }
    }
    Ok(reads)
}

/// Returns, for each symbol, the states that it leads to from `subset`.
fn successors(
    nfa: &PriorityNfa,
    subset: &[StateIndex],
    budget: &mut Budget,
) -> Result<Vec<Vec<StateIndex>>, LimitExceeded> {
    let mut by_symbol = vec![Vec::new(); nfa.alphabet.symbol_count()];
    budget.spend(by_symbol.len())?;
    for &state in subset {
        for path in nfa.paths_from(state) {
            let Some(read) = nfa.read_move(path.target) else { continue };
            budget.spend(1 + read.symbols.len())?;
            for &symbol in read.symbols {
                by_symbol[symbol].push(read.next);
            }
        }
    }
    Ok(by_symbol)
}
