//! A regex's tree as a pattern, and inputs that show what is wrong with one.

use lexgen_automata::charset::{CharSet, Unit};
use lexgen_automata::finite::dfa::Dfa;
use lexgen_automata::finite::language::shortest_word;
use lexgen_automata::finite::thompson::dfa_of;
use lexgen_automata::grammar::pattern::{Form, Pattern};
use lexgen_automata::limits::{Budget, Limit, Limits};
use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

use super::assertions;
use crate::resolve::utf8::as_utf8;

/// Assertions become marks, which [`assertions::resolve`] takes out. For `Unit::Char` the tree has
/// to match only UTF-8.
pub fn of(tree: &Hir, unit: Unit) -> Pattern {
    let parts = || tree.kind().subs().iter().map(|part| of(part, unit)).collect();
    match tree.kind() {
        HirKind::Empty | HirKind::Concat(_) | HirKind::Capture(_) => Pattern::sequence(parts()),
        HirKind::Alternation(_) => Form::Choice(parts()).into(),
        // A lazy repetition is as any other, since the longest match wins.
        HirKind::Repetition(Repetition { min, max, sub, .. }) => {
            let max = max.map(|max| max as usize);
            Form::Repeat { inner: of(sub, unit), min: *min as usize, max }.into()
        }
        HirKind::Look(look) => assertions::mark(*look).into(),
        HirKind::Literal(literal) => Pattern::sequence(match unit {
            Unit::Char => String::from_utf8_lossy(&literal.0).chars().map(single).collect(),
            Unit::Byte => literal.0.iter().copied().map(single).collect(),
        }),
        HirKind::Class(Class::Unicode(class)) => match unit {
            Unit::Char => CharSet::from(class).into(),
            Unit::Byte => as_utf8(&class.into()),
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
    let text = Form::Repeat { inner: as_utf8(&Unit::Char.universe()), min: 0, max: None };
    let invalid = Form::Difference([plain(tree, Unit::Byte)?, text.into()]);
    Some(Unit::Byte.encode(shortest_word(&small_dfa(&invalid.into())?)?))
}

/// Two matches with a blank between them, which together are a match too.
pub fn example_of_two_in_one(tree: &Hir, unit: Unit) -> Option<Vec<u8>> {
    let dfa = small_dfa(&plain(tree, unit)?)?;
    let one = shortest_word(&dfa)?;
    let two = [&one[..], &[' '.into()], &one].concat();
    dfa.matches(&two).then(|| unit.encode(two))
}

/// `None` if the tree has assertions, since no example is then sure to match.
fn plain(tree: &Hir, unit: Unit) -> Option<Pattern> {
    tree.properties().look_set().is_empty().then(|| of(tree, unit))
}

fn small_dfa(pattern: &Pattern) -> Option<Dfa> {
    let limits = Limits::fixed();
    limits.check(Limit::Expansion, pattern.size()).ok()?;
    dfa_of(pattern, &mut Budget::new(&limits)).ok()
}
