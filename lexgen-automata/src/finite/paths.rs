//! The shortest input that reaches each state of a DFA, for examples.

use super::dfa::Dfa;
use super::{NO_STATE, StateIndex};

/// Paths of at least one symbol, since a scanner never matches without reading.
pub struct ShortestPaths {
    /// The states reached, the nearest first.
    pub order: Vec<StateIndex>,
    /// For each state: the one before it (`DEAD` after a start), the character read, and the start.
    steps: Vec<Option<(StateIndex, u32, usize)>>,
}

impl ShortestPaths {
    /// Among the shortest inputs, it takes the one that reads best.
    pub fn new(dfa: &Dfa, starts: &[StateIndex]) -> ShortestPaths {
        let symbols = dfa.alphabet.examples();
        let mut paths = ShortestPaths { order: Vec::new(), steps: vec![None; dfa.state_count()] };
        let explore =
            |paths: &mut ShortestPaths, state: StateIndex, before: StateIndex, start: usize| {
                for &(symbol, member) in &symbols {
                    let target = dfa.next(state, symbol);
                    if target != NO_STATE && paths.steps[target as usize].is_none() {
                        paths.steps[target as usize] = Some((before, member, start));
                        paths.order.push(target);
                    }
                }
            };
        starts.iter().enumerate().for_each(|(at, &start)| explore(&mut paths, start, NO_STATE, at));
        let mut explored = 0;
        while let Some(&state) = paths.order.get(explored) {
            let start = paths.start_of(state);
            explore(&mut paths, state, state, start);
            explored += 1;
        }
        paths
    }

    /// Which of the starts the path to `state` leaves from.
    pub fn start_of(&self, state: StateIndex) -> usize {
        self.steps[state as usize].map_or(0, |(.., start)| start)
    }

    pub fn input_to(&self, mut state: StateIndex) -> Vec<u32> {
        let mut input = Vec::new();
        while let Some(&Some((before, member, _))) = self.steps.get(state as usize) {
            input.push(member);
            state = before;
        }
        input.reverse();
        input
    }
}
