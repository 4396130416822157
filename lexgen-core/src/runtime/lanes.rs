//! The loop for long inputs: it scans a block ahead without a branch, and lists the matches.
//!
//! One run of an automaton waits for a load at every byte. So a block is cut into lanes that run
//! side by side, each from a guessed state. The guesses are then mended: each lane is walked again
//! from its true state until that meets the recorded one, which as a rule takes a few bytes.
//!
//! The list is only ever a shortcut. A match that needs care, or that was scanned in another mode
//! than the actions led to, is left to the other loops, and the list is rejoined where it agrees.

use super::alloc::vec::Vec;
use super::matcher::Found;
use super::portable::Primitives;
use super::tables::Automaton;

const LANES: usize = 8;
pub const LONG_BLOCK: usize = 512 * LANES;
pub const SHORT_BLOCK: usize = 64 * LANES;

/// A match, by its offsets in the block and its last state.
#[derive(Clone, Copy, Default)]
#[repr(C, align(8))]
struct Entry {
    start: u16,
    end: u16,
    state: u16,
}

#[derive(Default)]
pub struct Lanes {
    /// The state after each byte of the block.
    states: Vec<u16>,
    boundaries: Vec<u16>,
    /// The matches that are not skipped. Only the first `listed` are this block's.
    entries: Vec<Entry>,
    listed: usize,
    next: usize,
    /// `listed` while the scanner is known to be in step with the list, and otherwise 0.
    ready: usize,
    /// Where the block starts, and where its last whole match ends.
    base: usize,
    horizon: usize,
    /// Before this offset there is nothing to ask the lanes.
    pub idle_until: usize,
    /// The matches in this block that the other loops had to find.
    misses: usize,
    /// How far to go without lanes the next time that they do not pay.
    pause: usize,
}

/// What was scanned ahead is no part of a scanner's state, so a copy starts without it.
impl Clone for Lanes {
    fn clone(&self) -> Self {
        Lanes::default()
    }
}

impl Lanes {
    /// The next match, if the list has it.
    #[inline(always)]
    pub fn take<A: Automaton>(&mut self, automaton: &A, mode: u32) -> Option<Found> {
        if self.next >= self.ready {
            return None;
        }
        let entry = self.entries.get(self.next)?;
        let (action, scanned_in) = automaton.verdict(u32::from(entry.state));
        if !automaton.is_plain(action) || (automaton.tables().has_modes && scanned_in != mode) {
            return None;
        }
        self.next += 1;
        Some(Found {
            start: self.base + entry.start as usize,
            end: self.base + entry.end as usize,
            action,
        })
    }

    /// The scanner may no longer be where the list expects.
    #[inline(always)]
    pub fn interrupt(&mut self) {
        self.ready = 0;
    }

    /// The text has moved.
    pub fn forget(&mut self) {
        (self.ready, self.base, self.horizon, self.idle_until, self.listed) = (0, 0, 0, 0, 0);
    }

    /// Rejoins the list at `at` or scans a new block from there, and takes the next match.
    #[inline(never)]
    pub fn resume<A: Automaton>(
        &mut self,
        automaton: &A,
        bytes: &[u8],
        at: usize,
        mode: u32,
        state: u32,
    ) -> Option<Found> {
        self.ready = 0;
        let is_in_step = if at < self.horizon {
            at >= self.base && self.rejoin(automaton, bytes, at, state)
        } else {
            self.refill(automaton, bytes, at, state)
        };
        self.ready = if is_in_step { self.listed } else { 0 };
        let found = self.take(automaton, mode);
        if found.is_none() {
            self.ready = 0;
            self.misses += 1;
        }
        found
    }

    fn rejoin<A: Automaton>(&mut self, automaton: &A, bytes: &[u8], at: usize, state: u32) -> bool {
        let (entries, offset) = (&self.entries[..self.listed], (at - self.base) as u16);
        if self.next > 0 && entries[self.next - 1].start >= offset {
            self.next = entries.partition_point(|entry| entry.start < offset);
        }
        while entries.get(self.next).is_some_and(|entry| entry.start < offset) {
            self.next += 1;
        }
        // The same state after the same character is the same scan from there on.
        entries.get(self.next).is_some_and(|entry| entry.start == offset) && {
            let (first, end) = automaton.next_on_character(state, bytes, at);
            u32::from(self.states[end - 1 - self.base]) == first
        }
    }

    fn refill<A: Automaton>(&mut self, automaton: &A, bytes: &[u8], at: usize, state: u32) -> bool {
        if self.misses > self.listed / 2 + 8 {
            self.rest(at);
            return false;
        }
        let rest = &bytes[at..];
        let (length, matches) = if let Some(block) = rest.first_chunk::<LONG_BLOCK>() {
            (LONG_BLOCK, self.scan(automaton, block, state))
        } else if let Some(block) = rest.first_chunk::<SHORT_BLOCK>() {
            (SHORT_BLOCK, self.scan(automaton, block, state))
        } else {
            self.idle_until = bytes.len();
            return false;
        };
        let scanned = self.entries[..self.listed].last().map_or(0, |last| last.end as usize);
        (self.base, self.horizon, self.next, self.misses) = (at, at + scanned, 0, 0);
        if matches < length / 64 {
            // Matches this long are passed over faster by the one-token loop's skipping.
            self.rest(at + length);
        } else if self.pause > 0 {
            self.pause -= self.pause / 4 + 1;
        }
        true
    }

