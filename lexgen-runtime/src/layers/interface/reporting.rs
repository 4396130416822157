//! Provides `lex.report(..)`, with which one action can yield errors as well as a token.

extern crate alloc;

use ::core::ops::Range;
use ::core::prelude::v1::{Clone, Default, Err, Option, Result};

use self::alloc::vec::Vec;
use super::context::Context;
use super::emitting::EmitQueue;
use super::error::{LexerError, LexerErrorKind};
use super::platform::Shared;
use super::state::{Queue, QueueStatus, StateStorage};

/// The queue of a scanner whose actions call `report`.
pub struct ReportQueue<T, E> {
    items: EmitQueue<Result<T, LexerError<E>>>,
    /// The errors that the running action has reported, through a shared reference. They join the
    /// items when the action emits a token or ends, so this is empty between actions.
    reported: Shared<Vec<LexerError<E>>>,
}

impl<T, E> Default for ReportQueue<T, E> {
    #[inline]
    fn default() -> Self {
        ReportQueue { items: EmitQueue::default(), reported: Shared::default() }
    }
}

impl<T: Clone, E: Clone> Clone for ReportQueue<T, E> {
    fn clone(&self) -> Self {
        let reported = Shared::new(self.reported.with(|errors| errors.clone()));
        ReportQueue { items: self.items.clone(), reported }
    }
}

impl<T, E> ReportQueue<T, E> {
    #[cold]
    fn move_reports_to_items(&mut self) {
        for error in self.reported.get_mut().drain(..) {
            let span = error.span();
            self.items.push(Err(error), span);
        }
    }
}

impl<T, E> Queue<Result<T, LexerError<E>>> for ReportQueue<T, E> {
    fn push(&mut self, item: Result<T, LexerError<E>>, span: Range<usize>) {
        self.collect_reports();
        self.items.push(item, span);
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<Result<T, LexerError<E>>> {
        self.items.pop()
    }
}

impl<T, E> QueueStatus for ReportQueue<T, E> {
    #[inline(always)]
    fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    #[inline(always)]
    fn span(&self) -> Option<Range<usize>> {
        self.items.span()
    }

    #[inline(always)]
    fn collect_reports(&mut self) {
        if !self.reported.get_mut().is_empty() {
            self.move_reports_to_items();
        }
    }

    fn clear(&mut self) {
        self.items.clear();
        self.reported.get_mut().clear();
    }
}

impl<T, E, S: StateStorage<Queue = ReportQueue<T, E>>> Context<'_, S> {
    pub fn report(&self, span: Range<usize>, error: E) {
        let error = LexerError { kind: LexerErrorKind::Action(error), span };
        self.storage.state().queue.reported.with(|errors| errors.push(error));
    }
}
