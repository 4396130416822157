//! Derives each mode's prefilter, with which a search passes over text in which no match can start. The
//! runtime's `prefilter` explains the terms.
//!
//! `needles` chooses what to look for, by the first bytes that `prefix` works out and the frequencies that
//! `bytes` guesses. `buckets` merges the needles, and this module lays the buckets out as tables.

mod buckets;
mod bytes;
mod needles;
mod prefix;

use lexgen_runtime::engine::prefilter::{NEEDLE_BYTES, NibbleTables, Prefilter};

use crate::grammar::Grammar;
use bytes::frequency_of_sequence;
use needles::{NeedleFinder, NeedleSet};
use prefix::{Needle, Prefix};

/// Only the first few modes get a prefilter, since each takes more than a kilobyte.
const MAX_MODES: usize = 16;
/// The nodes of patterns that are looked at in all. A scanner with more has no prefilter.
const MAX_WORK: usize = 200_000;
/// If needles are likely to be at a larger share of all offsets, an attempt at each offset is quicker.
const MAX_FREQUENCY: f64 = 0.3;
/// A false alarm from the vectors takes about as long as testing this many bytes at one more offset.
const COST_OF_FALSE_ALARM: f64 = 500.0;

/// Owns what a [`Prefilter`] borrows. The fields are explained there.
pub struct OwnedPrefilter {
    buckets: [[u8; NEEDLE_BYTES]; 256],
    nibbles: Vec<NibbleTables>,
    rare_first_byte: Option<u8>,
    lead_bytes: [u8; 256],
    max_lead: usize,
}

/// Returns the prefilter of each mode, if it is worth having one.
pub fn build(grammar: &Grammar) -> Vec<Option<OwnedPrefilter>> {
    let mut prefilters = Vec::new();
    for needle_set in &needles_of_modes(grammar).unwrap_or_default() {
        prefilters.push(OwnedPrefilter::new(needle_set));
    }
    prefilters.resize_with(grammar.modes.len(), || None);
    prefilters
}

fn needles_of_modes(grammar: &Grammar) -> Option<Vec<NeedleSet>> {
    let mut finder = NeedleFinder { unit: grammar.unit, work_left: MAX_WORK };
    let mut sets = vec![NeedleSet::default(); grammar.modes.len().min(MAX_MODES)];
    for rule in &grammar.rules {
        let own_set = finder.needles_of_rule(rule)?;
        for &mode in &rule.modes {
            if let Some(needle_set) = sets.get_mut(mode) {
                needle_set.add(&own_set);
            }
        }
    }
    Some(sets)
}

/// Returns the chance that the first `length` sets of some needle are found at an offset.
fn frequency_of_any(needles: &[Needle], length: usize) -> f64 {
    let mut sum = 0.0;
    for needle in needles {
        sum += frequency_of_sequence(&needle[..length]);
    }
    sum
}

/// Returns how many of a needle's offsets are worth testing with vectors.
fn tested_length(buckets: &[Needle]) -> usize {
    let cost = |length| length as f64 + COST_OF_FALSE_ALARM * frequency_of_any(buckets, length);
    let mut best = 1;
    for length in 2..=NEEDLE_BYTES {
        if cost(length) < cost(best) {
            best = length;
        }
    }
    best
}

/// Returns the byte that every needle starts with, if it is so rare that no later byte is worth testing.
fn rare_first_byte(buckets: &[Needle]) -> Option<u8> {
    let starts_some_needle =
        |&byte: &u8| buckets.iter().any(|bucket| bucket[0].contains(byte.into()));
    match Vec::from_iter((0..=u8::MAX).filter(starts_some_needle))[..] {
        [only] if tested_length(buckets) == 1 => Some(only),
        _ => None,
    }
}

impl OwnedPrefilter {
    fn new(needle_set: &NeedleSet) -> Option<OwnedPrefilter> {
        let needles = Vec::from_iter(needle_set.prefixes.iter().map(Prefix::needle));
        if frequency_of_any(&needles, NEEDLE_BYTES) > MAX_FREQUENCY {
            return None;
        }
        let buckets = buckets::merge(&needles);
        let mut prefilter = OwnedPrefilter {
            buckets: [[0; NEEDLE_BYTES]; 256],
            nibbles: vec![NibbleTables::default(); NEEDLE_BYTES],
            rare_first_byte: rare_first_byte(&buckets),
            lead_bytes: std::array::from_fn(|byte| needle_set.lead.bytes.contains(byte).into()),
            max_lead: needle_set.lead.max_length,
        };
        for (number, bucket) in buckets.iter().enumerate() {
            prefilter.add_bucket(bucket, 1 << number);
        }
        prefilter.nibbles.truncate(tested_length(&buckets));
        Some(prefilter)
    }

    fn add_bucket(&mut self, bucket: &Needle, bit: u8) {
        for (offset, set) in bucket.iter().enumerate() {
            let [low_table, high_table] = &mut self.nibbles[offset];
            for byte in 0..256 {
                if set.contains(byte) {
                    self.buckets[byte][offset] |= bit;
                    low_table[byte % 16] |= bit;
                    high_table[byte / 16] |= bit;
                }
            }
        }
    }

    #[inline]
    pub fn view(&self) -> Prefilter<'_> {
        Prefilter {
            buckets: self.buckets.as_flattened().try_into().expect("the two arrays have one size"),
            nibbles: self.nibbles.as_flattened().as_flattened(),
            rare_first_byte: self.rare_first_byte,
            lead_bytes: &self.lead_bytes,
            max_lead: self.max_lead,
        }
    }
}

#[cfg(test)]
mod tests {
    use lexgen_runtime::engine::vector::Portable;

    use super::*;
    use crate::testing::{grammar, literal, plus, range, sequence};

    #[test]
    fn the_candidates_reach_back_from_a_needle_over_its_lead() {
        let address = sequence([plus(range('a', 'z')), literal("@x")]);
        let prefilter = build(&grammar(&[address])).remove(0).unwrap();
        let candidates = |text: &str, may_go_on| {
            prefilter.view().candidates::<Portable>(text.as_bytes(), 0, may_go_on)
        };
        assert_eq!(candidates("to @y me@x", false), 6..9);
        assert_eq!(candidates("to me", false), 5..5);
        assert_eq!(candidates("to me", true), 3..5);
        assert_eq!((prefilter.nibbles.len(), prefilter.rare_first_byte), (1, Some(b'@')));
    }

    #[test]
    fn a_rule_for_any_word_leaves_nothing_to_pass_over() {
        assert!(build(&grammar(&[plus(range('a', 'z'))]))[0].is_none());
    }
}
