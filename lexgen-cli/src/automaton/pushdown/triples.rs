//! From a pushdown automaton to a grammar, by the triple construction (Hopcroft, Motwani and Ullman,
//! "Introduction to Automata Theory, Languages, and Computation", section 6.3.2).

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
const FIRST_TRIPLE: u32 = START + 1;

/// For each state and top of the stack, the states that the automaton can be in once that is popped.
type Exits = FxHashMap<(u32, u32), BTreeSet<u32>>;

/// Finds the exits as a fixed point: it goes over the moves until none adds to them.
fn exits(automaton: &Automaton, budget: &mut Budget) -> Result<Exits, LimitExceeded> {
    let mut exits = Exits::default();
    let mut has_grown = true;
    while has_grown {
        has_grown = false;
        for transition in &automaton.moves {
            let reached = states_after_pushes(transition, &exits, budget)?;
            budget.spend(Budget::STORAGE_COST)?;
            let known = exits.entry((transition.from, transition.pops)).or_default();
            for state in reached {
                has_grown |= known.insert(state);
            }
        }
    }
    Ok(exits)
}

/// Returns the states that the `exits` so far lead to, once all that a move pushes has been popped.
fn states_after_pushes(
    transition: &Move,
    exits: &Exits,
    budget: &mut Budget,
) -> Result<BTreeSet<u32>, LimitExceeded> {
    let mut reached = BTreeSet::from([transition.to]);
    for &symbol in &transition.pushes {
        let next_sets = reached.iter().filter_map(|&state| exits.get(&(state, symbol)));
        let next_count: usize = next_sets.clone().map(BTreeSet::len).sum();
        budget.spend((1 + next_count) * Budget::STORAGE_COST)?;
        reached = next_sets.flatten().copied().collect();
    }
    Ok(reached)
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
    let mut builder = GrammarBuilder::default();
    for &to in exits.get(&(automaton.start, automaton.bottom)).into_iter().flatten() {
        let triple = Triple { from: automaton.start, top: automaton.bottom, to };
        let right = builder.nonterminal(triple);
        builder.add_start_production(right);
    }
    // A grammar needs a production, and `S -> S` derives no word.
    if builder.productions.is_empty() {
        builder.add_start_production(START);
    }

    // Each production can add triples, which get their own productions in turn.
    let moves = automaton.moves_by_top();
    let mut left = FIRST_TRIPLE;
    while let Some(Triple { from, top, to }) = builder.triple(left) {
        for &number in moves.get(from, top) {
            let transition = &automaton.moves[number as usize];
            for path in paths_through_pushes(transition, to, &exits, budget)? {
                builder.add_production(left, transition, &path);
            }
        }
        left += 1;
    }
    builder.finish(automaton, budget)
}

#[derive(Default)]
struct GrammarBuilder {
    triples: Interner<Triple>,
    terminals: Interner<CharSet>,
    productions: Vec<OpenProduction>,
}

impl GrammarBuilder {
    /// Returns a triple's number as a nonterminal. A new triple gets the next one.
    fn nonterminal(&mut self, triple: Triple) -> u32 {
        FIRST_TRIPLE + self.triples.intern(triple)
    }

    fn triple(&self, nonterminal: u32) -> Option<Triple> {
        self.triples.keys.get((nonterminal - FIRST_TRIPLE) as usize).copied()
    }

    fn add_start_production(&mut self, right: u32) {
        let nonterminals = vec![right];
        self.productions.push(OpenProduction { left: START, terminal: None, nonterminals });
    }

    /// Adds the production that makes a move, and then pops what that has pushed by way of the
    /// states in `path`.
    fn add_production(&mut self, left: u32, transition: &Move, path: &[u32]) {
        let terminal = transition.reads.clone().map(|set| self.terminals.intern(set));
        let mut nonterminals = Vec::new();
        for (pair, &top) in path.windows(2).zip(&transition.pushes) {
            nonterminals.push(self.nonterminal(Triple { from: pair[0], top, to: pair[1] }));
        }
        self.productions.push(OpenProduction { left, terminal, nonterminals });
    }

    /// Names the nonterminals, and numbers the terminals after them.
    fn finish(self, automaton: &Automaton, budget: &mut Budget) -> Result<Grammar, LimitExceeded> {
        let mut names = vec!["S".to_owned()];
        for &Triple { from, top, to } in &self.triples.keys {
            let [from, to] = [from, to].map(|state| &automaton.states[state as usize]);
            let name = format!("<{from},{},{to}>", automaton.stack_symbols[top as usize]);
            budget.spend(3 * name.len())?;
            names.push(name);
        }
        let first_terminal = names.len() as u32;
        let mut productions = Vec::new();
        for OpenProduction { left, terminal, nonterminals } in self.productions {
            let terminal = terminal.map(|index| first_terminal + index);
            let right = terminal.into_iter().chain(nonterminals).collect();
            productions.push(Production { left, right, line: None });
        }
        Ok(Grammar { nonterminals: distinct(names), terminals: self.terminals.keys, productions })
    }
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
