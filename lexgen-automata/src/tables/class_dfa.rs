//! The minimal DFA in the engine's terms: state 0 is dead, and symbols that no state tells apart
//! are one *class*.
//!
//! A *narrow* character is one byte long, and a *wide* one is several.

use lexgen_runtime::engine::ids::{ClassId, RuleId, StateId};
use lexgen_runtime::engine::tables::Accept;

use super::accepts::{Accepts, engine_state};
use super::byte_sets::{ByteFlags, NO_BYTES};
use crate::charset::InputUnit;
use crate::finite::alphabet::Alphabet;
use crate::finite::dfa::Dfa;
use crate::grammar::Grammar;
use crate::interner::Interner;
use crate::sorting;

/// The automaton that the tables store, before it is packed into bytes.
pub struct ClassDfa {
    pub unit: InputUnit,
    alphabet: Alphabet,
    /// The class of each symbol. The symbol for the end of input has none.
    class_of_symbol: Vec<Option<ClassId>>,
    /// For each class, the state that each state goes to.
    pub columns: Vec<Vec<u32>>,
    /// The class of each narrow character.
    pub narrow_classes: Vec<ClassId>,
    /// The classes that hold a wide character, in ascending order.
    pub(crate) wide_classes: Vec<ClassId>,
    /// The start states of the modes, in the order of [`Grammar::starts`].
    pub starts: Vec<StateId>,
    pub(crate) starts_per_mode: usize,
    /// The look-behind group of each class.
    pub(crate) groups: Vec<u32>,
    pub(crate) accepts: Accepts,
}

impl ClassDfa {
    /// Renumbers the states of `dfa`, and merges the symbols whose columns are equal, unless
    /// look-behind tells them apart.
    pub(crate) fn new(grammar: &Grammar, dfa: &Dfa, accepts: Accepts) -> ClassDfa {
        let unit = grammar.unit;
        let universe = unit.universe();
        let mut columns = Interner::default();
        let mut class_of_symbol = Vec::new();
        let mut wide_classes = Vec::new();
        for (symbol, members) in dfa.alphabet.symbols().iter().enumerate() {
            let members = members.intersection(&universe);
            if members.is_empty() {
                class_of_symbol.push(None);
                continue;
            }
            // The group takes part in the comparison as one more entry of the column.
            let mut key = column(dfa, symbol);
            key.push(grammar.starts.context_after(members.ranges()[0].0).group);
            let class = columns.intern(key);
            class_of_symbol.push(Some(ClassId(class)));
            if unit == InputUnit::Char && members.has_non_ascii() {
                wide_classes.push(class);
            }
        }
        sorting::sort_and_dedup(&mut wide_classes);
        let mut groups = Vec::new();
        for key in &mut columns.keys {
            groups.extend(key.pop());
        }

        let mut class_dfa = ClassDfa {
            unit,
            alphabet: dfa.alphabet.clone(),
            class_of_symbol,
            columns: columns.keys,
            narrow_classes: Vec::new(),
            wide_classes: Vec::new(),
            starts: Vec::new(),
            starts_per_mode: grammar.starts.count_per_mode(),
            groups,
            accepts,
        };
        for member in 0..unit.narrow_count() {
            let (class, _) = class_dfa.class_run_at(member);
            class_dfa.narrow_classes.push(class);
        }
        for &class in &wide_classes {
            class_dfa.wide_classes.push(ClassId(class));
        }
        for &start in &dfa.starts[..grammar.start_count()] {
            class_dfa.starts.push(engine_state(start));
        }
        class_dfa
    }

    pub(crate) fn mode_count(&self) -> usize {
        self.starts.len() / self.starts_per_mode
    }

    /// Returns a mode's start states for within a line and at the start of one, unless they depend on
    /// look-behind too.
    pub(crate) fn start_pair(&self, mode: usize) -> Option<[StateId; 2]> {
        let starts = &self.starts[mode * self.starts_per_mode..][..self.starts_per_mode];
        let (&first, others) = starts.as_chunks().0.split_first()?;
        others.iter().all(|&pair| pair == first).then_some(first)
    }

