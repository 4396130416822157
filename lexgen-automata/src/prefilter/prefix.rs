//! The first few bytes of a pattern's matches.

use lexgen_runtime::engine::prefilter::NEEDLE_BYTES;

use super::bytes::Bytes;

/// Sets of bytes that follow one another in a match.
pub(super) type Needle = [Bytes; NEEDLE_BYTES];

/// The bytes that some strings can have at each of their first offsets. The default is for no string.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Prefix {
    pub(super) sets: Needle,
    /// For each length below that of a needle, whether one of the strings has it.
    pub(super) can_end_at: [bool; NEEDLE_BYTES],
}

impl Prefix {
    pub(super) fn of_empty_string() -> Prefix {
        let mut prefix = Prefix::default();
        prefix.can_end_at[0] = true;
        prefix
    }

    /// Returns the prefix of these strings and the `other` ones together.
    pub(super) fn or(mut self, other: &Prefix) -> Prefix {
        self.add_at(0, other);
        self
    }

    /// Returns the prefix of one of these strings followed by one of the `next`.
    pub(super) fn then(&self, next: &Prefix) -> Prefix {
        let mut joined = Prefix { sets: self.sets, ..Prefix::default() };
        for length in 0..NEEDLE_BYTES {
            if self.can_end_at[length] {
                joined.add_at(length, next);
            }
        }
        joined
    }

    fn add_at(&mut self, start: usize, other: &Prefix) {
        for offset in start..NEEDLE_BYTES {
            self.sets[offset].add_all(other.sets[offset - start]);
            self.can_end_at[offset] |= other.can_end_at[offset - start];
        }
    }

    /// Returns the prefix of from `min` to `max` of these strings in a row.
    pub(super) fn repeated(&self, min: usize, max: Option<usize>) -> Prefix {
        let optional = self.or(&Prefix::of_empty_string());
        let mut row = Prefix::of_empty_string();
        // Further copies lie past the end of a needle, or else follow ones that were empty.
        for copy in 0..max.unwrap_or(usize::MAX).min(NEEDLE_BYTES) {
            row = row.then(if copy < min { self } else { &optional });
        }
        row
    }

    /// Returns a needle that is found wherever one of the strings starts, whatever follows that string.
    pub(super) fn needle(&self) -> Needle {
        let mut needle = self.sets;
        if let Some(shortest) = self.can_end_at.iter().position(|&can_end| can_end) {
            needle[shortest..].fill(Bytes::ALL);
        }
        needle
    }
}
