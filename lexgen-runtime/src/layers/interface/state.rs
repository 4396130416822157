//! The state that a lexer, a reader and a feeder have in common, and what each of them can tell
//! about its last item.

use ::core::ops::Range;
use ::core::prelude::v1::{Default, FnOnce, None, Option, Some};

use super::cursor::config::Config;
use super::cursor::location::{LexerColumns, LexerLocation};
use super::cursor::stepping::Cursor;
use super::cursor::text::Text;
use super::engine::failure::LexerFailure;
use super::engine::ids::{Absent, ModeId};
use super::platform::IoKind;

/// The items that actions have emitted, which are yielded before the next match is sought.
pub trait Queue<I>: Default {
    fn push(&mut self, _: I, _: Range<usize>) {}

    #[inline(always)]
    fn pop(&mut self) -> Option<I> {
        None
    }
}

/// The methods of a queue that do not depend on the type of its items.
pub trait QueueStatus {
    #[inline(always)]
    fn is_empty(&self) -> bool {
        true
    }

    /// Returns whether the queue is empty, and the last item did not come from it.
    #[inline(always)]
    fn is_idle(&self) -> bool {
        self.is_empty() && self.span().is_none()
    }

    /// Returns the span of the last item, if that item came from the queue.
    #[inline(always)]
    fn span(&self) -> Option<Range<usize>> {
        None
    }

    /// Adds the errors that an action has reported. Call it when the action ends.
    #[inline(always)]
    fn collect_reports(&mut self) {}

    fn clear(&mut self) {}
}

impl<I> Queue<I> for Absent {}
impl QueueStatus for Absent {}

/// All of a scanner's state but its input and the user's `extra`. `Q` is its [`Queue`].
#[derive(Clone)]
pub struct State<Cfg: Config, Q> {
    pub(super) cursor: Cursor<Cfg>,
    pub(super) queue: Q,
    /// The error of an `echo` in the running action, which is reported when the action ends.
    pub(super) echo_error: Option<IoKind>,
}

impl<Cfg: Config, Q: QueueStatus> State<Cfg, Q> {
    /// Returns whether the last item is the last of its match, has that match's span, and can be
    /// scanned again.
    pub(super) fn can_rescan(&self, input: &Cfg::Text) -> bool {
        let is_whole_match = self.queue.span().is_none_or(|span| span == self.cursor.span());
        self.queue.is_empty() && is_whole_match && self.cursor.can_rescan(input)
    }

    /// Goes back to the start of the last item, and enters `mode`. Returns whether that was possible.
    pub(super) fn rescan(&mut self, input: &Cfg::Text, mode: ModeId) -> bool {
        let is_possible = self.can_rescan(input);
        if is_possible {
            self.queue.clear();
            self.cursor.rescan(mode);
        }
        is_possible
    }
}

/// Where a [`State`] is kept: in place, or in a box for a stream, which has to move it into the
/// context of each action.
pub trait StateStorage {
    type Config: Config;
    type Queue: QueueStatus + Default;

    fn new(cursor: Cursor<Self::Config>) -> Self;

    fn state(&self) -> &State<Self::Config, Self::Queue>;

    fn state_mut(&mut self) -> &mut State<Self::Config, Self::Queue>;
}

pub type TextOf<S> = <<S as StateStorage>::Config as Config>::Text;

impl<Cfg: Config, Q: QueueStatus + Default> StateStorage for State<Cfg, Q> {
    type Config = Cfg;
    type Queue = Q;

    #[inline(always)]
    fn new(cursor: Cursor<Cfg>) -> Self {
        State { cursor, queue: Q::default(), echo_error: None }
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

/// Read-only access to a scanner and its input, which lives for `'src`.
pub struct ScannerView<'a, 'src, S: StateStorage> {
    pub(super) storage: &'a S,
    pub(super) input: &'src TextOf<S>,
}

impl<'a, 'src: 'a, S: StateStorage> ScannerView<'a, 'src, S> {
    #[inline(always)]
    pub fn cursor(&self) -> &'a Cursor<S::Config> {
        &self.storage.state().cursor
    }

    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.storage.state().queue.span().unwrap_or_else(|| self.cursor().span())
    }

    /// Returns the text of the last item, in a scanner whose actions add no text.
    #[inline(always)]
    pub fn text(&self) -> &'src TextOf<S> {
        self.text_within(self.input, self.input)
    }

    /// Returns the text of the last item, which may be in text that the scanner owns.
    #[inline(always)]
    pub fn edited_text(&self) -> &'a TextOf<S> {
        let cursor = self.cursor();
        self.text_within(cursor.current_text(self.input), cursor.original(self.input))
    }

    #[inline(always)]
    fn text_within<'t>(&self, current: &'t TextOf<S>, original: &'t TextOf<S>) -> &'t TextOf<S> {
        let cursor = self.cursor();
        // An emitted item can have a span other than that of the match.
        let span = match self.storage.state().queue.span() {
            Some(span) if span != cursor.span() => span,
            _ => return cursor.matched(current),
        };
        let within = span.start.wrapping_sub(cursor.base())..span.end.wrapping_sub(cursor.base());
        original.slice(within).unwrap_or(Text::EMPTY)
    }

    pub fn rest(&self) -> &'src TextOf<S> {
        self.cursor().rest(self.input)
    }

    pub fn edited_rest(&self) -> &'a TextOf<S> {
        self.cursor().rest(self.cursor().current_text(self.input))
    }

    pub fn source_text(&self) -> &'src TextOf<S> {
        self.input
    }

    pub fn location_of(&self, offset: usize, unit: LexerColumns) -> LexerLocation {
        self.cursor().location(self.input, offset, unit)
    }

    pub fn failure(&self) -> Option<LexerFailure> {
        self.cursor().failure(self.input)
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
pub struct ParserControls<'a, Cfg: Config>(pub(super) &'a mut Cursor<Cfg>);

impl<Cfg: Config> ParserControls<'_, Cfg> {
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

    /// Makes a request and commits it at once. Returns whether it was possible.
    pub(super) fn request(self, ask: impl FnOnce(&mut Cursor<Cfg>) -> bool) -> bool {
        let was_possible = ask(self.0);
        self.0.apply_parser_requests();
        was_possible
    }
}
