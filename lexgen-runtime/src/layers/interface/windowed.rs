//! Scans part of a text as if it were all, and runs no action whose match may depend on the rest.

use ::core::marker::PhantomData;
use ::core::ops::Range;
use ::core::prelude::v1::{Clone, None, Option, Ord, Result, Some};

use super::actions::{self, Actions, ErrorSlot, Host};
use super::context::Context;
use super::cursor::position::Cursor;
use super::cursor::resuming::ResumeState;
use super::engine::automaton::Automaton;
use super::engine::ids::RuleId;
use super::engine::tables::READ_AHEAD_MARGIN;
use super::engine::tracking::ReadTracker;
use super::error::LexerError;
use super::state::{Backlog, StateStorage, TextOf};

/// `C` is the generated context.
pub struct Guarded<'src, C> {
    lex: C,
    /// The length of the window, or `usize::MAX` if the text ends with it.
    trusted: usize,
    window: PhantomData<&'src ()>,
}

impl<'src, C, H, L> Guarded<'src, C>
where
    C: Actions<'src, Storage = H>,
    H: StateStorage<Config: Automaton<Prescan = ReadTracker<L>>>,
{
    /// At the start of `window`, which is at `base` in the text.
    #[inline(always)]
    pub fn new(
        config: H::Config,
        window: &'src TextOf<H>,
        base: usize,
        trusted: usize,
        state: &ResumeState<C::Extra>,
    ) -> Option<Self>
    where
        C::Extra: Clone,
    {
        let held = H::hold(Cursor::resumed(config, window, base, 0, state)?);
        Some(Guarded {
            lex: C::from_parts(state.extra.clone(), Context { input: window, held }),
            trusted,
            window: PhantomData,
        })
    }

    #[inline(always)]
    pub fn next(
        &mut self,
        window: &'src TextOf<H>,
    ) -> Option<Result<C::Token, LexerError<C::Error>>> {
        actions::next::<C>(self, window)
    }

    #[inline(always)]
    pub fn cursor<'a>(&'a self) -> &'a Cursor<H::Config>
    where
        'src: 'a,
        H: 'a,
    {
        &self.lex.context().held.state().cursor
    }

    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.lex.context().view().span()
    }

    /// Where the bytes end that the items since the watch was reset depend on, in the window.
    #[inline(always)]
    pub fn horizon(&self) -> usize {
        let cursor = self.cursor();
        cursor.tracker().furthest().max(cursor.position()).saturating_add(READ_AHEAD_MARGIN)
    }

    /// Whether those items may be other than they are in the whole text.
    #[inline(always)]
    pub fn is_in_doubt(&self) -> bool {
        self.horizon() > self.trusted
    }

    pub fn is_resumable(&self) -> bool {
        self.cursor().is_resumable() && self.lex.context().held.state().queue.is_empty()
    }

    pub fn resumable(&self) -> ResumeState<C::Extra>
    where
        C::Extra: Clone,
    {
        self.cursor().resumable(self.lex.context().input, self.lex.extra().clone())
    }
}

impl<'src, C, H, L> Host<'src, C> for Guarded<'src, C>
where
    C: Actions<'src, Storage = H>,
    H: StateStorage<Config: Automaton<Prescan = ReadTracker<L>>>,
{
    #[inline(always)]
    fn held<'a>(&'a mut self) -> &'a mut H
    where
        'src: 'a,
    {
        &mut self.lex.context_mut().held
    }

    #[inline(always)]
    fn run(
        &mut self,
        _: &'src TextOf<H>,
        rule: RuleId,
        error: &mut ErrorSlot<'src, C>,
    ) -> Option<C::Token> {
        // The action may give its match back, and still depends on it.
        self.lex.context().note_read(0);
        if self.is_in_doubt() {
            self.lex.context_mut().cursor().abandon();
            return None;
        }
        actions::run(&mut self.lex, rule, error)
    }
}
