//! Applies a spec's `allow` lists, and puts the remaining diagnostics in order.

use crate::diagnostic::{ALL_FINDINGS, Diagnostic, FINDING_NAMES};
use crate::source::{Name, Span};
use crate::syntax::file::other_tools;
use crate::syntax::{Rule, SyntaxTree};

/// Each unknown name costs a search for the nearest known one, so only this many are reported.
const MAX_UNKNOWN_NAMES: usize = 100;

/// Returns an error for each name in an `allow` list that names no finding.
pub(crate) fn unknown_finding_names(spec: &SyntaxTree) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    add_unknown_names(&spec.options.allowed_findings, &mut errors);
    for rule in &spec.rules {
        add_unknown_names(&rule.allowed_findings, &mut errors);
    }
    errors
}

fn add_unknown_names(names: &[Name], errors: &mut Vec<Diagnostic>) {
    for Name { text, span } in names {
        let is_known = text == ALL_FINDINGS || FINDING_NAMES.contains(&text.as_str());
        if !is_known && errors.len() < MAX_UNKNOWN_NAMES {
            let error = Diagnostic::error(*span, format!("there is no warning called `{text}`"));
            let help = format!("the warnings are {}", FINDING_NAMES.join(", "));
            errors.push(error.suggest_name(text, FINDING_NAMES.to_vec(), help));
        }
    }
}

/// Drops the findings that the spec allows, and puts what is left in the order of the text.
pub(crate) fn filter_and_sort(spec: &SyntaxTree, diagnostics: &mut Vec<Diagnostic>) {
    let mut rules_with_lists = Vec::new();
    for rule in &spec.rules {
        if !rule.allowed_findings.is_empty() {
            rules_with_lists.push(rule);
        }
    }
    diagnostics.retain(|found| !is_allowed(found, spec, &rules_with_lists));

    if let Some(error) = other_tool_error(diagnostics) {
        *diagnostics = vec![error];
    }
    // An error sorts before the warning that it was made from, so the error is the one that stays.
    diagnostics.sort_by_key(|found| (found.span.start, !found.is_error()));
    diagnostics.dedup_by(|one, other| one.span == other.span && one.message == other.message);
}

fn is_allowed(diagnostic: &Diagnostic, spec: &SyntaxTree, rules_with_lists: &[&Rule]) -> bool {
    let Some(finding) = diagnostic.finding_name else { return false };
    if diagnostic.is_error() {
        return false;
    }
    for rule in rules_with_lists {
        if list_allows(&rule.allowed_findings, finding) && is_in_rule(diagnostic.span, rule, spec) {
            return true;
        }
    }
    list_allows(&spec.options.allowed_findings, finding)
}

fn list_allows(names: &[Name], finding: &str) -> bool {
    names.iter().any(|name| name.text == finding || name.text == ALL_FINDINGS)
}

/// Whether `span` is within a rule's pattern, its action, or the name of one of its modes.
fn is_in_rule(span: Span, rule: &Rule, spec: &SyntaxTree) -> bool {
    if let Some(action) = spec.actions.get(rule.action)
        && action.span.contains(span)
    {
        return true;
    }
    rule.span.contains(span) || rule.modes.iter().any(|mode| mode.span.contains(span))
}

/// If a spec that has errors was written for another tool, returns the one error that says so.
/// All the others are only symptoms.
fn other_tool_error(diagnostics: &[Diagnostic]) -> Option<Diagnostic> {
    if !diagnostics.iter().any(Diagnostic::is_error) {
        return None;
    }
    let finding =
        diagnostics.iter().find(|found| found.finding_name == Some(other_tools::FINDING))?;
    Some(finding.clone().into_error())
}

#[cfg(test)]
mod tests {
    use crate::lints::testing::reported_names;

    #[test]
    fn findings_come_in_the_order_of_the_text() {
        let names = reported_names("%%\na ();\na ();\n[A-z]+ ();\n");
        assert_eq!(names, ["dead-rule", "mixed-case-range"]);
    }

    #[test]
    fn an_option_allows_a_finding() {
        let names = reported_names("%option allow=\"dead-rule\"\n%%\na ();\na ();\n[A-z]+ ();\n");
        assert_eq!(names, ["mixed-case-range"]);
    }

    #[test]
    fn an_unknown_name_is_an_error() {
        assert_eq!(reported_names("%option allow=\"dead-rules\"\n%%\na ();\n"), ["error"]);
    }
}
