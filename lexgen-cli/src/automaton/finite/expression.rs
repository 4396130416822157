//! An automaton, written as a pattern.

use lexgen_automata::charset::CharSet;
use lexgen_automata::finite::elimination::GeneralizedNfa;
use lexgen_automata::grammar::pattern::{Pattern, PatternKind};
use lexgen_automata::limits::{Budget, LimitExceeded};
use lexgen_core::internal::Precedence;

use super::{Automaton, operations};
use crate::automaton::notation::Notation;

/// The shorter of the patterns for the automaton as it is and for its minimal DFA.
pub fn to_pattern(
    automaton: &Automaton,
    notation: &Notation,
    budget: &mut Budget,
) -> Result<String, LimitExceeded> {
    let written = |automaton: &Automaton, budget: &mut Budget| {
        let pattern =
            eliminate_all(automaton, budget)?.unwrap_or_else(|| CharSet::default().into());
        budget.spend(ranges_in(&pattern) * Budget::STORAGE_COST)?;
        Ok(notation.printer.pattern(&pattern, Precedence::Choice))
    };
    let direct = written(automaton, &mut Budget::new(&budget.limits));
    let minimal =
        operations::minimize(automaton, budget).and_then(|minimal| written(&minimal, budget));
    std::cmp::min_by_key(minimal, direct, |text| text.as_ref().map_or(usize::MAX, String::len))
}

fn ranges_in(pattern: &Pattern) -> usize {
    match pattern.kind() {
        PatternKind::Set(set) => set.ranges().len(),
        form => form.children().iter().map(ranges_in).sum(),
    }
}

/// `None` for the empty language.
fn eliminate_all(
    automaton: &Automaton,
    budget: &mut Budget,
) -> Result<Option<Pattern>, LimitExceeded> {
    let mut graph = GeneralizedNfa::new(automaton.names.len());
    graph.add_start(automaton.start(), budget)?;
    for state in automaton.states() {
        for (set, to) in automaton.moves(state) {
            graph.add_move(state, set.cloned(), to, budget)?;
        }
        if automaton.is_accepting(state) {
            graph.add_accepting(state, budget)?;
        }
    }
    graph.into_pattern(budget)
}
