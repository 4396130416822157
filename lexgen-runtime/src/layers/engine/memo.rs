//! The failure memo, which keeps scanning linear.
//!
//! With the rules `a` and `a+b`, each `a` of a long run would read to the end of the run and back
//! up, which takes quadratic time. The remedy is from Thomas Reps, "Maximal-munch tokenization in
//! linear time" (1998): an attempt that reaches the same state at the same offset as a failed one
//! will fail too, and can stop.
//!
//! Reps keeps a table of all such pairs. Here a failed attempt is kept as a single state, which is
//! advanced along with the scanner, so the memory needed does not grow with the input.

use ::core::prelude::v1::{From, Ord, Some};

use super::attempt::Attempt;
use super::automaton::{Automaton, MemoStorage};
use super::ids::StateId;

/// The attempts that are known to fail, each as the state that it has reached at one offset.
///
/// # Invariants
///
/// 1. From each of the states at `at`, the automaton accepts nowhere after `last_accept`.
/// 2. The storage has room for twice `count` states, so that `is_known_to_fail` can advance a copy
///    of them.
/// 3. Unless the memo is empty, it has been advanced to the start of any attempt that it is given.
///
/// The last two are asserted in debug builds. To check the first would take the time that the memo
/// saves.
#[derive(Clone)]
pub struct FailureMemo<M> {
    /// The state of each failed attempt at the offset `at`, followed by room for a copy of each.
    storage: M,
    count: usize,
    at: usize,
    /// None of the failed attempts accepted after this offset.
    last_accept: usize,
}

impl<M: MemoStorage> FailureMemo<M> {
    #[inline(always)]
    pub fn empty() -> Self {
        FailureMemo { storage: M::empty(), count: 0, at: 0, last_accept: 0 }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.count
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    #[inline]
    fn check_is_advanced_to(&self, attempt: &Attempt) {
        ::core::debug_assert!(
            self.is_empty() || self.at >= attempt.start,
            "the memo has not been advanced to the attempt"
        );
    }

    pub fn clear(&mut self) {
        self.count = 0;
    }

    /// Advances the states to the offset `at`. They cannot go back, so they are dropped if the
    /// scanner has moved backwards.
    #[inline(never)]
    pub fn advance<A: Automaton>(&mut self, automaton: &A, bytes: &[u8], at: usize) {
        if at < self.at {
            self.clear();
        }
        while self.count > 0 && self.at < at {
            self.count =
                advance_states(automaton, self.storage.slots(self.count), bytes, &mut self.at);
        }
    }

    /// Adjusts the offsets. Call it before the first `length` bytes are dropped from the window.
    pub fn discard<A: Automaton>(&mut self, automaton: &A, bytes: &[u8], length: usize) {
        self.advance(automaton, bytes, length.max(self.at));
        self.at = self.at.saturating_sub(length);
        self.last_accept = self.last_accept.saturating_sub(length);
    }

    /// Remembers a failed attempt, if there is room. The memo must have been advanced to its start.
    #[inline(never)]
    pub fn add(&mut self, failed: &Attempt) {
        self.check_is_advanced_to(failed);
        let earlier = if self.is_empty() { 0 } else { self.last_accept };
        self.last_accept = earlier.max(failed.accepted_end);
        self.at = failed.start;
        let count = self.count + 1;
        let slots = self.storage.slots(2 * count);
        if slots.len() < 2 * count {
            return;
        }
        // Attempts that have reached the same state behave alike from there on, so one is enough.
        slots[count - 1] = failed.start_state;
        slots[..count].sort_unstable();
        self.count = 1;
        for index in 1..count {
            if slots[index] != slots[self.count - 1] {
                slots[self.count] = slots[index];
                self.count += 1;
            }
        }
    }

    /// Returns whether `attempt` is known to accept nothing more. The memo must have been advanced
    /// to its start.
    ///
    /// It replays the attempt beside the failed ones, and looks for an offset at which their states
    /// are equal. The replay makes no more transitions of failed attempts than `attempt` has read
    /// bytes. So to ask each time that the attempt doubles in length costs only a constant factor.
    #[inline(never)]
    pub fn is_known_to_fail<A: Automaton>(
        &mut self,
        automaton: &A,
        bytes: &[u8],
        attempt: &Attempt,
    ) -> bool {
        self.check_is_advanced_to(attempt);
        if attempt.end < self.last_accept {
            return false;
        }
        let slots = self.storage.slots(2 * self.count);
        ::core::debug_assert!(slots.len() == 2 * self.count, "the memo has no room for a copy");
        let (remembered, mut failed) = slots.split_at_mut(self.count);
        failed.copy_from_slice(remembered);
        let mut state = [attempt.start_state];
        let mut at = attempt.start;
        let mut steps_left = attempt.end - attempt.start;
        while !failed.is_empty() && failed.len() <= steps_left && at < attempt.end {
            steps_left -= failed.len();
            advance_states(automaton, &mut state, bytes, &mut { at });
            let alive = advance_states(automaton, failed, bytes, &mut at);
            failed = &mut failed[..alive];
            if failed.contains(&state[0]) {
                return true;
            }
        }
        false
    }
}

/// Moves `states` and `at` over one character. Returns how many states are still alive, and puts
/// those first.
fn advance_states<A: Automaton>(
    automaton: &A,
    states: &mut [StateId],
    bytes: &[u8],
    at: &mut usize,
) -> usize {
    let Some(character) = automaton.tables().classify_at(bytes, *at) else { return 0 };
    *at += character.length;
    let mut alive = 0;
    for index in 0..states.len() {
        states[alive] = automaton.tables().next(states[index], character.class);
        alive += usize::from(states[alive] != StateId::DEAD);
    }
    alive
}
