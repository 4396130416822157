//! The words of a language: the shortest first, and those of one length in order.

use lexgen_automata::finite::StateIndex;
use lexgen_automata::finite::dfa::Dfa;
use lexgen_automata::limits::{Budget, LimitExceeded};

use super::Automaton;
use crate::automaton::notation::Symbol;

/// Returns the first `count` words, or all if there are fewer.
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
    let mut accepting_after = Vec::new();
    let mut states = Vec::from_iter(dfa.states().filter(|&state| dfa.is_accepting(state)));
    let mut words = Vec::new();
    while !states.is_empty() && words.len() < count {
        let mut before: Vec<_> =
            states.iter().flat_map(|&state| &sources[state as usize]).copied().collect();
        budget.spend(before.len() * Budget::STORAGE_COST)?;
        before.sort_unstable();
        before.dedup();
        if states.binary_search(&dfa.starts[0]).is_ok() {
            add_words(&dfa, &accepting_after, count, &mut words, budget)?;
        }
        accepting_after.push(std::mem::replace(&mut states, before));
    }
    Ok(words)
}

/// Adds the words of one length, turning them over like an odometer, until there are `count`.
/// `accepting_after` has the states for each shorter length.
fn add_words(
    dfa: &Dfa,
    accepting_after: &[Vec<StateIndex>],
    count: usize,
    words: &mut Vec<Vec<Symbol>>,
    budget: &mut Budget,
) -> Result<(), LimitExceeded> {
    let length = accepting_after.len();
    // Each symbol so far, with the state before it.
    let mut path: Vec<(StateIndex, Symbol)> = Vec::new();
    let mut state = dfa.starts[0];
    let mut least = 0;
    while words.len() < count {
        budget.spend(dfa.alphabet.symbol_count() + 1)?;
        if path.len() == length {
            budget.spend((path.len() + 8) * Budget::STORAGE_COST)?;
            words.push(path.iter().map(|&(_, symbol)| symbol).collect());
        } else if let Some(symbol) =
            next_symbol(dfa, state, least, &accepting_after[length - path.len() - 1])
        {
            path.push((state, symbol));
            state = dfa.step(state, symbol);
            least = 0;
            continue;
        }
        let Some((before, symbol)) = path.pop() else { break };
        state = before;
        least = symbol + 1;
    }
    Ok(())
}

/// Returns the first symbol, from `least` on, that leads from `state` to one of `targets`.
fn next_symbol(
    dfa: &Dfa,
    state: StateIndex,
    least: Symbol,
    targets: &[StateIndex],
) -> Option<Symbol> {
    let mut candidates = Vec::new();
    for (set, target) in dfa.alphabet.symbols().iter().zip(dfa.row(state)) {
        if targets.binary_search(target).is_ok()
            && let Some(&(low, _)) = set.ranges().iter().find(|&&(_, high)| high >= least)
        {
            candidates.push(low.max(least));
        }
    }
    candidates.into_iter().min()
}
