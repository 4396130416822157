//! Finds one match after another in a text, and keeps what it has learnt about that text.

use ::core::prelude::v1::{Default, None, Option, Ord, Some};

use super::attempt::{Attempt, StopReason};
use super::automaton::{Automaton, Prescan, find_by_direct_code};
use super::ids::{Match, ModeId, RuleId};
use super::memo::FailureMemo;
use super::tables::MAX_CHAR_BYTES;
use super::window::{Window, WindowEdge};

/// Tells the compiler that a path is seldom taken, so that it keeps its registers for the others.
#[cold]
#[inline(always)]
pub fn cold_path() {}

/// The outcome of a search by the tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatchResult {
    Match(Match),
    /// Nothing is left in the window.
    Exhausted,
    /// The match depends on input that has not arrived.
    NeedsInput,
    /// The attempt passed the limit on a token's length, with the character that ends at `end`.
    TooLong {
        end: usize,
    },
}

/// Finds matches by a shortcut where it can, and otherwise by the tables.
///
/// # Invariants
///
/// 1. The shortcuts are off while the memo holds a failed attempt. They do not consult it, so they
///    could read the same text again and again.
/// 2. The shortcuts are off while an attempt waits for input, so that the tables continue it.
/// 3. The prescan offers no match while the shortcuts are off.
/// 4. The limit has room for any one character.
///
/// These are asserted in debug builds. The caller has to call `pause_prescan` when it changes the
/// position or the mode, and `invalidate` or `discard` when it changes the text.
#[derive(Clone)]
pub struct Matcher<A: Automaton> {
    pub prescan: A::Prescan,
    /// How far into the window the shortcuts may read. It is zero while they are off.
    shortcut_end: usize,
    memo: FailureMemo<A::MemoStorage>,
    /// An attempt that ran out of input, and is continued when more arrives.
    suspended: Option<Attempt>,
    /// On a stream, the most bytes that one attempt may read.
    limit: usize,
}

impl<A: Automaton> Matcher<A> {
    /// Returns a matcher whose shortcuts may read the first `length` bytes of the window.
    #[inline(always)]
    pub fn new(length: usize) -> Self {
        let prescan = A::Prescan::default();
        Matcher {
            prescan,
            shortcut_end: length,
            memo: FailureMemo::empty(),
            suspended: None,
            limit: usize::MAX,
        }
    }

    #[inline(always)]
    pub fn limit(&self) -> usize {
        if A::IS_STREAMED { self.limit } else { usize::MAX }
    }

    pub fn has_shortcuts_enabled(&self) -> bool {
        self.shortcut_end > 0
    }

    #[inline(always)]
    pub fn has_suspended_attempt(&self) -> bool {
        A::IS_STREAMED && self.suspended.is_some()
    }

    #[inline]
    fn check_invariants(&self) {
        ::core::debug_assert!(
            self.memo.is_empty() || !self.has_shortcuts_enabled(),
            "the shortcuts are on while the memo is in use"
        );
        ::core::debug_assert!(
            self.suspended.is_none() || !self.has_shortcuts_enabled(),
            "the shortcuts are on while an attempt waits for input"
        );
        ::core::debug_assert!(self.limit >= MAX_CHAR_BYTES, "the limit is less than a character");
    }

    pub fn set_limit(&mut self, bytes: usize) {
        self.invalidate();
        self.limit = bytes.max(MAX_CHAR_BYTES);
    }

    /// Drops all that is known about the text. Call it when the text changes, other than by growing
    /// at its end.
    pub fn invalidate(&mut self) {
        self.disable_shortcuts();
        self.prescan.invalidate();
        self.memo.clear();
        self.suspended = None;
    }

    /// Adjusts all offsets. Call it before the first `length` bytes are dropped from the window.
    pub fn discard(&mut self, automaton: &A, bytes: &[u8], length: usize) {
        self.disable_shortcuts();
        self.prescan.invalidate();
        self.memo.discard(automaton, bytes, length);
        self.suspended = self.suspended.and_then(|attempt| attempt.after_discard(length));
    }

    /// Turns the shortcuts off. Call it when the next match may not start where the last one ended.
    #[inline(always)]
    pub fn disable_shortcuts(&mut self) {
        self.prescan.lose_sync();
        self.shortcut_end = 0;
    }

    /// Turns the shortcuts on for a scan from `at`, unless the memo is in use or an attempt waits
    /// for input.
    #[inline(always)]
    pub fn enable_shortcuts(&mut self, automaton: &A, bytes: &[u8], at: usize) {
        if !self.memo.is_empty() || self.has_suspended_attempt() {
            return;
        }
        self.shortcut_end = bytes.len();
        if bytes.len().saturating_sub(at) > self.limit() {
            // The shortcuts do not check the limit, so they get a window that ends before it. The
            // prescan may already have looked further than that.
            self.shortcut_end =
                automaton.tables().boundary_from(bytes, at + self.limit - MAX_CHAR_BYTES);
            self.prescan.invalidate();
        }
    }

