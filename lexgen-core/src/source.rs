//! The text of a file that a person wrote, and places in it.

use std::ops::Range;
use std::path::PathBuf;

pub(crate) use lexgen_automata::span::{Name, Span};

use crate::diagnostic::Diagnostic;

/// How a file was saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    /// Anything that is not Unicode. Each byte was decoded as the character with its number.
    Latin1 {
        /// The offset, in the decoded text, of the first byte that was not valid UTF-8.
        first_invalid: usize,
    },
    Utf16,
}

/// A decoded file, with no byte-order mark and with `\n` for every line ending.
///
/// The files that it includes have offsets of their own, far above the file's. So one [`Span`] can
/// point into any of them. [`Source::slice`] takes any span, and the methods about lines take only
/// this file's own: call [`Source::locate`] first.
#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    pub encoding: Encoding,
    line_starts: Vec<usize>,
    /// Every file that is included, directly or not, in the order of their offsets.
    pub included: Vec<IncludedFile>,
    /// Why other files could not be included. It is `None` if the caller has let no file be read.
    pub(crate) include_errors: Option<Vec<Diagnostic>>,
}

/// A file of definitions that a spec includes.
#[derive(Clone, Debug)]
pub struct IncludedFile {
    /// The path by which it was read. Where `..` follows a link, a shorter path would be another file.
    pub path: PathBuf,
    /// The same path without `.` and `..`, by which two mentions of one file are known.
    pub identity: PathBuf,
    /// The file as it was read.
    pub(crate) bytes: Vec<u8>,
    pub source: Source,
    /// The offset that its first byte has among the spans of the spec.
    pub start: usize,
    /// The path in the spec's own directive that has led to this file, perhaps through others.
    pub directive: Span,
}

/// No spec is read that reaches this offset, even when its bytes are decoded as Latin-1.
pub(crate) const FIRST_INCLUDED_OFFSET: usize = 1 << 30;

/// Returns whether a span is in an included file.
pub fn is_included(span: Span) -> bool {
    span.start >= FIRST_INCLUDED_OFFSET
}

/// An excerpt of a line with more bytes than this would bury the message that it belongs to.
const MAX_EXCERPT_LENGTH: usize = 200;

impl Source {
    /// Decodes a file. This cannot fail, since any bytes can be read as Latin-1.
    pub fn new(name: impl Into<String>, bytes: &[u8]) -> Source {
        let (text, encoding) = decode(bytes);
        let line_starts = line_starts(&text);
        let name = name.into();
        Source { name, text, encoding, line_starts, included: Vec::new(), include_errors: None }
    }

    pub fn has_include_errors(&self) -> bool {
        self.include_errors.as_ref().is_some_and(|errors| !errors.is_empty())
    }

    /// Returns the included file that a span is in, or `None` for a span of this file.
    pub fn included_file(&self, span: Span) -> Option<&IncludedFile> {
        let earlier_count = self.included.partition_point(|file| file.start <= span.start);
        self.included[..earlier_count].last()
    }

    /// Returns the file that a span is in, and the same span in that file's own offsets.
    pub fn locate(&self, span: Span) -> (&Source, Span) {
        let Some(file) = self.included_file(span) else { return (self, span) };
        (&file.source, Span::new(span.start - file.start, span.end.saturating_sub(file.start)))
    }

    /// Returns `file:line:column` for the start of any span.
    pub fn position(&self, span: Span) -> String {
        let (file, Span { start, .. }) = self.locate(span);
        format!("{}:{}:{}", file.name, file.line(start), file.column(start))
    }

    /// Returns the character before any span, in that span's file.
    pub(crate) fn char_before(&self, span: Span) -> Option<char> {
        let (file, span) = self.locate(span);
        file.text[..file.range(span).start].chars().next_back()
    }

    /// Returns the range of `span`, widened to whole characters and cut off at the end of the text.
    pub fn range(&self, span: Span) -> Range<usize> {
        let mut start = span.start.min(self.text.len());
        let mut end = span.end.clamp(start, self.text.len());
        while !self.text.is_char_boundary(start) {
            start -= 1;
        }
        while !self.text.is_char_boundary(end) {
            end += 1;
        }
        start..end
    }

    pub fn slice(&self, span: Span) -> &str {
        let (file, span) = self.locate(span);
        &file.text[file.range(span)]
    }

    /// Returns the number of the line that holds `offset`, counting from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// Returns the column of `offset` in characters, counting from 1.
    pub fn column(&self, offset: usize) -> usize {
        let line = self.line_span(self.line(offset));
        self.slice(Span::new(line.start, offset)).chars().count() + 1
    }

    /// Returns the span of the line with this number, without its line ending.
    pub fn line_span(&self, line: usize) -> Span {
        let end = match self.line_starts.get(line) {
            Some(next_line_start) => next_line_start - 1,
            None => self.text.len(),
        };
        Span::new(self.line_starts[line - 1], end)
    }

    /// Returns the first line of `span` with carets under the span, for a message in plain text.
    pub(crate) fn excerpt(&self, span: Span) -> String {
        let line = self.line_span(self.line(span.start));
        if line.range().len() > MAX_EXCERPT_LENGTH {
            return String::new();
        }
        let shown = |span| printable(&self.slice(span).replace('\t', " "));
        let before = shown(Span::new(line.start, span.start));
        let marked = shown(Span::new(span.start, span.end.min(line.end)));
        let padding = " ".repeat(before.chars().count());
        let carets = "^".repeat(marked.chars().count().max(1));
        format!("\n| {}\n| {padding}{carets}", shown(line))
    }
}

