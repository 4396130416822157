//! What it means to stop in each state: no match, a rule, or a list of rules to choose from.

use lexgen_runtime::engine::ids::{RuleId, StateId};
use lexgen_runtime::engine::tables::{Accept, CHOICE_SIZE, StateInfo, cut};

use crate::charset::END_OF_INPUT;
use crate::finite::dfa::Dfa;
use crate::finite::scanner::{ContextCut, HELPER_RULE};
use crate::finite::{NO_STATE, StateIndex};
use crate::grammar::Grammar;
use crate::grammar::requirements::Method;
use crate::interner::Interner;
use crate::limits::{Limit, LimitExceeded};

/// Returns the engine's id for a state of the DFA. The engine has the dead state first.
pub(crate) fn engine_state(state: StateIndex) -> StateId {
    if state == NO_STATE { StateId::DEAD } else { StateId(state + 1) }
}

/// Returns the DFA's index for a state of the engine.
pub(crate) fn dfa_state(state: StateId) -> StateIndex {
    state.0.checked_sub(1).unwrap_or(NO_STATE)
}

/// What each of the engine's states accepts.
pub(crate) struct Accepts {
    pub(crate) by_state: Vec<Accept>,
    /// What each state accepts if the input ends there. It is empty unless a rule has `$`.
    pub(crate) at_end: Vec<Accept>,
    /// An [`Accept`] from this number up is an index into `choices`, and one below it is a rule.
    pub(crate) first_choice_accept: u32,
    pub(crate) choices: Vec<[u32; CHOICE_SIZE]>,
}

/// Returns what each state accepts. `rule_ids` has the id to report for each rule.
pub(crate) fn build(
    grammar: &Grammar,
    dfa: &Dfa,
    cuts: &[ContextCut],
    rule_ids: &[RuleId],
) -> Result<Accepts, LimitExceeded> {
    let mut first_choice_accept = RuleId::FIRST.0;
    for id in rule_ids {
        first_choice_accept = first_choice_accept.max(id.0 + 1);
    }
    let can_reject = grammar.requirements.has(Method::Reject);
    let mut choices = Vec::new();
    let mut rule_lists = Interner::default();
    let mut accept_of_list = Vec::new();

    let mut by_state = vec![Accept::NONE];
    for rules in &dfa.accepts {
        let accept = match rules[..] {
            [] => Accept::NONE,
            // The engine only asks whether a helper accepts, so any rule will do.
            [HELPER_RULE] => Accept(RuleId::SKIP.0),
            [rule] if cuts[rule as usize] == ContextCut::Whole && !can_reject => {
                Accept(rule_ids[rule as usize].0)
            }
            _ => {
                let list = rule_lists.intern_borrowed(rules.as_slice()) as usize;
                if list == accept_of_list.len() {
                    accept_of_list.push(Accept(first_choice_accept + choices.len() as u32));
                    for (index, &rule) in rules.iter().enumerate() {
                        let following = (rules.len() - 1 - index) as u32;
                        let RuleId(id) = rule_ids[rule as usize];
                        let [kind, first, second] = encode_cut(cuts[rule as usize], dfa);
                        choices.push([following, id, kind, first, second]);
                    }
                }
                accept_of_list[list]
            }
        };
        by_state.push(accept);
    }

    let mut at_end = Vec::new();
    if let Some(end_of_input) = dfa.alphabet.symbol_of(END_OF_INPUT) {
        at_end.push(Accept::NONE);
        for state in dfa.states() {
            let StateId(target) = engine_state(dfa.next(state, end_of_input));
            at_end.push(by_state[target as usize]);
        }
    }

    // An `Accept` has to fit in the low bits of a `StateInfo`.
    let max_accepts = 1 << StateInfo::LOOP_SHIFT;
    if first_choice_accept as usize + choices.len() > max_accepts {
        return Err(LimitExceeded::new(Limit::DfaStates, max_accepts));
    }
    Ok(Accepts { by_state, at_end, first_choice_accept, choices })
}

/// Returns the engine's code for a cut, followed by its two arguments.
fn encode_cut(context_cut: ContextCut, dfa: &Dfa) -> [u32; 3] {
    let helper = |start: usize| engine_state(dfa.starts[start]).0;
    match context_cut {
        ContextCut::Whole => [cut::WHOLE, 0, 0],
        ContextCut::HeadLength(length) => [cut::HEAD_LENGTH, length as u32, 0],
        ContextCut::TailLength(length) => [cut::TAIL_LENGTH, length as u32, 0],
        ContextCut::Search { head, tail } => [cut::SEARCH, helper(head), helper(tail)],
        ContextCut::LineEnd => [cut::LINE_END, 0, 0],
        ContextCut::NotBefore(class) => [cut::NOT_BEFORE, helper(class), 0],
        ContextCut::NotBetween(pairs) => [cut::NOT_BETWEEN, helper(pairs), 0],
    }
}
