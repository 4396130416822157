//! From a minimal DFA to the tables that the engine reads.
//!
//! `class_dfa` numbers the states and the classes of characters, `trie` finds the class of a wide
//! character, `layout` stores the transitions, and `accepts` says what each state matches.

mod accepts;
pub mod byte_sets;
pub mod class_dfa;
mod layout;
pub mod numbers;
pub(crate) mod trie;

use lexgen_runtime::engine::ids::RuleId;
use lexgen_runtime::engine::tables::{self as view, Accept, StateInfo};
use lexgen_runtime::engine::vector::ByteSet;

use crate::charset::InputUnit;
use crate::finite::NO_STATE;
use crate::finite::dfa::Dfa;
use crate::finite::scanner::{ContextCut, ends_in_assertion};
use crate::grammar::Grammar;
use crate::interner::Interner;
use crate::limits::LimitExceeded;
use accepts::dfa_state;
use class_dfa::ClassDfa;
use layout::OwnedTransitions;
use numbers::OwnedNumbers;
use trie::OwnedWideClasses;

/// Backing up over this few bytes is quicker than remembering the failure, whatever the automaton.
const SHORT_BACKUP: usize = 32;

/// The choices that the user of the tables makes.
pub struct TableOptions {
    /// The id that the engine reports for each rule.
    pub rule_ids: Vec<RuleId>,
    /// Dense transitions above this many bytes are packed.
    pub max_dense_bytes: usize,
}

impl TableOptions {
    /// This is about what stays in a level-2 cache, and what is reasonable to add to a program.
    pub const MAX_DENSE_BYTES: usize = 256 << 10;

    /// Gives every rule an id of its own, in order from `RuleId::FIRST`.
    pub fn one_id_per_rule(grammar: &Grammar) -> TableOptions {
        let mut rule_ids = Vec::new();
        for index in 0..grammar.rules.len() as u32 {
            rule_ids.push(RuleId(RuleId::FIRST.0 + index));
        }
        TableOptions { rule_ids, max_dense_bytes: TableOptions::MAX_DENSE_BYTES }
    }
}

/// Owns what the engine's [`view::Tables`] borrows. The fields are explained there.
pub struct Tables {
    is_text: bool,
    narrow_classes: OwnedNumbers,
    wide_classes: OwnedWideClasses,
    transitions: OwnedTransitions,
    starts: OwnedNumbers,
    mode_count: usize,
    has_line_starts: bool,
    look_behind_groups: OwnedNumbers,
    group_count: usize,
    states: OwnedNumbers,
    accepts_at_end: OwnedNumbers,
    first_choice_accept: u32,
    choices: OwnedNumbers,
    loops: Vec<ByteSet>,
    /// The number of states from which an attempt may fail. No more failures than that can be under
    /// way at once.
    pub fallible_state_count: usize,
    /// The same automaton, in a form that is easy to search.
    pub class_dfa: ClassDfa,
}

/// Returns the tables for the minimal DFA of `grammar`, whose rules have the given `cuts`.
pub fn build(
    grammar: &Grammar,
    dfa: &Dfa,
    cuts: &[ContextCut],
    options: &TableOptions,
) -> Result<Tables, LimitExceeded> {
    let accepts = accepts::build(grammar, dfa, cuts, &options.rule_ids)?;
    let class_dfa = ClassDfa::new(grammar, dfa, accepts);
    let (states, loops) = describe_states(&class_dfa, dfa, cuts);

    let mut narrow_classes = Vec::new();
    for class in &class_dfa.narrow_classes {
        narrow_classes.push(class.0);
    }
    let wide_classes =
        OwnedWideClasses::new(&class_dfa.wide_classes, &|member| class_dfa.class_run_at(member));
    let mut starts = Vec::new();
    let mut has_line_starts = false;
    for &[within_line, at_line_start] in class_dfa.starts.as_chunks().0 {
        starts.extend_from_slice(&[within_line.0, at_line_start.0]);
        has_line_starts |= within_line != at_line_start;
    }
    let mut accepts_at_end = Vec::new();
    for accept in &class_dfa.accepts.at_end {
        accepts_at_end.push(accept.0);
    }
    let group_count = grammar.starts.groups.len();
    let look_behind_groups = if group_count > 1 { &class_dfa.groups[..] } else { &[] };
    Ok(Tables {
        is_text: grammar.unit == InputUnit::Char,
        narrow_classes: OwnedNumbers::new(&narrow_classes),
        wide_classes,
        transitions: OwnedTransitions::new(&class_dfa.columns, options.max_dense_bytes),
        starts: OwnedNumbers::new(&starts),
        mode_count: grammar.modes.len(),
        has_line_starts,
        look_behind_groups: OwnedNumbers::new(look_behind_groups),
        group_count,
        states: OwnedNumbers::new(&states),
        accepts_at_end: OwnedNumbers::new(&accepts_at_end),
        first_choice_accept: class_dfa.accepts.first_choice_accept,
        choices: OwnedNumbers::new(class_dfa.accepts.choices.as_flattened()),
        loops,
        fallible_state_count: count_fallible_states(dfa, cuts),
        class_dfa,
    })
}

/// Counts the states in which no rule is sure to have matched.
fn count_fallible_states(dfa: &Dfa, cuts: &[ContextCut]) -> usize {
    let mut count = 0;
    for rules in &dfa.accepts {
        if rules.iter().all(|&rule| ends_in_assertion(rule, cuts)) {
            count += 1;
        }
    }
    count
}

