//! Captures that their action does not use.

use super::input::LintInput;
use crate::diagnostic::Diagnostic;
use crate::resolve::captures::capture_span;

pub(crate) fn find(input: &LintInput) -> Vec<Diagnostic> {
    let mut findings = Vec::new();
    for rule in &input.grammar.rules {
        let Some(written) = &input.spec.rules[rule.source_index].pattern else { continue };
        let action = &input.actions.by_index[rule.action];
        for capture in rule.head.captures() {
            let name = &capture.name;
            if name.starts_with('_') || action.variable_names.contains_key(name) {
                continue;
            }
            let span = capture_span(name, &written.head);
            let message = format!("the action does not use the capture `{name}`");
            let finding = Diagnostic::finding("unused-capture", span, message);
            findings.push(finding.help(format!("remove the capture, or call it `_{name}`")));
        }
    }
    findings
}

#[cfg(test)]
mod tests {
    use crate::lints::testing::findings;

    #[test]
    fn a_capture_is_used_or_starts_with_an_underscore() {
        let spec = "%%\n(?<key>a)(?<_sign>=)(?<value>b) Token::Key(key)\n";
        assert_eq!(findings(super::find, spec), ["unused-capture: value"]);
    }
}
