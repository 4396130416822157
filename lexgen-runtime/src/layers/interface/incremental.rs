//! What `incremental` adds to a scanner: states to resume from, and a record of what actions read.

use ::core::prelude::v1::{Clone, Option, Result, Some};

use super::actions::Actions;
use super::context::Context;
use super::cursor::config::Config;
use super::cursor::resuming::ResumeState;
use super::cursor::stepping::Cursor;
use super::engine::automaton::Automaton;
use super::engine::tracking::ReadTracker;
use super::error::LexerError;
use super::lexer::Lexer;
use super::state::{QueueStatus, State, StateStorage, TextOf};

impl<Cfg: Config, Q: QueueStatus> State<Cfg, Q> {
    pub fn is_resumable(&self) -> bool {
        self.cursor.is_resumable() && self.queue.is_empty()
    }
}

impl<S: StateStorage, P> Context<'_, S>
where
    S::Config: Automaton<Prescan = ReadTracker<P>>,
{
    /// Records that the action depends on `length` bytes after the match.
    #[inline(always)]
    pub fn note_read(&self, length: usize) {
        let cursor = &self.storage.state().cursor;
        cursor.tracker().note_read(cursor.position().saturating_add(length));
    }

    /// Records that the action depends on the position of the match.
    #[inline(always)]
    pub fn note_offsets_used(&self) {
        self.storage.state().cursor.tracker().note_offsets_used();
    }
}

impl<'src, C, S, T, E> Lexer<'src, C, Result<T, LexerError<E>>>
where
    C: Actions<'src, Storage = S, Token = T, Error = E>,
    S: StateStorage,
{
    pub fn is_resumable(&self) -> bool {
        self.lex.context().storage.state().is_resumable()
    }

    pub fn resume_state(&self) -> ResumeState<C::Extra>
    where
        C::Extra: Clone,
    {
        let Context { input, storage } = self.lex.context();
        storage.state().cursor.resume_state(input, self.lex.extra().clone())
    }

    pub fn resumed(
        config: S::Config,
        input: &'src TextOf<S>,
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
