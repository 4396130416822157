//! Deterministic automata.

use rustc_hash::FxHashMap;

use super::alphabet::Alphabet;
use super::{DEAD, StateId};
use crate::charset::CharSet;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dfa {
    pub alphabet: Alphabet,
    /// A row for each state, with a column for each symbol.
    pub moves: Vec<StateId>,
    /// For each state the rules that have matched, the strongest first.
    pub accepts: Vec<Vec<u32>>,
    /// One of these is [`DEAD`] if nothing can be accepted from it.
    pub starts: Vec<StateId>,
}

impl Dfa {
    pub fn state_count(&self) -> usize {
        self.accepts.len()
    }

    pub fn states(&self) -> std::ops::Range<StateId> {
        0..self.state_count() as StateId
    }

    pub fn row(&self, state: StateId) -> &[StateId] {
        let width = self.alphabet.size();
        &self.moves[state as usize * width..][..width]
    }

    pub fn next(&self, state: StateId, symbol: usize) -> StateId {
        if state == DEAD {
            DEAD
        } else {
            self.moves[state as usize * self.alphabet.size() + symbol]
        }
    }

    /// The move on one character or byte.
    pub fn step(&self, state: StateId, member: u32) -> StateId {
        self.alphabet.symbol_of(member).map_or(DEAD, |symbol| self.next(state, symbol))
    }

    /// The state that a word of characters or bytes leads to.
    pub fn after(&self, from: StateId, word: &[u32]) -> StateId {
        word.iter().fold(from, |state, &member| self.step(state, member))
    }

    /// Whether a word leads from the first start to an accepting state.
    pub fn matches(&self, word: &[u32]) -> bool {
        self.is_accepting(self.after(self.starts[0], word))
    }

    pub fn accepted(&self, state: StateId) -> &[u32] {
        self.accepts.get(state as usize).map_or(&[], Vec::as_slice)
    }

    pub fn is_accepting(&self, state: StateId) -> bool {
        !self.accepted(state).is_empty()
    }

    /// Each state that `state` moves to, with all that leads there.
    pub fn edges(&self, state: StateId) -> Vec<(CharSet, StateId)> {
        let mut edges: Vec<(Vec<(u32, u32)>, StateId)> = Vec::new();
        let mut edge_to = FxHashMap::default();
        for (set, &target) in self.alphabet.symbols().iter().zip(self.row(state)) {
            if target != DEAD {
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
pub struct Numbering<K> {
    pub keys: Vec<K>,
    numbers: FxHashMap<K, StateId>,
}

impl<K> Default for Numbering<K> {
    fn default() -> Self {
        Numbering { keys: Vec::new(), numbers: FxHashMap::default() }
    }
}

impl<K: Clone + Eq + std::hash::Hash> Numbering<K> {
    pub fn number(&mut self, key: K) -> StateId {
        if let Some(&known) = self.numbers.get(&key) {
            return known;
        }
        self.keys.push(key.clone());
        self.numbers.insert(key, self.keys.len() as StateId - 1);
        self.keys.len() as StateId - 1
    }

    pub fn get(&self, key: &K) -> Option<StateId> {
        self.numbers.get(key).copied()
    }
}
