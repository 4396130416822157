//! Shortens a walk, and lays it out as the runtime's tables.
//!
//! A step passes over the whole of a loop at once, takes in the steps that are sure to follow it,
//! and stops the walk if no mark is left to come.

use lexgen_runtime::engine::captures::step::{THEN_CHOOSE, THEN_STEP, THEN_STOP};
use lexgen_runtime::engine::ids::ClassId;
use lexgen_runtime::engine::vector::ByteSet;

use super::classes::{self, Classes, Merged, is_wide};
use super::graph::{Graph, Row, Step};
use super::nfa::Slot;
use crate::charset::InputUnit;
use crate::finite::StateIndex;
use crate::finite::alphabet::Alphabet;
use crate::finite::dfa::Interner;
use crate::limits::{Budget, LimitExceeded};
use crate::tables::byte_sets::{self, Bytes};
use crate::tables::numbers::OwnedNumbers;
use crate::tables::trie::Wide;

pub struct Walk {
    pub classes: Classes,
    pub steps: OwnedNumbers,
    pub marks: OwnedNumbers,
    pub runs: Vec<ByteSet>,
    pub choices: OwnedNumbers,
    pub backward: OwnedNumbers,
}

impl Walk {
    pub fn none() -> Walk {
        let empty = || OwnedNumbers::new(&[]);
        let classes = Classes { narrow: empty(), wide: Wide::One(ClassId(0)), count: 0 };
        Walk {
            classes,
            steps: empty(),
            marks: empty(),
            runs: Vec::new(),
            choices: empty(),
            backward: empty(),
        }
    }
}

/// As in the runtime's `step`.
#[derive(Default)]
struct Stride<'a> {
    marks: &'a [Slot],
    skip: usize,
    takes_character: bool,
    run: Option<ByteSet>,
    then: Then,
}

#[derive(Clone, Copy, Default)]
enum Then {
    #[default]
    Stop,
    Step(StateIndex),
    Choose {
        junction: StateIndex,
    },
}

struct Shortener<'a> {
    graph: &'a Graph,
    alphabet: &'a Alphabet,
    unit: InputUnit,
    /// For each junction, whether any mark can follow it.
    leads_to_marks: Vec<bool>,
}

pub fn lay_out(
    graph: &Graph,
    alphabet: &Alphabet,
    unit: InputUnit,
    budget: &mut Budget,
) -> Result<Walk, LimitExceeded> {
    let shortener = Shortener { graph, alphabet, unit, leads_to_marks: leading_to_marks(graph) };
    // The first stride has no step of its own, and leads to the first junction.
    let mut strides = vec![shortener.lengthened(Stride::default(), Some(0), budget)?];
    let mut reached = Interner::<StateIndex>::default();
    let mut chosen_at = Interner::<StateIndex>::default();
    let mut explored = 0;
    while let Some(stride) = strides.get(explored) {
        let next = match stride.then {
            Then::Stop => Vec::new(),
            Then::Step(step) => vec![step],
            Then::Choose { junction } => {
                chosen_at.intern(junction);
                graph.junctions[junction as usize].iter().flatten().copied().collect()
            }
        };
        budget.spend(next.len())?;
        for step in next {
            if reached.get(&step).is_none() {
                reached.intern(step);
                strides.push(shortener.stride(step, budget)?);
            }
        }
        explored += 1;
    }
    let stride_of = |step: StateIndex| reached.get(&step).map_or(0, |number| number + 1);

    let rows =
        Vec::from_iter(chosen_at.keys.iter().map(|&junction| &graph.junctions[junction as usize]));
    let by_symbol =
        graph.backward.as_ref().map_or(rows.clone(), |backward| backward.iter().collect());
    let Merged { classes, columns } = classes::merge(&by_symbol, alphabet, unit, budget)?;
    let by_class = |number: usize| columns.iter().map(move |column| column[number]);
    let mut choices: Vec<Row> = Vec::new();
    for (number, &row) in rows.iter().enumerate() {
        let at_end = row.last().copied();
        choices.push(if graph.backward.is_some() {
            row.clone()
        } else {
            by_class(number).chain(at_end).collect()
        });
    }
    let backward = (0..graph.backward.as_ref().map_or(0, Vec::len)).flat_map(by_class);

    let row_length = choices.first().map_or(0, Vec::len) as u32;
    let (mut steps, mut marks, mut runs) = (Vec::new(), Vec::new(), Interner::default());
    for stride in &strides {
        steps.push(marks.len() as u32);
        marks.extend(stride.marks.iter().map(|slot| slot.0));
        steps.extend([marks.len() as u32, stride.skip as u32, stride.takes_character.into()]);
        steps.push(stride.run.map_or(0, |set| runs.intern(set) + 1));
        steps.extend(match stride.then {
            Then::Stop => [THEN_STOP, 0],
            Then::Step(step) => [THEN_STEP, stride_of(step)],
            Then::Choose { junction } => [THEN_CHOOSE, chosen_at.intern(junction) * row_length],
        });
    }
    Ok(Walk {
        classes,
        steps: OwnedNumbers::new(&steps),
        marks: OwnedNumbers::new(&marks),
        runs: runs.keys,
        choices: OwnedNumbers::new(&Vec::from_iter(
            choices.iter().flatten().map(|step| step.map_or(0, stride_of)),
        )),
        backward: OwnedNumbers::new(&Vec::from_iter(backward.map(Option::unwrap_or_default))),
    })
}

