//! The outline of a spec: its definitions, modes and rules.

use lexgen_automata::span::Span;
use lexgen_core::internal::{SyntaxTree, is_included, printable, truncate_with_ellipsis};
use lsp_types::SymbolKind;
use serde_json::{Value, json};

use super::capabilities::Client;
use super::document::Document;

/// What an entry shows at most.
const LONGEST_ENTRY: usize = 60;
const MAX_MODES: usize = 20;

struct Entry {
    name: Span,
    whole: Span,
    kind: SymbolKind,
    /// It may be empty.
    detail: String,
}

fn shown(document: &Document, span: Span) -> String {
    printable(&truncate_with_ellipsis(document.source.slice(span), LONGEST_ENTRY))
}

/// Returns the entries in the order of the text, in the form that the client takes.
pub fn symbols(document: &Document, client: &Client) -> Value {
    let mut entries = entries(document, &document.read().spec, client);
    entries.retain(|entry| {
        !is_included(entry.name) && !document.source.slice(entry.name).trim().is_empty()
    });
    entries.sort_by_key(|entry| entry.whole.start);
    let symbol = |Entry { name, whole, kind, detail }| {
        let mut symbol = json!({ "name": shown(document, name), "kind": kind });
        if !client.takes_nested_symbols {
            symbol["location"] = document.location(whole);
            return symbol;
        }
        symbol["range"] = json!(document.range(whole));
        symbol["selectionRange"] = json!(document.range(name));
        if !detail.is_empty() {
            symbol["detail"] = detail.into();
        }
        symbol
    };
    entries.into_iter().map(symbol).collect()
}

fn entries(document: &Document, spec: &SyntaxTree, client: &Client) -> Vec<Entry> {
    let mut entries = Vec::new();
    for definition in &spec.definitions {
        let name = definition.name.span;
        let detail = shown(document, definition.body);
        entries.push(Entry {
            name,
            whole: name.to(definition.body),
            kind: SymbolKind::CONSTANT,
            detail,
        });
    }
    for mode in &spec.modes {
        let kind =
            if client.takes_all_symbol_kinds { SymbolKind::ENUM_MEMBER } else { SymbolKind::ENUM };
        let detail = if mode.inclusive { "inclusive mode" } else { "exclusive mode" };
        entries.push(Entry {
            name: mode.name.span,
            whole: mode.name.span,
            kind,
            detail: detail.into(),
        });
    }
    let line = |offset| document.source.line(offset);
    for rule in &spec.rules {
        let whole = match spec.actions.get(rule.action) {
            Some(action) if line(action.span.start) == line(rule.span.end) => {
                rule.span.to(action.span)
            }
            _ => rule.span,
        };
        let modes =
            Vec::from_iter(rule.modes.iter().take(MAX_MODES).map(|mode| mode.text.as_str()));
        entries.push(Entry {
            name: rule.span,
            whole,
            kind: SymbolKind::FUNCTION,
            detail: modes.join(", "),
        });
    }
    entries
}
