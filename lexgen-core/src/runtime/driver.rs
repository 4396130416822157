//! What happens between actions: finding the next match, and seeing to what the last one asked for.

use super::choices::Alternatives; // if reject
use super::context::LexerContext;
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
    ($lex:ident, $state:ident) => {{
        let text = $lex.input;
        let text = $state.sources.text(text); // if edits
        Window {
            bytes: text.as_ref(),
            edge: $state.place.edge,
            starts_line: $state.place.starts_line,
        }
    }};
}

impl<S: Spec> LexerContext<'_, S> {
    /// Moves to the next match if the lanes have it ready, and gives its action.
    #[inline(always)]
    pub(super) fn take(&mut self) -> Option<u32> {
        let state: &mut State<S> = &mut self.state;
        let found = state.matcher.take(S::AUTOMATON, S::mode_number(state.mode))?;
        (state.place.start, state.place.end) = (found.start, found.end);
        Some(found.action)
    }

    /// Moves to the next match, and gives its action.
    #[inline(never)]
    pub(super) fn find(&mut self) -> u32 {
        if self.state.requests.before_match {
            return self.find_after_requests();
        }
        let state: &mut State<S> = &mut self.state;
        let (window, mode) = (window!(self, state), S::mode_number(state.mode));
        let found = state.matcher.find(S::AUTOMATON, window, state.place.end, mode);
        // if reject
        state.start_state = window.start_state(S::AUTOMATON, mode, found.start);
        state.alternatives = None;
        // end
        (state.place.start, state.place.end) = (found.start, found.end);
        if found.start == found.end { self.without_input(found.action) } else { found.action }
    }

    #[cold]
    fn find_after_requests(&mut self) -> u32 {
        let state: &mut State<S> = &mut self.state;
        state.dequeued = None; // if emit
        state.place.kept = 0;
        // if more
        if core::mem::take(&mut state.requests.more) {
            state.place.kept = state.place.end - state.place.start;
        }
        // end
        state.place.end = state.requests.resume_at.take().unwrap_or(state.place.end);
        if core::mem::take(&mut state.requests.stalled) {
            let (text, start) = (self.window_text(), self.state.place.end);
            let next = text.get(start..text.as_ref().len()).and_then(Text::first);
            let end = start + next.map_or(0, |(_, length)| length);
            (self.state.place.start, self.state.place.end) = (start, end);
            return STALLED;
        }
        if state.requests.finished {
            return NOTHING;
        }
        // if edits
        if state.sources.has_pending() {
            state.sources.apply_pushed_back(self.input, &mut state.place);
            state.sources.enter_included(
                &mut state.place,
                state.tally.get_mut(),
                &mut state.idling,
            );
            state.matcher.forget();
        }
        // end
        // if more
        if state.place.kept > 0 {
            return self.find_after_kept_text();
        }
        // end
        state.requests.before_match = false;
        self.find()
    }

    // if more
    /// Every match counts here, since even a skipped one uses up the text that was kept.
    fn find_after_kept_text(&mut self) -> u32 {
        let state: &mut State<S> = &mut self.state;
        let (window, mode) = (window!(self, state), S::mode_number(state.mode));
        let found = state.matcher.find_one(S::AUTOMATON, window, state.place.end, mode);
        // if reject
        state.start_state = window.start_state(S::AUTOMATON, mode, found.start);
        state.alternatives = None;
        // end
        (state.place.kept, state.place.end) = (found.start - state.place.start, found.end);
        // if stream
        if state.place.kept > state.matcher.limit {
            state.place.end = found.start;
            state.matcher.forget();
            return TOO_LONG;
        }
        state.requests.more =
            matches!(found.action, STARVED | EXHAUSTED) && window.edge == Edge::More;
        // end
        if found.start == found.end { self.without_input(found.action) } else { found.action }
    }
    // end

    /// After an empty match, or where there was none to be had.
    #[cold]
    fn without_input(&mut self, action: u32) -> u32 {
        let state: &mut State<S> = &mut self.state;
        if action == STARVED || (action == EXHAUSTED && state.place.edge != Edge::End) {
            return NOTHING;
        }
        state.interrupt();
        if action != EXHAUSTED {
            return action;
        }
        // if edits
        if state.sources.leave_included(&mut state.place, state.tally.get_mut(), &mut state.idling)
        {
            state.matcher.forget();
            state.requests.after_action = false;
            return super::tables::SKIP;
        }
        // end
        let action = S::EOF_ACTIONS[S::mode_number(state.mode) as usize];
        state.requests.at_eof = true;
        state.requests.finished = action.is_none();
        action.unwrap_or(NOTHING)
    }

    /// Sees to an action's requests. `before` is the scanner's standing when the action began.
    #[cold]
    pub(super) fn settle<E>(&mut self, before: (S::Mode, usize)) -> Settled<E> {
        self.state.requests.after_action = false;
        let failure = self.state.requests.misuse.take().map(LexerErrorKind::Misuse);
        // if echo
        let echo = self.state.requests.echo_failure.take().map(std::io::Error::from);
        let failure = failure.or(echo.as_ref().map(Into::into));
        // end
        // if reject
        if core::mem::take(&mut self.state.requests.reject) && failure.is_none() {
            if !self.state.requests.at_eof {
                return Settled::Replaced(self.next_best());
            }
            self.check_progress(before);
            return Settled::Fails(LexerErrorKind::Misuse(
                "`reject` was called at the end of input",
            ));
        }
        // end
        self.check_progress(before);
        failure.map_or(Settled::Stands, Settled::Fails)
    }

    // if reject
    fn next_best(&mut self) -> u32 {
        let state: &mut State<S> = &mut self.state;
        let (window, start) = (window!(self, state), state.place.start + state.place.kept);
        let mut alternatives = state.alternatives.take().unwrap_or_else(|| {
            let mut all = Alternatives::at(S::AUTOMATON, window, start, state.start_state);
            all.next_best(S::AUTOMATON, window.bytes);
            all
        });
        let Found { end, action, .. } = alternatives.next_best(S::AUTOMATON, window.bytes);
        state.alternatives = Some(alternatives);
        state.place.end = end;
        state.requests.resume_at = None;
        state.requests.after_action = action != UNMATCHED;
        action
    }
    // end

    fn check_progress(&mut self, before: (S::Mode, usize)) {
        let at_eof = core::mem::take(&mut self.state.requests.at_eof);
        // if edits
        if self.has_new_input() {
            return;
        }
        // end
        let state: &mut State<S> = &mut self.state;
        let (position, match_start) = (state.position(), state.place.start + state.place.kept);
        if position > match_start || state.requests.finished {
            return;
        }
        if state.place.base + position >= state.idling.furthest {
            // Each mode at each depth of the stack, on the way up and on the way down.
            state.idling.patience = S::MODES.len().saturating_mul(2 * (before.1 + 1));
            state.idling.furthest = state.place.base + position + 1;
        }
        state.idling.patience = state.idling.patience.saturating_sub(1);
        let repeats = position == match_start && state.standing() == before;
        let is_stuck = repeats || state.idling.patience == 0;
        state.requests.stalled |= is_stuck && !(at_eof && repeats);
        state.requests.finished = is_stuck && at_eof && position == match_start;
    }

    // if edits
    /// Whether the action has put something before the scanner that it has not seen yet.
    fn has_new_input(&mut self) -> bool {
        let state: &mut State<S> = &mut self.state;
        let (position, start) = (state.position(), state.place.start);
        let keeps_match = false;
        let keeps_match = keeps_match || state.requests.more; // if more
        let Some(pushed) = state.sources.joined().map(|pushed| pushed.to_buffer()) else {
            return state.sources.to_include.iter().any(|text| S::Text::first(text).is_some());
        };
        let (pushed, bytes) = ((*pushed).as_ref(), window!(self, state).bytes);
        let (left, is_given_back) =
            (bytes.len() - position, bytes[start..position].ends_with(pushed));
        // Giving back what was just read needs no copy of the input, unless `^` could tell.
        let may_step_back =
            !keeps_match && !super::tables::Automaton::tables(S::AUTOMATON).has_line_starts;
        if is_given_back && may_step_back {
            state.sources.pushed_back.clear();
            state.requests.resume_at = Some(position - pushed.len());
            return !state.sources.to_include.is_empty();
        }
        if !state.sources.may_push_back(pushed.len(), left) {
            state.requests.resume_at = Some(state.sources.abandon_pushed_back(self.input));
            state.requests.stalled = true;
            state.requests.finished |= left == 0 && position == start;
        }
        true
    }
    // end
}
