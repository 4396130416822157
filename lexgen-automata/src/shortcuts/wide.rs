//! Lets the masks settle tokens with characters of several bytes.

use std::ops::RangeInclusive;

use lexgen_runtime::engine::ids::StateId;
use lexgen_runtime::engine::vector::ByteSet;

use super::groups::Outcome;
use super::keywords::Letters;
use crate::tables::byte_sets;
use crate::tables::class_dfa::ClassDfa;

/// Stand-ins are the bytes that start no character. The first two are for what is not settled.
const FIRST: usize = 0x80;
const FIRST_LEAD: usize = 0xC2;
const LAST_LEAD: usize = 0xF4;

/// Gives each class of wide characters a byte, whose place in `firsts` has its outcome.
pub fn substitute_bytes(
    automaton: &ClassDfa,
    letters: &Letters,
    start: StateId,
    firsts: &mut [Outcome],
) -> Vec<u32> {
    let mut substitute_bytes = vec![FIRST as u32; automaton.classes().count()];
    for &class in &automaton.wide_classes {
        let state = automaton.next(start, class);
        let is_letter = letters.wide.binary_search(&class).is_ok();
        let outcome = match is_letter {
            true => letters.sink(state).unwrap_or(Outcome::UNSETTLED),
            false => Outcome::of_single(automaton, state),
        };
        let unsettled = FIRST + usize::from(is_letter);
        let is_usable = |&byte: &usize| [outcome, Outcome::UNSETTLED].contains(&firsts[byte]);
        let own = (unsettled + 2..FIRST_LEAD)
            .step_by(2)
            .find(is_usable)
            .filter(|_| outcome != Outcome::UNSETTLED);
        own.inspect(|&byte| firsts[byte] = outcome);
        substitute_bytes[class.0 as usize] = own.unwrap_or(unsettled) as u32;
    }
    if substitute_bytes.iter().all(|&byte| byte as usize == FIRST) {
        Vec::new()
    } else {
        substitute_bytes
    }
}

/// The first bytes whose characters are all letters with one outcome, as most of a script's are.
/// They need no stand-in, and get their own place in `firsts`.
pub fn word_lead_bytes(
    automaton: &ClassDfa,
    substitute_bytes: &[u32],
    firsts: &mut [Outcome],
) -> ByteSet {
    let mut leads = [false; 256];
    for lead in (FIRST_LEAD..=LAST_LEAD).filter(|_| !substitute_bytes.is_empty()) {
        let shared = shared_stand_in(automaton, substitute_bytes, characters_of(lead as u32));
        if let Some(stand_in) = shared.filter(|stand_in| stand_in % 2 == 1) {
            firsts[lead] = firsts[stand_in as usize];
            leads[lead] = true;
        }
    }
    byte_sets::largest_subset(&leads)
}

fn characters_of(lead: u32) -> RangeInclusive<u32> {
    let (first, count, least, most) = match lead {
        ..0xE0 => ((lead & 0x1F) << 6, 1 << 6, 0x80, 0x7FF),
        0xE0..=0xED => ((lead & 0x0F) << 12, 1 << 12, 0x800, 0xD7FF),
        0xEE..0xF0 => ((lead & 0x0F) << 12, 1 << 12, 0xE000, 0xFFFF),
        _ => ((lead & 0x07) << 18, 1 << 18, 0x10000, u32::from(char::MAX)),
    };
    first.max(least)..=most.min(first + count - 1)
}

fn shared_stand_in(
    automaton: &ClassDfa,
    substitute_bytes: &[u32],
    all: RangeInclusive<u32>,
) -> Option<u32> {
    let mut shared = None;
    let mut character = *all.start();
    while all.contains(&character) {
        let (class, run_end) = automaton.class_run_at(character);
        let stand_in = substitute_bytes[class.0 as usize];
        if *shared.get_or_insert(stand_in) != stand_in {
            return None;
        }
        character = run_end + 1;
    }
    shared
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_wide_character_is_among_those_of_its_first_byte_alone() {
        let ranges =
            Vec::from_iter((FIRST_LEAD..=LAST_LEAD).map(|lead| characters_of(lead as u32)));
        for character in '\u{80}'..=char::MAX {
            let lead = character.encode_utf8(&mut [0; 4]).as_bytes()[0];
            assert!(ranges[usize::from(lead) - FIRST_LEAD].contains(&u32::from(character)));
        }
        let total: usize = ranges.into_iter().map(Iterator::count).sum();
        assert_eq!(total, ('\u{80}'..=char::MAX).count());
    }
}
