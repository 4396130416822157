//! What stands in for a generated scanner's shortcuts: the same DFA in one flat table, whose loops
//! do nothing but look up. They give up wherever the scanner would have to back up or look ahead.
//!
//! Where the DFA would die at the end of a match, the table goes on as the start state would. So
//! one loop finds many matches, with no branch on where they end for a processor to mispredict.

use lexgen_automata::charset::InputUnit;
use lexgen_automata::tables::Tables;
use lexgen_runtime::engine::ids::{Match, RuleId, StateId};
use lexgen_runtime::engine::tables::Tables as TablesView;

/// A larger table would miss the cache more often than the packed one.
const MAX_CELLS: usize = 1 << 21;

/// The bytes that are scanned at once. An offset among them is a `u8`.
const BATCH_BYTES: usize = 256;

/// In a cell, the match does not end before this character.
const MATCH_CONTINUES: RuleId = RuleId::SKIP;
/// In a cell, the match may end before this character, but it takes the tables to say with what.
const DEFER_TO_TABLES: RuleId = RuleId::NONE;

#[derive(Clone, Copy)]
struct Cell {
    next: StateId,
    /// The rule whose match ends before this character.
    ended_rule: RuleId,
}

/// The table has a column for each class, so that only one load has to wait for the state.
pub(crate) struct FlatDfa {
    /// Where the column of each character of one byte starts.
    narrow_columns: [usize; 256],
    /// Below this, a byte is a whole character.
    first_wide: u32,
    cells: Vec<Cell>,
    /// For each state, the rule of a match that ends in it.
    rules: Vec<RuleId>,
    /// The start states. There are none if the table would be too large, and it then finds nothing.
    starts: Vec<StateId>,
}

/// Matches that have been found ahead, one directly after another.
#[derive(Clone)]
pub struct FlatBatch {
    /// For each match, its rule in the high bits, and in the low byte its end as an offset from `base`.
    found: [u32; BATCH_BYTES],
    count: usize,
    taken: usize,
    base: usize,
    /// Where the next match to be taken starts.
    start: usize,
}

impl FlatDfa {
    /// Flattens `tables`. A batch stops at a rule that `changes_mode`, since what follows would
    /// have been scanned in the wrong mode.
    pub(crate) fn new(tables: &Tables, changes_mode: impl Fn(RuleId) -> bool) -> FlatDfa {
        let dfa = &tables.class_dfa;
        let mut rules = Vec::new();
        for state in dfa.states() {
            rules.push(match dfa.unconditional_rule(state) {
                Some(rule) if !dfa.accepts_at_end(state) => rule,
                _ => DEFER_TO_TABLES,
            });
        }
        let mut narrow_columns = [0; 256];
        for (column, class) in narrow_columns.iter_mut().zip(&dfa.narrow_classes) {
            *column = class.0 as usize * dfa.state_count();
        }
        let first_wide = if dfa.unit == InputUnit::Char { 0x80 } else { 0x100 };
        let mut flat =
            FlatDfa { narrow_columns, first_wide, cells: Vec::new(), rules, starts: Vec::new() };
        if dfa.classes().count() * dfa.state_count() > MAX_CELLS {
            return flat;
        }
        for class in dfa.classes() {
            for (state, &rule) in dfa.states().zip(&flat.rules) {
                flat.cells.push(match dfa.next(state, class) {
                    StateId::DEAD => Cell {
                        next: dfa.next(dfa.starts[0], class),
                        ended_rule: if changes_mode(rule) { DEFER_TO_TABLES } else { rule },
                    },
                    next => Cell { next, ended_rule: MATCH_CONTINUES },
                });
            }
        }
        flat.starts.clone_from(&dfa.starts);
        flat
    }

    /// Returns the cell for the character at `at`, and that character's length.
    #[inline(always)]
    fn step(
        &self,
        tables: &TablesView,
        state: StateId,
        bytes: &[u8],
        at: usize,
    ) -> Option<(Cell, usize)> {
        let &byte = bytes.get(at)?;
        let (column, length) = if u32::from(byte) < self.first_wide {
            (self.narrow_columns[usize::from(byte)], 1)
        } else {
            let symbol = tables.wide_classes.classify(&bytes[at..])?;
            (symbol.class.0 as usize * self.rules.len(), symbol.length)
        };
        Some((*self.cells.get(column..)?.get(state.0 as usize)?, length))
    }

    /// Returns the match at `start`, from the start state with this index, if it needs no backing up.
    pub(crate) fn find(
        &self,
        tables: &TablesView,
        bytes: &[u8],
        start: usize,
        start_index: usize,
    ) -> Option<Match> {
        let mut state = *self.starts.get(start_index)?;
        let mut end = start;
        while let Some((Cell { next, ended_rule: MATCH_CONTINUES }, length)) =
            self.step(tables, state, bytes, end)
        {
            state = next;
            end += length;
        }
        let rule = self.rules[state.0 as usize];
        (rule != DEFER_TO_TABLES && end > start).then_some(Match { rule, start, end })
    }

    /// Fills `batch` with the matches that end soon after `start`. This is only for the first mode
    /// of a scanner that has no `^` or look-behind. Returns `None` if no match starts there.
    pub(crate) fn fill(
        &self,
        batch: &mut FlatBatch,
        tables: &TablesView,
        bytes: &[u8],
        start: usize,
    ) -> Option<()> {
        let bytes = &bytes[start..];
        // No rule wins without reading.
        let first = self.step(tables, *self.starts.first()?, bytes, 0);
        let (Cell { next: mut state, .. }, mut at) =
            first.filter(|(cell, _)| cell.ended_rule == MATCH_CONTINUES)?;
        let mut count = 0;
        while at < BATCH_BYTES
            && let Some((cell, length)) = self.step(tables, state, bytes, at)
            && cell.ended_rule != DEFER_TO_TABLES
        {
            // The slot is always written, and kept only if a match has ended, which saves a branch.
            batch.found[count % BATCH_BYTES] = cell.ended_rule.0 << u8::BITS | at as u32;
            count += usize::from(cell.ended_rule != MATCH_CONTINUES);
            state = cell.next;
            at += length;
        }
        batch.count = count;
        batch.taken = 0;
        batch.base = start;
        batch.start = start;
        Some(())
    }
}

impl FlatBatch {
    #[inline(always)]
    pub(crate) fn take(&mut self) -> Option<Match> {
        let packed = *self.found[..self.count].get(self.taken)?;
        let end = self.base + usize::from(packed as u8);
        self.taken += 1;
        Some(Match {
            rule: RuleId(packed >> u8::BITS),
            start: std::mem::replace(&mut self.start, end),
            end,
        })
    }

    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        self.count = 0;
    }
}

impl Default for FlatBatch {
    fn default() -> FlatBatch {
        FlatBatch { found: [0; BATCH_BYTES], count: 0, taken: 0, base: 0, start: 0 }
    }
}
