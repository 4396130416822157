//! Short ways for the unit tests to write patterns and grammars, since this crate has no parser.

use lexgen_runtime::engine::ids::{RuleId, StateId};

use crate::charset::{CharSet, InputUnit};
use crate::finite::determinize::KeepStates;
use crate::finite::dfa::Dfa;
use crate::finite::{scanner, thompson};
use crate::grammar::assertion::Assertion;
use crate::grammar::pattern::{Pattern, PatternKind};
use crate::grammar::requirements::Requirements;
use crate::grammar::starts::Starts;
use crate::grammar::{Ending, Grammar, Mode, Rule};
use crate::limits::{Budget, Limits};
use crate::span::{Name, Span};
use crate::tables::class_dfa::ClassDfa;
use crate::tables::{self, TableOptions, Tables};

pub(crate) fn budget() -> Budget {
    Budget::new(&Limits::default())
}

/// Returns the characters of `text` as the numbers that an automaton reads.
pub(crate) fn word(text: &str) -> Vec<u32> {
    text.chars().map(u32::from).collect()
}

pub(crate) fn literal(text: &str) -> Pattern {
    Pattern::sequence(text.chars().map(|character| CharSet::single(character).into()).collect())
}

pub(crate) fn range(first: char, last: char) -> Pattern {
    CharSet::range(first, last).into()
}

pub(crate) fn sequence<const N: usize>(items: [Pattern; N]) -> Pattern {
    Pattern::sequence(items.to_vec())
}

pub(crate) fn choice<const N: usize>(branches: [Pattern; N]) -> Pattern {
    PatternKind::Choice(branches.to_vec()).into()
}

pub(crate) fn repeat(inner: Pattern, min: usize, max: Option<usize>) -> Pattern {
    PatternKind::Repeat { inner, min, max }.into()
}

pub(crate) fn star(inner: Pattern) -> Pattern {
    repeat(inner, 0, None)
}

pub(crate) fn plus(inner: Pattern) -> Pattern {
    repeat(inner, 1, None)
}

pub(crate) fn capture(name: &str, inner: Pattern) -> Pattern {
    PatternKind::Capture { name: name.to_string(), inner }.into()
}

pub(crate) fn minimal_dfa(pattern: &Pattern) -> Dfa {
    thompson::build_minimal_dfa(pattern, &mut budget()).unwrap()
}

/// Returns those of `texts` that `dfa` accepts.
pub(crate) fn accepted<'a>(dfa: &Dfa, texts: &[&'a str]) -> Vec<&'a str> {
    texts.iter().copied().filter(|text| dfa.matches(&word(text))).collect()
}

/// Returns a grammar for text, with one mode and a rule for each pattern.
pub(crate) fn grammar(patterns: &[Pattern]) -> Grammar {
    let rule = |(index, head): (usize, &Pattern)| Rule {
        span: Span::new(index, index + 1),
        source_index: index,
        action: index,
        modes: vec![0],
        needs_line_start: false,
        start_assertion: Assertion::default(),
        head: head.clone(),
        ending: Ending::Anything,
    };
    let name = Name { text: "INITIAL".to_string(), span: Span::default() };
    Grammar {
        unit: InputUnit::Char,
        modes: vec![Mode::new(name, true)],
        rules: patterns.iter().enumerate().map(rule).collect(),
        starts: Starts::without_look_behind(InputUnit::Char),
        requirements: Requirements::default(),
        limits: Limits::default(),
    }
}

/// Returns the id that [`TableOptions::one_id_per_rule`] gives to a rule.
pub(crate) fn rule_id(index: u32) -> RuleId {
    RuleId(RuleId::FIRST.0 + index)
}

pub(crate) fn tables_with(grammar: &Grammar, options: &TableOptions) -> Tables {
    let nfa = scanner::thompson(grammar, &mut budget()).unwrap();
    let subsets = scanner::determinize(grammar, &nfa, KeepStates::Important, &mut budget());
    let dfa = scanner::minimize(grammar, subsets.unwrap().dfa, &nfa.cuts);
    tables::build(grammar, &dfa, &nfa.cuts, options).unwrap()
}

pub(crate) fn tables(grammar: &Grammar) -> Tables {
    tables_with(grammar, &TableOptions::one_id_per_rule(grammar))
}

pub(crate) fn class_dfa(patterns: &[Pattern]) -> ClassDfa {
    tables(&grammar(patterns)).class_dfa
}

/// Returns the state that `text` leads to from the first start state.
pub(crate) fn state_after(dfa: &ClassDfa, text: &str) -> StateId {
    let mut state = dfa.starts[0];
    for character in word(text) {
        state = dfa.next(state, dfa.class_run_at(character).0);
    }
    state
}
