//! The table-driven loop: it runs the automaton for as long as it can, and remembers where it last
//! accepted.

use ::core::prelude::v1::{Option, Ord, Some};

use super::automaton::{Automaton, LastRead, TrailingContext};
use super::ids::{Match, StateId};
use super::tables::{Accept, Symbol};
use super::vector::Vector;
use super::window::{Window, WindowEdge};

/// An attempt at a match, which can be paused and taken up again.
#[derive(Clone, Copy)]
pub struct Attempt {
    pub start: usize,
    pub start_state: StateId,
    /// How far it has got. It may have looked at one character more.
    pub end: usize,
    pub state: StateId,
    /// Until a rule accepts, the first character stands as the unmatched one.
    pub accept: Accept,
    pub accepted_end: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    /// No longer match is possible.
    Done,
    /// It has got as far as it was allowed to.
    Paused,
    /// The match depends on input that has not arrived.
    NeedsInput,
}

impl Attempt {
    /// It reads the `first` character at once, since no rule wins without reading any.
    #[inline(always)]
    pub fn new<A: Automaton>(
        automaton: &A,
        start: usize,
        state: StateId,
        first: Symbol,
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

    /// Goes on, but not past the character at which it reaches `pause`.
    #[inline(always)]
    pub fn run<A: Automaton>(&mut self, automaton: &A, window: Window<'_>, pause: usize) -> Stop {
        let tables = automaton.tables();
        let bytes = window.bytes;
        let pause = pause.max(self.end);
        loop {
            let info = tables.info(self.state);
            if let Some(staying) = info.loop_number().and_then(|number| tables.loops.get(number)) {
                let allowed = &bytes[..tables.boundary_from(bytes, pause)];
                self.end = A::Vector::run_end(staying, allowed, self.end);
            }
            let is_open = A::IS_STREAMED && window.edge == WindowEdge::More;
            if is_open && self.end == bytes.len() && !info.is_dead_end() {
                return Stop::NeedsInput;
            }
            let accept =
                A::TrailingContext::check_lookahead(tables, info.accept(), bytes, self.end);
            if accept != Accept::NONE {
                self.accept = accept;
                self.accepted_end = self.end;
            }
            let Some(symbol) = tables.symbol_at(bytes, self.end) else { return Stop::Done };
            let next = tables.next(self.state, symbol.class);
            if next == StateId::DEAD {
                return Stop::Done;
            }
            if self.end >= pause {
                return Stop::Paused;
            }
            self.state = next;
            self.end += symbol.length;
        }
    }

    /// The longest match, once no longer one is possible.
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

    /// The same attempt, once `length` bytes before it have been dropped from the window.
    pub fn moved_back(self, length: usize) -> Option<Attempt> {
        Some(Attempt {
            start: self.start.checked_sub(length)?,
            end: self.end - length,
            accepted_end: self.accepted_end - length,
            ..self
        })
    }
}
