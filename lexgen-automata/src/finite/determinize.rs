//! The subset construction (Rabin and Scott, 1959): each state of the DFA is a set of NFA states.

use super::alphabet::Alphabet;
use super::dfa::Dfa;
use super::nfa::{EpsilonClosure, Nfa};
use super::simulation::Simulation;
use super::{NO_STATE, StateIndex};
use crate::interner::Interner;
use crate::limits::{Budget, Limit, LimitExceeded};
use crate::sorting;

/// Which states of an ε-closure make up the identity of a DFA state.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum KeepStates {
    /// Every state, as in a textbook's exercises.
    All,
    /// The states that accept or read, and are not found redundant. The sets are smaller and fewer.
    Important,
}

/// Once there are this many more sets than NFA states, it pays to look for redundant states.
const SURPLUS_BEFORE_PRUNING: usize = 500;

/// A DFA, with the sets of NFA states that it was made from.
pub struct Subsets {
    /// Each state of this DFA lists every rule that has matched, and not only the winner.
    pub dfa: Dfa,
    /// The NFA states of each DFA state, in ascending order.
    pub sets: Vec<Vec<StateIndex>>,
}

/// The construction passed a limit.
pub struct StateExplosion {
    pub exceeded: LimitExceeded,
    /// The sets that were made until then, which show the patterns that are to blame.
    pub(crate) sets: Vec<Vec<StateIndex>>,
}

/// Returns a DFA that accepts what `nfa` does, with a start state for each of its start states.
pub fn determinize(
    nfa: &Nfa,
    keep: KeepStates,
    budget: &mut Budget,
) -> Result<Subsets, StateExplosion> {
    let mut builder = Builder {
        nfa,
        keep,
        budget,
        closure: EpsilonClosure::new(nfa),
        symbols_of_label: Vec::new(),
        sets: Interner::default(),
        kernels: Interner::default(),
        state_of_kernel: Vec::new(),
        simulation: None,
    };
    match builder.build() {
        Ok(dfa) => Ok(Subsets { dfa, sets: builder.sets.keys }),
        Err(exceeded) => Err(StateExplosion { exceeded, sets: builder.sets.keys }),
    }
}

/// The construction in progress. A *kernel* is the list of NFA states that the moves on one symbol
/// lead to, before its ε-closure is taken.
struct Builder<'a> {
    nfa: &'a Nfa,
    keep: KeepStates,
    budget: &'a mut Budget,
    closure: EpsilonClosure<'a>,
    symbols_of_label: Vec<Vec<usize>>,
    /// The number of a set is its DFA state.
    sets: Interner<Vec<StateIndex>>,
    /// Most moves have a kernel that was seen before, and remembering it saves the closure.
    kernels: Interner<Vec<StateIndex>>,
    state_of_kernel: Vec<StateIndex>,
    simulation: Option<Simulation>,
}

