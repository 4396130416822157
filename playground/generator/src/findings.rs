//! What the editor shows of a spec: the findings of `lexgen check`, and colours.

use lexgen_core::Severity;
use lexgen_core::internal::{
    Diagnostic, Job, Source, SpecTokenKind, in_order, quoted, report_all_findings,
};
use serde::Serialize;

use crate::offsets::{Offsets, Range};

#[derive(Serialize)]
pub struct CheckedSpec {
    findings: Vec<Finding>,
    highlights: Vec<Highlight>,
    definitions: Vec<String>,
    modes: Vec<String>,
}

#[derive(Serialize)]
struct Finding {
    #[serde(flatten)]
    range: Range,
    line: usize,
    severity: &'static str,
    name: Option<&'static str>,
    message: String,
    /// The label, the related places, the example and the help, as a line each.
    details: Vec<String>,
    /// Text that fixes the mistake, if it replaces the range.
    replacement: Option<String>,
}

#[derive(Serialize)]
struct Highlight {
    #[serde(flatten)]
    range: Range,
    kind: &'static str,
}

pub fn check(job: &mut Job, source: &Source) -> CheckedSpec {
    report_all_findings(job, &[]);
    let offsets = Offsets::new(&source.text);
    let mut findings = Vec::new();
    for diagnostic in job.take_diagnostics() {
        findings.push(finding(diagnostic, source, &offsets));
    }
    let mut highlights = Vec::new();
    for token in in_order(job.spec.tokens.clone()) {
        let range = offsets.range(token.span.start, token.span.end);
        highlights.push(Highlight { range, kind: highlight_kind(token.kind) });
    }
    CheckedSpec {
        findings,
        highlights,
        definitions: job
            .spec
            .definitions
            .iter()
            .map(|definition| definition.name.text.clone())
            .collect(),
        modes: job.grammar.modes.iter().map(|mode| mode.name.text.clone()).collect(),
    }
}

fn finding(diagnostic: Diagnostic, source: &Source, offsets: &Offsets) -> Finding {
    let mut details = Vec::new();
    if !diagnostic.label.is_empty() {
        details.push(diagnostic.label.clone());
    }
    for (span, label) in &diagnostic.related {
        details.push(format!("line {}: {label}", source.line(span.start)));
    }
    if let Some(example) = &diagnostic.example {
        details.push(format!("example: {}", quoted(example)));
    }
    details.extend(diagnostic.help.iter().map(|help| format!("help: {help}")));
    Finding {
        range: offsets.range(diagnostic.span.start, diagnostic.span.end),
        line: source.line(diagnostic.span.start),
        severity: match diagnostic.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            _ => "info",
        },
        name: diagnostic.finding_name,
        replacement: diagnostic.replacement(source),
        message: diagnostic.message,
        details,
    }
}

fn highlight_kind(kind: SpecTokenKind) -> &'static str {
    match kind {
        SpecTokenKind::Definition | SpecTokenKind::DefinitionUse | SpecTokenKind::CaptureName => {
            "name"
        }
        SpecTokenKind::Mode | SpecTokenKind::ModeUse => "mode",
        SpecTokenKind::Keyword | SpecTokenKind::Operator => "keyword",
        SpecTokenKind::Comment => "comment",
        SpecTokenKind::Quoted | SpecTokenKind::IncludePath => "string",
        SpecTokenKind::Set => "class",
    }
}
