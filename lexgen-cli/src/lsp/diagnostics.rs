//! Findings as the protocol has them, and their quick fixes.

use lexgen_core::Severity;
use lexgen_core::internal::{Diagnostic, printable, quoted};
use lsp_types::{
    CodeAction, CodeActionKind, DiagnosticRelatedInformation, DiagnosticSeverity, Location,
    NumberOrString, PublishDiagnosticsParams, Range, TextEdit, Uri, WorkspaceEdit,
};

use super::document::Document;
use super::transport;

/// An editor is no help with more.
const MOST_SHOWN: usize = 1000;

/// A replacement is the diagnostic's `data`.
pub fn converted(document: &Document, all: &[Diagnostic]) -> Vec<lsp_types::Diagnostic> {
    let convert = |found: &Diagnostic| {
        let mut lines = vec![found.message.clone()];
        lines.extend((!found.label.is_empty()).then(|| found.label.clone()));
        lines.extend(found.example.iter().map(|example| format!("example: {}", quoted(example))));
        lines.extend(found.help.iter().map(|help| format!("help: {help}")));
        let related = found.related.iter().map(|(span, label)| DiagnosticRelatedInformation {
            location: Location::new(document.uri.clone(), document.range(*span)),
            message: printable(label),
        });
        lsp_types::Diagnostic {
            range: document.range(found.span),
            severity: Some(match found.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                _ => DiagnosticSeverity::HINT,
            }),
            code: found.finding_name.map(|name| NumberOrString::String(name.into())),
            source: Some("lexgen".into()),
            message: Vec::from_iter(lines.iter().map(|line| printable(line))).join("\n"),
            related_information: if found.related.is_empty() {
                None
            } else {
                Some(related.collect())
            },
            data: found.replacement(&document.source).map(Into::into),
            ..lsp_types::Diagnostic::default()
        }
    };
    // The note that a spec is read as flex is about the command line.
    all.iter()
        .filter(|found| found.severity != Severity::Note)
        .take(MOST_SHOWN)
        .map(convert)
        .collect()
}

pub fn publish(uri: &Uri, version: Option<i32>, diagnostics: &[lsp_types::Diagnostic]) {
    let parameters = PublishDiagnosticsParams::new(uri.clone(), diagnostics.into(), version);
    transport::notify("textDocument/publishDiagnostics", parameters);
}

/// One for each diagnostic that touches `range` and has a replacement.
pub fn quick_fixes(uri: &Uri, shown: &[lsp_types::Diagnostic], range: Range) -> Vec<CodeAction> {
    let fix = |found: &lsp_types::Diagnostic| {
        let replacement = found.data.as_ref()?.as_str()?;
        Some(CodeAction {
            title: if replacement.is_empty() {
                "Remove it".into()
            } else {
                format!("Write `{}`", printable(replacement))
            },
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![found.clone()]),
            edit: Some(WorkspaceEdit::new(
                [(uri.clone(), vec![TextEdit::new(found.range, replacement.into())])].into(),
            )),
            is_preferred: Some(true),
            ..CodeAction::default()
        })
    };
    shown
        .iter()
        .filter(|found| found.range.start <= range.end && range.start <= found.range.end)
        .filter_map(fix)
        .collect()
}
