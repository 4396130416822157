//! Turns a JFLAP file into an automaton or a grammar that accepts the same words.

use lexgen_automata::charset::{CharSet, InputUnit};
use lexgen_automata::finite::nfa::Nfa;
use lexgen_automata::interner::Interner;
use lexgen_automata::limits::{Budget, Limit, LimitExceeded, Limits};
use lexgen_automata::span::Span;
use lexgen_core::internal::{Diagnostic, disturbs_display};

use super::BOTTOM;
use super::document::{self, Diagram, Document};
use crate::automaton::lines::ARROWS;
use crate::automaton::names::distinct;
use crate::automaton::notation::means_nothing;
use crate::automaton::operand::Operand;
use crate::automaton::pushdown::grammar::{Grammar, Production};
use crate::automaton::pushdown::triples::states_with_empty_stack;
use crate::automaton::pushdown::{ANY_TOP, Acceptance, Move, cost_of, for_each_top};
use crate::automaton::symbols::union;
use crate::automaton::{finite, pushdown};

pub fn read(document: &Document, limits: &Limits) -> Result<Operand, Diagnostic> {
    let budget = &mut Budget::new(limits);
    let operand = match document {
        Document::Finite(diagram) => finite_automaton(diagram, budget).map(Operand::Finite),
        Document::Pushdown(diagram) => pushdown_automaton(diagram, budget).map(Operand::Pushdown),
        Document::Grammar(productions) => Ok(Operand::Grammar(grammar(productions))),
    };
    operand.map_err(|exceeded| Diagnostic::past_limit(exceeded, Span::default(), "this automaton"))
}

/// Returns the symbols that a transition reads in turn. From JFLAP 7 on, `[0-9]` is a range.
pub fn symbols_read(label: &str) -> Vec<CharSet> {
    match Vec::from_iter(label.chars())[..] {
        ['[', low, '-', high, ']'] if low <= high => {
            vec![CharSet::range(low, high).intersection(&InputUnit::Char.universe())]
        }
        _ => label.chars().map(CharSet::single).collect(),
    }
}

/// Returns the names of the states, as words that lexgen's own files can hold.
fn state_names(diagram: &Diagram) -> Vec<String> {
    let word = |state: &document::State| {
        let name =
            state.name.trim().replace(|c: char| c.is_whitespace() || disturbs_display(c), "_");
        let is_misread = name.is_empty() || name.starts_with('#') || ARROWS.contains(&&*name);
        if is_misread { format!("q{name}") } else { name }
    };
    diagram.states.iter().map(word).collect()
}

/// Adds a state that is part of the way through a transition with several symbols.
fn add_inner_state(names: &mut Vec<String>) -> u32 {
    names.push(format!("m{}", names.len()));
    names.len() as u32 - 1
}

fn finite_automaton(
    diagram: &Diagram,
    budget: &mut Budget,
) -> Result<finite::Automaton, LimitExceeded> {
    let mut names = state_names(diagram);
    let mut nfa = Nfa::default();
    nfa.starts.push(diagram.start);
    for state in &diagram.states {
        let index = nfa.add_state();
        nfa.state(index).accepts = state.is_final.then_some(0);
    }
    for transition in &diagram.transitions {
        budget.limits.check(Limit::NfaStates, names.len() + transition.read.text.len())?;
        let symbols = symbols_read(&transition.read.text);
        let Some((last, earlier)) = symbols.split_last() else {
            nfa.add_epsilon(transition.from, transition.to);
            continue;
        };
        let mut from = transition.from;
        for symbol in earlier {
            nfa.add_state();
            let inner = add_inner_state(&mut names);
            nfa.add_move(from, symbol, inner);
            from = inner;
        }
        nfa.add_move(from, last, transition.to);
    }
    Ok(finite::Automaton { alphabet: union(nfa.labels()), names: distinct(names), nfa })
}

/// The file does not say how the automaton accepts. As in lexgen's own files, it is by final state
/// if there is one.
fn pushdown_automaton(
    diagram: &Diagram,
    budget: &mut Budget,
) -> Result<pushdown::Automaton, LimitExceeded> {
    let mut names = state_names(diagram);
    let mut symbols = Interner::default();
    let bottom = symbols.intern(BOTTOM);
    let mut moves = Vec::new();
    for transition in &diagram.transitions {
        let chain = chain_of_moves(transition, &mut names, &mut symbols, budget)?;
        let line = Some(transition.line);
        moves.extend(chain.into_iter().map(|part| Move { line, ..part }));
    }
    let mut is_final = Vec::from_iter(diagram.states.iter().map(|state| state.is_final));
    is_final.resize(names.len(), false);
    let automaton = pushdown::Automaton {
        states: distinct(names),
        stack_symbols: symbols.keys.iter().copied().map(stack_symbol_name).collect(),
        start: diagram.start,
        bottom,
        by: if is_final.contains(&true) { Acceptance::FinalState } else { Acceptance::EmptyStack },
        is_final,
        moves: for_each_top(moves.clone(), symbols.keys.len() as u32, budget)?,
    };

    // JFLAP goes on with an empty stack if a move pops nothing, and it never stops within a transition.
    let own_states = diagram.states.len() as u32;
    let emptied = states_with_empty_stack(&automaton, budget)?;
    let stops_too_soon = emptied.iter().any(|&state| state >= own_states)
        || moves.iter().any(|part| part.pops == ANY_TOP && emptied.contains(&part.from));
    if stops_too_soon { with_floor(automaton, moves, own_states, budget) } else { Ok(automaton) }
}

