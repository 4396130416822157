//! Finds the bytes that leave a state as it is, which vector instructions can pass over.

use lexgen_runtime::engine::ids::StateId;
use lexgen_runtime::engine::vector::ByteSet;

use super::class_dfa::ClassDfa;
use crate::charset::InputUnit;

/// A set of bytes, as a flag for each.
pub type Bytes = [bool; 256];

/// The bytes on which a state goes to itself. A run of them ends between characters.
pub fn staying(classed: &ClassDfa, state: StateId) -> Bytes {
    let mut bytes = [false; 256];
    for (byte, target) in classed.narrow_row(state) {
        bytes[usize::from(byte)] = target == state;
    }
    if classed.unit == InputUnit::Char && classed.wide_target(state) == Some(state) {
        bytes[0x80..].fill(true);
    }
    bytes
}

pub fn members(set: &ByteSet) -> Bytes {
    std::array::from_fn(|byte| set.contains(byte as u8))
}

pub fn ranges(bytes: &Bytes) -> Vec<(u8, u8)> {
    let mut ranges: Vec<(u8, u8)> = Vec::new();
    for byte in (0..=u8::MAX).filter(|&byte| bytes[usize::from(byte)]) {
        match ranges.last_mut() {
            Some((_, last)) if *last + 1 == byte => *last = byte,
            _ => ranges.push((byte, byte)),
        }
    }
    ranges
}

/// `None` if it takes too many ranges, as they are and inverted.
pub fn exact_set(bytes: &Bytes) -> Option<ByteSet> {
    let within = ranges(bytes);
    let outside = ranges(&bytes.map(|is_member| !is_member));
    let is_inverted = !within.is_empty() && outside.len() < within.len();
    match if is_inverted { &outside } else { &within } {
        ranges if ranges.len() > ByteSet::MAX_RANGES => None,
        ranges if is_inverted => Some(ByteSet::outside(ranges)),
        ranges => Some(ByteSet::within(ranges)),
    }
}

/// The set, or else its widest ranges. Any wide characters stay in, since they are the widest.
pub fn largest_subset(bytes: &Bytes) -> ByteSet {
    exact_set(bytes).unwrap_or_else(|| {
        let mut ranges = ranges(bytes);
        ranges.sort_by_key(|&(first, last)| std::cmp::Reverse(last - first));
        ByteSet::within(&ranges[..ByteSet::MAX_RANGES])
    })
}