    /// Stops offering the matches that were found ahead. Call it when the mode or the position
    /// changes. They are kept for reuse, so a change to the text needs `invalidate`.
    #[inline(always)]
    pub fn pause_prescan(&mut self) {
        self.prescan.lose_sync();
    }

    /// Returns the next match from `at` on, if the prescan has found it already or the head can find
    /// it. This is the only way that is small enough to inline into each call of `next`.
    #[inline(always)]
    pub fn find_inline(
        &mut self,
        automaton: &A,
        window: Window<'_>,
        at: usize,
        mode: ModeId,
    ) -> Option<Match> {
        // One comparison rules out both an empty prescan and a match that has no action.
        if let Some(found) = self.prescan.take(automaton, RuleId::FIRST) {
            ::core::debug_assert!(
                self.has_shortcuts_enabled(),
                "the prescan has a match while the shortcuts are off"
            );
            return Some(found);
        }
        let window = self.window_for_shortcuts(window);
        let start_index = window.start_index(automaton.tables(), at, mode);
        Self::if_certain(automaton.head(window.bytes, at, start_index)?, window)
    }

    /// Returns the next match from `at` on, if the prescan or the direct code can find it. The
    /// match starts after `at` if the prescan has passed over skipped text.
    #[inline(always)]
    pub fn find_by_shortcut(
        &mut self,
        automaton: &A,
        window: Window<'_>,
        at: usize,
        mode: ModeId,
    ) -> Option<Match> {
        self.check_invariants();
        if let Some(found) = self.prescan.take(automaton, RuleId::SKIP) {
            return Some(found);
        }
        let window = self.window_for_shortcuts(window);
        if at >= window.bytes.len() {
            return None;
        }
        self.prescan.sync_to(automaton, window, at, mode);
        if let Some(found) = self.prescan.take(automaton, RuleId::SKIP) {
            return Some(found);
        }
        Self::if_certain(find_by_direct_code(automaton, window, at, mode)?, window)
    }

    /// Returns a match of the head or the direct code, unless more input might make it longer. They
    /// take the end of the window for the end of the input.
    #[inline(always)]
    fn if_certain(found: Match, window: Window<'_>) -> Option<Match> {
        let is_certain = !A::IS_STREAMED || found.end < window.bytes.len();
        is_certain.then_some(found)
    }

    /// Returns the part of `window` that the shortcuts may read.
    #[inline(always)]
    fn window_for_shortcuts<'a>(&self, window: Window<'a>) -> Window<'a> {
        let bytes = &window.bytes[..self.shortcut_end.min(window.bytes.len())];
        let is_shortened = A::IS_STREAMED && bytes.len() < window.bytes.len();
        Window { bytes, edge: if is_shortened { WindowEdge::More } else { window.edge }, ..window }
    }

    /// Finds the longest match at `at` by the tables, and turns the shortcuts off.
    #[inline(always)]
    pub fn find_by_tables(
        &mut self,
        automaton: &A,
        window: Window<'_>,
        at: usize,
        mode: ModeId,
    ) -> MatchResult {
        self.disable_shortcuts();
        let tables = automaton.tables();
        let Some(first) = tables.classify_at(window.bytes, at) else {
            return MatchResult::Exhausted;
        };
        let state = automaton.start_state(window, at, mode);
        let suspended = if A::IS_STREAMED { self.suspended.take() } else { None };
        let mut attempt = match suspended {
            Some(earlier) if earlier.start == at && earlier.start_state == state => earlier,
            _ => Attempt::new(automaton, at, state, first),
        };
        if !self.memo.is_empty() {
            self.memo.advance(automaton, window.bytes, at);
        }

        // One character past the limit tells whether the attempt ends within it.
        let past_limit = at.saturating_add(self.limit()).saturating_add(1);
        let last_stop = loop {
            let pause = self.next_memo_check(&attempt).min(past_limit);
            let stop = attempt.run(automaton, window, pause);
            if attempt.end >= past_limit {
                return MatchResult::TooLong { end: attempt.end };
            }
            match stop {
                StopReason::Done => break stop,
                // The memo is lent a copy, so that the attempt itself can stay in registers.
                StopReason::Paused
                    if self.memo.is_known_to_fail(automaton, window.bytes, &{ attempt }) =>
                {
                    break stop;
                }
                StopReason::Paused => {}
                StopReason::NeedsInput => {
                    self.suspended = Some(attempt);
                    return MatchResult::NeedsInput;
                }
            }
        };
        self.prescan.note_attempt(attempt.end, last_stop == StopReason::Paused);

        let found = attempt.finish(automaton, window);
        if attempt.end - attempt.accepted_end > tables.max_unmemoized_backup {
            self.memo.add(&{ attempt });
        }
        MatchResult::Match(found)
    }

    /// Returns the offset at which to consult the memo next. By then the attempt has doubled in
    /// length, and has read enough to pay for one transition of each state in the memo.
    #[inline(always)]
    fn next_memo_check(&self, attempt: &Attempt) -> usize {
        if self.memo.is_empty() {
            return usize::MAX;
        }
        attempt.end.saturating_add(self.memo.len().max(attempt.end - attempt.start))
    }
}
