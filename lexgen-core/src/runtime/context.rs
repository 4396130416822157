//! `lex`: what an action can see and do.

use core::ops::Range;

use super::location::{LexerColumns, LexerLocation};
use super::spec::Actions; // if emit
use super::spec::{Spec, Text};
use super::state::{Held, State};
use super::tables::Automaton;

/// What an action has as `lex`. All counts are in bytes.
pub struct LexerContext<'src, S: Spec> {
    /// Your own state, of the type that the option `extra-type` names.
    pub extra: S::Extra,
    pub(super) input: &'src S::Text,
    pub(super) state: Held<State<S>>,
}

impl<'src, S: Spec> LexerContext<'src, S> {
    /// The text at hand.
    // if edits
    pub(super) fn window_text(&self) -> &S::Text {
        self.state.sources.text(self.input)
    }
    // else
    // | #[inline(always)]
    // | pub(super) fn window_text(&self) -> &'src S::Text {
    // |     self.input
    // | }
    // end

    /// An offset in the text at hand, as one in the whole input.
    #[inline(always)]
    pub(super) fn offset(&self, at: usize) -> usize {
        let at = self.state.sources.offset(at); // if edits
        // if stream
        self.state.place.base + at
        // else
        // | if S::SKIPS_BOM { self.state.place.base + at } else { at }
        // end
    }

    /// The text of the match.
    #[inline(always)]
    // if edits
    pub fn text(&self) -> &S::Text {
        // else
        // | pub fn text(&self) -> &'src S::Text {
        // end
        let place = &self.state.place;
        self.window_text().matched::<<S::Automaton as Automaton>::Cpu>(place.start..place.end)
    }

