//! Turns a literal into the text of a regex, and parses that text as the `regex` crate would.

use regex_syntax::hir::Hir;

use super::arguments::Literal;
use super::errors::new_error;
use crate::diagnostic::Diagnostic;

/// How many characters before a syntax error its message quotes.
const QUOTED_CHARACTERS: usize = 20;

/// The flags that hold at the start of a regex.
#[derive(Clone, Copy)]
pub(crate) struct Flags {
    pub(crate) unicode: bool,
    pub(crate) ignore_case: bool,
}

impl Flags {
    /// Returns the flags of a literal with no options: a byte string is not about Unicode.
    pub(crate) fn for_literal(literal: &Literal) -> Flags {
        Flags { unicode: literal.is_text, ignore_case: false }
    }
}

/// Returns the regex that a literal holds. A byte that is not ASCII becomes an escape.
pub(crate) fn as_regex(literal: &Literal) -> String {
    if literal.is_text {
        return String::from_utf8_lossy(&literal.bytes).into();
    }
    let mut regex = String::new();
    for &byte in &literal.bytes {
        if byte.is_ascii() {
            regex.push(char::from(byte));
        } else {
            regex += &byte_escape(byte);
        }
    }
    regex
}

/// Returns a regex that matches exactly the text of a literal.
pub(crate) fn escaped(literal: &Literal) -> String {
    if literal.is_text {
        return regex_syntax::escape(&String::from_utf8_lossy(&literal.bytes));
    }
    let mut regex = String::new();
    for &byte in &literal.bytes {
        regex += &byte_escape(byte);
    }
    regex
}

pub(crate) fn byte_escape(byte: u8) -> String {
    format!(r"\x{byte:02x}")
}

pub(crate) fn parse(regex: &str, flags: Flags) -> Result<Hir, Diagnostic> {
    let mut builder = regex_syntax::ParserBuilder::new();
    builder.utf8(false).unicode(flags.unicode).case_insensitive(flags.ignore_case);
    builder.build().parse(regex).map_err(|error| syntax_error(regex, &error))
}

/// A span cannot point inside a string literal, so the message quotes the place of the error.
fn syntax_error(regex: &str, error: &regex_syntax::Error) -> Diagnostic {
    let (message, span) = match error {
        regex_syntax::Error::Parse(error) => (error.kind().to_string(), error.span()),
        regex_syntax::Error::Translate(error) => (error.kind().to_string(), error.span()),
        _ => return new_error(error.to_string()),
    };
    let culprit = &regex[span.start.offset..span.end.offset];
    let mut before = &regex[..span.start.offset];
    if before.is_empty() {
        return new_error(message).label(format!("at `{culprit}`, the start of the pattern"));
    }
    if let Some((offset, _)) = before.char_indices().nth_back(QUOTED_CHARACTERS - 1) {
        before = &before[offset..];
    }
    new_error(message).label(format!("at `{culprit}`, after `{before}`"))
}
