//! The scanner over input that arrives in chunks.
//!
//! It keeps a buffer of the text not yet scanned, and lends that and its state to the actions.

use core::mem::ManuallyDrop;
use core::ops::Range;

use super::alloc::boxed::Box;
use super::alloc::vec::Vec;
use super::context::LexerContext;
use super::error::{LexerError, LexerErrorKind};
use super::lexer::{BYTE_ORDER_MARK, SpannedItem};
use super::location::{LexerColumns, LexerLocation}; // if location
use super::matcher::Edge;
use super::spec::{Actions, Item, Spec, Text};
use super::state::State;

/// The longest attempt at a match, unless `set_token_limit` says otherwise.
const DEFAULT_TOKEN_LIMIT: usize = 128 << 20;

/// A scanner that is given its input: `feed` it chunks, then `finish`, and take tokens in between.
pub struct LexerFeeder<S: Spec> {
    buffer: <S::Text as Text>::Buffer,
    /// Bytes that cannot go in the buffer yet: part of a character, or what follows invalid UTF-8.
    held_back: Vec<u8>,
    /// How many of those have been dealt with since.
    released: usize,
    /// The length of the invalid sequence right after the buffer, if there is one.
    invalid: Option<usize>,
    progress: Progress,
    is_finished: bool,
    parked: Parked<S>,
}

/// Empty while it is lent.
type Parked<S> = Option<(Box<State<S>>, <S as Spec>::Extra)>;

/// How far the scanner has got with the buffer.
struct Progress {
    /// It has yielded all that it can.
    is_drained: bool,
    /// The span of the invalid sequence after the buffer, once it has yielded that too.
    reported: Option<Range<usize>>,
}

const LOST: &str = "the scanner was lent to an iterator that was never dropped";

impl<S: Spec> Default for LexerFeeder<S>
where
    S::Extra: Default,
{
    fn default() -> Self {
        Self::with_extra(S::Extra::default())
    }
}

impl<S: Spec> LexerFeeder<S> {
    /// A scanner with no input yet, and the default `extra`.
    pub fn new() -> Self
    where
        S::Extra: Default,
    {
        Self::default()
    }

    /// A scanner with no input yet.
    pub fn with_extra(extra: S::Extra) -> Self {
        let mut state = Box::new(State::new(0, 0, Edge::More));
        state.matcher.limit = DEFAULT_TOKEN_LIMIT;
        LexerFeeder {
            buffer: Default::default(),
            held_back: Vec::new(),
            released: 0,
            invalid: None,
            progress: Progress { is_drained: true, reported: None },
            is_finished: false,
            parked: Some((state, extra)),
        }
    }

    fn state(&self) -> &State<S> {
        &self.parked.as_ref().expect(LOST).0
    }

    fn state_mut(&mut self) -> &mut State<S> {
        &mut self.parked.as_mut().expect(LOST).0
    }

    fn buffered(&self) -> usize {
        (*self.buffer).as_ref().len()
    }

    /// Sets the most bytes that an attempt at a match may take, and so bounds the buffer.
    pub fn set_token_limit(&mut self, bytes: usize) {
        let matcher = &mut self.state_mut().matcher;
        matcher.forget();
        matcher.limit = bytes.max(4);
    }

