//! Detects a cycle of matches that consume no input, and breaks it.

use ::core::mem;
use ::core::ops::Range;
use ::core::prelude::v1::{None, Ord, Some};

use super::config::{Config, Taking};
use super::engine::ids::RuleId;
use super::stepping::{Cursor, Fault, Phase, Snapshot, Step};
use super::text::Text;

impl<Cfg: Config> Cursor<Cfg> {
    /// Handles an empty match, or the end of input. Whether that is progress depends on the rule's
    /// action, so the check waits for the action if there is one.
    #[cold]
    pub(super) fn after_empty_match(&mut self, rule: RuleId) {
        if rule == RuleId::SKIP {
            let is_at_eof = mem::take(&mut self.requests.is_at_eof);
            self.check_progress(self.snapshot(), is_at_eof);
        } else {
            self.requests.are_pending = true;
        }
    }

    /// Returns how many empty matches a scan without a cycle could need at one place.
    fn empty_match_allowance(&self, depth: usize) -> usize {
        // It may visit each mode at each depth of the stack, once on the way up and once on the way down.
        let visits_per_mode = depth.saturating_add(1).saturating_mul(2);
        let visits = self.config.tables().mode_count.saturating_mul(visits_per_mode);
        visits.saturating_add(Cfg::Taking::SPARE_EMPTY_MATCHES)
    }

    /// Detects a cycle of matches that consume no input.
    ///
    /// One such match is not an error if its action changes the mode or the stack, or has a part in a
    /// `take`. The scanner is stuck if the action does none of that, or if there have been more of them
    /// than a scan without a cycle could need.
    pub(super) fn check_progress(&mut self, before: Snapshot<Cfg>, is_at_eof: bool) {
        let position = self.place.position();
        if position > self.place.match_start() || self.is_done() {
            return;
        }
        let stays = position == self.place.match_start();
        // Text that `more` has kept is consumed only now, by an action that does not keep it again.
        let consumes_kept_text = position > self.place.start && !self.phase.keeps_match();
        if consumes_kept_text && !(is_at_eof && stays) {
            return;
        }
        let Range { start, end } = self.span_of(self.place.start..position);
        if start >= self.place.furthest_empty_start || end >= self.place.furthest_empty_end {
            self.place.empty_matches_left = self.empty_match_allowance(before.depth);
            self.place.furthest_empty_start = self.place.furthest_empty_start.max(start + 1);
            self.place.furthest_empty_end = self.place.furthest_empty_end.max(end + 1);
        }
        self.place.empty_matches_left = self.place.empty_matches_left.saturating_sub(1);
        let has_same_modes = self.mode == before.mode() && self.depth() == before.depth;
        let repeats = stays && has_same_modes && !self.phase.is_taking() && !self.is_taken_match();
        let is_stuck = repeats || self.place.empty_matches_left == 0;
        if !is_stuck {
            self.interrupt();
        } else if is_at_eof && repeats {
            // An action for the end of input that changes nothing is the usual way to finish.
            self.interrupt_with(Phase::Finished);
        } else if is_at_eof && stays {
            self.interrupt_with(Phase::StalledAtEnd);
        } else {
            self.interrupt_with(Phase::Stalled);
        }
    }

    /// Breaks a cycle by passing over one character, which becomes the span of the fault.
    pub(super) fn report_stall(&mut self, input: &Cfg::Text) -> Step {
        self.place.start = self.place.end;
        match self.rest(self.current_text(input)).first() {
            Some((_, length)) => self.place.end += length,
            // A cycle of `take(0)` can run before the next character has arrived.
            None if self.may_grow() => return Step::Nothing,
            None => {}
        }
        let is_last = self.phase == Phase::StalledAtEnd;
        self.phase = if is_last { Phase::Finished } else { Phase::Interrupted };
        Step::Fault(Fault::Stalled)
    }
}
