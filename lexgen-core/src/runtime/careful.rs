//! The loop that remembers its last match, for back-up, trailing context and look-ahead.
//!
//! Backing up is what can make a scanner quadratic: with the rules `a` and `a+b`, each `a` of a
//! long run reads to the end of the run. So a scan that fails far past its match leaves a *ghost*:
//! its state where the match ended, from which nothing more can be accepted. Later scans move the
//! ghosts along with them, and stop on meeting one. That takes memory only for the states.

use super::alloc::vec::Vec; // if alloc
use super::choices; // if choices
use super::matcher::{Edge, Found, Window};
use super::plain::walk;
use super::tables::{Automaton, UNMATCHED};

/// Room for states: on the heap, or in place where there is none.
pub trait Slots: Clone {
    fn empty() -> Self;
    /// As many of the first `count` as there is room for.
    fn first(&mut self, count: usize) -> &mut [u32];
}

// if alloc
impl Slots for Vec<u32> {
    fn empty() -> Self {
        Vec::new()
    }

    fn first(&mut self, count: usize) -> &mut [u32] {
        self.resize(self.len().max(count), 0);
        &mut self[..count]
    }
}
// end

impl<const N: usize> Slots for [u32; N] {
    fn empty() -> Self {
        [0; N]
    }

    fn first(&mut self, count: usize) -> &mut [u32] {
        &mut self[..count.min(N)]
    }
}

#[derive(Clone)]
pub struct Ghosts<S> {
    /// The ghosts, and after them room for the copies that go along with a scan.
    slots: S,
    count: usize,
    at: usize,
}

impl<S: Slots> Ghosts<S> {
    #[inline]
    pub fn none() -> Self {
        Ghosts { slots: S::empty(), count: 0, at: 0 }
    }

    #[inline(always)]
    pub fn exist(&self) -> bool {
        self.count > 0
    }

    /// Moves the ghosts to `at`. They cannot go back, and are dropped if the scanner has.
    pub fn advance<A: Automaton>(&mut self, automaton: &A, bytes: &[u8], at: usize) {
        if at < self.at {
            self.count = 0;
        }
        while self.count > 0 && self.at < at {
            let ghosts = self.slots.first(self.count);
            let end = automaton.next_on_character(ghosts[0], bytes, self.at).1;
            self.count = step(automaton, ghosts, bytes, self.at);
            self.at = end;
        }
        self.at = at;
    }

    /// The text before `at` is about to be dropped, and offsets to count from there.
    pub fn discard<A: Automaton>(&mut self, automaton: &A, bytes: &[u8], at: usize) {
        self.advance(automaton, bytes, at.max(self.at));
        self.at -= at;
    }

    fn add(&mut self, state: u32) {
        let count = self.count + 1;
        let slots = self.slots.first(2 * count);
        if slots.len() < 2 * count {
            return;
        }
        // Ghosts that have met are one from then on.
        slots[count - 1] = state;
        slots[..count].sort_unstable();
        self.count = 0;
        for at in 0..count {
            if at == 0 || slots[at] != slots[self.count - 1] {
                slots[self.count] = slots[at];
                self.count += 1;
            }
        }
    }
}

/// Moves ghosts over one character. Those that live on are put first, and counted.
fn step<A: Automaton>(automaton: &A, ghosts: &mut [u32], bytes: &[u8], at: usize) -> usize {
    let mut alive = 0;
    for ghost in 0..ghosts.len() {
        ghosts[alive] = automaton.next_on_character(ghosts[ghost], bytes, at).0;
        alive += usize::from(ghosts[alive] < automaton.tables().first_boundary);
    }
    alive
}

/// The longest match at `start`. It is `None` if the scan ran to the edge of a stream's buffer,
/// unless the caller says that the automaton `has_stopped` there.
#[inline(never)]
pub fn scan<A: Automaton>(
    automaton: &A,
    ghosts: &mut Ghosts<A::Slots>,
    window: Window<'_>,
    (start, start_state): (usize, u32),
    has_stopped: bool,
) -> Option<Found> {
    let bytes = window.bytes;
    ghosts.advance(automaton, bytes, start);
    let (resting, mut moving) = ghosts.slots.first(2 * ghosts.count).split_at_mut(ghosts.count);
    moving.copy_from_slice(resting);

    // Until something matches, the first character stands as the unmatched one.
    let (mut verdict, mut last) =
        (UNMATCHED, automaton.next_on_character(start_state, bytes, start));
    let (mut reached, mut given_back, mut met_ghost) = ((start_state, start), 0, false);
    for (state, end) in walk(automaton, start_state, bytes, start) {
        let found = automaton.verdict(state);
        let found = choices::first_allowed(automaton, found, bytes, end); // if choices
        given_back += 1;
        if found != UNMATCHED {
            (verdict, last, given_back) = (found, (state, end), 0);
        }
        let alive = step(automaton, moving, bytes, reached.1);
        moving = &mut moving[..alive];
        reached = (state, end);
        if moving.contains(&state) {
            met_ghost = true;
            break;
        }
    }
    if reached.1 == bytes.len() && !met_ghost {
        if window.edge == Edge::More && !has_stopped {
            return None;
        }
        // if choices
        let at_end = automaton.verdict_at_end(reached.0);
        if window.edge == Edge::End && at_end != UNMATCHED {
            return Some(choices::cut(automaton, at_end, bytes, start..reached.1, true));
        }
        // end
    }

    let found = Found { start, end: last.1, action: verdict };
    // if choices
    let found = choices::cut(automaton, found.action, bytes, start..found.end, false);
    // end
    if given_back > automaton.tables().longest_retreat && found.end == last.1 {
        ghosts.advance(automaton, bytes, found.end);
        ghosts.add(last.0);
    }
    Some(found)
}
