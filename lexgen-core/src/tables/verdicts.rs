//! What it means to stop in each state.

use rustc_hash::FxHashMap;

use super::fuse::Fused;
use super::{Plan, little_endian};
use crate::automata::dfa::Dfa;
use crate::automata::scanner::{Cut, HELPER};
use crate::charset::END_OF_INPUT;
use crate::grammar::Grammar;
use crate::grammar::requirements::Method;
use crate::limits::{Exceeded, Limit};
use crate::runtime::choices as kind;
use crate::runtime::tables::{FIRST_ACTION, MODE_SHIFT, SKIP, UNMATCHED};

pub struct Verdicts {
    pub by_state: Vec<u8>,
    pub at_end: Vec<u8>,
    pub first_choice: u32,
    pub choices: Vec<u8>,
}

pub fn build(
    fused: &Fused,
    dfa: &Dfa,
    cuts: &[Cut],
    grammar: &Grammar,
    plan: &Plan,
    starts: &[u32],
    inner_states: usize,
) -> Result<Verdicts, Exceeded> {
    let first_choice = plan.codes.iter().fold(FIRST_ACTION, |first, code| first.max(code + 1));
    let lists_losers = grammar.requirements.has(Method::Reject);
    let (mut choices, mut lists) = (Vec::<[u32; kind::CHOICE_SIZE]>::new(), FxHashMap::default());
    let mut verdict = |state| match *dfa.accepted(state) {
        [] => UNMATCHED,
        [HELPER] => SKIP,
        [rule] if cuts[rule as usize] == Cut::Whole && !lists_losers => plan.codes[rule as usize],
        _ => *lists.entry(dfa.accepted(state)).or_insert_with_key(|rules| {
            let first = first_choice + choices.len() as u32;
            for (left, &rule) in (0..rules.len() as u32).rev().zip(*rules) {
                let [how, a, b] = match cuts[rule as usize] {
                    Cut::Whole => [kind::WHOLE, 0, 0],
                    Cut::HeadLength(length) => [kind::HEAD_LENGTH, length as u32, 0],
                    Cut::TailLength(length) => [kind::TAIL_LENGTH, length as u32, 0],
                    Cut::Search { head, tail } => [kind::SEARCH, starts[head], starts[tail]],
                    Cut::LineEnd => [kind::LINE_END, 0, 0],
                    Cut::NotBefore(class) => [kind::NOT_BEFORE, starts[class], 0],
                };
                choices.push([left, plan.codes[rule as usize], how, a, b]);
            }
            first
        }),
    };

    let end = dfa.alphabet.symbol_of(END_OF_INPUT);
    let mut by_state = vec![UNMATCHED; inner_states];
    let mut at_end = vec![UNMATCHED; if end.is_some() { inner_states } else { 0 }];
    for state in &fused.states {
        by_state.push(verdict(state.original) | (state.mode as u32) << MODE_SHIFT);
        at_end.extend(end.map(|end| verdict(dfa.next(state.original, end))));
    }
    by_state.push(UNMATCHED);
    // A verdict shares its table entry with the mode.
    Exceeded::beyond(Limit::DfaStates, first_choice as usize + choices.len(), 1 << MODE_SHIFT)?;
    Ok(Verdicts {
        by_state: little_endian(&by_state, 4),
        at_end: little_endian(&at_end, 4),
        first_choice,
        choices: little_endian(choices.as_flattened(), 4),
    })
}
