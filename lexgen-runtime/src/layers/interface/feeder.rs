//! The scanner over input that arrives in chunks. It lends its window and its state to the actions.

extern crate alloc;

use ::core::marker::PhantomData;
use ::core::ops::Range;
use ::core::prelude::v1::{Clone, Default, Drop, Iterator, None, Option, Result, Sized, Some};

use self::alloc::{boxed::Box, vec::Vec};
use super::actions::{self, Actions, Host};
use super::context::Context;
use super::cursor::buffer::OwnableText;
use super::cursor::config::Config;
use super::cursor::location::{LexerColumns, LexerLocation};
use super::cursor::position::Cursor;
use super::cursor::stream::Stream;
use super::engine::ids::{Absent, RuleId};
use super::error::LexerError;
use super::state::{Backlog, Controls, State, StateStorage, TextOf, View};

pub type Bytes = Vec<u8>;

/// A state that is one word to lend.
pub type BoxedState<S, Q> = Box<State<S, Q>>;

impl<S: Config, Q: Backlog + Default> StateStorage for BoxedState<S, Q> {
    type Config = S;
    type Queue = Q;

    #[inline(always)]
    fn hold(cursor: Cursor<S>) -> Self {
        Box::new(State::hold(cursor))
    }

    #[inline(always)]
    fn state(&self) -> &State<S, Q> {
        self
    }

    #[inline(always)]
    fn state_mut(&mut self) -> &mut State<S, Q> {
        self
    }
}

/// Room for an item that has been peeked at. There is none for one that borrows the window.
pub trait Peeked: Default {
    #[inline(always)]
    fn is_waiting(&self) -> bool {
        false
    }
}

pub trait PeekedItem<I>: Peeked {
    #[inline(always)]
    fn take_item(&mut self) -> Option<I> {
        None
    }
}

impl Peeked for Absent {}
impl<I> PeekedItem<I> for Absent {}

impl<I> Peeked for Option<I> {
    #[inline(always)]
    fn is_waiting(&self) -> bool {
        self.is_some()
    }
}

impl<I> PeekedItem<I> for Option<I> {
    #[inline(always)]
    fn take_item(&mut self) -> Option<I> {
        self.take()
    }
}

/// `B` is the `Buffer` of the text, `X` the user's `extra`, and `P` is `Peeked`.
#[derive(Clone)]
pub struct Feeder<B, H, X, P> {
    stream: Stream<B>,
    scanner: Scanner<H, X, P>,
}

#[derive(Clone)]
struct Scanner<H, X, P> {
    /// `None` only while an action runs.
    parked: Option<(X, H)>,
    peeked: P,
    /// Whether it has yielded all that it can without more input.
    is_hungry: bool,
}

/// This is not `expect`, which many crates forbid.
#[cold]
fn lent() -> ! {
    ::core::unreachable!("a scanner is lent only while an action runs")
}

impl<H: StateStorage, X, P> Scanner<H, X, P> {
    #[inline(always)]
    fn parked(&self) -> &(X, H) {
        self.parked.as_ref().unwrap_or_else(|| lent())
    }

    #[inline(always)]
    fn parked_mut(&mut self) -> &mut (X, H) {
        self.parked.as_mut().unwrap_or_else(|| lent())
    }

    #[inline(always)]
    fn cursor(&mut self) -> &mut Cursor<H::Config> {
        &mut self.parked_mut().1.state_mut().cursor
    }

    #[inline(always)]
    fn next<'src, C>(&mut self, input: &'src TextOf<H>) -> Option<actions::Item<'src, C>>
    where
        C: Actions<'src, Storage = H, Extra = X>,
        P: PeekedItem<actions::Item<'src, C>>,
    {
        if self.peeked.is_waiting() {
            return self.peeked.take_item();
        }
        let item = actions::next::<C>(self, input);
        if item.is_none() {
            self.is_hungry = self.cursor().awaits_input();
        }
        item
    }
}

impl<'src, C: Actions<'src>, P> Host<'src, C> for Scanner<C::Storage, C::Extra, P> {
    #[inline(always)]
    fn held<'a>(&'a mut self) -> &'a mut C::Storage
    where
        'src: 'a,
    {
        &mut self.parked_mut().1
    }

    #[inline(always)]
    fn run(
        &mut self,
        input: &'src TextOf<C::Storage>,
        rule: RuleId,
        error: &mut actions::ErrorSlot<'src, C>,
    ) -> Option<C::Token> {
        let (extra, held) = self.parked.take()?;
        let lex = Some(C::from_parts(extra, Context { input, held }));
        let mut loan = Loan { lex, owner: &mut self.parked };
        actions::run(loan.lex.as_mut()?, rule, error)
    }
}

/// Gives the state back, however the action ends.
struct Loan<'a, 'src, C: Actions<'src>> {
    lex: Option<C>,
    owner: &'a mut Option<(C::Extra, C::Storage)>,
}

