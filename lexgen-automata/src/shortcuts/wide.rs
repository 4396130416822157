//! Lets the masks settle tokens that start with a wide character, which is one of several bytes.
//!
//! The masks look up a token by its first byte. So the scanner gives each wide character a
//! *substitute* byte, by its class. The substitutes are the bytes from 0x80 that start no character
//! in UTF-8: odd ones for letters, and even ones for the rest.

use lexgen_runtime::engine::ids::StateId;
use lexgen_runtime::engine::vector::ByteSet;

use super::doubts::TokenOutcome;
use super::keywords::Letters;
use crate::tables::byte_sets::{self, NO_BYTES};
use crate::tables::class_dfa::ClassDfa;

/// These two substitutes are for the characters whose tokens are not settled.
const UNSETTLED_NON_LETTER: u32 = 0x80;
const UNSETTLED_LETTER: u32 = 0x81;
/// The range of the bytes that start a wide character.
const FIRST_LEAD_BYTE: u32 = 0xC2;
const LAST_LEAD_BYTE: u32 = 0xF4;

/// Returns the substitute byte of each class, and stores the outcome of each substitute in
/// `first_byte_outcomes`. The result is empty if the masks have no use for any wide character.
pub(crate) fn substitute_bytes(
    dfa: &ClassDfa,
    letters: &Letters,
    start: StateId,
    first_byte_outcomes: &mut [TokenOutcome],
) -> Vec<u32> {
    let mut substitutes = vec![UNSETTLED_NON_LETTER; dfa.columns.len()];
    let mut is_needed = false;
    for &class in &dfa.wide_classes {
        let state = dfa.next(start, class);
        let (outcome, fallback) = if letters.wide.binary_search(&class).is_ok() {
            (letters.common_outcome(state).unwrap_or(TokenOutcome::UNSETTLED), UNSETTLED_LETTER)
        } else {
            (TokenOutcome::of_state(dfa, state), UNSETTLED_NON_LETTER)
        };
        let substitute = claim_substitute(outcome, fallback, first_byte_outcomes);
        substitutes[class.0 as usize] = substitute;
        is_needed |= substitute != UNSETTLED_NON_LETTER;
    }
    if is_needed { substitutes } else { Vec::new() }
}

/// Returns a substitute for `outcome` that is odd or even as `fallback` is, and takes a free one if
/// need be. Returns `fallback` itself if the outcome is unsettled, or if no byte is left.
fn claim_substitute(
    outcome: TokenOutcome,
    fallback: u32,
    first_byte_outcomes: &mut [TokenOutcome],
) -> u32 {
    if outcome == TokenOutcome::UNSETTLED {
        return fallback;
    }
    let mut byte = fallback + 2;
    while byte < FIRST_LEAD_BYTE {
        let stored = &mut first_byte_outcomes[byte as usize];
        if *stored == outcome || *stored == TokenOutcome::UNSETTLED {
            *stored = outcome;
            return byte;
        }
        byte += 2;
    }
    fallback
}

/// Returns the lead bytes whose characters are all letters with one outcome, as most of a script's
/// are. They need no substitute, and get their own entries in `first_byte_outcomes`.
pub(crate) fn word_lead_bytes(
    dfa: &ClassDfa,
    substitutes: &[u32],
    first_byte_outcomes: &mut [TokenOutcome],
) -> ByteSet {
    if substitutes.is_empty() {
        return ByteSet::within(&[]);
    }
    let mut leads = NO_BYTES;
    for lead in FIRST_LEAD_BYTE..LAST_LEAD_BYTE + 1 {
        let Some(substitute) = common_substitute(dfa, substitutes, lead) else { continue };
        let is_letter = substitute % 2 == 1;
        if is_letter {
            first_byte_outcomes[lead as usize] = first_byte_outcomes[substitute as usize];
            leads[lead as usize] = true;
        }
    }
    byte_sets::largest_subset(&leads)
}

/// Returns the first and the last of the characters whose UTF-8 starts with `lead`.
fn characters_with_lead(lead: u32) -> (u32, u32) {
    let (payload, later_bits, min_valid, max_valid) = match lead {
        ..0xE0 => (lead & 0x1F, 6, 0x80, 0x7FF),
        0xE0..=0xED => (lead & 0x0F, 12, 0x800, 0xD7FF),
        0xEE..0xF0 => (lead & 0x0F, 12, 0xE000, 0xFFFF),
        _ => (lead & 0x07, 18, 0x10000, u32::from(char::MAX)),
    };
    let first = payload << later_bits;
    let last = first + (1 << later_bits) - 1;
    (first.max(min_valid), last.min(max_valid))
}

/// Returns the substitute of the characters that start with `lead`, if they all have the same one.
fn common_substitute(dfa: &ClassDfa, substitutes: &[u32], lead: u32) -> Option<u32> {
    let (mut character, last) = characters_with_lead(lead);
    let mut common = None;
    while character <= last {
        let (class, run_end) = dfa.class_run_at(character);
        let substitute = substitutes[class.0 as usize];
        if *common.get_or_insert(substitute) != substitute {
            return None;
        }
        character = run_end + 1;
    }
    common
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_wide_character_is_among_those_of_its_lead_byte_alone() {
        let ranges = Vec::from_iter((FIRST_LEAD_BYTE..=LAST_LEAD_BYTE).map(characters_with_lead));
        for character in '\u{80}'..=char::MAX {
            let lead = character.encode_utf8(&mut [0; 4]).as_bytes()[0];
            let (first, last) = ranges[usize::from(lead) - FIRST_LEAD_BYTE as usize];
            assert!((first..=last).contains(&u32::from(character)));
        }
        let total: u32 = ranges.iter().map(|(first, last)| last - first + 1).sum();
        assert_eq!(total as usize, ('\u{80}'..=char::MAX).count());
    }
}
