//! Makes an action's variables of the slots of its captures.

use ::core::ops::Range;
use ::core::prelude::v1::{AsRef, Option, Sized};

use super::context::Context;
use super::cursor::text::Text;
pub use super::engine::captures::UNSET;
use super::state::{StateStorage, TextOf};

impl<'src, H: StateStorage> Context<'src, H> {
    /// Where the rule's own match is in the text at hand, without what `more` has kept.
    #[inline(always)]
    pub fn rule_match_range(&self) -> Range<usize> {
        self.held.state().cursor.rule_match_range()
    }

    /// For a spec whose actions add no text.
    #[inline(always)]
    pub fn current_text(&self) -> &'src TextOf<H> {
        self.input
    }

    /// For any spec.
    #[inline(always)]
    pub fn edited_current_text(&self) -> &TextOf<H> {
        self.held.state().cursor.current_text(self.input)
    }

    pub fn span_of(&self, part: &TextOf<H>) -> Range<usize> {
        let cursor = &self.held.state().cursor;
        let at_hand = self.edited_current_text().as_ref();
        let start = part.as_ref().as_ptr().addr().wrapping_sub(at_hand.as_ptr().addr());
        let end = start.saturating_add(part.length());
        let own_start = cursor.rule_match_range().start;
        cursor.span_of(if end <= at_hand.len() { start..end } else { own_start..own_start })
    }
}

/// A capture that every match sets.
#[inline(always)]
pub fn required<'a, T: Text + ?Sized>(text: &'a T, slots: &[usize], number: usize) -> &'a T {
    text.slice(slots[2 * number]..slots[2 * number + 1]).unwrap_or(T::EMPTY)
}

#[inline(always)]
pub fn optional<'a, T: Text + ?Sized>(
    text: &'a T,
    slots: &[usize],
    number: usize,
) -> Option<&'a T> {
    (slots[2 * number] != UNSET).then(|| required(text, slots, number))
}
