//! Operators that lex applies to a whole rule, or only at its very ends, where a regex applies them to a
//! part of it: `^`, `$`, `/` and a final `(?!c)`. Also `a++`, which is possessive elsewhere.

use rustc_hash::FxHashSet;

use super::foreign_syntax::misread_pattern;
use super::input::LintInput;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::options::Unmatched;
use crate::syntax::{Ast, AstEnding, AstKind, Dialect, Rule, RulePattern};

pub(crate) fn find(input: &LintInput) -> Vec<Diagnostic> {
    let spec = input.spec;
    let mut findings = Vec::new();
    if spec.dialect == Dialect::Flex {
        return findings;
    }
    // An anchor at an end of a definition does anchor, since such a definition is spliced into its rule.
    let mut ends_of_definitions = FxHashSet::default();
    for definition in &spec.definitions {
        ends_of_definitions.extend([definition.body.start, definition.body.end]);
    }
    for node in input.pattern_nodes() {
        findings.extend(possessive_repetition(input, node));
        if let AstKind::Choice(branches) = &node.kind {
            let is_spliced = |span: Span| {
                ends_of_definitions.contains(&span.start) || ends_of_definitions.contains(&span.end)
            };
            let mut anchors =
                branches.iter().filter_map(|branch| plain_anchor(input, branch, true, true));
            findings.extend(anchors.find(|finding| !is_spliced(finding.span)));
        }
    }
    for rule in &spec.rules {
        if let Some(pattern) = &rule.pattern
            && spec.is_spec_file()
        {
            findings.extend(operator_of_whole_rule(input, rule, pattern));
            if let AstKind::Sequence(_) = pattern.head.kind {
                let is_open_ended = matches!(pattern.ending, AstEnding::Anything);
                findings.extend(plain_anchor(
                    input,
                    &pattern.head,
                    !pattern.line_start,
                    is_open_ended,
                ));
            }
        }
    }
    findings
}

/// Finds a plain `^` that `tree` starts with, as in `(^a)`, or a plain `$` that it ends with, as in `a$(?!b)`.
fn plain_anchor(
    input: &LintInput,
    tree: &Ast,
    checks_start: bool,
    checks_end: bool,
) -> Option<Diagnostic> {
    let items = match &tree.kind {
        AstKind::Sequence(items) => &items[..],
        _ => std::slice::from_ref(tree),
    };
    let first = items.iter().find(|item| !item.is_zero_width())?;
    let last = items.iter().rfind(|item| !item.is_zero_width())?;
    let (span, anchor, end) = if checks_start && input.text_at(first.span) == "^" {
        (first.span, '^', "starts")
    } else if checks_end && input.text_at(last.span) == "$" {
        (last.span, '$', "ends")
    } else {
        return None;
    };
    let finding = misread_pattern(span, &format!("within a rule, `{anchor}` is a plain character"))
        .help(format!(
            "for the anchor, give this case a rule of its own that {end} with `{anchor}`"
        ))
        .help(format!("for the character, write `\\{anchor}`"));
    Some(finding)
}

/// Finds `^a|b`, `a|b$` and `a|b(?!c)`. In a search, whose patterns tend to be pasted, it also finds `a/b`.
fn operator_of_whole_rule(
    input: &LintInput,
    rule: &Rule,
    pattern: &RulePattern,
) -> Option<Diagnostic> {
    if matches!(pattern.ending, AstEnding::Context(_))
        && input.spec.options.unmatched == Unmatched::Skip
    {
        let finding = misread_pattern(
            rule.span,
            "this rule's `/` starts trailing context, and matches no slash",
        )
        .help("for a slash, write `\\/`")
        .help("if trailing context is meant, turn this warning off");
        return Some(finding);
    }
    // The node of a group lies within its parentheses, and so does not start where the rule does.
    let is_bare_choice = matches!(pattern.head.kind, AstKind::Choice(_))
        && pattern.head.span.start == rule.span.start + usize::from(pattern.line_start)
        && input.text_at(pattern.head.span).contains('|');
    let (operator, example) = match pattern.ending {
        _ if !is_bare_choice => return None,
        AstEnding::NotBefore(_) => ("a final `(?!..)`", "(a|b)(?!c)"),
        AstEnding::LineEnd => ("a final `$`", "(a|b)$"),
        _ if pattern.line_start => ("a first `^`", "^(a|b)"),
        _ => return None,
    };
    let finding =
        misread_pattern(rule.span, &format!("in a spec file, {operator} applies to every branch"))
            .help(format!("if that is meant, put the branches in parentheses, as in `{example}`"))
            .help("if not, give that branch a rule of its own");
    Some(finding)
}

/// Finds `a++` and `a*+`.
fn possessive_repetition(input: &LintInput, node: &Ast) -> Option<Diagnostic> {
    let AstKind::Repeat { inner, min: 1, max: None } = &node.kind else { return None };
    let AstKind::Repeat { max: None, .. } = inner.kind else { return None };
    let finding = misread_pattern(
        node.span,
        "this `+` repeats a repetition, and does not make it possessive",
    )
    .help("leave it out: a scanner never backtracks, so it would save no time");
    // In a file, parentheses show that no possessive repetition is meant.
    if input.text_at(node.span).ends_with(")+") { None } else { Some(finding) }
}

#[cfg(test)]
mod tests {
    use crate::lints::testing::findings;

    /// Returns the text that each finding points at.
    fn marked(definitions: &str, pattern: &str) -> Vec<String> {
        let found = findings(super::find, &format!("{definitions}\n%%\n{pattern} Token::A\n"));
        found.iter().map(|finding| finding.replace("misread-pattern: ", "")).collect()
    }

    #[test]
    fn an_anchor_anywhere_but_at_the_very_end_is_a_character() {
        for (pattern, anchor) in [("(^|,)a", "^"), ("a$|b", "$"), ("(?<!x)^b", "^"), ("(d$)", "$")]
        {
            assert_eq!(marked("", pattern), [anchor]);
        }
        assert!(marked("", r#"^(a|\^|"$"|[$]|b)$"#).is_empty());
        assert!(marked("D ^x|y", "{D}").is_empty());
    }

    #[test]
    fn an_operator_at_an_end_applies_to_every_branch() {
        for pattern in ["a|b(?!c)", "^a|b", "(a)|b$"] {
            assert_eq!(marked("", pattern), [pattern]);
        }
        for pattern in ["(a|b)(?!c)", "^(a|b)", "^[a]{+}[b]", "a/b"] {
            assert!(marked("", pattern).is_empty(), "{pattern}");
        }
        assert_eq!(marked("%option unmatched=skip", "a/b"), ["a/b"]);
    }

    #[test]
    fn no_repetition_is_possessive() {
        assert_eq!(marked("", "a++b"), ["a++"]);
        assert!(marked("", "(a+)+b").is_empty());
    }
}
