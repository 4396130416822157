//! Which states of an NFA make others redundant.
//!
//! One state *simulates* another if it accepts whenever the other does, and can answer each of its
//! moves with a move to a state that again simulates. In a set that holds both, the other adds
//! nothing. After `[pq]*p[pq]{0,20}` has read several `p`, only the copy of `[pq]` that has the
//! most still to come matters, so there are twenty sets to make and not a million.

use rustc_hash::FxHashMap;

use super::StateIndex;
use super::nfa::{EpsilonClosure, Nfa};

/// The relation takes a flag for each pair of states that are connected.
const LARGEST_COMPONENT: usize = 2000;
/// It is only a saving, so it stops after this many steps and keeps what it has finished.
const MOST_STEPS: usize = 20_000_000;

/// A state that reads or accepts, with the ε-moves after each of its moves taken already.
struct Significant {
    state: StateIndex,
    accepts: Option<u32>,
    /// For each symbol, the states that it leads to, by their places in the component.
    successors: FxHashMap<usize, Vec<usize>>,
}

#[derive(Default)]
pub struct Simulation {
    /// For each state, those that make it redundant, in ascending order.
    stronger: FxHashMap<StateIndex, Vec<StateIndex>>,
}

impl Simulation {
    /// For all that can be reached from `seeds`. `symbols` has those of each of the NFA's labels.
    pub fn of(nfa: &Nfa, symbols: &[Vec<usize>], seeds: &[StateIndex]) -> Simulation {
        let mut simulation = Simulation::default();
        let mut closure = EpsilonClosure::new(nfa);
        let mut is_done = vec![false; nfa.states.len()];
        let mut steps_left = MOST_STEPS;
        for &seed in seeds {
            if is_done[seed as usize] {
                continue;
            }
            let Some(states) = component(nfa, symbols, seed, &mut closure, &mut steps_left) else {
                continue;
            };
            states.iter().for_each(|known| is_done[known.state as usize] = true);
            if let Some(relation) = refine(&states, &mut steps_left) {
                simulation.add(&states, &relation);
            }
        }
        simulation
    }

    /// Of two states that simulate each other, the earlier stays.
    fn add(&mut self, states: &[Significant], simulates: &[Vec<bool>]) {
        for (weak, Significant { state, .. }) in states.iter().enumerate() {
            let beats = |&strong: &usize| {
                simulates[strong][weak]
                    && (!simulates[weak][strong] || states[strong].state < *state)
            };
            let stronger = self.stronger.entry(*state).or_default();
            stronger.extend((0..states.len()).filter(beats).map(|strong| states[strong].state));
            stronger.sort_unstable();
        }
    }

    /// Drops the redundant states from a set in ascending order. It returns the work done.
    pub fn prune(&self, set: &mut Vec<StateIndex>) -> usize {
        let whole = set.clone();
        let mut work = 0;
        set.retain(|state| {
            let Some(stronger) = self.stronger.get(state) else { return true };
            let (few, many) =
                if stronger.len() < whole.len() { (stronger, &whole) } else { (&whole, stronger) };
            let found = few.iter().position(|other| many.binary_search(other).is_ok());
            work += found.unwrap_or(few.len());
            found.is_none()
        });
        work
    }
}

/// The significant states that `seed` leads to, itself first.
fn component(
    nfa: &Nfa,
    symbols: &[Vec<usize>],
    seed: StateIndex,
    closure: &mut EpsilonClosure,
    steps_left: &mut usize,
) -> Option<Vec<Significant>> {
    let mut numbering = super::dfa::Interner::default();
    numbering.intern(seed);
    let mut states = Vec::new();
    while let Some(&state) = numbering.keys.get(states.len()) {
        let mut successors = FxHashMap::<usize, Vec<usize>>::default();
        for &(label, target) in &nfa.states[state as usize].moves {
            let mut reached = closure.compute(&[target]);
            *steps_left = steps_left.checked_sub(reached.len() * (1 + symbols[label].len()))?;
            reached.retain(|&next| nfa.states[next as usize].is_significant());
            let reached =
                Vec::from_iter(reached.into_iter().map(|next| numbering.intern(next) as usize));
            for &symbol in &symbols[label] {
                successors.entry(symbol).or_default().extend(&reached);
            }
        }
        if numbering.keys.len() > LARGEST_COMPONENT {
            return None;
        }
        states.push(Significant { state, accepts: nfa.states[state as usize].accepts, successors });
    }
    Some(states)
}

/// The largest simulation, as `[strong][weak]`: it starts from all pairs, and drops those that fail.
fn refine(states: &[Significant], steps_left: &mut usize) -> Option<Vec<Vec<bool>>> {
    let count = states.len();
    let mut simulates = vec![vec![true; count]; count];
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        // Going from the last state to the first, a failure spreads along a chain in one round.
        for (strong, weak) in (0..count * count).rev().map(|pair| (pair / count, pair % count)) {
            let mut steps = 1;
            if simulates[strong][weak]
                && !answers(&states[strong], &states[weak], &simulates, &mut steps)
            {
                simulates[strong][weak] = false;
                has_changed = true;
            }
            *steps_left = steps_left.checked_sub(steps)?;
        }
    }
    Some(simulates)
}

fn answers(
    strong: &Significant,
    weak: &Significant,
    simulates: &[Vec<bool>],
    steps: &mut usize,
) -> bool {
    let accepts_alike = weak.accepts.is_none() || weak.accepts == strong.accepts;
    accepts_alike
        && weak.successors.iter().all(|(symbol, targets)| {
            let replies = strong.successors.get(symbol).map_or(&[][..], Vec::as_slice);
            *steps += targets.len() * replies.len();
            targets.iter().all(|&target| replies.iter().any(|&reply| simulates[reply][target]))
        })
}
