//! Lays out the strides of a walk as the runtime's tables.

use lexgen_runtime::engine::captures::step::{THEN_CHOOSE, THEN_STEP, THEN_STOP};
use lexgen_runtime::engine::ids::ClassId;
use lexgen_runtime::engine::vector::ByteSet;

use super::classes::{self, Classes, MergedColumns};
use super::graph::{Graph, JunctionIndex, Row, StepIndex};
use super::strides::{Next, Stride, StrideBuilder};
use crate::charset::InputUnit;
use crate::finite::alphabet::Alphabet;
use crate::interner::Interner;
use crate::limits::{Budget, LimitExceeded};
use crate::tables::numbers::OwnedNumbers;
use crate::tables::trie::OwnedWideClasses;

/// The tables of a walk. The runtime's `Program` explains the fields.
pub(crate) struct WalkTables {
    pub(crate) classes: Classes,
    pub(crate) steps: OwnedNumbers,
    pub(crate) marks: OwnedNumbers,
    pub(crate) runs: Vec<ByteSet>,
    pub(crate) choices: OwnedNumbers,
    pub(crate) backward: OwnedNumbers,
    pub(crate) moves: OwnedNumbers,
}

impl WalkTables {
    /// Returns the tables for a pattern that needs no walk.
    pub(crate) fn empty() -> WalkTables {
        let empty = || OwnedNumbers::new(&[]);
        let wide = OwnedWideClasses::One(ClassId(0));
        WalkTables {
            classes: Classes { narrow: empty(), wide, count: 0 },
            steps: empty(),
            marks: empty(),
            runs: Vec::new(),
            choices: empty(),
            backward: empty(),
            moves: empty(),
        }
    }
}

/// The strides that a walk can reach, and the junctions at which it still has to choose.
struct ShortenedWalk<'a> {
    strides: Vec<Stride<'a>>,
    /// The step that each stride starts with, except for the first stride, which has none.
    first_steps: Interner<StepIndex>,
    /// The number of such a junction is its row in the table of choices.
    choosing_junctions: Interner<JunctionIndex>,
}

impl<'a> ShortenedWalk<'a> {
    fn new(
        graph: &'a Graph,
        alphabet: &'a Alphabet,
        unit: InputUnit,
        budget: &mut Budget,
    ) -> Result<ShortenedWalk<'a>, LimitExceeded> {
        let builder = StrideBuilder::new(graph, alphabet, unit);
        let mut strides = vec![builder.first_stride(budget)?];
        let mut first_steps = Interner::default();
        let mut choosing_junctions = Interner::default();
        let mut explored = 0;
        while let Some(stride) = strides.get(explored) {
            let next_steps = match stride.next {
                Next::Stop => &[][..],
                Next::Step(step) => &[Some(step)],
                Next::Choose(junction) => {
                    choosing_junctions.intern(junction);
                    &graph.junctions[junction as usize]
                }
            };
            for &entry in next_steps {
                let Some(step) = entry else { continue };
                budget.spend(1)?;
                if first_steps.get(&step).is_none() {
                    first_steps.intern(step);
                    strides.push(builder.stride_from(step, budget)?);
                }
            }
            explored += 1;
        }
        Ok(ShortenedWalk { strides, first_steps, choosing_junctions })
    }

    /// Returns the index of the stride that starts with `step`. Where no match can lead, it is 0.
    fn stride_index(&self, step: Option<StepIndex>) -> u32 {
        let Some(step) = step else { return 0 };
        self.first_steps.get(&step).expect("every step that can be chosen starts a stride") + 1
    }
}

/// Shortens the walk in `graph`, and returns its tables.
pub(crate) fn lay_out(
    graph: &Graph,
    alphabet: &Alphabet,
    unit: InputUnit,
    budget: &mut Budget,
) -> Result<WalkTables, LimitExceeded> {
    let mut walk = ShortenedWalk::new(graph, alphabet, unit, budget)?;
    let mut choice_rows: Vec<&Row> = Vec::new();
    for &junction in &walk.choosing_junctions.keys {
        choice_rows.push(&graph.junctions[junction as usize]);
    }

    // Only one table is indexed by symbols, and so by classes: the backward automaton if there is
    // one, and otherwise the choices.
    let mut choices = Vec::new();
    let mut backward = Vec::new();
    let merged: MergedColumns;
    if let Some(backward_rows) = &graph.backward {
        let mut rows = Vec::new();
        for row in backward_rows {
            rows.push(row);
        }
        merged = classes::merge_columns(&rows, alphabet, unit, budget)?;
        for state in 0..rows.len() {
            for column in &merged.columns {
                backward.push(column[state].unwrap_or(0));
            }
        }
        for &row in &choice_rows {
            for &step in row {
                choices.push(walk.stride_index(step));
            }
        }
    } else {
        merged = classes::merge_columns(&choice_rows, alphabet, unit, budget)?;
        for (index, row) in choice_rows.iter().enumerate() {
            for column in &merged.columns {
                choices.push(walk.stride_index(column[index]));
            }
            let at_end_of_match = row[alphabet.symbol_count()];
            choices.push(walk.stride_index(at_end_of_match));
        }
    }
    let row_length = choices.len().checked_div(choice_rows.len()).unwrap_or(0) as u32;

    let mut steps = Vec::new();
    let mut marks = Vec::new();
    let mut runs = Interner::default();
    for stride in &walk.strides {
        let first_mark = marks.len() as u32;
        for slot in stride.marks {
            marks.push(slot.0);
        }
        let run = match stride.run {
            Some(set) => runs.intern(set) + 1,
            None => 0,
        };
        let (then, target) = match stride.next {
            Next::Stop => (THEN_STOP, 0),
            Next::Step(step) => (THEN_STEP, walk.stride_index(Some(step))),
            Next::Choose(junction) => {
                (THEN_CHOOSE, walk.choosing_junctions.intern(junction) * row_length)
            }
        };
        steps.extend_from_slice(&[
            first_mark,
            marks.len() as u32,
            stride.skipped_bytes as u32,
            u32::from(stride.takes_character),
            run,
            then,
            target,
        ]);
    }
    Ok(WalkTables {
        classes: merged.classes,
        steps: OwnedNumbers::new(&steps),
        marks: OwnedNumbers::new(&marks),
        runs: runs.keys,
        choices: OwnedNumbers::new(&choices),
        backward: OwnedNumbers::new(&backward),
        moves: OwnedNumbers::new(&[]),
    })
}
