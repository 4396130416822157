//! Provides `lex.report(..)`, with which one action can yield errors as well as a token.

extern crate alloc;

use ::core::ops::Range;
use ::core::prelude::v1::{Clone, Default, Err, Option, Result};

use self::alloc::vec::Vec;
use super::context::Context;
use super::emitting::EmitQueue;
use super::error::{LexerError, LexerErrorKind};
use super::platform::InteriorMutable;
use super::state::{Queue, QueueStatus, StateStorage};

/// The queue of a scanner whose actions call `report`.
pub struct ReportQueue<Item> {
    items: EmitQueue<Item>,
    /// The errors that the running action has reported, through a shared reference. They join the
    /// items when the action emits a token or ends, so this is empty between actions.
    reported: InteriorMutable<Vec<(Item, Range<usize>)>>,
}

impl<Item> Default for ReportQueue<Item> {
    #[inline]
    fn default() -> Self {
        ReportQueue { items: EmitQueue::default(), reported: InteriorMutable::default() }
    }
}

impl<Item: Clone> Clone for ReportQueue<Item> {
    fn clone(&self) -> Self {
        let reported = InteriorMutable::new(self.reported.with(|errors| errors.clone()));
        ReportQueue { items: self.items.clone(), reported }
    }
}

impl<Item> ReportQueue<Item> {
    #[cold]
    fn move_reports_to_items(&mut self) {
        for (error, span) in self.reported.get_mut().drain(..) {
            self.items.push(error, span);
        }
    }
}

impl<Item> Queue<Item> for ReportQueue<Item> {
    fn push(&mut self, item: Item, span: Range<usize>) {
        self.collect_reports();
        self.items.push(item, span);
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<Item> {
        self.items.pop()
    }
}

impl<Item> QueueStatus for ReportQueue<Item> {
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

impl<T, E, S: StateStorage<Queue = ReportQueue<Result<T, LexerError<E>>>>> Context<'_, S> {
    pub fn report(&self, span: Range<usize>, error: E) {
        let error = LexerError { kind: LexerErrorKind::Action(error), span: span.clone() };
        self.storage.state().queue.reported.with(|errors| errors.push((Err(error), span)));
    }
}
