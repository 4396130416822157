//! Shortens a walk by joining its steps into *strides*, which are the steps that the runtime takes.
//!
//! A stride passes over the whole of a loop at once, takes in the steps that are sure to follow it,
//! and stops the walk if no mark is left to come.

use lexgen_runtime::engine::vector::ByteSet;

use super::classes::is_wide;
use super::graph::{Graph, JunctionIndex, Step, StepIndex};
use super::nfa::Slot;
use crate::charset::InputUnit;
use crate::finite::alphabet::Alphabet;
use crate::limits::{Budget, LimitExceeded};
use crate::tables::byte_sets::{self, ByteFlags};

/// The fields take effect in this order, as the runtime's module `step` explains.
#[derive(Default)]
pub(crate) struct Stride<'a> {
    pub(crate) marks: &'a [Slot],
    pub(crate) skipped_bytes: usize,
    /// Whether to pass over one more character, whose length is not known.
    pub(crate) takes_character: bool,
    /// The bytes to pass over after that, for as long as they come.
    pub(crate) run: Option<ByteSet>,
    pub(crate) next: Next,
}

/// What follows a stride.
#[derive(Clone, Copy, Default)]
pub(crate) enum Next {
    #[default]
    Stop,
    /// The stride that starts with this step.
    Step(StepIndex),
    /// The stride that starts with the step which this junction chooses.
    Choose(JunctionIndex),
}

/// The bytes that a walk can pass over without leaving a junction.
#[derive(Clone, Copy)]
struct Run {
    set: ByteSet,
    /// Whether the set holds every character that stays at the junction.
    is_complete: bool,
}

pub(crate) struct StrideBuilder<'a> {
    graph: &'a Graph,
    alphabet: &'a Alphabet,
    unit: InputUnit,
    /// For each junction, whether any mark can follow it.
    leads_to_marks: Vec<bool>,
}

