//! Finds the next match, with whichever loop suits the place.

use super::ahead::Ahead; // if lanes
use super::careful::{self, Ghosts, Slots};
use super::lanes::LONGEST_BLOCK; // if lanes
use super::plain;
use super::tables::{Automaton, CERTAIN, SKIP, UNMATCHED};

/// In place of an action: nothing is left in the window.
pub const EXHAUSTED: u32 = u32::MAX;
/// In place of an action: the match depends on input that has not arrived.
pub const STARVED: u32 = u32::MAX - 1;
/// In place of an action: the attempt passed a stream's limit on length.
pub const TOO_LONG: u32 = u32::MAX - 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Found {
    pub start: usize,
    pub end: usize,
    pub action: u32,
}

/// What comes after the bytes at hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    End,
    /// Something that no match can cross, such as invalid UTF-8.
    Break,
    More,
}

/// The input at hand. For a text automaton it is whole UTF-8 characters.
#[derive(Clone, Copy)]
pub struct Window<'a> {
    pub bytes: &'a [u8],
    pub edge: Edge,
    /// Whether the first byte starts a line.
    pub starts_line: bool,
}

impl Window<'_> {
    #[inline(always)]
    pub fn start_state<A: Automaton>(&self, automaton: &A, mode: u32, at: usize) -> u32 {
        let at_line_start = automaton.tables().has_line_starts
            && self.bytes.get(at.wrapping_sub(1)).map_or(self.starts_line, |&byte| byte == b'\n');
        automaton.start(mode, at_line_start)
    }

    /// Whether the state that a match has at the edge is all there is to know of it.
    #[inline(always)]
    pub fn ends_any_match<A: Automaton>(&self, automaton: &A) -> bool {
        // if stream
        if self.edge == Edge::More {
            return false;
        }
        // end
        automaton.tables().verdicts_at_end.is_empty()
    }
}

#[derive(Clone)]
pub struct Matcher<S> {
    ahead: Ahead, // if lanes
    ghosts: Ghosts<S>,
    /// Up to here there is nothing to do but run the one-token loop.
    plain_until: usize,
    // if stream
    /// An attempt that ran out of input: its start state, its state, and how far it got.
    starved: Option<(u32, u32, usize)>,
    /// The most bytes that one attempt may take.
    pub limit: usize,
    // end
}

impl<S: Slots> Matcher<S> {
    /// For a text that starts out `length` bytes long.
    #[inline(always)]
    pub fn new(length: usize) -> Self {
        let length = if super::habit::favours_lanes(length) { 0 } else { length }; // if lanes
        Matcher {
            ahead: Ahead::idle_until(length), // if lanes
            ghosts: Ghosts::none(),
            plain_until: length,
            starved: None,     // if stream
            limit: usize::MAX, // if stream
        }
    }

    /// The match after the last one found, if it is known already. It is nearly free.
    #[inline(always)]
    pub fn take<A: Automaton>(&mut self, automaton: &A, mode: u32) -> Option<Found> {
        // if lanes
        self.ahead.take(automaton, mode)
        // else
        // | None
        // end
    }

    /// The match at `start`, if the one-token loop is in charge and one byte settles it. Such a
    /// match takes less work than entering that loop does.
    #[inline(always)]
    pub fn find_single<A: Automaton>(
        &self,
        automaton: &A,
        window: Window<'_>,
        start: usize,
        mode: u32,
    ) -> Option<Found> {
        let &byte = window.bytes.get(start).filter(|_| start < self.plain_until)?;
        // The first byte of a wide character leads to a state that is not certain.
        let state = automaton.next(window.start_state(automaton, mode, start), byte);
        let action = (automaton.traits(state) == CERTAIN).then(|| automaton.verdict(state))?;
        automaton.is_plain(action).then_some(Found { start, end: start + 1, action })
    }

    /// The next match from `start` on, if the one-token loop is in charge and it needs no care.
    #[inline(always)]
    pub fn find_plainly<A: Automaton>(
        &self,
        automaton: &A,
        window: Window<'_>,
        mut start: usize,
        mode: u32,
    ) -> Option<Found> {
        let (bytes, is_open) = (window.bytes, !window.ends_any_match(automaton));
        while start < self.plain_until {
            let (state, at) =
                plain::step(automaton, window.start_state(automaton, mode, start), bytes, start)?;
            let (state, end) = plain::run(automaton, state, bytes, at);
            let action = automaton.verdict(state);
            if !automaton.is_plain(action) || (is_open && end == bytes.len()) {
                break;
            }
            // if stream
            if end - start >= self.limit {
                break;
            }
            // end
            if action != SKIP || end >= self.plain_until {
                return Some(Found { start, end, action });
            }
            start = end;
        }
        None
    }

