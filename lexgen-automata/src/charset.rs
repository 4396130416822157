//! Sets of characters, or of bytes.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::sorting;

/// The end of input, as a character that only `$` matches.
pub const END_OF_INPUT: u32 = 0x11_0000;

/// What a scanner's input is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputUnit {
    Char,
    Byte,
}

impl InputUnit {
    /// Returns every unit that an input can hold. Surrogates are not characters.
    pub fn universe(self) -> CharSet {
        match self {
            InputUnit::Char => CharSet(vec![(0, 0xD7FF), (0xE000, 0x10_FFFF)]),
            InputUnit::Byte => CharSet::range(0_u8, 0xFF),
        }
    }

    /// Returns a sequence of units as the bytes that a scanner reads.
    pub fn encode(self, units: impl IntoIterator<Item = u32>) -> Vec<u8> {
        let mut bytes = Vec::new();
        for unit in units {
            self.push_encoded(unit, &mut bytes);
        }
        bytes
    }

    fn push_encoded(self, unit: u32, bytes: &mut Vec<u8>) {
        if unit == END_OF_INPUT {
            return;
        }
        if self == InputUnit::Byte {
            bytes.push(unit as u8);
        } else if let Some(character) = char::from_u32(unit) {
            bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
        }
    }

    /// Returns how many units are *narrow*, which means one byte long. They are the lowest ones,
    /// and the others are *wide*.
    pub(crate) fn narrow_count(self) -> u32 {
        match self {
            InputUnit::Char => 0x80,
            InputUnit::Byte => 0x100,
        }
    }
}

/// A set of characters or of bytes: inclusive ranges in ascending order, which neither overlap nor
/// touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct CharSet(Vec<(u32, u32)>);

impl FromIterator<(u32, u32)> for CharSet {
    fn from_iter<I: IntoIterator<Item = (u32, u32)>>(ranges: I) -> CharSet {
        let mut collected = Vec::new();
        for range in ranges {
            collected.push(range);
        }
        CharSet::from_ranges(collected)
    }
}

impl From<&ClassUnicode> for CharSet {
    fn from(class: &ClassUnicode) -> CharSet {
        let mut ranges = Vec::new();
        for range in class.ranges() {
            ranges.push((u32::from(range.start()), u32::from(range.end())));
        }
        CharSet::from_ranges(ranges).intersection(&InputUnit::Char.universe())
    }
}

impl CharSet {
    /// Returns the union of inclusive ranges, which may be in any order, overlap or be empty.
    pub(crate) fn from_ranges(mut ranges: Vec<(u32, u32)>) -> CharSet {
        sorting::sort_pairs(&mut ranges);
        let mut merged: Vec<(u32, u32)> = Vec::with_capacity(ranges.len());
        for &(low, high) in &ranges {
            if low > high {
                continue;
            }
            match merged.last_mut() {
                Some((_, last_high)) if low <= *last_high + 1 => *last_high = high.max(*last_high),
                _ => merged.push((low, high)),
            }
        }
        CharSet(merged)
    }

    /// Returns the set from `low` to `high` inclusive, which is empty if `low` is the greater.
    pub fn range<T: Into<u32>>(low: T, high: T) -> CharSet {
        let (low, high) = (low.into(), high.into());
        CharSet(if low <= high { vec![(low, high)] } else { Vec::new() })
    }

    pub fn single(member: impl Into<u32>) -> CharSet {
        let member = member.into();
        CharSet(vec![(member, member)])
    }

