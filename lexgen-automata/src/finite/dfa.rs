//! Deterministic automata.

use rustc_hash::FxHashMap;

use super::alphabet::Alphabet;
use super::{NO_STATE, StateIndex};
use crate::charset::CharSet;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dfa {
    pub alphabet: Alphabet,
    /// A row for each state, with a column for each symbol.
    pub moves: Vec<StateIndex>,
    /// For each state the rules that have matched, the strongest first.
    pub accepts: Vec<Vec<u32>>,
    /// One of these is [`DEAD`] if nothing can be accepted from it.
    pub starts: Vec<StateIndex>,
}

impl Dfa {
    pub fn state_count(&self) -> usize {
        self.accepts.len()
    }

    pub fn states(&self) -> std::ops::Range<StateIndex> {
        0..self.state_count() as StateIndex
    }

    pub fn row(&self, state: StateIndex) -> &[StateIndex] {
        let width = self.alphabet.symbol_count();
        &self.moves[state as usize * width..][..width]
    }

    pub fn next(&self, state: StateIndex, symbol: usize) -> StateIndex {
        if state == NO_STATE {
            NO_STATE
        } else {
            self.moves[state as usize * self.alphabet.symbol_count() + symbol]
        }
    }

    /// The move on one character or byte.
    pub fn step(&self, state: StateIndex, member: u32) -> StateIndex {
        self.alphabet.symbol_of(member).map_or(NO_STATE, |symbol| self.next(state, symbol))
    }

    /// The state that a word of characters or bytes leads to.
    pub fn state_after(&self, from: StateIndex, word: &[u32]) -> StateIndex {
        word.iter().fold(from, |state, &member| self.step(state, member))
    }

    /// Whether a word leads from the first start to an accepting state.
    pub fn matches(&self, word: &[u32]) -> bool {
        self.is_accepting(self.state_after(self.starts[0], word))
    }

    pub fn accepted(&self, state: StateIndex) -> &[u32] {
        self.accepts.get(state as usize).map_or(&[], Vec::as_slice)
    }

    pub fn is_accepting(&self, state: StateIndex) -> bool {
        !self.accepted(state).is_empty()
    }

    /// Each state that `state` moves to, with all that leads there.
    pub fn edges(&self, state: StateIndex) -> Vec<(CharSet, StateIndex)> {
        let mut edges: Vec<(Vec<(u32, u32)>, StateIndex)> = Vec::new();
        let mut edge_to = FxHashMap::default();
        for (set, &target) in self.alphabet.symbols().iter().zip(self.row(state)) {
            if target != NO_STATE {
                let edge = *edge_to.entry(target).or_insert_with(|| {
                    edges.push((Vec::new(), target));
                    edges.len() - 1
                });
                edges[edge].0.extend(set.ranges());
            }
        }
        edges.into_iter().map(|(ranges, target)| (ranges.into_iter().collect(), target)).collect()
    }
}

/// Numbers things in the order they are first met: the worklist of every construction here.
pub struct Interner<K> {
    pub keys: Vec<K>,
    numbers: FxHashMap<K, StateIndex>,
}

impl<K> Default for Interner<K> {
    fn default() -> Self {
        Interner { keys: Vec::new(), numbers: FxHashMap::default() }
    }
}

impl<K: Clone + Eq + std::hash::Hash> Interner<K> {
    pub fn intern(&mut self, key: K) -> StateIndex {
        if let Some(&known) = self.numbers.get(&key) {
            return known;
        }
        self.keys.push(key.clone());
        self.numbers.insert(key, self.keys.len() as StateIndex - 1);
        self.keys.len() as StateIndex - 1
    }

    pub fn get(&self, key: &K) -> Option<StateIndex> {
        self.numbers.get(key).copied()
    }
}
