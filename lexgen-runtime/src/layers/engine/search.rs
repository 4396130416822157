//! Trailing context, `head/tail`, in which both parts vary in length.

extern crate alloc;

use ::core::prelude::v1::{From, Iterator, Some};

use super::choices::HeadSearch;
use super::ids::StateId;
use super::tables::{Accept, Tables};

/// A forward pass marks each offset at which the head can end. A backward pass then reads the tail
/// in reverse, until it can start at a marked offset.
pub struct TwoPassSearch;

/// Marks that fit in this many words of 64 bits need no allocation.
const INLINE_WORDS: usize = 4;

impl HeadSearch for TwoPassSearch {
    fn head_length(
        tables: &Tables<'_>,
        mut head: StateId,
        mut tail: StateId,
        read: &[u8],
    ) -> usize {
        let accepts = |state| tables.info(state).accept() != Accept::NONE;
        let words = read.len() / 64 + 1;
        let mut on_stack = [0_u64; INLINE_WORDS];
        let mut on_heap = alloc::vec![0; if words > INLINE_WORDS { words } else { 0 }];
        let head_ends = on_stack.get_mut(..words).unwrap_or(&mut on_heap);

        let mut at = 0;
        while head != StateId::DEAD {
            head_ends[at / 64] |= u64::from(accepts(head)) << (at % 64);
            let Some(character) = tables.classify_at(read, at) else { break };
            head = tables.next(head, character.class);
            at += character.length;
        }

        for at in (0..=read.len()).rev() {
            if tables.is_inside_character(read, at) {
                continue;
            }
            if let Some(character) = tables.classify_at(read, at) {
                tail = tables.next(tail, character.class);
            }
            if accepts(tail) && head_ends[at / 64] >> (at % 64) & 1 == 1 {
                return at;
            }
        }
        0
    }
}
