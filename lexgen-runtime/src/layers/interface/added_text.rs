//! Provides `lex.unput(..)` and `lex.include(..)`, which add text to the input.

use ::core::prelude::v1::Sized;

use super::context::Context;
use super::cursor::buffer::OwnableText;
use super::cursor::config::Config;
use super::cursor::edits::SourceStack;
use super::state::StateStorage;

impl<S: StateStorage, T: OwnableText + ?Sized> Context<'_, S>
where
    S::Config: Config<Text = T, Edits = SourceStack<T::Buffer>>,
{
    pub fn unput(&mut self, text: &T) {
        if text.length() > 0 {
            self.cursor().edits_mut().push_back(text.to_buffer());
        }
    }

    pub fn include(&mut self, text: T::Buffer, limit: usize) {
        if !self.cursor().edits_mut().include(text, limit) {
            self.cursor().report_misuse("includes are nested deeper than `max-include-depth`");
        }
    }
}
