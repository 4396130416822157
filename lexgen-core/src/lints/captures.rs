//! Captures that their action does not use.

use super::LintInput;
use crate::diagnostic::Diagnostic;
use crate::resolve::captures::capture_span;

pub fn find(subject: &LintInput) -> Vec<Diagnostic> {
    let mut findings = Vec::new();
    for rule in &subject.grammar.rules {
        let Some(written) = &subject.spec.rules[rule.source_index].pattern else { continue };
        let action = &subject.actions.by_index[rule.action];
        let names = rule.head.captures().iter().map(|capture| &capture.name);
        for name in names
            .filter(|name| !name.starts_with('_') && !action.variable_names.contains_key(*name))
        {
            let message = format!("the action does not use the capture `{name}`");
            let finding =
                Diagnostic::finding("unused-capture", capture_span(name, &written.head), message);
            findings.push(finding.help(format!("remove the capture, or call it `_{name}`")));
        }
    }
    findings
}
