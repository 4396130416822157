//! The parts of a pattern that stand for characters: escapes, strings and bracketed classes.

use super::pattern::PatternReader;
use super::unclosed;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{Ast, AstKind, CharOrByte, Dialect};

impl PatternReader<'_> {
    /// A character or an escape. `None` at the end of the line.
    pub(super) fn character(&mut self) -> Result<Option<Ast>, Diagnostic> {
        let start = self.cursor.at();
        let kind = if self.cursor.eat("\\") {
            Some(self.escape(start)?)
        } else {
            self.cursor.letter().map(AstKind::Literal)
        };
        Ok(kind.map(|kind| kind.with_span(self.cursor.since(start))))
    }

    fn escape(&mut self, start: usize) -> Result<AstKind, Diagnostic> {
        if self.spec.dialect == Dialect::Lexgen
            && let Some(kind) = self.unicode_escape(start)?
        {
            return Ok(kind);
        }
        let rest = self.cursor.rest();
        let digits = |text: &str, radix: u32, most: usize| {
            let count = text.chars().take(most).take_while(|c| c.is_digit(radix)).count();
            u32::from_str_radix(&text[..count], radix).ok().map(|value| (value, count))
        };
        let hexadecimal = rest.strip_prefix('x').and_then(|text| digits(text, 16, 2));
        if let Some((value, length)) = digits(rest, 8, 3).or(hexadecimal.map(|(v, n)| (v, n + 1))) {
            self.cursor.advance(length);
            return Ok(AstKind::Literal(CharOrByte::Byte(value as u8)));
        }
        let Some(letter) = self.cursor.letter() else {
            return Err(Diagnostic::error(
                self.cursor.since(start),
                "nothing follows this backslash",
            )
            .suggestion("\\\\"));
        };
        let control = match char::from_u32(letter.to_u32()) {
            // flex reads no digits as the number 0.
            Some('x') => 0,
            Some('a') => 0x07,
            Some('b') => 0x08,
            Some('t') => b'\t',
            Some('n') => b'\n',
            Some('v') => 0x0B,
            Some('f') => 0x0C,
            Some('r') => b'\r',
            _ => return Ok(AstKind::Literal(letter)),
        };
        Ok(AstKind::Literal(CharOrByte::Byte(control)))
    }

    /// The escapes that the lexgen dialect takes from the `regex` crate.
    fn unicode_escape(&mut self, start: usize) -> Result<Option<AstKind>, Diagnostic> {
        let rest = self.cursor.rest();
        let Some(first) = rest.chars().next().filter(char::is_ascii) else { return Ok(None) };
        let braced = rest[1..].strip_prefix('{').and_then(|text| {
            let end = text.find(['}', '\n'])?;
            text[end..].starts_with('}').then_some(&text[..end])
        });
        let (argument, length) = match (first, braced) {
            ('d' | 's' | 'w' | 'D' | 'S' | 'W', _) => (Some(""), 1),
            ('p' | 'P' | 'u' | 'x', Some(inside)) => (Some(inside), inside.len() + 3),
            ('p' | 'P', None) => (rest.get(1..2).filter(|name| *name >= "A"), 2),
            ('u', None) => (rest.get(1..5), 5),
            ('x', None) if !rest[1..].starts_with(|c: char| c.is_ascii_hexdigit()) => (None, 1),
            _ => return Ok(None),
        };
        let malformed = |length: usize| {
            let form = if first == 'p' || first == 'P' { "\\p{Letter}" } else { "\\u{1F980}" };
            Diagnostic::error(Span::new(start, start + 1 + length), "this escape is not valid")
                .help(format!("write it as in `{form}`"))
        };
        let argument = argument.filter(|a| braced.is_some() || !a.contains(['{', '\n']));
        let argument = argument.ok_or_else(|| malformed(1))?;
        let negated = first.is_ascii_uppercase();
        let kind = match first.to_ascii_lowercase() {
            'u' | 'x' => {
                let c = u32::from_str_radix(argument, 16).ok().and_then(char::from_u32);
                AstKind::Literal(CharOrByte::Char(c.ok_or_else(|| malformed(length))?))
            }
            'p' => AstKind::Property { escape: format!("\\p{{{argument}}}"), negated },
            letter => AstKind::Property { escape: format!("\\{letter}"), negated },
        };
        self.cursor.advance(length);
        Ok(Some(kind))
    }

    pub(super) fn string(&mut self) -> Result<AstKind, Diagnostic> {
        let (opener, mut letters) = (self.cursor.here(), Vec::new());
        self.cursor.advance(1);
        while !self.cursor.eat("\"") {
            letters.push(self.character()?.ok_or_else(|| {
                unclosed(opener, "string", "\"").help("to match a quote, write `\\\"`")
            })?);
        }
        Ok(AstKind::Quoted(letters))
    }

    pub(super) fn class(&mut self) -> Result<AstKind, Diagnostic> {
        let (opener, mut items) = (self.cursor.here(), Vec::new());
        let never_closed =
            || unclosed(opener, "class", "]").help("to match a bracket, write `\\[`");
        self.cursor.advance(1);
        let negated = self.cursor.eat("^");
        while items.is_empty() || !self.cursor.eat("]") {
            if let Some(posix) = self.posix_class() {
                items.push(posix);
                continue;
            }
            let first = self.character()?.ok_or_else(never_closed)?;
            let is_range = self.cursor.peek() == Some(b'-') && self.cursor.ahead(1) != Some(b']');
            let (AstKind::Literal(low), true) = (&first.kind, is_range) else {
                items.push(first);
                continue;
            };
            self.cursor.advance(1);
            let last = self.character()?.ok_or_else(never_closed)?;
            let span = first.span.to(last.span);
            let AstKind::Literal(high) = last.kind else {
                return Err(Diagnostic::error(span, "a range has to end in one character")
                    .help("to match a hyphen, write `\\-`"));
            };
            items.push(AstKind::Range(*low, high).with_span(span));
        }
        Ok(AstKind::Class { items, negated })
    }

    fn posix_class(&mut self) -> Option<Ast> {
        let (start, inside) = (self.cursor.at(), self.cursor.rest().strip_prefix("[:")?);
        let (negated, inside) = inside.strip_prefix('^').map_or((false, inside), |s| (true, s));
        let length = inside.bytes().take_while(u8::is_ascii_alphabetic).count();
        if length == 0 || !inside[length..].starts_with(":]") {
            return None;
        }
        self.cursor.advance(usize::from(negated) + length + 4);
        let name = inside[..length].to_ascii_lowercase();
        Some(AstKind::Posix { name, negated }.with_span(self.cursor.since(start)))
    }
}
