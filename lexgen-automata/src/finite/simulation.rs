//! Finds the states of an NFA that make others redundant, by the simulation preorder (Milner,
//! 1971).
//!
//! One state *simulates* another if it accepts whenever the other does, and can answer each of the
//! other's moves with a move to a state that again simulates. In a set that holds both, the weaker
//! state adds nothing. After `[pq]*p[pq]{0,20}` has read several `p`, only the copy of `[pq]` that
//! has the most still to come matters, so there are twenty sets to make and not a million.

use super::StateIndex;
use super::nfa::{EpsilonClosure, Nfa};
use crate::interner::Interner;
use crate::sorting;

/// The relation takes a flag for each pair of states in a component, so larger ones are left out.
const MAX_COMPONENT_STATES: usize = 2000;
/// The relation is only an optimisation. After this many steps, the finished components must do.
const MAX_STEPS: usize = 20_000_000;

/// A state of a *component*: the important states that one state leads to, with the ε-moves
/// removed.
struct ComponentState {
    nfa_state: StateIndex,
    accepts: Option<u32>,
    /// The symbols on which the state moves, in ascending order.
    symbols: Vec<u32>,
    /// For each of `symbols`, the states that it leads to, as indices into the component.
    targets: Vec<Vec<u32>>,
}

impl ComponentState {
    fn targets_on(&self, symbol: u32) -> &[u32] {
        match self.symbols.binary_search(&symbol) {
            Ok(index) => &self.targets[index],
            Err(_) => &[],
        }
    }
}

/// The part of the simulation preorder that could be computed within the bounds above.
pub(crate) struct Simulation {
    /// For each NFA state, the states that make it redundant, in ascending order.
    stronger: Vec<Vec<StateIndex>>,
}

impl Simulation {
    /// Computes the relation among the states that can be reached from each of `roots`.
    pub(crate) fn new(
        nfa: &Nfa,
        symbols_of_label: &[Vec<usize>],
        roots: &[StateIndex],
    ) -> Simulation {
        let mut simulation = Simulation { stronger: vec![Vec::new(); nfa.states.len()] };
        let mut closure = EpsilonClosure::new(nfa);
        let mut is_done = vec![false; nfa.states.len()];
        let mut steps_left = MAX_STEPS;
        for &root in roots {
            if is_done[root as usize] {
                continue;
            }
            let states = component(nfa, symbols_of_label, root, &mut closure, &mut steps_left);
            let Some(states) = states else { continue };
            for state in &states {
                is_done[state.nfa_state as usize] = true;
            }
            if let Some(simulates) = largest_simulation(&states, &mut steps_left) {
                simulation.add_component(&states, &simulates);
            }
        }
        simulation
    }

    /// Records which states of a component make which others redundant. Of two states that simulate
    /// each other, the earlier one stays.
    fn add_component(&mut self, states: &[ComponentState], simulates: &[Vec<bool>]) {
        for (weak, weak_state) in states.iter().enumerate() {
            let stronger = &mut self.stronger[weak_state.nfa_state as usize];
            for (strong, strong_state) in states.iter().enumerate() {
                let is_earlier = strong_state.nfa_state < weak_state.nfa_state;
                if simulates[strong][weak] && (is_earlier || !simulates[weak][strong]) {
                    stronger.push(strong_state.nfa_state);
                }
            }
            sorting::sort(stronger);
        }
    }

    /// Removes the redundant states from a set in ascending order, and returns the steps it took.
    pub(crate) fn prune(&self, set: &mut Vec<StateIndex>) -> usize {
        let mut kept = Vec::with_capacity(set.len());
        let mut steps = 0;
        for &state in set.iter() {
            if !intersects(&self.stronger[state as usize], set, &mut steps) {
                kept.push(state);
            }
        }
        *set = kept;
        steps
    }
}

/// Returns whether two ascending lists share a state, and counts a step for each failed search.
fn intersects(left: &[StateIndex], right: &[StateIndex], steps: &mut usize) -> bool {
    let (shorter, longer) = if left.len() < right.len() { (left, right) } else { (right, left) };
    for state in shorter {
        if longer.binary_search(state).is_ok() {
            return true;
        }
        *steps += 1;
    }
    false
}

