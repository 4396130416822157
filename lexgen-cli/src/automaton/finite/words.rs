//! The words of a language: the shortest first, and those of one length in order.

use lexgen_automata::finite::dfa::Dfa;
use lexgen_automata::finite::{NO_STATE, StateIndex};
use lexgen_automata::limits::{Budget, LimitExceeded};

use super::Automaton;
use crate::automaton::notation::Symbol;

pub fn first(
    automaton: &Automaton,
    count: usize,
    budget: &mut Budget,
) -> Result<Vec<Vec<Symbol>>, LimitExceeded> {
    let dfa = automaton.minimal(budget)?;
    let mut sources = vec![Vec::new(); dfa.state_count()];
    for state in dfa.states() {
        dfa.edges(state).iter().for_each(|&(_, to)| sources[to as usize].push(state));
    }
    // For each length, the states that accept a word of just that length. No search then fails.
    let mut finishers = vec![Vec::from_iter(dfa.states().filter(|&state| dfa.is_accepting(state)))];
    let mut words = Vec::new();
    while let Some(longest) =
        finishers.last().filter(|states| !states.is_empty() && words.len() < count)
    {
        let mut before: Vec<_> =
            longest.iter().flat_map(|&state| &sources[state as usize]).copied().collect();
        budget.spend(before.len() * Budget::STORAGE_COST)?;
        before.sort_unstable();
        before.dedup();
        if longest.binary_search(&dfa.starts[0]).is_ok() {
            add_words(&dfa, &finishers, count, &mut words, budget)?;
        }
        finishers.push(before);
    }
    Ok(words)
}

/// Adds the words of the last length in `finishers`, turning them over like an odometer.
fn add_words(
    dfa: &Dfa,
    finishers: &[Vec<StateIndex>],
    count: usize,
    words: &mut Vec<Vec<Symbol>>,
    budget: &mut Budget,
) -> Result<(), LimitExceeded> {
    // Each symbol so far, with the state before it.
    let mut path: Vec<(StateIndex, Symbol)> = Vec::new();
    let (mut state, mut least) = (dfa.starts[0], 0);
    while words.len() < count {
        let next = (finishers.len() - 1).checked_sub(path.len() + 1).and_then(|left| {
            let moves = dfa.alphabet.symbols().iter().zip(dfa.row(state));
            let useful = moves
                .filter(|(_, to)| **to != NO_STATE && finishers[left].binary_search(to).is_ok());
            useful
                .filter_map(|(set, &to)| {
                    Some((set.ranges().iter().find(|range| range.1 >= least)?.0.max(least), to))
                })
                .min()
        });
        budget.spend(dfa.alphabet.symbol_count() + 1)?;
        if let Some((symbol, to)) = next {
            path.push((state, symbol));
            (state, least) = (to, 0);
            continue;
        }
        if path.len() == finishers.len() - 1 {
            budget.spend(8 * path.len() + 8 * Budget::STORAGE_COST)?;
            words.push(path.iter().map(|&(_, symbol)| symbol).collect());
        }
        let Some((before, symbol)) = path.pop() else { break };
        (state, least) = (before, symbol + 1);
    }
    Ok(())
}
