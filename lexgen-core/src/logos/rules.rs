//! Makes the grammar of an enum: one mode, with the rules in order of priority.

use std::cmp::Reverse;

use lexgen_automata::charset::InputUnit;
use lexgen_automata::finite::thompson::build_minimal_dfa;
use lexgen_automata::grammar::assertion::Assertion;
use lexgen_automata::grammar::starts::Starts;
use lexgen_automata::grammar::{Ending, Grammar, Mode, Rule};
use lexgen_automata::limits::{Budget, Limit, LimitExceeded};

use super::assertions;
use super::patterns;
use super::regexes::Regex;
use crate::diagnostic::Diagnostic;
use crate::source::{Name, Span};

/// Returns the span that stands for a definition in the passes, which know nothing of rustc's
/// spans. It starts at the definition's index.
pub(crate) fn definition_span(index: usize) -> Span {
    Span::new(index, index + 1)
}

/// Returns a grammar in which a rule's `action` is the index of its definition. A definition with
/// assertions can have several rules.
pub(crate) fn grammar(
    regexes: &[Regex],
    unit: InputUnit,
    budget: &mut Budget,
) -> Result<Grammar, Diagnostic> {
    let mut rules = Vec::new();
    let mut total_size = 0_usize;
    for (index, regex) in regexes.iter().enumerate() {
        let span = definition_span(index);
        let too_large = |exceeded: LimitExceeded| {
            Diagnostic::past_limit(exceeded, span, "with this pattern, the enum")
        };
        let new_rule = |head, ending| Rule {
            span,
            source_index: index,
            action: index,
            modes: vec![0],
            needs_line_start: false,
            start_assertion: Assertion::default(),
            head,
            ending,
        };

        let pattern = patterns::from_regex(&regex.tree, unit);
        total_size = total_size.saturating_add(pattern.size());
        budget.limits.check(Limit::Expansion, total_size).map_err(too_large)?;
        if regex.tree.properties().look_set().is_empty() {
            rules.push(new_rule(pattern, Ending::Anything));
            continue;
        }

        let marked = build_minimal_dfa(&pattern, budget).map_err(too_large)?;
        if assertions::starts_with_mark(&marked) {
            let error = Diagnostic::error(span, "a match cannot start with an assertion");
            return Err(
                error.help("a callback can look back, with `lex.source()` and `lex.span()`")
            );
        }
        for guarded in assertions::remove_marks(&marked, unit, budget).map_err(too_large)? {
            let ending = if guarded.forbidden_next.is_empty() {
                Ending::Anything
            } else {
                Ending::Assertion(Assertion::not_before(guarded.forbidden_next, unit))
            };
            rules.push(new_rule(guarded.head, ending));
        }
    }
    rules.sort_by_key(|rule| Reverse(regexes[rule.action].priority));

    let name = Name { text: "INITIAL".into(), span: Span::default() };
    Ok(Grammar {
        unit,
        modes: vec![Mode::new(name, true)],
        rules,
        starts: Starts::without_look_behind(unit),
        requirements: Default::default(),
        limits: budget.limits.clone(),
    })
}

#[cfg(test)]
mod tests {
    use lexgen_automata::limits::Limits;

    use super::*;

    fn grammar_for(definitions: &[(&str, usize)]) -> Result<Grammar, Diagnostic> {
        let mut regexes = Vec::new();
        for &(regex, priority) in definitions {
            regexes.push(Regex { tree: regex_syntax::parse(regex).unwrap(), priority });
        }
        grammar(&regexes, InputUnit::Char, &mut Budget::new(&Limits::fixed("`lexgen!`")))
    }

    #[test]
    fn rules_come_by_priority_and_then_as_they_were_written() {
        let grammar = grammar_for(&[("a", 1), ("b", 5), ("c", 1)]).unwrap();
        assert_eq!(Vec::from_iter(grammar.rules.iter().map(|rule| rule.action)), [1, 0, 2]);
    }

    #[test]
    fn a_final_word_boundary_becomes_look_ahead() {
        let grammar = grammar_for(&[(r"if(?-u:\b)", 1)]).unwrap();
        let may_end_before = |next: char| grammar.rules[0].may_end_between('f'.into(), next.into());
        assert_eq!(['a', '_', ' '].map(may_end_before), [false, false, true]);
    }

    #[test]
    fn an_assertion_that_never_holds_leaves_no_rule() {
        assert!(grammar_for(&[(r"a(?-u:\b)b", 1)]).unwrap().rules.is_empty());
    }

    #[test]
    fn an_assertion_cannot_come_first() {
        let error = grammar_for(&[("a", 1), ("^b", 1)]).err().unwrap();
        assert_eq!(error.message, "a match cannot start with an assertion");
        assert_eq!(error.span, definition_span(1));
    }
}
