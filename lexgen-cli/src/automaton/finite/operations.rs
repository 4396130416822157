//! The constructions that make one finite automaton from others.

use lexgen_automata::charset::CharSet;
use lexgen_automata::finite::StateIndex;
use lexgen_automata::finite::determinize::KeepStates;
use lexgen_automata::finite::dfa::Dfa;
use lexgen_automata::finite::nfa::{EpsilonClosure, Nfa};
use lexgen_automata::finite::product::product_with_pairs;
use lexgen_automata::limits::{Budget, Limit, LimitExceeded};
use lexgen_explain::picture::as_nfa;

use super::Automaton;
use super::named_dfa::NamedDfa;
use crate::automaton::names::distinct;
use crate::automaton::symbols::union;

fn dfa_to_automaton(dfa: &Dfa, alphabet: CharSet) -> Automaton {
    Automaton { alphabet, ..Automaton::numbered(as_nfa(dfa)) }
}

/// Each state is named for its set.
pub fn determinize(automaton: &Automaton, budget: &mut Budget) -> Result<Automaton, LimitExceeded> {
    let subsets = automaton.subsets(KeepStates::All, budget)?;
    let names: Result<Vec<_>, _> =
        subsets.sets.iter().map(|set| automaton.set_name(set, budget)).collect();
    Ok(Automaton {
        names: distinct(names?),
        ..dfa_to_automaton(&subsets.dfa, automaton.alphabet.clone())
    })
}

pub fn minimize(automaton: &Automaton, budget: &mut Budget) -> Result<Automaton, LimitExceeded> {
    Ok(dfa_to_automaton(&automaton.minimal(budget)?, automaton.alphabet.clone()))
}

/// Each state takes on the moves and the acceptance of its ε-closure.
pub fn remove_epsilon(
    automaton: &Automaton,
    budget: &mut Budget,
) -> Result<Automaton, LimitExceeded> {
    let (mut result, mut closure) = (automaton.clone(), EpsilonClosure::new(&automaton.nfa));
    for (number, state) in (0..).zip(&mut result.nfa.states) {
        *state = Default::default();
        for reached in closure.compute(&[number]) {
            let reached = &automaton.nfa.states[reached as usize];
            budget.spend(
                1 + reached.epsilons.len() + 2 * Budget::STORAGE_COST * reached.moves.len(),
            )?;
            state.moves.extend(&reached.moves);
            state.accepts = state.accepts.or(reached.accepts);
        }
        state.moves.sort_unstable();
        state.moves.dedup();
    }
    Ok(result)
}

pub fn complete(mut automaton: Automaton, budget: &mut Budget) -> Result<Automaton, LimitExceeded> {
    if !automaton.is_deterministic() {
        automaton = determinize(&automaton, budget)?;
    }
    let error = automaton.states().end;
    let mut is_needed = false;
    for state in automaton.states() {
        let missing = automaton
            .alphabet
            .difference(&union(automaton.moves(state).filter_map(|(set, _)| set)));
        budget.spend(
            automaton.alphabet.ranges().len() + missing.ranges().len() * Budget::STORAGE_COST,
        )?;
        if !missing.is_empty() {
            automaton.nfa.add_move(state, &missing, error);
            is_needed = true;
        }
    }
    if is_needed {
        add_state(&mut automaton, "error");
        automaton.nfa.add_move(error, &automaton.alphabet, error);
    }
    Ok(automaton)
}

pub fn complement(automaton: Automaton, budget: &mut Budget) -> Result<Automaton, LimitExceeded> {
    let mut result = complete(automaton, budget)?;
    for state in &mut result.nfa.states {
        state.accepts = if state.accepts.is_some() { None } else { Some(0) };
    }
    Ok(result)
}

#[derive(Clone, Copy)]
pub enum Combination {
    Union,
    Intersection,
    Difference,
}

