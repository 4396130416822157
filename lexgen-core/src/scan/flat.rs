//! What stands in for a generated scanner's shortcuts: the same DFA in one flat table, whose loops
//! do nothing but look up. They give up wherever the scanner would have to back up or look ahead.
//!
//! Where the DFA would die at the end of a match, the table goes on as the start state would. So
//! one loop finds many matches, with no branch on where they end for a processor to mispredict.

use lexgen_automata::charset::InputUnit;
use lexgen_automata::tables::Tables;
use lexgen_runtime::engine::ids::{ClassId, Match, RuleId, StateId};
use lexgen_runtime::engine::tables as view;

/// A larger table would miss the cache more often than the packed one.
const MOST_CELLS: usize = 1 << 21;

/// The bytes that are scanned at once. An offset among them is a `u8`.
const STRETCH: usize = 256;

/// In a cell, the match does not end before this character.
const GOES_ON: RuleId = RuleId::SKIP;
const GIVES_UP: RuleId = RuleId::NONE;

#[derive(Clone, Copy)]
struct Cell {
    next: StateId,
    /// The rule whose match ends before this character.
    ended: RuleId,
}

/// It has a column for each class, so that only one load has to wait for the state.
pub struct FlatDfa {
    /// Where the column of each character of one byte starts.
    narrow_columns: [usize; 256],
    /// Below this, a byte is a whole character.
    first_wide: u32,
    cells: Vec<Cell>,
    /// For each state, the rule of a match that ends in it.
    rules: Vec<RuleId>,
    /// There are none if the table would be too large.
    starts: Vec<StateId>,
}

/// Matches that have been found ahead, one directly after another.
#[derive(Clone)]
pub struct Batch {
    /// Each one's rule, and below that its end from `base`.
    found: [u32; STRETCH],
    count: usize,
    taken: usize,
    base: usize,
    /// Where the next starts.
    start: usize,
}

impl FlatDfa {
    /// No match is found ahead of a rule that `changes_mode`.
    pub fn new(tables: &Tables, changes_mode: impl Fn(RuleId) -> bool) -> FlatDfa {
        let classed = &tables.class_dfa;
        let rule_of = |state| {
            classed
                .unconditional_rule(state)
                .filter(|_| !classed.accepts_at_end(state))
                .unwrap_or(GIVES_UP)
        };
        let cell = |state, class| match (classed.next(state, class), rule_of(state)) {
            (StateId::DEAD, rule) => {
                let ended = if changes_mode(rule) { GIVES_UP } else { rule };
                Cell { next: classed.next(classed.starts[0], class), ended }
            }
            (next, _) => Cell { next, ended: GOES_ON },
        };
        let column = |class| classed.states().map(move |state| cell(state, class));
        let column_start = |byte| {
            classed
                .narrow_classes
                .get(byte)
                .map_or(0, |class: &ClassId| class.0 as usize * classed.state_count())
        };
        let fits = classed.classes().count() * classed.state_count() <= MOST_CELLS;
        FlatDfa {
            narrow_columns: std::array::from_fn(column_start),
            first_wide: if classed.unit == InputUnit::Char { 0x80 } else { 0x100 },
            cells: classed.classes().filter(|_| fits).flat_map(column).collect(),
            rules: classed.states().map(rule_of).collect(),
            starts: if fits { classed.starts.clone() } else { Vec::new() },
        }
    }

    /// The cell for the character at `at`, and that character's length.
    #[inline(always)]
    fn step(
        &self,
        tables: &view::Tables,
        state: StateId,
        bytes: &[u8],
        at: usize,
    ) -> Option<(Cell, usize)> {
        let &byte = bytes.get(at)?;
        let (column, length) = if u32::from(byte) < self.first_wide {
            (self.narrow_columns[usize::from(byte)], 1)
        } else {
            let symbol = tables.wide_classes.symbol(&bytes[at..])?;
            (symbol.class.0 as usize * self.rules.len(), symbol.length)
        };
        Some((*self.cells.get(column..)?.get(state.0 as usize)?, length))
    }

    /// One match, from any start.
    pub fn find(
        &self,
        tables: &view::Tables,
        bytes: &[u8],
        start: usize,
        start_index: usize,
    ) -> Option<Match> {
        let mut state = *self.starts.get(start_index)?;
        let mut end = start;
        while let Some((Cell { next, ended: GOES_ON }, length)) =
            self.step(tables, state, bytes, end)
        {
            state = next;
            end += length;
        }
        let rule = self.rules[state.0 as usize];
        (rule != GIVES_UP && end > start).then_some(Match { rule, start, end })
    }

    /// The matches that end soon after `start`, in the first mode of a scanner that has no `^`.
    pub fn fill(
        &self,
        batch: &mut Batch,
        tables: &view::Tables,
        bytes: &[u8],
        start: usize,
    ) -> Option<()> {
        let bytes = &bytes[start..];
        // No rule wins without reading.
        let first = self.step(tables, *self.starts.first()?, bytes, 0);
        let (Cell { next: mut state, .. }, mut at) =
            first.filter(|(cell, _)| cell.ended == GOES_ON)?;
        let mut count = 0;
        while at < STRETCH
            && let Some((cell, length)) = self.step(tables, state, bytes, at)
            && cell.ended != GIVES_UP
        {
            batch.found[count % STRETCH] = cell.ended.0 << u8::BITS | at as u32;
            count += usize::from(cell.ended != GOES_ON);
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

impl Batch {
    #[inline(always)]
    pub fn take(&mut self) -> Option<Match> {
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
    pub fn clear(&mut self) {
        self.count = 0;
    }
}

impl Default for Batch {
    fn default() -> Batch {
        Batch { found: [0; STRETCH], count: 0, taken: 0, base: 0, start: 0 }
    }
}
