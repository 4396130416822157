//! The table-driven loop. It runs the automaton until no transition is left, and remembers the last
//! place at which it accepted. This is the usual way to find the longest match ("maximal munch").

use ::core::prelude::v1::{Option, Ord, Some};

use super::automaton::{Automaton, LastRead, TrailingContext};
use super::ids::{Match, ModeId, StateId};
use super::tables::{Accept, ClassifiedChar};
use super::vector::Vector;
use super::window::{Window, WindowEdge};

/// One run of the automaton from a start offset. It can be paused and continued.
#[derive(Clone, Copy)]
pub struct Attempt {
    pub start: usize,
    pub start_state: StateId,
    /// How far the attempt has read. It may have looked at one character more.
    pub end: usize,
    pub state: StateId,
    /// What was last accepted, and where. Until a rule accepts, these describe the first character
    /// as unmatched input.
    pub accept: Accept,
    pub accepted_end: usize,
}

/// Why `Attempt::run` has returned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StopReason {
    /// No longer match is possible.
    Done,
    /// The attempt has reached the offset at which it was told to pause.
    Paused,
    /// The match depends on input that has not arrived.
    NeedsInput,
}

impl Attempt {
    /// Starts an attempt, and reads its `first` character at once, since no rule wins without
    /// reading any.
    #[inline(always)]
    pub fn new<A: Automaton>(
        automaton: &A,
        start: usize,
        state: StateId,
        first: ClassifiedChar,
    ) -> Attempt {
        Attempt {
            start,
            start_state: state,
            end: start + first.length,
            state: automaton.tables().next(state, first.class),
            accept: Accept::NONE,
            accepted_end: start + first.length,
        }
    }

    /// Runs a whole attempt at `start`, without the failure memo. Returns `None` at the end of the window.
    pub fn until_stuck<A: Automaton>(
        automaton: &A,
        window: Window<'_>,
        start: usize,
        mode: ModeId,
    ) -> Option<Attempt> {
        let first = automaton.tables().classify_at(window.bytes, start)?;
        let state = automaton.start_state(window, start, mode);
        let mut attempt = Attempt::new(automaton, start, state, first);
        attempt.run(automaton, window, usize::MAX);
        Some(attempt)
    }

    /// Reads on until no longer match is possible, or until the attempt has reached the offset
    /// `pause`.
    #[inline(always)]
    pub fn run<A: Automaton>(
        &mut self,
        automaton: &A,
        window: Window<'_>,
        pause: usize,
    ) -> StopReason {
        let tables = automaton.tables();
        let bytes = window.bytes;
        let pause = pause.max(self.end);
        loop {
            let info = tables.info(self.state);
            // A state that loops to itself passes over a whole run of bytes with vector
            // instructions.
            if let Some(loop_bytes) = info.loop_index().and_then(|number| tables.loops.get(number))
            {
                let allowed = &bytes[..tables.boundary_from(bytes, pause)];
                self.end = A::Vector::run_end(loop_bytes, allowed, self.end);
            }
            let may_grow = A::IS_STREAMED && window.edge == WindowEdge::More;
            if may_grow && self.end == bytes.len() && !info.is_dead_end() {
                return StopReason::NeedsInput;
            }
            let accept =
                A::TrailingContext::check_lookahead(tables, info.accept(), bytes, self.end);
            if accept != Accept::NONE {
                self.accept = accept;
                self.accepted_end = self.end;
            }
            let Some(character) = tables.classify_at(bytes, self.end) else {
                return StopReason::Done;
            };
            let next = tables.next(self.state, character.class);
            if next == StateId::DEAD {
                return StopReason::Done;
            }
            if self.end >= pause {
                return StopReason::Paused;
            }
            self.state = next;
            self.end += character.length;
        }
    }

    /// Returns the longest match. Call it when no longer one is possible.
    #[inline(always)]
    pub fn finish<A: Automaton>(&mut self, automaton: &A, window: Window<'_>) -> Match {
        let tables = automaton.tables();
        let mut last_read = LastRead::Character;
        let at_end = tables.accept_at_end(self.state);
        if at_end != Accept::NONE
            && self.end == window.bytes.len()
            && window.edge == WindowEdge::End
        {
            self.accept = at_end;
            self.accepted_end = self.end;
            last_read = LastRead::EndOfInput;
        }
        A::TrailingContext::trim_match(
            tables,
            self.accept,
            window.bytes,
            self.start..self.accepted_end,
            last_read,
        )
    }

    /// Adjusts the offsets for a window that has lost its first `length` bytes. Returns `None` if
    /// the attempt started in those.
    pub fn after_discard(self, length: usize) -> Option<Attempt> {
        Some(Attempt {
            start: self.start.checked_sub(length)?,
            end: self.end - length,
            accepted_end: self.accepted_end - length,
            ..self
        })
    }
}
