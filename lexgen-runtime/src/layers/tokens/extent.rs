//! The lines and columns of a stretch of text, for each kind of line end that a buffer offers.

use ::core::prelude::v1::Iterator;

use super::cursor::extent::{Extent, LineEnds, LineRules, Preceding};
use super::cursor::location::{LexerColumns, LexerLocation};

/// What ends a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LexerLineEnds {
    /// `\n`, and so `\r\n` too.
    Newline,
    /// Those, and a lone `\r`, as in the Language Server Protocol.
    Lsp,
    /// Those, a vertical tab, a form feed, U+0085, U+2028 and U+2029. Only a scanner with the option
    /// `line-ends="unicode"` has this.
    #[cfg(true)]
    Unicode,
}

/// The cursor's name for each variant of `LexerLineEnds`.
const LINE_ENDS: &[LineEnds] = &[
    LineEnds::Lf,
    LineEnds::Lsp,
    #[cfg(true)]
    LineEnds::Unicode,
];

/// An extent for each kind of line end, indexed by `LexerLineEnds`.
#[derive(Clone, Copy, Default)]
pub struct ExtentsByLineEnds([Extent; LINE_ENDS.len()]);

impl ExtentsByLineEnds {
    pub fn new(preceding: Preceding, bytes: &[u8], tab_width: u8) -> ExtentsByLineEnds {
        let measure = |ends| Extent::new(preceding, bytes, LineRules { ends, tab_width });
        let by_newline = measure(LineEnds::Lf);
        ExtentsByLineEnds(::core::array::from_fn(|index| {
            let ends = LINE_ENDS[index].simplest_for(preceding, bytes);
            if ends == LineEnds::Lf { by_newline } else { measure(ends) }
        }))
    }

    /// Appends the extent of the text that follows.
    pub fn add(&mut self, next: &ExtentsByLineEnds) {
        for (own, next) in self.0.iter_mut().zip(&next.0) {
            own.add(next);
        }
    }

    /// Returns the line and column of the end of the text.
    pub fn location(&self, unit: LexerColumns, ends: LexerLineEnds) -> LexerLocation {
        self.0[ends as usize].location(unit)
    }
}