fn decode(bytes: &[u8]) -> (String, Encoding) {
    if let Some(text) = decode_utf16(bytes) {
        return (normalize_line_endings(&text), Encoding::Utf16);
    }
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    if let Ok(text) = std::str::from_utf8(bytes) {
        return (normalize_line_endings(text), Encoding::Utf8);
    }
    let text = normalize_line_endings(&decode_latin1(bytes));
    let first_invalid = end_of_valid_utf8(&text);
    (text, Encoding::Latin1 { first_invalid })
}

/// Decodes UTF-16, which is known by its byte-order mark or by the zero bytes in its first two
/// characters. Returns `None` for anything else.
fn decode_utf16(bytes: &[u8]) -> Option<String> {
    let (code_unit, rest): (fn([u8; 2]) -> u16, _) = match bytes {
        [0xFF, 0xFE, rest @ ..] => (u16::from_le_bytes, rest),
        [0xFE, 0xFF, rest @ ..] => (u16::from_be_bytes, rest),
        [1..=0x7F, 0, 1..=0x7F, 0, ..] => (u16::from_le_bytes, bytes),
        [0, 1..=0x7F, 0, 1..=0x7F, ..] => (u16::from_be_bytes, bytes),
        _ => return None,
    };
    let (pairs, []) = rest.as_chunks() else { return None };
    let mut code_units = Vec::with_capacity(pairs.len());
    for &pair in pairs {
        code_units.push(code_unit(pair));
    }
    String::from_utf16(&code_units).ok()
}

fn decode_latin1(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for &byte in bytes {
        text.push(char::from(byte));
    }
    text
}

/// Returns the offset in `latin1` at which the bytes that it was decoded from stop being UTF-8.
fn end_of_valid_utf8(latin1: &str) -> usize {
    let mut bytes = Vec::new();
    for c in latin1.chars() {
        bytes.push(c as u8);
    }
    match std::str::from_utf8(&bytes) {
        Ok(_) => latin1.len(),
        Err(error) => decode_latin1(&bytes[..error.valid_up_to()]).len(),
    }
}

/// Replaces `\r\n` with `\n`. A lone `\r` ends a line only in a file that has no `\n` at all.
fn normalize_line_endings(text: &str) -> String {
    let line_ending = if text.contains('\n') { '\n' } else { '\r' };
    let mut normalized = String::with_capacity(text.len() + 1);
    for line in text.split(line_ending) {
        normalized.push_str(line.trim_end_matches('\r'));
        normalized.push('\n');
    }
    normalized.pop();
    normalized
}

fn line_starts(text: &str) -> Vec<usize> {
    let mut starts = Vec::new();
    let mut start = 0;
    for line in text.split('\n') {
        starts.push(start);
        start += line.len() + 1;
    }
    starts
}

/// Makes text safe for a terminal or a line comment, by escaping controls and direction marks.
pub fn printable(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        if disturbs_display(c) {
            out.extend(c.escape_default());
        } else {
            out.push(c);
        }
    }
    out
}

/// Whether `c` changes how the text around it is displayed.
pub fn disturbs_display(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FEFF}')
        || matches!(c, '\u{061C}' | '\u{200E}' | '\u{200F}')
        || matches!(c, '\u{FFFE}' | '\u{FFFF}')
}

/// Returns `input` as a string in double quotes. Bytes that are not UTF-8 become `\xNN`.
pub fn quoted(input: &[u8]) -> String {
    let mut out = String::from('"');
    for chunk in input.utf8_chunks() {
        for c in chunk.valid().chars() {
            match c {
                '\'' => out.push(c),
                _ => out.extend(c.escape_debug()),
            }
        }
        for byte in chunk.invalid() {
            out += &format!("\\x{byte:02x}");
        }
    }
    out + "\""
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(bytes: &[u8]) -> (String, Encoding) {
        let source = Source::new("a.l", bytes);
        (source.text, source.encoding)
    }

    #[test]
    fn byte_order_marks_and_carriage_returns_are_dropped() {
        assert_eq!(decoded(b"\xEF\xBB\xBFa\r\nb\rc\n"), ("a\nb\rc\n".into(), Encoding::Utf8));
        assert_eq!(decoded(b"a\rb"), ("a\nb".into(), Encoding::Utf8));
    }

    #[test]
    fn utf16_is_known_with_or_without_its_mark() {
        assert_eq!(decoded(b"\xFF\xFE\xE9\0"), ("é".into(), Encoding::Utf16));
        assert_eq!(decoded(b"\0%\0%"), ("%%".into(), Encoding::Utf16));
    }

    #[test]
    fn other_bytes_are_latin1() {
        let expected = ("Ã©\né".into(), Encoding::Latin1 { first_invalid: 5 });
        assert_eq!(decoded(b"\xC3\xA9\r\n\xE9"), expected);
    }

    #[test]
    fn columns_and_carets_count_characters() {
        let source = Source::new("a.l", "%%\né+ x\n".as_bytes());
        assert_eq!((source.line(7), source.column(7)), (2, 4));
        assert_eq!(source.excerpt(Span::new(7, 8)), "\n| é+ x\n|    ^");
    }

    #[test]
    fn what_cannot_be_shown_is_escaped() {
        assert_eq!(printable("é\u{1B}\u{202E}"), r"é\u{1b}\u{202e}");
        assert_eq!(quoted(b"'\"\n\xFF"), r#""'\"\n\xff""#);
    }

    #[test]
    fn direction_marks_disturb_the_display() {
        assert_eq!(
            ['\u{061C}', '\u{200E}', '\u{200F}', 'é'].map(disturbs_display),
            [true, true, true, false]
        );
    }
}
