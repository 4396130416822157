//! Picks the loop for a short input by the ones before it, since it is over too soon to learn from.
//!
//! The lanes cost the same for any text. The one-token loop is cheaper for as long as its branches
//! are predicted, which they are if the text keeps to a few states. So now and then a short input
//! goes to the lanes, and its different states are counted. Either loop gives the same matches.

use core::cell::Cell;

use super::lanes::SHORTEST_BLOCK;

/// From this length on, the lanes always get their turn.
const LONG: usize = 200;
const SAMPLE_EVERY: u32 = 128;

std::thread_local! {
    static INPUTS: Cell<u32> = const { Cell::new(0) };
    /// The different states for each 256 bytes, as a moving average.
    static VARIETY: Cell<usize> = const { Cell::new(0) };
}

#[inline(always)]
pub fn favours_lanes(length: usize) -> bool {
    if !(SHORTEST_BLOCK..LONG).contains(&length) {
        return length >= LONG;
    }
    INPUTS.set(INPUTS.get().wrapping_add(1));
    VARIETY.get() >= 36 || INPUTS.get().is_multiple_of(SAMPLE_EVERY)
}

/// Takes note of the states of a whole input.
#[inline(always)]
pub fn observe(states: &[u16]) {
    if states.len() < LONG && INPUTS.get().is_multiple_of(SAMPLE_EVERY) {
        let seen = states.iter().fold(0_u128, |seen, state| seen | 1 << (state % 128));
        VARIETY.set((7 * VARIETY.get() + 256 * seen.count_ones() as usize / states.len()) / 8);
    }
}
