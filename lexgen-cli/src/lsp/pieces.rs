//! A spec's text in pieces, each with what it is. They are found by the places that the reader
//! gives, and within those by the look of the text, so a rule that is half typed has pieces too.

use lexgen_automata::grammar::variant_name;
use lexgen_automata::span::Span;
use lexgen_core::internal::{
    Dialect, LayoutPart, Source, SyntaxTree, TokenKind, code_tokens, is_name_part,
    leading_reference,
};
use rustc_hash::FxHashMap;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Symbol {
    Definition(String),
    Mode(String),
}

/// How a symbol's name stands in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Declares,
    Uses,
    /// In Rust, where a name may be spelled otherwise.
    UsesInRust,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Name(Symbol, Role),
    Keyword,
    Comment,
    Quoted,
    /// A class, an escape or `.`.
    Set,
    Operator,
    Capture,
}

pub struct Piece {
    pub span: Span,
    pub kind: Kind,
}

/// A closer that is not found within so many bytes is taken to be missing.
const LONGEST_CLASS: usize = 4096;
/// How far after its `[` the end of a name such as `[:^xdigit:]` is sought.
const LONGEST_POSIX_NAME: usize = 10;

struct Splitter<'a> {
    text: &'a str,
    dialect: Dialect,
    /// Each mode's name, by its spelling in code.
    modes: FxHashMap<String, &'a str>,
    pieces: Vec<Piece>,
}

/// In the order of the text. None overlap.
pub fn pieces(spec: &SyntaxTree, source: &Source) -> Vec<Piece> {
    let text = &source.text;
    let modes = spec.modes.iter().map(|mode| mode.name.text.as_str()).chain(["INITIAL"]);
    let modes = modes.map(|name| (variant_name(name), name)).collect();
    let mut splitter = Splitter { text, dialect: spec.dialect, modes, pieces: Vec::new() };
    for definition in &spec.definitions {
        let symbol = Symbol::Definition(definition.name.text.clone());
        splitter.add(definition.name.span, Kind::Name(symbol, Role::Declares));
        splitter.pattern(definition.body, false);
    }
    for mode in &spec.modes {
        splitter.directive(source.line_span(source.line(mode.name.span.start)));
        splitter
            .add(mode.name.span, Kind::Name(Symbol::Mode(mode.name.text.clone()), Role::Declares));
    }
    for rule in &spec.rules {
        splitter.pattern(rule.span, false);
    }
    for &(span, part) in &spec.layout {
        match part {
            LayoutPart::Comment => splitter.add(span, Kind::Comment),
            LayoutPart::RulesSeparator | LayoutPart::Directive => splitter.directive(span),
            LayoutPart::ModeList => _ = splitter.mode_list(span),
            LayoutPart::BrokenRule => splitter.broken_rule(span),
            LayoutPart::CodeBlock => {}
        }
    }
    spec.all_code().for_each(|code| splitter.code(code.span));

    let mut pieces = splitter.pieces;
    pieces.sort_by_key(|piece| piece.span);
    pieces.dedup_by(|next, first| next.span.start < first.span.end);
    pieces
}

fn name_length(text: &str) -> usize {
    text.find(|c| !is_name_part(c)).unwrap_or(text.len())
}

impl<'a> Splitter<'a> {
    fn add(&mut self, span: Span, kind: Kind) {
        self.pieces.extend((span.start < span.end).then_some(Piece { span, kind }));
    }

