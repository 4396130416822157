//! Errors that several parts of the file reader report.

use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// Returns the error for a bracket, a quote or a comment that is opened and never closed.
pub(crate) fn unclosed_error(opener: Span, what: &str, closer: &str) -> Diagnostic {
    Diagnostic::error(opener, format!("this {what} is never closed"))
        .help(format!("end it with `{closer}`"))
}

pub(crate) fn unclosed_class_error(opener: Span) -> Diagnostic {
    unclosed_error(opener, "class", "]").help("to match a bracket, write `\\[`")
}

/// Returns an error if `c` is a character that word processors and web pages put in place of an
/// ASCII one. `offset` is where the character is.
pub(crate) fn look_alike_error(c: char, offset: usize) -> Option<Diagnostic> {
    let (name, meant) = match c {
        '“' | '”' | '„' => ("a typographic quote", "\""),
        '\u{A0}' | '\u{202F}' | '\u{2007}' => ("a no-break space", " "),
        '\u{2000}'..='\u{200A}' | '\u{3000}' => ("a typographic space", " "),
        '\u{200B}' | '\u{FEFF}' => ("an invisible character", ""),
        _ => return None,
    };
    let span = Span::new(offset, offset + c.len_utf8());
    let message = format!("this is {name} (U+{:04X})", u32::from(c));
    Some(Diagnostic::error(span, message).suggestion(meant))
}
