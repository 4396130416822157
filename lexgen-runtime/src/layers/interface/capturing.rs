//! Turns the slots of a rule's captures into the variables of its action.

use ::core::ops::Range;
use ::core::prelude::v1::{AsRef, Option, Sized};

use super::context::Context;
use super::cursor::text::Text;
pub use super::engine::captures::UNSET;
use super::state::{StateStorage, TextOf};

impl<'src, S: StateStorage> Context<'src, S> {
    /// Returns the range of the current text that the rule has matched, without what `more` has
    /// kept.
    #[inline(always)]
    pub fn rule_match_range(&self) -> Range<usize> {
        self.storage.state().cursor.rule_match_range()
    }

    /// Returns the text being scanned, in a scanner whose actions add no text.
    #[inline(always)]
    pub fn current_text(&self) -> &'src TextOf<S> {
        self.input
    }

    /// Returns the text being scanned, which the scanner may own.
    #[inline(always)]
    pub fn edited_current_text(&self) -> &TextOf<S> {
        self.storage.state().cursor.current_text(self.input)
    }

    /// Returns the span of `part`, a slice of the text being scanned. Any other text gets an empty
    /// span at the start of the match.
    pub fn span_of(&self, part: &TextOf<S>) -> Range<usize> {
        let cursor = &self.storage.state().cursor;
        let text = self.edited_current_text().as_ref();
        let start = part.as_ref().as_ptr().addr().wrapping_sub(text.as_ptr().addr());
        let end = start.saturating_add(part.length());
        let match_start = cursor.rule_match_range().start;
        cursor.span_of(if end <= text.len() { start..end } else { match_start..match_start })
    }
}

/// Returns the text of a capture that every match sets.
#[inline(always)]
pub fn required<'a, T: Text + ?Sized>(text: &'a T, slots: &[usize], number: usize) -> &'a T {
    text.slice(slots[2 * number]..slots[2 * number + 1]).unwrap_or(T::EMPTY)
}

/// Returns the text of a capture, or `None` if it took no part in the match.
#[inline(always)]
pub fn optional<'a, T: Text + ?Sized>(
    text: &'a T,
    slots: &[usize],
    number: usize,
) -> Option<&'a T> {
    (slots[2 * number] != UNSET).then(|| required(text, slots, number))
}
