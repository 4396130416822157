//! Converts between any set of bytes and a [`ByteSet`], whose few ranges vector instructions can
//! test.

use lexgen_runtime::engine::vector::ByteSet;

use crate::sorting;

/// A set of bytes, as a flag for each.
pub(crate) type ByteFlags = [bool; 256];

pub(crate) const NO_BYTES: ByteFlags = [false; 256];

/// Returns the set of these bytes.
pub(crate) fn flags(members: &[u8]) -> ByteFlags {
    let mut bytes = NO_BYTES;
    for &byte in members {
        bytes[usize::from(byte)] = true;
    }
    bytes
}

/// Returns the members of `set` as flags.
pub fn members(set: &ByteSet) -> ByteFlags {
    let mut bytes = [set.is_inverted; 256];
    for &(first, last) in set.ranges() {
        bytes[usize::from(first)..usize::from(last) + 1].fill(!set.is_inverted);
    }
    bytes
}

/// Returns the members of `bytes` as inclusive ranges, in ascending order.
pub fn ranges(bytes: &ByteFlags) -> Vec<(u8, u8)> {
    ranges_flagged(bytes, true)
}

/// Returns the ranges of the bytes whose flags equal `wanted`.
fn ranges_flagged(bytes: &ByteFlags, wanted: bool) -> Vec<(u8, u8)> {
    let mut ranges: Vec<(u8, u8)> = Vec::new();
    for (byte, &flag) in bytes.iter().enumerate() {
        if flag != wanted {
            continue;
        }
        let byte = byte as u8;
        match ranges.last_mut() {
            Some((_, last)) if *last + 1 == byte => *last = byte,
            _ => ranges.push((byte, byte)),
        }
    }
    ranges
}

/// Returns `bytes` as a [`ByteSet`], or `None` if both it and its complement have too many ranges.
pub(crate) fn exact_set(bytes: &ByteFlags) -> Option<ByteSet> {
    let within = ranges_flagged(bytes, true);
    let outside = ranges_flagged(bytes, false);
    if within.len().min(outside.len()) > ByteSet::MAX_RANGES {
        None
    } else if outside.len() <= ByteSet::MAX_RANGES
        && (within.len() > ByteSet::MAX_RANGES || cost(&outside) < cost(&within))
    {
        Some(ByteSet::outside(&outside))
    } else {
        Some(ByteSet::within(&within))
    }
}

/// Returns the instructions that it takes to test a vector against `ranges`.
fn cost(ranges: &[(u8, u8)]) -> usize {
    let mut instructions = 0;
    for (first, last) in ranges {
        instructions += if first == last { 2 } else { 3 };
    }
    instructions
}

/// Returns `bytes` as a [`ByteSet`], or else as many of its widest ranges as fit in one. The bytes
/// of wide characters always stay in, since their range is the widest.
pub(crate) fn largest_subset(bytes: &ByteFlags) -> ByteSet {
    if let Some(set) = exact_set(bytes) {
        return set;
    }
    let ranges = ranges(bytes);
    let mut widest_first = Vec::new();
    for &(first, last) in &ranges {
        widest_first.push(u32::from(u8::MAX - (last - first)));
    }
    let mut widest = Vec::new();
    for &index in &sorting::indices_by_key(&widest_first)[..ByteSet::MAX_RANGES] {
        widest.push(ranges[index]);
    }
    ByteSet::within(&widest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_set_is_inverted_if_that_takes_fewer_ranges() {
        assert_eq!(exact_set(&flags(b"abc")), Some(ByteSet::within(&[(b'a', b'c')])));
        let not_a_quote = flags(b"'").map(|is_quote| !is_quote);
        assert_eq!(exact_set(&not_a_quote), Some(ByteSet::outside(&[(b'\'', b'\'')])));
        assert_eq!(members(&largest_subset(&not_a_quote)), not_a_quote);
    }

    #[test]
    fn a_set_with_too_many_ranges_loses_its_narrowest() {
        let scattered = flags(b"acegikmoqxyz");
        assert_eq!(exact_set(&scattered), None);
        assert_eq!(members(&largest_subset(&scattered)), flags(b"acegikmxyz"));
    }
}
