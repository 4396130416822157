//! The minimal DFA in the engine's terms: state 0 is dead, and symbols that no state tells apart
//! are one class.

use lexgen_runtime::engine::ids::{ClassId, RuleId, StateId};
use lexgen_runtime::engine::tables::Accept;

use super::accepts::{Accepts, engine_state};
use crate::charset::{CharSet, InputUnit};
use crate::finite::alphabet::Alphabet;
use crate::finite::dfa::{Dfa, Interner};
use crate::grammar::Grammar;

pub struct ClassDfa {
    pub unit: InputUnit,
    alphabet: Alphabet,
    /// `None` for the symbol that is the end of input.
    class_of_symbol: Vec<Option<ClassId>>,
    /// For each class, where each state goes.
    pub columns: Vec<Vec<u32>>,
    /// The class of each character that is one byte long.
    pub narrow_classes: Vec<ClassId>,
    /// The classes that hold a character of several bytes.
    pub wide_classes: Vec<ClassId>,
    /// Two for each mode, as in the DFA.
    pub starts: Vec<StateId>,
    pub accepts: Accepts,
}

impl ClassDfa {
    pub fn of(grammar: &Grammar, dfa: &Dfa, accepts: Accepts) -> ClassDfa {
        let unit = grammar.unit;
        let mut columns = Interner::default();
        let mut class_of_symbol = Vec::new();
        let mut wide_classes = Vec::new();
        let universe = unit.universe();
        for (symbol, members) in dfa.alphabet.symbols().iter().enumerate() {
            let members = members.intersection(&universe);
            if members.is_empty() {
                class_of_symbol.push(None);
                continue;
            }
            let targets = dfa.moves.iter().skip(symbol).step_by(dfa.alphabet.symbol_count());
            let mut column = vec![StateId::DEAD.0];
            column.extend(targets.map(|&target| engine_state(target).0));
            let class = ClassId(columns.intern(column));
            class_of_symbol.push(Some(class));
            if unit == InputUnit::Char && !members.difference(&CharSet::ascii()).is_empty() {
                wide_classes.push(class);
            }
        }
        wide_classes.sort_unstable();
        wide_classes.dedup();
        let mode_starts = &dfa.starts[..2 * grammar.modes.len()];
        let mut classed = ClassDfa {
            unit,
            alphabet: dfa.alphabet.clone(),
            class_of_symbol,
            columns: columns.keys,
            narrow_classes: Vec::new(),
            wide_classes,
            starts: mode_starts.iter().map(|&start| engine_state(start)).collect(),
            accepts,
        };
        let narrow = if unit == InputUnit::Char { 0..0x80 } else { 0..0x100 };
        classed.narrow_classes = narrow.map(|member| classed.class_run_at(member).0).collect();
        classed
    }

    pub fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.state_count() as u32).map(StateId)
    }

    pub fn state_count(&self) -> usize {
        self.accepts.by_state.len()
    }

    /// The class of a character, and the last of the characters after it that are sure to share it.
    pub fn class_run_at(&self, member: u32) -> (ClassId, u32) {
        let run = self.alphabet.symbol_run_at(member);
        let run = run.and_then(|(symbol, last)| Some((self.class_of_symbol[symbol]?, last)));
        run.expect("a scanner's alphabet holds every character")
    }

    pub fn next(&self, state: StateId, class: ClassId) -> StateId {
        StateId(self.columns[class.0 as usize][state.0 as usize])
    }

    pub fn classes(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.columns.len() as u32).map(ClassId)
    }

    /// The byte has to be a whole character.
    pub fn next_on_byte(&self, state: StateId, byte: u8) -> StateId {
        self.next(state, self.narrow_classes[usize::from(byte)])
    }

    pub fn accepts(&self, state: StateId) -> bool {
        self.accepts.by_state[state.0 as usize] != Accept::NONE
    }

    /// The rule that has matched in a state, if there is nothing to check or to cut.
    pub fn unconditional_rule(&self, state: StateId) -> Option<RuleId> {
        let Accept(accept) = self.accepts.by_state[state.0 as usize];
        (self.accepts(state) && accept < self.accepts.first_choice).then_some(RuleId(accept))
    }

    /// Whether a rule with `$` matches if the input ends in a state.
    pub fn accepts_at_end(&self, state: StateId) -> bool {
        self.accepts.at_end.get(state.0 as usize).is_some_and(|&accept| accept != Accept::NONE)
    }

    /// Whether a state has no transitions.
    pub fn is_final(&self, state: StateId) -> bool {
        !self.accepts_at_end(state)
            && self.classes().all(|class| self.next(state, class) == StateId::DEAD)
    }

    /// All the states that `classes` lead to from a state, itself first. `None` if over `most`.
    pub fn closure(&self, from: StateId, classes: &[ClassId], most: usize) -> Option<Vec<StateId>> {
        let mut states = vec![from];
        let mut explored = 0;
        while let Some(&state) = states.get(explored) {
            for next in classes.iter().map(|&class| self.next(state, class)) {
                if !states.contains(&next) {
                    states.push(next);
                }
                if states.len() > most {
                    return None;
                }
            }
            explored += 1;
        }
        Some(states)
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
