//! Just enough of the lexical rules of Rust and C to find where code ends and what it calls.
//!
//! Unlike a compiler's lexer this accepts anything, since it also reads code that is wrong.

use super::Dialect;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Word,
    Literal,
    Comment,
    Newline,
    /// One character of punctuation.
    Punctuation,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub start: usize,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }
}

/// The tokens of `text` from `at` on. Blanks are left out.
pub fn tokens(text: &str, mut at: usize, dialect: Dialect) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        let rest = text[at..].trim_start_matches([' ', '\t', '\r']);
        let start = text.len() - rest.len();
        let (class, length) = first_token(rest, dialect)?;
        at = start + length;
        Some(Token { kind: class, text: &rest[..length], start })
    })
}

/// The tokens that a compiler acts on.
pub fn significant_tokens(text: &str, dialect: Dialect) -> Vec<Token<'_>> {
    tokens(text, 0, dialect)
        .filter(|t| !matches!(t.kind, TokenKind::Comment | TokenKind::Newline))
        .collect()
}

/// The text of each token that a compiler acts on, for matching against slice patterns.
pub fn token_texts(text: &str, dialect: Dialect) -> Vec<&str> {
    significant_tokens(text, dialect).iter().map(|token| token.text).collect()
}

/// Splits code into the statements that run one after another, looking into plain blocks.
/// A branch or a loop is one statement, or begins one.
pub fn statements<'a, 'b>(words: &'b [&'a str]) -> Vec<&'b [&'a str]> {
    let (mut found, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    for (at, &word) in words.iter().enumerate() {
        let end = match word {
            "{" | "}" | ";" if at == start => at,
            "}" | ";" if depth == 0 => at,
            "}" if depth == 1 => {
                depth = 0;
                at + 1
            }
            _ => {
                match word {
                    "(" | "[" | "{" => depth += 1,
                    ")" | "]" | "}" => depth = depth.saturating_sub(1),
                    _ => {}
                }
                continue;
            }
        };
        found.push(&words[start..end]);
        start = at + 1;
    }
    found.push(&words[start..]);
    found.retain(|statement| !statement.is_empty());
    found
}

fn first_token(rest: &str, dialect: Dialect) -> Option<(TokenKind, usize)> {
    let is_rust = dialect == Dialect::Lexgen;
    let first = rest.chars().next()?;
    Some(match first {
        '\n' => (TokenKind::Newline, 1),
        '/' if rest.starts_with("//") => {
            (TokenKind::Comment, rest.find('\n').unwrap_or(rest.len()))
        }
        '/' if rest.starts_with("/*") => {
            (TokenKind::Comment, block_comment(rest, is_rust).unwrap_or(rest.len()))
        }
        '\'' if is_rust && !is_rust_character(rest) => (TokenKind::Punctuation, 1),
        '"' | '\'' => (TokenKind::Literal, quoted(rest, is_rust && first == '"')),
        _ if first.is_alphanumeric() || first == '_' => {
            let end = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
            let may_be_raw = is_rust && matches!(&rest[..end], "r" | "br" | "cr");
            match may_be_raw.then(|| raw_string(&rest[end..])).flatten() {
                Some(length) => (TokenKind::Literal, end + length),
                None => (TokenKind::Word, end),
            }
        }
        _ => (TokenKind::Punctuation, first.len_utf8()),
    })
}

/// The length of the comment that `rest` starts with, if it is closed.
pub fn block_comment(rest: &str, nests: bool) -> Option<usize> {
    let (bytes, mut at, mut depth) = (rest.as_bytes(), 2, 1);
    while depth > 0 {
        match bytes.get(at..at + 2)? {
            b"*/" => (at, depth) = (at + 2, depth - 1),
            b"/*" if nests => (at, depth) = (at + 2, depth + 1),
            _ => at += 1,
        }
    }
    Some(at)
}

/// Tells `'a'` from the lifetime `'a`.
fn is_rust_character(rest: &str) -> bool {
    let mut chars = rest.chars().skip(1);
    matches!((chars.next(), chars.next()), (Some('\\'), _) | (_, Some('\'')))
}

fn quoted(rest: &str, spans_lines: bool) -> usize {
    let (bytes, mut at) = (rest.as_bytes(), 1);
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'\\' => at += 2,
            b'\n' if !spans_lines => return at,
            _ if byte == bytes[0] => return at + 1,
            _ => at += 1,
        }
    }
    rest.len()
}

fn raw_string(rest: &str) -> Option<usize> {
    let hashes = rest.bytes().take_while(|&byte| byte == b'#').count();
    let body = rest[hashes..].strip_prefix('"')?;
    let closer = format!("\"{}", &rest[..hashes]);
    Some(body.find(&closer).map_or(rest.len(), |at| hashes + 1 + at + closer.len()))
}
