//! The position of the parser within a pattern.
//!
//! flex expands some definitions by splicing: it reads their text in place of `{NAME}`, with no
//! parentheses around it. So a pattern can run through several pieces of the file, and the cursor
//! keeps a stack of them.

use crate::source::{Encoding, Source, Span, is_included};
use crate::syntax::{CharOrByte, Dialect};

pub(crate) struct Cursor<'a> {
    source: &'a Source,
    dialect: Dialect,
    /// Whether each character of the text was a single byte in the file.
    is_latin1: bool,
    /// What is left of the piece being read.
    current: Span,
    /// What is left of the pieces that `current` interrupted, the innermost last.
    interrupted: Vec<Span>,
    /// Where the last character that was taken ends.
    last_end: usize,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(source: &'a Source, dialect: Dialect, span: Span) -> Cursor<'a> {
        Cursor {
            source,
            dialect,
            is_latin1: matches!(source.encoding, Encoding::Latin1 { .. }),
            current: span,
            interrupted: Vec::new(),
            last_end: span.start,
        }
    }

    pub(crate) fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// Returns the offset of the next byte in the file.
    pub(crate) fn offset(&self) -> usize {
        self.current.start
    }

    /// Returns the span from `start` to the end of the last character taken. If splicing has put
    /// that end before `start` or in an included file, the span is the one byte at `start`.
    pub(crate) fn span_since(&self, start: usize) -> Span {
        let first_byte = Span::new(start, start + 1);
        let has_left_spec =
            is_included(Span::new(self.last_end, self.last_end)) && !is_included(first_byte);
        if self.last_end < start || has_left_spec {
            first_byte
        } else {
            Span::new(start, self.last_end)
        }
    }

    /// Returns the span of the next byte, which is empty at the end of the pattern.
    pub(crate) fn next_byte_span(&self) -> Span {
        Span::new(self.offset(), (self.offset() + 1).min(self.current.end))
    }

    /// Returns how many spliced definitions the cursor is inside.
    pub(crate) fn splice_depth(&self) -> usize {
        self.interrupted.len()
    }

    /// Skips the `{NAME}` that comes next, and reads the text at `body` in its place.
    pub(crate) fn splice(&mut self, reference_length: usize, body: Span) {
        self.current.start += reference_length;
        self.interrupted.push(self.current);
        self.current = body;
    }

    /// Returns the rest of the current piece. It is empty in the middle of a character.
    pub(crate) fn rest(&self) -> &'a str {
        let (file, current) = self.source.locate(self.current);
        file.text.get(current.range()).unwrap_or_default()
    }

    pub(crate) fn peek(&self) -> Option<u8> {
        self.peek_ahead(0)
    }

    /// Returns the byte that is `distance` bytes after the next, even if it is in another piece.
    pub(crate) fn peek_ahead(&self, mut distance: usize) -> Option<u8> {
        let mut piece = self.current;
        let mut outer_pieces = self.interrupted.iter();
        while distance >= piece.range().len() {
            distance -= piece.range().len();
            piece = *outer_pieces.next_back()?;
        }
        let (file, piece) = self.source.locate(piece);
        Some(file.text.as_bytes()[piece.start + distance])
    }

    /// Moves on within the current piece, and leaves that piece if nothing is left of it.
    pub(crate) fn advance(&mut self, bytes: usize) {
        self.current.start += bytes;
        self.last_end = self.current.start;
        while self.current.start == self.current.end
            && let Some(outer) = self.interrupted.pop()
        {
            self.current = outer;
        }
    }

    /// Skips `expected` if it comes next, and returns whether it did.
    pub(crate) fn eat(&mut self, expected: &str) -> bool {
        let is_next = self.rest().starts_with(expected);
        if is_next {
            self.advance(expected.len());
        }
        is_next
    }

    /// Takes one character, or in a flex spec one byte of the file. Returns `None` at the end of
    /// the line.
    pub(crate) fn take_symbol(&mut self) -> Option<CharOrByte> {
        let byte = self.peek()?;
        if byte == b'\n' {
            return None;
        }
        let (symbol, length) = match self.rest().chars().next() {
            Some(c) if self.dialect == Dialect::Lexgen => (CharOrByte::Char(c), c.len_utf8()),
            Some(c) if self.is_latin1 => (CharOrByte::Byte(c as u8), c.len_utf8()),
            // flex reads UTF-8 byte by byte, so that `é+` repeats only the second byte of `é`.
            _ => (CharOrByte::Byte(byte), 1),
        };
        self.advance(length);
        Some(symbol)
    }
}
