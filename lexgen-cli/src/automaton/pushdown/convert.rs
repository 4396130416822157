//! The constructions on pushdown automata.

use lexgen_automata::finite::NO_STATE;
use lexgen_automata::interner::Interner;
use lexgen_automata::limits::{Budget, LimitExceeded};

use super::{Acceptance, Automaton, Move, cost_of};
use crate::automaton::finite::{self, named_dfa::NamedDfa};
use crate::automaton::names::distinct;
use crate::automaton::notation::writable_parts;

/// Returns the same automaton with a stack that it never changes.
pub fn from_finite(finite: &finite::Automaton) -> Automaton {
    let mut moves = Vec::new();
    for from in finite.states() {
        for (set, to) in finite.moves(from) {
            let transition = |reads| Move { from, reads, pops: 0, to, pushes: vec![0], line: None };
            match set {
                Some(set) => {
                    moves.extend(writable_parts(set).into_iter().map(Some).map(transition))
                }
                None => moves.push(transition(None)),
            }
        }
    }
    Automaton {
        states: finite.names.clone(),
        stack_symbols: vec!["Z".into()],
        start: finite.start(),
        bottom: 0,
        is_final: finite.states().map(|state| finite.is_accepting(state)).collect(),
        by: Acceptance::FinalState,
        moves,
    }
}

/// Runs the automaton above a new bottom symbol. Where it would accept, the new one empties its
/// stack and goes to its only final state, so it accepts the same words in all three ways.
pub fn to_acceptance(
    old: &Automaton,
    by: Acceptance,
    budget: &mut Budget,
) -> Result<Automaton, LimitExceeded> {
    if old.by == by {
        return Ok(old.clone());
    }
    let with = |names: &[String], more: &[&str]| {
        distinct(names.iter().cloned().chain(more.iter().map(|&name| name.into())))
    };
    let (states, floor) = (old.states.len() as u32, old.stack_symbols.len() as u32);
    let [first, done, drain] = [states, states + 1, states + 2];
    let transition = |from, pops, to, pushes: &[u32]| Move {
        from,
        reads: None,
        pops,
        to,
        pushes: pushes.to_vec(),
        line: None,
    };

    let mut moves = vec![transition(first, floor, old.start, &[old.bottom, floor])];
    moves.extend(old.moves.iter().cloned());
    let drains = old.by == Acceptance::FinalState;
    let mut finishing = Vec::from_iter((0..states).filter(|&state| old.accepts_in(state, true)));
    if drains {
        finishing.push(drain);
    }
    for state in finishing {
        if drains {
            budget.spend(floor as usize * cost_of(&moves[0]))?;
            moves.extend((0..floor).map(|top| transition(state, top, drain, &[])));
        }
        moves.push(transition(state, floor, done, &[]));
    }
    let states = with(&old.states, &["first", "done", "drain"][..2 + usize::from(drains)]);
    Ok(Automaton {
        is_final: (0..states.len() as u32).map(|state| state == done).collect(),
        states,
        stack_symbols: with(&old.stack_symbols, &["⊥"]),
        start: first,
        bottom: floor,
        by,
        moves,
    })
}

/// Returns the product with a finite automaton, in which each state is named for its pair.
pub fn intersect(
    old: &Automaton,
    finite: &finite::Automaton,
    budget: &mut Budget,
) -> Result<Automaton, LimitExceeded> {
    let other_dfa = NamedDfa::new(finite, budget)?;
    let dfa = &other_dfa.dfa;
    let mut moves_from = vec![Vec::new(); old.states.len()];
    old.moves.iter().for_each(|transition| moves_from[transition.from as usize].push(transition));
    let (mut pairs, mut moves, mut from) = (Interner::default(), Vec::new(), 0);
    pairs.intern((old.start, dfa.starts[0]));
    while let Some(&(state, other)) =
        pairs.keys.get(from as usize).filter(|pair| pair.1 != NO_STATE)
    {
        let edges = dfa.edges(other);
        budget.spend(
            old.states[state as usize].len()
                + other_dfa.name(other).len()
                + dfa.alphabet.symbol_count(),
        )?;
        for &transition in &moves_from[state as usize] {
            budget.spend(edges.iter().map(|(set, _)| set.ranges().len()).sum())?;
            let mut paired = Vec::new();
            match &transition.reads {
                Some(reads) => {
                    let shared = edges.iter().map(|(set, to)| (set.intersection(reads), *to));
                    paired.extend(
                        shared.filter(|(set, _)| !set.is_empty()).map(|(set, to)| (Some(set), to)),
                    );
                }
                None => paired.push((None, other)),
            }
            for (reads, to) in paired {
                moves.push(Move {
                    from,
                    reads,
                    to: pairs.intern((transition.to, to)),
                    line: None,
                    ..transition.clone()
                });
                budget.spend(moves.last().map_or(0, cost_of))?;
            }
        }
        from += 1;
    }
    let name = |&(state, other): &(u32, u32)| {
        format!("({},{})", old.states[state as usize], other_dfa.name(other))
    };
    Ok(Automaton {
        states: distinct(pairs.keys.iter().map(name)),
        is_final: pairs
            .keys
            .iter()
            .map(|&(state, other)| old.accepts_in(state, true) && dfa.is_accepting(other))
            .collect(),
        start: 0,
        by: if old.by == Acceptance::FinalState { old.by } else { Acceptance::Both },
        moves,
        ..old.clone()
    })
}
