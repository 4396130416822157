//! Chooses the needles of a rule: the rarest bytes in a row that each of its matches has to hold.
//!
//! This is a minimum cut through the rule's NFA. Thompson's construction joins fragments only in series
//! and in parallel, so the cut can be read off the pattern: a sequence is cut at its rarest item, and a
//! choice in each of its branches. The scanner's DFA would not do, since there the literal of one rule is
//! hidden by any other rule that can read the same bytes.

use lexgen_runtime::engine::prefilter::NEEDLE_BYTES;
use regex_syntax::utf8::Utf8Sequences;

use super::bytes::{Bytes, frequency_of_sequence};
use super::prefix::Prefix;
use crate::charset::{CharSet, InputUnit};
use crate::grammar::pattern::{Pattern, PatternKind};
use crate::grammar::{Ending, Rule};

/// More needles than this are merged into one.
const MAX_NEEDLES: usize = 256;
/// Needles rarer than this all count as equally rare. Otherwise a tiny gain could justify a long lead.
const RARE_ENOUGH: f64 = 2e-5;
/// A lead is seldom longer than this in a real text, whatever the pattern allows.
const USUAL_MAX_LEAD: usize = 12;

/// Going over this many ranges of a class takes about as long as going over one node of a pattern.
const RANGES_PER_STEP: usize = 4;

/// Places in a pattern such that every match passes one of them.
#[derive(Clone, Default)]
pub(super) struct NeedleSet {
    /// The bytes that follow each place, as far as they are known.
    pub(super) prefixes: Vec<Prefix>,
    /// The text of a match before the place.
    pub(super) lead: Extent,
}

/// The bytes that some strings hold, and the length of the longest, which is `usize::MAX` if none is.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    pub(super) bytes: Bytes,
    pub(super) max_length: usize,
}

/// What is known of a pattern's matches. It may hold for more strings than those.
struct Summary {
    prefix: Prefix,
    extent: Extent,
    /// The best set. A pattern that can match the empty string has none.
    needles: Option<NeedleSet>,
}

impl Extent {
    fn or(mut self, other: Extent) -> Extent {
        self.bytes.add_all(other.bytes);
        Extent { max_length: self.max_length.max(other.max_length), ..self }
    }

    fn then(self, next: Extent) -> Extent {
        Extent { max_length: self.max_length.saturating_add(next.max_length), ..self.or(next) }
    }
}

impl NeedleSet {
    fn at_start(prefix: Prefix) -> NeedleSet {
        NeedleSet { prefixes: vec![prefix], lead: Extent::default() }
    }

    /// Adds the set of another branch, or of another rule.
    pub(super) fn add(&mut self, other: &NeedleSet) {
        self.prefixes.extend_from_slice(&other.prefixes);
        self.lead = self.lead.or(other.lead);
        if self.prefixes.len() > MAX_NEEDLES {
            self.prefixes = vec![self.prefixes.iter().fold(Prefix::default(), Prefix::or)];
        }
    }

    /// Returns about how many attempts the set would cause for each byte of text.
    fn cost(&self) -> f64 {
        let mut frequency = 0.0;
        for prefix in &self.prefixes {
            frequency += frequency_of_sequence(&prefix.needle()).max(RARE_ENOUGH);
        }
        frequency * (1 + self.lead.max_length.min(USUAL_MAX_LEAD)) as f64
    }

    /// Returns the cheaper of two needle sets, and the first if they cost the same.
    fn cheaper(self, other: Option<NeedleSet>) -> NeedleSet {
        match other {
            Some(other) if other.cost() < self.cost() => other,
            _ => self,
        }
    }
}

impl Summary {
    fn of_empty_string() -> Summary {
        Summary { prefix: Prefix::of_empty_string(), extent: Extent::default(), needles: None }
    }

    fn then(self, next: Summary) -> Summary {
        let later_set = next
            .needles
            .map(|needles| NeedleSet { lead: self.extent.then(needles.lead), ..needles });
        let needles = match self.needles {
            Some(mut needles) => {
                for prefix in &mut needles.prefixes {
                    *prefix = prefix.then(&next.prefix);
                }
                Some(needles.cheaper(later_set))
            }
            None => later_set,
        };
        Summary {
            prefix: self.prefix.then(&next.prefix),
            extent: self.extent.then(next.extent),
            needles,
        }
    }

    fn or(mut self, other: Summary) -> Summary {
        match (&mut self.needles, &other.needles) {
            (Some(own), Some(others)) => own.add(others),
            _ => self.needles = None,
        }
        Summary {
            prefix: self.prefix.or(&other.prefix),
            extent: self.extent.or(other.extent),
            ..self
        }
    }

    fn repeated(self, min: usize, max: Option<usize>) -> Summary {
        let copies = |min: usize, max: Option<usize>| {
            let max_length = self.extent.max_length.saturating_mul(max.unwrap_or(usize::MAX));
            let extent = Extent { max_length, ..self.extent };
            Summary { prefix: self.prefix.repeated(min, max), extent, needles: None }
        };
        if min == 0 {
            return copies(0, max);
        }
        let later_copies = copies(min - 1, max.map(|max| max - 1));
        self.then(later_copies)
    }
}

