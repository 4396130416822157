//! Tests sixteen bytes at once for membership in a set.

use ::core::prelude::v1::{Fn, From, Iterator, None, Some};

/// The bytes in one vector.
pub const LANES: usize = 16;

/// A few ranges of bytes, or all the bytes outside them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ByteSet {
    ranges: [(u8, u8); ByteSet::MAX_RANGES],
    count: usize,
    pub is_inverted: bool,
}

impl ByteSet {
    /// The number of ranges is limited, since each costs three instructions for each vector.
    pub const MAX_RANGES: usize = 8;

    /// Returns the set of the bytes in these ranges. Each range is its first and its last byte, and
    /// must not hold all 256 bytes.
    pub const fn within(given: &[(u8, u8)]) -> ByteSet {
        let mut ranges = [(0, 0); ByteSet::MAX_RANGES];
        ranges.split_at_mut(given.len()).0.copy_from_slice(given);
        ByteSet { ranges, count: given.len(), is_inverted: false }
    }

    /// Returns the set of the bytes that are in none of these ranges.
    pub const fn outside(given: &[(u8, u8)]) -> ByteSet {
        ByteSet { is_inverted: true, ..ByteSet::within(given) }
    }

    #[inline(always)]
    pub const fn ranges(&self) -> &[(u8, u8)] {
        self.ranges.split_at(self.count).0
    }

    #[inline]
    pub fn contains(&self, byte: u8) -> bool {
        self.ranges().iter().any(|&(first, last)| first <= byte && byte <= last) != self.is_inverted
    }
}

/// One processor's way to test a vector of bytes.
pub trait Vector {
    /// Returns a bit for each byte that is in the set. The lowest bit is for the first byte.
    fn members(set: &ByteSet, chunk: &[u8; LANES]) -> u16;

    /// Like `members`, for four vectors in a row.
    #[inline(always)]
    fn members_of_four(set: &ByteSet, bytes: &[u8; 4 * LANES]) -> u64 {
        let chunks = bytes.as_chunks::<LANES>().0;
        let first = u64::from(Self::members(set, &chunks[0]));
        let second = u64::from(Self::members(set, &chunks[1]));
        let third = u64::from(Self::members(set, &chunks[2]));
        let fourth = u64::from(Self::members(set, &chunks[3]));
        first | second << LANES | third << (2 * LANES) | fourth << (3 * LANES)
    }

    /// Returns how many bytes in a row are in the set, from `chunk[from]` on.
    #[inline(always)]
    fn run_length(set: &ByteSet, chunk: &[u8; LANES], from: usize) -> usize {
        let others = !u32::from(Self::members(set, chunk));
        (others >> from).trailing_zeros() as usize
    }

    /// Returns the offset of the first byte from `at` on that is not in the set, or else the end of
    /// `bytes`.
    #[inline(always)]
    fn run_end(set: &ByteSet, bytes: &[u8], mut at: usize) -> usize {
        while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
            let length = Self::run_length(set, chunk, 0);
            if length < LANES {
                return at + length;
            }
            at += LANES;
        }
        // Less than a vector is left, so the last vector overlaps bytes that have been tested.
        match bytes.last_chunk() {
            Some(last) => at + Self::run_length(set, last, at + LANES - bytes.len()),
            None => short_run_end(set, bytes, at),
        }
    }

    /// Like `run_end`, for the constant set that `set` returns.
    ///
    /// Each closure gives a function of its own, which the compiler simplifies once before it inlines
    /// it. A head has these loops, and may be compiled hundreds of times.
    #[inline]
    fn constant_run_end<F: Fn() -> &'static ByteSet>(set: F, bytes: &[u8], at: usize) -> usize {
        Self::run_end(set(), bytes, at)
    }
}

/// Does the work of `run_end` for an input that is shorter than one vector.
#[inline(never)]
fn short_run_end(set: &ByteSet, bytes: &[u8], at: usize) -> usize {
    at + bytes.iter().skip(at).take_while(|&&byte| set.contains(byte)).count()
}

/// The implementation in safe Rust, for any processor.
#[derive(Clone, Copy, Debug)]
pub struct Portable;

impl Portable {
    /// Returns 0xFF if the byte is in one of the set's ranges, and otherwise 0. It has no branch.
    #[inline(always)]
    fn range_flag(set: &ByteSet, byte: u8) -> u8 {
        let mut is_within = false;
        for &(first, last) in set.ranges() {
            is_within |= byte.wrapping_sub(first) <= last - first;
        }
        u8::from(is_within).wrapping_neg()
    }

    /// Returns 0xFF for each byte that is in the set, and 0 for the others. It is written lane by
    /// lane, a form that the compiler turns into vector instructions.
    #[inline(always)]
    fn flags(set: &ByteSet, chunk: &[u8; LANES]) -> u128 {
        let mut flags = [0_u8; LANES];
        for lane in 0..LANES {
            flags[lane] = Portable::range_flag(set, chunk[lane]);
        }
        // The compiler makes a vector of the lanes only if it has to store them side by side.
        ::core::hint::black_box(&mut flags);
        let flags = u128::from_le_bytes(flags);
        if set.is_inverted { !flags } else { flags }
    }
}

impl Vector for Portable {
    /// This need not be fast, since the two methods that would call it have versions of their own.
    fn members(set: &ByteSet, chunk: &[u8; LANES]) -> u16 {
        (0..LANES).map(|lane| u16::from(set.contains(chunk[lane])) << lane).sum()
    }

    /// Safe Rust has no instruction that takes one bit from each lane. So the bytes are seen as eight
    /// rows of eight, and each lane collects the bits of a column, which vectors can do.
    #[inline(always)]
    fn members_of_four(set: &ByteSet, bytes: &[u8; 4 * LANES]) -> u64 {
        let mut columns = [0_u8; LANES];
        for (lane, column) in columns.iter_mut().enumerate() {
            let bit = |at: usize| Portable::range_flag(set, bytes[at]) & (1 << (at / 8));
            *column = bit(lane) | bit(lane + LANES) | bit(lane + 2 * LANES) | bit(lane + 3 * LANES);
        }
        // As in `flags`, this makes the compiler use a vector.
        ::core::hint::black_box(&mut columns);
        // The low half has the even rows, and the high half has the odd ones.
        let columns = u128::from_le_bytes(columns);
        let within = transpose(columns as u64 | (columns >> 64) as u64);
        if set.is_inverted { !within } else { within }
    }

    #[inline(always)]
    fn run_length(set: &ByteSet, chunk: &[u8; LANES], from: usize) -> usize {
        Portable::flags(set, chunk).unbounded_shr(8 * from as u32).trailing_ones() as usize / 8
    }
}

/// Transposes a square of eight by eight bits, which has a row in each byte.
///
/// It swaps the corners that are off the diagonal in each square of two bits, then of four and then
/// of eight (Warren, Hacker's Delight, section 7-3).
#[inline(always)]
fn transpose(bits: u64) -> u64 {
    let swap = |bits: u64, corners: u64, distance: u32| {
        let differences = (bits ^ (bits >> distance)) & corners;
        bits ^ differences ^ (differences << distance)
    };
    let bits = swap(bits, 0x00AA_00AA_00AA_00AA, 7);
    let bits = swap(bits, 0x0000_CCCC_0000_CCCC, 14);
    swap(bits, 0x0000_0000_F0F0_F0F0, 28)
}
