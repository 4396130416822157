//! Lazy repetition that gives other matches here than in a regex engine.
//!
//! An engine lets what follows the repetition take all that it can, and comes back to the repetition if
//! anything later fails. Here the rest of the branch is as short as it can be, and within a repeated
//! group the rest ends with that group.

use lexgen_automata::charset::{CharSet, InputUnit};
use lexgen_automata::finite::thompson::build_minimal_dfa;
use lexgen_automata::grammar::assertion::Assertion;
use lexgen_automata::grammar::lazy::past_an_end;
use lexgen_automata::grammar::pattern::{Pattern, PatternKind};
use lexgen_automata::grammar::{Ending, Rule};
use lexgen_automata::limits::Budget;

use super::input::LintInput;
use crate::diagnostic::Diagnostic;

/// Each tail takes an automaton, so no more than this many of one rule are looked at.
const MAX_TAILS: usize = 16;

/// What follows the last lazy repetition in each branch of a rule.
#[derive(Default)]
struct Tails {
    all: Vec<Pattern>,
    /// Whether a lazy repetition is in a repeated group, after which more has to match.
    is_confined: bool,
}

pub(crate) fn find(input: &LintInput) -> Vec<Diagnostic> {
    let unit = input.grammar.unit;
    let mut budget = Budget::new(&input.grammar.limits);
    let mut findings = Vec::new();
    for rule in &input.grammar.rules {
        let mut tails = Tails::default();
        tails.collect(&rule.head, &Pattern::sequence(Vec::new()));
        if tails.is_confined {
            findings.push(confined_finding(rule));
        }
        if tails.all.iter().any(|tail| is_cut_short(tail, &rule.ending, unit, &mut budget)) {
            findings.push(cut_short_finding(rule));
        }
    }
    findings
}

impl Tails {
    /// Adds the tails of `pattern`, which is followed by `rest`.
    fn collect(&mut self, pattern: &Pattern, rest: &Pattern) {
        match pattern.kind() {
            _ if !pattern.has_lazy() || self.all.len() == MAX_TAILS => {}
            PatternKind::Lazy(_) => self.all.push(rest.clone()),
            PatternKind::Sequence(items) => {
                let last = items.iter().rposition(Pattern::has_lazy).unwrap_or(0);
                let following = [&items[last + 1..], std::slice::from_ref(rest)].concat();
                self.collect(&items[last], &Pattern::sequence(following));
            }
            PatternKind::Repeat { inner, min, max } if (*min, *max) != (0, Some(1)) => {
                self.is_confined |= !rest.matches_empty();
                self.collect(inner, &Pattern::sequence(Vec::new()));
            }
            other => other.children().iter().for_each(|child| self.collect(child, rest)),
        }
    }
}

/// Returns whether one match of `tail` goes on after another, at which the rule would then end.
fn is_cut_short(tail: &Pattern, ending: &Ending, unit: InputUnit, budget: &mut Budget) -> bool {
    let assertion = match ending {
        Ending::Anything => Assertion::default(),
        Ending::Assertion(assertion) => assertion.clone(),
        Ending::LineEnd => {
            Assertion::not_before(unit.universe().difference(&CharSet::single('\n')), unit)
        }
        // Trailing context is lex's own, so such a rule has not come from a regex.
        Ending::Context(_) => return false,
    };
    let dropped = PatternKind::Intersection([tail.clone(), past_an_end(tail, &assertion, unit)]);
    let dfa = build_minimal_dfa(&dropped.into(), budget);
    dfa.is_ok_and(|dfa| dfa.accepts.iter().any(|rules| !rules.is_empty()))
}

fn cut_short_finding(rule: &Rule) -> Diagnostic {
    let message = "after a lazy repetition, the rest of the pattern also takes as little as it can";
    Diagnostic::finding("lazy-repetition", rule.span, message)
        .label("a regex engine can match more here")
        .help("forbid each character that could go on with the match, as `(?![0-9.])` does in `=.*?[0-9.]+(?![0-9.])`")
}

fn confined_finding(rule: &Rule) -> Diagnostic {
    let message = "a lazy repetition in a repeated group always stops at its first chance";
    Diagnostic::finding("lazy-repetition", rule.span, message)
        .label("a regex engine would let it go further if what follows the group fails")
        .help("to stop there, leave the delimiter out of a class, as in `([^,]*,)+x`; to go further, leave out the `?`")
}

#[cfg(test)]
mod tests {
    use crate::lints::testing::findings;

    fn count(pattern: &str) -> usize {
        findings(super::find, &format!("%%\n{pattern} Token::A\n")).len()
    }

    #[test]
    fn a_rest_that_can_go_on_after_a_match_is_cut_short() {
        for pattern in [
            "=.*?[0-9]+",
            "(<.*?>|a)(?<x>b?)",
            r"=.*?[0-9.]+(?!\w)",
            r".+?\.(json|js)",
            "#.*?(x[0-9]+){2}",
        ] {
            assert_eq!(count(pattern), 1, "{pattern}");
        }
        for pattern in
            ["=.*?[0-9]+;", "=.*?[0-9.]+(?![0-9.])", "(<.*?>)+b*", "a.*?>|b+", "=.*?[0-9]+$"]
        {
            assert_eq!(count(pattern), 0, "{pattern}");
        }
    }

    #[test]
    fn a_repeated_group_hides_what_follows_it() {
        assert_eq!(["(.*?,){2}P", "(.*?,){2}", "(.*?,)?P"].map(count), [1, 0, 0]);
    }
}
