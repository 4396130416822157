//! Context-free grammars, and their predictive automata.

use lexgen_automata::charset::CharSet;

use super::{Acceptance, Automaton, Move};
use crate::automaton::names::distinct;
use crate::automaton::notation::Notation;

/// Symbols are numbered with the nonterminals first, and the first of those is the start.
pub struct Grammar {
    pub nonterminals: Vec<String>,
    pub terminals: Vec<CharSet>,
    pub productions: Vec<Production>,
}

pub struct Production {
    pub left: u32,
    pub right: Vec<u32>,
    pub line: Option<usize>,
}

impl Grammar {
    /// Returns the automaton with one state that derives a word on its stack. Its first
    /// moves are the productions, in order, and the rest read terminals.
    pub fn predictive(&self, notation: &Notation) -> Automaton {
        let transition =
            |reads, pops, pushes, line| Move { from: 0, reads, pops, to: 0, pushes, line };
        let expanding = self
            .productions
            .iter()
            .map(|rule| transition(None, rule.left, rule.right.clone(), rule.line));
        let reading = (self.nonterminals.len() as u32..).zip(&self.terminals);
        let reading =
            reading.map(|(symbol, set)| transition(Some(set.clone()), symbol, Vec::new(), None));
        let terminals = self.terminals.iter().map(|set| notation.move_label(Some(set)));
        Automaton {
            states: vec!["q".into()],
            stack_symbols: distinct(self.nonterminals.iter().cloned().chain(terminals)),
            start: 0,
            bottom: 0,
            is_final: vec![false],
            by: Acceptance::EmptyStack,
            moves: expanding.chain(reading).collect(),
        }
    }
}
