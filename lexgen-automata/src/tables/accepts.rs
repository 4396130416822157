//! What it means to stop in each state.

use lexgen_runtime::engine::ids::{self, RuleId};
use lexgen_runtime::engine::tables::{Accept, CHOICE_SIZE, StateInfo, cut};
use rustc_hash::FxHashMap;

use crate::charset::END_OF_INPUT;
use crate::finite::dfa::Dfa;
use crate::finite::scanner::{ContextCut, HELPER_RULE};
use crate::finite::{NO_STATE, StateIndex};
use crate::grammar::Grammar;
use crate::grammar::requirements::Method;
use crate::limits::{Limit, LimitExceeded};

pub fn engine_state(state: StateIndex) -> ids::StateId {
    if state == NO_STATE { ids::StateId::DEAD } else { ids::StateId(state + 1) }
}

pub fn dfa_state(state: ids::StateId) -> StateIndex {
    state.0.checked_sub(1).unwrap_or(NO_STATE)
}

/// The fields are as in the engine's `Tables`, and the dead state comes first.
pub struct Accepts {
    pub by_state: Vec<Accept>,
    pub at_end: Vec<Accept>,
    pub first_choice: u32,
    pub choices: Vec<[u32; CHOICE_SIZE]>,
}

/// `ids` has the number to report for each rule.
pub fn build(
    grammar: &Grammar,
    dfa: &Dfa,
    cuts: &[ContextCut],
    ids: &[RuleId],
) -> Result<Accepts, LimitExceeded> {
    let first_choice = ids.iter().fold(RuleId::FIRST.0, |first, id| first.max(id.0 + 1));
    let lists_losers = grammar.requirements.has(Method::Reject);
    let mut choices = Vec::new();
    let mut lists = FxHashMap::default();
    let mut accept = |state: StateIndex| match *dfa.accepted(state) {
        [] => Accept::NONE,
        [HELPER_RULE] => Accept(RuleId::SKIP.0),
        [rule] if cuts[rule as usize] == ContextCut::Whole && !lists_losers => {
            Accept(ids[rule as usize].0)
        }
        _ => *lists.entry(dfa.accepted(state)).or_insert_with_key(|rules| {
            let first = Accept(first_choice + choices.len() as u32);
            for (following, &rule) in (0..rules.len() as u32).rev().zip(*rules) {
                let [how, first, second] = encoded(cuts[rule as usize], dfa);
                choices.push([following, ids[rule as usize].0, how, first, second]);
            }
            first
        }),
    };

    let states = || [NO_STATE].into_iter().chain(dfa.states());
    let by_state = states().map(&mut accept).collect();
    let at_end = match dfa.alphabet.symbol_of(END_OF_INPUT) {
        Some(end) => states().map(|state| accept(dfa.next(state, end))).collect(),
        None => Vec::new(),
    };
    let count = first_choice as usize + choices.len();
    if count > 1 << StateInfo::LOOP_SHIFT {
        return Err(LimitExceeded::new(Limit::DfaStates, 1 << StateInfo::LOOP_SHIFT));
    }
    Ok(Accepts { by_state, at_end, first_choice, choices })
}

/// How to cut, and the two arguments of that.
fn encoded(how: ContextCut, dfa: &Dfa) -> [u32; 3] {
    let helper = |start: usize| engine_state(dfa.starts[start]).0;
    match how {
        ContextCut::Whole => [cut::WHOLE, 0, 0],
        ContextCut::HeadLength(length) => [cut::HEAD_LENGTH, length as u32, 0],
        ContextCut::TailLength(length) => [cut::TAIL_LENGTH, length as u32, 0],
        ContextCut::Search { head, tail } => [cut::SEARCH, helper(head), helper(tail)],
        ContextCut::LineEnd => [cut::LINE_END, 0, 0],
        ContextCut::NotBefore(class) => [cut::NOT_BEFORE, helper(class), 0],
    }
}
