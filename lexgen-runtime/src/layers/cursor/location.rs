//! Lines and columns.

use ::core::fmt;

/// A line and a column, both from 1. The option `line-ends` says what ends a line: by default, `\n`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LexerLocation {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

impl fmt::Display for LexerLocation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        ::core::write!(f, "{}:{}", self.line, self.column)
    }
}

/// What columns are counted in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LexerColumns {
    /// Bytes of UTF-8.
    Bytes,
    /// Unicode scalar values. With the option `tab-width`, a tab leads to the next tab stop.
    Chars,
    /// UTF-16 code units, as the Language Server Protocol has it.
    Utf16,
}
