//! Finds the *blanks*: the bytes that can be passed over one by one, with no change to the tokens.

use lexgen_runtime::engine::ids::{RuleId, StateId};

use crate::tables::byte_sets::{ByteFlags, NO_BYTES};
use crate::tables::class_dfa::ClassDfa;

/// Skipped text that takes more states than this is not looked into.
const MAX_SKIPPING_STATES: usize = 64;

/// Returns the blanks of the mode with these start states.
///
/// A byte is a blank if it is a skipped match on its own, and any longer match that starts with it
/// is skipped too, and ends where the match after that byte alone would.
pub(crate) fn find(dfa: &ClassDfa, [within_line, at_line_start]: [StateId; 2]) -> ByteFlags {
    let mut blanks = NO_BYTES;
    // The answers of `only_skips` for the states that have been asked about.
    let mut known_to_skip = vec![None; dfa.state_count()];
    for &(byte, state) in &dfa.narrow_row(within_line) {
        if dfa.unconditional_rule(state) != Some(RuleId::SKIP) || dfa.accepts_at_end(state) {
            continue;
        }
        let restart = if byte == b'\n' { at_line_start } else { within_line };
        blanks[usize::from(byte)] = continues_like(dfa, state, restart, &mut known_to_skip);
    }
    blanks
}

/// Returns whether each transition out of `state` leads where it would from `restart`, and from
/// there only to skipped matches.
fn continues_like(
    dfa: &ClassDfa,
    state: StateId,
    restart: StateId,
    known_to_skip: &mut [Option<bool>],
) -> bool {
    for class in dfa.classes() {
        let next = dfa.next(state, class);
        if next == StateId::DEAD {
            continue;
        }
        if next != dfa.next(restart, class) {
            return false;
        }
        let skips = known_to_skip[next.0 as usize].get_or_insert_with(|| only_skips(dfa, next));
        if !*skips {
            return false;
        }
    }
    true
}

/// Returns whether every match that can be reached from a state is skipped.
fn only_skips(dfa: &ClassDfa, from: StateId) -> bool {
    let mut classes = Vec::new();
    for class in dfa.classes() {
        classes.push(class);
    }
    let Some(states) = dfa.reachable_states(from, &classes, MAX_SKIPPING_STATES) else {
        return false;
    };
    for &state in &states {
        let is_skipped = dfa.unconditional_rule(state) == Some(RuleId::SKIP);
        if (dfa.is_accepting(state) && !is_skipped) || dfa.accepts_at_end(state) {
            return false;
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::pattern::Pattern;
    use crate::tables::{TableOptions, byte_sets};
    use crate::testing::{grammar, literal, plus, tables_with};

    /// Returns the blanks of a scanner that skips spaces, and has one other rule.
    fn blanks_beside(other_rule: Pattern) -> Vec<(u8, u8)> {
        let grammar = grammar(&[plus(literal(" ")), other_rule]);
        let mut options = TableOptions::one_id_per_rule(&grammar);
        options.rule_ids[0] = RuleId::SKIP;
        let dfa = tables_with(&grammar, &options).class_dfa;
        byte_sets::ranges(&find(&dfa, [dfa.starts[0], dfa.starts[1]]))
    }

    #[test]
    fn a_skipped_run_is_made_of_blanks() {
        assert_eq!(blanks_beside(literal("a")), [(b' ', b' ')]);
    }

    #[test]
    fn a_byte_that_can_start_a_token_is_not_a_blank() {
        assert_eq!(blanks_beside(literal(" a")), []);
    }
}
