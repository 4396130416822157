//! Makes an action's variables of the slots of its captures.

use ::core::ops::Range;
use ::core::prelude::v1::{AsRef, Option, Sized};

use super::context::Context;
use super::cursor::text::Text;
pub use super::engine::captures::UNSET;
use super::state::{Holder, TextOf};

impl<'src, H: Holder> Context<'src, H> {
    /// Where the rule's own match is in the text at hand, without what `more` has kept.
    #[inline(always)]
    pub fn own_match(&self) -> Range<usize> {
        self.held.state().cursor.own_match()
    }

    /// For a spec whose actions add no text.
    #[inline(always)]
    pub fn text_at_hand(&self) -> &'src TextOf<H> {
        self.input
    }

    /// For any spec.
    #[inline(always)]
    pub fn edited_text_at_hand(&self) -> &TextOf<H> {
        self.held.state().cursor.text_at_hand(self.input)
    }

    pub fn span_of(&self, part: &TextOf<H>) -> Range<usize> {
        let cursor = &self.held.state().cursor;
        let at_hand = self.edited_text_at_hand().as_ref();
        let start = part.as_ref().as_ptr().addr().wrapping_sub(at_hand.as_ptr().addr());
        let end = start.saturating_add(part.length());
        let own_start = cursor.own_match().start;
        cursor.span_of(if end <= at_hand.len() { start..end } else { own_start..own_start })
    }
}

/// A capture that every match sets.
#[inline(always)]
pub fn certain<'a, T: Text + ?Sized>(text: &'a T, slots: &[usize], number: usize) -> &'a T {
    text.slice(slots[2 * number]..slots[2 * number + 1]).unwrap_or(T::EMPTY)
}

#[inline(always)]
pub fn optional<'a, T: Text + ?Sized>(
    text: &'a T,
    slots: &[usize],
    number: usize,
) -> Option<&'a T> {
    (slots[2 * number] != UNSET).then(|| certain(text, slots, number))
}
