//! A lexer's place in its source, and its way from one match to the next.
//!
//! The engine finds the matches. This adds the two things in which logos differs: how far an error
//! reaches, and partial input.

use core::ops::Range;

use lexgen_runtime::engine::attempt::Attempt;
use lexgen_runtime::engine::automaton::Automaton;
use lexgen_runtime::engine::ids::{Match, ModeId, RuleId, StateId};
use lexgen_runtime::engine::matcher::{MatchResult, Matcher};
use lexgen_runtime::engine::stepper::Stepper;
use lexgen_runtime::engine::window::{Window, WindowEdge};

use crate::automaton::Derived;
use crate::lexer::Logos;

/// An enum is one mode.
const MODE: ModeId = ModeId::INITIAL;

/// Side by side, `start` and `end` would be read as one vector, which stalls on their two writes.
#[repr(C)]
pub struct Position<'source, T: Logos<'source>> {
    pub start: usize,
    /// Whether the source is only the beginning of the input. If so, the shortcuts are off between steps.
    is_partial: bool,
    end: usize,
    matcher: Matcher<Derived<'source, T>>,
}

impl<'source, T: Logos<'source>> Clone for Position<'source, T> {
    #[inline]
    fn clone(&self) -> Self {
        Position { matcher: self.matcher.clone(), ..*self }
    }
}

impl<'source, T: Logos<'source>> Position<'source, T> {
    const AUTOMATON: Derived<'source, T> = Derived::NEW;

    /// At the start of a source of `length` bytes, which the `edge` follows.
    #[inline(always)]
    pub fn new(length: usize, edge: WindowEdge) -> Self {
        Position::at(0..0, length, edge == WindowEdge::More)
    }

    /// The same place for another enum, to which nothing that the matcher has learnt applies.
    #[inline(always)]
    pub fn morph<U: Logos<'source>>(self, length: usize) -> Position<'source, U> {
        Position::at(self.start..self.end, length, self.is_partial)
    }

    #[inline(always)]
    fn at(Range { start, end }: Range<usize>, length: usize, is_partial: bool) -> Self {
        let reach = if is_partial { 0 } else { length };
        Position { start, is_partial, end, matcher: Matcher::new(reach) }
    }

    #[inline(always)]
    pub fn end(&self) -> usize {
        self.end
    }

    #[inline(always)]
    pub fn end_at(&mut self, end: usize) {
        self.end = end;
        // The masks have gone on from the old end.
        self.matcher.reset_prescan();
    }

    /// Moves to the next match, or to an error with `RuleId::NONE`.
    #[inline(always)]
    pub fn step(&mut self, bytes: &[u8]) -> Option<RuleId> {
        if Self::AUTOMATON.has_masks() {
            self.step_with_prescan(bytes)
        } else {
            self.step_without_prescan(bytes)
        }
    }

    /// A shortcut takes the end of the source for the end of the input. In `step`, the test for that
    /// would cost every lexer up to a quarter of its speed.
    fn step_short_of_the_end(&mut self, bytes: &[u8]) -> Option<RuleId> {
        let at = self.end;
        self.matcher.enable_shortcuts(&Self::AUTOMATON, bytes, at);
        let rule = self.step_by_shortcut_out_of_line(bytes);
        self.matcher.disable_shortcuts();
        if self.end == bytes.len() {
            self.end = at;
            return None;
        }
        rule
    }

    /// It turns the shortcuts off.
    fn move_by_tables(&mut self, bytes: &[u8]) -> Option<RuleId> {
        self.start = self.end;
        let found = self.matcher.find_by_tables(&Self::AUTOMATON, window(bytes), self.start, MODE);
        let MatchResult::Match(found) = found else { return None };
        if self.is_starved(bytes) {
            // The matcher took the attempt for a failed one.
            self.matcher.invalidate();
            return None;
        }
        self.end = if found.rule == RuleId::NONE { self.error_end(bytes)? } else { found.end };
        Some(found.rule)
    }

    /// Whether the last attempt could go on in input that has not arrived.
    fn is_starved(&self, bytes: &[u8]) -> bool {
        let is_final =
            |attempt: Attempt| Self::AUTOMATON.tables().info(attempt.state).is_dead_end();
        self.is_partial
            && self.matcher.prescan.attempt_end == bytes.len()
            && !self.whole_attempt(bytes).is_some_and(is_final)
    }

    /// An error covers all that the failed attempt has read. logos reads bytes, so that includes a
    /// wide character whose first byte could have begun one that fits.
    #[cold]
    fn error_end(&self, bytes: &[u8]) -> Option<usize> {
        let Attempt { end, state, .. } = self.whole_attempt(bytes)?;
        let compiled = T::__compiled();
        let Some(&lead @ 0x80..) = bytes.get(end) else { return Some(end) };
        let mut begun = compiled.leads.iter().filter(|leads| leads.contains(lead));
        let is_read = begun.any(|leads| compiled.tables.next(state, leads.class) != StateId::DEAD);
        Some(if is_read { compiled.tables.boundary_from(bytes, end + 1) } else { end })
    }

    /// The attempt at `start`, with no memo to cut it short. It is made only for text that is then
    /// passed, or that ends the scan, so scanning stays linear.
    #[inline(never)]
    fn whole_attempt(&self, bytes: &[u8]) -> Option<Attempt> {
        let automaton = &Self::AUTOMATON;
        let first = automaton.tables().symbol_at(bytes, self.start)?;
        let state = automaton.start_state(window(bytes), self.start, MODE);
        let mut attempt = Attempt::new(automaton, self.start, state, first);
        attempt.run(automaton, window(bytes), usize::MAX);
        Some(attempt)
    }
}

impl<'source, T: Logos<'source>> Stepper for Position<'source, T> {
    type Input = [u8];
    type Step = Option<RuleId>;

    #[inline(always)]
    fn take_prescanned(&mut self) -> Option<Match> {
        self.matcher.take_prescanned(&Self::AUTOMATON)
    }

    #[inline(always)]
    fn find_by_shortcut(&mut self, bytes: &[u8]) -> Option<Match> {
        self.matcher.find_by_shortcut(&Self::AUTOMATON, window(bytes), self.end, MODE)
    }

    #[inline(always)]
    fn move_to(&mut self, found: Match) -> RuleId {
        self.start = found.start;
        self.end = found.end;
        found.rule
    }

    #[inline(always)]
    fn step_for_rule(rule: RuleId) -> Option<RuleId> {
        Some(rule)
    }

    #[inline(never)]
    fn step_by_tables(&mut self, bytes: &[u8]) -> Option<RuleId> {
        if self.is_partial {
            return self.step_short_of_the_end(bytes).or_else(|| self.move_by_tables(bytes));
        }
        let rule = self.move_by_tables(bytes)?;
        self.matcher.enable_shortcuts(&Self::AUTOMATON, bytes, self.end);
        Some(rule)
    }
}

#[inline(always)]
fn window(bytes: &[u8]) -> Window<'_> {
    Window { bytes, edge: WindowEdge::End, first_line_start: None }
}
