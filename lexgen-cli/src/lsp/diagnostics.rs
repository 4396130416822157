//! Findings as the protocol has them, and their quick fixes.

use lexgen_core::Severity;
use lexgen_core::internal::{Diagnostic, printable, quoted};
use lsp_types::{DiagnosticSeverity, Range, TextEdit};
use serde_json::{Value, json};

use super::capabilities::{APPLY_FIX, Client};
use super::document::Document;
use super::transport;

/// An editor is no help with more.
const MAX_SHOWN: usize = 1000;

/// A diagnostic for the editor.
#[derive(Clone)]
pub struct Shown {
    range: Range,
    /// The text that fixes it, when that is put at `range`.
    replacement: Option<String>,
    json: Value,
}

pub fn converted(document: &Document, all: &[Diagnostic]) -> Vec<Shown> {
    // The note that a spec is read as flex is about the command line.
    let wanted = all.iter().filter(|found| found.severity != Severity::Note);
    wanted.take(MAX_SHOWN).map(|found| convert(document, found)).collect()
}

/// A diagnostic in an included file is shown at the directive, with a link to its own place.
fn convert(document: &Document, found: &Diagnostic) -> Shown {
    let source = &document.source;
    let mut lines = vec![found.message.clone()];
    if !found.label.is_empty() {
        lines.push(found.label.clone());
    }
    lines.extend(found.example.iter().map(|example| format!("example: {}", quoted(example))));
    lines.extend(found.help.iter().map(|help| format!("help: {help}")));
    let mut related = found.related.clone();
    let (span, replacement) = match source.included_file(found.span) {
        Some(file) => {
            lines[0] = format!("{}: {}", source.position(found.span), found.message);
            related.insert(0, (found.span, found.message.clone()));
            (file.directive, None)
        }
        None => (found.span, found.replacement(source)),
    };

    let range = document.range(span);
    let mut json = json!({
        "range": range,
        "severity": if found.is_error() { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING },
        "source": "lexgen",
        "message": Vec::from_iter(lines.iter().map(|line| printable(line))).join("\n"),
    });
    if let Some(name) = found.finding_name {
        json["code"] = name.into();
    }
    let mut links = Vec::new();
    for (span, label) in related {
        links.push(json!({ "location": document.location(span), "message": printable(&label) }));
    }
    if !links.is_empty() {
        json["relatedInformation"] = links.into();
    }
    Shown { range, replacement, json }
}

/// A closed document has no version.
pub fn publish(uri: &str, version: Option<i32>, shown: &[Shown]) {
    let diagnostics = Vec::from_iter(shown.iter().map(|found| &found.json));
    let mut parameters = json!({ "uri": uri, "diagnostics": diagnostics });
    if let Some(version) = version {
        parameters["version"] = version.into();
    }
    transport::notify("textDocument/publishDiagnostics", parameters);
}

/// Returns a fix for each diagnostic that touches `range` and has a replacement.
pub fn quick_fixes(document: &Document, shown: &[Shown], range: Range, client: &Client) -> Value {
    let mut fixes = Vec::new();
    for found in shown
        .iter()
        .filter(|found| found.range.start <= range.end && range.start <= found.range.end)
    {
        let Some(replacement) = &found.replacement else { continue };
        let title = if replacement.is_empty() {
            "Remove it".into()
        } else {
            format!("Write `{}`", printable(replacement))
        };
        let edit = document.workspace_edit(&[TextEdit::new(found.range, replacement.clone())]);
        fixes.push(if client.takes_code_actions {
            json!({ "title": title, "kind": "quickfix", "diagnostics": [found.json], "edit": edit, "isPreferred": true })
        } else {
            json!({ "title": title, "command": APPLY_FIX, "arguments": [edit] })
        });
    }
    fixes.into()
}