    /// Leaves the text after `at` to the other loops, for longer each time.
    fn rest(&mut self, at: usize) {
        self.idle_until = at + self.pause;
        self.pause = (2 * self.pause + SHORT_BLOCK).min(64 * LONG_BLOCK);
        self.misses = 0;
    }

    /// Lists the matches of a block, and counts them with the skipped ones.
    #[inline(never)]
    fn scan<A: Automaton, const N: usize>(
        &mut self,
        automaton: &A,
        block: &[u8; N],
        state: u32,
    ) -> usize {
        if self.states.len() < N {
            self.states.resize(N, 0);
            self.boundaries.resize(2 * N, 0);
            self.entries.resize(N, Entry::default());
        }
        let (Some(states), Some(entries)) =
            (self.states.first_chunk_mut(), self.entries.first_chunk_mut())
        else {
            return 0;
        };
        let boundaries = &mut self.boundaries[..2 * N];
        let dense = automaton.tables().moves;
        let dense = unpacked(automaton).unwrap_or(dense); // if unpacking
        run_lanes(automaton, dense, block, state, states);
        mend_guesses(automaton, dense, block, states);
        let (matches, listed) = A::Cpu::widest(
            #[inline(always)]
            || {
                let count = find_boundaries(automaton, block, states, boundaries);
                (count, list_matches(automaton, states, &boundaries[..count], entries))
            },
        );
        self.listed = listed;
        matches
    }
}

#[inline(never)]
fn run_lanes<A: Automaton, const N: usize>(
    automaton: &A,
    dense: &[u8],
    block: &[u8; N],
    start: u32,
    states: &mut [u16; N],
) {
    let mut current = [start; LANES];
    for step in 0..N / LANES {
        for (lane, state) in current.iter_mut().enumerate() {
            let at = lane * (N / LANES) + step;
            *state = automaton.next_in(dense, *state, block[at]);
            states[at] = *state as u16;
        }
    }
}

#[inline(always)]
fn mend_guesses<A: Automaton, const N: usize>(
    automaton: &A,
    dense: &[u8],
    block: &[u8; N],
    states: &mut [u16; N],
) {
    let mut at = N / LANES;
    while at < N {
        let state = u32::from(states[at - 1]);
        let next = automaton.next_in(dense, state, block[at]);
        if next == u32::from(states[at]) {
            at = (at + 1).next_multiple_of(N / LANES);
            continue;
        }
        // A lane that began in a long comment is wrong for all the rest of it.
        let end = if next == state { automaton.skip(state, block, at + 1) } else { at + 1 };
        states[at..end].fill(next as u16);
        at = end;
    }
}

/// Writes the offset at which each match starts, and counts them.
#[inline(always)]
fn find_boundaries<A: Automaton, const N: usize>(
    automaton: &A,
    block: &[u8; N],
    states: &[u16; N],
    boundaries: &mut [u16],
) -> usize {
    let mut count = 0;
    for (word, states) in states.as_chunks().0.iter().enumerate() {
        let mut mask = A::Cpu::boundary_mask(states, automaton.tables().first_boundary as u16);
        let found = mask.count_ones() as usize;
        // Writing a few too many costs less than a branch for each.
        for batch in boundaries[count..count + 64].as_chunks_mut::<16>().0 {
            for boundary in batch {
                *boundary = (64 * word) as u16 + mask.trailing_zeros() as u16;
                mask &= mask.wrapping_sub(1);
            }
            if mask == 0 {
                break;
            }
        }
        count += found;
    }
    // The automaton knows of a boundary only once it has read the whole character after it.
    if automaton.tables().is_text && !block.is_ascii() {
        for boundary in &mut boundaries[..count] {
            let continues = |back: usize| {
                u16::from(block[(*boundary as usize).wrapping_sub(back) % N] & 0xC0 == 0x80)
            };
            *boundary -= continues(0) * (1 + continues(1) * (1 + continues(2)));
        }
    }
    count
}

#[inline(always)]
fn list_matches<A: Automaton, const N: usize>(
    automaton: &A,
    states: &[u16; N],
    boundaries: &[u16],
    entries: &mut [Entry; N],
) -> usize {
    let [first_skipped, skipped_end] = automaton.tables().skipped;
    let (mut listed, mut is_skipped) = (0, false);
    for pair in boundaries.windows(2) {
        let state = states[(pair[1] as usize).wrapping_sub(1) % N];
        entries[listed % N] = Entry { start: pair[0], end: pair[1], state };
        is_skipped = u32::from(state).wrapping_sub(first_skipped) < skipped_end - first_skipped;
        listed += usize::from(!is_skipped);
    }
    // The last match is kept even if it is skipped, to carry the scanner to the end of the list.
    listed + usize::from(is_skipped)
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
                0..packed.inner_states
            } else {
                packed.inner_states..tables.traits.len()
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
