//! flex's last rule, which no spec writes: it echoes what the others do not match.

use lexgen_automata::charset::CharSet;
use lexgen_automata::grammar::pattern::{Pattern, PatternKind};
use lexgen_automata::grammar::{Ending, Grammar};
use lexgen_automata::span::Span;
use lexgen_core::internal::{Source, SyntaxTree};

/// The bytes that it may get: those for which some mode has no rule that matches just that byte.
pub(crate) fn unmatched(grammar: &Grammar) -> CharSet {
    let mut matched = vec![CharSet::default(); grammar.modes.len()];
    for rule in grammar
        .rules
        .iter()
        .filter(|rule| !rule.needs_line_start && rule.ending == Ending::Anything)
    {
        let bytes = single_bytes(&rule.head);
        if bytes.is_empty() {
            continue;
        }
        for &mode in rule.modes.iter() {
            matched[mode] = matched[mode].union(&bytes);
        }
    }
    let all = grammar.unit.universe();
    matched.iter().fold(CharSet::default(), |missed, bytes| missed.union(&all.difference(bytes)))
}

/// Some or all of the matches that are one byte long.
fn single_bytes(pattern: &Pattern) -> CharSet {
    let union_of = |items: &[Pattern]| {
        items.iter().fold(CharSet::default(), |bytes, item| bytes.union(&single_bytes(item)))
    };
    match pattern.kind() {
        PatternKind::Set(bytes) => bytes.clone(),
        PatternKind::Choice(items) => union_of(items),
        PatternKind::Repeat { inner, min: 0 | 1, max } if *max != Some(0) => single_bytes(inner),
        PatternKind::Sequence(items) => {
            match Vec::from_iter(items.iter().filter(|item| !item.matches_empty()).take(2))[..] {
                [] => union_of(items),
                [only] => single_bytes(only),
                _ => CharSet::default(),
            }
        }
        _ => CharSet::default(),
    }
}

/// The `|` of the last rule, if it has one: that shares the default rule's action.
pub(crate) fn last_bar(spec: &SyntaxTree, source: &Source) -> Option<Span> {
    let rest = source.text[spec.rules.last()?.span.end..].trim_start_matches([' ', '\t']);
    let at = source.text.len() - rest.len();
    rest.starts_with('|').then(|| Span::new(at, at + 1))
}
