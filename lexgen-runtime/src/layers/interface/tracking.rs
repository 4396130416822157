//! What a scanner has with the option `incremental`: states to resume from, and notes of what its
//! actions have looked at.

use ::core::prelude::v1::{Clone, Option, Result, Some};

use super::actions::Actions;
use super::context::Context;
use super::cursor::position::Cursor;
use super::cursor::resuming::ResumeState;
use super::engine::automaton::Automaton;
use super::engine::tracking::ReadTracker;
use super::error::LexerError;
use super::lexer::Lexer;
use super::state::{Backlog, StateStorage, TextOf};

impl<H: StateStorage, L> Context<'_, H>
where
    H::Config: Automaton<Prescan = ReadTracker<L>>,
{
    /// The action depends on so many bytes after the match.
    #[inline(always)]
    pub fn note_read(&self, length: usize) {
        let cursor = &self.held.state().cursor;
        cursor.tracker().note_read(cursor.position().saturating_add(length));
    }

    /// The action depends on where the match is.
    #[inline(always)]
    pub fn note_offsets_used(&self) {
        self.held.state().cursor.tracker().note_offsets_used();
    }
}

impl<'src, C, H, T, E> Lexer<'src, C, Result<T, LexerError<E>>>
where
    C: Actions<'src, Storage = H, Token = T, Error = E>,
    H: StateStorage,
{
    pub fn is_resumable(&self) -> bool {
        let state = self.lex.context().held.state();
        state.cursor.is_resumable() && state.queue.is_empty()
    }

    pub fn resumable(&self) -> ResumeState<C::Extra>
    where
        C::Extra: Clone,
    {
        let Context { input, held } = self.lex.context();
        held.state().cursor.resumable(input, self.lex.extra().clone())
    }

    pub fn resumed(
        config: H::Config,
        input: &'src TextOf<H>,
        offset: usize,
        state: &ResumeState<C::Extra>,
    ) -> Option<Self>
    where
        C::Extra: Clone,
    {
        let cursor = Cursor::resumed(config, input, 0, offset, state)?;
        Some(Self::with_cursor(cursor, input, state.extra.clone()))
    }
}
