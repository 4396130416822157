//! The scanner over input that arrives in chunks.
//!
//! Its window changes between chunks, so it cannot hold a context that borrows the window. It makes
//! one for each action instead, and lends its state to that.

extern crate alloc;

use ::core::marker::PhantomData;
use ::core::mem::ManuallyDrop;
use ::core::ops::Range;
use ::core::prelude::v1::{Clone, Default, Drop, Iterator, None, Option, Result, Sized, Some};

use self::alloc::{boxed::Box, vec::Vec};
use super::actions::{self, Actions, Caller, StateOwner};
use super::context::Context;
use super::cursor::buffer::OwnableText;
use super::cursor::config::Config;
use super::cursor::location::{LexerColumns, LexerLocation};
use super::cursor::stepping::Cursor;
use super::cursor::stream::Stream;
use super::engine::ids::{Absent, ModeId, RuleId};
use super::error::LexerError;
use super::state::{ParserControls, QueueStatus, ScannerView, State, StateStorage, TextOf};

pub type Bytes = Vec<u8>;

/// A state in a box, so that lending it moves only a pointer.
pub type BoxedState<Cfg, Q> = Box<State<Cfg, Q>>;

impl<Cfg: Config, Q: QueueStatus + Default> StateStorage for BoxedState<Cfg, Q> {
    type Config = Cfg;
    type Queue = Q;

    #[inline(always)]
    fn new(cursor: Cursor<Cfg>) -> Self {
        Box::new(State::new(cursor))
    }

    #[inline(always)]
    fn state(&self) -> &State<Cfg, Q> {
        self
    }

    #[inline(always)]
    fn state_mut(&mut self) -> &mut State<Cfg, Q> {
        self
    }
}

/// Room for an item that has been peeked at. It is `Absent` if items borrow the window.
pub trait PeekSlot: Default {
    #[inline(always)]
    fn is_waiting(&self) -> bool {
        false
    }
}

pub trait PeekSlotOf<I>: PeekSlot {
    #[inline(always)]
    fn take_item(&mut self) -> Option<I> {
        None
    }
}

impl PeekSlot for Absent {}
impl<I> PeekSlotOf<I> for Absent {}

impl<I> PeekSlot for Option<I> {
    #[inline(always)]
    fn is_waiting(&self) -> bool {
        self.is_some()
    }
}

impl<I> PeekSlotOf<I> for Option<I> {
    #[inline(always)]
    fn take_item(&mut self) -> Option<I> {
        self.take()
    }
}

/// A stream and its scanner. `B` is the buffer, `X` the user's `extra`, and `P` a [`PeekSlot`].
#[derive(Clone)]
pub struct Feeder<B, S, X, P> {
    stream: Stream<B>,
    state: FeederState<S, X, P>,
}

/// All of a feeder but its text, so that the two can be borrowed separately.
#[derive(Clone)]
struct FeederState<S, X, P> {
    /// The user's `extra` and the scanner's state. It is `None` only while they are lent to an
    /// action.
    owned: Option<(X, S)>,
    peeked: P,
    /// Whether the feeder has yielded all that it can without more input.
    needs_input: bool,
    last_preview: Option<Preview>,
}

/// What `rescan` has to know of an item that was peeked at by running a copy of the scanner.
#[derive(Clone, Copy)]
struct Preview {
    can_rescan: bool,
}

/// Panics because the state is missing. It stands in for `expect`, which many crates forbid.
#[cold]
fn state_is_lent() -> ! {
    ::core::unreachable!("a scanner is lent only while an action runs")
}

impl<S: StateStorage, X, P> FeederState<S, X, P> {
    #[inline(always)]
    fn owned(&self) -> &(X, S) {
        self.owned.as_ref().unwrap_or_else(|| state_is_lent())
    }

    #[inline(always)]
    fn owned_mut(&mut self) -> &mut (X, S) {
        self.owned.as_mut().unwrap_or_else(|| state_is_lent())
    }

    #[inline(always)]
    fn cursor(&mut self) -> &mut Cursor<S::Config> {
        &mut self.owned_mut().1.state_mut().cursor
    }

