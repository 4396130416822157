//! From a pushdown automaton to a grammar, by the triple construction.

use std::collections::BTreeSet;

use lexgen_automata::charset::CharSet;
use lexgen_automata::interner::Interner;
use lexgen_automata::limits::{Budget, LimitExceeded};
use rustc_hash::FxHashMap;

use super::convert::to_acceptance;
use super::grammar::{Grammar, Production};
use super::{Acceptance, Automaton, Move};
use crate::automaton::names::distinct;

/// A nonterminal that derives what the automaton can read between two states while it pops `top`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Triple {
    from: u32,
    top: u32,
    to: u32,
}

/// A production whose terminal cannot be numbered yet, since the nonterminals come first.
struct OpenProduction {
    left: u32,
    /// The index among the terminals of the one that the right side starts with, if any.
    terminal: Option<u32>,
    nonterminals: Vec<u32>,
}

/// The start's number as a nonterminal. The triples follow it.
const START: u32 = 0;

/// For each state and top of the stack, the states that the automaton can be in once that is popped.
type Exits = FxHashMap<(u32, u32), BTreeSet<u32>>;

fn exits(automaton: &Automaton, budget: &mut Budget) -> Result<Exits, LimitExceeded> {
    let (mut exits, mut has_grown) = (Exits::default(), true);
    while std::mem::take(&mut has_grown) {
        for transition in &automaton.moves {
            let mut reached = BTreeSet::from([transition.to]);
            for &symbol in &transition.pushes {
                let next = || reached.iter().filter_map(|&state| exits.get(&(state, symbol)));
                budget
                    .spend((1 + next().map(BTreeSet::len).sum::<usize>()) * Budget::STORAGE_COST)?;
                reached = next().flatten().copied().collect();
            }
            let known = exits.entry((transition.from, transition.pops)).or_default();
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

/// Returns a grammar for the automaton's language. Only the triples that are of use are made.
pub fn to_grammar(automaton: &Automaton, budget: &mut Budget) -> Result<Grammar, LimitExceeded> {
    let automaton = &to_acceptance(automaton, Acceptance::EmptyStack, budget)?;
    let exits = exits(automaton, budget)?;
    let moves = automaton.moves_by_top();
    let mut triples = Interner::default();
    let mut terminals: Interner<CharSet> = Interner::default();
    let mut productions = Vec::new();
    let from_start =
        |right| OpenProduction { left: START, terminal: None, nonterminals: vec![right] };
    for &to in exits.get(&(automaton.start, automaton.bottom)).into_iter().flatten() {
        let triple = Triple { from: automaton.start, top: automaton.bottom, to };
        productions.push(from_start(1 + triples.intern(triple)));
    }
    // A grammar needs a production, and `S -> S` derives no word.
    if productions.is_empty() {
        productions.push(from_start(START));
    }

    let mut left = 1;
    while let Some(&Triple { from, top, to }) = triples.keys.get(left as usize - 1) {
        for &number in moves.get(from, top) {
            let transition = &automaton.moves[number as usize];
            for path in paths_through_pushes(transition, to, &exits, budget)? {
                let terminal = transition.reads.clone().map(|set| terminals.intern(set));
                let mut nonterminals = Vec::new();
                for (pair, &top) in path.windows(2).zip(&transition.pushes) {
                    nonterminals
                        .push(1 + triples.intern(Triple { from: pair[0], top, to: pair[1] }));
                }
                productions.push(OpenProduction { left, terminal, nonterminals });
            }
        }
        left += 1;
    }

    let mut names = vec!["S".to_owned()];
    for &Triple { from, top, to } in &triples.keys {
        let [from, to] = [from, to].map(|state| &automaton.states[state as usize]);
        let name = format!("<{from},{},{to}>", automaton.stack_symbols[top as usize]);
        budget.spend(3 * name.len())?;
        names.push(name);
    }
    let first_terminal = names.len() as u32;
    let close = |OpenProduction { left, terminal, nonterminals }| {
        let terminal = terminal.map(|index| first_terminal + index);
        Production { left, right: terminal.into_iter().chain(nonterminals).collect(), line: None }
    };
    let productions = productions.into_iter().map(close).collect();
    Ok(Grammar { nonterminals: distinct(names), terminals: terminals.keys, productions })
}

/// Returns each way to pop all that a move has pushed and so get to `end`. A way is the states
/// before, between and after the pushed symbols.
fn paths_through_pushes(
    transition: &Move,
    end: u32,
    exits: &Exits,
    budget: &mut Budget,
) -> Result<Vec<Vec<u32>>, LimitExceeded> {
    let mut finished = Vec::new();
    let mut pending = vec![vec![transition.to]];
    while let Some(path) = pending.pop() {
        budget.spend(Budget::STORAGE_COST)?;
        let popped = path.len() - 1;
        let state = path[popped];
        let Some(&symbol) = transition.pushes.get(popped) else {
            if state == end {
                finished.push(path);
            }
            continue;
        };
        for &next in exits.get(&(state, symbol)).into_iter().flatten().rev() {
            budget.spend((path.len() + 8) * Budget::STORAGE_COST)?;
            pending.push([&path[..], &[next]].concat());
        }
    }
    Ok(finished)
}