/// Finds the needle sets of a grammar's rules. A method returns `None` once the work is used up.
pub(super) struct NeedleFinder {
    pub(super) unit: InputUnit,
    pub(super) work_left: usize,
}

impl NeedleFinder {
    /// Returns a set that every attempt has to pass on its way to accepting the rule.
    pub(super) fn needles_of_rule(&mut self, rule: &Rule) -> Option<NeedleSet> {
        let context = match &rule.ending {
            Ending::Anything | Ending::Assertion(_) => Summary::of_empty_string(),
            Ending::Context(tail) => self.summary(tail)?,
            Ending::LineEnd => {
                let line_ends = CharSet::single('\n').union(&CharSet::single('\r'));
                self.summary_of_set(&line_ends)?.or(Summary::of_empty_string())
            }
        };
        let mut whole = self.summary(&rule.head)?.then(context);
        // No rule wins without reading, so even one that matches the empty string has a first byte.
        whole.prefix.can_end_at[0] = false;
        Some(NeedleSet::at_start(whole.prefix).cheaper(whole.needles))
    }

    fn spend(&mut self, work: usize) -> Option<()> {
        self.work_left = self.work_left.checked_sub(work)?;
        Some(())
    }

    fn summary(&mut self, pattern: &Pattern) -> Option<Summary> {
        self.spend(1)?;
        match pattern.kind() {
            PatternKind::Set(set) => self.summary_of_set(set),
            PatternKind::Sequence(items) => {
                // From the end, so that each set is judged with all that follows it.
                let mut rest = Summary::of_empty_string();
                for item in items.iter().rev() {
                    rest = self.summary(item)?.then(rest);
                    self.spend(rest.needles.as_ref().map_or(0, |needles| needles.prefixes.len()))?;
                }
                Some(rest)
            }
            PatternKind::Choice(branches) => {
                let needles = Some(NeedleSet::default());
                let mut any =
                    Summary { prefix: Prefix::default(), extent: Extent::default(), needles };
                for branch in branches {
                    any = any.or(self.summary(branch)?);
                }
                Some(any)
            }
            PatternKind::Repeat { inner, min, max } => {
                Some(self.summary(inner)?.repeated(*min, *max))
            }
            // Each of these matches no more than its first operand does.
            PatternKind::Capture { inner, .. }
            | PatternKind::Lazy(inner)
            | PatternKind::Shortest(inner)
            | PatternKind::Intersection([inner, _])
            | PatternKind::Difference([inner, _]) => self.summary(inner),
        }
    }

    #[inline(never)] // This keeps its locals out of the frames of the recursion.
    fn summary_of_set(&mut self, set: &CharSet) -> Option<Summary> {
        self.spend(set.ranges().len() / RANGES_PER_STEP)?;
        let mut prefix = Prefix::default();
        let mut extent = Extent::default();
        let mut add_byte_ranges = |ranges: &[(u8, u8)]| {
            for (offset, &(first, last)) in ranges.iter().enumerate() {
                prefix.sets[offset].add_range(first, last);
                extent.bytes.add_range(first, last);
            }
            if ranges.len() < NEEDLE_BYTES {
                prefix.can_end_at[ranges.len()] = true;
            }
            extent.max_length = extent.max_length.max(ranges.len());
        };
        for &(low, high) in set.intersection(&self.unit.universe()).ranges() {
            if self.unit == InputUnit::Byte {
                add_byte_ranges(&[(low as u8, high as u8)]);
                continue;
            }
            for sequence in Utf8Sequences::new(char::from_u32(low)?, char::from_u32(high)?) {
                let ranges = Vec::from_iter(
                    sequence.as_slice().iter().map(|range| (range.start, range.end)),
                );
                add_byte_ranges(&ranges);
            }
        }
        Some(Summary { prefix, extent, needles: Some(NeedleSet::at_start(prefix)) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{choice, grammar, literal, plus, range, sequence, star};

    /// Returns the needles, with `?` for a set of several bytes, and the longest lead.
    fn needles(pattern: Pattern) -> (Vec<String>, usize) {
        let mut finder = NeedleFinder { unit: InputUnit::Char, work_left: 1000 };
        let needles = finder.needles_of_rule(&grammar(&[pattern]).rules[0]).unwrap();
        let show = |set: Bytes| match Vec::from_iter((0..256).filter(|&byte| set.contains(byte)))[..]
        {
            [only] => char::from(only as u8),
            _ => '?',
        };
        let shown =
            needles.prefixes.iter().map(|prefix| String::from_iter(prefix.needle().map(show)));
        (shown.collect(), needles.lead.max_length)
    }

    #[test]
    fn a_choice_of_words_has_a_needle_for_each() {
        let words = choice([literal("to"), literal("an")]);
        assert_eq!(
            needles(sequence([words, literal("e")])),
            (vec!["toe?".into(), "ane?".into()], 0)
        );
    }

    #[test]
    fn a_rare_byte_is_worth_a_lead() {
        let word = || plus(range('a', 'z'));
        assert_eq!(
            needles(sequence([word(), literal("@"), word()])),
            (vec!["@???".into()], usize::MAX)
        );
    }

    #[test]
    fn a_rule_that_can_be_empty_still_has_a_first_byte() {
        assert_eq!(needles(star(literal("ab"))), (vec!["ab??".into()], 0));
    }
}
