//! Lazy repetition. `x*?s` means the shortest text that matches `x*s`, where `s` is all the rest of that
//! branch of the rule. Inside another repetition, `s` reaches to the end of what is repeated.
//!
//! A rule keeps its lazy repetitions as they are written, since they decide what its captures hold. For
//! the automata they are rewritten as shortest matches.

use super::assertion::{Assertion, Neighbours, any_neighbour};
use super::pattern::{Pattern, PatternKind};
use crate::charset::InputUnit;
use crate::limits::{Limit, LimitExceeded, Limits};

/// Each lazy repetition puts all that follows it two nodes deeper, which counts as a level of nesting.
const NODES_PER_LEVEL: usize = 2;

/// Returns a pattern that has the same matches, and no lazy repetition.
pub(crate) fn rewrite(pattern: &Pattern, limits: &Limits) -> Result<Pattern, LimitExceeded> {
    if !pattern.has_lazy() {
        return Ok(pattern.clone());
    }
    Rewriter { limits, end: None }.followed_by(pattern, Pattern::sequence(Vec::new()))
}

/// Like [`rewrite`], for the head of a rule that ends in `assertion`. A lazy repetition then goes on until
/// that holds too.
pub(crate) fn rewrite_before(
    head: &Pattern,
    assertion: &Assertion,
    unit: InputUnit,
    limits: &Limits,
) -> Result<Pattern, LimitExceeded> {
    if !head.has_lazy() {
        return Ok(head.clone());
    }
    Rewriter { limits, end: Some((assertion, unit)) }
        .followed_by(head, Pattern::sequence(Vec::new()))
}

struct Rewriter<'a> {
    limits: &'a Limits,
    end: Option<(&'a Assertion, InputUnit)>,
}

impl Rewriter<'_> {
    /// Rewrites `pattern` followed by `rest`, which has been rewritten already.
    fn followed_by(&self, pattern: &Pattern, rest: Pattern) -> Result<Pattern, LimitExceeded> {
        let rewritten = match pattern.kind() {
            _ if !pattern.has_lazy() => Pattern::sequence(vec![pattern.clone(), rest]),
            PatternKind::Lazy(repetition) => self.shortest(self.followed_by(repetition, rest)?),
            PatternKind::Capture { inner, .. } => self.followed_by(inner, rest)?,
            PatternKind::Choice(branches) => {
                let mut rewritten = Vec::new();
                for branch in branches {
                    rewritten.push(self.followed_by(branch, rest.clone())?);
                }
                PatternKind::Choice(rewritten).into()
            }
            PatternKind::Repeat { inner, min: 0, max: Some(1) } => {
                PatternKind::Choice(vec![self.followed_by(inner, rest.clone())?, rest]).into()
            }
            &PatternKind::Repeat { ref inner, min, max } => {
                let inner = rewrite(inner, self.limits)?;
                Pattern::sequence(vec![PatternKind::Repeat { inner, min, max }.into(), rest])
            }
            sequence => self.items_followed_by(sequence.children(), rest)?,
        };
        self.limits.check(Limit::Nesting, rewritten.depth() / NODES_PER_LEVEL)?;
        self.limits.check(Limit::Expansion, rewritten.size())?;
        Ok(rewritten)
    }

    fn items_followed_by(
        &self,
        mut items: &[Pattern],
        mut rest: Pattern,
    ) -> Result<Pattern, LimitExceeded> {
        while let Some(last_lazy) = items.iter().rposition(Pattern::has_lazy) {
            let following = Pattern::sequence([&items[last_lazy + 1..], &[rest]].concat());
            rest = self.followed_by(&items[last_lazy], following)?;
            items = &items[..last_lazy];
        }
        Ok(Pattern::sequence([items, &[rest]].concat()))
    }

    /// Returns the shortest matches. Before an assertion, a match is dropped only if a shorter one ends
    /// where the assertion holds.
    fn shortest(&self, matches: Pattern) -> Pattern {
        let Some((assertion, unit)) = self.end else {
            return PatternKind::Shortest(matches).into();
        };
        let too_long = past_an_end(&matches, assertion, unit);
        PatternKind::Difference([matches, too_long]).into()
    }
}

