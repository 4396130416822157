//! The parts of a pattern that stand for characters: escapes, strings and bracketed classes.

use super::cursor::Cursor;
use super::errors::{unclosed_class_error, unclosed_error};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::text::leading_while;
use crate::syntax::{Ast, AstKind, CharOrByte, Dialect};

/// Reads a character or an escape. Returns `None` at the end of the line.
pub(crate) fn character(cursor: &mut Cursor) -> Result<Option<Ast>, Diagnostic> {
    let start = cursor.offset();
    let kind = if cursor.eat("\\") {
        escape(cursor, start)?
    } else if let Some(symbol) = cursor.take_symbol() {
        AstKind::Literal(symbol)
    } else {
        return Ok(None);
    };
    Ok(Some(kind.with_span(cursor.span_since(start))))
}

/// Reads what follows the backslash at `start`.
fn escape(cursor: &mut Cursor, start: usize) -> Result<AstKind, Diagnostic> {
    if cursor.dialect() == Dialect::Lexgen
        && let Some(kind) = unicode_escape(cursor, start)?
    {
        return Ok(kind);
    }
    if let Some((byte, length)) = numeric_escape(cursor.rest()) {
        cursor.advance(length);
        return Ok(AstKind::Literal(CharOrByte::Byte(byte)));
    }
    let Some(symbol) = cursor.take_symbol() else {
        let error = Diagnostic::error(cursor.span_since(start), "nothing follows this backslash");
        return Err(error.suggestion("\\\\"));
    };
    let control = match char::from_u32(symbol.to_u32()) {
        // flex reads a `\x` with no digits as the number 0.
        Some('x') => 0,
        Some('a') => 0x07,
        Some('b') => 0x08,
        Some('t') => b'\t',
        Some('n') => b'\n',
        Some('v') => 0x0B,
        Some('f') => 0x0C,
        Some('r') => b'\r',
        _ => return Ok(AstKind::Literal(symbol)),
    };
    Ok(AstKind::Literal(CharOrByte::Byte(control)))
}

/// Returns the value and the length of the octal `101` or hexadecimal `x41` that `text` starts
/// with. As in flex, an octal number above 255 keeps only its low byte.
fn numeric_escape(text: &str) -> Option<(u8, usize)> {
    let (prefix_length, radix, max_digits) =
        if text.starts_with('x') { (1, 16, 2) } else { (0, 8, 3) };
    let mut value = 0;
    let mut digit_count = 0;
    for c in text[prefix_length..].chars().take(max_digits) {
        let Some(digit) = c.to_digit(radix) else { break };
        value = value * radix + digit;
        digit_count += 1;
    }
    if digit_count == 0 { None } else { Some((value as u8, prefix_length + digit_count)) }
}

/// Reads one of the escapes that the lexgen dialect takes from the `regex` crate, such as `\d`,
/// `\p{Greek}` and `\u{E9}`. Returns `None`, and takes nothing, for any other escape.
fn unicode_escape(cursor: &mut Cursor, start: usize) -> Result<Option<AstKind>, Diagnostic> {
    let rest = cursor.rest();
    let Some(letter @ ('d' | 's' | 'w' | 'D' | 'S' | 'W' | 'p' | 'P' | 'u' | 'x')) =
        rest.chars().next()
    else {
        return Ok(None);
    };
    let after_letter = &rest[1..];
    let invalid_error = |length: usize| {
        let example = if matches!(letter, 'p' | 'P') { "\\p{Letter}" } else { "\\u{1F980}" };
        Diagnostic::error(Span::new(start, start + 1 + length), "this escape is not valid")
            .help(format!("write it as in `{example}`"))
    };

    let (argument, length) = match (letter, text_in_braces(after_letter)) {
        ('d' | 's' | 'w' | 'D' | 'S' | 'W', _) => ("", 1),
        (_, Some(argument)) => (argument, 1 + argument.len() + "{}".len()),
        // Without braces, `\x41` is a byte, as it is in flex.
        ('x', None) if numeric_escape(rest).is_some() => return Ok(None),
        (_, None) => match argument_without_braces(letter, after_letter) {
            Some(argument) => (argument, 1 + argument.len()),
            None => return Err(invalid_error(1)),
        },
    };

    let negated = letter.is_ascii_uppercase();
    let kind = match letter.to_ascii_lowercase() {
        'u' | 'x' => {
            let Some(c) = u32::from_str_radix(argument, 16).ok().and_then(char::from_u32) else {
                return Err(invalid_error(length));
            };
            AstKind::Literal(CharOrByte::Char(c))
        }
        'p' => AstKind::Property { escape: format!("\\p{{{argument}}}"), negated },
        perl_class => AstKind::Property { escape: format!("\\{perl_class}"), negated },
    };
    cursor.advance(length);
    Ok(Some(kind))
}

