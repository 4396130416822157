//! Provides `lex.emit(..)`, with which one action can yield several items.

extern crate alloc;

use ::core::ops::Range;
use ::core::prelude::v1::{Clone, Default, None, Option, Some};

use self::alloc::collections::VecDeque;
use super::context::Context;
use super::state::{Queue, QueueStatus, StateStorage};

/// The queue of a scanner whose actions call `emit`.
#[derive(Clone)]
pub struct EmitQueue<I> {
    waiting: VecDeque<(I, Range<usize>)>,
    last_span: Option<Range<usize>>,
}

impl<I> Default for EmitQueue<I> {
    #[inline]
    fn default() -> Self {
        EmitQueue { waiting: VecDeque::new(), last_span: None }
    }
}

impl<I> Queue<I> for EmitQueue<I> {
    fn push(&mut self, item: I, span: Range<usize>) {
        self.waiting.push_back((item, span));
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<I> {
        self.last_span = None;
        let (item, span) = self.waiting.pop_front()?;
        self.last_span = Some(span);
        Some(item)
    }
}

impl<I> QueueStatus for EmitQueue<I> {
    #[inline(always)]
    fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    #[inline(always)]
    fn span(&self) -> Option<Range<usize>> {
        self.last_span.clone()
    }

    fn clear(&mut self) {
        self.waiting.clear();
        self.last_span = None;
    }
}

impl<S: StateStorage> Context<'_, S> {
    pub fn emit<I>(&mut self, item: I, span: Range<usize>)
    where
        S::Queue: Queue<I>,
    {
        self.storage.state_mut().queue.push(item, span);
    }
}