/// Returns `root` and the important states that it leads to, or `None` if they pass a bound.
fn component(
    nfa: &Nfa,
    symbols_of_label: &[Vec<usize>],
    root: StateIndex,
    closure: &mut EpsilonClosure,
    steps_left: &mut usize,
) -> Option<Vec<ComponentState>> {
    let mut indices = Interner::default();
    indices.intern(root);
    let mut states = Vec::new();
    while let Some(&nfa_state) = indices.keys.get(states.len()) {
        let state = &nfa.states[nfa_state as usize];
        let mut symbols = Vec::new();
        let mut targets_of_move = Vec::new();
        for &(label, target) in &state.moves {
            let reached = closure.compute(&[target]);
            let steps = reached.len() * (1 + symbols_of_label[label].len());
            *steps_left = steps_left.checked_sub(steps)?;
            let mut targets = nfa.important_states(&reached);
            for target in &mut targets {
                *target = indices.intern(*target);
            }
            targets_of_move.push(targets);
            for &symbol in &symbols_of_label[label] {
                symbols.push(symbol as u32);
            }
        }
        if indices.keys.len() > MAX_COMPONENT_STATES {
            return None;
        }

        sorting::sort_and_dedup(&mut symbols);
        let mut targets: Vec<Vec<u32>> = vec![Vec::new(); symbols.len()];
        for (move_index, &(label, _)) in state.moves.iter().enumerate() {
            for &symbol in &symbols_of_label[label] {
                let (Ok(index) | Err(index)) = symbols.binary_search(&(symbol as u32));
                targets[index].extend_from_slice(&targets_of_move[move_index]);
            }
        }
        states.push(ComponentState { nfa_state, accepts: state.accepts, symbols, targets });
    }
    Some(states)
}

/// Returns the largest simulation, indexed as `[strong][weak]`, or `None` if the steps run out. It
/// is a greatest fixed point: it starts with all pairs, and drops those that fail until none does.
fn largest_simulation(states: &[ComponentState], steps_left: &mut usize) -> Option<Vec<Vec<bool>>> {
    let count = states.len();
    let mut simulates = vec![vec![true; count]; count];
    let mut has_changed = true;
    while has_changed {
        has_changed = false;
        // Going from the last state to the first, a failure spreads along a chain in one round.
        for strong in (0..count).rev() {
            for weak in (0..count).rev() {
                let mut steps = 1;
                if simulates[strong][weak]
                    && !can_imitate(&states[strong], &states[weak], &simulates, &mut steps)
                {
                    simulates[strong][weak] = false;
                    has_changed = true;
                }
                *steps_left = steps_left.checked_sub(steps)?;
            }
        }
    }
    Some(simulates)
}

/// Returns whether `strong` accepts what `weak` does and has an answer to each of its moves,
/// assuming that `simulates` is right about the states that they move to.
fn can_imitate(
    strong: &ComponentState,
    weak: &ComponentState,
    simulates: &[Vec<bool>],
    steps: &mut usize,
) -> bool {
    if weak.accepts.is_some() && weak.accepts != strong.accepts {
        return false;
    }
    for (index, &symbol) in weak.symbols.iter().enumerate() {
        let targets = &weak.targets[index];
        let answers = strong.targets_on(symbol);
        *steps += targets.len() * answers.len();
        for &target in targets {
            if !answers.iter().any(|&answer| simulates[answer as usize][target as usize]) {
                return false;
            }
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::charset::CharSet;

    /// Prunes `set` in an NFA that reads `aaa`, through the states from 0 to 3.
    fn pruned(accepts: [Option<u32>; 4], mut set: Vec<StateIndex>) -> Vec<StateIndex> {
        let mut nfa = Nfa::default();
        for rule in accepts {
            let state = nfa.add_state();
            nfa.state(state).accepts = rule;
        }
        for state in 0..3 {
            nfa.add_move(state, &CharSet::single('a'), state + 1);
        }
        Simulation::new(&nfa, &[vec![0]], &[0]).prune(&mut set);
        set
    }

    #[test]
    fn the_state_with_the_most_still_to_come_is_kept() {
        assert_eq!(pruned([Some(0); 4], vec![1, 2, 3]), [1]);
    }

    #[test]
    fn states_that_accept_after_different_lengths_are_all_kept() {
        assert_eq!(pruned([None, None, None, Some(0)], vec![1, 2, 3]), [1, 2, 3]);
    }

    #[test]
    fn a_state_that_accepts_another_rule_is_kept() {
        assert_eq!(pruned([Some(0), Some(0), Some(0), Some(1)], vec![2, 3]), [2, 3]);
    }
}