impl<'a> StrideBuilder<'a> {
    pub(crate) fn new(
        graph: &'a Graph,
        alphabet: &'a Alphabet,
        unit: InputUnit,
    ) -> StrideBuilder<'a> {
        StrideBuilder { graph, alphabet, unit, leads_to_marks: junctions_leading_to_marks(graph) }
    }

    /// Returns the stride that starts the walk. It has no step of its own.
    pub(crate) fn first_stride(&self, budget: &mut Budget) -> Result<Stride<'a>, LimitExceeded> {
        self.lengthen(Stride::default(), Some(0), budget)
    }

    /// Returns the stride that starts with `step`.
    pub(crate) fn stride_from(
        &self,
        step: StepIndex,
        budget: &mut Budget,
    ) -> Result<Stride<'a>, LimitExceeded> {
        let Step { marks, junction } = &self.graph.steps[step as usize];
        let mut stride = Stride { marks, ..Stride::default() };
        self.add_character(&mut stride, step);
        self.lengthen(stride, *junction, budget)
    }

    /// Makes `stride` pass over the character of `step`.
    fn add_character(&self, stride: &mut Stride, step: StepIndex) {
        for &symbol in &self.graph.symbols_of_step[step as usize] {
            if is_wide(self.alphabet, symbol, self.unit) {
                stride.takes_character = true;
                return;
            }
        }
        stride.skipped_bytes += 1;
    }

    /// Takes a stride that has reached a junction as far as it can go.
    fn lengthen(
        &self,
        mut stride: Stride<'a>,
        mut reached: Option<JunctionIndex>,
        budget: &mut Budget,
    ) -> Result<Stride<'a>, LimitExceeded> {
        while let Some(junction) = reached
            && self.leads_to_marks[junction as usize]
        {
            budget.spend(self.graph.junctions[junction as usize].len() + size_of::<ByteFlags>())?;
            let mut is_past_loop = false;
            if let Some(run) = self.run_at(junction) {
                stride.run = Some(run.set);
                is_past_loop = run.is_complete;
                // Such a run takes the rest of a character of several bytes.
                if stride.takes_character && run.set.contains(u8::MAX) {
                    stride.takes_character = false;
                    stride.skipped_bytes += 1;
                }
            }
            let Some(step) = self.only_step(junction, is_past_loop) else {
                stride.next = Next::Choose(junction);
                return Ok(stride);
            };
            let Step { marks, junction: after_step } = &self.graph.steps[step as usize];
            if stride.takes_character || stride.run.is_some() || !marks.is_empty() {
                stride.next = Next::Step(step);
                return Ok(stride);
            }
            self.add_character(&mut stride, step);
            reached = *after_step;
        }
        // No mark is left to come, so there is no need to move at all.
        Ok(Stride { marks: stride.marks, ..Stride::default() })
    }

    /// Returns the step that a junction is sure to choose. If the walk has passed over the whole of
    /// the junction's loop, the steps of that loop do not count.
    fn only_step(&self, junction: JunctionIndex, is_past_loop: bool) -> Option<StepIndex> {
        let mut only = None;
        for &entry in &self.graph.junctions[junction as usize] {
            let Some(step) = entry else { continue };
            if is_past_loop && self.is_loop(step, junction) {
                continue;
            }
            if only.is_some() && only != entry {
                return None;
            }
            only = entry;
        }
        only
    }

    /// Returns whether `step` leads back to `junction` and marks nothing.
    fn is_loop(&self, step: StepIndex, junction: JunctionIndex) -> bool {
        let step = &self.graph.steps[step as usize];
        step.marks.is_empty() && step.junction == Some(junction)
    }

    /// Returns the bytes to pass over at a junction that has a loop: all that do not lead away.
    fn run_at(&self, junction: JunctionIndex) -> Option<Run> {
        // In a two-pass walk, the next character does not tell which step comes next.
        if self.graph.backward.is_some() {
            return None;
        }
        let row = &self.graph.junctions[junction as usize];
        let mut leaves = vec![false; self.alphabet.symbol_count()];
        let mut has_loop = false;
        let mut any_wide_stays = false;
        let mut any_wide_leaves = false;
        for (symbol, &entry) in row[..leaves.len()].iter().enumerate() {
            let Some(step) = entry else { continue };
            let is_wide = is_wide(self.alphabet, symbol, self.unit);
            if self.is_loop(step, junction) {
                has_loop = true;
                any_wide_stays |= is_wide;
            } else {
                leaves[symbol] = true;
                any_wide_leaves |= is_wide;
            }
        }
        if !has_loop {
            return None;
        }
        let mut passed: ByteFlags = [!any_wide_leaves; 256];
        for byte in 0..self.unit.narrow_count() {
            if let Some(symbol) = self.alphabet.symbol_of(byte) {
                passed[byte as usize] = !leaves[symbol];
            }
        }
        if passed == byte_sets::NO_BYTES {
            return None;
        }
        let splits_wide_characters = any_wide_stays && any_wide_leaves;
        let is_complete = byte_sets::exact_set(&passed).is_some() && !splits_wide_characters;
        Some(Run { set: byte_sets::largest_subset(&passed), is_complete })
    }
}

/// Returns, for each junction, whether any mark can follow it.
fn junctions_leading_to_marks(graph: &Graph) -> Vec<bool> {
    let mut predecessors: Vec<Vec<JunctionIndex>> = vec![Vec::new(); graph.junctions.len()];
    let mut pending = Vec::new();
    for (junction, row) in graph.junctions.iter().enumerate() {
        for &entry in row {
            let Some(step) = entry else { continue };
            let step = &graph.steps[step as usize];
            if !step.marks.is_empty() {
                pending.push(junction as JunctionIndex);
            }
            if let Some(next) = step.junction {
                predecessors[next as usize].push(junction as JunctionIndex);
            }
        }
    }
    let mut leads_to_marks = vec![false; graph.junctions.len()];
    while let Some(junction) = pending.pop() {
        if !leads_to_marks[junction as usize] {
            leads_to_marks[junction as usize] = true;
            pending.extend_from_slice(&predecessors[junction as usize]);
        }
    }
    leads_to_marks
}