    #[inline(always)]
    fn next<'src, C>(&mut self, input: &'src TextOf<S>) -> Option<actions::Item<'src, C>>
    where
        C: Actions<'src, Storage = S, Extra = X>,
        P: PeekSlotOf<actions::Item<'src, C>>,
    {
        if self.peeked.is_waiting() {
            return self.peeked.take_item();
        }
        self.last_preview = None;
        let item = actions::next::<C>(self, input);
        if item.is_none() {
            self.needs_input = self.cursor().awaits_input();
        }
        item
    }
}

impl<'src, C: Actions<'src>, P> StateOwner<'src, C> for FeederState<C::Storage, C::Extra, P> {
    #[inline(always)]
    fn storage<'a>(&'a mut self) -> &'a mut C::Storage
    where
        'src: 'a,
    {
        &mut self.owned_mut().1
    }

    #[inline(always)]
    fn run(
        &mut self,
        input: &'src TextOf<C::Storage>,
        rule: RuleId,
        caller: Caller,
        error: &mut actions::ErrorSlot<'src, C>,
    ) -> Option<C::Token> {
        let (extra, storage) = self.owned.take()?;
        let lex = Some(C::from_parts(extra, Context { input, storage }));
        let mut loan = Loan { lex, owner: &mut self.owned };
        actions::run(loan.lex.as_mut()?, rule, caller, error)
    }
}

/// Returns the state to its owner when an action ends, even by a panic.
struct Loan<'a, 'src, C: Actions<'src>> {
    lex: Option<C>,
    owner: &'a mut Option<(C::Extra, C::Storage)>,
}

impl<'src, C: Actions<'src>> Drop for Loan<'_, 'src, C> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some((extra, context)) = self.lex.take().map(C::into_parts) {
            *self.owner = Some((extra, context.storage));
        }
    }
}

impl<T, B, S, X, P> Feeder<B, S, X, P>
where
    T: OwnableText<Buffer = B> + ?Sized,
    B: ::core::ops::Deref<Target = T> + Default,
    S: StateStorage<Config: Config<Text = T>>,
    P: PeekSlot,
{
    pub fn new(config: S::Config, extra: X) -> Self {
        let owned = Some((extra, S::new(Cursor::for_stream(config))));
        let state =
            FeederState { owned, peeked: P::default(), needs_input: true, last_preview: None };
        Feeder { stream: Stream::default(), state }
    }

    pub fn set_token_limit(&mut self, bytes: usize) {
        self.state.cursor().set_token_limit(bytes);
    }

    pub fn feed(&mut self, chunk: &[u8]) {
        self.state.needs_input = false;
        if !self.is_done() {
            self.stream.feed(self.state.cursor(), chunk);
        }
    }

    pub fn finish(&mut self) {
        self.state.needs_input = false;
        self.stream.finish(self.state.cursor());
    }

    pub fn is_done(&self) -> bool {
        let State { cursor, queue, .. } = self.state.owned().1.state();
        cursor.is_done() && queue.is_empty() && !self.state.peeked.is_waiting()
    }

    pub(super) fn needs_input(&self) -> bool {
        self.state.needs_input
    }

    pub(super) fn received(&self) -> usize {
        self.stream.received(&self.state.owned().1.state().cursor)
    }

    pub fn unscanned(&self) -> Bytes {
        self.stream.unscanned(&self.state.owned().1.state().cursor)
    }

    #[inline(always)]
    pub fn tokens<C>(&mut self) -> WindowItems<'_, C, S, X, P> {
        self.stream.drop_reported_bytes(self.state.cursor());
        WindowItems { input: self.stream.window(), state: &mut self.state, context: PhantomData }
    }

    #[inline(always)]
    pub fn view(&self) -> ScannerView<'_, '_, S> {
        ScannerView { storage: &self.state.owned().1, input: self.stream.window() }
    }

    pub fn controls(&mut self) -> ParserControls<'_, S::Config> {
        ParserControls(self.state.cursor())
    }

    pub fn extra(&self) -> &X {
        &self.state.owned().0
    }

    pub fn extra_mut(&mut self) -> &mut X {
        &mut self.state.owned_mut().0
    }

    pub fn into_extra(self) -> X {
        self.state.owned.unwrap_or_else(|| state_is_lent()).0
    }
}

