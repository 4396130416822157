//! An automaton as one of the two in a product.

use lexgen_automata::finite::determinize::KeepStates;
use lexgen_automata::finite::dfa::Dfa;
use lexgen_automata::finite::{NO_STATE, StateIndex};
use lexgen_automata::limits::{Budget, LimitExceeded};

use super::Automaton;
use crate::automaton::names::distinct;

/// A larger DFA is minimised first. No one follows its states, and the product could be far larger.
const MAX_KEPT_STATES: usize = 200;

/// A DFA with names for its states.
pub struct NamedDfa {
    pub dfa: Dfa,
    /// For each state, and last for [`NO_STATE`].
    names: Vec<String>,
}

impl NamedDfa {
    /// A DFA keeps its own states. Any other automaton gets those that `minimize` would print.
    pub fn new(automaton: &Automaton, budget: &mut Budget) -> Result<NamedDfa, LimitExceeded> {
        let dfa;
        let mut names = Vec::new();
        if automaton.names.len() <= MAX_KEPT_STATES && automaton.is_deterministic() {
            let subsets = automaton.subsets(KeepStates::All, budget)?;
            names.extend(subsets.sets.iter().map(|set| automaton.name(set[0]).to_owned()));
            dfa = subsets.dfa;
        } else {
            dfa = automaton.minimal(budget)?;
            names.extend(dfa.states().map(|state| state.to_string()));
        }
        names.push("error".into());
        Ok(NamedDfa { dfa, names: distinct(names) })
    }

    pub fn name(&self, state: StateIndex) -> &str {
        &self.names[if state == NO_STATE { self.dfa.state_count() } else { state as usize }]
    }
}
