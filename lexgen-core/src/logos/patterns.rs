//! A regex's tree as a pattern, and inputs that show what is wrong with one.

use lexgen_automata::charset::{CharSet, InputUnit};
use lexgen_automata::finite::dfa::Dfa;
use lexgen_automata::finite::language::shortest_word;
use lexgen_automata::finite::thompson::build_minimal_dfa;
use lexgen_automata::grammar::pattern::{Pattern, PatternKind};
use lexgen_automata::limits::{Budget, Limit, Limits};
use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

use super::assertions;
use crate::resolve::utf8::as_utf8;

/// Assertions become marks, which [`assertions::resolve`] takes out. For `Unit::Char` the tree has
/// to match only UTF-8.
pub fn of(tree: &Hir, unit: InputUnit) -> Pattern {
    let parts = || tree.kind().subs().iter().map(|part| of(part, unit)).collect();
    match tree.kind() {
        HirKind::Empty | HirKind::Concat(_) | HirKind::Capture(_) => Pattern::sequence(parts()),
        HirKind::Alternation(_) => PatternKind::Choice(parts()).into(),
        // A lazy repetition is as any other, since the longest match wins.
        HirKind::Repetition(Repetition { min, max, sub, .. }) => {
            let max = max.map(|max| max as usize);
            PatternKind::Repeat { inner: of(sub, unit), min: *min as usize, max }.into()
        }
        HirKind::Look(look) => assertions::mark(*look).into(),
        HirKind::Literal(literal) => Pattern::sequence(match unit {
            InputUnit::Char => String::from_utf8_lossy(&literal.0).chars().map(single).collect(),
            InputUnit::Byte => literal.0.iter().copied().map(single).collect(),
        }),
        HirKind::Class(Class::Unicode(class)) => match unit {
            InputUnit::Char => CharSet::from(class).into(),
            InputUnit::Byte => as_utf8(&class.into()),
        },
        HirKind::Class(Class::Bytes(class)) => {
            let ranges = class.iter().map(|range| (range.start().into(), range.end().into()));
            CharSet::from_iter(ranges).into()
        }
    }
}

fn single(member: impl Into<u32>) -> Pattern {
    CharSet::single(member).into()
}

pub fn example_not_utf8(tree: &Hir) -> Option<Vec<u8>> {
    let text =
        PatternKind::Repeat { inner: as_utf8(&InputUnit::Char.universe()), min: 0, max: None };
    let invalid = PatternKind::Difference([plain(tree, InputUnit::Byte)?, text.into()]);
    Some(InputUnit::Byte.encode(shortest_word(&small_dfa(&invalid.into())?)?))
}

/// Two matches with a blank between them, which together are a match too.
pub fn example_of_two_in_one(tree: &Hir, unit: InputUnit) -> Option<Vec<u8>> {
    let dfa = small_dfa(&plain(tree, unit)?)?;
    let one = shortest_word(&dfa)?;
    let two = [&one[..], &[' '.into()], &one].concat();
    dfa.matches(&two).then(|| unit.encode(two))
}

/// `None` if the tree has assertions, since no example is then sure to match.
fn plain(tree: &Hir, unit: InputUnit) -> Option<Pattern> {
    tree.properties().look_set().is_empty().then(|| of(tree, unit))
}

fn small_dfa(pattern: &Pattern) -> Option<Dfa> {
    let limits = Limits::fixed();
    limits.check(Limit::Expansion, pattern.size()).ok()?;
    build_minimal_dfa(pattern, &mut Budget::new(&limits)).ok()
}
