//! The traits through which the engine is given an automaton: its tables, and the optional parts
//! that go with them.

use ::core::ops::Range;
use ::core::prelude::v1::{Clone, Copy, Default, None, Option, Ord};

use super::ids::{Absent, Match, ModeId, RuleId, StateId};
use super::tables::{Accept, Tables};
use super::vector::Vector;
use super::window::Window;

/// A deterministic automaton. A generated scanner implements this with constants, which the
/// compiler folds into the loops.
pub trait Automaton: Copy {
    type Vector: Vector;
    /// Where the failure memo keeps its states.
    type MemoStorage: MemoStorage;
    type TrailingContext: TrailingContext;
    type Prescan: Prescan<Self>;

    /// Whether a window can end before the input does.
    const IS_STREAMED: bool;

    fn tables(&self) -> &Tables<'_>;

    /// Returns the state in which an attempt at the offset `at` starts.
    #[inline(always)]
    fn start_state(&self, window: Window<'_>, at: usize, mode: ModeId) -> StateId {
        let tables = self.tables();
        StateId(tables.starts.get(window.start_index(tables, at, mode)))
    }

    /// Finds the match at `start` by the direct code: the states near each start state, written as
    /// Rust. It takes the end of `bytes` for the end of the input. Returns `None` if the match
    /// needs a state that the code does not cover.
    #[inline(always)]
    fn direct(&self, _bytes: &[u8], _start: usize, _start_index: usize) -> Option<Match> {
        None
    }

    /// Like `direct`, with only the few states that are worth inlining into each call of `next`. A
    /// scanner that has batches has no head.
    #[inline(always)]
    fn head(&self, _bytes: &[u8], _start: usize, _start_index: usize) -> Option<Match> {
        None
    }

    /// Returns the next offsets, from `at` on, at which a match may start. Without a prefilter, that is
    /// all of them.
    #[inline(always)]
    fn candidates(&self, _: Window<'_>, at: usize, _: ModeId) -> Range<usize> {
        at..usize::MAX
    }
}

/// Finds the match at `at` by the direct code, which takes the end of the window for the end of the
/// input. The code is large, so the compiler inlines it only if it has a single caller.
pub fn find_by_direct_code<A: Automaton>(
    automaton: &A,
    window: Window<'_>,
    at: usize,
    mode: ModeId,
) -> Option<Match> {
    let start_index = window.start_index(automaton.tables(), at, mode);
    automaton.direct(window.bytes, at, start_index)
}

/// A shortcut that finds matches before they are asked for. It follows the scan from where it is
/// synchronised with it, and loses that whenever the scanner moves in any other way.
pub trait Prescan<A>: Clone + Default {
    /// Whether it records how far the scanner has read, for a buffer of tokens.
    const TRACKS_READS: bool = false;

    /// Returns the next match, if it is known and its rule is not below `min_rule`, which is `SKIP` or
    /// `FIRST`. Skipped text may lie between it and the last match.
    #[inline(always)]
    fn take(&mut self, _: &A, _min_rule: RuleId) -> Option<Match> {
        None
    }

    /// Starts to follow the scan at `at`, which is within the window, and finds matches from there.
    #[inline(always)]
    fn sync_to(&mut self, _: &A, _: Window<'_>, _at: usize, _: ModeId) {}

    /// Stops following the scan, because the scanner has moved or changed its mode.
    #[inline(always)]
    fn lose_sync(&mut self) {}

    /// Drops all that is known about the text, because it has changed.
    fn invalidate(&mut self) {}

    /// Records where an attempt by the tables stopped, and whether the failure memo stopped it.
    #[inline(always)]
    fn note_attempt(&mut self, _end: usize, _is_cut_short: bool) {}
}

impl<A> Prescan<A> for Absent {}

/// Room for the failure memo's states: a vector, or an array in a scanner without a heap.
pub trait MemoStorage: Clone {
    fn empty() -> Self;

    /// Returns the first `count` slots, or all of them if there are fewer.
    fn slots(&mut self, count: usize) -> &mut [StateId];
}

impl<const N: usize> MemoStorage for [StateId; N] {
    fn empty() -> Self {
        [StateId::DEAD; N]
    }

    fn slots(&mut self, count: usize) -> &mut [StateId] {
        &mut self[..count.min(N)]
    }
}

/// What the automaton read last before it accepted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LastRead {
    Character,
    /// Only a rule with `$` reads the end of the input.
    EndOfInput,
}

/// Handles rules that look past their match: trailing context, `$` and look-ahead.
pub trait TrailingContext {
    /// Returns `accept` without its leading rules whose look-ahead fails at `end`.
    #[inline(always)]
    fn check_lookahead(_: &Tables<'_>, accept: Accept, _bytes: &[u8], _end: usize) -> Accept {
        accept
    }

    /// Returns the match of a rule that has read the range `read`, without its trailing context.
    #[inline(always)]
    fn trim_match(
        _: &Tables<'_>,
        accept: Accept,
        _bytes: &[u8],
        read: Range<usize>,
        _: LastRead,
    ) -> Match {
        Match { rule: RuleId(accept.0), start: read.start, end: read.end }
    }
}

impl TrailingContext for Absent {}

/// The matches that lost to the winner at one offset, which `reject` goes through.
pub trait RejectCandidates: Default {
    /// Returns the best match that has not been returned yet. When none is left, it returns the
    /// first character as unmatched input.
    fn next_best<A: Automaton>(&mut self, _: &A, _: Window<'_>, at: usize, _: ModeId) -> Match {
        Match { rule: RuleId::NONE, start: at, end: at }
    }
}

impl RejectCandidates for Absent {}
