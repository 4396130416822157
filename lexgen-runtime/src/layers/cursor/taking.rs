//! Provides `lex.take(length)`, which makes the next match exactly that many bytes.

use ::core::prelude::v1::{AsRef, None, Option, Some};

use super::config::{Config, Taking};
use super::engine::ids::RuleId;
use super::stepping::{Cursor, Fault, Phase, Step};

/// The last request to take bytes. Nothing is reserved for them: a stream's window grows as they arrive.
#[derive(Clone, Default)]
pub struct TakeRequest {
    length: usize,
    /// The rule that gets the bytes. It is `None` if they are too many, and are being passed over.
    rule: Option<RuleId>,
    /// Where in the whole input the taken match starts. Only an interruption can bring the scanner
    /// back there, and that clears this.
    taken_at: Option<usize>,
}

impl Taking for TakeRequest {
    /// A record can have many fields in a row whose length is zero.
    const SPARE_EMPTY_MATCHES: usize = 256;

    #[inline(always)]
    fn start(&mut self, rule: RuleId) {
        self.rule = Some(rule);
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
    fn step<Cfg: Config<Taking = Self>>(cursor: &mut Cursor<Cfg>, input: &Cfg::Text) -> Step {
        if cursor.place.kept == 0 {
            cursor.place.start = cursor.place.end;
        }
        cursor.place.kept = cursor.place.end - cursor.place.start;
        match cursor.taking.rule {
            Some(rule) => cursor.take_match(input, rule),
            None => cursor.pass_over_taken(input),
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
        self.note_request();
    }

    /// Makes the bytes that were asked for the match of `rule`, once they have all arrived.
    #[inline(always)]
    fn take_match(&mut self, input: &Cfg::Text, rule: RuleId) -> Step {
        let length = self.taking.length;
        if self.place.kept.saturating_add(length) > self.matcher.limit() {
            // To scan the bytes as tokens would let the sender hide any tokens in them.
            self.taking.rule = None;
            self.phase = Phase::Taking { keeps_match: false };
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

    /// Passes over as many of the bytes as have arrived, so that a stream can drop them.
    #[cold]
    fn pass_over_taken(&mut self, input: &Cfg::Text) -> Step {
        let at = self.place.end;
        let bytes = self.current_text(input).as_ref();
        let end = self.config.tables().boundary_from(bytes, at.saturating_add(self.taking.length));
        self.taking.length = self.taking.length.saturating_sub(end - at);
        self.place.start = end;
        self.place.end = end;
        if self.taking.length > 0 && self.may_grow() {
            return Step::Nothing;
        }
        self.phase = Phase::Interrupted;
        Step::Rule(RuleId::SKIP)
    }
}
