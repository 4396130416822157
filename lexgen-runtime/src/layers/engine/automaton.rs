//! What the engine has to be given: tables, and the parts that go with them.

use ::core::ops::Range;
use ::core::prelude::v1::{Clone, Copy, Default, None, Option, Ord};

use super::ids::{Absent, Match, ModeId, RuleId, StateId};
use super::tables::{Accept, Tables};
use super::vector::Vector;
use super::window::Window;

/// A generated scanner implements this with constants, which the compiler folds into the loops.
pub trait Automaton: Copy {
    type Vector: Vector;
    /// Where the failure memo keeps its states.
    type MemoStorage: MemoStorage;
    type TrailingContext: TrailingContext;
    type Prescan: Prescan<Self>;

    /// Whether a window can end before the input does.
    const IS_STREAMED: bool;

    fn tables(&self) -> &Tables<'_>;

    #[inline(always)]
    fn start_state(&self, window: Window<'_>, at: usize, mode: ModeId) -> StateId {
        let tables = self.tables();
        StateId(tables.starts.get(tables.start_index(mode, window.is_line_start(at))))
    }

    /// A shortcut: the states near each start, written as code. It takes the end of `bytes` for
    /// the end of the input, and gives up on whatever it does not cover.
    #[inline(always)]
    fn direct(&self, _bytes: &[u8], _start: usize, _start_number: usize) -> Option<Match> {
        None
    }
}

/// A shortcut that finds matches before they are asked for, and so has to be kept in step.
pub trait Prescan<A>: Clone + Default {
    const FINDS_MATCHES: bool = false;
    /// Whether it keeps track of what has been read, for a buffer of tokens.
    const IS_WATCHED: bool = false;

    /// The match after the last, if it is known. Skipped text may lie between them.
    #[inline(always)]
    fn take(&mut self, _: &A) -> Option<Match> {
        None
    }

    /// Gets in step at `at`, which is within the window, and says where the next match starts that it has not passed over.
    #[inline(always)]
    fn join(&mut self, _: &A, _: Window<'_>, at: usize, _: ModeId) -> usize {
        at
    }

    /// As `join`, but only if that is cheap.
    #[inline(always)]
    fn rejoin(&mut self, _: &A, _at: usize, _: ModeId) {}

    /// The scanner has moved, or changed its mode.
    #[inline(always)]
    fn leave(&mut self) {}

    /// The text has changed.
    fn forget(&mut self) {}

    /// An attempt by the tables has stopped, perhaps since the failure memo said so.
    #[inline(always)]
    fn note_attempt(&mut self, _end: usize, _is_cut_short: bool) {}
}

impl<A> Prescan<A> for Absent {}

/// Room for states: on the heap, or in place where there is none.
pub trait MemoStorage: Clone {
    fn empty() -> Self;

    /// As many of the first `count` as there is room for.
    fn first(&mut self, count: usize) -> &mut [StateId];
}

impl<const N: usize> MemoStorage for [StateId; N] {
    fn empty() -> Self {
        [StateId::DEAD; N]
    }

    fn first(&mut self, count: usize) -> &mut [StateId] {
        &mut self[..count.min(N)]
    }
}

/// What a rule has read last.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LastRead {
    Character,
    /// Only `$` can read that.
    EndOfInput,
}

/// Rules that look past their match: trailing context, `$` and look-ahead.
pub trait TrailingContext {
    /// `accept`, without the rules whose look-ahead fails at `end`.
    #[inline(always)]
    fn check_lookahead(_: &Tables<'_>, accept: Accept, _bytes: &[u8], _end: usize) -> Accept {
        accept
    }

    /// The match within all that a rule has `read`.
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

/// The matches that lost at one place, for `reject` to go through.
pub trait RejectCandidates: Default {
    /// The best match not given yet. After the last, the first character is unmatched.
    fn next_best<A: Automaton>(&mut self, _: &A, _: Window<'_>, at: usize, _: ModeId) -> Match {
        Match { rule: RuleId::NONE, start: at, end: at }
    }
}

impl RejectCandidates for Absent {}
