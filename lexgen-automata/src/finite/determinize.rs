//! The subset construction: each state of the DFA is a set of states of the NFA.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::alphabet::Alphabet;
use super::dfa::{Dfa, Interner};
use super::nfa::{EpsilonClosure, Nfa};
use super::simulation::Simulation;
use super::{NO_STATE, StateIndex};
use crate::limits::{Budget, Limit, LimitExceeded};

/// Which states of an ε-closure make up the identity of a DFA state.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum KeepStates {
    /// As a textbook has it.
    All,
    /// Those that accept or read, and are not found redundant. It gives smaller sets, and fewer.
    Important,
}

/// With this many more sets than the NFA has states, it is worth looking for redundant states.
const SUSPECT_SURPLUS: usize = 500;

pub struct Subsets {
    /// Its states list every rule that has matched.
    pub dfa: Dfa,
    /// The NFA states of each DFA state, in ascending order.
    pub sets: Vec<Rc<[StateIndex]>>,
}

/// The construction passed a limit. The sets that it had made show which patterns are to blame.
pub struct Blowup {
    pub exceeded: LimitExceeded,
    pub sets: Vec<Rc<[StateIndex]>>,
}

pub fn determinize(nfa: &Nfa, keep: KeepStates, budget: &mut Budget) -> Result<Subsets, Blowup> {
    let mut builder = Builder {
        nfa,
        keep,
        budget,
        closure: EpsilonClosure::new(nfa),
        sets: Interner::default(),
        by_seeds: FxHashMap::default(),
        simulation: None,
    };
    match builder.build() {
        Ok(dfa) => Ok(Subsets { dfa, sets: builder.sets.keys }),
        Err(exceeded) => Err(Blowup { exceeded, sets: builder.sets.keys }),
    }
}

struct Builder<'a> {
    nfa: &'a Nfa,
    keep: KeepStates,
    budget: &'a mut Budget,
    closure: EpsilonClosure<'a>,
    sets: Interner<Rc<[StateIndex]>>,
    /// Most moves lead where another already has, and this saves them the closure.
    by_seeds: FxHashMap<Box<[StateIndex]>, StateIndex>,
    simulation: Option<Simulation>,
}

impl Builder<'_> {
    fn build(&mut self) -> Result<Dfa, LimitExceeded> {
        let nfa = self.nfa;
        let mut dfa =
            Dfa { alphabet: Alphabet::partition(nfa.labels(), self.budget)?, ..Dfa::default() };
        let symbols: Vec<_> = nfa.labels().iter().map(|set| dfa.alphabet.symbols_in(set)).collect();
        for &start in &nfa.starts {
            dfa.starts.push(self.state_for(&[start])?);
        }
        let mut seeds = vec![Vec::new(); dfa.alphabet.symbol_count()];
        let mut suspect_count = nfa.states.len() + SUSPECT_SURPLUS;
        while let Some(set) = self.sets.keys.get(dfa.state_count()).cloned() {
            if self.keep == KeepStates::Important && self.sets.keys.len() > suspect_count {
                self.find_redundant_states(&symbols);
                suspect_count = usize::MAX;
            }
            let (mut accepts, mut work) = (Vec::new(), seeds.len() * Budget::STORAGE_COST);
            for &state in &*set {
                let state = &nfa.states[state as usize];
                accepts.extend(state.accepts);
                for &(label, target) in &state.moves {
                    work += symbols[label].len();
                    for &symbol in &symbols[label] {
                        seeds[symbol].push(target);
                    }
                }
                self.budget.spend(std::mem::take(&mut work))?;
            }
            accepts.sort_unstable();
            accepts.dedup();
            dfa.accepts.push(accepts);

            let (mut previous, mut target): (&[StateIndex], _) = (&[], NO_STATE);
            for seeds in &seeds {
                // Neighbouring symbols often lead to the same states.
                if !seeds.is_empty() && seeds[..] != *previous {
                    (previous, target) = (seeds, self.state_for(seeds)?);
                }
                dfa.moves.push(if seeds.is_empty() { NO_STATE } else { target });
            }
            seeds.iter_mut().for_each(Vec::clear);
        }
        Ok(dfa)
    }

    /// The sets made so far stay as they are. They are right, and minimisation will merge them.
    fn find_redundant_states(&mut self, symbols: &[Vec<usize>]) {
        let latest = self.sets.keys.iter().rev().take(SUSPECT_SURPLUS);
        let mut seeds = Vec::from_iter(latest.flat_map(|set| set.iter().copied()));
        seeds.sort_unstable();
        seeds.dedup();
        self.simulation = Some(Simulation::of(self.nfa, symbols, &seeds));
    }

    fn state_for(&mut self, seeds: &[StateIndex]) -> Result<StateIndex, LimitExceeded> {
        if let Some(&known) = self.by_seeds.get(seeds) {
            return Ok(known);
        }
        let mut set = self.closure.compute(seeds);
        self.budget.spend((set.len() + seeds.len() + 8) * Budget::STORAGE_COST / 2)?;
        if self.keep == KeepStates::Important {
            set.retain(|&state| self.nfa.states[state as usize].is_significant());
        }
        if let Some(simulation) = &self.simulation {
            self.budget.spend(simulation.prune(&mut set))?;
        }
        let state = self.sets.intern(set.into());
        self.budget.limits.check(Limit::DfaStates, self.sets.keys.len())?;
        self.by_seeds.insert(seeds.into(), state);
        Ok(state)
    }
}
