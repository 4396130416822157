//! Finds the inputs that two definitions match, with nothing to say which wins.

use std::collections::BTreeSet;

use lexgen_automata::finite::dfa::Dfa;
use lexgen_automata::finite::paths::ShortestPaths;
use lexgen_automata::grammar::{Grammar, Rule};

use super::assertions::Neighbour;
use super::item::{Target, TokenEnum};
use super::regexes::Regex;
use super::rules::span_of;
use crate::diagnostic::Diagnostic;
use crate::source::quoted;

/// The states of `dfa` have to list every rule that has matched.
pub fn find(item: &TokenEnum, regexes: &[Regex], grammar: &Grammar, dfa: &Dfa) -> Vec<Diagnostic> {
    let priority = |definition: usize| regexes[definition].priority;
    let paths = ShortestPaths::new(dfa, &dfa.starts[..1]);
    let followers = Neighbour::ALL.map(|next| next.members(grammar.unit).ranked_example());
    let mut reported = BTreeSet::new();
    let mut ties = Vec::new();
    for &state in paths.order.iter().filter(|&&state| dfa.accepted(state).len() > 1) {
        // The end of input is tried first, since its example is the shortest.
        for (_, next) in followers.into_iter().rev().flatten() {
            let rules = dfa.accepted(state).iter().map(|&rule| &grammar.rules[rule as usize]);
            let is_allowed =
                |rule: &&Rule| !rule.forbidden_next().is_some_and(|guard| guard.contains(next));
            let mut matching = rules.filter(is_allowed).map(|rule| rule.action);
            let (Some(first), Some(second)) = (matching.next(), matching.next()) else { continue };
            if priority(first) != priority(second) || !reported.insert(second) {
                continue;
            }
            let message = format!(
                "this pattern ties with {}: both have the priority {}",
                name(item, first),
                priority(first),
            );
            let input = grammar.unit.encode(paths.input_to(state).into_iter().chain([next]));
            let higher = priority(first).saturating_add(1);
            let help = format!("add `priority = {higher}` to the one that should win");
            ties.push(Diagnostic::error(span_of(second), message).example(input).help(help));
        }
    }
    ties.sort_by_key(|tie| tie.span);
    ties
}

fn name(item: &TokenEnum, definition: usize) -> String {
    let definition = &item.definitions[definition];
    let pattern = quoted(&definition.arguments.literal.bytes);
    match &definition.target {
        Target::Skip => format!("the skipped {pattern}"),
        Target::Unit(variant) | Target::Tuple(variant) => format!("{pattern} of `{variant}`"),
    }
}
