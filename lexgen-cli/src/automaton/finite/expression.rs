//! An automaton, written as a pattern.

use lexgen_automata::charset::CharSet;
use lexgen_automata::finite::elimination::{GeneralizedNfa, LabelledMove};
use lexgen_automata::grammar::pattern::{Pattern, PatternKind};
use lexgen_automata::limits::{Budget, LimitExceeded};
use lexgen_core::internal::Precedence;

use super::{Automaton, operations};
use crate::automaton::math;
use crate::automaton::names::distinct;
use crate::automaton::notation::{Notation, named_part};
use crate::automaton::trace::Trace;

pub struct ExpressionWriter<'a> {
    pub notation: &'a Notation,
    /// Whether to write as a textbook does, and not as a spec does.
    pub is_math: bool,
}

impl ExpressionWriter<'_> {
    /// Returns the shorter of the expressions for the automaton as it is and for its minimal DFA.
    pub fn shortest(
        &self,
        automaton: &Automaton,
        budget: &mut Budget,
    ) -> Result<String, LimitExceeded> {
        let direct = self.expression(automaton, &mut Budget::new(&budget.limits));
        let minimal = operations::minimize(automaton, budget)
            .and_then(|minimal| self.expression(&minimal, budget));
        std::cmp::min_by_key(minimal, direct, |text| text.as_ref().map_or(usize::MAX, String::len))
    }

    /// Eliminates the automaton's own states. Returns the work as comment lines, and then the result.
    pub fn with_steps(
        &self,
        automaton: &Automaton,
        budget: &mut Budget,
    ) -> Result<String, LimitExceeded> {
        let names = distinct(automaton.names.iter().cloned().chain(["begin".into(), "end".into()]));
        let added = names[automaton.names.len()..].join(" and ");
        let mut trace = Trace::default();
        let mut list = |heading: String, moves: &[LabelledMove], budget: &mut Budget| {
            trace.lines([heading], budget)?;
            for &LabelledMove { from, to, label } in moves {
                let label = self.text(label, budget)?;
                trace.lines([format!("#   {} → {}: {label}", names[from], names[to])], budget)?;
            }
            Ok(())
        };
        let graph = generalized(automaton, budget)?;
        list(format!("# add the states {added}"), &graph.moves(), budget)?;
        let pattern = graph.into_pattern_observed(
            &mut |state, changed, budget| {
                list(format!("# eliminate {}", names[state]), changed, budget)
            },
            budget,
        )?;
        let result = self.text(&pattern.unwrap_or_else(|| CharSet::default().into()), budget)?;
        Ok(trace.text + &result)
    }

    fn expression(
        &self,
        automaton: &Automaton,
        budget: &mut Budget,
    ) -> Result<String, LimitExceeded> {
        let pattern = generalized(automaton, budget)?.into_pattern(budget)?;
        self.text(&pattern.unwrap_or_else(|| CharSet::default().into()), budget)
    }

    fn text(&self, pattern: &Pattern, budget: &mut Budget) -> Result<String, LimitExceeded> {
        budget.spend(written_size(pattern) * Budget::STORAGE_COST)?;
        // A lex pattern has no way to write a symbol that has a name.
        if self.is_math || self.notation.has_names() {
            Ok(math::write(pattern, self.notation))
        } else {
            Ok(self.notation.printer.pattern(pattern, Precedence::Choice))
        }
    }
}

/// Returns the number of the ranges and the names in a pattern's sets.
fn written_size(pattern: &Pattern) -> usize {
    match pattern.kind() {
        PatternKind::Set(set) => set.ranges().len() + named_part(set).len(),
        form => form.children().iter().map(written_size).sum(),
    }
}

fn generalized(
    automaton: &Automaton,
    budget: &mut Budget,
) -> Result<GeneralizedNfa, LimitExceeded> {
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
    Ok(graph)
}
