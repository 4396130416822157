//! What an action can ask of the cursor. Its requests are one transaction: the action sees the
//! effect of each at once. When it ends they are all applied, or all rolled back if it has
//! panicked.

use ::core::mem;
use ::core::prelude::v1::{Default, None, Option, Some};

use super::config::{AddedText, Config, Edits, ModeStack, Taking};
use super::engine::automaton::RejectCandidates;
use super::engine::ids::{ModeId, RuleId};
use super::stepping::{Cursor, Phase, Requests, Snapshot};
use super::text::Text;

impl<Cfg: Config> Cursor<Cfg> {
    /// Returns whether `apply` has to be called when the action ends. A lone `take` does not count.
    #[inline(always)]
    pub fn has_requests(&self) -> bool {
        self.requests.are_pending
    }

    /// Commits the running action's requests, if that takes no call of `apply`. Returns whether it did.
    #[inline(always)]
    pub fn commit_directly(&mut self) -> bool {
        !self.has_requests() && Cfg::Taking::commit_directly(self)
    }

    /// Returns whether the running action's value is certain to be dropped.
    #[inline(always)]
    pub fn drops_value(&self) -> bool {
        self.requests.reject || self.requests.misuse.is_some()
    }

    /// Records that `apply` has to be called when the action ends.
    #[inline(always)]
    pub fn note_request(&mut self) {
        self.requests.are_pending = true;
    }

    /// Makes the action end in an error, because a request was impossible.
    #[cold]
    pub fn report_misuse(&mut self, what: &'static str) {
        self.requests.misuse.get_or_insert(what);
        self.note_request();
    }

    /// Enters `mode`, and saves the current one on the stack. Returns whether there was room.
    #[inline]
    pub fn push(&mut self, mode: ModeId) -> bool {
        let has_room = self.depth() < self.config.stack_limit();
        if has_room {
            self.stack.push((self.mode, self.opening));
            self.begin(mode);
            self.note_request();
        }
        has_room
    }

    /// Goes back to the mode on top of the stack. Returns whether there was one.
    #[inline]
    pub fn pop(&mut self) -> bool {
        let Some((mode, opening)) = self.stack.pop() else { return false };
        self.return_to(mode, opening);
        self.note_request();
        true
    }

    /// Shortens the match to `length` bytes, so that the rest is scanned again.
    pub fn less(&mut self, input: &Cfg::Text, length: usize) {
        let matched = self.matched(self.current_text(input));
        if length > matched.length() {
            self.report_misuse("`less` was given more than the length of the match");
        } else if matched.slice(0..length).is_none() {
            self.report_misuse("`less` would cut a character");
        } else {
            self.place.end_at(self.place.start + length);
            self.note_request();
        }
    }

    /// Adds the next `length` bytes to the match. Returns whether the input has that many, and they
    /// end between characters.
    pub fn bump(&mut self, input: &Cfg::Text, length: usize) -> bool {
        let fits = self.rest(self.current_text(input)).slice(0..length).is_some();
        if fits {
            self.place.end_at(self.place.position() + length);
            self.note_request();
        }
        fits
    }

    /// Consumes the next character, without adding it to the match.
    pub fn take_character(&mut self, input: &Cfg::Text) -> Option<<Cfg::Text as Text>::Unit> {
        if let Some(unit) = self.edits.take_pushed_back() {
            return Some(unit);
        }
        let (unit, length) = self.rest(self.current_text(input)).first()?;
        self.place.resume_at = Some(self.place.position() + length);
        self.note_request();
        Some(unit)
    }

    /// Returns the added text, for an action to add to.
    pub fn edits_mut(&mut self) -> &mut Cfg::Edits {
        self.note_request();
        &mut self.edits
    }

    pub fn more(&mut self) {
        self.requests.more = true;
        self.note_request();
    }

    pub fn stop(&mut self) {
        self.requests.stop = true;
        self.note_request();
    }

    pub fn reject(&mut self) {
        if self.requests.is_at_eof {
            self.report_misuse("`reject` was called at the end of input");
        } else if self.is_taken_match() {
            self.report_misuse("`reject` was called for bytes that `take` had asked for");
        }
        self.requests.reject = true;
        self.note_request();
    }

