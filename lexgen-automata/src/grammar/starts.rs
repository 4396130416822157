//! Which start states a scanner has. The character before a match decides in which of its mode's
//! start states the match begins, and that is how `^` and look-behind work.

use std::ops::Range;

use lexgen_runtime::engine::tables::LeftContext;

use super::Rule;
use super::assertion::any_neighbour;
use crate::charset::{CharSet, END_OF_INPUT, InputUnit};
use crate::finite::alphabet::Alphabet;
use crate::interner::Interner;
use crate::limits::{Budget, LimitExceeded};

/// The order of the start states: by mode, then by the group of the previous character, and then
/// within a line before the start of one.
#[derive(Clone, Debug)]
pub struct Starts {
    /// The sets of characters that no look-behind tells apart. The first has the start of the input.
    pub groups: Vec<CharSet>,
}

impl Starts {
    pub fn without_look_behind(unit: InputUnit) -> Starts {
        Starts { groups: vec![any_neighbour(unit)] }
    }

    pub fn new(
        rules: &[Rule],
        unit: InputUnit,
        budget: &mut Budget,
    ) -> Result<Starts, LimitExceeded> {
        let mut sets = Interner::default();
        sets.intern(any_neighbour(unit));
        for rule in rules {
            for pair in &rule.start_assertion.forbidden {
                budget.spend(pair.previous.ranges().len())?;
                sets.intern_borrowed(&pair.previous);
            }
        }
        let mut groups = Vec::new();
        for group in Alphabet::partition(&sets.keys, budget)?.symbols() {
            let index = if group.contains(END_OF_INPUT) { 0 } else { groups.len() };
            groups.insert(index, group.clone());
        }
        Ok(Starts { groups })
    }

    /// Returns the left context after `previous`, which is [`END_OF_INPUT`] at the start of the input.
    pub fn context_after(&self, previous: u32) -> LeftContext {
        let group = self.groups.iter().position(|group| group.contains(previous));
        LeftContext {
            is_line_start: previous == END_OF_INPUT || previous == u32::from('\n'),
            group: group.unwrap_or(0) as u32,
        }
    }

    /// Returns the index of a start state among those of the scanner's NFA or DFA.
    pub fn index(&self, mode: usize, context: LeftContext) -> usize {
        self.of_mode(mode).start + 2 * context.group as usize + usize::from(context.is_line_start)
    }

    /// Returns the index of the start state for a match that follows `previous`.
    pub fn index_after(&self, mode: usize, previous: u32) -> usize {
        self.index(mode, self.context_after(previous))
    }

    /// Returns the indices of all of a mode's start states.
    pub fn of_mode(&self, mode: usize) -> Range<usize> {
        mode * self.count_per_mode()..(mode + 1) * self.count_per_mode()
    }

    pub fn count_per_mode(&self) -> usize {
        2 * self.groups.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::assertion::Assertion;
    use crate::testing::{budget, grammar, literal};

    #[test]
    fn overlapping_look_behinds_make_a_group_of_each_combination() {
        let unit = InputUnit::Char;
        let mut rules = grammar(&[literal("x"), literal("y")]).rules;
        rules[0].start_assertion = Assertion::not_after(CharSet::range('a', 'b'), unit);
        rules[1].start_assertion = Assertion::not_after(CharSet::range('b', 'c'), unit);
        let starts = Starts::new(&rules, unit, &mut budget()).unwrap();
        let indices =
            ['z', '\n', 'a', 'b', 'c'].map(|previous| starts.index_after(1, previous.into()));
        assert_eq!(indices, [8, 9, 10, 12, 14]);
        assert_eq!(starts.index_after(0, END_OF_INPUT), 1);
    }
}
