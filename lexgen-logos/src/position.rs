//! A lexer's position in its source, and the step from one match to the next.
//!
//! The engine finds the matches. This module adds the two things in which logos differs from a
//! scanner of lexgen: how far an error reaches, and partial input.

use core::ops::Range;

use lexgen_runtime::engine::attempt::Attempt;
use lexgen_runtime::engine::automaton::Automaton;
use lexgen_runtime::engine::ids::{Match, ModeId, RuleId, StateId};
use lexgen_runtime::engine::matcher::{MatchResult, Matcher};
use lexgen_runtime::engine::window::{Origin, Window, WindowEdge};

use crate::automaton::DerivedAutomaton;
use crate::lexer::Logos;

/// An enum has only one mode.
const MODE: ModeId = ModeId::INITIAL;

/// The span of the last match, and the matcher that finds the next.
///
/// The order of the fields is fixed to keep `start` and `end` apart. Side by side, they would be
/// loaded as one vector, which stalls the processor just after they have been stored one by one.
#[repr(C)]
pub struct Position<'source, T: Logos<'source>> {
    pub start: usize,
    /// Whether the source is only the beginning of the input. If so, the shortcuts are off between
    /// steps.
    is_partial: bool,
    end: usize,
    matcher: Matcher<DerivedAutomaton<'source, T>>,
}

impl<'source, T: Logos<'source>> Clone for Position<'source, T> {
    #[inline]
    fn clone(&self) -> Self {
        Position { matcher: self.matcher.clone(), ..*self }
    }
}

