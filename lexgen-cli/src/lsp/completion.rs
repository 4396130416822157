//! What can be typed next. It goes by the line before the cursor, which is seldom a whole rule yet.

use lexgen_automata::span::Span;
use lexgen_core::internal::{Dialect, SyntaxTree, is_name_part, option_names, variant_identifier};
use lsp_types::{CompletionItem, CompletionItemKind, CompletionTextEdit, Position, TextEdit};

use super::capabilities::Client;
use super::document::Document;

/// Each with what it does.
const METHODS: [(&str, &str); 30] = [
    ("text()", "the match"),
    ("span()", "where the match is"),
    ("span_of(capture)", "where a capture is"),
    ("location()", "the line and column of the match"),
    ("location_in(unit)", "the same, with columns in another unit"),
    ("extra", "your own state"),
    ("mode()", "the mode"),
    ("begin(mode)", "changes the mode"),
    ("push(mode)", "changes the mode, and remembers this one"),
    ("pop()", "goes back to the mode before the last push"),
    ("depth()", "how many modes are remembered"),
    ("opened_at()", "where the match that entered this mode is"),
    ("less(length)", "keeps that many bytes of the match, and gives the rest back"),
    ("more()", "makes this match the start of the next one's text"),
    ("reject()", "goes on to the next best match when the action ends"),
    ("rest()", "the input after the match"),
    ("bump(length)", "adds that many bytes to the match"),
    ("take(length)", "makes the next match that many bytes, for the rule <<TAKEN>>"),
    ("source_text()", "the whole input"),
    ("input()", "takes the next character"),
    ("unput(text)", "puts text in front of the input"),
    ("include(text)", "scans other text next"),
    ("source()", "which text the match is in"),
    ("emit(token)", "makes the lexer return one more token"),
    ("emit_at(token, span)", "the same, with a span of its own"),
    ("emit_after(token)", "the same, at the end of the match"),
    ("report(error)", "makes the lexer return an error, as well as the action's value"),
    ("report_at(span, error)", "the same, with a span of its own"),
    ("echo()", "writes the match to standard output"),
    ("stop()", "ends the scan"),
];

/// What C has just before a mode.
const BEFORE_MODE_IN_C: [&str; 3] = ["BEGIN(", "BEGIN ", "yy_push_state("];

struct Candidate {
    label: String,
    /// It may be empty.
    detail: String,
    kind: CompletionItemKind,
}

pub fn at(document: &Document, position: Position, client: &Client) -> Vec<CompletionItem> {
    let source = &document.source;
    let offset = document.offset(position);
    let line = source.slice(Span::new(source.line_span(source.line(offset)).start, offset));
    let before = line.trim_end_matches(is_name_part);
    let range = document.range(Span::new(offset - (line.len() - before.len()), offset));
    let item = |Candidate { label, detail, kind }| CompletionItem {
        text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(range, label.clone()))),
        label,
        detail: Some(detail).filter(|detail| !detail.is_empty()),
        kind: Some(if client.takes_all_completion_kinds { kind } else { older_kind(kind) }),
        ..CompletionItem::default()
    };
    candidates(document, &document.read().spec, before, offset).into_iter().map(item).collect()
}

/// Returns the nearest kind that the first version of the protocol had.
fn older_kind(kind: CompletionItemKind) -> CompletionItemKind {
    match kind {
        CompletionItemKind::CONSTANT => CompletionItemKind::VARIABLE,
        CompletionItemKind::ENUM_MEMBER => CompletionItemKind::ENUM,
        other => other,
    }
}

/// `before` is the line up to the name that is being typed.
fn candidates(
    document: &Document,
    spec: &SyntaxTree,
    before: &str,
    offset: usize,
) -> Vec<Candidate> {
    let modes = |spelled: fn(&str) -> String| {
        let names =
            ["INITIAL"].into_iter().chain(spec.modes.iter().map(|mode| mode.name.text.as_str()));
        names
            .map(|name| Candidate {
                label: spelled(name),
                detail: "mode".into(),
                kind: CompletionItemKind::ENUM_MEMBER,
            })
            .collect()
    };
    let is_in_list = before
        .trim_start()
        .strip_prefix('<')
        .is_some_and(|list| list.chars().all(|c| is_name_part(c) || matches!(c, ',' | ' ')));
    let is_in_code =
        spec.all_code().any(|code| code.span.start < offset && offset <= code.span.end);
    let ends_in =
        |word: &str| before.strip_suffix(word).is_some_and(|rest| !rest.ends_with(is_name_part));
    if before.to_lowercase().starts_with("%option")
        && before.matches('"').count().is_multiple_of(2)
        && !before.ends_with('=')
    {
        option_names()
            .map(|name| Candidate {
                label: name.into(),
                detail: String::new(),
                kind: CompletionItemKind::PROPERTY,
            })
            .collect()
    } else if before.ends_with("Mode::") {
        modes(variant_identifier)
    } else if ends_in("lex.") && spec.dialect == Dialect::Lexgen {
        let method = |(signature, about): (&str, &str)| {
            let (name, kind) = signature
                .split_once('(')
                .map_or((signature, CompletionItemKind::FIELD), |(name, _)| {
                    (name, CompletionItemKind::METHOD)
                });
            Candidate { label: name.into(), detail: format!("{signature}: {about}"), kind }
        };
        METHODS.into_iter().map(method).collect()
    } else if BEFORE_MODE_IN_C.into_iter().any(ends_in) || is_in_list && !is_in_code {
        modes(str::to_owned)
    } else if before.ends_with('{') && !is_in_code {
        let all = spec.definitions.iter();
        all.map(|found| Candidate {
            label: found.name.text.clone(),
            detail: document.source.slice(found.body).into(),
            kind: CompletionItemKind::CONSTANT,
        })
        .collect()
    } else {
        Vec::new()
    }
}