fn leading_to_marks(graph: &Graph) -> Vec<bool> {
    let mut sources = vec![Vec::new(); graph.junctions.len()];
    let mut pending = Vec::new();
    for (junction, row) in graph.junctions.iter().enumerate() {
        for step in row.iter().flatten().map(|&step| &graph.steps[step as usize]) {
            pending.extend((!step.marks.is_empty()).then_some(junction));
            step.junction.inspect(|&next| sources[next as usize].push(junction));
        }
    }
    let mut leads = vec![false; graph.junctions.len()];
    while let Some(junction) = pending.pop() {
        if !std::mem::replace(&mut leads[junction], true) {
            pending.append(&mut sources[junction]);
        }
    }
    leads
}

impl<'a> Shortener<'a> {
    fn stride(&self, step: StateIndex, budget: &mut Budget) -> Result<Stride<'a>, LimitExceeded> {
        let Step { marks, junction } = &self.graph.steps[step as usize];
        let mut stride = Stride { marks, ..Stride::default() };
        self.add_character(&mut stride, step);
        self.lengthened(stride, *junction, budget)
    }

    fn add_character(&self, stride: &mut Stride, step: StateIndex) {
        let symbols = &self.graph.symbols_of_step[step as usize];
        stride.takes_character =
            symbols.iter().any(|&symbol| is_wide(self.alphabet, symbol, self.unit));
        stride.skip += usize::from(!stride.takes_character);
    }

    /// Takes a stride that has reached a junction as far as it can go.
    fn lengthened(
        &self,
        mut stride: Stride<'a>,
        mut at: Option<StateIndex>,
        budget: &mut Budget,
    ) -> Result<Stride<'a>, LimitExceeded> {
        while let Some(junction) = at.filter(|&junction| self.leads_to_marks[junction as usize]) {
            let row = &self.graph.junctions[junction as usize];
            budget.spend(row.len() + size_of::<Bytes>())?;
            let run = self.run(junction);
            let is_left = |step: &&StateIndex| {
                !run.is_some_and(|run| run.is_whole && self.stays(**step, junction))
            };
            let mut left = row.iter().flatten().filter(is_left);
            let sure = left.next().filter(|&first| left.all(|other| other == first));

            stride.run = run.map(|run| run.set);
            // The run takes the rest of a character of several bytes.
            if stride.takes_character && stride.run.is_some_and(|set| set.contains(u8::MAX)) {
                stride.takes_character = false;
                stride.skip += 1;
            }
            stride.then = sure.map_or(Then::Choose { junction }, |&step| Then::Step(step));
            let Some(&step) = sure else { return Ok(stride) };
            let Step { marks, junction: after } = &self.graph.steps[step as usize];
            if stride.takes_character || stride.run.is_some() || !marks.is_empty() {
                return Ok(stride);
            }
            self.add_character(&mut stride, step);
            at = *after;
        }
        Ok(Stride { marks: stride.marks, ..Stride::default() })
    }

    fn stays(&self, step: StateIndex, junction: StateIndex) -> bool {
        let step = &self.graph.steps[step as usize];
        step.marks.is_empty() && step.junction == Some(junction)
    }

    /// The bytes to pass over at a junction: all that do not lead away from it.
    fn run(&self, junction: StateIndex) -> Option<Run> {
        let row = &self.graph.junctions[junction as usize];
        if self.graph.backward.is_some()
            || !row.iter().flatten().any(|&step| self.stays(step, junction))
        {
            return None;
        }
        let stays = |symbol: usize| row[symbol].is_some_and(|step| self.stays(step, junction));
        let leaves = |symbol: usize| row[symbol].is_some() && !stays(symbol);
        let mut wide = (0..self.alphabet.symbol_count())
            .filter(|&symbol| is_wide(self.alphabet, symbol, self.unit));
        let any_wide_stays = wide.clone().any(stays);
        let any_wide_leaves = wide.any(leaves);
        let passed: Bytes =
            std::array::from_fn(|byte| match self.alphabet.symbol_of(byte as u32) {
                Some(symbol) if self.unit == InputUnit::Byte || byte < 0x80 => !leaves(symbol),
                _ => !any_wide_leaves,
            });
        let is_whole =
            byte_sets::exact_set(&passed).is_some() && !(any_wide_stays && any_wide_leaves);
        passed.contains(&true).then(|| Run { set: byte_sets::largest_subset(&passed), is_whole })
    }
}

#[derive(Clone, Copy)]
struct Run {
    set: ByteSet,
    /// Whether it holds every character that stays at the junction.
    is_whole: bool,
}
