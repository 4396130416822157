//! The piece tables in the layout that AVX-512 needs, in which each piece of a block has a *lane*:
//! one byte of a vector.

use ::core::prelude::v1::Option;

/// The piece tables again, as arrays of bytes that AVX-512 can look up for a whole block at once.
#[derive(Clone, Copy)]
pub struct LaneTables<'a> {
    /// The parts of each `TentativeRule` by first byte. The high bytes are left out if they are
    /// all zero.
    pub rule_low_bytes: &'a [u8; 256],
    pub rule_high_bytes: Option<&'a [u8; 256]>,
    pub doubts: &'a [u8; 256],
    /// Most of the keys, in a mode that has only a few.
    pub keys: Option<LaneKeys<'a>>,
    /// A filter for the other keys, which have to be looked up one by one. For the low seven bits of
    /// a byte, it has a bit for each length of such keys that start with it, and of those that end
    /// with it. The lowest bit is for one byte, and the highest for eight or more.
    pub other_key_lengths: Option<&'a [[u8; 128]; 2]>,
}

/// A perfect hash table of 128 slots, in the manner of gperf (Schmidt, 1990). Each array is a column,
/// so that one look-up serves all the pieces of a block.
#[derive(Clone, Copy)]
pub struct LaneKeys<'a> {
    /// For each first byte, what is added to [`LaneKeys::sum`] to give the slot.
    pub displacements: &'a [u8; 128],
    /// For each slot, the key's length, or zero if the slot is free.
    pub lengths: &'a [u8; 128],
    pub rules: &'a [u8; 128],
    pub doubts: &'a [u8; 128],
    /// For each position in a key, and each slot, the byte there. Past its end, a key repeats its
    /// last byte.
    pub bytes: &'a [[u8; 128]],
}

impl LaneKeys<'_> {
    /// Returns the hash of a key that is not empty, before it is displaced. `Avx512` works out the
    /// same sum in vectors.
    pub fn sum(key: &[u8]) -> u8 {
        let last = key[key.len() - 1];
        let before_last = key[key.len().saturating_sub(2)];
        (key.len() as u8).wrapping_add(last).wrapping_add(before_last.wrapping_mul(2))
    }
}