/// Splits a transition into moves that each read and pop one symbol at most. The reading comes
/// first, while the stack cannot yet be empty, and the last move pushes.
fn chain_of_moves(
    transition: &document::Transition,
    names: &mut Vec<String>,
    symbols: &mut Interner<char>,
    budget: &mut Budget,
) -> Result<Vec<Move>, LimitExceeded> {
    let reads = Vec::from_iter(transition.read.text.chars());
    let pops = Vec::from_iter(transition.pop.text.chars().map(|symbol| symbols.intern(symbol)));
    let first_pop = reads.len().saturating_sub(1);
    let length = first_pop + pops.len().max(1);
    let mut chain = Vec::new();
    let mut from = transition.from;
    for index in 0..length {
        let popped = index.checked_sub(first_pop).and_then(|index| pops.get(index));
        let mut part = Move {
            from,
            reads: reads.get(index).copied().map(CharSet::single),
            pops: popped.copied().unwrap_or(ANY_TOP),
            to: transition.to,
            pushes: Vec::new(),
            line: None,
        };
        if index + 1 < length {
            part.to = add_inner_state(names);
        } else {
            part.pushes.extend(transition.push.text.chars().map(|symbol| symbols.intern(symbol)));
        }
        budget.spend(cost_of(&part))?;
        from = part.to;
        chain.push(part);
    }
    Ok(chain)
}

/// Puts one more symbol below the stack, which stands for JFLAP's empty stack. Each of the file's
/// own states can pop it, so that acceptance by empty stack is the same as before.
fn with_floor(
    mut automaton: pushdown::Automaton,
    moves: Vec<Move>,
    own_states: u32,
    budget: &mut Budget,
) -> Result<pushdown::Automaton, LimitExceeded> {
    let floor = automaton.stack_symbols.len() as u32;
    let first = automaton.states.len() as u32;
    let on_floor =
        |from, to, pushes| Move { from, reads: None, pops: floor, to, pushes, line: None };
    automaton.moves = for_each_top(moves, floor + 1, budget)?;
    automaton.moves.push(on_floor(first, automaton.start, vec![automaton.bottom, floor]));
    automaton.moves.extend((0..own_states).map(|state| on_floor(state, state, Vec::new())));
    automaton.stack_symbols = distinct(automaton.stack_symbols.into_iter().chain(["⊥".into()]));
    automaton.states = distinct(automaton.states.into_iter().chain(["first".into()]));
    automaton.is_final.push(false);
    Ok(pushdown::Automaton { start: first, bottom: floor, ..automaton })
}

fn stack_symbol_name(symbol: char) -> String {
    let name = symbol.to_string();
    let is_misread = symbol.is_whitespace() || disturbs_display(symbol) || means_nothing(&name);
    if is_misread { symbol.escape_unicode().to_string() } else { name }
}

fn grammar(written: &[document::Production]) -> Grammar {
    let mut nonterminals = Interner::default();
    for production in written {
        nonterminals.intern(production.left);
    }
    let defined_count = nonterminals.keys.len() as u32;
    for production in written {
        for variable in production.right.text.chars().filter(char::is_ascii_uppercase) {
            nonterminals.intern(variable);
        }
    }
    let first_terminal = nonterminals.keys.len() as u32;
    let mut terminals = Interner::default();
    let mut number = |symbol: char| match nonterminals.get(&symbol) {
        Some(nonterminal) => nonterminal,
        None => first_terminal + terminals.intern(CharSet::single(symbol)),
    };
    let mut productions = Vec::new();
    for production in written {
        productions.push(Production {
            left: number(production.left),
            right: production.right.text.chars().map(&mut number).collect(),
            line: Some(production.line),
        });
    }
    // Every nonterminal needs a production in lexgen's own files. `A -> A` derives no word either.
    for undefined in defined_count..first_terminal {
        productions.push(Production { left: undefined, right: vec![undefined], line: None });
    }
    let nonterminals = nonterminals.keys.iter().map(char::to_string).collect();
    Grammar { nonterminals, terminals: terminals.keys, productions }
}
