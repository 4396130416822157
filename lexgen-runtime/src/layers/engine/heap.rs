//! The failure memo's storage, in a scanner that has a heap.

extern crate alloc;

use ::core::prelude::v1::Ord;

use self::alloc::vec::Vec;
use super::automaton::MemoStorage;
use super::ids::StateId;

pub type HeapMemoStorage = Vec<StateId>;

impl MemoStorage for HeapMemoStorage {
    #[inline(always)]
    fn empty() -> Self {
        Vec::new()
    }

    fn slots(&mut self, count: usize) -> &mut [StateId] {
        self.resize(self.len().max(count), StateId::DEAD);
        &mut self[..count]
    }
}
