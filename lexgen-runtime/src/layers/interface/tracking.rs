//! What a scanner has with the option `incremental`: states to resume from, and notes of what its
//! actions have looked at.

use ::core::prelude::v1::{Clone, Option, Result, Some};

use super::actions::Actions;
use super::context::Context;
use super::cursor::position::Cursor;
use super::cursor::resuming::Resumable;
use super::engine::automaton::Automaton;
use super::engine::tracking::Watched;
use super::error::LexerError;
use super::lexer::Lexer;
use super::state::{Backlog, Holder, TextOf};

impl<H: Holder, L> Context<'_, H>
where
    H::Spec: Automaton<Lookahead = Watched<L>>,
{
    /// The action depends on so many bytes after the match.
    #[inline(always)]
    pub fn note_read(&self, length: usize) {
        let cursor = &self.held.state().cursor;
        cursor.watch().note_read(cursor.position().saturating_add(length));
    }

    /// The action depends on where the match is.
    #[inline(always)]
    pub fn note_offsets(&self) {
        self.held.state().cursor.watch().note_offsets();
    }
}

impl<'src, C, H, T, E> Lexer<'src, C, Result<T, LexerError<E>>>
where
    C: Actions<'src, Held = H, Token = T, Error = E>,
    H: Holder,
{
    pub fn is_resumable(&self) -> bool {
        let state = self.lex.context().held.state();
        state.cursor.is_resumable() && state.queue.is_empty()
    }

    pub fn resumable(&self) -> Resumable<C::Extra>
    where
        C::Extra: Clone,
    {
        let Context { input, held } = self.lex.context();
        held.state().cursor.resumable(input, self.lex.extra().clone())
    }

    pub fn resumed(
        spec: H::Spec,
        input: &'src TextOf<H>,
        offset: usize,
        state: &Resumable<C::Extra>,
    ) -> Option<Self>
    where
        C::Extra: Clone,
    {
        let cursor = Cursor::resumed(spec, input, 0, offset, state)?;
        Some(Self::with_cursor(cursor, input, state.extra.clone()))
    }
}
