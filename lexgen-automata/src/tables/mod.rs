//! From a minimal DFA to the tables that the engine reads.
//!
//! `class_dfa` numbers the states and the classes of characters, `trie` finds the class of a wide
//! character, `layout` stores the transitions, and `accepts` and `byte_sets` describe each state.

mod accepts;
pub mod byte_sets;
pub mod class_dfa;
mod layout;
pub mod numbers;
pub mod trie;

use lexgen_runtime::engine::ids::RuleId;
use lexgen_runtime::engine::tables::{self as view, Accept, StateInfo};
use lexgen_runtime::engine::vector::ByteSet;

use crate::charset::InputUnit;
use crate::finite::NO_STATE;
use crate::finite::dfa::{Dfa, Interner};
use crate::finite::scanner::{ContextCut, has_negative_lookahead};
use crate::grammar::Grammar;
use crate::limits::LimitExceeded;
use accepts::dfa_state;
use class_dfa::ClassDfa;
use layout::Layout;
use numbers::OwnedNumbers;
use trie::Wide;

/// Backing up over so few bytes is quicker than remembering the failure, whatever the automaton.
const SHORT_RETREAT: usize = 32;

/// What the tables are for.
pub struct TableOptions {
    /// The number that the engine reports for each rule.
    pub rule_ids: Vec<RuleId>,
    /// Dense transitions above this many bytes are packed.
    pub max_dense_bytes: usize,
}

impl TableOptions {
    /// About what stays in a level-2 cache, and what is reasonable to add to a program.
    pub const MAX_DENSE_BYTES: usize = 256 << 10;

    /// Gives every rule a number of its own, in order from `RuleId::FIRST`.
    pub fn one_id_per_rule(grammar: &Grammar) -> TableOptions {
        let ids = (RuleId::FIRST.0..).take(grammar.rules.len()).map(RuleId).collect();
        TableOptions { rule_ids: ids, max_dense_bytes: TableOptions::MAX_DENSE_BYTES }
    }
}

/// Owns what the engine's [`view::Tables`] borrows. The fields are explained there.
pub struct Tables {
    is_text: bool,
    narrow_classes: OwnedNumbers,
    wide_classes: Wide,
    transitions: Layout,
    starts: OwnedNumbers,
    mode_count: usize,
    has_line_starts: bool,
    states: OwnedNumbers,
    accepts_at_end: OwnedNumbers,
    first_choice: u32,
    choices: OwnedNumbers,
    loops: Vec<ByteSet>,
    /// The states from which an attempt may fail. No more failures than that can be under way.
    pub fallible_state_count: usize,
    /// The same automaton, in a form that is easy to search.
    pub class_dfa: ClassDfa,
}

pub fn build(
    grammar: &Grammar,
    dfa: &Dfa,
    cuts: &[ContextCut],
    plan: &TableOptions,
) -> Result<Tables, LimitExceeded> {
    let classed = ClassDfa::of(grammar, dfa, accepts::build(grammar, dfa, cuts, &plan.rule_ids)?);
    let accepts = &classed.accepts;
    let (states, loops) = describe_states(&classed, dfa, cuts);
    let is_sure = |&rule: &u32| !has_negative_lookahead(rule, cuts);
    let may_fail = dfa.accepts.iter().filter(|rules| !rules.iter().any(is_sure));
    Ok(Tables {
        is_text: grammar.unit == InputUnit::Char,
        narrow_classes: OwnedNumbers::new(&Vec::from_iter(
            classed.narrow_classes.iter().map(|id| id.0),
        )),
        wide_classes: Wide::of(&classed.wide_classes, &|member| classed.class_run_at(member)),
        transitions: Layout::of(&classed.columns, plan.max_dense_bytes),
        starts: OwnedNumbers::new(&Vec::from_iter(classed.starts.iter().map(|start| start.0))),
        mode_count: grammar.modes.len(),
        has_line_starts: classed.starts.chunks(2).any(|pair| pair[0] != pair[1]),
        states: OwnedNumbers::new(&states),
        accepts_at_end: OwnedNumbers::new(&Vec::from_iter(
            accepts.at_end.iter().map(|accept| accept.0),
        )),
        first_choice: accepts.first_choice,
        choices: OwnedNumbers::new(accepts.choices.as_flattened()),
        loops,
        fallible_state_count: may_fail.count(),
        class_dfa: classed,
    })
}

/// The `StateInfo` of each state, and the loops that those name.
fn describe_states(classed: &ClassDfa, dfa: &Dfa, cuts: &[ContextCut]) -> (Vec<u32>, Vec<ByteSet>) {
    let mut loops = Interner::default();
    let mut states = Vec::new();
    for (state, &Accept(accept)) in classed.states().zip(&classed.accepts.by_state) {
        let original = dfa_state(state);
        let row = if original == NO_STATE { &[] } else { dfa.row(original) };
        // Look-ahead has to be tested at every character, and cannot be settled without the next.
        let is_guarded =
            dfa.accepted(original).iter().any(|&rule| has_negative_lookahead(rule, cuts));
        let mut info = accept;
        if !is_guarded && row.iter().all(|&target| target == NO_STATE) {
            info |= StateInfo::DEAD_END;
        }
        if !is_guarded && row.contains(&original) {
            let set = byte_sets::largest_subset(&byte_sets::staying(classed, state));
            let has_room = loops.keys.len() < StateInfo::MAX_LOOPS;
            if set != ByteSet::within(&[]) && (has_room || loops.get(&set).is_some()) {
                info |= (loops.intern(set) + 1) << StateInfo::LOOP_SHIFT;
            }
        }
        states.push(info);
    }
    (states, loops.keys)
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
            states: self.states.view(),
            accepts_at_end: self.accepts_at_end.view(),
            first_choice: self.first_choice,
            choices: self.choices.view(),
            loops: &self.loops,
            max_unmemoized_backup: self.fallible_state_count.max(SHORT_RETREAT),
        }
    }

    /// The bytes that a generated scanner spends on its tables.
    pub fn size_in_bytes(&self) -> usize {
        let view = self.view();
        let mut arrays =
            vec![view.narrow_classes, view.starts, view.states, view.accepts_at_end, view.choices];
        if let view::WideClasses::Trie { roots, pages, leaves } = view.wide_classes {
            arrays.extend([roots, pages, leaves]);
        }
        match view.transitions {
            view::Transitions::Dense { cells, .. } => arrays.push(cells),
            view::Transitions::Packed { rows, exceptions, templates } => {
                arrays.extend([rows, exceptions, templates]);
            }
        }
        size_of_val(view.loops) + arrays.iter().map(|array| array.bytes.len()).sum::<usize>()
    }
}
