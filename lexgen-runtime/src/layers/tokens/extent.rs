//! The lines and columns of a stretch of text, in a form that adds up.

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

#[derive(Clone, Copy, Default)]
struct Measure {
    lines: usize,
    /// On the last line, by `LexerColumns`.
    columns: [usize; 3],
}

/// By `LexerLineEnds`. With `Lsp` a line ends at the `\r` of a `\r\n`, and the `\n` is nothing.
#[derive(Clone, Copy, Default)]
pub struct Extent([Measure; 2]);

impl Extent {
    pub fn of(bytes: &[u8], follows_return: bool) -> Extent {
        let by_newline =
            Measure::of(bytes, count(bytes, |byte| byte == b'\n'), |byte| byte == b'\n');
        let ends_pair = follows_return && bytes.first() == Some(&b'\n');
        if !ends_pair && count(bytes, |byte| byte == b'\r') == 0 {
            return Extent([by_newline; 2]);
        }
        let bytes = &bytes[usize::from(ends_pair)..];
        let is_end = |byte| byte == b'\n' || byte == b'\r';
        let pairs = bytes.windows(2).filter(|pair| pair == b"\r\n").count();
        Extent([by_newline, Measure::of(bytes, count(bytes, is_end) - pairs, is_end)])
    }

    pub fn add(&mut self, next: &Extent) {
        for (own, next) in self.0.iter_mut().zip(&next.0) {
            let kept = if next.lines == 0 { own.columns } else { [0; 3] };
            own.lines += next.lines;
            own.columns = ::core::array::from_fn(|unit| kept[unit] + next.columns[unit]);
        }
    }

    /// Of its end.
    pub fn location(&self, unit: LexerColumns, ends: LexerLineEnds) -> LexerLocation {
        let Measure { lines, columns } = self.0[ends as usize];
        LexerLocation { line: lines + 1, column: columns[unit as usize] + 1 }
    }
}

impl Measure {
    fn of(bytes: &[u8], lines: usize, is_end: impl Fn(u8) -> bool) -> Measure {
        let last_line = bytes.iter().rposition(|&byte| is_end(byte)).map_or(0, |end| end + 1);
        Measure { lines, columns: column_widths(&bytes[last_line..]) }
    }
}
