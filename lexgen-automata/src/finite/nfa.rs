//! Nondeterministic automata with ε-moves.

use rustc_hash::FxHashMap;

use super::StateIndex;
use crate::charset::CharSet;

#[derive(Clone, Debug, Default)]
pub struct State {
    pub epsilons: Vec<StateIndex>,
    /// The number of a label, and where it leads.
    pub moves: Vec<(usize, StateIndex)>,
    /// The rule that has matched, for an accepting state.
    pub accepts: Option<u32>,
}

impl State {
    /// Whether it accepts or reads. The others only lead on to such states.
    pub fn is_significant(&self) -> bool {
        self.accepts.is_some() || !self.moves.is_empty()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Nfa {
    pub states: Vec<State>,
    pub starts: Vec<StateIndex>,
    labels: Vec<CharSet>,
    label_numbers: FxHashMap<CharSet, usize>,
}

impl Nfa {
    pub fn add_state(&mut self) -> StateIndex {
        self.states.push(State::default());
        self.states.len() as StateIndex - 1
    }

    pub fn state(&mut self, id: StateIndex) -> &mut State {
        &mut self.states[id as usize]
    }

    pub fn add_epsilon(&mut self, from: StateIndex, to: StateIndex) {
        self.state(from).epsilons.push(to);
    }

    pub fn add_move(&mut self, from: StateIndex, on: &CharSet, to: StateIndex) {
        let label = self.label(on);
        self.state(from).moves.push((label, to));
    }

    /// The number of `set` as a label. The alphabet respects a label even if no move has it.
    pub fn label(&mut self, set: &CharSet) -> usize {
        if let Some(&known) = self.label_numbers.get(set) {
            return known;
        }
        self.label_numbers.insert(set.clone(), self.labels.len());
        self.labels.push(set.clone());
        self.labels.len() - 1
    }

    pub fn labels(&self) -> &[CharSet] {
        &self.labels
    }
}

/// Computes ε-closures, reusing its marks from one to the next.
pub struct EpsilonClosure<'a> {
    nfa: &'a Nfa,
    last_seen: Vec<usize>,
    round: usize,
}

impl<'a> EpsilonClosure<'a> {
    pub fn new(nfa: &'a Nfa) -> EpsilonClosure<'a> {
        EpsilonClosure { nfa, last_seen: vec![0; nfa.states.len()], round: 0 }
    }

    /// All that ε-moves reach from `seeds`, the seeds included, in ascending order.
    pub fn compute(&mut self, seeds: &[StateIndex]) -> Vec<StateIndex> {
        self.round += 1;
        let (mut reached, mut pending, mut explored) = (Vec::new(), seeds, 0);
        loop {
            for &state in pending {
                if std::mem::replace(&mut self.last_seen[state as usize], self.round) != self.round
                {
                    reached.push(state);
                }
            }
            let Some(&state) = reached.get(explored) else { break };
            pending = &self.nfa.states[state as usize].epsilons;
            explored += 1;
        }
        reached.sort_unstable();
        reached
    }
}