/// Returns the pattern of every text that goes on after one of `matches` at whose end `assertion` holds.
pub fn past_an_end(matches: &Pattern, assertion: &Assertion, unit: InputUnit) -> Pattern {
    let anything = Pattern::anything(unit);
    // The assertion is decided by the character after a match, so that character is included.
    let with_next = Pattern::sequence(vec![matches.clone(), unit.universe().into()]);
    let failing = Pattern::sequence(vec![anything.clone(), failing_text(assertion, unit)]);
    let holding = PatternKind::Difference([with_next, failing]).into();
    Pattern::sequence(vec![holding, anything])
}

/// Returns the pattern of each character before which `assertion` fails. Where the previous character
/// matters, that comes first. The end of the input is left out, since no longer match can follow it.
fn failing_text(assertion: &Assertion, unit: InputUnit) -> Pattern {
    let mut branches = Vec::new();
    for Neighbours { previous, next } in &assertion.forbidden {
        let mut items = Vec::new();
        if *previous != any_neighbour(unit) {
            items.push(previous.intersection(&unit.universe()).into());
        }
        items.push(next.intersection(&unit.universe()).into());
        branches.push(Pattern::sequence(items));
    }
    PatternKind::Choice(branches).into()
}

/// Returns the pattern with each lazy repetition made greedy, which can only add to its matches.
pub(crate) fn made_greedy(pattern: &Pattern) -> Pattern {
    let all = |children: &[Pattern]| children.iter().map(made_greedy).collect();
    match pattern.kind() {
        _ if !pattern.has_lazy() => pattern.clone(),
        PatternKind::Lazy(inner) | PatternKind::Capture { inner, .. } => made_greedy(inner),
        PatternKind::Choice(branches) => PatternKind::Choice(all(branches)).into(),
        &PatternKind::Repeat { ref inner, min, max } => {
            PatternKind::Repeat { inner: made_greedy(inner), min, max }.into()
        }
        sequence => Pattern::sequence(all(sequence.children())),
    }
}

/// Returns whether a match can end with a lazy repetition that has matched nothing.
pub fn can_end_with_empty_lazy(pattern: &Pattern) -> bool {
    match pattern.kind() {
        _ if !pattern.can_end_with_lazy() => false,
        PatternKind::Lazy(repetition) => repetition.matches_empty(),
        other => other.last_children().iter().any(can_end_with_empty_lazy),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::charset::CharSet;
    use crate::testing::{
        accepted, capture, choice, literal, minimal_dfa, plus, range, sequence, star,
    };

    fn lazy_letters() -> Pattern {
        PatternKind::Lazy(star(range('a', 'z'))).into()
    }

    #[test]
    fn the_rest_of_the_rule_reaches_into_captures_and_branches() {
        let body = choice([capture("x", lazy_letters()), literal("-")]);
        let dfa = minimal_dfa(&sequence([body, literal("z")]));
        assert_eq!(accepted(&dfa, &["z", "abz", "azz", "-z"]), ["z", "abz", "-z"]);
    }

    #[test]
    fn each_round_of_a_repetition_is_as_short_as_it_can_be() {
        let round = sequence([literal("-"), lazy_letters(), literal("z")]);
        let dfa = minimal_dfa(&plus(round));
        assert_eq!(accepted(&dfa, &["-az", "-az-z", "-azz"]), ["-az", "-az-z"]);
    }

    #[test]
    fn a_lazy_repetition_goes_on_until_the_assertion_holds() {
        let not_before_a = Assertion::not_before(CharSet::single('a'), InputUnit::Char);
        let head =
            rewrite_before(&lazy_letters(), &not_before_a, InputUnit::Char, &Limits::default());
        assert_eq!(accepted(&minimal_dfa(&head.unwrap()), &["", "aa", "b", "ab"]), ["", "aa"]);
    }

    #[test]
    fn a_long_row_of_lazy_repetitions_meets_the_limit_on_nesting() {
        let row = Pattern::sequence(vec![lazy_letters(); 10_000]);
        assert_eq!(rewrite(&row, &Limits::default()).unwrap_err().limit, Limit::Nesting);
    }
}
