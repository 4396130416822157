//! Lays out an NFA as tables for the runtime's `simulation`, which follows all its paths at once.
//!
//! That is slower than a walk, but the tables grow only in proportion to the NFA.

use lexgen_runtime::engine::simulation::CAPACITY;

use super::classes::merge_columns;
use super::graph::Row;
use super::nfa::PriorityNfa;
use super::steps::WalkTables;
use crate::charset::InputUnit;
use crate::finite::StateIndex;
use crate::interner::Interner;
use crate::limits::{Budget, LimitExceeded};
use crate::tables::numbers::OwnedNumbers;

/// Returns whether the runtime has room for a thread in each state that one can be in: the start, and
/// each state after a character.
pub(crate) fn is_possible(nfa: &PriorityNfa) -> bool {
    let states = 0..nfa.state_count() as StateIndex;
    states.filter(|&state| nfa.read_move(state).is_some()).count() < CAPACITY
}

/// Returns the tables. The simulation has to be possible.
pub(crate) fn lay_out(
    nfa: &PriorityNfa,
    unit: InputUnit,
    budget: &mut Budget,
) -> Result<WalkTables, LimitExceeded> {
    let mut builder = Builder::default();
    let mut rows = Vec::new();
    builder.states.intern(nfa.start);
    while let Some(&state) = builder.states.keys.get(rows.len()) {
        rows.push(builder.row(nfa, state, budget)?);
    }

    let merged = merge_columns(&Vec::from_iter(&rows), &nfa.alphabet, unit, budget)?;
    let mut choices = Vec::new();
    for (state, row) in rows.iter().enumerate() {
        for column in &merged.columns {
            choices.extend(column[state]);
        }
        let at_end_of_match = row[nfa.alphabet.symbol_count()];
        choices.extend(at_end_of_match);
    }
    Ok(WalkTables {
        classes: merged.classes,
        marks: OwnedNumbers::new(&builder.marks),
        choices: OwnedNumbers::new(&choices),
        moves: OwnedNumbers::new(&builder.moves),
        ..WalkTables::empty()
    })
}

/// A move as the runtime has it: the next state, and a range of marks.
type Move = [u32; 3];

#[derive(Default)]
struct Builder {
    /// Numbers the states that a thread can be in.
    states: Interner<StateIndex>,
    marks: Vec<u32>,
    moves: Vec<u32>,
    lists: Interner<Vec<Move>>,
    /// Where each of `lists` starts in `moves`.
    list_starts: Vec<u32>,
}

impl Builder {
    /// Returns where the moves of `state` are listed for each symbol, and last for the end of the match.
    ///
    /// Every entry is `Some`. A thread with no move has to die, so no symbol may be sent just anywhere.
    fn row(
        &mut self,
        nfa: &PriorityNfa,
        state: StateIndex,
        budget: &mut Budget,
    ) -> Result<Row, LimitExceeded> {
        let end_of_match = [nfa.alphabet.symbol_count()];
        let mut moves_of_symbol = vec![Vec::new(); nfa.alphabet.symbol_count() + 1];
        budget.spend(moves_of_symbol.len() * Budget::STORAGE_COST)?;
        for path in nfa.paths_from(state) {
            let (symbols, next_state) = match nfa.read_move(path.target) {
                Some(read) => (read.symbols, self.states.intern(read.next)),
                None => (&end_of_match[..], 0),
            };
            budget.spend((3 * symbols.len() + path.marks.len()) * Budget::STORAGE_COST)?;
            let first_mark = self.marks.len() as u32;
            self.marks.extend(path.marks.iter().map(|slot| slot.0));
            for &symbol in symbols {
                moves_of_symbol[symbol].push([next_state, first_mark, self.marks.len() as u32]);
            }
        }
        Ok(moves_of_symbol.iter().map(|list| Some(self.start_of_list(list))).collect())
    }

    /// Returns where `list` starts in `moves`, and adds it if it is new.
    fn start_of_list(&mut self, list: &[Move]) -> u32 {
        let index = self.lists.intern_borrowed(list) as usize;
        if index == self.list_starts.len() {
            self.list_starts.push(self.moves.len() as u32);
            self.moves.push(list.len() as u32);
            self.moves.extend_from_slice(list.as_flattened());
        }
        self.list_starts[index]
    }
}
