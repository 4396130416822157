//! What happens between actions: finding the next match, and seeing to what the last one asked for.

use super::choices::Alternatives; // if reject
use super::error::LexerErrorKind;
use super::matcher::{EXHAUSTED, Edge, Found, STARVED, TOO_LONG, Window};
use super::spec::{Spec, Text};
use super::state::State;
use super::tables::UNMATCHED;

/// In place of an action: there is nothing to yield, for now or for good.
pub const NOTHING: u32 = STARVED;
/// In place of an action: the scanner was not advancing.
pub const STALLED: u32 = TOO_LONG - 1;

/// What is left to do once an action's requests have been seen to.
pub enum Settled<E> {
    Stands,
    Fails(LexerErrorKind<E>),
    // if reject
    /// The match was rejected in favour of one with this action.
    Replaced(u32),
    // end
}

/// The text at hand as the loops take it. It is a macro so as to borrow only what it reads.
macro_rules! window {
    ($state:ident, $input:ident) => {{
        let text = $input;
        let text = $state.sources.text(text); // if edits
        Window {
            bytes: text.as_ref(),
            edge: $state.place.edge,
            starts_line: $state.place.starts_line,
        }
    }};
}

impl<S: Spec> State<S> {
    /// Moves to the next match if the lanes have it ready, and gives its action.
    #[inline(always)]
    pub(super) fn take(&mut self) -> Option<u32> {
        let found = self.matcher.take(S::AUTOMATON, S::mode_number(self.mode))?;
        (self.place.start, self.place.end) = (found.start, found.end);
        Some(found.action)
    }

    /// Moves to the next match, and gives its action. Each way tried is slower and more general.
    #[inline(always)]
    pub(super) fn find(&mut self, input: &S::Text) -> u32 {
        let (window, mode) = (window!(self, input), S::mode_number(self.mode));
        match self.matcher.find_single(S::AUTOMATON, window, self.place.end, mode) {
            Some(found) => self.move_to(input, found),
            None => self.find_plainly(input),
        }
    }

    #[inline(never)]
    fn find_plainly(&mut self, input: &S::Text) -> u32 {
        let (window, mode) = (window!(self, input), S::mode_number(self.mode));
        match self.matcher.find_plainly(S::AUTOMATON, window, self.place.end, mode) {
            Some(found) => self.move_to(input, found),
            None => self.find_with_care(input),
        }
    }

    #[inline(never)]
    fn find_with_care(&mut self, input: &S::Text) -> u32 {
        if self.requests.before_match {
            return self.find_after_requests(input);
        }
        let (window, mode) = (window!(self, input), S::mode_number(self.mode));
        let found = self.matcher.find(S::AUTOMATON, window, self.place.end, mode);
        let action = self.move_to(input, found);
        if found.start == found.end { self.without_input(action) } else { action }
    }

    #[inline(always)]
    fn move_to(&mut self, input: &S::Text, found: Found) -> u32 {
        // if reject
        let mode = S::mode_number(self.mode);
        self.start_state = window!(self, input).start_state(S::AUTOMATON, mode, found.start);
        self.alternatives = None;
        // end
        (self.place.start, self.place.end) = (found.start, found.end);
        found.action
    }

    #[cold]
    fn find_after_requests(&mut self, input: &S::Text) -> u32 {
        self.dequeued = None; // if emit
        self.place.kept = 0;
        // if more
        if core::mem::take(&mut self.requests.more) {
            self.place.kept = self.place.end - self.place.start;
        }
        // end
        self.place.end = self.requests.resume_at.take().unwrap_or(self.place.end);
        if core::mem::take(&mut self.requests.stalled) {
            let (text, start) = (input, self.place.end);
            let text = self.sources.text(text); // if edits
            let next = text.get(start..text.as_ref().len()).and_then(Text::first);
            let end = start + next.map_or(0, |(_, length)| length);
            (self.place.start, self.place.end) = (start, end);
            return STALLED;
        }
        if self.requests.finished {
            return NOTHING;
        }
        // if edits
        if self.sources.has_pending() {
            self.sources.apply_pushed_back(input, &mut self.place);
            self.sources.enter_included(&mut self.place, self.tally.get_mut(), &mut self.idling);
            self.matcher.forget();
        }
        // end
        // if more
        if self.place.kept > 0 {
            return self.find_after_kept_text(input);
        }
        // end
        self.requests.before_match = false;
        self.find_with_care(input)
    }

    // if more
    /// Every match counts here, since even a skipped one uses up the text that was kept.
    fn find_after_kept_text(&mut self, input: &S::Text) -> u32 {
        let (window, mode) = (window!(self, input), S::mode_number(self.mode));
        let (found, start) =
            (self.matcher.find_one(S::AUTOMATON, window, self.place.end, mode), self.place.start);
        self.move_to(input, found);
        (self.place.start, self.place.kept) = (start, found.start - start);
        // if stream
        if self.place.kept > self.matcher.limit {
            self.place.end = found.start;
            self.matcher.forget();
            return TOO_LONG;
        }
        self.requests.more =
            core::matches!(found.action, STARVED | EXHAUSTED) && self.place.edge == Edge::More;
        // end
        if found.start == found.end { self.without_input(found.action) } else { found.action }
    }
    // end

