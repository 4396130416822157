//! The shortest input that reaches each state of a DFA, for the examples in messages.

use super::dfa::Dfa;
use super::{NO_STATE, StateIndex};

/// The tree of a breadth-first search. Every path has at least one character, since a scanner never
/// matches without reading.
pub struct ShortestPaths {
    /// The states that were reached, the nearest first.
    pub order: Vec<StateIndex>,
    /// For each state that was reached, the last step of its path.
    last_steps: Vec<Option<Step>>,
}

#[derive(Clone, Copy)]
struct Step {
    /// The state before the step, or [`NO_STATE`] for the first step of a path.
    previous: StateIndex,
    character: u32,
    /// The index of the start state that the path leaves from.
    start: usize,
}

impl ShortestPaths {
    /// Searches from all of `starts`. Of the shortest inputs, it takes the one that reads best.
    pub fn new(dfa: &Dfa, starts: &[StateIndex]) -> ShortestPaths {
        let examples = dfa.alphabet.examples();
        let explore = |paths: &mut ShortestPaths, state, previous, start| {
            for &(symbol, character) in &examples {
                let target = dfa.next(state, symbol);
                if target != NO_STATE && paths.last_steps[target as usize].is_none() {
                    paths.last_steps[target as usize] = Some(Step { previous, character, start });
                    paths.order.push(target);
                }
            }
        };
        let last_steps = vec![None; dfa.state_count()];
        let mut paths = ShortestPaths { order: Vec::new(), last_steps };
        for (start, &state) in starts.iter().enumerate() {
            explore(&mut paths, state, NO_STATE, start);
        }
        let mut explored = 0;
        while let Some(&state) = paths.order.get(explored) {
            let start = paths.start_of(state);
            explore(&mut paths, state, state, start);
            explored += 1;
        }
        paths
    }

    /// Returns the index of the start state that the path to `state` leaves from.
    pub(crate) fn start_of(&self, state: StateIndex) -> usize {
        match self.last_steps[state as usize] {
            Some(step) => step.start,
            None => 0,
        }
    }

    /// Returns the characters on the path to `state`.
    pub fn input_to(&self, mut state: StateIndex) -> Vec<u32> {
        let mut input = Vec::new();
        while let Some(Some(step)) = self.last_steps.get(state as usize) {
            input.push(step.character);
            state = step.previous;
        }
        input.reverse();
        input
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{literal, minimal_dfa, range, sequence, star, word};

    #[test]
    fn a_path_is_short_and_readable_and_never_empty() {
        let dfa = minimal_dfa(&star(sequence([range('\0', '~'), literal("!")])));
        let paths = ShortestPaths::new(&dfa, &dfa.starts);
        assert_eq!(paths.order, [1, 0]);
        assert_eq!(paths.input_to(0), word("a!"));
    }
}
