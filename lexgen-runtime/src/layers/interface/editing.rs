//! `lex.unput(..)` and `lex.include(..)`

use ::core::prelude::v1::Sized;

use super::context::Context;
use super::cursor::buffer::Owned;
use super::cursor::config::Spec;
use super::cursor::edits::Sources;
use super::state::Holder;

impl<H: Holder, T: Owned + ?Sized> Context<'_, H>
where
    H::Spec: Spec<Text = T, Edits = Sources<T::Buffer>>,
{
    pub fn unput(&mut self, text: &T) {
        if text.length() > 0 {
            self.cursor().edit().push_back(text.to_buffer());
        }
    }

    pub fn include(&mut self, text: T::Buffer, limit: usize) {
        if !self.cursor().edit().include(text, limit) {
            self.cursor().misuse("includes are nested deeper than `max-include-depth`");
        }
    }
}
