//! The stack of modes.

extern crate alloc;

use ::core::prelude::v1::Option;

use self::alloc::vec::Vec;
use super::config::{ModeStack, Opening};
use super::engine::ids::ModeId;

/// A stack whose pushes and pops can be rolled back. A popped mode stays in the vector until the
/// pop is committed.
/// ```text
/// 0            kept                   committed
/// | unchanged   | popped by the action | pushed by the action |
/// ```
#[derive(Clone, Default)]
pub struct Stack<O> {
    entries: Vec<(ModeId, O)>,
    kept: usize,
    committed_length: usize,
}

impl<O: Opening> ModeStack<O> for Stack<O> {
    #[inline(always)]
    fn depth(&self) -> usize {
        self.kept + (self.entries.len() - self.committed_length)
    }

    #[inline]
    fn push(&mut self, entry: (ModeId, O)) {
        self.entries.push(entry);
    }

    #[inline]
    fn pop(&mut self) -> Option<(ModeId, O)> {
        if self.entries.len() > self.committed_length {
            return self.entries.pop();
        }
        self.kept = self.kept.checked_sub(1)?;
        self.entries.get(self.kept).copied()
    }

    fn opening(&self, depth: usize) -> Option<O> {
        self.entries.get(depth).map(|&(_, opening)| opening)
    }

    #[inline]
    fn commit(&mut self) {
        ::core::debug_assert!(
            self.kept <= self.committed_length && self.committed_length <= self.entries.len(),
            "the parts of the mode stack overlap"
        );
        if self.kept < self.committed_length {
            self.entries.drain(self.kept..self.committed_length);
        }
        self.committed_length = self.entries.len();
        self.kept = self.committed_length;
    }

    fn roll_back(&mut self) {
        self.entries.truncate(self.committed_length);
        self.kept = self.committed_length;
    }
}
