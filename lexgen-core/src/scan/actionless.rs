//! Steps from one match to the next, and makes changes of mode in place of running actions.

use std::ops::Range;

use lexgen_automata::charset::InputUnit;
use lexgen_runtime::cursor::stepping::{Cursor, Fault, Step};
use lexgen_runtime::cursor::text::Text;
use lexgen_runtime::engine::ids::{ModeId, RuleId};

use super::automaton::RuntimeAutomaton;
use super::rule_set::{RuleSet, rule_index};
use crate::actions::record::ModeChange;
use crate::syntax::options::Unmatched;

/// A scan of one input. As with its cursor, each method is given the input, or a stream's window.
pub struct ActionlessScan<'a, T: Text + ?Sized, const IS_STREAMED: bool> {
    pub(crate) rules: &'a RuleSet,
    pub cursor: Cursor<RuntimeAutomaton<'a, T, IS_STREAMED>>,
    follows_mode_changes: bool,
}

/// A match, or input that was passed over without one.
pub struct ScanStep {
    /// The index of the rule that matched, or else why none did.
    pub rule: Result<usize, Fault>,
    pub span: Range<usize>,
    /// The mode that it was found in.
    pub mode: ModeId,
}

impl<'a> ActionlessScan<'a, [u8], false> {
    /// Starts a scan of an input that is all there. It has to be UTF-8 if the rules are for text.
    pub(crate) fn for_slice(rules: &'a RuleSet, input: &[u8], unmatched: Unmatched) -> Self {
        let cursor = Cursor::new(RuntimeAutomaton::new(rules, unmatched), input);
        ActionlessScan { rules, cursor, follows_mode_changes: true }
    }

    /// Extends a step that passed over the first byte of a character to the end of that character,
    /// and returns its new span. The cursor takes the input for bytes, and so cannot do this itself.
    #[cold]
    pub(crate) fn finish_character(&mut self, input: &[u8]) -> Range<usize> {
        if self.rules.unit == InputUnit::Char {
            let rest = self.cursor.rest(input);
            self.cursor.bump(input, self.rules.tables.view().boundary_from(rest, 0));
            self.cursor.apply_parser_requests();
        }
        self.cursor.span()
    }
}

impl Clone for ActionlessScan<'_, [u8], false> {
    fn clone(&self) -> Self {
        ActionlessScan { cursor: self.cursor.clone(), ..*self }
    }
}

impl<'a, T: Text + ?Sized> ActionlessScan<'a, T, true> {
    /// Starts a scan of a stream. `T` has to be `str` if the rules are for text.
    pub fn for_stream(rules: &'a RuleSet, follows_mode_changes: bool) -> Self {
        let cursor = Cursor::for_stream(RuntimeAutomaton::new(rules, rules.unmatched));
        ActionlessScan { rules, cursor, follows_mode_changes }
    }
}

impl<T: Text + ?Sized, const IS_STREAMED: bool> ActionlessScan<'_, T, IS_STREAMED> {
    /// Moves to the next match. Returns `None` at the end, or where a stream needs more input.
    #[inline(always)]
    pub fn step(&mut self, input: &T) -> Option<ScanStep> {
        let mode = self.cursor.mode();
        let rule = loop {
            let step = match self.cursor.step_inline(input) {
                Some(rule) => Step::Rule(rule),
                None => self.step_out_of_line(input),
            };
            match step {
                Step::Nothing => return None,
                Step::Rule(RuleId::SKIP) => {}
                Step::Rule(id) => break rule_index(id).ok_or(Fault::Unmatched),
                Step::Fault(fault) => break Err(fault),
            }
        };
        let span = self.cursor.span();
        if let Ok(index) = rule {
            let changes = &self.rules.rules[index].mode_changes;
            // After an empty match the cursor has to check that the scan advances.
            if !changes.is_empty() || self.cursor.has_requests() {
                self.stand_in_for_action(changes, input);
            }
        }
        Some(ScanStep { rule, span, mode })
    }

    #[inline(never)]
    fn step_out_of_line(&mut self, input: &T) -> Step {
        self.cursor.step(input)
    }

    #[inline(never)]
    fn stand_in_for_action(&mut self, changes: &[ModeChange], input: &T) {
        let before = self.cursor.snapshot();
        if self.follows_mode_changes {
            for &change in changes {
                self.request_mode_change(change);
            }
        }
        if self.cursor.has_requests() {
            self.cursor.apply(input, before);
        }
    }

    /// Changes the mode between two steps, as a parser would. Returns whether that was possible.
    pub(crate) fn change_mode(&mut self, change: ModeChange) -> bool {
        let has_succeeded = self.request_mode_change(change);
        self.cursor.apply_parser_requests();
        has_succeeded
    }

    fn request_mode_change(&mut self, change: ModeChange) -> bool {
        match change {
            ModeChange::Begin(mode) => {
                self.cursor.begin(ModeId(mode as u16));
                true
            }
            ModeChange::Push(mode) => self.cursor.push(ModeId(mode as u16)),
            ModeChange::Pop => self.cursor.pop(),
        }
    }
}