    /// Where the match is in the input.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.offset(self.state.place.start)..self.offset(self.state.place.end)
    }

    // if location
    /// The line and column at which the match starts, with columns in bytes.
    pub fn location(&self) -> LexerLocation {
        self.location_in(LexerColumns::Bytes)
    }

    /// The line and column at which the match starts.
    pub fn location_in(&self, unit: LexerColumns) -> LexerLocation {
        self.location_of(self.span().start, unit)
    }

    pub(super) fn location_of(&self, offset: usize, unit: LexerColumns) -> LexerLocation {
        let (state, text) = (&self.state, self.input);
        let text = state.sources.original(text); // if edits
        let at = offset.saturating_sub(state.place.base).min(text.as_ref().len());
        state.tally.set(state.tally.get().moved(state.place.origin, text.as_ref(), at));
        state.tally.get().location(unit)
    }
    // end

    /// The mode that the next match will be made in.
    #[inline(always)]
    pub fn mode(&self) -> S::Mode {
        self.state.mode
    }

    /// Changes the mode.
    #[inline(always)]
    pub fn begin(&mut self, mode: S::Mode) {
        self.state.mode = mode;
    }

    // if stack
    /// Changes the mode, and remembers the present one for `pop`.
    #[inline]
    pub fn push(&mut self, mode: S::Mode) {
        if !self.state.push(mode) {
            self.state.misuse("the mode stack is deeper than `max-stack-depth`");
        }
    }

    /// Goes back to the mode before the last `push`.
    #[inline]
    pub fn pop(&mut self) {
        if !self.state.pop() {
            self.state.misuse("`pop` was called with an empty mode stack");
        }
    }

    /// How many modes are on the stack.
    #[inline]
    pub fn depth(&self) -> usize {
        self.state.stack.len()
    }
    // end

    /// Keeps the first `length` bytes of the match, and gives the rest back to be scanned again.
    pub fn less(&mut self, length: usize) {
        if length > self.text().as_ref().len() {
            self.state.misuse("`less` was given more than the length of the match");
        } else if self.text().get(0..length).is_none() {
            self.state.misuse("`less` would cut a character");
        } else {
            self.state.place.end = self.state.place.start + length;
            self.state.requests.resume_at = None;
            self.state.interrupt();
        }
    }

    /// Ends the scan after this action, without any action for the end of input.
    pub fn stop(&mut self) {
        self.state.requests.finished = true;
        self.state.interrupt();
    }

    // if more
    /// Makes this match the start of the next one's text.
    pub fn more(&mut self) {
        self.state.requests.more = true;
        self.state.interrupt();
    }
    // end

    // if reject
    /// Once this action ends, drops its value and goes on to the next best match at this place.
    pub fn reject(&mut self) {
        self.state.requests.reject = true;
        self.state.interrupt();
    }
    // end

    // if echo
    /// Writes the match to standard output.
    pub fn echo(&mut self) {
        if let Err(error) = std::io::Write::write_all(&mut std::io::stdout(), self.text().as_ref())
        {
            self.state.requests.echo_failure = Some(error.kind());
            self.state.interrupt();
        }
    }
    // end

    // if whole_input
    /// The input after the match.
    // if edits
    pub fn rest(&self) -> &S::Text {
        // else
        // | pub fn rest(&self) -> &'src S::Text {
        // end
        let text = self.window_text();
        text.get(self.state.position()..text.as_ref().len()).unwrap_or(S::Text::empty())
    }

    /// Extends the match by `length` bytes.
    pub fn bump(&mut self, length: usize) {
        if self.rest().get(0..length).is_none() {
            return self.state.misuse("`bump` would pass the end of the input or cut a character");
        }
        self.state.place.end = self.state.position() + length;
        self.state.requests.resume_at = None;
        self.state.interrupt();
    }

    /// Takes the next character from the input, without adding it to the match.
    pub fn input(&mut self) -> Option<<S::Text as Text>::Unit> {
        // if edits
        if let Some(mut piece) = self.state.sources.pushed_back.pop() {
            let (unit, length) = S::Text::first(&piece)?;
            S::Text::replace(&mut piece, 0..length, S::Text::empty());
            self.state.sources.pushed_back.extend(S::Text::first(&piece).map(|_| piece));
            return Some(unit);
        }
        // end
        let (unit, length) = self.rest().first()?;
        self.state.requests.resume_at = Some(self.state.position() + length);
        self.state.interrupt();
        Some(unit)
    }
    // end

    // if edits
    /// Puts `text` in front of the input that is left.
    pub fn unput(&mut self, text: impl AsRef<S::Text>) {
        if text.as_ref().first().is_some() {
            self.state.sources.pushed_back.push(text.as_ref().to_buffer());
            self.state.interrupt();
        }
    }

    /// Scans `text` next, as a source with offsets and lines of its own, and then goes on here.
    pub fn include(&mut self, text: impl Into<<S::Text as Text>::Buffer>) {
        self.state.sources.to_include.push(text.into());
        self.state.interrupt();
        if self.state.sources.depth() > S::INCLUDE_LIMIT {
            // Going on with the includes that are open could take exponential time.
            self.state.sources.abandon_included();
            if self.source() != 0 {
                self.state.requests.resume_at = Some(self.window_text().as_ref().len());
            }
            self.state.misuse("includes are nested deeper than `max-include-depth`");
        }
    }

    /// Which source the match is in: 0 for the input, and then 1, 2, .. in order of inclusion.
    pub fn source(&self) -> usize {
        self.state.sources.number()
    }
    // end
}

/// What a simple action has as `lex`. With all its work done beforehand or afterwards, the action
/// itself needs no branch.
pub struct Glance<'src, S: Spec> {
    pub(super) text: &'src S::Text,
}

impl<'src, S: Spec> Glance<'src, S> {
    #[inline(always)]
    pub fn text(&self) -> &'src S::Text {
        self.text
    }

    /// `Actions::BEGINS` has the same mode.
    #[inline(always)]
    pub fn begin(&self, _: S::Mode) {}
}

// if emit
impl<'src, S: Actions<'src>> LexerContext<'src, S> {
    /// Yields a token with the span of the match, before the action's own value.
    pub fn emit(&mut self, token: S::Token) {
        self.emit_at(token, self.span());
    }

    /// Yields a token with a span of your choosing, before the action's own value.
    pub fn emit_at(&mut self, token: S::Token, span: Range<usize>) {
        self.state.queue.push_back((S::queued(Ok(token)), span));
        self.state.interrupt();
    }
}
// end
