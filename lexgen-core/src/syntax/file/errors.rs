//! Errors that several parts of the file reader report.

use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::Dialect;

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

/// Returns the error for a `/` too many. `text` is the pattern from its first such `/`, which is at `start`.
/// The fix escapes them all, since one that was left would still start trailing context.
pub(super) fn misplaced_slash_error(start: usize, text: &str) -> Diagnostic {
    let text = &text[..text.rfind('/').map_or(0, |last| last + 1)];
    let mut fixed = String::new();
    let mut is_escaped = false;
    for c in text.chars() {
        if c == '/' && !is_escaped {
            fixed.push('\\');
        }
        fixed.push(c);
        is_escaped = c == '\\' && !is_escaped;
    }
    Diagnostic::error(
        Span::new(start, start + text.len()),
        "`/` starts trailing context, which is not allowed here",
    )
    .label("a rule has at most one, outside all parentheses and definitions")
    .suggestion(fixed)
}

pub(super) fn defined_twice_error(name: &str, span: Span, other: Span) -> Diagnostic {
    Diagnostic::error(span, format!("`{name}` is defined twice"))
        .related(other, "the first definition")
}

/// Returns the error for `{-}` or its like at `start`, with a repetition or nothing before it.
pub(super) fn set_operator_without_atom_error(start: usize, operator: &str) -> Diagnostic {
    let span = Span::new(start, start + operator.len());
    Diagnostic::error(
        span,
        format!("`{operator}` needs a class, a string or a group just before it"),
    )
    .help(format!("put a longer pattern in parentheses, as in `([ab]*){operator}(aa)`"))
}

/// Returns the error for `(?i)` and its like, whose letters are `flags`.
pub(super) fn bare_flag_error(opener: Span, flags: &str) -> Diagnostic {
    Diagnostic::error(opener, "in a spec file, a flag needs a group around what it applies to")
        .help(format!("write `(?{flags}:r)` in place of `(?{flags})r`"))
}

pub(super) fn unknown_group_error(opener: Span, dialect: Dialect) -> Diagnostic {
    Diagnostic::error(opener, "unknown kind of group").help(match dialect {
        Dialect::Flex => "there are `(?i:r)`, `(?s:r)` and `(?x:r)`",
        Dialect::Lexgen => {
            "there are `(?i:r)`, `(?s:r)`, `(?x:r)`, `(?not:r)`, `(?until:r)`, `(?<name>r)`, and \
             look-around such as `(?<!c)` and `(?!c)`"
        }
    })
}
