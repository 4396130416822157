//! Finite automata: the generator's own NFA, with names for its states.

pub mod expression;
pub mod file;
pub mod minimization_steps;
pub mod named_dfa;
pub mod operations;
pub mod run;
pub mod subset_steps;
pub mod words;

use lexgen_automata::charset::CharSet;
use lexgen_automata::finite::StateIndex;
use lexgen_automata::finite::determinize::{KeepStates, Subsets, determinize};
use lexgen_automata::finite::dfa::Dfa;
use lexgen_automata::finite::minimize::minimize;
use lexgen_automata::finite::nfa::Nfa;
use lexgen_automata::limits::{Budget, LimitExceeded};
use lexgen_explain::picture::{Finite, Node, Style, TooLarge, edges};

use super::names::set_of_names;
use super::notation::Notation;
use super::symbols::union;

/// A finite automaton with one start state.
#[derive(Clone)]
pub struct Automaton {
    pub nfa: Nfa,
    pub names: Vec<String>,
    /// All that its moves read, and whatever else was declared.
    pub alphabet: CharSet,
}

impl Automaton {
    pub fn numbered(nfa: Nfa) -> Automaton {
        let names = (0..nfa.states.len()).map(|number| number.to_string()).collect();
        Automaton { names, alphabet: union(nfa.labels()), nfa }
    }

    pub fn start(&self) -> StateIndex {
        self.nfa.starts[0]
    }

    pub fn states(&self) -> std::ops::Range<StateIndex> {
        0..self.names.len() as StateIndex
    }

    pub fn name(&self, state: StateIndex) -> &str {
        &self.names[state as usize]
    }

    pub fn is_accepting(&self, state: StateIndex) -> bool {
        self.nfa.states[state as usize].accepts.is_some()
    }

    /// Returns each move from a state: what it reads, if anything, and its target.
    pub fn moves(&self, state: StateIndex) -> impl Iterator<Item = (Option<&CharSet>, StateIndex)> {
        let state = &self.nfa.states[state as usize];
        let reading = state.moves.iter().map(|&(label, to)| (Some(&self.nfa.labels()[label]), to));
        state.epsilons.iter().map(|&to| (None, to)).chain(reading)
    }

    /// Writes a set of states by their names, as in `{q0,q1}`.
    pub fn set_name(
        &self,
        states: &[StateIndex],
        budget: &mut Budget,
    ) -> Result<String, LimitExceeded> {
        let names: Vec<_> = states.iter().map(|&state| self.name(state)).collect();
        budget.spend(names.iter().map(|name| name.len() + 1).sum())?;
        Ok(set_of_names(&names))
    }

    pub fn is_deterministic(&self) -> bool {
        self.nfa.states.iter().enumerate().all(|(number, state)| {
            let edges = edges(&self.nfa, number);
            let sets = || edges.iter().map(|(set, _)| set);
            state.epsilons.is_empty()
                && sets().map(CharSet::len).sum::<usize>() == union(sets()).len()
        })
    }

    pub fn subsets(&self, keep: KeepStates, budget: &mut Budget) -> Result<Subsets, LimitExceeded> {
        determinize(&self.nfa, keep, budget).map_err(|blowup| blowup.exceeded)
    }

    pub fn minimal(&self, budget: &mut Budget) -> Result<Dfa, LimitExceeded> {
        Ok(minimize(&self.subsets(KeepStates::Important, budget)?.dfa))
    }

    pub fn draw(&self, style: Style, notation: &Notation) -> Result<String, TooLarge> {
        let node = |state| Node {
            name: self.name(state).into(),
            subset: None,
            accepts: self.is_accepting(state).then(String::new),
        };
        let (nodes, start_labels) = (self.states().map(node).collect(), vec![String::new()]);
        Finite { nfa: self.nfa.clone(), nodes, start_labels }
            .draw(style, &|set| notation.label(set))
    }
}