    /// Adds input. A chunk may end anywhere, inside a character too.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) {
        let chunk = chunk.as_ref();
        if self.is_finished || self.is_done() {
            return;
        }
        self.progress.is_drained = false;
        self.discard_scanned();
        if self.held_back.is_empty() && !self.awaits_mark() {
            let taken = self.decode(chunk);
            self.held_back.extend_from_slice(&chunk[taken..]);
        } else {
            self.held_back.extend_from_slice(chunk);
            self.release();
        }
    }

    /// Says that no more input will come.
    pub fn finish(&mut self) {
        self.is_finished = true;
        self.release();
    }

    /// Whether the scanner has yielded all that it ever will.
    pub fn is_done(&self) -> bool {
        // if emit
        if !self.state().queue.is_empty() {
            return false;
        }
        // end
        self.state().requests.finished && !self.state().requests.stalled
    }

    // if reader
    /// Whether more input would be of use: all that was fed has been scanned as far as it can be.
    pub(super) fn is_hungry(&self) -> bool {
        self.progress.is_drained && !self.is_finished && !self.is_done()
    }

    /// The offset just past all the input so far.
    pub(super) fn received(&self) -> usize {
        self.state().place.base + self.buffered() + self.held_back.len() - self.released
    }
    // end

    /// Whether the input may yet turn out to start with a byte-order mark that is to be skipped.
    fn awaits_mark(&self) -> bool {
        S::SKIPS_BOM && self.state().place.base == 0 && self.buffered() == 0
    }

    /// Moves the valid start of `bytes` to the buffer, and says how long it is.
    fn decode(&mut self, bytes: &[u8]) -> usize {
        let (text, invalid) = S::Text::decode(bytes);
        let (end, taken) = (self.buffered(), text.as_ref().len());
        S::Text::replace(&mut self.buffer, end..end, text);
        let cut_short = (self.is_finished && taken < bytes.len()).then_some(bytes.len() - taken);
        self.invalid = invalid.or(cut_short);
        let edge = if self.is_finished { Edge::End } else { Edge::More };
        self.state_mut().place.edge = if self.invalid.is_some() { Edge::Break } else { edge };
        taken
    }

    /// Moves what can now go from `held_back` to the buffer.
    fn release(&mut self) {
        if self.invalid.is_some() {
            return;
        }
        if self.awaits_mark() {
            if self.held_back.starts_with(BYTE_ORDER_MARK) {
                self.released = BYTE_ORDER_MARK.len();
                self.state_mut().place.base = BYTE_ORDER_MARK.len();
            } else if BYTE_ORDER_MARK.starts_with(&self.held_back) && !self.is_finished {
                return;
            }
        }
        let mut held_back = core::mem::take(&mut self.held_back);
        self.released += self.decode(&held_back[self.released..]);
        // Waiting until half can go keeps a run of invalid bytes from being moved once for each.
        if 2 * self.released >= held_back.len() {
            held_back.drain(..core::mem::take(&mut self.released));
        }
        self.held_back = held_back;
    }

    /// Drops the text before the last match, once that is more than has to be moved.
    fn discard_scanned(&mut self) {
        let scanned = self.state().place.start;
        if scanned > 0 && 2 * scanned >= self.buffered() {
            self.discard(scanned);
        }
    }

    fn discard(&mut self, length: usize) {
        let (state, bytes) = (&mut self.parked.as_mut().expect(LOST).0, (*self.buffer).as_ref());
        state.matcher.discard(S::AUTOMATON, bytes, length);
        let place = &mut state.place;
        // if location
        place.origin = state.tally.get().moved(place.origin, bytes, length).as_origin();
        state.tally.set(place.origin);
        // end
        place.starts_line = bytes[..length].last().map_or(place.starts_line, |&last| last == b'\n');
        (place.start, place.end) = (place.start - length, place.end - length);
        place.base += length;
        S::Text::replace(&mut self.buffer, 0..length, S::Text::empty());
    }

    /// Steps over the invalid sequence that has just been reported.
    #[cold]
    fn pass_invalid(&mut self) {
        let (length, end) = (self.invalid.take().unwrap_or(0), self.buffered());
        self.progress.reported = None;
        self.state_mut().place.start = end;
        self.discard(end);
        let state = self.state_mut();
        state.place.origin.add(&b"???"[..length]);
        state.tally.set(state.place.origin);
        state.matcher.forget();
        (state.place.base, state.place.starts_line) = (state.place.base + length, false);
        self.released += length;
        self.release();
    }

    /// The items that the input so far allows. They may borrow their text until the next `feed`.
    /// The iterator also ends after invalid UTF-8, and the next one goes on from there.
    #[inline(always)]
    pub fn tokens<'a>(&'a mut self) -> Tokens<'a, S>
    where
        S: Actions<'a>,
    {
        if self.progress.reported.is_some() {
            self.pass_invalid();
        }
        let input = &*self.buffer;
        let lend = |(state, extra)| LexerContext { extra, input, state };
        Tokens {
            lex: ManuallyDrop::new(self.parked.take().map(lend)),
            parked: &mut self.parked,
            invalid: &self.invalid,
            progress: &mut self.progress,
        }
    }

    /// The next item, or `None` if that takes more input or there is none. A token may borrow its
    /// text until the next call.
    #[inline(always)]
    pub fn next_token<'a>(&'a mut self) -> Option<Item<'a, S>>
    where
        S: Actions<'a>,
    {
        self.tokens().next()
    }

    /// As `next_token`, with the token between its two offsets.
    #[inline(always)]
    pub fn next_spanned<'a>(&'a mut self) -> Option<SpannedItem<S::Token, S::Error>>
    where
        S: Actions<'a>,
    {
        self.tokens().next_spanned()
    }

    /// Where the last item is in the whole input.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        let (state, place) = (self.state(), &self.state().place);
        let reported = self.progress.reported.clone();
        reported.unwrap_or(state.item_span(place.base + place.start..place.base + place.end))
    }

    /// The text of the last item.
    pub fn text(&self) -> &S::Text {
        let (span, base) = (self.span(), self.state().place.base);
        let range = span.start.wrapping_sub(base)..span.end.wrapping_sub(base);
        S::Text::get(&self.buffer, range).unwrap_or(S::Text::empty())
    }

    // if location
    /// The line and column at which the last item starts, with columns in bytes.
    pub fn location(&self) -> LexerLocation {
        self.location_in(LexerColumns::Bytes)
    }

    /// The line and column at which the last item starts.
    pub fn location_in(&self, unit: LexerColumns) -> LexerLocation {
        let (state, start) = (self.state(), self.span().start);
        let at = start.saturating_sub(state.place.base).min(self.buffered());
        state.tally.set(state.tally.get().moved(state.place.origin, (*self.buffer).as_ref(), at));
        state.tally.get().location(unit)
    }
    // end

    /// The mode that the next match will be made in.
    pub fn mode(&self) -> S::Mode {
        self.state().mode
    }

    /// Changes the mode.
    pub fn begin(&mut self, mode: S::Mode) {
        self.state_mut().mode = mode;
    }

    // if stack
    /// Changes the mode and remembers the present one, unless the stack is full.
    pub fn push(&mut self, mode: S::Mode) -> bool {
        self.state_mut().push(mode)
    }

    /// Goes back to the mode before the last `push`, unless the stack is empty.
    pub fn pop(&mut self) -> bool {
        self.state_mut().pop()
    }
    // end

    /// The state that actions have as `lex.extra`.
    pub fn extra(&self) -> &S::Extra {
        &self.parked.as_ref().expect(LOST).1
    }

    /// The state that actions have as `lex.extra`.
    pub fn extra_mut(&mut self) -> &mut S::Extra {
        &mut self.parked.as_mut().expect(LOST).1
    }
}

