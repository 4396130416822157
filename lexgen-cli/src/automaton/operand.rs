//! The three kinds of thing that the commands work on.

use lexgen_automata::charset::CharSet;
use lexgen_automata::limits::{Budget, LimitExceeded, Limits};
use lexgen_core::internal::{Diagnostic, Source};

use super::file_kind::{FileKind, kind_of};
use super::notation::Notation;
use super::pushdown::grammar::Grammar;
use super::{finite, pushdown, symbols};

pub enum Operand {
    Finite(finite::Automaton),
    Pushdown(pushdown::Automaton),
    Grammar(Grammar),
}

impl From<finite::Automaton> for Operand {
    fn from(automaton: finite::Automaton) -> Operand {
        Operand::Finite(automaton)
    }
}

impl From<pushdown::Automaton> for Operand {
    fn from(automaton: pushdown::Automaton) -> Operand {
        Operand::Pushdown(automaton)
    }
}

impl Operand {
    /// Reads a file in lexgen's own format, and adds the names that it declares to `notation`.
    pub fn read(
        source: &Source,
        limits: &Limits,
        notation: &mut Notation,
    ) -> Result<Operand, Vec<Diagnostic>> {
        match kind_of(source) {
            FileKind::Finite => finite::file::read(source, notation).map(Operand::Finite),
            FileKind::Pushdown => {
                pushdown::file::read(source, limits, notation).map(Operand::Pushdown)
            }
            FileKind::Grammar => {
                pushdown::grammar_file::read(source, notation).map(Operand::Grammar)
            }
        }
    }

    pub fn file(&self, notation: &Notation, budget: &mut Budget) -> Result<String, LimitExceeded> {
        match self {
            Operand::Finite(automaton) => finite::file::write(automaton, notation, budget),
            Operand::Pushdown(automaton) => pushdown::file::write(automaton, notation, budget),
            Operand::Grammar(grammar) => pushdown::grammar_file::write(grammar, notation, budget),
        }
    }

    pub fn into_pushdown(self, notation: &Notation) -> pushdown::Automaton {
        match self {
            Operand::Finite(automaton) => pushdown::convert::from_finite(&automaton),
            Operand::Pushdown(automaton) => automaton,
            Operand::Grammar(grammar) => grammar.predictive(notation),
        }
    }

    pub fn alphabet(&self) -> CharSet {
        match self {
            Operand::Finite(automaton) => automaton.alphabet.clone(),
            Operand::Pushdown(automaton) => automaton.alphabet(),
            Operand::Grammar(grammar) => symbols::union(&grammar.terminals),
        }
    }
}
