//! The context of an action, which the user's code knows as `lex`.

use ::core::prelude::v1::{Clone, Option, Sized};

use super::cursor::stepping::Cursor;
use super::cursor::text::Text;
use super::engine::ids::ModeId;
use super::state::{ScannerView, StateStorage, TextOf};

/// The input and the state of a scanner. Its methods turn an impossible request into an error.
pub struct Context<'src, S: StateStorage> {
    pub(super) input: &'src TextOf<S>,
    pub(super) storage: S,
}

impl<'src, S: StateStorage> Context<'src, S> {
    #[inline(always)]
    pub fn cursor(&mut self) -> &mut Cursor<S::Config> {
        &mut self.storage.state_mut().cursor
    }

    #[inline(always)]
    pub fn view(&self) -> ScannerView<'_, 'src, S> {
        ScannerView { storage: &self.storage, input: self.input }
    }

    #[inline(always)]
    pub fn begin(&mut self, mode: ModeId) {
        self.cursor().begin(mode);
    }

    #[inline]
    pub fn push(&mut self, mode: ModeId) {
        if !self.cursor().push(mode) {
            self.cursor().report_misuse("the mode stack is deeper than `max-stack-depth`");
        }
    }

    #[inline]
    pub fn pop(&mut self) {
        if !self.cursor().pop() {
            self.cursor().report_misuse("`pop` was called with an empty mode stack");
        }
    }

    pub fn less(&mut self, length: usize) {
        self.storage.state_mut().cursor.less(self.input, length);
    }

    pub fn bump(&mut self, length: usize) {
        if !self.storage.state_mut().cursor.bump(self.input, length) {
            self.cursor()
                .report_misuse("`bump` would pass the end of the input or cut a character");
        }
    }

    pub fn input(&mut self) -> Option<<TextOf<S> as Text>::Unit> {
        self.storage.state_mut().cursor.take_character(self.input)
    }

    pub fn more(&mut self) {
        self.cursor().more();
    }

    pub fn reject(&mut self) {
        self.cursor().reject();
    }

    pub fn stop(&mut self) {
        self.cursor().stop();
    }
}

impl<S: StateStorage + Clone> Clone for Context<'_, S> {
    fn clone(&self) -> Self {
        Context { input: self.input, storage: self.storage.clone() }
    }
}

/// The `lex` of an action that uses only the text of its match. The text is cut beforehand, so the
/// action itself needs no branch.
pub struct Matched<'src, T: ?Sized>(pub(super) &'src T);

impl<'src, T: ?Sized> Matched<'src, T> {
    #[inline(always)]
    pub fn text(&self) -> &'src T {
        self.0
    }
}
