//! What a lexer, a reader and a feeder all hold, and what each can tell of its last item.

use ::core::ops::Range;
use ::core::prelude::v1::{Default, FnOnce, None, Option, Some};

use super::cursor::config::Config;
use super::cursor::location::{LexerColumns, LexerLocation};
use super::cursor::position::Cursor;
use super::cursor::text::Text;
use super::engine::ids::{Absent, ModeId};
use super::platform::IoKind;

/// The items that are to be yielded before the next match.
pub trait Queue<I>: Default {
    fn push(&mut self, _: I, _: Range<usize>) {}

    #[inline(always)]
    fn pop(&mut self) -> Option<I> {
        None
    }
}

/// The part of a queue that does not depend on its items.
pub trait Backlog {
    #[inline(always)]
    fn is_empty(&self) -> bool {
        true
    }

    /// The span of the last item, if that came from here.
    #[inline(always)]
    fn span(&self) -> Option<Range<usize>> {
        None
    }

    fn clear(&mut self) {}
}

impl<I> Queue<I> for Absent {}
impl Backlog for Absent {}

#[derive(Clone)]
pub struct State<S: Config, Q> {
    pub(super) cursor: Cursor<S>,
    pub(super) queue: Q,
    pub(super) echo_failure: Option<IoKind>,
}

/// A state itself, or a box of one where a stream has to lend it.
pub trait StateStorage {
    type Config: Config;
    type Queue: Backlog + Default;

    fn hold(cursor: Cursor<Self::Config>) -> Self;

    fn state(&self) -> &State<Self::Config, Self::Queue>;

    fn state_mut(&mut self) -> &mut State<Self::Config, Self::Queue>;
}

pub type TextOf<H> = <<H as StateStorage>::Config as Config>::Text;

impl<S: Config, Q: Backlog + Default> StateStorage for State<S, Q> {
    type Config = S;
    type Queue = Q;

    #[inline(always)]
    fn hold(cursor: Cursor<S>) -> Self {
        State { cursor, queue: Q::default(), echo_failure: None }
    }

    #[inline(always)]
    fn state(&self) -> &Self {
        self
    }

    #[inline(always)]
    fn state_mut(&mut self) -> &mut Self {
        self
    }
}

/// A scanner with its input, which lives for `'src`.
pub struct View<'a, 'src, H: StateStorage> {
    pub(super) held: &'a H,
    pub(super) input: &'src TextOf<H>,
}

impl<'a, 'src: 'a, H: StateStorage> View<'a, 'src, H> {
    #[inline(always)]
    fn cursor(&self) -> &'a Cursor<H::Config> {
        &self.held.state().cursor
    }

    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.held.state().queue.span().unwrap_or_else(|| self.cursor().span())
    }

    /// For a spec whose actions add no text.
    #[inline(always)]
    pub fn text(&self) -> &'src TextOf<H> {
        self.text_within(self.input, self.input)
    }

    /// For any spec.
    #[inline(always)]
    pub fn edited_text(&self) -> &'a TextOf<H> {
        let cursor = self.cursor();
        self.text_within(cursor.current_text(self.input), cursor.original(self.input))
    }

    #[inline(always)]
    fn text_within<'t>(&self, at_hand: &'t TextOf<H>, original: &'t TextOf<H>) -> &'t TextOf<H> {
        let cursor = self.cursor();
        let Some(span) = self.held.state().queue.span().filter(|span| *span != cursor.span())
        else {
            return cursor.matched(at_hand);
        };
        let within = span.start.wrapping_sub(cursor.base())..span.end.wrapping_sub(cursor.base());
        original.slice(within).unwrap_or(Text::EMPTY)
    }

    pub fn rest(&self) -> &'src TextOf<H> {
        self.cursor().rest(self.input)
    }

    pub fn edited_rest(&self) -> &'a TextOf<H> {
        self.cursor().rest(self.cursor().current_text(self.input))
    }

    pub fn source_text(&self) -> &'src TextOf<H> {
        self.input
    }

    pub fn location_of(&self, offset: usize, unit: LexerColumns) -> LexerLocation {
        self.cursor().location(self.input, offset, unit)
    }

    pub fn source(&self) -> usize {
        self.cursor().source()
    }

    #[inline(always)]
    pub fn mode(&self) -> ModeId {
        self.cursor().mode()
    }

    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.cursor().depth()
    }
}

/// What a parser can ask of a scanner between its items.
pub struct Controls<'a, S: Config>(pub(super) &'a mut Cursor<S>);

impl<S: Config> Controls<'_, S> {
    #[inline(always)]
    pub fn begin(self, mode: ModeId) {
        self.0.begin(mode);
    }

    pub fn push(self, mode: ModeId) -> bool {
        self.request(|cursor| cursor.push(mode))
    }

    pub fn pop(self) -> bool {
        self.request(Cursor::pop)
    }

    pub(super) fn request(self, ask: impl FnOnce(&mut Cursor<S>) -> bool) -> bool {
        let was_possible = ask(self.0);
        self.0.apply_parser_requests();
        was_possible
    }
}
