//! Makes one error of several unmatched characters, for the option `unmatched`.
//!
//! Each method starts from a current match that is unmatched input, and moves its end.

use ::core::prelude::v1::Some;

use super::config::{Config, Edits};
use super::engine::attempt::Attempt;
use super::engine::ids::RuleId;
use super::engine::matcher::MatchResult;
use super::engine::window::WindowEdge;
use super::stepping::Cursor;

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
        self.interrupt();
        let window = Self::window(self.edits.text(input), self.edge, &self.place);
        // A stream has to hold the whole run, so a long one is cut at the limit.
        while self.place.end - self.place.start < self.matcher.limit() {
            match self.matcher.find_by_tables(&self.config, window, self.place.end, self.mode) {
                MatchResult::Match(found) if found.rule == RuleId::NONE => {
                    self.place.end = found.end;
                }
                MatchResult::Match(_) | MatchResult::TooLong { .. } => break,
                MatchResult::Exhausted => return window.edge != WindowEdge::More,
                MatchResult::NeedsInput => return false,
            }
        }
        true
    }
}