impl<'source, T: Logos<'source>> Position<'source, T> {
    const AUTOMATON: DerivedAutomaton<'source, T> = DerivedAutomaton::NEW;

    /// Returns the position at the start of a source of `length` bytes, which `edge` follows.
    #[inline(always)]
    pub fn new(length: usize, edge: WindowEdge) -> Self {
        Position::at(0..0, length, edge == WindowEdge::More)
    }

    /// Returns the same position for another enum. It has a new matcher, since nothing that the old
    /// one has learnt applies.
    #[inline(always)]
    pub fn morph<U: Logos<'source>>(self, length: usize) -> Position<'source, U> {
        let mut morphed = Position::at(self.start..self.end, length, self.is_partial);
        morphed.matcher.prescan.is_morphed = true;
        morphed
    }

    #[inline(always)]
    fn at(Range { start, end }: Range<usize>, length: usize, is_partial: bool) -> Self {
        let shortcut_length = if is_partial { 0 } else { length };
        Position { start, is_partial, end, matcher: Matcher::new(shortcut_length) }
    }

    #[inline(always)]
    pub fn end(&self) -> usize {
        self.end
    }

    /// Makes the match end, and the next one start, at `end`.
    #[inline(always)]
    pub fn end_at(&mut self, end: usize) {
        self.end = end;
        // The batch has found matches from the old end on.
        self.matcher.pause_prescan();
    }

    /// Moves to the next match and returns its rule, if the batch has it ready or the head can find
    /// it. Otherwise the caller has to call `step`.
    #[inline(always)]
    pub fn step_inline(&mut self, bytes: &[u8]) -> Option<RuleId> {
        let found = self.matcher.find_inline(&Self::AUTOMATON, window(bytes), self.end, MODE)?;
        Some(self.move_to(found))
    }

    /// Moves to the next match and returns its rule, which is `RuleId::NONE` for an error.
    #[inline(always)]
    pub fn step(&mut self, bytes: &[u8]) -> Option<RuleId> {
        self.step_by_shortcut(bytes).or_else(|| self.step_by_slow_path(bytes))
    }

    #[inline(always)]
    fn step_by_shortcut(&mut self, bytes: &[u8]) -> Option<RuleId> {
        let found =
            self.matcher.find_by_shortcut(&Self::AUTOMATON, window(bytes), self.end, MODE)?;
        Some(self.move_to(found))
    }

    #[inline(always)]
    fn move_to(&mut self, found: Match) -> RuleId {
        self.start = found.start;
        self.end = found.end;
        found.rule
    }

    /// Takes a step that the shortcuts could not take, or that was in partial input.
    #[inline(never)]
    fn step_by_slow_path(&mut self, bytes: &[u8]) -> Option<RuleId> {
        if self.is_partial {
            return self
                .step_by_shortcut_in_partial_input(bytes)
                .or_else(|| self.move_to_match_by_tables(bytes));
        }
        let rule = self.move_to_match_by_tables(bytes)?;
        self.matcher.enable_shortcuts(&Self::AUTOMATON, bytes, self.end);
        Some(rule)
    }

    /// Tries the shortcuts, but refuses a match that reaches the end of the source, which they take
    /// for the end of the input. To test for that in `step` would cost every lexer up to a quarter
    /// of its speed.
    fn step_by_shortcut_in_partial_input(&mut self, bytes: &[u8]) -> Option<RuleId> {
        let at = self.end;
        self.matcher.enable_shortcuts(&Self::AUTOMATON, bytes, at);
        let rule = self.step_by_shortcut(bytes);
        self.matcher.disable_shortcuts();
        if self.end == bytes.len() {
            self.end = at;
            return None;
        }
        rule
    }

    /// Moves to the match that the tables find, and leaves the shortcuts off.
    fn move_to_match_by_tables(&mut self, bytes: &[u8]) -> Option<RuleId> {
        self.start = self.end;
        let found = self.matcher.find_by_tables(&Self::AUTOMATON, window(bytes), self.start, MODE);
        let MatchResult::Match(found) = found else { return None };
        if self.needs_more_input(bytes) {
            // The matcher may have put the attempt in its failure memo, though it has not failed.
            self.matcher.invalidate();
            return None;
        }
        self.end = if found.rule == RuleId::NONE { self.error_end(bytes)? } else { found.end };
        Some(found.rule)
    }

    /// Returns whether the last attempt could go on in input that has not arrived.
    fn needs_more_input(&self, bytes: &[u8]) -> bool {
        let is_final =
            |attempt: Attempt| Self::AUTOMATON.tables().info(attempt.state).is_dead_end();
        self.is_partial
            && self.matcher.prescan.attempt_end == bytes.len()
            && !self.repeat_attempt(bytes).is_some_and(is_final)
    }

    /// Returns where an error ends. It covers all that the failed attempt has read. logos reads
    /// bytes, so that includes a multi-byte character if its first byte could have begun one that
    /// fits.
    #[cold]
    fn error_end(&self, bytes: &[u8]) -> Option<usize> {
        let Attempt { end, state, .. } = self.repeat_attempt(bytes)?;
        let compiled = T::__compiled();
        let Some(&lead @ 0x80..) = bytes.get(end) else { return Some(end) };
        let mut begun = compiled.leads.iter().filter(|leads| leads.contains(lead));
        let is_read = begun.any(|leads| compiled.tables.next(state, leads.class) != StateId::DEAD);
        Some(if is_read { compiled.tables.boundary_from(bytes, end + 1) } else { end })
    }

    /// Repeats the attempt at `start`, with no memo to cut it short. The text that it reads is then
    /// passed over, or ends the scan, so scanning stays linear.
    #[inline(never)]
    fn repeat_attempt(&self, bytes: &[u8]) -> Option<Attempt> {
        let automaton = &Self::AUTOMATON;
        let first = automaton.tables().classify_at(bytes, self.start)?;
        let state = automaton.start_state(window(bytes), self.start, MODE);
        let mut attempt = Attempt::new(automaton, self.start, state, first);
        attempt.run(automaton, window(bytes), usize::MAX);
        Some(attempt)
    }
}

#[inline(always)]
fn window(bytes: &[u8]) -> Window<'_> {
    Window { bytes, edge: WindowEdge::End, origin: Origin::TEXT_START }
}
