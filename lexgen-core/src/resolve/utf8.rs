//! A class of characters as a pattern over the bytes of their UTF-8, for `(?u)` in a scanner of bytes.

use lexgen_automata::charset::CharSet;
use lexgen_automata::grammar::pattern::{Pattern, PatternKind};
use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};

pub fn as_utf8(characters: &CharSet) -> Pattern {
    let ascii = characters.intersection(&CharSet::ascii());
    let wide = characters.difference(&ascii);
    if wide.is_empty() {
        return ascii.into();
    }
    let ends = wide
        .ranges()
        .iter()
        .filter_map(|&(low, high)| char::from_u32(low).zip(char::from_u32(high)));
    let sequences = ends.flat_map(|(low, high)| Utf8Sequences::new(low, high));
    PatternKind::Choice([ascii.into()].into_iter().chain(sequences.map(bytes_of)).collect()).into()
}

fn bytes_of(sequence: Utf8Sequence) -> Pattern {
    let sets =
        sequence.as_slice().iter().map(|range| CharSet::range(range.start, range.end).into());
    Pattern::sequence(sets.collect())
}
