//! Scans a window on a text as if it were the whole text. It stops before it would run an action
//! whose match may depend on what follows the window.

use ::core::marker::PhantomData;
use ::core::ops::Range;
use ::core::prelude::v1::{Clone, None, Option, Ord, Some};

use super::actions::{self, Actions, Caller, ErrorSlot, StateOwner};
use super::context::Context;
use super::cursor::resuming::ResumeState;
use super::cursor::stepping::Cursor;
use super::engine::automaton::Automaton;
use super::engine::ids::RuleId;
use super::engine::tables::READ_AHEAD_MARGIN;
use super::engine::tracking::ReadTracker;
use super::state::{StateStorage, TextOf};

/// A lexer over one window. `C` is the generated context.
pub struct WindowedLexer<'src, C> {
    lex: C,
    /// The length of the window, or `usize::MAX` if the text ends with it.
    trusted_length: usize,
    window: PhantomData<&'src ()>,
}

impl<'src, C, S, P> WindowedLexer<'src, C>
where
    C: Actions<'src, Storage = S>,
    S: StateStorage<Config: Automaton<Prescan = ReadTracker<P>>>,
{
    /// Returns a lexer at the start of `window`, which is at the offset `base` in the text.
    #[inline(always)]
    pub fn new(
        config: S::Config,
        window: &'src TextOf<S>,
        base: usize,
        trusted_length: usize,
        state: &ResumeState<C::Extra>,
    ) -> Option<Self>
    where
        C::Extra: Clone,
    {
        let storage = S::new(Cursor::resumed(config, window, base, 0, state)?);
        Some(WindowedLexer {
            lex: C::from_parts(state.extra.clone(), Context { input: window, storage }),
            trusted_length,
            window: PhantomData,
        })
    }

    #[inline(always)]
    pub fn next(&mut self, window: &'src TextOf<S>) -> Option<actions::Item<'src, C>> {
        actions::next::<C>(self, window)
    }

    #[inline(always)]
    pub fn cursor<'a>(&'a self) -> &'a Cursor<S::Config>
    where
        'src: 'a,
        S: 'a,
    {
        &self.lex.context().storage.state().cursor
    }

    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.lex.context().view().span()
    }

    /// Returns the offset in the window up to which the items depend on the text. It covers the
    /// items since the tracker was last reset.
    #[inline(always)]
    pub fn read_end(&self) -> usize {
        let cursor = self.cursor();
        cursor.tracker().furthest().max(cursor.position()).saturating_add(READ_AHEAD_MARGIN)
    }

    /// Returns whether a scan of the whole text might give other items.
    #[inline(always)]
    pub fn may_depend_on_rest(&self) -> bool {
        self.read_end() > self.trusted_length
    }

    pub fn is_resumable(&self) -> bool {
        self.lex.context().storage.state().is_resumable()
    }

    pub fn resume_state(&self) -> ResumeState<C::Extra>
    where
        C::Extra: Clone,
    {
        self.cursor().resume_state(self.lex.context().input, self.lex.extra().clone())
    }
}

impl<'src, C, S, P> StateOwner<'src, C> for WindowedLexer<'src, C>
where
    C: Actions<'src, Storage = S>,
    S: StateStorage<Config: Automaton<Prescan = ReadTracker<P>>>,
{
    #[inline(always)]
    fn storage<'a>(&'a mut self) -> &'a mut S
    where
        'src: 'a,
    {
        &mut self.lex.context_mut().storage
    }

    #[inline(always)]
    fn run(
        &mut self,
        _: &'src TextOf<S>,
        rule: RuleId,
        caller: Caller,
        error: &mut ErrorSlot<'src, C>,
    ) -> Option<C::Token> {
        // The action may give back part of its match, but it depends on all of it.
        self.lex.context().note_read(0);
        if self.may_depend_on_rest() {
            self.lex.context_mut().cursor().abandon();
            return None;
        }
        actions::run(&mut self.lex, rule, caller, error)
    }
}
