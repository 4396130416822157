//! The fast path of a step: the order in which a scanner tries its shortcuts, and which of them are
//! inlined into the caller's loop.

use ::core::prelude::v1::{None, Option, Sized, Some};

use super::ids::{Match, RuleId};

/// A position in a text, which a `Matcher` moves from one match to the next.
///
/// To take a step, an implementation calls `step_with_prescan` if it has a prescan, and otherwise
/// `step_by_shortcut`. If that returns `None`, it falls back to the tables. Both decisions are left
/// to the implementation for the sake of speed:
///
/// - If the first is made by a constant, rustc generates no code for the other method, even in a
///   debug build.
/// - If a method of this trait merged the result of the tables with that of the shortcuts, the
///   compiler would pack and unpack the merged value for every token.
pub trait Stepper {
    /// The text, which the position does not hold.
    type Input: ?Sized;

    /// Calls `Matcher::take_prescanned`.
    fn take_prescanned(&mut self) -> Option<Match>;

    /// Calls `Matcher::find_by_shortcut` at the end of the current match.
    fn find_by_shortcut(&mut self, input: &Self::Input) -> Option<Match>;

    /// Makes `found` the current match, and returns its rule.
    fn move_to(&mut self, found: Match) -> RuleId;

    /// Moves to the next match and returns its rule, if a shortcut can find it. The prescan has
    /// found most matches already, so only the code that takes one from it is inlined.
    #[inline(always)]
    fn step_with_prescan(&mut self, input: &Self::Input) -> Option<RuleId> {
        match self.take_prescanned() {
            Some(found) => Some(self.move_to(found)),
            None => self.step_by_shortcut_out_of_line(input),
        }
    }

    /// Moves to the next match and returns its rule, if a shortcut can find it. The direct code is
    /// inlined, since without a prescan it finds most matches.
    #[inline(always)]
    fn step_by_shortcut(&mut self, input: &Self::Input) -> Option<RuleId> {
        let found = self.find_by_shortcut(input)?;
        Some(self.move_to(found))
    }

    #[inline(never)]
    fn step_by_shortcut_out_of_line(&mut self, input: &Self::Input) -> Option<RuleId> {
        self.step_by_shortcut(input)
    }
}
