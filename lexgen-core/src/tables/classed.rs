//! The minimal DFA in the engine's terms: state 0 is dead, and symbols that no state tells apart
//! are one class.

use crate::automata::dfa::{Dfa, Numbering};
use crate::automata::{self, DEAD};
use crate::charset::{CharSet, Unit};
use crate::runtime::engine::ids::{ClassId, StateId};

pub struct Classed<'a> {
    pub dfa: &'a Dfa,
    pub unit: Unit,
    /// `None` for the symbol that is the end of input.
    class_of_symbol: Vec<Option<ClassId>>,
    /// For each class, where each state goes.
    pub columns: Vec<Vec<u32>>,
    /// The class of each character that is one byte long.
    pub narrow_classes: Vec<ClassId>,
    /// The classes that hold a character of several bytes.
    pub wide_classes: Vec<ClassId>,
}

pub fn engine_state(state: automata::StateId) -> StateId {
    if state == DEAD { StateId::DEAD } else { StateId(state + 1) }
}

pub fn dfa_state(state: StateId) -> automata::StateId {
    state.0.checked_sub(1).unwrap_or(DEAD)
}

impl<'a> Classed<'a> {
    pub fn of(dfa: &'a Dfa, unit: Unit) -> Classed<'a> {
        let mut columns = Numbering::default();
        let mut class_of_symbol = Vec::new();
        let mut wide_classes = Vec::new();
        let universe = unit.universe();
        for (symbol, members) in dfa.alphabet.symbols().iter().enumerate() {
            let members = members.intersection(&universe);
            if members.is_empty() {
                class_of_symbol.push(None);
                continue;
            }
            let targets = dfa.moves.iter().skip(symbol).step_by(dfa.alphabet.size());
            let mut column = vec![StateId::DEAD.0];
            column.extend(targets.map(|&target| engine_state(target).0));
            let class = ClassId(columns.number(column));
            class_of_symbol.push(Some(class));
            if unit == Unit::Char && !members.difference(&CharSet::ascii()).is_empty() {
                wide_classes.push(class);
            }
        }
        wide_classes.sort_unstable_by_key(|class| class.0);
        wide_classes.dedup();
        let columns = columns.keys;
        let mut classed =
            Classed { dfa, unit, class_of_symbol, columns, narrow_classes: vec![], wide_classes };
        let narrow = if unit == Unit::Char { 0..0x80 } else { 0..0x100 };
        classed.narrow_classes = narrow.map(|member| classed.run_at(member).0).collect();
        classed
    }

    pub fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.state_count() as u32).map(StateId)
    }

    pub fn state_count(&self) -> usize {
        self.dfa.state_count() + 1
    }

    /// The class of a character, and the last of the characters after it that are sure to share it.
    pub fn run_at(&self, member: u32) -> (ClassId, u32) {
        let run = self.dfa.alphabet.run_at(member);
        let run = run.and_then(|(symbol, last)| Some((self.class_of_symbol[symbol]?, last)));
        run.expect("a scanner's alphabet holds every character")
    }

    pub fn next(&self, state: StateId, class: ClassId) -> StateId {
        StateId(self.columns[class.0 as usize][state.0 as usize])
    }

    /// The transition on each character that is one byte long.
    pub fn narrow_row(&self, state: StateId) -> impl Iterator<Item = (u8, StateId)> {
        (0..=u8::MAX)
            .zip(&self.narrow_classes)
            .map(move |(byte, &class)| (byte, self.next(state, class)))
    }

    /// Where every character of several bytes leads, if they all lead to one state.
    pub fn wide_target(&self, state: StateId) -> Option<StateId> {
        let mut targets = self.wide_classes.iter().map(|&class| self.next(state, class));
        let first = targets.next().unwrap_or(StateId::DEAD);
        targets.all(|target| target == first).then_some(first)
    }
}
