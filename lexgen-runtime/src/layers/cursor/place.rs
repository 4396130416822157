//! Where a scanner is in one text. Offsets count from the start of the window.

use ::core::prelude::v1::{None, Option, Sized, Some};

use super::lines::Lines;
use super::text::Text;

/// ```text
/// start      start + kept      end          position
///   | from `more` |   matched   | `input` took |   not scanned yet
/// ```
/// Side by side, `start` and `end` would be read as one vector, which stalls on their two writes.
#[derive(Clone)]
#[repr(C)]
pub struct Place {
    pub start: usize,
    pub kept: usize,
    pub end: usize,
    /// Where the next match starts, if not at `end`.
    pub resume_at: Option<usize>,
    /// As in a `Window`.
    pub first_line_start: Option<usize>,
    pub lines: Lines,
    /// The furthest offset in the whole input, plus one, at which a match took no input.
    pub furthest_idle: usize,
    /// How many more such matches it takes to be sure of a cycle.
    pub empty_matches_left: usize,
}

impl Place {
    /// At the start of a text, which is after its byte-order mark if that is skipped.
    #[inline(always)]
    pub fn at_text_start(at: usize) -> Place {
        Place {
            start: at,
            kept: 0,
            end: at,
            resume_at: None,
            first_line_start: Some(at),
            lines: Lines::starting_at(at),
            furthest_idle: 0,
            empty_matches_left: 0,
        }
    }

    /// The text of the match. It is cut with a check, so no fault elsewhere can break a `str`.
    #[inline(always)]
    pub fn text<'a, T: Text + ?Sized>(&self, window: &'a T) -> &'a T {
        window.slice(self.start..self.end).unwrap_or(T::EMPTY)
    }

    /// Where the rule began to match.
    pub fn match_start(&self) -> usize {
        self.start + self.kept
    }

    /// Where the next match starts.
    #[inline]
    pub fn position(&self) -> usize {
        self.resume_at.unwrap_or(self.end)
    }

    pub fn end_at(&mut self, end: usize) {
        self.end = end;
        self.resume_at = None;
    }
}
