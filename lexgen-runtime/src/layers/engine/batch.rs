//! The batch: a prescan that has about a hundred matches found at a time, out of line. The scanner
//! then only has to read rules and spans from arrays.
//!
//! A parser may change the mode after any token, which wastes the rest of a batch. So a batch has a
//! quota, which doubles when a batch is used up, and falls to what was used when one is not. The
//! quota also limits the bytes that are read ahead, which keeps scanning linear.

use ::core::prelude::v1::{Default, None, Option, Ord, Some};

use super::automaton::Prescan;
use super::filling::{Fill, HasPieceTables};
use super::ids::{Match, ModeId, RuleId};
use super::matches::{CAPACITY, Matches};
use super::window::Window;

/// The quota of a new lexer. It is enough for a typical line, which is often the whole input.
const FIRST_QUOTA: usize = 24;
/// Cutting a block into pieces takes as long as settling several, so it is not worth doing for fewer.
const MIN_QUOTA: usize = 6;

/// Matches that have been found ahead. Only skipped text lies between them.
///
/// # Invariants
///
/// 1. No more matches have been taken than there are.
/// 2. `upcoming` is the rule of the match at `taken` while the batch follows the scan, and otherwise
///    `RuleId::NONE`.
/// 3. The quota is from `MIN_QUOTA` to `CAPACITY`.
///
/// These are asserted in debug builds.
#[derive(Clone)]
pub struct Batch {
    /// This is read one match early, so that it is ready by the time that a parser has branched on
    /// the last one.
    upcoming: RuleId,
    is_in_sync: bool,
    taken: usize,
    /// The index of the piece tables that the matches were found with.
    tables_index: usize,
    /// How many matches are enough for the next batch.
    quota: usize,
    matches: Matches,
}

impl Default for Batch {
    #[inline(always)]
    fn default() -> Batch {
        Batch {
            upcoming: RuleId::NONE,
            is_in_sync: false,
            taken: 0,
            tables_index: 0,
            quota: FIRST_QUOTA,
            matches: Matches::empty(),
        }
    }
}

impl<A: HasPieceTables> Prescan<A> for Batch {
    #[inline(always)]
    fn take(&mut self, _: &A, min_rule: RuleId) -> Option<Match> {
        let rule = self.upcoming;
        if rule.0 < min_rule.0 {
            return None;
        }
        // The remainder saves a bounds check.
        let index = self.taken % CAPACITY;
        self.taken = index + 1;
        self.upcoming = self.matches.rule(index + 1);
        Some(Match { rule, start: self.matches.start(index), end: self.matches.end(index) })
    }

    #[inline(always)]
    fn sync_to(&mut self, automaton: &A, window: Window<'_>, at: usize, mode: ModeId) {
        self.check_invariants();
        let Some(tables_index) = automaton.piece_tables_index(mode) else { return };
        if self.tables_index == tables_index {
            if let Some(index) = self.index_after(at) {
                return self.offer_from(index);
            }
        }
        self.adjust_quota();
        self.tables_index = tables_index;
        let matches = &mut self.matches;
        Fill { matches, automaton, window, start: at, mode, quota: self.quota }.run(tables_index);
        self.offer_from(0);
    }

    #[inline(always)]
    fn lose_sync(&mut self) {
        self.upcoming = RuleId::NONE;
        self.is_in_sync = false;
    }

    fn invalidate(&mut self) {
        Prescan::<A>::lose_sync(self);
        self.adjust_quota();
        self.taken = 0;
        self.matches.truncate(0);
    }
}

impl Batch {
    /// Returns a batch for a scan that is likely to end after a few matches.
    #[inline(always)]
    pub fn for_short_scan() -> Batch {
        Batch { quota: MIN_QUOTA, ..Batch::default() }
    }

    #[inline]
    fn check_invariants(&self) {
        ::core::debug_assert!(
            self.taken <= self.matches.count,
            "a batch has given out matches that it does not have"
        );
        let expected = if self.is_in_sync { self.matches.rule(self.taken) } else { RuleId::NONE };
        ::core::debug_assert!(self.upcoming == expected, "a batch offers the wrong match");
        ::core::debug_assert!(
            (MIN_QUOTA..=CAPACITY).contains(&self.quota),
            "the quota is out of range"
        );
    }

    /// Follows the scan, with the match at `index` as the next.
    #[inline(always)]
    fn offer_from(&mut self, index: usize) {
        self.taken = index;
        self.upcoming = self.matches.rule(index);
        self.is_in_sync = true;
    }

    /// Returns the index of the match that comes after one that ends at `at`. There often is one after
    /// a short visit to another mode, or after an action has taken some text for itself.
    #[inline(always)]
    fn index_after(&self, at: usize) -> Option<usize> {
        for index in self.taken.max(1)..self.matches.count {
            let previous_end = self.matches.end(index - 1);
            if previous_end >= at {
                return (previous_end == at).then_some(index);
            }
        }
        None
    }

    /// Sets the quota by how much of the batch has been used. Call it before the matches are dropped.
    #[inline(always)]
    fn adjust_quota(&mut self) {
        if self.taken < self.matches.count {
            self.quota = self.taken.max(MIN_QUOTA);
        } else if self.taken > 0 && self.is_in_sync {
            self.quota = CAPACITY.min(2 * self.quota);
        } else if self.taken > 0 {
            // The scanner has left just after the last match, so all that was read past it is wasted.
            self.quota = (self.quota / 2).max(self.taken).clamp(MIN_QUOTA, CAPACITY);
        }
    }
}
