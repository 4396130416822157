//! The text of a file that a person wrote, and places in it.

use std::ops::Range;

pub use lexgen_automata::span::{Name, Span};

/// How a file was saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    /// Anything that is not UTF-8. Each byte became the character with its number.
    Latin1 {
        first_invalid: usize,
    },
    Utf16,
}

/// A decoded file, with no byte-order mark and with `\n` for every line ending.
#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    pub encoding: Encoding,
    line_starts: Vec<usize>,
}

impl Source {
    pub fn new(name: impl Into<String>, bytes: &[u8]) -> Source {
        let (text, is_latin1, is_utf16) = match decode_utf16(bytes) {
            Some(text) => (text, false, true),
            None => {
                let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
                match std::str::from_utf8(bytes) {
                    Ok(text) => (text.to_owned(), false, false),
                    Err(_) => (bytes.iter().map(|&b| char::from(b)).collect(), true, false),
                }
            }
        };
        let lines = text.split(if text.contains('\n') { '\n' } else { '\r' });
        let text = Vec::from_iter(lines.map(|line| line.trim_end_matches('\r'))).join("\n");
        let encoding = match (is_latin1, is_utf16) {
            (true, _) => Encoding::Latin1 { first_invalid: first_invalid(&text) },
            (_, true) => Encoding::Utf16,
            _ => Encoding::Utf8,
        };
        let after_newlines = text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = std::iter::once(0).chain(after_newlines).collect();
        Source { name: name.into(), text, encoding, line_starts }
    }

    /// The range of `span`, widened to whole characters.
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
        &self.text[self.range(span)]
    }

    /// The line that holds `offset`, from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The column of `offset` in characters, from 1.
    pub fn column(&self, offset: usize) -> usize {
        let line = self.line_span(self.line(offset));
        self.slice(Span::new(line.start, offset)).chars().count() + 1
    }

    /// The line of `span` with a caret under it, for messages that are plain text.
    pub fn excerpt(&self, span: Span) -> String {
        let line = self.line_span(self.line(span.start));
        if line.range().len() > 200 {
            return String::new();
        }
        let shown = |span| printable(&self.slice(span).replace('\t', " "));
        let [before, marked] =
            [Span::new(line.start, span.start), Span::new(span.start, span.end.min(line.end))]
                .map(|part| shown(part).chars().count());
        format!("\n| {}\n| {}{}", shown(line), " ".repeat(before), "^".repeat(marked.max(1)))
    }

    /// A line without its ending.
    pub fn line_span(&self, line: usize) -> Span {
        let end = self.line_starts.get(line).map_or(self.text.len(), |next| next - 1);
        Span::new(self.line_starts[line - 1], end)
    }
}

/// Reads UTF-16, known by its byte-order mark or by the zero halves of its first characters.
fn decode_utf16(bytes: &[u8]) -> Option<String> {
    let (unit, rest): (fn([u8; 2]) -> u16, _) = match bytes {
        [0xFF, 0xFE, rest @ ..] => (u16::from_le_bytes, rest),
        [0xFE, 0xFF, rest @ ..] => (u16::from_be_bytes, rest),
        [1..=0x7F, 0, 1..=0x7F, 0, ..] => (u16::from_le_bytes, bytes),
        [0, 1..=0x7F, 0, 1..=0x7F, ..] => (u16::from_be_bytes, bytes),
        _ => return None,
    };
    let (pairs, []) = rest.as_chunks() else { return None };
    char::decode_utf16(pairs.iter().map(|&pair| unit(pair))).collect::<Result<_, _>>().ok()
}

/// Where in `latin1` the bytes it was read from stop being UTF-8.
fn first_invalid(latin1: &str) -> usize {
    let bytes: Vec<u8> = latin1.chars().map(|c| c as u8).collect();
    let valid = std::str::from_utf8(&bytes).map_or_else(|error| error.valid_up_to(), str::len);
    latin1.chars().take(valid).map(char::len_utf8).sum()
}

/// Makes text safe for a terminal or a line comment: controls and direction marks are escaped.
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
        || matches!(c, '\u{FFFE}' | '\u{FFFF}')
}

/// Input as a quoted string. Bytes that are not UTF-8 become `\xNN`.
pub fn quoted(input: &[u8]) -> String {
    let mut out = String::from('"');
    for chunk in input.utf8_chunks() {
        for c in chunk.valid().chars() {
            match c {
                '\'' => out.push(c),
                _ => out.extend(c.escape_debug()),
            }
        }
        out.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02x}")));
    }
    out + "\""
}
