//! The walk for a pattern in which all ways that can take the next character have the same marks.
//!
//! It is a subset construction, so ways that differ only in what they match need no choice.

use super::graph::{Graph, Step};
use super::nfa::{Nfa, Slot};
use crate::finite::StateIndex;
use crate::finite::dfa::Interner;
use crate::limits::{Budget, LimitExceeded};

/// With so many more junctions than the NFA has states, two passes are likely to be the smaller.
const MOST_SURPLUS: usize = 2000;

/// The ways that go on with one symbol, or that end.
struct Onward<'a> {
    marks: &'a [Slot],
    states: Vec<StateIndex>,
}

/// `None` for any other pattern.
pub fn graph(nfa: &Nfa, budget: &mut Budget) -> Result<Option<Graph>, LimitExceeded> {
    let at_end = nfa.alphabet.symbol_count();
    let mut subsets = Interner::default();
    let mut steps = Interner::default();
    let mut symbols_of_step = Vec::new();
    let mut junctions = Vec::new();
    subsets.intern(vec![nfa.start]);
    while let Some(subset) = subsets.keys.get(junctions.len()) {
        if junctions.len() > nfa.state_count() + MOST_SURPLUS {
            return Ok(None);
        }
        let Some(onward) = ways_on(nfa, subset, budget)? else { return Ok(None) };
        let mut row = vec![None; at_end + 1];
        for (symbol, onward) in onward.into_iter().enumerate() {
            let Some(Onward { marks, mut states }) = onward else { continue };
            states.sort_unstable();
            states.dedup();
            let junction = (symbol != at_end).then(|| subsets.intern(states));
            let step = steps.intern(Step { marks: marks.into(), junction });
            symbols_of_step.resize(steps.keys.len(), Vec::new());
            symbols_of_step[step as usize].extend(junction.map(|_| symbol));
            row[symbol] = Some(step);
        }
        junctions.push(row);
    }
    Ok(Some(Graph { steps: steps.keys, symbols_of_step, junctions, backward: None }))
}

/// For each symbol, and last for the end. `None` if two ways disagree on their marks.
fn ways_on<'a>(
    nfa: &'a Nfa,
    subset: &[StateIndex],
    budget: &mut Budget,
) -> Result<Option<Vec<Option<Onward<'a>>>>, LimitExceeded> {
    let at_end = [nfa.alphabet.symbol_count()];
    budget.spend(2 * at_end[0] * Budget::STORAGE_COST)?;
    let mut onward = Vec::from_iter((0..=at_end[0]).map(|_| None));
    for way in subset.iter().flat_map(|&state| nfa.ways(state)) {
        let reading = nfa.reading(way.target);
        let symbols = reading.as_ref().map_or(&at_end[..], |reading| reading.symbols);
        budget.spend(1 + symbols.len() * (Budget::STORAGE_COST + way.marks.len()))?;
        for &symbol in symbols {
            let known =
                onward[symbol].get_or_insert(Onward { marks: &way.marks, states: Vec::new() });
            if known.marks != way.marks {
                return Ok(None);
            }
            known.states.extend(reading.as_ref().map(|reading| reading.next));
        }
    }
    Ok(Some(onward))
}
