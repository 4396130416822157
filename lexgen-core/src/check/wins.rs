//! The shortest inputs on which rules win.

use lexgen_automata::finite::StateId;
use lexgen_automata::finite::paths::Paths;
use lexgen_automata::finite::scanner::winners;

use crate::lints::Subject;

/// The shortest inputs in one mode. Those within a line come first.
pub fn paths_in(subject: &Subject, mode: usize) -> Paths {
    Paths::from(subject.dfa, &subject.dfa.starts[2 * mode..2 * mode + 2])
}

/// For each rule, the nearest state on `paths` in which it wins.
pub fn first_wins(subject: &Subject, paths: &Paths) -> Vec<Option<StateId>> {
    let mut wins = vec![None; subject.grammar.rules.len()];
    for &state in &paths.order {
        for &rule in winners(subject.dfa.accepted(state), subject.cuts) {
            wins[rule as usize].get_or_insert(state);
        }
    }
    wins
}
