//! The part of the input that is in memory.

use ::core::prelude::v1::{Option, Ord, Some};

/// What follows the bytes of a window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WindowEdge {
    /// The end of the input.
    End,
    /// This many bytes that are not UTF-8, which no match can cross.
    Invalid(u8),
    /// Input that has not arrived.
    More,
}

/// The bytes that the engine can read. For an automaton over text, they are whole characters.
#[derive(Clone, Copy)]
pub struct Window<'a> {
    pub bytes: &'a [u8],
    pub edge: WindowEdge,
    /// An offset that starts a line, though the window has no newline before it.
    pub first_line_start: Option<usize>,
}

impl<'a> Window<'a> {
    /// Returns the part of the window before `end`. That may cut a character, which only the direct
    /// code allows for.
    #[inline(always)]
    pub fn up_to(self, end: usize) -> Window<'a> {
        let edge = if end < self.bytes.len() { WindowEdge::More } else { self.edge };
        Window { bytes: &self.bytes[..end.min(self.bytes.len())], edge, ..self }
    }

    #[inline(always)]
    pub fn is_line_start(&self, at: usize) -> bool {
        self.bytes.get(at.wrapping_sub(1)) == Some(&b'\n') || self.first_line_start == Some(at)
    }
}
