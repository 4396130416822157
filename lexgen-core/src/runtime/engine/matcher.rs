//! Finds one match after another in a text, and keeps what it has learnt of that text.

use super::attempt::{Attempt, Stop};
use super::automaton::Automaton;
use super::ids::{Match, ModeId};
use super::memo::FailureMemo;
use super::window::Window;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Found {
    Match(Match),
    /// Nothing is left in the window.
    Exhausted,
    /// The match depends on input that has not arrived.
    Starved,
    /// The attempt passed the limit on length, with the character that ends here.
    TooLong {
        end: usize,
    },
}

#[derive(Clone)]
pub struct Matcher<A: Automaton> {
    memo: FailureMemo<A::Slots>,
    /// An attempt that ran out of input.
    starved: Option<Attempt>,
    /// On a stream, the most bytes that one attempt may take.
    limit: usize,
}

impl<A: Automaton> Default for Matcher<A> {
    #[inline(always)]
    fn default() -> Self {
        Matcher { memo: FailureMemo::empty(), starved: None, limit: usize::MAX }
    }
}

impl<A: Automaton> Matcher<A> {
    #[inline(always)]
    pub fn limit(&self) -> usize {
        if A::IS_STREAMED { self.limit } else { usize::MAX }
    }

    pub fn set_limit(&mut self, bytes: usize) {
        self.forget();
        self.limit = bytes;
    }

    /// To be called when the text changes, other than by growing at its end.
    pub fn forget(&mut self) {
        self.memo.clear();
        self.starved = None;
    }

    /// To be called before the first `length` bytes are dropped from the window.
    pub fn discard(&mut self, automaton: &A, bytes: &[u8], length: usize) {
        self.memo.discard(automaton, bytes, length);
        self.starved = self.starved.and_then(|attempt| attempt.moved_back(length));
    }

    /// The longest match at `at`, by the tables.
    #[inline(always)]
    pub fn find(&mut self, automaton: &A, window: Window<'_>, at: usize, mode: ModeId) -> Found {
        let tables = automaton.tables();
        let Some(first) = tables.symbol_at(window.bytes, at) else { return Found::Exhausted };
        let state = automaton.start_state(window, at, mode);
        let starved = if A::IS_STREAMED { self.starved.take() } else { None };
        let starved = starved.filter(|earlier| earlier.start == at && earlier.start_state == state);
        let mut attempt = starved.unwrap_or_else(|| Attempt::new(automaton, at, state, first));
        if !self.memo.is_empty() {
            self.memo.advance(automaton, window.bytes, at);
        }

        // One character past the limit tells whether the attempt ends within it.
        let past_limit = at.saturating_add(self.limit()).saturating_add(1);
        loop {
            let pause = self.next_check(&attempt).min(past_limit);
            let stop = attempt.run(automaton, window, pause);
            if attempt.end >= past_limit {
                return Found::TooLong { end: attempt.end };
            }
            match stop {
                Stop::Done => break,
                Stop::Paused if self.memo.dooms(automaton, window.bytes, &{ attempt }) => break,
                Stop::Paused => {}
                Stop::Starved => {
                    self.starved = Some(attempt);
                    return Found::Starved;
                }
            }
        }

        let found = attempt.finish(automaton, window);
        if attempt.end - attempt.accepted_end > tables.longest_retreat {
            self.memo.add(&{ attempt });
        }
        Found::Match(found)
    }

    /// Where to ask the memo next: when the attempt has doubled, and can pay for a step of each state.
    #[inline(always)]
    fn next_check(&self, attempt: &Attempt) -> usize {
        if self.memo.is_empty() {
            return usize::MAX;
        }
        attempt.end.saturating_add(self.memo.len().max(attempt.end - attempt.start))
    }
}
