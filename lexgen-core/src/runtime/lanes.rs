//! Scans a block of input without a branch, and records the state after each byte.
//!
//! One run of an automaton waits for a load at every byte. So a block is cut into lanes that run
//! side by side, each from a guessed state. The guesses are then mended: each lane is walked again
//! from its true state until that meets the recorded one, which as a rule takes a few bytes.

use core::cell::Cell;

use super::tables::Automaton;

/// A lane reads this many bytes of the one before it first, and has mostly found its state by then.
const RUN_UP: usize = 6;
/// Lanes that were a power of two apart would compete for the same places in the cache.
pub const LONGEST_BLOCK: usize = 7 * 568 + RUN_UP;
/// Below this, the one-token loop is done by the time that the lanes have got going.
pub const SHORTEST_BLOCK: usize = 160;

/// Fills `states` from `start`. It says how many steps the mending of `guess` took.
#[inline(always)]
pub fn run<A: Automaton>(
    automaton: &A,
    block: &[u8],
    [start, guess]: [u32; 2],
    states: &mut [u16],
) -> usize {
    let dense = automaton.tables().moves;
    let dense = unpacked(automaton).unwrap_or(dense); // if unpacking
    // With a constant length the lanes need no pointers, which leaves registers for more of them.
    let (stride, first_seam) = match block.first_chunk::<LONGEST_BLOCK>() {
        Some(block) => side_by_side::<A, 7>(automaton, dense, block, [start, guess], states),
        None => side_by_side::<A, 4>(automaton, dense, block, [start, guess], states),
    };
    mend(automaton, dense, block, &mut states[..block.len()], stride, first_seam)
}

/// Returns the distance between lanes, and where the first one ends.
#[inline(always)]
fn side_by_side<A: Automaton, const LANES: usize>(
    automaton: &A,
    dense: &[u8],
    block: &[u8],
    [start, guess]: [u32; 2],
    states: &mut [u16],
) -> (usize, usize) {
    let stride = (block.len() - RUN_UP) / LANES;
    let steps = block.len() - (LANES - 1) * stride;
    // Where two lanes overlap, the earlier one writes last.
    let states = Cell::from_mut(states).as_slice_of_cells();
    let mut lanes = [(start, &block[..steps], &states[..steps]); LANES];
    for (number, lane) in lanes.iter_mut().enumerate().skip(1) {
        let from = number * stride;
        *lane = (guess, &block[from..][..steps], &states[from..][..steps]);
    }
    for step in 0..steps {
        for (state, bytes, states) in &mut lanes {
            *state = automaton.next_in(dense, *state, bytes[step]);
            states[step].set(*state as u16);
        }
    }
    (stride, steps)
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
            if next == state {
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

// if unpacking
/// The dense form of a packed table. It is made once, when the first long input needs it.
fn unpacked<A: Automaton>(automaton: &A) -> Option<&[u8]> {
    let tables = automaton.tables();
    let packed = tables.packed.as_ref()?;
    let unpack = || {
        let (mut dense, mut is_done) = (super::alloc::vec![0; packed.dense_bytes], [false; 256]);
        for byte in 0..=255_u8 {
            if core::mem::replace(&mut is_done[packed.classes[byte as usize] as usize], true) {
                continue;
            }
            let continues = tables.is_text && byte & 0xC0 == 0x80;
            let states = if continues {
                0..tables.inner_states
            } else {
                tables.inner_states..automaton.state_count()
            };
            for state in states {
                let cell = (tables.columns[byte as usize] as usize + state) * tables.width;
                let next = automaton.next(state as u32, byte).to_le_bytes();
                dense[cell..cell + tables.width].copy_from_slice(&next[..tables.width]);
            }
        }
        dense
    };
    Some(automaton.unpacked().get_or_init(unpack))
}
// end
