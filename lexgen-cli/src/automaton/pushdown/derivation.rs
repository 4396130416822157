//! A grammar's derivations and parse trees, read off an accepting run of its predictive automaton.

use lexgen_automata::limits::{Budget, LimitExceeded};
use lexgen_explain::picture::{Forest, TreeNode};

use super::Automaton;
use super::run::Configuration;
use crate::automaton::notation::{Notation, Symbol, display_word};
use crate::automaton::trace::Trace;

/// A longer derivation gets a line for each sentential form.
const MAX_LINE_WIDTH: usize = 100;

/// Writes the leftmost derivation. After each production, the sentential form is what the automaton
/// has read and then its stack.
pub fn write_derivation(
    automaton: &Automaton,
    word: &[Symbol],
    moves: &[u32],
    notation: &Notation,
    trace: &mut Trace,
    budget: &mut Budget,
) -> Result<(), LimitExceeded> {
    let terminals: rustc_hash::FxHashSet<_> = automaton
        .moves
        .iter()
        .filter(|transition| transition.reads.is_some())
        .map(|transition| transition.pops)
        .collect();
    let mut nonterminals =
        (0..).zip(&automaton.stack_symbols).filter(|(symbol, _)| !terminals.contains(symbol));
    let has_long_names =
        notation.has_names() || nonterminals.any(|(_, name)| name.chars().count() > 1);
    let gap = if has_long_names { " " } else { "" };
    let mut now = Configuration::first(automaton);
    let mut forms = vec![automaton.stack_text([&automaton.bottom])];
    for &number in moves {
        let transition = &automaton.moves[number as usize];
        now.make(transition);
        if transition.reads.is_some() {
            continue;
        }
        // The terminals on top of the stack are the next in the word, which a class would not say.
        let known = now.stack.iter().rev().take_while(|symbol| terminals.contains(symbol)).count();
        let open = now
            .stack
            .iter()
            .rev()
            .skip(known)
            .map(|&symbol| automaton.stack_symbols[symbol as usize].clone());
        let mut form = Vec::new();
        for symbol in
            word[..now.at + known].iter().map(|&symbol| notation.symbol_text(symbol)).chain(open)
        {
            budget.spend(symbol.len() + 1)?;
            form.push(symbol);
        }
        forms.push(display_word(&form.join(gap)));
    }
    let is_short =
        forms.iter().map(|form| form.chars().count() + 3).sum::<usize>() <= MAX_LINE_WIDTH;
    trace.lines(forms.join(if is_short { " ⇒ " } else { "\n⇒ " }).lines().map(String::from), budget)
}

/// Adds the parse tree to `trees`. Each move pops one node, and the moves come in preorder.
pub fn add_parse_tree(
    automaton: &Automaton,
    word: &[Symbol],
    moves: &[u32],
    notation: &Notation,
    trees: &mut Forest,
    budget: &mut Budget,
) -> Result<(), LimitExceeded> {
    let mut depths_on_stack = vec![0];
    let mut symbols_read = 0;
    for &number in moves {
        let transition = &automaton.moves[number as usize];
        let depth = depths_on_stack.pop().unwrap_or_default();
        let is_terminal = transition.reads.is_some();
        let label = if is_terminal {
            symbols_read += 1;
            let symbol = display_word(&notation.symbol_text(word[symbols_read - 1]));
            // Two trees can differ only in which class has read a symbol.
            match &transition.reads {
                Some(class) if class.len() > 1 => format!("{symbol} ∈ {}", notation.label(class)),
                _ => symbol,
            }
        } else {
            automaton.stack_symbols[transition.pops as usize].clone()
        };
        budget.spend(label.len() + 16 * Budget::STORAGE_COST)?;
        trees.nodes.push(TreeNode { label, depth, is_marked: is_terminal });
        if !is_terminal && transition.pushes.is_empty() {
            trees.nodes.push(TreeNode { label: "ε".into(), depth: depth + 1, is_marked: true });
        }
        depths_on_stack.extend(transition.pushes.iter().map(|_| depth + 1));
    }
    Ok(())
}
