//! The constructions on pushdown automata.

use std::collections::BTreeSet;

use lexgen_automata::finite::NO_STATE;
use lexgen_automata::interner::Interner;
use lexgen_automata::limits::{Budget, LimitExceeded};
use rustc_hash::FxHashMap;

use super::grammar::{Grammar, Production};
use super::{Acceptance, Automaton, Move, cost_of};
use crate::automaton::finite::{self, factor::Factor};
use crate::automaton::names::distinct;
use crate::automaton::notation::writable_parts;

/// It never changes its stack.
pub fn from_finite(finite: &finite::Automaton) -> Automaton {
    let mut moves = Vec::new();
    for from in finite.states() {
        for (set, to) in finite.moves(from) {
            let step = |reads| Move { from, reads, pops: 0, to, pushes: vec![0], line: None };
            match set {
                Some(set) => moves.extend(writable_parts(set).into_iter().map(Some).map(step)),
                None => moves.push(step(None)),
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
    let step = |from, pops, to, pushes: &[u32]| Move {
        from,
        reads: None,
        pops,
        to,
        pushes: pushes.to_vec(),
        line: None,
    };

    let mut moves = vec![step(first, floor, old.start, &[old.bottom, floor])];
    moves.extend(old.moves.iter().cloned());
    let drains = old.by == Acceptance::FinalState;
    for state in
        (0..states).filter(|&state| old.accepts_in(state, true)).chain(drains.then_some(drain))
    {
        let tops = if drains { 0..floor } else { 0..0 };
        budget.spend(tops.len() * cost_of(&moves[0]))?;
        moves.extend(tops.map(|top| step(state, top, drain, &[])).chain([step(
            state,
            floor,
            done,
            &[],
        )]));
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
    let factor = Factor::new(finite, budget)?;
    let dfa = &factor.dfa;
    let mut moves_from = vec![Vec::new(); old.states.len()];
    old.moves.iter().for_each(|step| moves_from[step.from as usize].push(step));
    let (mut pairs, mut moves, mut from) = (Interner::default(), Vec::new(), 0);
    pairs.intern((old.start, dfa.starts[0]));
    while let Some(&(state, other)) =
        pairs.keys.get(from as usize).filter(|pair| pair.1 != NO_STATE)
    {
        let edges = dfa.edges(other);
        budget.spend(
            old.states[state as usize].len()
                + factor.name(other).len()
                + dfa.alphabet.symbol_count(),
        )?;
        for &step in &moves_from[state as usize] {
            budget.spend(edges.iter().map(|(set, _)| set.ranges().len()).sum())?;
            let both = step.reads.iter().flat_map(|reads| {
                edges.iter().map(|(set, to)| (Some(set.intersection(reads)), *to))
            });
            let alone = step.reads.is_none().then_some((None, other));
            for (reads, to) in both
                .chain(alone)
                .filter(|(reads, _)| reads.as_ref().is_none_or(|set| !set.is_empty()))
            {
                moves.push(Move {
                    from,
                    reads,
                    to: pairs.intern((step.to, to)),
                    line: None,
                    ..step.clone()
                });
                budget.spend(moves.last().map_or(0, cost_of))?;
            }
        }
        from += 1;
    }
    let name = |&(state, other): &(u32, u32)| {
        format!("({},{})", old.states[state as usize], factor.name(other))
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

/// For each state and top of the stack, the states that the automaton can be in once that is popped.
type Exits = FxHashMap<(u32, u32), BTreeSet<u32>>;

fn exits(automaton: &Automaton, budget: &mut Budget) -> Result<Exits, LimitExceeded> {
    let (mut exits, mut has_grown) = (Exits::default(), true);
    while std::mem::take(&mut has_grown) {
        for step in &automaton.moves {
            let mut reached = BTreeSet::from([step.to]);
            for &symbol in &step.pushes {
                let next = || reached.iter().filter_map(|&state| exits.get(&(state, symbol)));
                budget
                    .spend((1 + next().map(BTreeSet::len).sum::<usize>()) * Budget::STORAGE_COST)?;
                reached = next().flatten().copied().collect();
            }
            let known = exits.entry((step.from, step.pops)).or_default();
            budget.spend(Budget::STORAGE_COST)?;
            reached.into_iter().for_each(|state| has_grown |= known.insert(state));
        }
    }
    Ok(exits)
}

/// Returns the states in which the automaton can have an empty stack.
pub fn states_with_empty_stack(
    automaton: &Automaton,
    budget: &mut Budget,
) -> Result<BTreeSet<u32>, LimitExceeded> {
    Ok(exits(automaton, budget)?.remove(&(automaton.start, automaton.bottom)).unwrap_or_default())
}

/// `<p,X,q>` derives what the automaton can read from `p` to `q` while it pops `X`. Only the
/// nonterminals that are of use are made.
pub fn to_grammar(automaton: &Automaton, budget: &mut Budget) -> Result<Grammar, LimitExceeded> {
    /// Marks the number of a terminal, until it is known how many nonterminals come first.
    const TERMINAL: u32 = 1 << 31;

    let automaton = &to_acceptance(automaton, Acceptance::EmptyStack, budget)?;
    let (exits, moves) = (exits(automaton, budget)?, automaton.moves_by_top());
    let exits_of = |state, symbol| exits.get(&(state, symbol)).into_iter().flatten().copied();
    // The start is nonterminal 0, and each triple has its number here plus 1.
    let (mut triples, mut terminals, mut productions) =
        (Interner::default(), Interner::default(), Vec::new());
    for end in exits_of(automaton.start, automaton.bottom) {
        productions.push((0, vec![1 + triples.intern((automaton.start, automaton.bottom, end))]));
    }
    productions.extend(productions.is_empty().then(|| (0, vec![0])));
    let mut left = 1;
    while let Some(&(from, top, end)) = triples.keys.get(left as usize - 1) {
        for step in moves[&(from, top)].iter().map(|&number| &automaton.moves[number as usize]) {
            // The states before, between and after the pushed symbols.
            let mut paths = vec![vec![step.to]];
            while let Some(path) = paths.pop() {
                let state = path[path.len() - 1];
                if let Some(&symbol) = step.pushes.get(path.len() - 1) {
                    budget.spend(
                        exits_of(state, symbol).count() * (path.len() + 8) * Budget::STORAGE_COST,
                    )?;
                    paths.extend(
                        exits_of(state, symbol).rev().map(|next| [&path[..], &[next]].concat()),
                    );
                } else if state == end {
                    let read = step.reads.clone().map(|set| TERMINAL + terminals.intern(set));
                    let popped = path
                        .windows(2)
                        .zip(&step.pushes)
                        .map(|(pair, &top)| 1 + triples.intern((pair[0], top, pair[1])));
                    productions.push((left, read.into_iter().chain(popped).collect()));
                }
                budget.spend(Budget::STORAGE_COST)?;
            }
        }
        left += 1;
    }
    let mut names = vec!["S".to_owned()];
    for &(from, top, end) in &triples.keys {
        let [from, end] = [from, end].map(|state| &automaton.states[state as usize]);
        names.push(format!("<{from},{},{end}>", automaton.stack_symbols[top as usize]));
        budget.spend(names[names.len() - 1].len() * 3)?;
    }
    let settled = |symbol: u32| if symbol >= TERMINAL { symbol - TERMINAL + left } else { symbol };
    let production = |(left, right): (u32, Vec<u32>)| Production {
        left,
        right: right.into_iter().map(settled).collect(),
        line: None,
    };
    Ok(Grammar {
        nonterminals: distinct(names),
        terminals: terminals.keys,
        productions: productions.into_iter().map(production).collect(),
    })
}
