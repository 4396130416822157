//! Lines and columns. They are counted only when asked for, from where they were last asked for.

use core::fmt;

/// A line and a column, both from 1. A line ends at `\n`, and so at `\r\n` too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LexerLocation {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

impl fmt::Display for LexerLocation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        core::write!(f, "{}:{}", self.line, self.column)
    }
}

/// What columns are counted in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LexerColumns {
    /// Bytes of UTF-8.
    Bytes,
    /// Unicode scalar values.
    Chars,
    /// UTF-16 code units, as the Language Server Protocol has it.
    Utf16,
}

/// What lies before an offset in the text at hand.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    at: usize,
    lines: usize,
    /// On the last line, by `LexerColumns`.
    columns: [usize; 3],
}

impl Tally {
    pub fn location(&self, unit: LexerColumns) -> LexerLocation {
        LexerLocation { line: self.lines + 1, column: self.columns[unit as usize] + 1 }
    }

    /// The tally at `to`. `origin` is the one at the start of `bytes`.
    pub fn moved(mut self, origin: Tally, bytes: &[u8], to: usize) -> Tally {
        if to >= self.at {
            self.add(&bytes[self.at..to]);
        } else if newlines(&bytes[to..self.at]) == 0 {
            let back = widths(&bytes[to..self.at]);
            self.columns = core::array::from_fn(|unit| self.columns[unit] - back[unit]);
        } else {
            let line_start =
                bytes[..to].iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
            self.lines -= newlines(&bytes[to..self.at]);
            self.columns = if line_start == 0 { origin.columns } else { [0; 3] };
            self.add(&bytes[line_start..to]);
        }
        Tally { at: to, ..self }
    }

    /// The same tally, as the origin of the text that follows.
    pub fn as_origin(self) -> Tally {
        Tally { at: 0, ..self }
    }

    pub fn add(&mut self, mut bytes: &[u8]) {
        if let Some(last) = bytes.iter().rposition(|&byte| byte == b'\n') {
            self.lines += 1 + newlines(&bytes[..last]);
            (self.columns, bytes) = ([0; 3], &bytes[last + 1..]);
        }
        let added = widths(bytes);
        self.columns = core::array::from_fn(|unit| self.columns[unit] + added[unit]);
    }
}

fn count(bytes: &[u8], is_counted: impl Fn(u8) -> bool) -> usize {
    // Sums that fit a byte are what the compiler turns into vector instructions.
    let sum = |chunk: &[u8]| chunk.iter().fold(0_u8, |sum, &byte| sum + u8::from(is_counted(byte)));
    bytes.chunks(192).map(|chunk| usize::from(sum(chunk))).sum()
}

fn newlines(bytes: &[u8]) -> usize {
    count(bytes, |byte| byte == b'\n')
}

fn widths(bytes: &[u8]) -> [usize; 3] {
    let characters = count(bytes, |byte| byte & 0xC0 != 0x80);
    [bytes.len(), characters, characters + count(bytes, |byte| byte >= 0xF0)]
}