impl<B, S, X, T, E> Feeder<B, S, X, Option<Result<T, LexerError<E>>>> {
    /// Makes an item that has just been taken the next one again.
    pub fn put_back(&mut self, item: Result<T, LexerError<E>>) -> &Result<T, LexerError<E>> {
        self.state.peeked.insert(item)
    }

    /// Returns the next token if the fast path has it. Any other item is left for `tokens`.
    #[inline(always)]
    pub fn next_inline<'src, C>(&'src mut self) -> Option<T>
    where
        C: Actions<'src, Storage = S, Extra = X, Token = T, Error = E>,
        S: StateStorage,
        TextOf<S>: OwnableText<Buffer = B>,
        B: ::core::ops::Deref<Target = TextOf<S>>,
    {
        if self.state.peeked.is_some() {
            return None;
        }
        let input = self.stream.window();
        let mut error = ManuallyDrop::new(None);
        let token = actions::next_inline::<C>(&mut self.state, input, &mut error);
        if token.is_none() && error.is_some() {
            let error = ManuallyDrop::into_inner(error);
            self.state.peeked = actions::next_out_of_line::<C>(&mut self.state, input, error);
        }
        token
    }
}

/// An iterator over the items in a stream's window.
pub struct WindowItems<'src, C, S: StateStorage, X, P> {
    input: &'src TextOf<S>,
    state: &'src mut FeederState<S, X, P>,
    context: PhantomData<fn() -> C>,
}

impl<'src, C, S, X, P, T, E> Iterator for WindowItems<'src, C, S, X, P>
where
    C: Actions<'src, Storage = S, Extra = X, Token = T, Error = E>,
    S: StateStorage,
    P: PeekSlotOf<Result<T, LexerError<E>>>,
{
    type Item = Result<T, LexerError<E>>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.state.next::<C>(self.input)
    }
}

impl<'src, C, S: StateStorage, X, P> WindowItems<'src, C, S, X, P> {
    #[inline(always)]
    fn view(&self) -> ScannerView<'_, 'src, S> {
        ScannerView { storage: &self.state.owned().1, input: self.input }
    }

    /// Where the last item is in the whole input.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.view().span()
    }
}

/// Returns the line and column at which the last item starts.
pub fn location<C, S: StateStorage, X, P>(
    tokens: &WindowItems<'_, C, S, X, P>,
    unit: LexerColumns,
) -> LexerLocation {
    tokens.view().location_of(tokens.span().start, unit)
}

/// Returns the next item without consuming it, by running a copy of the scanner. This is how to
/// peek at an item that borrows the window, since the feeder cannot store such an item.
pub fn preview<'src, C, S, X>(
    tokens: WindowItems<'src, C, S, X, Absent>,
) -> Option<actions::Item<'src, C>>
where
    C: Actions<'src, Storage = S, Extra = X>,
    S: StateStorage + Clone,
    X: Clone,
{
    let mut copy = tokens.state.clone();
    let item = copy.next::<C>(tokens.input);
    if item.is_none() {
        *tokens.state = copy;
    } else {
        let can_rescan = copy.owned().1.state().can_rescan(tokens.input);
        tokens.state.last_preview = Some(Preview { can_rescan });
    }
    item
}

/// Goes back to the start of the last item, even a peeked one, and enters `mode`. Returns whether that
/// was possible.
pub fn rescan<'src, C, S, X, P>(tokens: WindowItems<'src, C, S, X, P>, mode: ModeId) -> bool
where
    C: Actions<'src, Storage = S, Extra = X>,
    S: StateStorage,
    P: PeekSlotOf<actions::Item<'src, C>>,
{
    let WindowItems { input, state, .. } = tokens;
    if let Some(preview) = state.last_preview {
        if !preview.can_rescan {
            return false;
        }
        // Only the copy has scanned the item, and any skipped text before it.
        state.next::<C>(input);
    }
    let was_possible = state.owned_mut().1.state_mut().rescan(input, mode);
    if was_possible {
        state.peeked = P::default();
    }
    was_possible
}

impl<C, S: StateStorage, X, P> ::core::fmt::Debug for WindowItems<'_, C, S, X, P> {
    fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
        f.debug_struct("Tokens").field("span", &self.span()).finish_non_exhaustive()
    }
}
