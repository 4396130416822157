//! Trailing context whose two sides both vary in length.

extern crate alloc;

use ::core::prelude::v1::{From, Iterator, Some};

use super::choices::Search;
use super::ids::StateId;
use super::tables::{Accept, Tables};

/// It marks where a head can end, and reads the tail backwards until that can start at a mark.
pub struct TwoPassSearch;

/// A match that needs no more words of marks than this needs no allocation.
const FEW_WORDS: usize = 4;

impl Search for TwoPassSearch {
    fn head_length(
        tables: &Tables<'_>,
        mut head: StateId,
        mut tail: StateId,
        read: &[u8],
    ) -> usize {
        let accepts = |state| tables.info(state).accept() != Accept::NONE;
        let words = read.len() / 64 + 1;
        let mut few = [0_u64; FEW_WORDS];
        let mut many = alloc::vec![0; if words > FEW_WORDS { words } else { 0 }];
        let head_ends = few.get_mut(..words).unwrap_or(&mut many);

        let mut at = 0;
        while head != StateId::DEAD {
            head_ends[at / 64] |= u64::from(accepts(head)) << (at % 64);
            let Some(symbol) = tables.symbol_at(read, at) else { break };
            head = tables.next(head, symbol.class);
            at += symbol.length;
        }

        for at in (0..=read.len()).rev().filter(|&at| !tables.is_inside_character(read, at)) {
            if let Some(symbol) = tables.symbol_at(read, at) {
                tail = tables.next(tail, symbol.class);
            }
            if accepts(tail) && head_ends[at / 64] >> (at % 64) & 1 == 1 {
                return at;
            }
        }
        0
    }
}
