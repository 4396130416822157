//! Looks up the classes of characters that have names: POSIX's and Unicode's.

use lexgen_automata::charset::CharSet;
use regex_syntax::hir::{Class, HirKind};

/// Each POSIX class with its ranges. A range is two bytes: its lowest member and its highest.
const POSIX: [(&str, &[u8]); 14] = [
    ("alnum", b"09AZaz"),
    ("alpha", b"AZaz"),
    ("ascii", b"\x00\x7F"),
    ("blank", b"\t\t  "),
    ("cntrl", b"\x00\x1F\x7F\x7F"),
    ("digit", b"09"),
    ("graph", b"!~"),
    ("lower", b"az"),
    ("print", b" ~"),
    ("punct", b"!/:@[`{~"),
    ("space", b"\t\r  "),
    ("upper", b"AZ"),
    ("word", b"09AZ__az"),
    ("xdigit", b"09AFaf"),
];

pub(crate) fn posix_names() -> impl Iterator<Item = &'static str> {
    POSIX.iter().map(|(name, _)| *name)
}

/// Returns the characters of the class `[:name:]`, if there is one.
pub(crate) fn posix(name: &str) -> Option<CharSet> {
    let (_, range_ends) = POSIX.iter().find(|(known, _)| *known == name)?;
    let mut ranges = Vec::new();
    for ends in range_ends.chunks(2) {
        ranges.push((u32::from(ends[0]), u32::from(ends[1])));
    }
    Some(CharSet::from_iter(ranges))
}

/// Returns the characters of an escape such as `\d` or `\p{Greek}`, if Unicode has that class.
pub(crate) fn property(escape: &str) -> Option<CharSet> {
    match regex_syntax::parse(escape).ok()?.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class.into()),
        // regex-syntax turns an empty class into one of bytes, and a class of one into a literal.
        HirKind::Class(Class::Bytes(_)) => Some(CharSet::default()),
        HirKind::Literal(literal) => {
            let only_member = str::from_utf8(&literal.0).ok()?.chars().next()?;
            Some(CharSet::single(only_member))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_posix_class_holds_only_ascii() {
        assert_eq!(posix("xdigit").unwrap().ranges(), [(0x30, 0x39), (0x41, 0x46), (0x61, 0x66)]);
        assert_eq!(posix("letter"), None);
    }

    #[test]
    fn a_property_holds_characters_of_any_script() {
        assert!(property(r"\d").unwrap().contains('٣'));
        assert_eq!(property(r"\p{Klingon}"), None);
    }

    #[test]
    fn a_property_can_have_a_single_member() {
        assert_eq!(property(r"\p{Line_Separator}"), Some(CharSet::single('\u{2028}')));
    }
}
