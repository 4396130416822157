//! Colours for what only the reader can tell apart. The Rust or C is left to the editor.

use lexgen_automata::span::Span;
use lexgen_core::internal::{SpecToken, SpecTokenKind, in_order, is_included, modes_in_code};
use lsp_types::{
    Position, SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokens,
    SemanticTokensLegend,
};

use super::document::Document;

const TYPES: [SemanticTokenType; 8] = [
    SemanticTokenType::VARIABLE,
    SemanticTokenType::ENUM_MEMBER,
    SemanticTokenType::KEYWORD,
    SemanticTokenType::COMMENT,
    SemanticTokenType::STRING,
    SemanticTokenType::REGEXP,
    SemanticTokenType::OPERATOR,
    SemanticTokenType::PARAMETER,
];

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.into(),
        token_modifiers: vec![SemanticTokenModifier::DECLARATION],
    }
}

fn type_of(kind: SpecTokenKind) -> SemanticTokenType {
    match kind {
        SpecTokenKind::Definition | SpecTokenKind::DefinitionUse => SemanticTokenType::VARIABLE,
        SpecTokenKind::Mode | SpecTokenKind::ModeUse => SemanticTokenType::ENUM_MEMBER,
        SpecTokenKind::Keyword => SemanticTokenType::KEYWORD,
        SpecTokenKind::Comment => SemanticTokenType::COMMENT,
        SpecTokenKind::Quoted | SpecTokenKind::IncludePath => SemanticTokenType::STRING,
        SpecTokenKind::Set => SemanticTokenType::REGEXP,
        SpecTokenKind::Operator => SemanticTokenType::OPERATOR,
        SpecTokenKind::CaptureName => SemanticTokenType::PARAMETER,
    }
}

/// Returns the reader's tokens in this document, and the modes in its code. None overlap.
fn tokens(document: &Document) -> Vec<SpecToken> {
    let job = document.read();
    let mut tokens = job.spec.tokens.clone();
    for word in modes_in_code(&job, &document.source) {
        if word.is_certain {
            tokens.push(SpecToken { span: word.span, kind: SpecTokenKind::ModeUse });
        }
    }
    tokens.retain(|token| !is_included(token.span));
    in_order(tokens)
}

pub fn all(document: &Document) -> SemanticTokens {
    let source = &document.source;
    let mut data = Vec::new();
    let mut last = Position::default();
    for token in tokens(document) {
        let kind = type_of(token.kind);
        // Not every editor takes a token of several lines.
        let lines = (source.line(token.span.start)..=source.line(token.span.end))
            .map(|line| source.line_span(line));
        let parts = lines.map(|line| {
            document
                .range(Span::new(line.start.max(token.span.start), line.end.min(token.span.end)))
        });
        for part in parts.filter(|part| part.start < part.end) {
            let on_same_line = if part.start.line == last.line { last.character } else { 0 };
            data.push(SemanticToken {
                delta_line: part.start.line - last.line,
                delta_start: part.start.character - on_same_line,
                length: part.end.character - part.start.character,
                token_type: TYPES.iter().take_while(|known| **known != kind).count() as u32,
                token_modifiers_bitset: matches!(
                    token.kind,
                    SpecTokenKind::Definition | SpecTokenKind::Mode
                )
                .into(),
            });
            last = part.start;
        }
    }
    SemanticTokens { result_id: None, data }
}
