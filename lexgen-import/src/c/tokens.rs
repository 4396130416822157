//! The tokens of C, as its preprocessor sees them.

use std::ops::{Deref, Range};
use std::rc::Rc;

use lexgen_automata::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Name,
    Number,
    /// A string or a character.
    Quoted,
    Punctuation,
    Comment,
    /// Some tokens that do not parse, taken as one.
    Unreadable,
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub(crate) class: Class,
    pub(crate) text: Rc<str>,
    /// Where it is in the spec. What came out of a macro has the place of the whole call.
    pub(crate) span: Span,
    pub(crate) starts_line: bool,
    pub(crate) follows_blank: bool,
    /// A macro's name that turned up within its own expansion is never expanded.
    pub(crate) is_painted: bool,
    /// Whether a compiler would have its value by now, and not the name of this constant.
    pub(crate) is_kept: bool,
}

impl Token {
    pub(crate) fn is(&self, text: &str) -> bool {
        &*self.text == text
    }

    /// Another token in the same place.
    pub(crate) fn with(&self, class: Class, text: &str) -> Token {
        Token { class, text: text.into(), ..self.clone() }
    }
}

/// A run of tokens, which shares them with the runs around it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tokens {
    all: Rc<[Token]>,
    range: Range<usize>,
}

impl Tokens {
    pub(crate) fn new(all: &[Token]) -> Tokens {
        Tokens { all: all.into(), range: 0..all.len() }
    }

    pub(crate) fn part(&self, range: Range<usize>) -> Tokens {
        let start = self.range.start;
        Tokens { all: self.all.clone(), range: start + range.start..start + range.end }
    }

    /// What it has before a part of it, and after.
    pub(crate) fn around(&self, part: &Tokens) -> Option<[&[Token]; 2]> {
        let before = self.all.get(self.range.start..part.range.start)?;
        let after = self.all.get(part.range.end..self.range.end)?;
        Rc::ptr_eq(&self.all, &part.all).then_some([before, after])
    }
}

impl Deref for Tokens {
    type Target = [Token];

    fn deref(&self) -> &[Token] {
        &self.all[self.range.clone()]
    }
}

/// Longest first.
const OPERATORS: [&str; 24] = [
    "<<=", ">>=", "...", "->", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "+=",
    "-=", "*=", "/=", "%=", "&=", "|=", "^=", "##", "::",
];

/// `offset` is where `text` starts in the spec.
pub(crate) fn tokenize(text: &str, offset: usize) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut at = 0;
    let mut starts_line = true;
    let mut follows_blank = false;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        if rest.starts_with("\\\n") {
            at += 2;
        } else if first.is_whitespace() {
            starts_line |= first == '\n';
            follows_blank = true;
            at += first.len_utf8();
        } else {
            let (class, length) = first_token(rest, first);
            tokens.push(Token {
                class,
                text: rest[..length].replace("\\\n", "").into(),
                span: Span::new(offset + at, offset + at + length),
                starts_line,
                follows_blank,
                is_painted: false,
                is_kept: false,
            });
            starts_line &= class == Class::Comment;
            follows_blank = class == Class::Comment;
            at += length;
        }
    }
    tokens
}

fn first_token(rest: &str, first: char) -> (Class, usize) {
    let starts_fraction = first == '.' && rest[1..].starts_with(|c: char| c.is_ascii_digit());
    if let Some(comment) = rest.strip_prefix("/*") {
        (Class::Comment, comment.find("*/").map_or(rest.len(), |end| end + 4))
    } else if rest.starts_with("//") {
        let mut ends = rest.match_indices('\n').map(|(at, _)| at);
        (Class::Comment, ends.find(|&at| !rest[..at].ends_with('\\')).unwrap_or(rest.len()))
    } else if first == '"' || first == '\'' {
        (Class::Quoted, quoted_length(rest.as_bytes()))
    } else if first.is_ascii_digit() || starts_fraction {
        (Class::Number, number_length(rest.as_bytes()))
    } else if is_name_part(first) {
        (Class::Name, rest.find(|c| !is_name_part(c)).unwrap_or(rest.len()))
    } else {
        let operator = OPERATORS.iter().find(|operator| rest.starts_with(**operator));
        (Class::Punctuation, operator.map_or(first.len_utf8(), |operator| operator.len()))
    }
}

fn is_name_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

fn quoted_length(bytes: &[u8]) -> usize {
    let mut at = 1;
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'\\' => at += 2,
            b'\n' => return at,
            _ if byte == bytes[0] => return at + 1,
            _ => at += 1,
        }
    }
    bytes.len()
}

fn number_length(bytes: &[u8]) -> usize {
    let belongs = |at: usize| match bytes[at] {
        b'+' | b'-' => b"eEpP".contains(&bytes[at - 1]),
        byte => byte == b'.' || is_name_part(byte.into()),
    };
    (1..bytes.len()).find(|&at| !belongs(at)).unwrap_or(bytes.len())
}

/// Tokens as text, with blanks where they had any.
pub(crate) fn spelled(tokens: &[Token]) -> String {
    let mut text = String::new();
    for token in tokens {
        if token.follows_blank && !text.is_empty() {
            text.push(' ');
        }
        text += &token.text;
    }
    text
}

/// For each opening bracket that is closed, the index of its closer.
pub(crate) fn closers(tokens: &[Token]) -> Vec<Option<usize>> {
    let mut closers = vec![None; tokens.len()];
    let mut open = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        match &*token.text {
            "(" | "[" | "{" => open.push(at),
            ")" | "]" | "}" => {
                if let Some(opener) = open.pop() {
                    closers[opener] = Some(at);
                }
            }
            _ => {}
        }
    }
    closers
}

pub(crate) fn span_of(tokens: &[Token]) -> Span {
    tokens
        .first()
        .zip(tokens.last())
        .map(|(first, last)| first.span.to(last.span))
        .unwrap_or_default()
}
