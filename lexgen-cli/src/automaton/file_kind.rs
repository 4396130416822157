//! Tells which of the three kinds a file in lexgen's own format is.

use lexgen_core::internal::Source;

use super::lines::{ARROWS, Word, cut_comment, lines};

pub enum FileKind {
    Finite,
    Pushdown,
    Grammar,
}

pub fn kind_of(source: &Source) -> FileKind {
    let (mut has_start, mut has_arrow) = (false, false);
    for mut words in lines(source) {
        cut_comment(&mut words, 3);
        let is_production =
            words.iter().take(2).any(|word| ARROWS.iter().any(|arrow| word.text.contains(arrow)));
        let declares = |keyword| {
            words[0].text == keyword
                && words.get(2).is_none_or(Word::starts_comment)
                && !is_production
        };
        if declares("stack") || (words.get(3).is_some_and(Word::is_arrow) && !is_production) {
            return FileKind::Pushdown;
        }
        has_start |= declares("start");
        has_arrow |= is_production;
    }
    if has_arrow && !has_start { FileKind::Grammar } else { FileKind::Finite }
}
