//! Finds the blanks: the bytes that can be passed over one by one, with no change to the tokens.

use lexgen_runtime::engine::ids::{RuleId, StateId};
use rustc_hash::FxHashMap;

use crate::tables::byte_sets::Bytes;
use crate::tables::class_dfa::ClassDfa;

/// Skipped text that takes more states than this is not looked into.
const MOST_STATES: usize = 64;

/// A byte is a blank if it is a skipped match on its own, and any longer match that starts with it
/// is skipped too, and ends where the match after that byte alone would.
pub fn find(automaton: &ClassDfa, [within_line, at_line_start]: [StateId; 2]) -> Bytes {
    let mut blanks = [false; 256];
    let mut known = FxHashMap::default();
    for (byte, state) in automaton.narrow_row(within_line) {
        if automaton.unconditional_rule(state) != Some(RuleId::SKIP)
            || automaton.accepts_at_end(state)
        {
            continue;
        }
        let restart = if byte == b'\n' { at_line_start } else { within_line };
        blanks[usize::from(byte)] = automaton.classes().all(|class| {
            let next = automaton.next(state, class);
            next == StateId::DEAD
                || (next == automaton.next(restart, class)
                    && *known.entry(next).or_insert_with(|| only_skips(automaton, next)))
        });
    }
    blanks
}

/// Whether every match that can be reached from a state is skipped.
fn only_skips(automaton: &ClassDfa, from: StateId) -> bool {
    let Some(states) = automaton.closure(from, &Vec::from_iter(automaton.classes()), MOST_STATES)
    else {
        return false;
    };
    states.into_iter().all(|state| {
        let is_skipped = automaton.unconditional_rule(state) == Some(RuleId::SKIP);
        (is_skipped || !automaton.accepts(state)) && !automaton.accepts_at_end(state)
    })
}
