//! The user's Rust or C, and just enough of their lexical rules to find where a piece of code ends
//! and what it calls.
//!
//! Unlike a compiler's lexer, this one accepts anything, since it also reads code that is wrong.

use proc_macro2::TokenStream;

use super::dialect::Dialect;
use super::text::leading_while;
use crate::source::Span;

/// A piece of the user's Rust or C.
#[derive(Clone, Debug, Default)]
pub struct Code {
    pub span: Span,
    pub text: String,
    /// The same code with rustc's spans, if it came from a macro call.
    pub(crate) tokens: Option<TokenStream>,
}

impl Code {
    pub(super) fn from_tokens(tokens: TokenStream, span: Span) -> Code {
        Code { span, text: tokens.to_string(), tokens: Some(tokens) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    /// A name, a keyword or a number.
    Word,
    /// A string or a character, with its quotes.
    Literal,
    Comment,
    Newline,
    /// One character of punctuation.
    Punctuation,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub(crate) kind: TokenKind,
    pub(crate) text: &'a str,
    pub(crate) start: usize,
}

impl Token<'_> {
    pub(crate) fn end(&self) -> usize {
        self.start + self.text.len()
    }
}

/// Returns the tokens of `text` from `offset` on. Blanks are left out.
pub(crate) fn tokens(
    text: &str,
    mut offset: usize,
    dialect: Dialect,
) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        while let Some(b' ' | b'\t' | b'\r') = text.as_bytes().get(offset) {
            offset += 1;
        }
        let start = offset;
        let (kind, length) = first_token(&text[start..], dialect)?;
        offset += length;
        Some(Token { kind, text: &text[start..offset], start })
    })
}

/// Returns the tokens that a compiler acts on, which are all but comments and newlines.
pub(crate) fn significant_tokens(text: &str, dialect: Dialect) -> Vec<Token<'_>> {
    let mut significant = Vec::new();
    for token in tokens(text, 0, dialect) {
        if !matches!(token.kind, TokenKind::Comment | TokenKind::Newline) {
            significant.push(token);
        }
    }
    significant
}

/// Returns the text of each significant token, for matching against slice patterns.
pub fn token_texts(text: &str, dialect: Dialect) -> Vec<&str> {
    let mut texts = Vec::new();
    for token in significant_tokens(text, dialect) {
        texts.push(token.text);
    }
    texts
}

/// Splits tokens into the statements that run one after another, without their semicolons.
///
/// The statements of a plain block are listed one by one. A branch or a loop stays in one piece
/// up to its first closing brace.
pub(crate) fn statements<'a, 'b>(tokens: &'b [&'a str]) -> Vec<&'b [&'a str]> {
    let mut statements = Vec::new();
    let mut start = 0;
    let mut depth = 0_usize;
    for (index, &token) in tokens.iter().enumerate() {
        let end = match token {
            "{" | "}" | ";" if index == start => index,
            "}" | ";" if depth == 0 => index,
            "}" if depth == 1 => {
                depth = 0;
                index + 1
            }
            "(" | "[" | "{" => {
                depth += 1;
                continue;
            }
            ")" | "]" | "}" => {
                depth = depth.saturating_sub(1);
                continue;
            }
            _ => continue,
        };
        if start < end {
            statements.push(&tokens[start..end]);
        }
        start = index + 1;
    }
    if start < tokens.len() {
        statements.push(&tokens[start..]);
    }
    statements
}