/// Returns the [`StateInfo`] of each state, and the sets of bytes that those name as their loops.
fn describe_states(
    class_dfa: &ClassDfa,
    dfa: &Dfa,
    cuts: &[ContextCut],
) -> (Vec<u32>, Vec<ByteSet>) {
    let mut loops = Interner::default();
    let mut infos = Vec::new();
    for state in class_dfa.states() {
        let Accept(mut info) = class_dfa.accepts.by_state[state.0 as usize];
        let index = dfa_state(state);
        // Look-ahead has to be tested after every character, and needs the next one. So such a
        // state can neither pass over a loop nor end the attempt early.
        if dfa.accepted(index).iter().any(|&rule| ends_in_assertion(rule, cuts)) {
            infos.push(info);
            continue;
        }
        if class_dfa.is_dead_end(state) {
            info |= StateInfo::DEAD_END;
        }
        if index != NO_STATE && dfa.row(index).contains(&index) {
            let set = byte_sets::largest_subset(&class_dfa.self_loop_bytes(state));
            let has_room = loops.keys.len() < StateInfo::MAX_LOOPS || loops.get(&set).is_some();
            if has_room && set != ByteSet::within(&[]) {
                info |= (loops.intern(set) + 1) << StateInfo::LOOP_SHIFT;
            }
        }
        infos.push(info);
    }
    (infos, loops.keys)
}

impl Tables {
    pub fn view(&self) -> view::Tables<'_> {
        view::Tables {
            is_text: self.is_text,
            narrow_classes: self.narrow_classes.view(),
            wide_classes: self.wide_classes.view(),
            transitions: self.transitions.view(),
            starts: self.starts.view(),
            mode_count: self.mode_count,
            has_line_starts: self.has_line_starts,
            look_behind_groups: self.look_behind_groups.view(),
            group_count: self.group_count,
            states: self.states.view(),
            accepts_at_end: self.accepts_at_end.view(),
            first_choice_accept: self.first_choice_accept,
            choices: self.choices.view(),
            loops: &self.loops,
            max_unmemoized_backup: self.fallible_state_count.max(SHORT_BACKUP),
        }
    }

    /// Returns the bytes that a generated scanner spends on its tables.
    pub fn size_in_bytes(&self) -> usize {
        let view = self.view();
        let mut size = size_of_val(view.loops);
        let mut add = |arrays: &[view::Numbers]| {
            for array in arrays {
                size += array.bytes.len();
            }
        };
        add(&[view.narrow_classes, view.starts, view.states, view.accepts_at_end, view.choices]);
        add(&[view.look_behind_groups]);
        if let view::WideClasses::Trie { roots, pages, leaves } = view.wide_classes {
            add(&[roots, pages, leaves]);
        }
        match view.transitions {
            view::Transitions::Dense { cells, .. } => add(&[cells]),
            view::Transitions::Packed { rows, exceptions, templates } => {
                add(&[rows, exceptions, templates]);
            }
        }
        size
    }
}

#[cfg(test)]
mod tests {
    use lexgen_runtime::engine::tables::cut;

    use super::*;
    use crate::grammar::Ending;
    use crate::testing::{choice, grammar, literal, plus, range, rule_id, state_after};
    use crate::testing::{tables, tables_with};

    #[test]
    fn symbols_that_no_state_tells_apart_share_a_class() {
        let tables = tables(&grammar(&[choice([literal("a"), literal("b")]), literal("c")]));
        let class = |byte: u8| tables.view().narrow_classes.get(usize::from(byte));
        assert_eq!(b"abcd".map(class), [1, 1, 2, 0]);
    }

    #[test]
    fn a_state_records_its_rule_its_loop_and_whether_it_is_a_dead_end() {
        let tables = tables(&grammar(&[plus(range('0', '9')), literal(";")]));
        let info = |text| tables.view().states.get(state_after(&tables.class_dfa, text).0 as usize);
        assert_eq!(info("7"), rule_id(0).0 | 1 << StateInfo::LOOP_SHIFT);
        assert_eq!(info(";"), rule_id(1).0 | StateInfo::DEAD_END);
        assert_eq!(tables.loops, [ByteSet::within(&[(b'0', b'9')])]);
    }

    #[test]
    fn trailing_context_makes_a_choice_that_says_how_to_cut() {
        let mut grammar = grammar(&[literal("ab")]);
        grammar.rules[0].ending = Ending::Context(literal("c"));
        let class_dfa = tables(&grammar).class_dfa;
        assert_eq!(class_dfa.unconditional_rule(state_after(&class_dfa, "abc")), None);
        assert_eq!(class_dfa.accepts.choices, [[0, rule_id(0).0, cut::HEAD_LENGTH, 2, 0]]);
    }

    #[test]
    fn packed_transitions_give_the_same_states() {
        let grammar = grammar(&[literal("break"), literal("continue"), plus(range('a', 'z'))]);
        let options =
            TableOptions { max_dense_bytes: 0, ..TableOptions::one_id_per_rule(&grammar) };
        let tables = tables_with(&grammar, &options);
        assert!(matches!(tables.transitions, OwnedTransitions::Packed { .. }));
        for state in tables.class_dfa.states() {
            for class in tables.class_dfa.classes() {
                assert_eq!(tables.view().next(state, class), tables.class_dfa.next(state, class));
            }
        }
    }
}
