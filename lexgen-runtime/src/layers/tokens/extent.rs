//! The lines and columns of a stretch of text, in a form that can be added up.

use ::core::prelude::v1::{Fn, From, Iterator, Some};

use super::cursor::lines::{column_widths, count};
use super::cursor::location::{LexerColumns, LexerLocation};

/// What ends a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LexerLineEnds {
    /// `\n`, and so `\r\n` too, as in a lexer's `location`.
    Newline,
    /// Those, and a lone `\r`, as in the Language Server Protocol.
    Lsp,
}

/// The number of line ends in a text, and the width of what follows the last one.
#[derive(Clone, Copy, Default)]
struct LinesAndColumns {
    lines: usize,
    /// The width in each unit, indexed by `LexerColumns`.
    columns: [usize; 3],
}

/// A measure for each kind of line end, indexed by `LexerLineEnds`. With `Lsp`, a line ends at the
/// `\r` of a `\r\n`, and the `\n` has no width.
#[derive(Clone, Copy, Default)]
pub struct LineExtent([LinesAndColumns; 2]);

impl LineExtent {
    pub fn new(bytes: &[u8], follows_carriage_return: bool) -> LineExtent {
        let by_newline =
            LinesAndColumns::new(bytes, count(bytes, |byte| byte == b'\n'), |byte| byte == b'\n');
        let completes_crlf = follows_carriage_return && bytes.first() == Some(&b'\n');
        if !completes_crlf && count(bytes, |byte| byte == b'\r') == 0 {
            return LineExtent([by_newline; 2]);
        }
        let bytes = &bytes[usize::from(completes_crlf)..];
        let is_end = |byte| byte == b'\n' || byte == b'\r';
        let pairs = bytes.windows(2).filter(|pair| pair == b"\r\n").count();
        LineExtent([by_newline, LinesAndColumns::new(bytes, count(bytes, is_end) - pairs, is_end)])
    }

    /// Appends the extent of the text that follows.
    pub fn add(&mut self, next: &LineExtent) {
        for (own, next) in self.0.iter_mut().zip(&next.0) {
            let kept = if next.lines == 0 { own.columns } else { [0; 3] };
            own.lines += next.lines;
            own.columns = ::core::array::from_fn(|unit| kept[unit] + next.columns[unit]);
        }
    }

    /// Returns the line and column of the end of the text.
    pub fn location(&self, unit: LexerColumns, ends: LexerLineEnds) -> LexerLocation {
        let LinesAndColumns { lines, columns } = self.0[ends as usize];
        LexerLocation { line: lines + 1, column: columns[unit as usize] + 1 }
    }
}

impl LinesAndColumns {
    fn new(bytes: &[u8], lines: usize, is_end: impl Fn(u8) -> bool) -> LinesAndColumns {
        let last_line = bytes.iter().rposition(|&byte| is_end(byte)).map_or(0, |end| end + 1);
        LinesAndColumns { lines, columns: column_widths(&bytes[last_line..]) }
    }
}