    fn slice(&self, span: Span) -> &'a str {
        self.text.get(span.range()).unwrap_or_default()
    }

    fn directive(&mut self, span: Span) {
        if let Some(rest) = self.slice(span).strip_prefix('%') {
            let length = if rest.starts_with('%') { 1 } else { name_length(rest) };
            self.add(Span::new(span.start, span.start + 1 + length), Kind::Keyword);
        }
    }

    /// It gives the end of the list, which need not be closed.
    fn mode_list(&mut self, span: Span) -> usize {
        let mut at = span.start + 1;
        loop {
            let rest = self.slice(Span::new(at, span.end));
            let length = name_length(rest);
            self.add(
                Span::new(at, at + length),
                Kind::Name(Symbol::Mode(rest[..length].into()), Role::Uses),
            );
            at += length;
            match rest[length..].chars().next() {
                Some(',' | '*') => at += 1,
                Some(' ' | '\t' | '\n') if rest.contains('>') => at += 1,
                Some('>') => return at + 1,
                _ => return at,
            }
        }
    }

    fn broken_rule(&mut self, span: Span) {
        let text = self.slice(span).trim_start();
        let mut start = span.end - text.len();
        if text.starts_with('<') && !text.starts_with("<<") {
            start = self.mode_list(Span::new(start, start + text.find('\n').unwrap_or(text.len())));
        }
        let end = self.pattern(Span::new(start, span.end), true);
        self.code(Span::new(end, span.end));
    }

    /// It gives the end of the pattern.
    fn pattern(&mut self, span: Span, ends_at_blank: bool) -> usize {
        let mut at = span.start;
        while let rest = self.slice(Span::new(at, span.end))
            && let Some(first) =
                rest.chars().next().filter(|first| !ends_at_blank || !first.is_whitespace())
        {
            let within = |opener: &str, name: &str| {
                Span::new(at + opener.len(), at + opener.len() + name.len())
            };
            if let Some(name) = leading_reference(rest) {
                self.add(
                    within("{", name),
                    Kind::Name(Symbol::Definition(name.into()), Role::Uses),
                );
                at += name.len() + "{}".len();
            } else if let Some(after) = rest.strip_prefix("(?<")
                && !after.starts_with(['!', '='])
            {
                let name = within("(?<", &after[..name_length(after)]);
                self.add(name, Kind::Capture);
                at = name.end;
            } else {
                let (length, kind) = self.first_piece(rest, first);
                kind.into_iter().for_each(|kind| self.add(Span::new(at, at + length), kind));
                at += length;
            }
        }
        at
    }

    fn first_piece(&self, rest: &str, first: char) -> (usize, Option<Kind>) {
        let mark =
            ["<<EOF>>", "<<DEFAULT>>", "<<TAKEN>>"].into_iter().find(|mark| rest.starts_with(mark));
        let has_braces = self.dialect == Dialect::Lexgen
            && [r"\p{", r"\P{", r"\u{", r"\x{"].iter().any(|start| rest.starts_with(start));
        let found = match first {
            '<' => mark.map(|mark| (mark.len(), Kind::Keyword)),
            '"' => closed(rest, '"').map(|length| (length, Kind::Quoted)),
            '[' => closed(rest, ']').map(|length| (length, Kind::Set)),
            '(' if rest.starts_with("(?#") => {
                closed(rest, ')').map(|length| (length, Kind::Comment))
            }
            '\\' if has_braces => closed(&rest[2..], '}').map(|length| (2 + length, Kind::Set)),
            '\\' => rest[1..].chars().next().map(|escaped| (1 + escaped.len_utf8(), Kind::Set)),
            '.' => Some((1, Kind::Set)),
            '*' | '+' | '?' | '|' | '/' | '^' | '$' => Some((1, Kind::Operator)),
            _ => None,
        };
        found.map_or((first.len_utf8(), None), |(length, kind)| (length, Some(kind)))
    }

    /// The modes that code names: in Rust after `Mode::`, and in C anywhere.
    fn code(&mut self, span: Span) {
        let tokens = Vec::from_iter(
            code_tokens(self.slice(span), 0, self.dialect)
                .filter(|token| token.kind != TokenKind::Newline),
        );
        let words = Vec::from_iter(tokens.iter().map(|token| token.text));
        for (at, token) in tokens.iter().enumerate() {
            let Some(&name) = self.modes.get(token.text) else { continue };
            let (role, start) = match (self.dialect, &words[..at]) {
                (Dialect::Flex, _) => (Role::Uses, token.start),
                (_, [.., owner, ":", ":"]) if owner.ends_with("Mode") => {
                    (Role::UsesInRust, token.start)
                }
                (_, [.., owner, ":", ":", "r", "#"]) if owner.ends_with("Mode") => {
                    (Role::UsesInRust, tokens[at - 2].start)
                }
                _ => continue,
            };
            self.add(
                Span::new(span.start + start, span.start + token.end()),
                Kind::Name(Symbol::Mode(name.into()), role),
            );
        }
    }
}

/// The length of what `text` opens, if that is closed on its line.
fn closed(text: &str, closer: char) -> Option<usize> {
    let is_class = closer == ']';
    // A class's first member can be `]`.
    let first = if is_class && text.starts_with("[^") { 2 } else { 1 };
    let mut chars = text.char_indices().take(LONGEST_CLASS).skip(first);
    while let Some((at, c)) = chars.next().filter(|(_, c)| *c != '\n') {
        if c == '\\' {
            chars.next();
        } else if is_class
            && text[at..].starts_with("[:")
            && chars.clone().take(LONGEST_POSIX_NAME).any(|(end, _)| text[end..].starts_with(":]"))
        {
            chars.find(|(_, c)| *c == ']');
        } else if c == closer && !(is_class && at == first) {
            return Some(at + 1);
        }
    }
    None
}
