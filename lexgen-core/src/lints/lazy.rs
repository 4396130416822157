//! A greedy repetition at the end of a branch that has a lazy one. Other tools let it take all that it can,
//! but here the match is the shortest.

use lexgen_automata::grammar::Ending;
use lexgen_automata::grammar::pattern::{Pattern, PatternKind};

use super::input::LintInput;
use crate::diagnostic::Diagnostic;

pub(crate) fn find(input: &LintInput) -> Vec<Diagnostic> {
    let mut findings = Vec::new();
    for rule in &input.grammar.rules {
        if rule.ending == Ending::Anything
            && rule.head.has_lazy()
            && ends_greedily(&rule.head, false)
        {
            let message =
                "after a lazy repetition, the last repetition also takes as little as it can";
            let finding = Diagnostic::finding("lazy-repetition", rule.span, message)
                .label("the match is the shortest for all the rest of the branch")
                .help("say what must not follow, as `(?![0-9])` does in `=.*?[0-9]+(?![0-9])`");
            findings.push(finding);
        }
    }
    findings
}

/// Returns whether a match can end with a greedy repetition that comes after a lazy one.
fn ends_greedily(pattern: &Pattern, is_after_lazy: bool) -> bool {
    match pattern.kind() {
        PatternKind::Repeat { min, max, .. } => is_after_lazy && *max != Some(*min),
        PatternKind::Sequence(items) => items.split_last().is_some_and(|(last, earlier)| {
            ends_greedily(last, is_after_lazy || earlier.iter().any(reaches_past_its_end))
        }),
        PatternKind::Choice(branches) => {
            branches.iter().any(|branch| ends_greedily(branch, is_after_lazy))
        }
        PatternKind::Capture { inner, .. } => ends_greedily(inner, is_after_lazy),
        _ => false,
    }
}

/// Returns whether a pattern has a lazy repetition that is not confined to a repeated part.
fn reaches_past_its_end(pattern: &Pattern) -> bool {
    match pattern.kind() {
        _ if !pattern.has_lazy() => false,
        PatternKind::Lazy(_) => true,
        PatternKind::Repeat { min, max, .. } if (*min, *max) != (0, Some(1)) => false,
        kind => kind.children().iter().any(reaches_past_its_end),
    }
}

#[cfg(test)]
mod tests {
    use crate::lints::testing::findings;

    fn count(pattern: &str) -> usize {
        findings(super::find, &format!("%%\n{pattern} Token::A\n")).len()
    }

    #[test]
    fn only_a_repetition_that_nothing_forces_to_go_on_is_cut_short() {
        assert_eq!(["=.*?[0-9]+", "(<.*?>|a)(?<x>b?)"].map(count), [1; 2]);
        assert_eq!(
            ["=.*?[0-9]+;", "=.*?[0-9]+(?![0-9])", "(<.*?>)+b*", "a.*?>|b+"].map(count),
            [0; 4]
        );
    }
}
