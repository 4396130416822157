//! The characters of a pattern, which can run through the text of definitions spliced into it.

use crate::diagnostic::Diagnostic;
use crate::source::{Encoding, Source, Span};
use crate::syntax::{CharOrByte, Dialect};

pub struct Cursor<'a> {
    text: &'a str,
    /// flex reads a UTF-8 spec byte by byte, so `é+` repeats one byte.
    splits_characters: bool,
    dialect: Dialect,
    /// What is left of the text being read.
    current: Span,
    /// What is left of the texts that `current` interrupted, the innermost last.
    interrupted: Vec<Span>,
    /// Where the last character taken ends.
    last_end: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a Source, dialect: Dialect, span: Span) -> Cursor<'a> {
        let is_latin1 = matches!(source.encoding, Encoding::Latin1 { .. });
        Cursor {
            text: &source.text,
            splits_characters: dialect == Dialect::Flex && !is_latin1,
            dialect,
            current: span,
            interrupted: Vec::new(),
            last_end: span.start,
        }
    }

    pub fn at(&self) -> usize {
        self.current.start
    }

    /// The span from `start` to the last character taken, if the two are in one text.
    pub fn since(&self, start: usize) -> Span {
        Span::new(start, if self.last_end < start { start + 1 } else { self.last_end })
    }

    pub fn here(&self) -> Span {
        Span::new(self.at(), (self.at() + 1).min(self.current.end))
    }

    pub fn splice_depth(&self) -> usize {
        self.interrupted.len()
    }

    /// Reads the text at `body` next.
    pub fn splice(&mut self, body: Span) {
        self.interrupted.push(std::mem::replace(&mut self.current, body));
    }

    /// The rest of the current text. It is empty in the middle of a character.
    pub fn rest(&self) -> &'a str {
        self.text.get(self.current.range()).unwrap_or_default()
    }

    /// The byte `distance` ahead.
    pub fn ahead(&self, mut distance: usize) -> Option<u8> {
        for span in std::iter::once(&self.current).chain(self.interrupted.iter().rev()) {
            match distance.checked_sub(span.range().len()) {
                Some(beyond) => distance = beyond,
                None => return Some(self.text.as_bytes()[span.start + distance]),
            }
        }
        None
    }

    pub fn peek(&self) -> Option<u8> {
        self.ahead(0)
    }

    /// Moves on within the current text, and leaves that text if nothing is left of it.
    pub fn advance(&mut self, bytes: usize) {
        self.current.start += bytes;
        self.last_end = self.current.start;
        while self.current.start == self.current.end
            && let Some(outer) = self.interrupted.pop()
        {
            self.current = outer;
        }
    }

    /// Takes `{name}`, and reads the text at `body` in its place.
    pub fn replace(&mut self, reference_length: usize, body: Span) {
        self.current.start += reference_length;
        self.splice(body);
    }

    pub fn eat(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected);
        if found {
            self.advance(expected.len());
        }
        found
    }

    /// Takes one character, unless the line has ended.
    pub fn letter(&mut self) -> Option<CharOrByte> {
        let byte = self.peek().filter(|&byte| byte != b'\n')?;
        let (letter, length) = match self.rest().chars().next() {
            Some(c) if self.dialect == Dialect::Lexgen => (CharOrByte::Char(c), c.len_utf8()),
            Some(c) if !self.splits_characters => (CharOrByte::Byte(c as u8), c.len_utf8()),
            _ => (CharOrByte::Byte(byte), 1),
        };
        self.advance(length);
        Some(letter)
    }
}

/// The error for a character that word processors and web pages put in place of an ASCII one.
pub fn look_alike(c: char, span: Span) -> Option<Diagnostic> {
    let (name, meant) = match c {
        '“' | '”' | '„' => ("a typographic quote", "\""),
        '\u{A0}' | '\u{202F}' | '\u{2007}' => ("a no-break space", " "),
        '\u{2000}'..='\u{200A}' | '\u{3000}' => ("a typographic space", " "),
        '\u{200B}' | '\u{FEFF}' => ("an invisible character", ""),
        _ => return None,
    };
    let message = format!("this is {name} (U+{:04X})", u32::from(c));
    Some(Diagnostic::error(span, message).suggestion(meant))
}
