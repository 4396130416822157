//! The matches that the lanes have found ahead of the scanner, and when it pays to look for more.
//!
//! The list is only ever a shortcut. A match that needs care, or that was scanned in another mode
//! than the actions led to, is left to the other loops, and the list is rejoined where it agrees.

use core::cell::Cell;

use super::habit;
use super::lanes::{self, LONGEST_BLOCK, SHORTEST_BLOCK};
use super::listing::{Block, LIST_END, Task};
use super::matcher::{Found, Window};
use super::portable::Primitives;
use super::tables::{Automaton, UNMATCHED};

std::thread_local! {
    /// The block of the last scanner to end, so that many short inputs do not each allocate one.
    static SPARE: Cell<Option<Block>> = const { Cell::new(None) };
}

#[derive(Default)]
pub struct Ahead {
    block: Option<Block>,
    /// The first and the next match in the list.
    first: usize,
    next: usize,
    /// The verdict entry of the next match, or `UNMATCHED` if the scanner is out of step with the
    /// list. It is read a match early, so a parser that branches on it need not wait for the loads.
    upcoming: u32,
    /// `upcoming`, while a token that was peeked at is waiting.
    held: u32,
    /// Where the block starts, where its last whole match ends, and where it ends itself.
    base: usize,
    horizon: usize,
    end: usize,
    /// Before this offset there is nothing to ask the lanes.
    pub idle_until: usize,
    /// The matches in this block that the other loops had to find.
    misses: usize,
    /// How far to go without lanes the next time that they do not pay.
    pause: usize,
    /// The mode that lanes start in. It is kept for as long as it takes little mending.
    guessed_mode: Option<u32>,
}

/// What was scanned ahead is no part of a scanner's state, so a copy starts without it.
impl Clone for Ahead {
    fn clone(&self) -> Self {
        Ahead::default()
    }
}

impl Drop for Ahead {
    #[inline]
    fn drop(&mut self) {
        if let Some(block) = self.block.take() {
            SPARE.try_with(|spare| spare.set(Some(block))).ok();
        }
    }
}

#[inline(always)]
fn verdict_entry<A: Automaton>(automaton: &A, block: &Block, number: usize) -> u32 {
    let last = A::Cpu::listed(block.read().ends, number).wrapping_sub(1);
    automaton.verdict_entry(A::Cpu::listed(block.read().states, last) as u32)
}

impl Ahead {
    #[inline(always)]
    pub fn idle_until(offset: usize) -> Ahead {
        let mut ahead = Ahead::default();
        ahead.idle_until = offset;
        ahead
    }

    /// The next match, if the list has it.
    #[inline(always)]
    pub fn take<A: Automaton>(&mut self, automaton: &A, mode: u32) -> Option<Found> {
        let (action, scanned_in) = automaton.split_verdict(self.upcoming);
        if !automaton.is_plain(action) || (automaton.tables().has_modes && scanned_in != mode) {
            return None;
        }
        let block = self.block.as_ref()?;
        let start = self.base + A::Cpu::listed(block.read().starts, self.next);
        let end = self.base + A::Cpu::listed(block.read().ends, self.next);
        self.next += 1;
        self.upcoming = verdict_entry(automaton, block, self.next);
        Some(Found { start, end, action })
    }

    /// The scanner may no longer be where the list expects.
    #[inline(always)]
    pub fn interrupt(&mut self) {
        (self.upcoming, self.held) = (UNMATCHED, UNMATCHED);
    }

    /// Has `take` refuse until this is called again.
    #[inline(always)]
    pub fn toggle(&mut self) {
        core::mem::swap(&mut self.upcoming, &mut self.held);
    }

    /// The text has moved.
    pub fn forget(&mut self) {
        self.interrupt();
        (self.base, self.horizon, self.end, self.idle_until) = (0, 0, 0, 0);
    }