/// Returns the inside of the `{..}` that `text` starts with, if it is closed on its line.
fn text_in_braces(text: &str) -> Option<&str> {
    let after_brace = text.strip_prefix('{')?;
    let inside = leading_while(after_brace, |c| c != '}' && c != '\n');
    if after_brace[inside.len()..].starts_with('}') { Some(inside) } else { None }
}

/// Returns the `L` of `\pL`, or the `00E9` of `\u00E9`. `text` is what follows the `letter`.
fn argument_without_braces(letter: char, text: &str) -> Option<&str> {
    let argument = match letter {
        'p' | 'P' if matches!(text.as_bytes(), [b'A'..=0x7F, ..]) => text.get(..1)?,
        'u' => text.get(..4)?,
        _ => return None,
    };
    if argument.contains(['{', '\n']) { None } else { Some(argument) }
}

/// Reads `"text"`.
pub(crate) fn string(cursor: &mut Cursor) -> Result<AstKind, Diagnostic> {
    let opener = cursor.next_byte_span();
    cursor.advance(1);
    let mut characters = Vec::new();
    while !cursor.eat("\"") {
        let Some(next) = character(cursor)? else {
            return Err(
                unclosed_error(opener, "string", "\"").help("to match a quote, write `\\\"`")
            );
        };
        characters.push(next);
    }
    Ok(AstKind::Quoted(characters))
}

/// Reads `[..]`.
pub(crate) fn class(cursor: &mut Cursor) -> Result<AstKind, Diagnostic> {
    let opener = cursor.next_byte_span();
    cursor.advance(1);
    let negated = cursor.eat("^");
    // A class is never empty, so a `]` in the first place is a member.
    let mut items = vec![class_item(cursor, opener)?];
    while !cursor.eat("]") {
        items.push(class_item(cursor, opener)?);
    }
    Ok(AstKind::Class { items, negated })
}

/// Reads a character, a range or a `[:name:]` in the class whose `[` is at `opener`.
fn class_item(cursor: &mut Cursor, opener: Span) -> Result<Ast, Diagnostic> {
    if let Some(posix) = posix_class(cursor) {
        return Ok(posix);
    }
    let Some(first) = character(cursor)? else { return Err(unclosed_class_error(opener)) };
    let AstKind::Literal(low) = first.kind else { return Ok(first) };
    // A hyphen in the last place is a member.
    if cursor.peek() != Some(b'-') || cursor.peek_ahead(1) == Some(b']') {
        return Ok(first);
    }
    cursor.advance(1);
    let Some(last) = character(cursor)? else { return Err(unclosed_class_error(opener)) };
    let span = first.span.to(last.span);
    let AstKind::Literal(high) = last.kind else {
        return Err(Diagnostic::error(span, "a range has to end in one character")
            .help("to match a hyphen, write `\\-`"));
    };
    Ok(AstKind::Range(low, high).with_span(span))
}

/// Reads `[:alpha:]` or `[:^alpha:]` if it comes next.
fn posix_class(cursor: &mut Cursor) -> Option<Ast> {
    let start = cursor.offset();
    let negated = cursor.rest().starts_with("[:^");
    let opener = if negated { "[:^" } else { "[:" };
    let after_opener = cursor.rest().strip_prefix(opener)?;
    let name = leading_while(after_opener, |c| c.is_ascii_alphabetic());
    if name.is_empty() || !after_opener[name.len()..].starts_with(":]") {
        return None;
    }
    cursor.advance(opener.len() + name.len() + ":]".len());
    let name = name.to_ascii_lowercase();
    Some(AstKind::Posix { name, negated }.with_span(cursor.span_since(start)))
}
