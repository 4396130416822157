//! Turns a regex's tree into a pattern, and finds inputs that show what is wrong with one.

use lexgen_automata::charset::{CharSet, InputUnit};
use lexgen_automata::finite::dfa::Dfa;
use lexgen_automata::finite::language::shortest_word;
use lexgen_automata::finite::thompson::build_minimal_dfa;
use lexgen_automata::grammar::pattern::{Pattern, PatternKind};
use lexgen_automata::limits::{Budget, Limit, Limits};
use regex_syntax::hir::{Class, Hir, HirKind};

use super::assertions;
use crate::resolve::utf8::as_utf8;

/// Returns the pattern for a regex. For `InputUnit::Char`, the regex has to match only UTF-8.
/// Each assertion becomes a mark, which [`assertions::remove_marks`] takes out again.
pub(crate) fn from_regex(tree: &Hir, unit: InputUnit) -> Pattern {
    match tree.kind() {
        HirKind::Empty | HirKind::Concat(_) | HirKind::Capture(_) => {
            Pattern::sequence(from_children(tree, unit))
        }
        HirKind::Alternation(_) => PatternKind::Choice(from_children(tree, unit)).into(),
        // A lazy repetition is like any other, since the longest match wins.
        HirKind::Repetition(repetition) => {
            let inner = from_regex(&repetition.sub, unit);
            let max = repetition.max.map(|max| max as usize);
            PatternKind::Repeat { inner, min: repetition.min as usize, max }.into()
        }
        HirKind::Look(look) => assertions::mark(*look).into(),
        HirKind::Literal(literal) => from_literal(&literal.0, unit),
        HirKind::Class(Class::Unicode(class)) => match unit {
            InputUnit::Char => CharSet::from(class).into(),
            InputUnit::Byte => as_utf8(&class.into()),
        },
        HirKind::Class(Class::Bytes(class)) => {
            let mut ranges = Vec::new();
            for range in class.ranges() {
                ranges.push((range.start().into(), range.end().into()));
            }
            CharSet::from_iter(ranges).into()
        }
    }
}

fn from_children(tree: &Hir, unit: InputUnit) -> Vec<Pattern> {
    let mut patterns = Vec::new();
    for child in tree.kind().subs() {
        patterns.push(from_regex(child, unit));
    }
    patterns
}

fn from_literal(bytes: &[u8], unit: InputUnit) -> Pattern {
    let mut items = Vec::new();
    match unit {
        InputUnit::Char => {
            for character in String::from_utf8_lossy(bytes).chars() {
                items.push(CharSet::single(character).into());
            }
        }
        InputUnit::Byte => {
            for &byte in bytes {
                items.push(CharSet::single(byte).into());
            }
        }
    }
    Pattern::sequence(items)
}

/// Returns the shortest match of a regex that is not UTF-8.
pub(crate) fn example_not_utf8(tree: &Hir) -> Option<Vec<u8>> {
    let any_character = as_utf8(&InputUnit::Char.universe());
    let any_text = PatternKind::Repeat { inner: any_character, min: 0, max: None };
    let matches = pattern_without_assertions(tree, InputUnit::Byte)?;
    let invalid_matches = PatternKind::Difference([matches, any_text.into()]);
    let dfa = dfa_within_limits(&invalid_matches.into())?;
    Some(InputUnit::Byte.encode(shortest_word(&dfa)?))
}

/// Returns two matches with a blank between them, if together they are a match too.
pub(crate) fn example_of_merged_matches(tree: &Hir, unit: InputUnit) -> Option<Vec<u8>> {
    let dfa = dfa_within_limits(&pattern_without_assertions(tree, unit)?)?;
    let one = shortest_word(&dfa)?;
    let two = [&one[..], &[' '.into()], &one].concat();
    if dfa.matches(&two) { Some(unit.encode(two)) } else { None }
}

/// Returns `None` if the regex has assertions, since no example is then sure to match.
fn pattern_without_assertions(tree: &Hir, unit: InputUnit) -> Option<Pattern> {
    if tree.properties().look_set().is_empty() { Some(from_regex(tree, unit)) } else { None }
}

fn dfa_within_limits(pattern: &Pattern) -> Option<Dfa> {
    let limits = Limits::fixed("`lexgen!`");
    limits.check(Limit::Expansion, pattern.size()).ok()?;
    build_minimal_dfa(pattern, &mut Budget::new(&limits)).ok()
}

#[cfg(test)]
mod tests {
    use regex_syntax::ParserBuilder;

    use super::*;

    fn tree(regex: &str) -> Hir {
        ParserBuilder::new().utf8(false).build().parse(regex).unwrap()
    }

    #[test]
    fn in_a_source_of_bytes_a_character_is_its_utf8() {
        let dfa = |unit| dfa_within_limits(&from_regex(&tree("[éè]"), unit)).unwrap();
        assert!(dfa(InputUnit::Char).matches(&[0xE9]));
        assert!(dfa(InputUnit::Byte).matches(&[0xC3, 0xA9]));
        assert!(!dfa(InputUnit::Byte).matches(&[0xE9]));
    }

    #[test]
    fn the_example_that_is_not_utf8_passes_over_valid_matches() {
        assert_eq!(example_not_utf8(&tree(r"a|(?-u:bc\xff)")).unwrap(), b"bc\xff");
    }

    #[test]
    fn a_wildcard_joins_two_matches_unless_it_leaves_out_the_closer() {
        assert_eq!(example_of_merged_matches(&tree("<.*>"), InputUnit::Char).unwrap(), b"<> <>");
        assert_eq!(example_of_merged_matches(&tree("<[^>]*>"), InputUnit::Char), None);
    }
}
