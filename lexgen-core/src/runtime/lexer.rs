//! The scanner over input that is all in memory.

use core::ops::Range;

use super::context::LexerContext;
use super::error::LexerError;
use super::location::{LexerColumns, LexerLocation}; // if location
use super::matcher::Edge;
use super::spec::{Actions, Item, Text};
use super::state::State;

pub(super) const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// An iterator over the tokens of a text.
pub struct Lexer<'src, S: Actions<'src>> {
    lex: LexerContext<'src, S>,
    peeked: Option<Option<Item<'src, S>>>,
}

/// A token between its two offsets, as lalrpop takes it.
pub type SpannedItem<T, E> = Result<(usize, T, usize), LexerError<E>>;

impl<'src, S: Actions<'src>> Lexer<'src, S> {
    /// A lexer at the start of `input`, with the default `extra`.
    #[inline(always)]
    pub fn new(input: &'src S::Text) -> Self
    where
        S::Extra: Default,
    {
        Self::with_extra(input, S::Extra::default())
    }

    /// A lexer at the start of `input`.
    #[inline(always)]
    pub fn with_extra(input: &'src S::Text, extra: S::Extra) -> Self {
        let has_mark = S::SKIPS_BOM && input.as_ref().starts_with(BYTE_ORDER_MARK);
        match input.get(BYTE_ORDER_MARK.len()..input.as_ref().len()).filter(|_| has_mark) {
            Some(rest) => Self::over(rest, BYTE_ORDER_MARK.len(), extra),
            None => Self::over(input, 0, extra),
        }
    }

    #[inline(always)]
    fn over(input: &'src S::Text, base: usize, extra: S::Extra) -> Self {
        let state = State::new(base, input.as_ref().len(), Edge::End);
        let state = super::alloc::boxed::Box::new(state); // if stream
        Lexer { lex: LexerContext { extra, input, state }, peeked: None }
    }

    /// Starts afresh at `offset`, in `mode`. Spans and lines still count from the start of the
    /// input. It is `None` if the offset is past the end or inside a character.
    pub fn starting_at(self, offset: usize, mode: S::Mode) -> Option<Self> {
        let LexerContext { extra, input, state: old } = self.lex;
        let at = offset.saturating_sub(old.place.base);
        input.get(at..at)?;
        let mut lexer = Self::over(input, old.place.base, extra);
        let state = &mut lexer.lex.state;
        (state.mode, state.place.start, state.place.end) = (mode, at, at);
        Some(lexer)
    }

    /// Where the last token scanned is in the input.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.lex.state.item_span(self.lex.span())
    }

    /// The text of the last token scanned.
    #[inline(always)]
    // if edits
    pub fn text(&self) -> &S::Text {
        // else
        // | pub fn text(&self) -> &'src S::Text {
        // end
        // if emit
        if let Some(span) =
            self.lex.state.dequeued.as_ref().filter(|span| **span != self.lex.span())
        {
            let (text, base) = (self.lex.input, self.lex.state.place.base);
            let text = self.lex.state.sources.original(text); // if edits
            let range = span.start.wrapping_sub(base)..span.end.wrapping_sub(base);
            return text.get(range).unwrap_or(S::Text::empty());
        }
        // end
        self.lex.text()
    }

    // if location
    /// The line and column at which the last token scanned starts, with columns in bytes.
    pub fn location(&self) -> LexerLocation {
        self.location_in(LexerColumns::Bytes)
    }

    /// The line and column at which the last token scanned starts.
    pub fn location_in(&self, unit: LexerColumns) -> LexerLocation {
        self.location_of(self.span().start, unit)
    }

    /// The line and column of any offset, such as the end of a span.
    pub fn location_of(&self, offset: usize, unit: LexerColumns) -> LexerLocation {
        self.lex.location_of(offset, unit)
    }
    // end

    // if edits
    /// Which source the last token is in: 0 for the input, and then in order of inclusion.
    pub fn source(&self) -> usize {
        self.lex.source()
    }
    // end

    /// The mode that the next match will be made in.
    #[inline]
    pub fn mode(&self) -> S::Mode {
        self.lex.mode()
    }

    /// Changes the mode. A token that has been peeked at stays as it was scanned.
    #[inline]
    pub fn begin(&mut self, mode: S::Mode) {
        self.lex.begin(mode);
    }

    // if stack
    /// Changes the mode and remembers the present one, unless the stack is full.
    pub fn push(&mut self, mode: S::Mode) -> bool {
        self.lex.state.push(mode)
    }

    /// Goes back to the mode before the last `push`, unless the stack is empty.
    pub fn pop(&mut self) -> bool {
        self.lex.state.pop()
    }

    /// How many modes are on the stack.
    pub fn depth(&self) -> usize {
        self.lex.depth()
    }
    // end

    /// The state that actions have as `lex.extra`.
    pub fn extra(&self) -> &S::Extra {
        &self.lex.extra
    }

    /// The state that actions have as `lex.extra`.
    pub fn extra_mut(&mut self) -> &mut S::Extra {
        &mut self.lex.extra
    }

    /// Ends the scan, and gives up the state that actions have as `lex.extra`.
    pub fn into_extra(self) -> S::Extra {
        self.lex.extra
    }

    /// Scans the next item, and keeps it for `next`. `span` and `text` then describe it.
    #[inline]
    pub fn peek(&mut self) -> Option<&Item<'src, S>> {
        if self.peeked.is_none() {
            self.peeked = Some(self.next());
            self.lex.state.matcher.toggle();
        }
        self.peeked.as_ref()?.as_ref()
    }

    /// The next token between its two offsets.
    #[inline]
    pub fn next_spanned(&mut self) -> Option<SpannedItem<S::Token, S::Error>> {
        let item = self.next()?;
        let span = self.span();
        Some(item.map(|token| (span.start, token, span.end)))
    }

    /// Each token between its two offsets, as lalrpop takes them.
    pub fn spanned(self) -> Spanned<'src, S> {
        Spanned(self)
    }

    /// Each token with its span. `recover` makes a token of an error, for parsers that go on.
    pub fn recover_with<F>(self, recover: F) -> Recovering<'src, S, F>
    where
        F: FnMut(LexerError<S::Error>) -> S::Token,
    {
        Recovering(self, recover)
    }

    /// All that `rewind` needs to come back here: the place, the modes and `extra`.
    pub fn checkpoint(&self) -> Checkpoint<'src, S>
    where
        Self: Clone,
    {
        Checkpoint(self.clone())
    }

    /// Goes back, or forward, to a checkpoint.
    pub fn rewind(&mut self, checkpoint: &Checkpoint<'src, S>)
    where
        Self: Clone,
    {
        let mut later = core::mem::replace(self, checkpoint.0.clone());
        if core::ptr::eq(self.lex.input, later.lex.input) {
            self.lex.state.matcher.inherit(&mut later.lex.state.matcher);
        }
    }
}

