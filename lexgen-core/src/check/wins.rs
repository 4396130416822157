//! The shortest inputs on which rules win.

use lexgen_automata::finite::StateIndex;
use lexgen_automata::finite::paths::ShortestPaths;
use lexgen_automata::finite::scanner::possible_winners;

use crate::lints::LintInput;

/// The shortest inputs in one mode. Those within a line come first.
pub fn paths_in(subject: &LintInput, mode: usize) -> ShortestPaths {
    ShortestPaths::new(subject.dfa, &subject.dfa.starts[2 * mode..2 * mode + 2])
}

/// For each rule, the nearest state on `paths` in which it wins.
pub fn first_wins(subject: &LintInput, paths: &ShortestPaths) -> Vec<Option<StateIndex>> {
    let mut wins = vec![None; subject.grammar.rules.len()];
    for &state in &paths.order {
        for &rule in possible_winners(subject.dfa.accepted(state), subject.cuts) {
            wins[rule as usize].get_or_insert(state);
        }
    }
    wins
}