    pub fn ascii() -> CharSet {
        CharSet(vec![(0, 0x7F)])
    }

    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.0
    }

    pub fn members(&self) -> impl Iterator<Item = u32> + '_ {
        self.0.iter().flat_map(|&(low, high)| low..=high)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Returns the number of members.
    pub fn len(&self) -> usize {
        let mut count = 0;
        for &(low, high) in &self.0 {
            count += (high - low + 1) as usize;
        }
        count
    }

    /// Returns the member of a set that has exactly one.
    pub fn only_member(&self) -> Option<u32> {
        match self.0[..] {
            [(low, high)] if low == high => Some(low),
            _ => None,
        }
    }

    pub fn contains(&self, member: impl Into<u32>) -> bool {
        let member = member.into();
        self.first_member_from(member) == Some(member)
    }

    /// Returns the smallest member that is at least `minimum`.
    fn first_member_from(&self, minimum: u32) -> Option<u32> {
        let index = self.0.partition_point(|&(_, high)| high < minimum);
        let &(low, _) = self.0.get(index)?;
        Some(low.max(minimum))
    }

    /// Returns whether any member is above 0x7F.
    pub(crate) fn has_non_ascii(&self) -> bool {
        matches!(self.0.last(), Some(&(_, high)) if high > 0x7F)
    }

    pub fn union(&self, other: &CharSet) -> CharSet {
        let mut ranges = self.0.clone();
        ranges.extend_from_slice(&other.0);
        CharSet::from_ranges(ranges)
    }

    pub fn intersection(&self, other: &CharSet) -> CharSet {
        let mut common = Vec::new();
        let (mut left, mut right) = (self.ranges(), other.ranges());
        while let [(left_low, left_high), left_rest @ ..] = left
            && let [(right_low, right_high), right_rest @ ..] = right
        {
            let low = *left_low.max(right_low);
            let high = *left_high.min(right_high);
            if low <= high {
                common.push((low, high));
            }
            // The range that ends first cannot meet any later range of the other set.
            if *left_high < *right_high {
                left = left_rest;
            } else {
                right = right_rest;
            }
        }
        CharSet(common)
    }

    pub fn difference(&self, other: &CharSet) -> CharSet {
        let mut complement = Vec::new();
        let mut gap_start = 0;
        for &(low, high) in &other.0 {
            if gap_start < low {
                complement.push((gap_start, low - 1));
            }
            gap_start = high + 1;
        }
        complement.push((gap_start, u32::MAX - 1));
        self.intersection(&CharSet(complement))
    }

    /// Returns the set with the other case of each letter added. ASCII stays apart from look-alikes
    /// such as the Kelvin sign, and bytes above it have no case.
    pub fn case_folded(&self, unit: InputUnit) -> CharSet {
        const CASE_OFFSET: u32 = (b'a' - b'A') as u32;
        let mut ranges = self.0.clone();
        for &(low, high) in self.intersection(&CharSet::range('A', 'Z')).ranges() {
            ranges.push((low + CASE_OFFSET, high + CASE_OFFSET));
        }
        for &(low, high) in self.intersection(&CharSet::range('a', 'z')).ranges() {
            ranges.push((low - CASE_OFFSET, high - CASE_OFFSET));
        }
        if unit == InputUnit::Char && self.has_non_ascii() {
            let mut class = self.difference(&CharSet::ascii()).to_unicode_class();
            class.case_fold_simple();
            let folded = CharSet::from(&class).difference(&CharSet::ascii());
            ranges.extend_from_slice(folded.ranges());
        }
        CharSet::from_ranges(ranges)
    }

    fn to_unicode_class(&self) -> ClassUnicode {
        let mut ranges = Vec::new();
        for &(low, high) in &self.0 {
            if let (Some(low), Some(high)) = (char::from_u32(low), char::from_u32(high)) {
                ranges.push(ClassUnicodeRange::new(low, high));
            }
        }
        ClassUnicode::new(ranges)
    }

    /// Returns a rank and the member that reads best in an example. A lower rank reads better.
    pub fn ranked_example(&self) -> Option<(usize, u32)> {
        const PREFERRED: [(u32, u32); 8] = [
            ('a' as u32, 'z' as u32),
            ('0' as u32, '9' as u32),
            ('A' as u32, 'Z' as u32),
            ('!' as u32, '~' as u32),
            (' ' as u32, ' ' as u32),
            ('\n' as u32, '\n' as u32),
            ('À' as u32, char::MAX as u32),
            // A set can hold more than characters, such as the end of the input.
            (0, u32::MAX),
        ];
        for (rank, &(low, high)) in PREFERRED.iter().enumerate() {
            if let Some(member) = self.first_member_from(low)
                && member <= high
            {
                return Some((rank, member));
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_are_sorted_and_merged() {
        let set = CharSet::from_ranges(vec![(7, 9), (1, 3), (4, 4), (8, 8), (6, 5)]);
        assert_eq!(set.ranges(), [(1, 4), (7, 9)]);
    }

    #[test]
    fn set_operations_work_on_ranges() {
        let left = CharSet::from_ranges(vec![(1, 4), (7, 9)]);
        let right = CharSet::range(3_u8, 7);
        assert_eq!(left.union(&right).ranges(), [(1, 9)]);
        assert_eq!(left.intersection(&right).ranges(), [(3, 4), (7, 7)]);
        assert_eq!(left.difference(&right).ranges(), [(1, 2), (8, 9)]);
    }

    #[test]
    fn case_folding_keeps_ascii_apart_and_leaves_high_bytes_alone() {
        let folded = |member: char, unit| {
            Vec::from_iter(CharSet::single(member).case_folded(unit).members())
        };
        assert_eq!(folded('k', InputUnit::Char), [0x4B, 0x6B]);
        assert_eq!(folded('é', InputUnit::Char), [0xC9, 0xE9]);
        assert_eq!(folded('é', InputUnit::Byte), [0xE9]);
    }

    #[test]
    fn an_example_is_a_letter_where_possible() {
        assert_eq!(CharSet::ascii().ranked_example(), Some((0, u32::from('a'))));
        assert_eq!(CharSet::range('\0', '5').ranked_example(), Some((1, u32::from('0'))));
    }
}
