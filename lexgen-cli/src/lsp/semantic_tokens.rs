//! Colours for what only the reader can tell apart. The Rust or C is left to the editor.

use lexgen_automata::span::Span;
use lsp_types::{
    Position, SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokens,
    SemanticTokensLegend,
};

use super::document::Document;
use super::pieces::{Kind, Role, Symbol, pieces};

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

fn type_of(kind: &Kind) -> SemanticTokenType {
    match kind {
        Kind::Name(Symbol::Definition(_), _) => SemanticTokenType::VARIABLE,
        Kind::Name(Symbol::Mode(_), _) => SemanticTokenType::ENUM_MEMBER,
        Kind::Keyword => SemanticTokenType::KEYWORD,
        Kind::Comment => SemanticTokenType::COMMENT,
        Kind::Quoted => SemanticTokenType::STRING,
        Kind::Set => SemanticTokenType::REGEXP,
        Kind::Operator => SemanticTokenType::OPERATOR,
        Kind::Capture => SemanticTokenType::PARAMETER,
    }
}

pub fn all(document: &Document) -> SemanticTokens {
    let source = &document.source;
    let mut data = Vec::new();
    let mut last = Position::default();
    for piece in pieces(&document.read().spec, source) {
        let kind = type_of(&piece.kind);
        // Not every editor takes a token of several lines.
        let lines = (source.line(piece.span.start)..=source.line(piece.span.end))
            .map(|line| source.line_span(line));
        let parts = lines.map(|line| {
            document
                .range(Span::new(line.start.max(piece.span.start), line.end.min(piece.span.end)))
        });
        for part in parts.filter(|part| part.start < part.end) {
            let on_same_line = if part.start.line == last.line { last.character } else { 0 };
            data.push(SemanticToken {
                delta_line: part.start.line - last.line,
                delta_start: part.start.character - on_same_line,
                length: part.end.character - part.start.character,
                token_type: TYPES.iter().take_while(|known| **known != kind).count() as u32,
                token_modifiers_bitset: matches!(piece.kind, Kind::Name(_, Role::Declares)).into(),
            });
            last = part.start;
        }
    }
    SemanticTokens { result_id: None, data }
}