impl<'src, S: Actions<'src>> Iterator for Lexer<'src, S> {
    type Item = Item<'src, S>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.lex.next_item(&mut self.peeked)
    }
}

impl<'src, S: Actions<'src>> core::iter::FusedIterator for Lexer<'src, S> {}

impl<'src, S: Actions<'src>> Clone for Lexer<'src, S>
where
    S::Extra: Clone,
    S::Token: Clone,
    S::Error: Clone,
    S::Queued: Clone, // if emit
{
    fn clone(&self) -> Self {
        let LexerContext { extra, input, state } = &self.lex;
        let lex = LexerContext { extra: extra.clone(), input: *input, state: state.clone() };
        Lexer { lex, peeked: self.peeked.clone() }
    }
}

impl<'src, S: Actions<'src>> core::fmt::Debug for Lexer<'src, S> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Lexer").field("span", &self.span()).finish_non_exhaustive()
    }
}

/// A place that a lexer can be rewound to.
pub struct Checkpoint<'src, S: Actions<'src>>(Lexer<'src, S>);

/// An iterator over tokens between their offsets.
pub struct Spanned<'src, S: Actions<'src>>(Lexer<'src, S>);

impl<'src, S: Actions<'src>> Iterator for Spanned<'src, S> {
    type Item = SpannedItem<S::Token, S::Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next_spanned()
    }
}

/// An iterator over tokens with their spans, in which errors are tokens too.
pub struct Recovering<'src, S: Actions<'src>, F>(Lexer<'src, S>, F);

impl<'src, S: Actions<'src>, F> Iterator for Recovering<'src, S, F>
where
    F: FnMut(LexerError<S::Error>) -> S::Token,
{
    type Item = (S::Token, Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let token = self.0.next()?.unwrap_or_else(&mut self.1);
        Some((token, self.0.span()))
    }
}
