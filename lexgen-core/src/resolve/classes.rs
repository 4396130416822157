//! The classes that have names: POSIX's and Unicode's.

use lexgen_automata::charset::CharSet;
use regex_syntax::hir::{Class, HirKind};

/// Each name with the two ends of each of its ranges.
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

pub fn posix_names() -> impl Iterator<Item = &'static str> {
    POSIX.iter().map(|(name, _)| *name)
}

pub fn posix(name: &str) -> Option<CharSet> {
    let (_, ends) = POSIX.iter().find(|(known, _)| *known == name)?;
    Some(ends.chunks(2).map(|pair| (pair[0].into(), pair[1].into())).collect())
}

/// The characters of an escape such as `\d` or `\p{Greek}`.
pub fn property(escape: &str) -> Option<CharSet> {
    match regex_syntax::parse(escape).ok()?.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class.into()),
        HirKind::Class(Class::Bytes(_)) => Some(CharSet::default()),
        HirKind::Literal(only) => {
            Some(CharSet::single(str::from_utf8(&only.0).ok()?.chars().next()?))
        }
        _ => None,
    }
}