impl Builder<'_> {
    fn build(&mut self) -> Result<Dfa, LimitExceeded> {
        let nfa = self.nfa;
        let alphabet = Alphabet::partition(nfa.labels(), self.budget)?;
        for label in nfa.labels() {
            self.symbols_of_label.push(alphabet.symbols_in(label));
        }
        let mut kernel_of_symbol = vec![Vec::new(); alphabet.symbol_count()];
        let mut dfa = Dfa { alphabet, ..Dfa::default() };
        for &start in &nfa.starts {
            dfa.starts.push(self.state_for(&[start])?);
        }
        while dfa.state_count() < self.sets.keys.len() {
            if self.should_start_pruning() {
                self.start_pruning();
            }
            let rules = self.gather_moves(dfa.state_count(), &mut kernel_of_symbol)?;
            dfa.accepts.push(rules);
            self.add_row(&kernel_of_symbol, &mut dfa.moves)?;
            for kernel in &mut kernel_of_symbol {
                kernel.clear();
            }
        }
        Ok(dfa)
    }

    /// Fills in the kernel that each symbol leads to from a DFA state, and returns the rules that
    /// the state accepts.
    fn gather_moves(
        &mut self,
        dfa_state: usize,
        kernel_of_symbol: &mut [Vec<StateIndex>],
    ) -> Result<Vec<u32>, LimitExceeded> {
        let mut rules = Vec::new();
        let mut work = kernel_of_symbol.len() * Budget::STORAGE_COST;
        for &state in &self.sets.keys[dfa_state] {
            let state = &self.nfa.states[state as usize];
            if let Some(rule) = state.accepts {
                rules.push(rule);
            }
            for &(label, target) in &state.moves {
                let symbols = &self.symbols_of_label[label];
                work += symbols.len();
                for &symbol in symbols {
                    kernel_of_symbol[symbol].push(target);
                }
            }
            self.budget.spend(work)?;
            work = 0;
        }
        sorting::sort_and_dedup(&mut rules);
        Ok(rules)
    }

    /// Appends the DFA state of each kernel to `moves`.
    fn add_row(
        &mut self,
        kernel_of_symbol: &[Vec<StateIndex>],
        moves: &mut Vec<StateIndex>,
    ) -> Result<(), LimitExceeded> {
        let mut previous_kernel: &[StateIndex] = &[];
        let mut target = NO_STATE;
        for kernel in kernel_of_symbol {
            if kernel.is_empty() {
                moves.push(NO_STATE);
                continue;
            }
            // Neighbouring symbols often lead to the same states.
            if kernel.as_slice() != previous_kernel {
                target = self.state_for(kernel)?;
                previous_kernel = kernel;
            }
            moves.push(target);
        }
        Ok(())
    }

    fn should_start_pruning(&self) -> bool {
        self.sets.keys.len() > self.nfa.states.len() + SURPLUS_BEFORE_PRUNING
            && self.keep == KeepStates::Important
            && self.simulation.is_none()
    }

    /// Finds the redundant states in the parts of the NFA that the latest sets come from. The sets
    /// made so far stay as they are: they are correct, and minimisation will merge them.
    fn start_pruning(&mut self) {
        let first_recent = self.sets.keys.len() - SURPLUS_BEFORE_PRUNING;
        let mut roots = Vec::new();
        for set in &self.sets.keys[first_recent..] {
            roots.extend_from_slice(set);
        }
        sorting::sort_and_dedup(&mut roots);
        self.simulation = Some(Simulation::new(self.nfa, &self.symbols_of_label, &roots));
    }

    /// Returns the DFA state for the ε-closure of `kernel`, and adds that state if it is new.
    fn state_for(&mut self, kernel: &[StateIndex]) -> Result<StateIndex, LimitExceeded> {
        let kernel_number = self.kernels.intern_borrowed(kernel) as usize;
        if kernel_number < self.state_of_kernel.len() {
            return Ok(self.state_of_kernel[kernel_number]);
        }
        let mut set = self.closure.compute(kernel);
        self.budget.spend((set.len() + kernel.len() + 8) * Budget::STORAGE_COST / 2)?;
        if self.keep == KeepStates::Important {
            set = self.nfa.important_states(&set);
        }
        if let Some(simulation) = &self.simulation {
            let work = simulation.prune(&mut set);
            self.budget.spend(work)?;
        }
        let state = self.sets.intern_borrowed(set.as_slice());
        self.budget.limits.check(Limit::DfaStates, self.sets.keys.len())?;
        self.state_of_kernel.push(state);
        Ok(state)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::finite::thompson::build_nfa;
    use crate::grammar::pattern::Pattern;
    use crate::testing::{accepted, budget, choice, literal, range, repeat, sequence, star};

    fn subsets(pattern: &Pattern, keep: KeepStates, budget: &mut Budget) -> Option<Subsets> {
        determinize(&build_nfa(pattern, budget).unwrap(), keep, budget).ok()
    }

    /// Returns `(a|b)*abb`.
    fn ends_in_abb() -> Pattern {
        sequence([star(choice([literal("a"), literal("b")])), literal("abb")])
    }

    /// Returns `[ab]*a[ab]{min,max}`.
    fn a_near_the_end(min: usize, max: usize) -> Pattern {
        let letter = range('a', 'b');
        sequence([star(letter.clone()), literal("a"), repeat(letter, min, Some(max))])
    }

    #[test]
    fn whole_closures_give_five_states_for_the_textbook_example() {
        let dfa = subsets(&ends_in_abb(), KeepStates::All, &mut budget()).unwrap().dfa;
        assert_eq!(dfa.moves, [1, 2, 1, 3, 1, 2, 1, 4, 1, 2]);
        assert_eq!(accepted(&dfa, &["abb", "babb", "ab", "abba"]), ["abb", "babb"]);
    }

    #[test]
    fn important_states_give_one_fewer() {
        let dfa = subsets(&ends_in_abb(), KeepStates::Important, &mut budget()).unwrap().dfa;
        assert_eq!(dfa.moves, [1, 0, 1, 2, 1, 3, 1, 0]);
    }

    #[test]
    fn an_exponential_pattern_stops_at_the_limit() {
        let mut budget = budget();
        budget.limits.set(Limit::DfaStates, "100").unwrap();
        let nfa = build_nfa(&a_near_the_end(20, 20), &mut budget).unwrap();
        let explosion = determinize(&nfa, KeepStates::Important, &mut budget).err().unwrap();
        assert_eq!(explosion.exceeded.limit, Limit::DfaStates);
        assert_eq!(explosion.sets.len(), 101);
    }

    #[test]
    fn pruning_avoids_a_million_redundant_sets() {
        let pruned = subsets(&a_near_the_end(0, 20), KeepStates::Important, &mut budget());
        assert!(pruned.unwrap().sets.len() < 1000);
    }
}
