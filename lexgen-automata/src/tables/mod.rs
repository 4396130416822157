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

use crate::charset::Unit;
use crate::finite::DEAD;
use crate::finite::dfa::{Dfa, Numbering};
use crate::finite::scanner::{Cut, looks_ahead};
use crate::grammar::Grammar;
use crate::limits::Exceeded;
use accepts::dfa_state;
use class_dfa::Classed;
use layout::Layout;
use numbers::Array;
use trie::Wide;

/// Backing up over so few bytes is quicker than remembering the failure, whatever the automaton.
const SHORT_RETREAT: usize = 32;

/// What the tables are for.
pub struct Plan {
    /// The number that the engine reports for each rule.
    pub ids: Vec<RuleId>,
    /// Dense transitions above this many bytes are packed.
    pub largest_dense: usize,
}

impl Plan {
    /// About what stays in a level-2 cache, and what is reasonable to add to a program.
    pub const LARGEST_DENSE: usize = 256 << 10;

    /// Gives every rule a number of its own, in order from `RuleId::FIRST`.
    pub fn by_rule(grammar: &Grammar) -> Plan {
        let ids = (RuleId::FIRST.0..).take(grammar.rules.len()).map(RuleId).collect();
        Plan { ids, largest_dense: Plan::LARGEST_DENSE }
    }
}

/// Owns what the engine's [`view::Tables`] borrows. The fields are explained there.
pub struct Tables {
    is_text: bool,
    narrow_classes: Array,
    wide_classes: Wide,
    transitions: Layout,
    starts: Array,
    mode_count: usize,
    has_line_starts: bool,
    states: Array,
    accepts_at_end: Array,
    first_choice: u32,
    choices: Array,
    loops: Vec<ByteSet>,
    /// The states from which an attempt may fail. No more failures than that can be under way.
    pub fallible_states: usize,
    /// The same automaton, in a form that is easy to search.
    pub classed: Classed,
}

pub fn build(grammar: &Grammar, dfa: &Dfa, cuts: &[Cut], plan: &Plan) -> Result<Tables, Exceeded> {
    let classed = Classed::of(grammar, dfa, accepts::build(grammar, dfa, cuts, &plan.ids)?);
    let accepts = &classed.accepts;
    let (states, loops) = describe_states(&classed, dfa, cuts);
    let is_sure = |&rule: &u32| !looks_ahead(rule, cuts);
    let may_fail = dfa.accepts.iter().filter(|rules| !rules.iter().any(is_sure));
    Ok(Tables {
        is_text: grammar.unit == Unit::Char,
        narrow_classes: Array::of(&Vec::from_iter(classed.narrow_classes.iter().map(|id| id.0))),
        wide_classes: Wide::of(&classed.wide_classes, &|member| classed.run_at(member)),
        transitions: Layout::of(&classed.columns, plan.largest_dense),
        starts: Array::of(&Vec::from_iter(classed.starts.iter().map(|start| start.0))),
        mode_count: grammar.modes.len(),
        has_line_starts: classed.starts.chunks(2).any(|pair| pair[0] != pair[1]),
        states: Array::of(&states),
        accepts_at_end: Array::of(&Vec::from_iter(accepts.at_end.iter().map(|accept| accept.0))),
        first_choice: accepts.first_choice,
        choices: Array::of(accepts.choices.as_flattened()),
        loops,
        fallible_states: may_fail.count(),
        classed,
    })
}

/// The `StateInfo` of each state, and the loops that those name.
fn describe_states(classed: &Classed, dfa: &Dfa, cuts: &[Cut]) -> (Vec<u32>, Vec<ByteSet>) {
    let mut loops = Numbering::default();
    let mut states = Vec::new();
    for (state, &Accept(accept)) in classed.states().zip(&classed.accepts.by_state) {
        let original = dfa_state(state);
        let row = if original == DEAD { &[] } else { dfa.row(original) };
        // Look-ahead has to be tested at every character, and cannot be settled without the next.
        let is_guarded = dfa.accepted(original).iter().any(|&rule| looks_ahead(rule, cuts));
        let mut info = accept;
        if !is_guarded && row.iter().all(|&target| target == DEAD) {
            info |= StateInfo::FINAL;
        }
        if !is_guarded && row.contains(&original) {
            let set = byte_sets::largest_subset(&byte_sets::staying(classed, state));
            let has_room = loops.keys.len() < StateInfo::MOST_LOOPS;
            if set != ByteSet::within(&[]) && (has_room || loops.get(&set).is_some()) {
                info |= (loops.number(set) + 1) << StateInfo::LOOP_SHIFT;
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
            longest_retreat: self.fallible_states.max(SHORT_RETREAT),
        }
    }

    /// The bytes that a generated scanner spends on its tables.
    pub fn size(&self) -> usize {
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
