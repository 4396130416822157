//! Captures that their action does not use.

use super::Subject;
use crate::diagnostic::Diagnostic;
use crate::resolve::captures::place_of;

pub fn find(subject: &Subject) -> Vec<Diagnostic> {
    let mut findings = Vec::new();
    for rule in &subject.grammar.rules {
        let Some(written) = &subject.spec.rules[rule.written].pattern else { continue };
        let action = &subject.actions.each[rule.action];
        let names = rule.head.captures().iter().map(|capture| &capture.name);
        for name in names.filter(|name| !name.starts_with('_') && !action.words.contains_key(*name))
        {
            let message = format!("the action does not use the capture `{name}`");
            let finding =
                Diagnostic::finding("unused-capture", place_of(name, &written.head), message);
            findings.push(finding.help(format!("remove the capture, or call it `_{name}`")));
        }
    }
    findings
}