    /// To be called when the next match is not to start where the last one ended.
    #[inline(always)]
    pub fn interrupt(&mut self) {
        self.ahead.interrupt(); // if lanes
        self.plain_until = 0;
    }

    /// Has `take` refuse until this is called again.
    #[inline(always)]
    pub fn toggle(&mut self) {
        self.ahead.toggle(); // if lanes
    }

    /// To be called when the text changes.
    pub fn forget(&mut self) {
        self.ahead.forget(); // if lanes
        self.plain_until = 0;
        self.ghosts = Ghosts::none();
        self.starved = None; // if stream
    }

    /// Goes back to an earlier state on the same text, keeping what was scanned ahead.
    pub fn inherit(&mut self, later: &mut Self) {
        core::mem::swap(&mut self.ahead, &mut later.ahead); // if lanes
        self.interrupt();
    }

    // if stream
    /// To be called before the text up to `at` is dropped from the window.
    pub fn discard<A: Automaton>(&mut self, automaton: &A, bytes: &[u8], at: usize) {
        self.ahead.forget(); // if lanes
        self.plain_until = 0;
        self.ghosts.discard(automaton, bytes, at);
    }
    // end

    /// The next match from `at` on. It may be a `SKIP`, or pass over those.
    #[inline(always)]
    pub fn find<A: Automaton<Slots = S>>(
        &mut self,
        automaton: &A,
        window: Window<'_>,
        at: usize,
        mode: u32,
    ) -> Found {
        self.interrupt();
        let mut until = window.bytes.len();
        // if lanes
        let may_look_ahead = automaton.tables().has_lanes && at < until;
        // if stream
        let may_look_ahead = may_look_ahead && self.limit >= LONGEST_BLOCK;
        until = if self.starved.is_some() { 0 } else { until };
        // end
        if may_look_ahead && until > 0 {
            if at >= self.ahead.idle_until {
                if let Some(found) = self.ahead.resume(automaton, &window, at, mode) {
                    return found;
                }
            }
            until = until.min(self.ahead.idle_until);
        }
        // end
        let found = self.find_one(automaton, window, at, mode);
        if found.end > at && !self.ghosts.exist() {
            self.plain_until = until;
        }
        found
    }

    // if interpreter
    /// Tries the loops in the order that a generated scanner does.
    pub fn next<A: Automaton<Slots = S>>(
        &mut self,
        automaton: &A,
        window: Window<'_>,
        at: usize,
        mode: u32,
    ) -> Found {
        let found =
            self.take(automaton, mode).or_else(|| self.find_single(automaton, window, at, mode));
        let found = found.or_else(|| self.find_plainly(automaton, window, at, mode));
        found.unwrap_or_else(|| self.find(automaton, window, at, mode))
    }
    // end

    /// The match that starts at `start`, whatever it takes, without the lanes.
    #[inline]
    pub fn find_one<A: Automaton<Slots = S>>(
        &mut self,
        automaton: &A,
        window: Window<'_>,
        start: usize,
        mode: u32,
    ) -> Found {
        if start >= window.bytes.len() {
            return Found { start, end: start, action: EXHAUSTED };
        }
        let first = (start, window.start_state(automaton, mode, start));
        // if stream
        // One character past the limit tells whether the attempt ends within it.
        let mut visible = start.saturating_add(self.limit).saturating_add(1);
        while automaton.is_inside_character(window.bytes, visible) {
            visible += 1;
        }
        let window = match window.bytes.get(..visible) {
            Some(bytes) => Window { bytes, edge: Edge::More, ..window },
            None => window,
        };
        let resumed = self.starved.take().filter(|starved| starved.0 == first.1);
        let resumed = resumed.map(|(_, state, length)| (state, start + length));
        // else
        // | let resumed = None;
        // end
        if self.ghosts.exist() && resumed.is_none() {
            if let Some(found) = careful::scan(automaton, &mut self.ghosts, window, first, false) {
                return found;
            }
        }

        let bytes = window.bytes;
        let (state, at) =
            resumed.unwrap_or_else(|| automaton.next_on_character(first.1, bytes, start));
        let (state, end) = plain::run(automaton, state, bytes, at);
        let mut action = automaton.verdict(state);
        if end == bytes.len() {
            // if stream
            if end - start > self.limit {
                return Found { start, end, action: TOO_LONG };
            }
            if window.edge == Edge::More && automaton.traits(state) & CERTAIN == 0 {
                self.starved = Some((first.1, state, end - start));
                return Found { start, end: start, action: STARVED };
            }
            // end
            if automaton.verdict_at_end(state) != UNMATCHED {
                action = UNMATCHED;
            }
        }
        if automaton.is_plain(action) {
            return Found { start, end, action };
        }
        let found = careful::scan(automaton, &mut self.ghosts, window, first, true);
        found.unwrap_or(Found { start, end: start, action: STARVED })
    }
}