    /// After an empty match, or where there was none to be had.
    #[inline]
    fn without_input(&mut self, action: u32) -> u32 {
        if action == STARVED || (action == EXHAUSTED && self.place.edge != Edge::End) {
            return NOTHING;
        }
        self.interrupt();
        if action != EXHAUSTED {
            return action;
        }
        // if edits
        if self.sources.leave_included(&mut self.place, self.tally.get_mut(), &mut self.idling) {
            self.matcher.forget();
            self.requests.after_action = false;
            return super::tables::SKIP;
        }
        // end
        let action = S::EOF_ACTIONS[S::mode_number(self.mode) as usize];
        self.requests.at_eof = true;
        self.requests.finished = action.is_none();
        action.unwrap_or(NOTHING)
    }

    /// Sees to an action's requests. `before` is the scanner's standing when the action began.
    #[cold]
    pub(super) fn settle<E>(&mut self, input: &S::Text, before: (S::Mode, usize)) -> Settled<E> {
        self.requests.after_action = false;
        let failure = self.requests.misuse.take().map(LexerErrorKind::Misuse);
        // if echo
        let echo = self.requests.echo_failure.take().map(std::io::Error::from);
        let failure = failure.or(echo.as_ref().map(Into::into));
        // end
        // if reject
        if core::mem::take(&mut self.requests.reject) && failure.is_none() {
            if !self.requests.at_eof {
                return Settled::Replaced(self.next_best(input));
            }
            self.check_progress(input, before);
            return Settled::Fails(LexerErrorKind::Misuse(
                "`reject` was called at the end of input",
            ));
        }
        // end
        self.check_progress(input, before);
        failure.map_or(Settled::Stands, Settled::Fails)
    }

    // if reject
    fn next_best(&mut self, input: &S::Text) -> u32 {
        let (window, start) = (window!(self, input), self.place.start + self.place.kept);
        let mut alternatives = self.alternatives.take().unwrap_or_else(|| {
            let mut all = Alternatives::at(S::AUTOMATON, window, start, self.start_state);
            all.next_best(S::AUTOMATON, window.bytes);
            all
        });
        let Found { end, action, .. } = alternatives.next_best(S::AUTOMATON, window.bytes);
        self.alternatives = Some(alternatives);
        self.place.end = end;
        self.requests.resume_at = None;
        self.requests.after_action = action != UNMATCHED;
        action
    }
    // end

    fn check_progress(&mut self, input: &S::Text, before: (S::Mode, usize)) {
        let at_eof = core::mem::take(&mut self.requests.at_eof);
        // if edits
        if self.has_new_input(input) {
            return;
        }
        // end
        let (position, match_start) = (self.position(), self.place.start + self.place.kept);
        if position > match_start || self.requests.finished {
            return;
        }
        if self.place.base + position >= self.idling.furthest {
            // Each mode at each depth of the stack, on the way up and on the way down.
            self.idling.patience = S::MODES.len().saturating_mul(2 * (before.1 + 1));
            self.idling.furthest = self.place.base + position + 1;
        }
        self.idling.patience = self.idling.patience.saturating_sub(1);
        let repeats = position == match_start && self.standing() == before;
        let is_stuck = repeats || self.idling.patience == 0;
        self.requests.stalled |= is_stuck && !(at_eof && repeats);
        self.requests.finished = is_stuck && at_eof && position == match_start;
    }

    // if edits
    /// Whether the action has put something before the scanner that it has not seen yet.
    fn has_new_input(&mut self, input: &S::Text) -> bool {
        let (position, start) = (self.position(), self.place.start);
        let keeps_match = false;
        let keeps_match = keeps_match || self.requests.more; // if more
        let Some(pushed) = self.sources.joined().map(|pushed| pushed.to_buffer()) else {
            return self.sources.to_include.iter().any(|text| S::Text::first(text).is_some());
        };
        let (pushed, bytes) = ((*pushed).as_ref(), window!(self, input).bytes);
        let (left, is_given_back) =
            (bytes.len() - position, bytes[start..position].ends_with(pushed));
        // Giving back what was just read needs no copy of the input, unless `^` could tell.
        let may_step_back =
            !keeps_match && !super::tables::Automaton::tables(S::AUTOMATON).has_line_starts;
        let may_go_on = self.sources.may_push_back(pushed.len(), left);
        if may_go_on && is_given_back && may_step_back {
            self.sources.pushed_back.clear();
            self.requests.resume_at = Some(position - pushed.len());
        } else if !may_go_on {
            self.requests.resume_at = Some(self.sources.abandon_pushed_back(input));
            self.requests.stalled = true;
            self.requests.finished |= left == 0 && position == start;
        }
        true
    }
    // end
}
