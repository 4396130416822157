//! The walk for any pattern, by greedy matching in two passes (Frisch and Cardelli, 2004).
//!
//! An automaton reads the match backwards. At each offset it knows the *viable* states of the NFA:
//! those that can reach the end from there. The walk takes the best path that leads to one of them.

use super::graph::{Graph, Row, Step};
use super::nfa::{END, EpsilonPath, PriorityNfa};
use super::unavoidable::reads_into_unavoidable_states;
use crate::finite::StateIndex;
use crate::interner::Interner;
use crate::limits::{Budget, Limit, LimitExceeded};
use crate::sorting;

/// The subset construction on the reversed NFA, starting from its end.
struct BackwardDfa {
    /// For each state that has been explored, the state before each symbol.
    rows: Vec<Row>,
    /// For each state, the viable states of the NFA in ascending order.
    viable_sets: Interner<Vec<StateIndex>>,
    /// The states of the NFA that count as viable wherever they can read the next character.
    trusted_reads: Vec<StateIndex>,
}

/// Returns the walk, or `None` if its backward automaton would have more than `max_states`.
///
/// The walk has a junction for the start, and for each NFA state after a character.
pub(crate) fn build_graph(
    nfa: &PriorityNfa,
    max_states: usize,
    budget: &mut Budget,
) -> Result<Option<Graph>, LimitExceeded> {
    let Some(BackwardDfa { rows, viable_sets, .. }) =
        smaller_backward_dfa(nfa, max_states, budget)?
    else {
        return Ok(None);
    };
    let viable_sets = viable_sets.keys;
    let mut junction_states = Interner::default();
    let mut steps = Interner::default();
    let mut symbols_of_step: Vec<Vec<usize>> = Vec::new();
    let mut junctions = Vec::new();
    junction_states.intern(nfa.start);
    while let Some(&state) = junction_states.keys.get(junctions.len()) {
        let paths = nfa.paths_from(state);
        budget.spend(viable_sets.len() * (Budget::STORAGE_COST + paths.len()))?;
        let mut step_of_path = Vec::new();
        for path in paths {
            let (symbols, junction) = match nfa.read_move(path.target) {
                Some(read) => (read.symbols, Some(junction_states.intern(read.next))),
                None => (&[][..], None),
            };
            let step = steps.intern(Step { marks: path.marks.clone(), junction });
            budget.spend(symbols.len() * Budget::STORAGE_COST)?;
            if step as usize == symbols_of_step.len() {
                symbols_of_step.push(Vec::new());
            }
            symbols_of_step[step as usize].extend_from_slice(symbols);
            step_of_path.push(step);
        }
        let mut row = Vec::new();
        for viable in &viable_sets {
            let best = best_viable_path(paths, viable);
            row.push(best.map(|path| step_of_path[path]));
        }
        junctions.push(row);
    }
    Ok(Some(Graph { steps: steps.keys, symbols_of_step, junctions, backward: Some(rows) }))
}

/// Returns the index of the first of `paths` that leads to a viable state.
fn best_viable_path(paths: &[EpsilonPath], viable: &[StateIndex]) -> Option<usize> {
    paths.iter().position(|path| viable.binary_search(&path.target).is_ok())
}

/// Builds two backward automata in turns, and returns the first that is complete.
///
/// One of them trusts the states that lead to an unavoidable one. Read backwards, `.{19}" ".*` has to
/// remember the place of each space in the last 19 characters, which takes 2¹⁹ states; with that trust
/// it takes a few. But for some patterns it is the other that is exponentially smaller.
fn smaller_backward_dfa(
    nfa: &PriorityNfa,
    max_states: usize,
    budget: &mut Budget,
) -> Result<Option<BackwardDfa>, LimitExceeded> {
    let predecessors = predecessors(nfa, budget)?;
    let mut candidates = vec![BackwardDfa::new(Vec::new())];
    let trusted_reads = reads_into_unavoidable_states(nfa, budget)?;
    if !trusted_reads.is_empty() {
        candidates.push(BackwardDfa::new(trusted_reads));
    }
    for _ in 0..max_states {
        for candidate in &mut candidates {
            candidate.add_row(nfa, &predecessors, budget)?;
        }
        if let Some(index) = candidates.iter().position(BackwardDfa::is_complete) {
            return Ok(Some(candidates.swap_remove(index)));
        }
    }
    Ok(None)
}

/// Returns, for each state, the states that lead to it by reading one character.
fn predecessors(
    nfa: &PriorityNfa,
    budget: &mut Budget,
) -> Result<Vec<Vec<StateIndex>>, LimitExceeded> {
    let mut predecessors = vec![Vec::new(); nfa.state_count()];
    for state in 0..nfa.state_count() as StateIndex {
        let Some(read) = nfa.read_move(state) else { continue };
        let paths = nfa.paths_from(read.next);
        budget.spend(paths.len() * Budget::STORAGE_COST)?;
        for path in paths {
            predecessors[path.target as usize].push(state);
        }
    }
    Ok(predecessors)
}

impl BackwardDfa {
    fn new(trusted_reads: Vec<StateIndex>) -> BackwardDfa {
        let mut viable_sets = Interner::default();
        viable_sets.intern(vec![END]);
        BackwardDfa { rows: Vec::new(), viable_sets, trusted_reads }
    }

    fn is_complete(&self) -> bool {
        self.rows.len() == self.viable_sets.keys.len()
    }

    /// Explores the first state that has no row yet.
    fn add_row(
        &mut self,
        nfa: &PriorityNfa,
        predecessors: &[Vec<StateIndex>],
        budget: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        budget.limits.check(Limit::DfaStates, self.rows.len() + 1)?;
        let symbol_count = nfa.alphabet.symbol_count();
        let mut earlier_states = self.trusted_reads.clone();
        for &state in &self.viable_sets.keys[self.rows.len()] {
            earlier_states.extend_from_slice(&predecessors[state as usize]);
        }
        budget.spend(earlier_states.len() + symbol_count * Budget::STORAGE_COST)?;
        sorting::sort_and_dedup(&mut earlier_states);

        let mut subset_of_symbol: Vec<Vec<StateIndex>> = vec![Vec::new(); symbol_count];
        for &state in &earlier_states {
            let read = nfa.read_move(state).expect("only a state that reads is a predecessor");
            budget.spend(read.symbols.len() * Budget::STORAGE_COST)?;
            for &symbol in read.symbols {
                subset_of_symbol[symbol].push(state);
            }
        }
        let mut row = Vec::with_capacity(symbol_count);
        for subset in &subset_of_symbol {
            if subset.is_empty() {
                row.push(None);
            } else {
                row.push(Some(self.viable_sets.intern_borrowed(subset.as_slice())));
            }
        }
        self.rows.push(row);
        Ok(())
    }
}
