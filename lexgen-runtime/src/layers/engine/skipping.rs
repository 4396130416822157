//! Passes over unmatched input, up to the next place where a rule matches.
//!
//! The prefilter names the offsets that are worth an attempt, and the tables make those attempts. That is
//! linear: the prefilter is asked again only past the needle that it has found, and the failure memo
//! keeps the attempts from reading the same text again and again.

use ::core::prelude::v1::{From, Ord};

use super::automaton::Automaton;
use super::ids::{ModeId, RuleId};
use super::matcher::{MatchResult, Matcher};
use super::window::Window;

/// Where a stretch of unmatched input ends.
pub struct UnmatchedEnd {
    pub offset: usize,
    /// Whether the stretch may go on in input that has not arrived.
    pub needs_input: bool,
}

impl<A: Automaton> Matcher<A> {
    /// Finds the first offset from `at` on at which an attempt does not simply fail. It goes no further
    /// than the first character that starts at `limit` or after it.
    pub fn skip_unmatched(
        &mut self,
        automaton: &A,
        window: Window<'_>,
        mut at: usize,
        limit: usize,
        mode: ModeId,
    ) -> UnmatchedEnd {
        let tables = automaton.tables();
        // A suspended attempt is resumed without the prefilter. Otherwise each chunk of a stream would
        // make the prefilter read that attempt's text again, which is quadratic.
        let mut candidates_end = at + usize::from(self.has_suspended_attempt());
        while at < limit {
            if at >= candidates_end {
                // An attempt that would pass the limit on a token's length has to be made, to be reported.
                // So the prefilter is not shown the text that far ahead.
                let near = window
                    .up_to(tables.boundary_from(window.bytes, at.saturating_add(self.limit())));
                let candidates = automaton.candidates(near, at, mode);
                candidates_end = candidates.end;
                at = tables.boundary_from(window.bytes, candidates.start.min(limit));
                if at >= limit {
                    break;
                }
            }
            let needs_input = match self.find_by_tables(automaton, window, at, mode) {
                MatchResult::Match(found) if found.rule == RuleId::NONE => {
                    at = found.end;
                    continue;
                }
                MatchResult::Match(_) | MatchResult::TooLong { .. } => false,
                MatchResult::Exhausted => window.may_go_on(),
                MatchResult::NeedsInput => true,
            };
            return UnmatchedEnd { offset: at, needs_input };
        }
        UnmatchedEnd { offset: at, needs_input: false }
    }
}
