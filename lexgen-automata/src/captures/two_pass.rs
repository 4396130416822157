//! The walk for any pattern. An automaton that reads backwards knows, at each offset, which states
//! of the NFA can reach the end from there. The walk takes the best way that leads to one of those.

use super::graph::{Graph, Row, Step};
use super::nfa::{END, Nfa};
use crate::finite::StateIndex;
use crate::finite::dfa::Interner;
use crate::limits::{Budget, Limit, LimitExceeded};

struct Backward {
    rows: Vec<Row>,
    /// The NFA states of each state, in ascending order.
    viable: Vec<Vec<StateIndex>>,
}

pub fn graph(nfa: &Nfa, budget: &mut Budget) -> Result<Graph, LimitExceeded> {
    let Backward { rows, viable } = backward(nfa, budget)?;
    let mut origins = Interner::default();
    let mut steps = Interner::default();
    let mut symbols_of_step = Vec::new();
    let mut junctions = Vec::new();
    origins.intern(nfa.start);
    while let Some(&origin) = origins.keys.get(junctions.len()) {
        let ways = nfa.ways(origin);
        budget.spend(viable.len() * (Budget::STORAGE_COST + ways.len()))?;
        let mut step_of_way = Vec::new();
        for way in ways {
            let reading = nfa.reading(way.target);
            let junction = reading.as_ref().map(|reading| origins.intern(reading.next));
            let step = steps.intern(Step { marks: way.marks.clone(), junction });
            let symbols = reading.map_or(&[][..], |reading| reading.symbols);
            budget.spend(symbols.len() * Budget::STORAGE_COST)?;
            symbols_of_step.resize(steps.keys.len(), Vec::new());
            symbols_of_step[step as usize].extend(symbols);
            step_of_way.push(step);
        }
        let best = |states: &Vec<StateIndex>| {
            let way = ways.iter().position(|way| states.binary_search(&way.target).is_ok())?;
            Some(step_of_way[way])
        };
        junctions.push(viable.iter().map(best).collect());
    }
    Ok(Graph { steps: steps.keys, symbols_of_step, junctions, backward: Some(rows) })
}

/// The subset construction, from the end.
fn backward(nfa: &Nfa, budget: &mut Budget) -> Result<Backward, LimitExceeded> {
    let mut leading_to = vec![Vec::new(); nfa.state_count()];
    for state in 0..nfa.state_count() as StateIndex {
        let ways = nfa.reading(state).map_or(&[][..], |reading| nfa.ways(reading.next));
        budget.spend(ways.len() * Budget::STORAGE_COST)?;
        ways.iter().for_each(|way| leading_to[way.target as usize].push(state));
    }

    let mut subsets = Interner::default();
    let mut rows = Vec::new();
    subsets.intern(vec![END]);
    while let Some(subset) = subsets.keys.get(rows.len()) {
        budget.limits.check(Limit::DfaStates, subsets.keys.len())?;
        let before = subset.iter().map(|&state| &leading_to[state as usize]);
        budget.spend(
            before.clone().map(Vec::len).sum::<usize>()
                + nfa.alphabet.symbol_count() * Budget::STORAGE_COST,
        )?;
        let mut before = Vec::from_iter(before.flatten().copied());
        before.sort_unstable();
        before.dedup();

        let mut by_symbol = vec![Vec::new(); nfa.alphabet.symbol_count()];
        for state in before {
            let symbols = nfa.reading(state).map_or(&[][..], |reading| reading.symbols);
            budget.spend(symbols.len() * Budget::STORAGE_COST)?;
            symbols.iter().for_each(|&symbol| by_symbol[symbol].push(state));
        }
        let number = |states: Vec<StateIndex>| (!states.is_empty()).then(|| subsets.intern(states));
        rows.push(by_symbol.into_iter().map(number).collect());
    }
    Ok(Backward { rows, viable: subsets.keys })
}
