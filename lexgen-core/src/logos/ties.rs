//! Finds the inputs that two definitions match with the same priority, so that neither wins.

use lexgen_automata::finite::StateIndex;
use lexgen_automata::finite::dfa::Dfa;
use lexgen_automata::finite::paths::ShortestPaths;
use lexgen_automata::grammar::Grammar;

use super::assertions::Neighbour;
use super::item::{Definition, Target, TokenEnum};
use super::regexes::Regex;
use super::rules::definition_span;
use crate::diagnostic::Diagnostic;
use crate::source::quoted;

/// Returns an error for each definition that ties with an earlier one, in the order of the enum.
/// The states of `dfa` have to list every rule that has matched, so it must not be minimised.
pub(crate) fn find(
    item: &TokenEnum,
    regexes: &[Regex],
    grammar: &Grammar,
    dfa: &Dfa,
) -> Vec<Diagnostic> {
    // With assertions, a tie can depend on what follows. The end of input is tried first, since
    // its example is the shortest.
    let mut followers = Vec::new();
    for neighbour in Neighbour::ALL {
        if let Some((_, member)) = neighbour.members(grammar.unit).ranked_example() {
            followers.push(member);
        }
    }
    followers.reverse();

    let paths = ShortestPaths::new(dfa, &dfa.starts[..1]);
    let mut error_by_definition = vec![None; regexes.len()];
    for &state in &paths.order {
        if dfa.accepted(state).len() < 2 {
            continue;
        }
        for &next in &followers {
            let Some((first, second)) = two_best_matches(grammar, dfa, state, next) else {
                continue;
            };
            let priority = regexes[first].priority;
            if priority != regexes[second].priority || error_by_definition[second].is_some() {
                continue;
            }
            let rival = describe(&item.definitions[first]);
            let message =
                format!("this pattern ties with {rival}: both have the priority {priority}");
            let higher = priority.saturating_add(1);
            let mut input = paths.input_to(state);
            input.push(next);
            let error = Diagnostic::error(definition_span(second), message)
                .example(grammar.unit.encode(input))
                .help(format!("add `priority = {higher}` to the one that should win"));
            error_by_definition[second] = Some(error);
        }
    }
    let mut errors = Vec::new();
    for error in error_by_definition {
        errors.extend(error);
    }
    errors
}

/// Returns the two definitions with the highest priorities that match in `state`, before `next`.
fn two_best_matches(
    grammar: &Grammar,
    dfa: &Dfa,
    state: StateIndex,
    next: u32,
) -> Option<(usize, usize)> {
    let mut best = None;
    for &rule in dfa.accepted(state) {
        let rule = &grammar.rules[rule as usize];
        // These rules look only ahead, so any last character will do.
        if !rule.may_end_between(0, next) {
            continue;
        }
        match best {
            None => best = Some(rule.action),
            Some(first) => return Some((first, rule.action)),
        }
    }
    None
}

fn describe(definition: &Definition) -> String {
    let pattern = quoted(&definition.arguments.literal.bytes);
    match &definition.target {
        Target::Skip => format!("the skipped {pattern}"),
        Target::Unit(variant) | Target::Tuple(variant) => format!("{pattern} of `{variant}`"),
    }
}

#[cfg(test)]
mod tests {
    use proc_macro2::TokenStream;
    use quote::quote;

    use crate::logos::dispatch::EnumDispatch;
    use crate::logos::errors::Errors;
    use crate::logos::item::TokenEnum;
    use crate::logos::{build_tables, regexes};

    /// Returns the example of each tie among some variants.
    fn ties(variants: TokenStream) -> Vec<Vec<u8>> {
        let mut errors = Errors::default();
        let item = TokenEnum::read(quote!(enum Token { #variants }), &mut errors).unwrap();
        let regexes = regexes::parse_all(&item, &mut errors);
        let ties =
            build_tables(&item, &regexes, &EnumDispatch::new(&item)).err().unwrap_or_default();
        ties.into_iter().map(|tie| tie.example.unwrap()).collect()
    }

    #[test]
    fn equal_priorities_tie_on_the_shortest_common_input() {
        assert_eq!(
            ties(quote!(
                #[regex("[a-z]+")]
                Name,
                #[regex("[0-9c-f]+")]
                Number
            )),
            [b"c"]
        );
    }

    #[test]
    fn a_higher_priority_hides_a_tie() {
        let variants = quote!(
            #[regex("[ab]")]
            A,
            #[regex("[bc]")]
            B,
            #[token("b", priority = 3)]
            C
        );
        assert!(ties(variants).is_empty());
    }

    #[test]
    fn assertions_that_exclude_each_other_do_not_tie() {
        assert!(
            ties(quote!(
                #[regex(r"a(?-u:\b)")]
                End,
                #[regex(r"a(?-u:\B)")]
                Within
            ))
            .is_empty()
        );
    }
}
