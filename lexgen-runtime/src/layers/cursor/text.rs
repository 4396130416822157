//! The two kinds of input: `str` and `[u8]`.

use ::core::ops::Range;
use ::core::prelude::v1::{AsRef, Iterator, Option};

pub const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// The operations that the cursor needs on either kind of input.
pub trait Text: AsRef<[u8]> + 'static {
    /// `char` or `u8`.
    type Unit;

    const EMPTY: &'static Self;

    /// Returns the first character, and its length in bytes.
    fn first(&self) -> Option<(Self::Unit, usize)>;

    /// Returns a part of the text, or `None` if the range is not in the text or cuts a character.
    fn slice(&self, range: Range<usize>) -> Option<&Self>;

    #[inline(always)]
    fn length(&self) -> usize {
        self.as_ref().len()
    }

    /// Returns the text from `at` on. It is empty if the text cannot be cut there.
    #[inline(always)]
    fn after(&self, at: usize) -> &Self {
        self.slice(at..self.length()).unwrap_or(Self::EMPTY)
    }
}

impl Text for str {
    type Unit = char;

    const EMPTY: &'static str = "";

    fn first(&self) -> Option<(char, usize)> {
        self.chars().next().map(|first| (first, first.len_utf8()))
    }

    #[inline(always)]
    fn slice(&self, range: Range<usize>) -> Option<&str> {
        self.get(range)
    }
}

impl Text for [u8] {
    type Unit = u8;

    const EMPTY: &'static [u8] = &[];

    fn first(&self) -> Option<(u8, usize)> {
        self.iter().next().map(|&first| (first, 1))
    }

    #[inline(always)]
    fn slice(&self, range: Range<usize>) -> Option<&[u8]> {
        self.get(range)
    }
}