/// Returns the kind and the length of the token that `text` starts with. A comment or a string
/// that is never closed reaches as far as it can.
fn first_token(text: &str, dialect: Dialect) -> Option<(TokenKind, usize)> {
    let is_rust = dialect == Dialect::Lexgen;
    let first = text.chars().next()?;
    Some(match first {
        '\n' => (TokenKind::Newline, 1),
        '/' if text.starts_with("//") => {
            (TokenKind::Comment, text.find('\n').unwrap_or(text.len()))
        }
        '/' if text.starts_with("/*") => {
            (TokenKind::Comment, block_comment_length(text, is_rust).unwrap_or(text.len()))
        }
        '\'' if is_rust && !starts_with_char_literal(text) => (TokenKind::Punctuation, 1),
        '"' | '\'' => {
            let may_span_lines = is_rust && first == '"';
            (TokenKind::Literal, quoted_length(text, may_span_lines))
        }
        _ if is_word_part(first) => {
            let word = leading_while(text, is_word_part);
            if is_rust
                && matches!(word, "r" | "br" | "cr")
                && let Some(length) = raw_string_length(&text[word.len()..])
            {
                (TokenKind::Literal, word.len() + length)
            } else {
                (TokenKind::Word, word.len())
            }
        }
        _ => (TokenKind::Punctuation, first.len_utf8()),
    })
}

fn is_word_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Returns the length of the comment that `text` starts with, or `None` if it is never closed.
pub(super) fn block_comment_length(text: &str, comments_nest: bool) -> Option<usize> {
    let mut length = "/*".len();
    let mut depth = 1;
    while depth > 0 {
        match text.as_bytes().get(length..length + 2)? {
            b"*/" => {
                length += 2;
                depth -= 1;
            }
            b"/*" if comments_nest => {
                length += 2;
                depth += 1;
            }
            _ => length += 1,
        }
    }
    Some(length)
}

/// Tells Rust's character `'a'` from its lifetime `'a`.
fn starts_with_char_literal(text: &str) -> bool {
    let mut after_quote = text[1..].chars();
    after_quote.next() == Some('\\') || after_quote.next() == Some('\'')
}

/// Returns the length of the string or character that `text` starts with.
fn quoted_length(text: &str, may_span_lines: bool) -> usize {
    let bytes = text.as_bytes();
    let quote = bytes[0];
    let mut length = 1;
    while let Some(&byte) = bytes.get(length) {
        match byte {
            b'\\' => length += 2,
            b'\n' if !may_span_lines => return length,
            _ if byte == quote => return length + 1,
            _ => length += 1,
        }
    }
    text.len()
}

/// Returns the length of the `#"..."#` that `text` starts with, or `None` if it starts with none.
fn raw_string_length(text: &str) -> Option<usize> {
    let hashes = leading_while(text, |c| c == '#');
    let body = text[hashes.len()..].strip_prefix('"')?;
    let closer = format!("\"{hashes}");
    match body.find(closer.as_str()) {
        Some(body_length) => Some(hashes.len() + 1 + body_length + closer.len()),
        None => Some(text.len()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_brace_in_a_literal_or_a_comment_is_no_token() {
        let code = "f('}', \"\\\"}\", r#\"\"}\"#) // }";
        let expected = ["f", "(", "'}'", ",", "\"\\\"}\"", ",", "r#\"\"}\"#", ")"];
        assert_eq!(token_texts(code, Dialect::Lexgen), expected);
    }

    #[test]
    fn only_rust_has_lifetimes_and_nested_comments() {
        assert_eq!(token_texts("'ab'", Dialect::Lexgen), ["'", "ab", "'"]);
        assert_eq!(token_texts("'ab'", Dialect::Flex), ["'ab'"]);
        assert_eq!(token_texts("/* /* */ a */ b", Dialect::Lexgen), ["b"]);
        assert_eq!(token_texts("/* /* */ a */ b", Dialect::Flex), ["a", "*", "/", "b"]);
    }

    #[test]
    fn an_unclosed_string_ends_with_its_line_only_in_c() {
        assert_eq!(token_texts("\"a\nb", Dialect::Flex), ["\"a", "b"]);
        assert_eq!(token_texts("\"a\nb", Dialect::Lexgen), ["\"a\nb"]);
    }

    #[test]
    fn a_plain_block_is_split_into_statements_and_a_branch_is_not() {
        let tokens = token_texts("{ a; if (b) { c; } d }", Dialect::Flex);
        let branch = ["if", "(", "b", ")", "{", "c", ";", "}"];
        assert_eq!(statements(&tokens), [&["a"][..], &branch, &["d"]]);
    }
}