    /// Rejoins the list at `at` or scans a new block from there, and takes the next match.
    #[inline(never)]
    pub fn resume<A: Automaton>(
        &mut self,
        automaton: &A,
        window: &Window<'_>,
        at: usize,
        mode: u32,
    ) -> Option<Found> {
        let state = window.start_state(automaton, mode, at);
        let is_in_step = if at < self.horizon {
            at >= self.base && self.rejoin(automaton, window.bytes, at, state)
        } else {
            self.refill(automaton, window, at, mode, state)
        };
        if let (true, Some(block)) = (is_in_step, &self.block) {
            self.upcoming = verdict_entry(automaton, block, self.next);
        }
        let found = self.take(automaton, mode);
        if found.is_none() {
            self.interrupt();
            self.misses += 1;
        }
        found
    }

    fn rejoin<A: Automaton>(&mut self, automaton: &A, bytes: &[u8], at: usize, state: u32) -> bool {
        let Some(block) = &self.block else { return false };
        let (starts, offset) = (&block.read().starts[..LIST_END], (at - self.base) as u16);
        if self.next > self.first && starts[self.next - 1] >= offset {
            self.next = self.first + starts[self.first..].partition_point(|&start| start < offset);
        }
        while starts.get(self.next).is_some_and(|&start| start < offset) {
            self.next += 1;
        }
        // The same state after the same character is the same scan from there on.
        starts.get(self.next) == Some(&offset) && {
            let (first, end) = automaton.next_on_character(state, bytes, at);
            u32::from(block.read().states[end - 1 - self.base]) == first
        }
    }

    #[inline(always)]
    fn refill<A: Automaton>(
        &mut self,
        automaton: &A,
        window: &Window<'_>,
        at: usize,
        mode: u32,
        state: u32,
    ) -> bool {
        let (tables, left) = (automaton.tables(), window.bytes.len() - at);
        if left < SHORTEST_BLOCK || self.end == window.bytes.len() {
            self.idle_until = window.bytes.len();
            return false;
        }
        if self.misses > (LIST_END - self.first) / 2 + 8 {
            self.rest(at);
            return false;
        }
        let length = left.min(LONGEST_BLOCK);
        let spare = || SPARE.try_with(Cell::take).ok().flatten().unwrap_or_else(Block::empty);
        let block = self.block.get_or_insert_with(spare);

        let guess = automaton.start(*self.guessed_mode.get_or_insert(mode), false);
        let bytes = &window.bytes[at..at + length];
        if lanes::run(automaton, bytes, [state, guess], block.write().states) > length / 64 {
            self.guessed_mode = None;
        }
        if length == window.bytes.len() {
            habit::observe(&block.read().states[..length]);
        }
        A::Cpu::prefetch(&window.bytes[at + length..at + left.min(2 * length)]);
        let task = Task {
            length,
            is_closed: length == left && window.ends_any_match(automaton),
            inner_states: if tables.is_text && !bytes.is_ascii() {
                tables.inner_states as u16
            } else {
                0
            },
            first_boundary: tables.first_boundary as u16,
            skipped: [tables.skipped[0] as u16, tables.skipped[1] as u16],
        };
        self.first = A::Cpu::list(block, &task);
        // The list ends in a match that `take` refuses.
        block.write().ends[LIST_END] = LIST_END as u16;
        block.write().states[LIST_END - 1] = automaton.state_count() as u16;

        let listed = LIST_END - self.first;
        let scanned = if listed > 0 { usize::from(block.read().ends[LIST_END - 1]) } else { 0 };
        (self.base, self.horizon, self.end) = (at, at + scanned, at + length);
        (self.next, self.misses) = (self.first, 0);
        if listed < length / 80 {
            // Matches this long are passed over faster by the one-token loop's skipping.
            self.rest(at + length);
        } else {
            self.pause = self.pause * 3 / 4;
        }
        true
    }

    /// Leaves the text after `at` to the other loops, for longer each time.
    fn rest(&mut self, at: usize) {
        self.idle_until = at + self.pause;
        self.pause = (2 * self.pause + 512).min(64 * LONGEST_BLOCK);
        self.misses = 0;
    }
}
