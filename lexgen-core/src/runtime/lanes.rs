//! Scans a block of input without a branch, and records the state after each byte.
//!
//! One run of an automaton waits for a load at every byte. So a block is cut into lanes that run
//! side by side, each from a guessed state. The guesses are then mended: each lane is walked again
//! from its true state until that meets the recorded one, which as a rule takes a few bytes.

use core::cell::Cell;

use super::derived;
use super::tables::Automaton;

/// A lane reads this many bytes of the one before it first, and has mostly found its state by then.
const RUN_UP: usize = 6;
/// Lanes that were a power of two apart would compete for the same places in the cache. Each has
/// an even length, for steps of two bytes.
pub const LONGEST_BLOCK: usize = 7 * 568 + RUN_UP;
pub const SHORTEST_BLOCK: usize = 32;

/// Fills `states`. `first` is the true state at the start, and the guess for the other lanes.
/// It says how many steps the mending took.
#[inline(always)]
pub fn run<A: Automaton>(
    automaton: &A,
    block: &[u8],
    first: [u32; 2],
    states: &mut [u16],
) -> usize {
    let dense = derived::dense(automaton);
    let single = |state, [byte]: [u8; 1]| automaton.next_in(dense, state, byte);
    // With a constant length the lanes need no pointers, which leaves registers for more of them.
    let (stride, first_seam) = match block.first_chunk::<LONGEST_BLOCK>() {
        Some(block) => match derived::pairs(automaton) {
            Some(pairs) => side_by_side::<7, 2>(block, first, states, pairs),
            None => side_by_side::<7, 1>(block, first, states, single),
        },
        None => side_by_side::<4, 1>(block, first, states, single),
    };
    mend(automaton, dense, block, &mut states[..block.len()], stride, first_seam)
}

/// `next` takes `STEP` bytes, and gives the state after each in 16 bits. This returns the distance
/// between lanes, and where the first one ends.
#[inline(always)]
fn side_by_side<const LANES: usize, const STEP: usize>(
    block: &[u8],
    [start, guess]: [u32; 2],
    states: &mut [u16],
    next: impl Fn(u32, [u8; STEP]) -> u32,
) -> (usize, usize) {
    let stride = (block.len() - RUN_UP) / LANES;
    let length = block.len() - (LANES - 1) * stride;
    // Where two lanes overlap, the earlier one writes last.
    let states = Cell::from_mut(states).as_slice_of_cells();
    let mut lanes = [(start, &block[..length], &states[..length]); LANES];
    for (number, lane) in lanes.iter_mut().enumerate().skip(1) {
        let from = number * stride;
        *lane = (guess, &block[from..][..length], &states[from..][..length]);
    }
    for step in 0..length / STEP {
        for (state, bytes, states) in &mut lanes {
            let all = next(*state, bytes.as_chunks().0[step]);
            for (part, state) in states.as_chunks::<STEP>().0[step].iter().enumerate() {
                state.set((all >> (16 * part)) as u16);
            }
            *state = all >> (16 * (STEP - 1));
        }
    }
    (stride, length)
}

#[inline(always)]
fn mend<A: Automaton>(
    automaton: &A,
    dense: &[u8],
    block: &[u8],
    states: &mut [u16],
    stride: usize,
    mut seam: usize,
) -> usize {
    let (mut at, mut steps) = (0, 0);
    while seam < block.len() {
        at = seam.max(at);
        let mut state = u32::from(states[at - 1]);
        while at < block.len() {
            let next = automaton.next_in(dense, state, block[at]);
            if next == u32::from(states[at]) {
                break;
            }
            states[at] = next as u16;
            (at, steps) = (at + 1, steps + 1);
            // A boundary that leads to itself starts one match after another, which is no loop.
            if next == state && state < automaton.tables().first_boundary {
                // A lane that began in a long comment is wrong for all the rest of it.
                let end = automaton.skip(state, block, at);
                states[at..end].fill(state as u16);
                at = end;
            }
            state = next;
        }
        seam += stride;
    }
    steps
}