/// An iterator over the items in a stream's buffer.
pub struct Tokens<'a, S: Actions<'a>> {
    /// With nothing here to drop, the compiler keeps the whole loan in registers.
    lex: ManuallyDrop<Option<LexerContext<'a, S>>>,
    parked: &'a mut Parked<S>,
    invalid: &'a Option<usize>,
    progress: &'a mut Progress,
}

impl<'a, S: Actions<'a>> Tokens<'a, S> {
    /// The next token between its two offsets.
    #[inline(always)]
    pub fn next_spanned(&mut self) -> Option<SpannedItem<S::Token, S::Error>> {
        let lex = self.lex.as_mut()?;
        if let Some(item) = lex.next_item(&mut None) {
            let span = lex.state.item_span(lex.span());
            return Some(item.map(|token| (span.start, token, span.end)));
        }
        let state = &lex.state;
        self.progress.is_drained = self.invalid.is_none();
        let is_news = !state.requests.finished && self.progress.reported.is_none();
        let length = self.invalid.filter(|_| is_news)?;
        let start = state.place.base + state.place.end;
        self.progress.reported = Some(start..start + length);
        Some(Err(LexerError { kind: LexerErrorKind::InvalidUtf8, span: start..start + length }))
    }
}

impl<'a, S: Actions<'a>> Iterator for Tokens<'a, S> {
    type Item = Item<'a, S>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.next_spanned().map(|item| item.map(|(_, token, _)| token))
    }
}

impl<'a, S: Actions<'a>> Drop for Tokens<'a, S> {
    #[inline(always)]
    fn drop(&mut self) {
        let returned = self.lex.take().map(|lex| (lex.state, lex.extra));
        core::mem::forget(core::mem::replace(self.parked, returned));
    }
}
