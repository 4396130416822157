//! The grammar of an enum: one mode, with the rules in order of priority.

use std::cmp::Reverse;

use lexgen_automata::charset::{CharSet, InputUnit};
use lexgen_automata::finite::thompson::build_minimal_dfa;
use lexgen_automata::grammar::{Ending, Grammar, Mode, Rule};
use lexgen_automata::limits::{Budget, Limit, LimitExceeded};

use super::assertions::{self, Case};
use super::patterns;
use super::regexes::Regex;
use crate::diagnostic::Diagnostic;
use crate::source::{Name, Span};

/// A definition's place, as the passes know it, is its number.
pub fn span_of(definition: usize) -> Span {
    Span::new(definition, definition + 1)
}

/// A rule's `action` is the number of its definition. With assertions, that may have several rules.
pub fn grammar(
    regexes: &[Regex],
    unit: InputUnit,
    budget: &mut Budget,
) -> Result<Grammar, Diagnostic> {
    let mut rules = Vec::new();
    let mut size = 0_usize;
    for (number, regex) in regexes.iter().enumerate() {
        let span = span_of(number);
        let too_large = |exceeded: LimitExceeded| {
            Diagnostic::past_limit(exceeded, span, "with this pattern, the enum")
        };
        let pattern = patterns::of(&regex.tree, unit);
        size = size.saturating_add(pattern.size());
        budget.limits.check(Limit::Expansion, size).map_err(too_large)?;

        let cases = if regex.tree.properties().look_set().is_empty() {
            vec![Case { head: pattern, forbidden: CharSet::default() }]
        } else {
            let marked = build_minimal_dfa(&pattern, budget).map_err(too_large)?;
            if assertions::starts_with_mark(&marked) {
                let error = Diagnostic::error(span, "a match cannot start with an assertion");
                return Err(
                    error.help("a callback can look back, with `lex.source()` and `lex.span()`")
                );
            }
            assertions::resolve(&marked, unit, budget).map_err(too_large)?
        };
        rules.extend(cases.into_iter().map(|Case { head, forbidden }| Rule {
            span,
            source_index: number,
            action: number,
            modes: vec![0],
            needs_line_start: false,
            head,
            ending: if forbidden.is_empty() {
                Ending::Anything
            } else {
                Ending::NotBefore(forbidden.into())
            },
        }));
    }
    rules.sort_by_key(|rule| Reverse(regexes[rule.action].priority));

    let name = Name { text: "INITIAL".into(), span: Span::default() };
    let modes = vec![Mode { name, inclusive: true, eof: None }];
    Ok(Grammar {
        unit,
        modes,
        rules,
        requirements: Default::default(),
        limits: budget.limits.clone(),
    })
}
