//! Turns characters into patterns over their UTF-8, for a scanner of bytes.

use lexgen_automata::charset::CharSet;
use lexgen_automata::grammar::pattern::{Pattern, PatternKind};
use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};

/// Returns a pattern that matches the UTF-8 of any one of the characters.
pub(crate) fn as_utf8(characters: &CharSet) -> Pattern {
    let ascii = characters.intersection(&CharSet::ascii());
    let multibyte = characters.difference(&ascii);
    if multibyte.is_empty() {
        return ascii.into();
    }
    let mut alternatives = vec![Pattern::from(ascii)];
    for &(low, high) in multibyte.ranges() {
        let (Some(low), Some(high)) = (char::from_u32(low), char::from_u32(high)) else { continue };
        for sequence in Utf8Sequences::new(low, high) {
            alternatives.push(sequence_pattern(&sequence));
        }
    }
    PatternKind::Choice(alternatives).into()
}

/// Returns a pattern that matches the UTF-8 of one character.
pub(crate) fn character_as_utf8(character: char) -> Pattern {
    let mut bytes = Vec::new();
    for byte in character.to_string().bytes() {
        bytes.push(CharSet::single(byte).into());
    }
    Pattern::sequence(bytes)
}

fn sequence_pattern(sequence: &Utf8Sequence) -> Pattern {
    let mut bytes = Vec::new();
    for range in sequence.as_slice() {
        bytes.push(CharSet::range(range.start, range.end).into());
    }
    Pattern::sequence(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_of_characters_becomes_a_sequence_of_ranges_of_bytes() {
        let pattern = as_utf8(&CharSet::range('à', 'é').union(&CharSet::single('a')));
        let [ascii, multibyte] = pattern.kind().children() else { panic!("{pattern:?}") };
        assert_eq!(ascii.as_set(), Some(CharSet::single('a')));
        let bytes = vec![CharSet::single(0xC3_u8).into(), CharSet::range(0xA0_u8, 0xA9).into()];
        assert_eq!(*multibyte, Pattern::sequence(bytes));
    }
}