    /// If the action has rejected its match, moves to the next best and returns its rule. The
    /// transaction stays open for that rule's action.
    #[inline(always)]
    pub fn replace_rejected(
        &mut self,
        input: &Cfg::Text,
        before: &mut Snapshot<Cfg>,
        candidates: &mut Cfg::RejectCandidates,
    ) -> Option<RuleId> {
        if !mem::take(&mut self.requests.reject) || self.requests.misuse.is_some() {
            return None;
        }
        if self.mode_if_unmatched().is_some() {
            // The default rule has rejected its text, and nothing comes after that rule.
            self.place.end_at(before.end);
            return Some(RuleId::NONE);
        }
        let window = Self::window(self.edits.text(input), self.edge, &self.place);
        let found =
            candidates.next_best(&self.config, window, self.place.match_start(), before.mode());
        self.place.end_at(found.end);
        before.end = found.end;
        if let (RuleId::NONE, Some(default_rule)) = (found.rule, self.config.default_rule()) {
            self.last_unmatched = Some((self.base() + found.start, before.mode()));
            return Some(default_rule);
        }
        Some(found.rule)
    }

    /// Commits an action's requests, and checks that the scanner advances. Returns the message for
    /// the first misuse, if there was one.
    #[inline(never)]
    pub fn apply(&mut self, input: &Cfg::Text, before: Snapshot<Cfg>) -> Option<&'static str> {
        ::core::debug_assert!(
            self.phase == Phase::Scanning || self.phase == Phase::Interrupted,
            "an action has run without a match"
        );
        let mut requests = mem::take(&mut self.requests);
        self.stack.commit();
        let taken_rule = if requests.take { self.config.taken_rule(self.mode) } else { None };
        if requests.take && taken_rule.is_none() {
            requests
                .misuse
                .get_or_insert("`take` was called in a mode that has no rule for taken bytes");
        }
        if requests.stop {
            self.interrupt_with(Phase::Finished);
        } else if let Some(rule) = taken_rule {
            self.taking.start(rule);
            self.interrupt_with(Phase::Taking { keeps_match: requests.more });
        } else if requests.more {
            self.interrupt_with(Phase::KeepingMatch);
        }

        // If an action pushes back what it has just read, stepping back saves a copy of the input.
        // Rules with `^` or look-behind, and actions that call `more`, could tell the difference, so
        // they get the copy.
        let may_step_back = !requests.more && !self.config.tables().uses_left_context();
        let added = self.edits.commit(input, &mut self.place, may_step_back);
        let has_moved = self.place.position() != before.end || self.place.end != before.end;
        if has_moved || !::core::matches!(added, AddedText::Nothing) {
            self.interrupt();
        }
        match added {
            AddedText::Nothing => self.check_progress(before, requests.is_at_eof),
            AddedText::Text => {}
            AddedText::StepBackTo(from) => self.place.resume_at = Some(from),
            AddedText::EndlessCycle(real_input) => {
                self.place.resume_at = Some(real_input);
                let is_last = requests.stop || requests.is_at_eof;
                self.interrupt_with(if is_last { Phase::StalledAtEnd } else { Phase::Stalled });
            }
        }
        requests.misuse
    }

    /// Ends an action that has panicked, as if it had made no request.
    #[cold]
    pub fn roll_back(&mut self, input: &Cfg::Text, before: Snapshot<Cfg>) {
        self.requests = Requests { is_at_eof: self.requests.is_at_eof, ..Requests::default() };
        self.stack.roll_back();
        self.edits.roll_back();
        self.return_to(before.mode(), before.opening);
        self.place.end_at(before.end);
        self.apply(input, before);
    }

    /// Returns whether the scanner has just passed a match that is still in the text, with nothing
    /// pending that would be lost by going back to it.
    pub fn can_rescan(&self, input: &Cfg::Text) -> bool {
        let is_after_match = ::core::matches!(
            self.phase,
            Phase::Scanning | Phase::Interrupted | Phase::Taking { keeps_match: false }
        );
        let has_text = self.matched(self.current_text(input)).length() > 0;
        is_after_match && has_text && !self.edits.has_text_to_enter()
    }

    /// Goes back to the start of the match, and enters `mode`. Call it only if `can_rescan`.
    pub fn rescan(&mut self, mode: ModeId) {
        self.begin(mode);
        self.place.end_at(self.place.start);
        // An empty match in text that is read again on purpose is no sign of a cycle.
        self.place.furthest_empty_end = 0;
        self.place.furthest_empty_start = 0;
        self.interrupt_with(Phase::Interrupted);
    }

    /// Commits the requests that a parser has made between two items. They cannot cause a cycle, so
    /// progress is not checked.
    pub fn apply_parser_requests(&mut self) {
        self.requests = Requests::default();
        self.stack.commit();
        self.interrupt();
    }
}