/// Returns the product of the two automata, in which each state is named for its pair.
pub fn combine(
    a: &Automaton,
    b: &Automaton,
    how: Combination,
    budget: &mut Budget,
) -> Result<Automaton, LimitExceeded> {
    let accepts = |a: bool, b: bool| match how {
        Combination::Union => a || b,
        Combination::Intersection => a && b,
        Combination::Difference => a && !b,
    };
    let [left, right] = [NamedDfa::new(a, budget)?, NamedDfa::new(b, budget)?];
    let product = product_with_pairs(&left.dfa, &right.dfa, &accepts, budget)?;
    let mut names = Vec::new();
    for &(in_left, in_right) in &product.pairs {
        let name = format!("({},{})", left.name(in_left), right.name(in_right));
        budget.spend(name.len())?;
        names.push(name);
    }
    let automaton = dfa_to_automaton(&product.dfa, a.alphabet.union(&b.alphabet));
    Ok(Automaton { names: distinct(names), ..automaton })
}

pub fn concat(parts: &[&Automaton], budget: &mut Budget) -> Result<Automaton, LimitExceeded> {
    let mut nfa = Nfa::default();
    let mut ends = vec![nfa.add_state()];
    nfa.starts = ends.clone();
    for part in parts {
        let offset = nfa.states.len() as StateIndex;
        budget.limits.check(Limit::NfaStates, nfa.states.len() + part.names.len())?;
        budget.spend(part.nfa.labels().iter().map(|set| set.ranges().len()).sum())?;
        let labels: Vec<_> = part.nfa.labels().iter().map(|set| nfa.label(set)).collect();
        for mut state in part.nfa.states.iter().cloned() {
            budget.spend((state.moves.len() + state.epsilons.len()) * 2 * Budget::STORAGE_COST)?;
            state.epsilons.iter_mut().for_each(|to| *to += offset);
            state
                .moves
                .iter_mut()
                .for_each(|(label, to)| (*label, *to) = (labels[*label], *to + offset));
            state.accepts = None;
            nfa.states.push(state);
        }
        ends.iter().for_each(|&end| nfa.add_epsilon(end, offset + part.start()));
        ends = part
            .states()
            .filter(|&state| part.is_accepting(state))
            .map(|state| offset + state)
            .collect();
    }
    ends.iter().for_each(|&end| nfa.state(end).accepts = Some(0));
    Ok(Automaton {
        alphabet: union(parts.iter().take(2).map(|part| &part.alphabet)),
        ..Automaton::numbered(nfa)
    })
}

pub fn power(
    automaton: &Automaton,
    exponent: usize,
    budget: &mut Budget,
) -> Result<Automaton, LimitExceeded> {
    budget.limits.check(Limit::Repetition, exponent)?;
    let result = concat(&vec![automaton; exponent], budget)?;
    Ok(Automaton { alphabet: automaton.alphabet.clone(), ..result })
}

pub fn star(automaton: &Automaton) -> Automaton {
    let mut result = automaton.clone();
    let hub = add_state(&mut result, "s");
    for end in automaton.states().filter(|&state| automaton.is_accepting(state)) {
        result.nfa.add_epsilon(end, hub);
    }
    result.nfa.add_epsilon(hub, automaton.start());
    result.nfa.state(hub).accepts = Some(0);
    result.nfa.starts = vec![hub];
    result
}

pub fn reverse(automaton: &Automaton) -> Automaton {
    let mut result = automaton.clone();
    result.nfa.states.fill(Default::default());
    let start = add_state(&mut result, "s");
    for (from, state) in (0..).zip(&automaton.nfa.states) {
        state.epsilons.iter().for_each(|&to| result.nfa.add_epsilon(to, from));
        state.moves.iter().for_each(|&(label, to)| result.nfa.state(to).moves.push((label, from)));
        if state.accepts.is_some() {
            result.nfa.add_epsilon(start, from);
        }
    }
    result.nfa.state(automaton.start()).accepts = Some(0);
    result.nfa.starts = vec![start];
    result
}

fn add_state(automaton: &mut Automaton, name: &str) -> StateIndex {
    automaton.names = distinct(automaton.names.drain(..).chain([name.into()]));
    automaton.nfa.add_state()
}