    pub fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.state_count() as u32).map(StateId)
    }

    /// Returns the number of states, with the dead one.
    pub fn state_count(&self) -> usize {
        self.accepts.by_state.len()
    }

    pub fn classes(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.columns.len() as u32).map(ClassId)
    }

    /// Returns the class of a character, and the inclusive end of a run of characters that share
    /// it.
    pub fn class_run_at(&self, member: u32) -> (ClassId, u32) {
        if let Some((symbol, run_end)) = self.alphabet.symbol_run_at(member)
            && let Some(class) = self.class_of_symbol[symbol]
        {
            return (class, run_end);
        }
        unreachable!("a scanner's alphabet holds every character")
    }

    pub fn next(&self, state: StateId, class: ClassId) -> StateId {
        StateId(self.columns[class.0 as usize][state.0 as usize])
    }

    /// Returns the state that a narrow character leads to.
    pub(crate) fn next_on_byte(&self, state: StateId, byte: u8) -> StateId {
        self.next(state, self.narrow_classes[usize::from(byte)])
    }

    pub(crate) fn is_accepting(&self, state: StateId) -> bool {
        self.accepts.by_state[state.0 as usize] != Accept::NONE
    }

    /// Returns the rule that has matched in a state, if there is nothing to check or to cut.
    pub fn unconditional_rule(&self, state: StateId) -> Option<RuleId> {
        let accept = self.accepts.by_state[state.0 as usize];
        let is_rule = accept != Accept::NONE && accept.0 < self.accepts.first_choice_accept;
        if is_rule { Some(RuleId(accept.0)) } else { None }
    }

    /// Returns whether a rule with `$` matches if the input ends in this state.
    pub fn accepts_at_end(&self, state: StateId) -> bool {
        match self.accepts.at_end.get(state.0 as usize) {
            Some(&accept) => accept != Accept::NONE,
            None => false,
        }
    }

    /// Returns whether a state has no transitions, not even on the end of input.
    pub(crate) fn is_dead_end(&self, state: StateId) -> bool {
        for column in &self.columns {
            if StateId(column[state.0 as usize]) != StateId::DEAD {
                return false;
            }
        }
        !self.accepts_at_end(state)
    }

    /// Returns `from` and all the states that strings of `classes` lead to from it, or `None` if
    /// they are more than `max_states`. That bound has to be small, since the search is quadratic.
    pub(crate) fn reachable_states(
        &self,
        from: StateId,
        classes: &[ClassId],
        max_states: usize,
    ) -> Option<Vec<StateId>> {
        let mut states = vec![from];
        let mut explored = 0;
        while let Some(&state) = states.get(explored) {
            for &class in classes {
                let next = self.next(state, class);
                if !states.contains(&next) {
                    states.push(next);
                }
                if states.len() > max_states {
                    return None;
                }
            }
            explored += 1;
        }
        Some(states)
    }

    /// Returns each narrow character with the state that it leads to.
    pub(crate) fn narrow_row(&self, state: StateId) -> Vec<(u8, StateId)> {
        let mut row = Vec::with_capacity(self.narrow_classes.len());
        for &class in &self.narrow_classes {
            row.push((row.len() as u8, self.next(state, class)));
        }
        row
    }

    /// Returns the state that every wide character leads to, if they all lead to the same one.
    pub(crate) fn wide_target(&self, state: StateId) -> Option<StateId> {
        let Some(&first_class) = self.wide_classes.first() else { return Some(StateId::DEAD) };
        let target = self.next(state, first_class);
        for &class in &self.wide_classes {
            if self.next(state, class) != target {
                return None;
            }
        }
        Some(target)
    }

    /// Returns the bytes on which a state goes to itself. The bytes of wide characters are all in
    /// or all out, so a run of these bytes ends between two characters.
    pub(crate) fn self_loop_bytes(&self, state: StateId) -> ByteFlags {
        let mut bytes = NO_BYTES;
        for &(byte, target) in &self.narrow_row(state) {
            bytes[usize::from(byte)] = target == state;
        }
        if self.unit == InputUnit::Char && self.wide_target(state) == Some(state) {
            bytes[0x80..].fill(true);
        }
        bytes
    }
}

/// Returns the state that `symbol` leads to from each of the engine's states.
fn column(dfa: &Dfa, symbol: usize) -> Vec<u32> {
    let width = dfa.alphabet.symbol_count();
    let mut column = Vec::with_capacity(dfa.state_count() + 2);
    column.push(StateId::DEAD.0);
    for row in dfa.moves.chunks_exact(width) {
        column.push(engine_state(row[symbol]).0);
    }
    column
}
