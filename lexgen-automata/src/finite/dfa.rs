//! Deterministic finite automata.

use super::alphabet::Alphabet;
use super::{NO_STATE, StateIndex};
use crate::charset::CharSet;
use crate::interner::Interner;

/// A DFA over the symbols of an alphabet. It has no dead state: a missing move is [`NO_STATE`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dfa {
    pub alphabet: Alphabet,
    /// The transition table: a row for each state, with a column for each symbol.
    pub(crate) moves: Vec<StateIndex>,
    /// For each state, the rules that have matched, in order of priority.
    pub accepts: Vec<Vec<u32>>,
    /// The start states. One from which nothing can be accepted may be [`NO_STATE`].
    pub starts: Vec<StateIndex>,
}

impl Dfa {
    pub fn state_count(&self) -> usize {
        self.accepts.len()
    }

    pub fn states(&self) -> std::ops::Range<StateIndex> {
        0..self.state_count() as StateIndex
    }

    /// Returns the state that each symbol leads to from `state`.
    pub fn row(&self, state: StateIndex) -> &[StateIndex] {
        let width = self.alphabet.symbol_count();
        let start = state as usize * width;
        &self.moves[start..start + width]
    }

    /// Returns the state that one symbol leads to. [`NO_STATE`] leads to itself.
    pub fn next(&self, state: StateIndex, symbol: usize) -> StateIndex {
        if state == NO_STATE {
            return NO_STATE;
        }
        self.moves[state as usize * self.alphabet.symbol_count() + symbol]
    }

    /// Returns the state that one character or byte leads to.
    pub fn step(&self, state: StateIndex, member: u32) -> StateIndex {
        match self.alphabet.symbol_of(member) {
            Some(symbol) => self.next(state, symbol),
            None => NO_STATE,
        }
    }

    /// Returns the state that a word of characters or bytes leads to.
    pub fn state_after(&self, from: StateIndex, word: &[u32]) -> StateIndex {
        let mut state = from;
        for &member in word {
            state = self.step(state, member);
        }
        state
    }

    /// Returns whether a word leads from the first start state to an accepting state.
    pub fn matches(&self, word: &[u32]) -> bool {
        self.is_accepting(self.state_after(self.starts[0], word))
    }

    /// Returns the rules that have matched in `state`. [`NO_STATE`] has none.
    pub fn accepted(&self, state: StateIndex) -> &[u32] {
        match self.accepts.get(state as usize) {
            Some(rules) => rules,
            None => &[],
        }
    }

    pub fn is_accepting(&self, state: StateIndex) -> bool {
        !self.accepted(state).is_empty()
    }

    /// Returns each state that `state` moves to, with all the characters that lead there.
    pub fn edges(&self, state: StateIndex) -> Vec<(CharSet, StateIndex)> {
        let mut targets = Interner::default();
        let mut ranges_of_target: Vec<Vec<(u32, u32)>> = Vec::new();
        for (symbol, &target) in self.row(state).iter().enumerate() {
            if target == NO_STATE {
                continue;
            }
            let index = targets.intern(target) as usize;
            if index == ranges_of_target.len() {
                ranges_of_target.push(Vec::new());
            }
            ranges_of_target[index].extend_from_slice(self.alphabet.symbols()[symbol].ranges());
        }
        let mut edges = Vec::new();
        for ranges in ranges_of_target {
            let target = targets.keys[edges.len()];
            edges.push((CharSet::from_ranges(ranges), target));
        }
        edges
    }
}
