//! Where a scanner is in one text. Offsets count from the start of the window.

use ::core::prelude::v1::{None, Option, Sized};

use super::engine::tables::LeftContext;
use super::engine::window::Origin;
use super::lines::Lines;
use super::text::Text;

/// The current match, and what goes with the text that it is in.
/// ```text
/// start      start + kept      end          position
///   | from `more` |   matched   | `input` took |   not scanned yet
/// ```
/// The order of the fields is fixed to keep `start` and `end` apart. Side by side, they would be
/// loaded as one vector, which stalls the processor just after they have been stored one by one.
#[derive(Clone)]
#[repr(C)]
pub struct Place {
    pub start: usize,
    /// The length of the earlier matches that `more` has kept.
    pub kept: usize,
    pub end: usize,
    /// Where the next match starts, if not at `end`.
    pub resume_at: Option<usize>,
    pub origin: Origin,
    pub lines: Lines,
    /// One more than the furthest offset in the whole input at which a match consumed nothing, or 0
    /// if none has.
    pub furthest_empty_end: usize,
    /// The same for the start of such a match's text, which is earlier if `more` has kept some.
    pub furthest_empty_start: usize,
    /// How many more such matches it takes to be sure of a cycle.
    pub empty_matches_left: usize,
}

impl Place {
    /// Returns the place before the first match of a text. `at` is 0, or the length of a byte-order
    /// mark that is skipped.
    #[inline(always)]
    pub fn at_text_start(at: usize) -> Place {
        Place {
            start: at,
            kept: 0,
            end: at,
            resume_at: None,
            origin: Origin { offset: at, context: LeftContext::TEXT_START },
            lines: Lines::starting_at(at),
            furthest_empty_end: 0,
            furthest_empty_start: 0,
            empty_matches_left: 0,
        }
    }

    /// Returns the text of the match. The slice is checked, so no bug elsewhere can make an invalid
    /// `str`.
    #[inline(always)]
    pub fn text<'a, T: Text + ?Sized>(&self, window: &'a T) -> &'a T {
        window.slice(self.start..self.end).unwrap_or(T::EMPTY)
    }

    /// Returns where the rule began to match.
    pub fn match_start(&self) -> usize {
        self.start + self.kept
    }

    /// Returns where the next match starts.
    #[inline]
    pub fn position(&self) -> usize {
        self.resume_at.unwrap_or(self.end)
    }

    /// Makes the match end, and the next one start, at `end`.
    pub fn end_at(&mut self, end: usize) {
        self.end = end;
        self.resume_at = None;
    }
}
