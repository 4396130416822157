//! Nondeterministic finite automata with ε-moves.

use super::StateIndex;
use crate::charset::CharSet;
use crate::interner::Interner;
use crate::sorting;

#[derive(Clone, Debug, Default)]
pub struct State {
    /// The targets of the state's ε-moves.
    pub epsilons: Vec<StateIndex>,
    /// The moves that read a character: an index into [`Nfa::labels`], and the target.
    pub moves: Vec<(usize, StateIndex)>,
    /// The rule that has matched, for an accepting state.
    pub accepts: Option<u32>,
}

impl State {
    /// Returns whether the state accepts or reads. Any other state only leads on to such states.
    pub(crate) fn is_important(&self) -> bool {
        self.accepts.is_some() || !self.moves.is_empty()
    }
}

/// An ε-NFA whose moves are labelled with sets of characters. Each distinct set is stored once.
#[derive(Clone, Debug, Default)]
pub struct Nfa {
    pub states: Vec<State>,
    pub starts: Vec<StateIndex>,
    labels: Interner<CharSet>,
}

impl Nfa {
    pub fn add_state(&mut self) -> StateIndex {
        self.states.push(State::default());
        self.states.len() as StateIndex - 1
    }

    pub fn state(&mut self, index: StateIndex) -> &mut State {
        &mut self.states[index as usize]
    }

    pub fn add_epsilon(&mut self, from: StateIndex, to: StateIndex) {
        self.state(from).epsilons.push(to);
    }

    pub fn add_move(&mut self, from: StateIndex, on: &CharSet, to: StateIndex) {
        let label = self.label(on);
        self.state(from).moves.push((label, to));
    }

    /// Returns the index of `set` among the labels, and adds it if it is new. The alphabet of the
    /// DFA tells a label's characters from all others, even if no move has that label.
    pub fn label(&mut self, set: &CharSet) -> usize {
        self.labels.intern_borrowed(set) as usize
    }

    pub fn labels(&self) -> &[CharSet] {
        &self.labels.keys
    }

    /// Returns where `states` go on one character or byte, before any ε-move.
    pub fn step(&self, states: &[StateIndex], member: u32) -> Vec<StateIndex> {
        let mut targets = Vec::new();
        for &state in states {
            for &(label, target) in &self.states[state as usize].moves {
                if self.labels()[label].contains(member) {
                    targets.push(target);
                }
            }
        }
        targets
    }

    /// Returns those of `states` that accept or read.
    pub(crate) fn important_states(&self, states: &[StateIndex]) -> Vec<StateIndex> {
        let mut important = Vec::with_capacity(states.len());
        for &state in states {
            if self.states[state as usize].is_important() {
                important.push(state);
            }
        }
        important
    }
}

/// Computes ε-closures, each in time proportional to its own size and not to that of the NFA.
pub struct EpsilonClosure<'a> {
    nfa: &'a Nfa,
    /// For each state, the last search that reached it. This saves clearing a flag for each state.
    last_search: Vec<usize>,
    current_search: usize,
}

impl<'a> EpsilonClosure<'a> {
    pub fn new(nfa: &'a Nfa) -> EpsilonClosure<'a> {
        EpsilonClosure { nfa, last_search: vec![0; nfa.states.len()], current_search: 0 }
    }

    /// Returns `states` and all the states that ε-moves reach from them, in ascending order.
    pub fn compute(&mut self, states: &[StateIndex]) -> Vec<StateIndex> {
        self.current_search += 1;
        let mut reached = Vec::new();
        self.visit(states, &mut reached);
        let mut explored = 0;
        while let Some(&state) = reached.get(explored) {
            self.visit(&self.nfa.states[state as usize].epsilons, &mut reached);
            explored += 1;
        }
        sorting::sort(&mut reached);
        reached
    }

    /// Adds to `reached` those of `states` that the current search has not seen.
    fn visit(&mut self, states: &[StateIndex], reached: &mut Vec<StateIndex>) {
        for &state in states {
            let last_search = &mut self.last_search[state as usize];
            if *last_search != self.current_search {
                *last_search = self.current_search;
                reached.push(state);
            }
        }
    }
}
