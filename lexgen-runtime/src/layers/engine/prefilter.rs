//! The prefilter, which passes over text in which no match can start, without running the automaton.
//!
//! The generator gives each rule some *needles*: four sets of bytes in a row, such that every match of
//! the rule holds one of its needles. It merges the needles into eight *buckets*, so that one byte has a
//! bit for each. This is the Teddy algorithm of Hyperscan (Qiu and others, 2021).

use ::core::ops::Range;
use ::core::prelude::v1::{Fn, From, Iterator, Option, Ord, Some};

use super::vector::Portable;

/// The bytes in a needle. A needle that would be shorter allows any byte at its later offsets.
pub const NEEDLE_BYTES: usize = 4;
/// How many offsets the vector instructions try at once.
pub const BLOCK_OFFSETS: usize = 64;

/// How many bytes are compared at once with a first byte that all needles share.
const STRIDE: usize = 128;

/// The bytes that needles at those offsets can cover.
pub type Block = [u8; BLOCK_OFFSETS + NEEDLE_BYTES - 1];

/// For one offset in a needle, the buckets that allow each low half of a byte, and each high half.
pub type NibbleTables = [[u8; 16]; 2];

/// The prefilter of one mode.
#[derive(Clone, Copy)]
pub struct Prefilter<'a> {
    /// For each byte and each offset in a needle, the buckets that allow that byte there.
    pub buckets: &'a [u8; 256 * NEEDLE_BYTES],
    /// The [`NibbleTables`] of the first few offsets, as many as are worth testing with vectors. They
    /// allow all that `buckets` does, and may allow more.
    pub nibbles: &'a [u8],
    /// The byte that every needle starts with, if there is one and it is rare.
    pub rare_first_byte: Option<u8>,
    /// For each byte, 1 if it can be in the *lead* of a match, which is the part before the needle.
    pub lead_bytes: &'a [u8; 256],
    pub max_lead: usize,
}

/// A way to search for needles.
pub trait NeedleSearch {
    /// Returns the first offset from `at` on at which a needle is, or else the end of `bytes`. A needle
    /// that is cut short by that end counts too.
    fn find(prefilter: &Prefilter<'_>, bytes: &[u8], at: usize) -> usize;
}

impl NeedleSearch for Portable {
    /// This is the shift-and algorithm (Baeza-Yates and Gonnet, 1992). Byte `n` of the state has the
    /// buckets whose first `n + 1` sets the last bytes have matched.
    fn find(prefilter: &Prefilter<'_>, bytes: &[u8], at: usize) -> usize {
        let mut state = 0_u32;
        for (end, &byte) in bytes.iter().enumerate().skip(at) {
            state = (state << u8::BITS | 0xFF) & u32::from_le_bytes(prefilter.buckets_of(byte));
            if state.to_le_bytes()[NEEDLE_BYTES - 1] != 0 {
                return end + 1 - NEEDLE_BYTES;
            }
        }
        let longest_partial_needle = (u32::BITS - state.leading_zeros()).div_ceil(u8::BITS);
        bytes.len() - longest_partial_needle as usize
    }
}

impl Prefilter<'_> {
    #[inline(always)]
    fn buckets_of(&self, byte: u8) -> [u8; NEEDLE_BYTES] {
        self.buckets.as_chunks().0[usize::from(byte)]
    }

    #[inline(always)]
    pub fn nibble_tables(&self) -> &[NibbleTables] {
        let tables = self.nibbles.as_chunks().0.as_chunks().0;
        &tables[..tables.len().min(NEEDLE_BYTES)]
    }

    /// Returns the offsets from `at` on at which the next match may start, as far as the next needle.
    /// The range can start inside a character. `may_go_on` says whether text can follow `bytes`.
    #[inline(always)]
    pub fn candidates<S: NeedleSearch>(
        &self,
        bytes: &[u8],
        at: usize,
        may_go_on: bool,
    ) -> Range<usize> {
        let needle = S::find(self, bytes, at);
        if needle == bytes.len() && !may_go_on {
            return needle..needle;
        }
        // A match that holds a later needle has all the text up to this one in its lead, too.
        let earliest = needle.saturating_sub(self.max_lead).max(at);
        let mut start = needle;
        while start > earliest && self.lead_bytes[usize::from(bytes[start - 1])] != 0 {
            start -= 1;
        }
        start..bytes.len().min(needle + 1)
    }

    /// Does the work of [`NeedleSearch::find`], given a function that returns a bit for each offset of a
    /// block at which the nibble tables allow a needle.
    #[inline(always)]
    pub fn find_by_blocks(
        &self,
        bytes: &[u8],
        mut at: usize,
        suspects: impl Fn(&Block) -> u64,
    ) -> usize {
        at = self.skip_to_first_byte(bytes, at);
        while let Some(block) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
            let mut offsets = suspects(block);
            while offsets != 0 {
                let offset = offsets.trailing_zeros() as usize;
                if self.has_needle_at(block, offset) {
                    return at + offset;
                }
                offsets &= offsets - 1;
            }
            at = self.skip_to_first_byte(bytes, at + BLOCK_OFFSETS);
        }
        Portable::find(self, bytes, at)
    }

    /// Passes over each stride that lacks the needles' first byte. To compare with one byte is about
    /// three times as fast as to look up nibbles. The inner loop has no early exit, so that it is vectorised.
    #[inline(always)]
    fn skip_to_first_byte(&self, bytes: &[u8], mut at: usize) -> usize {
        let Some(first) = self.rare_first_byte else { return at };
        while let Some(stride) = bytes.get(at..).and_then(<[u8]>::first_chunk::<STRIDE>) {
            let mut is_found = false;
            for &byte in stride {
                is_found |= byte == first;
            }
            if is_found {
                break;
            }
            at += STRIDE;
        }
        at
    }

    #[inline(always)]
    fn has_needle_at(&self, block: &Block, offset: usize) -> bool {
        let mut buckets = u8::MAX;
        for index in 0..NEEDLE_BYTES {
            buckets &= self.buckets_of(block[offset + index])[index];
        }
        buckets != 0
    }
}