impl<'src, C: Actions<'src>> Drop for Loan<'_, 'src, C> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some((extra, context)) = self.lex.take().map(C::into_parts) {
            *self.owner = Some((extra, context.held));
        }
    }
}

impl<T, B, H, X, P> Feeder<B, H, X, P>
where
    T: OwnableText<Buffer = B> + ?Sized,
    B: ::core::ops::Deref<Target = T> + Default,
    H: StateStorage<Config: Config<Text = T>>,
    P: Peeked,
{
    pub fn new(config: H::Config, extra: X) -> Self {
        let parked = Some((extra, H::hold(Cursor::for_stream(config))));
        let scanner = Scanner { parked, peeked: P::default(), is_hungry: true };
        Feeder { stream: Stream::default(), scanner }
    }

    pub fn set_token_limit(&mut self, bytes: usize) {
        self.scanner.cursor().set_token_limit(bytes);
    }

    pub fn feed(&mut self, chunk: &[u8]) {
        self.scanner.is_hungry = false;
        if !self.is_done() {
            self.stream.feed(self.scanner.cursor(), chunk);
        }
    }

    pub fn finish(&mut self) {
        self.scanner.is_hungry = false;
        self.stream.finish(self.scanner.cursor());
    }

    pub fn is_done(&self) -> bool {
        let state = self.scanner.parked().1.state();
        state.cursor.is_done() && state.queue.is_empty() && !self.scanner.peeked.is_waiting()
    }

    pub(super) fn is_hungry(&self) -> bool {
        self.scanner.is_hungry
    }

    pub(super) fn received(&self) -> usize {
        self.stream.received(&self.scanner.parked().1.state().cursor)
    }

    pub fn unscanned(&self) -> Bytes {
        self.stream.unscanned(&self.scanner.parked().1.state().cursor)
    }

    #[inline(always)]
    pub fn tokens<C>(&mut self) -> Tokens<'_, C, H, X, P> {
        self.stream.prepare(self.scanner.cursor());
        Tokens { input: self.stream.window(), scanner: &mut self.scanner, context: PhantomData }
    }

    #[inline(always)]
    pub fn view(&self) -> View<'_, '_, H> {
        View { held: &self.scanner.parked().1, input: self.stream.window() }
    }

    pub fn controls(&mut self) -> Controls<'_, H::Config> {
        Controls(self.scanner.cursor())
    }

    pub fn extra(&self) -> &X {
        &self.scanner.parked().0
    }

    pub fn extra_mut(&mut self) -> &mut X {
        &mut self.scanner.parked_mut().0
    }

    pub fn into_extra(self) -> X {
        self.scanner.parked.unwrap_or_else(|| lent()).0
    }
}

impl<B, H, X, I> Feeder<B, H, X, Option<I>> {
    /// Keeps an item that has just been taken, to be the next one again.
    pub fn put_back(&mut self, item: I) -> &I {
        self.scanner.peeked.insert(item)
    }
}

/// An iterator over the items in a stream's window.
pub struct Tokens<'src, C, H: StateStorage, X, P> {
    input: &'src TextOf<H>,
    scanner: &'src mut Scanner<H, X, P>,
    context: PhantomData<fn() -> C>,
}

impl<'src, C, H, X, P, T, E> Iterator for Tokens<'src, C, H, X, P>
where
    C: Actions<'src, Storage = H, Extra = X, Token = T, Error = E>,
    H: StateStorage,
    P: PeekedItem<Result<T, LexerError<E>>>,
{
    type Item = Result<T, LexerError<E>>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.scanner.next::<C>(self.input)
    }
}

impl<'src, C, H: StateStorage, X, P> Tokens<'src, C, H, X, P> {
    #[inline(always)]
    fn view(&self) -> View<'_, 'src, H> {
        View { held: &self.scanner.parked().1, input: self.input }
    }

    /// Where the last item is in the whole input.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.view().span()
    }
}

/// The line and column at which the last item starts.
pub fn location<C, H: StateStorage, X, P>(
    tokens: &Tokens<'_, C, H, X, P>,
    unit: LexerColumns,
) -> LexerLocation {
    tokens.view().location_of(tokens.span().start, unit)
}

/// The next item, from a copy of the scanner. One that borrows the window cannot be kept beside it.
pub fn preview<'src, C, H, X>(
    tokens: Tokens<'src, C, H, X, Absent>,
) -> Option<actions::Item<'src, C>>
where
    C: Actions<'src, Storage = H, Extra = X>,
    H: StateStorage + Clone,
    X: Clone,
{
    let mut copy = tokens.scanner.clone();
    let item = copy.next::<C>(tokens.input);
    if item.is_none() {
        *tokens.scanner = copy;
    }
    item
}

impl<C, H: StateStorage, X, P> ::core::fmt::Debug for Tokens<'_, C, H, X, P> {
    fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
        f.debug_struct("Tokens").field("span", &self.span()).finish_non_exhaustive()
    }
}
