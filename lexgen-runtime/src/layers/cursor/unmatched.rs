//! Takes several unmatched characters at once, for the options `unmatched` and `main`.
//!
//! Each method starts from a current match that is unmatched input, and moves its end.

use ::core::prelude::v1::Some;

use super::config::{Config, Edits};
use super::engine::attempt::Attempt;
use super::stepping::{Cursor, Phase};

impl<Cfg: Config> Cursor<Cfg> {
    /// Extends the match over all that its attempt has read. Returns `true`, since that text has arrived.
    ///
    /// The failure memo may have cut the attempt short, so it is run again. That is linear, since the
    /// scanner then passes over all that it reads.
    pub fn extend_over_attempt(&mut self, input: &Cfg::Text) -> bool {
        self.interrupt();
        let window = Self::window(self.edits.text(input), self.edge, &self.place);
        if let Some(attempt) =
            Attempt::until_stuck(&self.config, window, self.place.match_start(), self.mode)
        {
            self.place.end = attempt.end;
        }
        true
    }

    /// Extends the match up to the next place where a rule matches. Returns `false` if a stream needs
    /// more input to tell where that is; it can then be called again.
    pub fn extend_over_run(&mut self, input: &Cfg::Text) -> bool {
        let window = Self::window(self.edits.text(input), self.edge, &self.place);
        // A stream has to hold the whole run, so a long one is cut at the limit.
        let limit = self.place.start.saturating_add(self.matcher.limit());
        let end =
            self.matcher.skip_unmatched(&self.config, window, self.place.end, limit, self.mode);
        self.place.end = end.offset;
        if self.phase == Phase::Scanning {
            self.resume_shortcuts(input);
        }
        !end.needs_input
    }

    /// Extends the match over as much of a run as has arrived. It is for text whose cuts nobody sees,
    /// which a stream then does not have to hold.
    pub fn extend_over_buffered_run(&mut self, input: &Cfg::Text) -> bool {
        self.extend_over_run(input);
        true
    }

    /// Returns whether unmatched input may come in pieces of any length, as it may for `%option main`.
    pub fn may_split_unmatched(&self) -> bool {
        self.may_split_unmatched
    }

    pub fn allow_split_unmatched(&mut self) {
        self.may_split_unmatched = true;
    }
}
