//! Provides `lex.take(length)`, which makes the next match exactly that many bytes.

use ::core::prelude::v1::{AsRef, From, None, Option, Some};

use super::config::{Config, Edits, Taking};
use super::engine::ids::RuleId;
use super::engine::window::WindowEdge;
use super::stepping::{Cursor, Fault, Phase, Step};
use super::text::Text;

/// The last request to take bytes. Nothing is reserved for them: a stream's window grows as they arrive.
#[derive(Clone, Default)]
pub struct TakeRequest {
    length: usize,
    destination: Destination,
    /// Where in the whole input the taken match starts. Only an interruption can bring the scanner
    /// back there, and that clears this.
    taken_at: Option<usize>,
}

/// What becomes of the bytes.
#[derive(Clone, Copy, Default)]
enum Destination {
    Rule(RuleId),
    /// They cannot be a match, and an error has said why. To scan them as tokens would let the sender
    /// hide any tokens in them.
    #[default]
    Discarded,
}

impl Taking for TakeRequest {
    const IS_USED: bool = true;

    /// A record can have many fields in a row whose length is zero.
    const SPARE_EMPTY_MATCHES: usize = 256;

    #[inline(always)]
    fn start(&mut self, rule: RuleId) {
        self.destination = Destination::Rule(rule);
    }

    #[inline(always)]
    fn has_taken_at(&self, offset: usize) -> bool {
        self.taken_at == Some(offset)
    }

    #[inline(always)]
    fn forget_match(&mut self) {
        self.taken_at = None;
    }

    #[inline(always)]
    fn commit_directly<Cfg: Config<Taking = Self>>(cursor: &mut Cursor<Cfg>) -> bool {
        if !cursor.requests.take {
            return true;
        }
        let has_advanced = cursor.place.end > cursor.place.match_start();
        let (Some(rule), true) = (cursor.config.taken_rule(cursor.mode), has_advanced) else {
            return false;
        };
        cursor.requests.take = false;
        cursor.taking.start(rule);
        cursor.interrupt_with(Phase::Taking { keeps_match: false });
        true
    }

    #[inline(always)]
    fn step_directly<Cfg: Config<Taking = Self>>(
        cursor: &mut Cursor<Cfg>,
        input: &Cfg::Text,
    ) -> Option<RuleId> {
        let (Phase::Taking { keeps_match: false }, Destination::Rule(rule)) =
            (cursor.phase, cursor.taking.destination)
        else {
            return None;
        };
        let (start, length) = (cursor.place.position(), cursor.taking.length);
        if length == 0 || length > cursor.matcher.limit() || cursor.edits.has_text_to_enter() {
            return None;
        }
        let end = start.checked_add(length)?;
        cursor.current_text(input).slice(start..end)?;
        cursor.place.start = start;
        cursor.place.kept = 0;
        cursor.place.end_at(end);
        cursor.last_unmatched = None;
        cursor.taking.taken_at = Some(cursor.base() + start);
        cursor.phase = Phase::Scanning;
        cursor.resume_shortcuts(input);
        Some(rule)
    }

    #[inline(always)]
    fn step<Cfg: Config<Taking = Self>>(cursor: &mut Cursor<Cfg>, input: &Cfg::Text) -> Step {
        if cursor.place.kept == 0 {
            cursor.place.start = cursor.place.end;
        }
        cursor.place.kept = cursor.place.end - cursor.place.start;
        match cursor.taking.destination {
            Destination::Rule(rule) => cursor.take_match(input, rule),
            Destination::Discarded => cursor.discard_taken(input),
        }
    }
}

impl<Cfg: Config<Taking = TakeRequest>> Cursor<Cfg> {
    #[inline]
    pub fn take(&mut self, length: usize) {
        if self.requests.is_at_eof {
            return self.report_misuse("`take` was called at the end of input");
        }
        self.taking.length = length;
        self.requests.take = true;
    }

    /// Makes the bytes that were asked for the match of `rule`, once they have all arrived.
    #[inline(always)]
    fn take_match(&mut self, input: &Cfg::Text, rule: RuleId) -> Step {
        let length = self.taking.length;
        if self.place.kept.saturating_add(length) > self.matcher.limit() {
            self.start_discarding(length);
            return Step::Fault(Fault::TooLong);
        }
        let at = self.place.end;
        let bytes = self.current_text(input).as_ref();
        let has_arrived = length <= bytes.len() - at;
        if !has_arrived && self.may_grow() {
            return Step::Nothing;
        }
        self.place.end = self.config.tables().boundary_from(bytes, at.saturating_add(length));
        self.phase = Phase::Interrupted;
        if !has_arrived {
            if Cfg::IS_STREAMED && self.edge != WindowEdge::End {
                self.start_discarding(length - (self.place.end - at));
            }
            return Step::Fault(Fault::Truncated);
        }
        if self.place.end > at + length {
            return Step::Fault(Fault::TakeCutsCharacter);
        }
        self.taking.taken_at = Some(self.base() + at);
        if self.place.kept == 0 && length > 0 {
            self.phase = Phase::Scanning;
            self.resume_shortcuts(input);
        }
        Step::Rule(rule)
    }

    fn start_discarding(&mut self, length: usize) {
        self.taking.length = length;
        self.taking.destination = Destination::Discarded;
        self.phase = Phase::Taking { keeps_match: false };
    }

    /// Passes over as many of the bytes as have arrived, so that a stream can drop them.
    #[cold]
    fn discard_taken(&mut self, input: &Cfg::Text) -> Step {
        let at = self.place.end;
        let bytes = self.current_text(input).as_ref();
        let end = self.config.tables().boundary_from(bytes, at.saturating_add(self.taking.length));
        self.taking.length = self.taking.length.saturating_sub(end - at);
        self.place.start = end;
        self.place.end = end;
        match self.edge {
            WindowEdge::More if self.taking.length > 0 => Step::Nothing,
            WindowEdge::Invalid(invalid) if self.taking.length > 0 => {
                // The cursor stays past the window until the stream has dropped those bytes.
                self.place.end += usize::from(invalid);
                self.taking.length = self.taking.length.saturating_sub(usize::from(invalid));
                Step::Fault(Fault::InvalidUtf8)
            }
            WindowEdge::More | WindowEdge::Invalid(_) | WindowEdge::End => {
                self.phase = Phase::Interrupted;
                Step::Rule(RuleId::SKIP)
            }
        }
    }
}
