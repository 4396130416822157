//! Sets of characters, or of bytes.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

/// The end of input, as a character that only `$` matches.
pub const END_OF_INPUT: u32 = 0x11_0000;

/// What a scanner's input is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputUnit {
    Char,
    Byte,
}

impl InputUnit {
    pub fn universe(self) -> CharSet {
        match self {
            InputUnit::Char => CharSet(vec![(0, 0xD7FF), (0xE000, 0x10_FFFF)]),
            InputUnit::Byte => CharSet::range(0_u8, 0xFF),
        }
    }

    /// A sequence of units as the bytes that a scanner reads.
    pub fn encode(self, units: impl IntoIterator<Item = u32>) -> Vec<u8> {
        let units = units.into_iter().filter(|&unit| unit != END_OF_INPUT);
        match self {
            InputUnit::Char => units.filter_map(char::from_u32).collect::<String>().into_bytes(),
            InputUnit::Byte => units.map(|byte| byte as u8).collect(),
        }
    }
}

/// Inclusive ranges in ascending order, which neither overlap nor touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct CharSet(Vec<(u32, u32)>);

impl FromIterator<(u32, u32)> for CharSet {
    fn from_iter<I: IntoIterator<Item = (u32, u32)>>(ranges: I) -> CharSet {
        let mut ranges: Vec<_> = ranges.into_iter().filter(|(low, high)| low <= high).collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let joins = next.0 <= kept.1 + 1;
            if joins {
                kept.1 = kept.1.max(next.1);
            }
            joins
        });
        CharSet(ranges)
    }
}

impl From<&ClassUnicode> for CharSet {
    fn from(class: &ClassUnicode) -> CharSet {
        let set: CharSet = class.iter().map(|r| (r.start().into(), r.end().into())).collect();
        set.intersection(&InputUnit::Char.universe())
    }
}

impl CharSet {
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

    pub fn len(&self) -> usize {
        self.0.iter().map(|(low, high)| (high - low + 1) as usize).sum()
    }

    pub fn only_member(&self) -> Option<u32> {
        match self.0[..] {
            [(low, high)] if low == high => Some(low),
            _ => None,
        }
    }

    pub fn contains(&self, member: impl Into<u32>) -> bool {
        let member = member.into();
        let at = self.0.partition_point(|&(_, high)| high < member);
        self.0.get(at).is_some_and(|&(low, _)| low <= member)
    }

    pub fn union(&self, other: &CharSet) -> CharSet {
        self.0.iter().chain(&other.0).copied().collect()
    }

    pub fn intersection(&self, other: &CharSet) -> CharSet {
        let (mut out, mut i, mut j) = (Vec::new(), 0, 0);
        while let (Some(a), Some(b)) = (self.0.get(i), other.0.get(j)) {
            let (low, high) = (a.0.max(b.0), a.1.min(b.1));
            if low <= high {
                out.push((low, high));
            }
            if a.1 < b.1 { i += 1 } else { j += 1 }
        }
        CharSet(out)
    }

    pub fn difference(&self, other: &CharSet) -> CharSet {
        let (mut gaps, mut next) = (Vec::new(), 0);
        for &(low, high) in &other.0 {
            if next < low {
                gaps.push((next, low - 1));
            }
            next = high + 1;
        }
        gaps.push((next, u32::MAX - 1));
        self.intersection(&CharSet(gaps))
    }

    /// Adds the other case of each letter. ASCII stays apart from look-alikes such as the Kelvin
    /// sign, and bytes above it have no case.
    pub fn case_folded(&self, unit: InputUnit) -> CharSet {
        let mut ranges = self.0.clone();
        for &(low, high) in self.0.iter().take_while(|range| range.0 <= 0x7A) {
            ranges.push((low.max(0x41) + 0x20, high.min(0x5A) + 0x20));
            ranges.push((low.max(0x61) - 0x20, high.min(0x7A).saturating_sub(0x20)));
        }
        if unit == InputUnit::Char && self.0.last().is_some_and(|range| range.1 > 0x7F) {
            let wide = self.difference(&CharSet::ascii());
            let mut class = ClassUnicode::new(wide.0.iter().filter_map(|&(low, high)| {
                Some(ClassUnicodeRange::new(char::from_u32(low)?, char::from_u32(high)?))
            }));
            class.case_fold_simple();
            ranges.extend(CharSet::from(&class).difference(&CharSet::ascii()).0);
        }
        ranges.into_iter().collect()
    }

    /// The member that reads best in an example, after its rank: lower reads better.
    pub fn ranked_example(&self) -> Option<(usize, u32)> {
        const PREFERRED: [(u32, u32); 8] = [
            (0x61, 0x7A),
            (0x30, 0x39),
            (0x41, 0x5A),
            (0x21, 0x7E),
            (0x20, 0x20),
            (0x0A, 0x0A),
            (0xC0, 0x10_FFFF),
            (0, END_OF_INPUT),
        ];
        PREFERRED.iter().enumerate().find_map(|(rank, &(low, high))| {
            let range = self.0.iter().find(|range| range.1 >= low && range.0 <= high)?;
            Some((rank, range.0.max(low)))
        })
    }
}
