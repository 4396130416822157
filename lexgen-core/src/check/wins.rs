//! The shortest inputs on which rules win.

use lexgen_automata::finite::StateIndex;
use lexgen_automata::finite::paths::ShortestPaths;
use lexgen_automata::finite::scanner::possible_winners;

use crate::lints::LintInput;

/// Returns the shortest inputs in one mode. Those within a line come before those at its start.
pub(crate) fn paths_in_mode(input: &LintInput, mode: usize) -> ShortestPaths {
    let starts = &input.dfa.starts[input.grammar.starts.of_mode(mode)];
    ShortestPaths::new(input.dfa, starts)
}

/// Returns, for each rule, the nearest state on `paths` in which it wins.
pub(crate) fn nearest_winning_states(
    input: &LintInput,
    paths: &ShortestPaths,
) -> Vec<Option<StateIndex>> {
    let mut wins = vec![None; input.grammar.rules.len()];
    for &state in &paths.order {
        for &rule in possible_winners(input.dfa.accepted(state), input.cuts) {
            wins[rule as usize].get_or_insert(state);
        }
    }
    wins
}
