//! The order in which a scanner tries its three ways to find a match: the prescan, the direct code
//! and the tables. It also decides which of them are inlined into the caller's loop.

use ::core::prelude::v1::{None, Option, Sized, Some};

use super::ids::{Match, RuleId};

/// A position in a text, which a `Matcher` moves from one match to the next.
///
/// An implementation supplies the parts, and calls `step_with_prescan` or `step_without_prescan`.
/// It makes that choice itself: if the condition is a constant, rustc then generates no code for
/// the other method, even in a debug build.
pub trait Stepper {
    /// The text, which the position does not hold.
    type Input: ?Sized;
    /// The result of a step.
    type Step;

    /// Calls `Matcher::take_prescanned`.
    fn take_prescanned(&mut self) -> Option<Match>;

    /// Calls `Matcher::find_by_shortcut` at the end of the current match.
    fn find_by_shortcut(&mut self, input: &Self::Input) -> Option<Match>;

    /// Makes `found` the current match, and returns its rule.
    fn move_to(&mut self, found: Match) -> RuleId;

    /// Returns the result of a step in which a shortcut has matched `rule`.
    fn step_for_rule(rule: RuleId) -> Self::Step;

    /// Takes a step that no shortcut could take. This is rare, so it should not be inlined.
    fn step_by_tables(&mut self, input: &Self::Input) -> Self::Step;

    /// Moves to the next match. The prescan has found most matches already, so only the code that
    /// takes one from it is inlined.
    #[inline(always)]
    fn step_with_prescan(&mut self, input: &Self::Input) -> Self::Step {
        let rule = match self.take_prescanned() {
            Some(found) => Some(self.move_to(found)),
            None => self.step_by_shortcut_out_of_line(input),
        };
        self.or_step_by_tables(rule, input)
    }

    /// Moves to the next match. The direct code finds most matches, so it is inlined.
    #[inline(always)]
    fn step_without_prescan(&mut self, input: &Self::Input) -> Self::Step {
        let rule = self.step_by_shortcut(input);
        self.or_step_by_tables(rule, input)
    }

    /// Moves to the next match and returns its rule, if a shortcut can find it.
    #[inline(always)]
    fn step_by_shortcut(&mut self, input: &Self::Input) -> Option<RuleId> {
        let found = self.find_by_shortcut(input)?;
        Some(self.move_to(found))
    }

    #[inline(never)]
    fn step_by_shortcut_out_of_line(&mut self, input: &Self::Input) -> Option<RuleId> {
        self.step_by_shortcut(input)
    }

    /// Completes a step, by the tables if the shortcuts have found no `rule`.
    #[inline(always)]
    fn or_step_by_tables(&mut self, rule: Option<RuleId>, input: &Self::Input) -> Self::Step {
        match rule {
            Some(rule) => Self::step_for_rule(rule),
            None => self.step_by_tables(input),
        }
    }
}
