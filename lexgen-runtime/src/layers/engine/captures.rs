//! Finds the captures in a match, by a second pass over it.
//!
//! The text is known to match, so the pass checks nothing. It is a walk through the steps of a
//! small program, each of which may record the current offset in some slots. Where the pattern
//! branches, the next character decides if it can. Otherwise an automaton first reads the match
//! backwards, and its states tell the walk which branch can reach the end. Two such passes are the
//! method of Frisch and Cardelli, "Greedy regular expression matching" (2004).

use ::core::ops::Range;
use ::core::prelude::v1::{Clone, From, Iterator, None, Ord, Some};

use super::tables::{Numbers, WideClasses, is_continuation, wide_length};
use super::vector::{ByteSet, Vector};

/// The value in the slots of a capture that takes no part in the match.
pub const UNSET: usize = usize::MAX;

/// The program that finds the captures of one rule. Each capture has two slots, for its start and
/// its end.
#[derive(Clone, Copy)]
pub struct Program<'a> {
    /// Pairs of a slot and its fixed distance from the start of the match.
    pub from_start: Numbers<'a>,
    /// Pairs of a slot and its fixed distance from the end of the match.
    pub from_end: Numbers<'a>,
    /// How many bytes at each end of the match the walk leaves out, since their length is fixed.
    pub prefix_length: usize,
    pub suffix_length: usize,
    pub is_text: bool,
    pub narrow_classes: Numbers<'a>,
    pub wide_classes: WideClasses<'a>,
    pub class_count: usize,
    /// [`step::SIZE`] numbers for each step. The walk starts with the first, if there is any.
    pub steps: Numbers<'a>,
    /// The slots that the steps record offsets in.
    pub marks: Numbers<'a>,
    /// The sets of bytes that the steps pass over.
    pub runs: &'a [ByteSet],
    /// Rows of next steps. A row is indexed by the state of the backward automaton, if there is
    /// one. Otherwise it is indexed by the next character's class, or by `class_count` at the end.
    ///
    /// For a simulation, each state of the NFA has such a row, whose entries are places in `moves`.
    pub choices: Numbers<'a>,
    /// The transitions of the backward automaton, with a row for each state. It starts in state 0.
    pub backward: Numbers<'a>,
    /// Lists of the NFA's moves, if the module `simulation` has to run the program. It then has no steps.
    pub moves: Numbers<'a>,
}

/// The indices of the numbers that make a step, in the order in which they take effect.
pub mod step {
    /// The range in `marks` of the slots that get the offset.
    pub const FIRST_MARK: usize = 0;
    pub const MARKS_END: usize = 1;
    /// How many bytes to pass over, and whether to pass over a character after them.
    pub const SKIP: usize = 2;
    pub const TAKES_CHARACTER: usize = 3;
    /// A set in `runs` whose bytes to pass over, counted from 1.
    pub const RUN: usize = 4;
    /// What comes next, as one of the `THEN_` constants. `TARGET` is its argument.
    pub const THEN: usize = 5;
    pub const TARGET: usize = 6;
    pub const SIZE: usize = 7;

    pub const THEN_STOP: u32 = 0;
    pub const THEN_STEP: u32 = 1;
    /// The argument is the start of a row in `choices`.
    pub const THEN_CHOOSE: u32 = 2;
}

/// The backward automaton's states are kept for this many bytes at a time.
const SEGMENT_BYTES: usize = 256;
/// A longer text is cut into this many parts, and only the states between the parts are kept. That
/// needs no allocation. It costs one more backward pass each time that the length grows by this
/// factor.
const MAX_PARTS: usize = 64;

/// The `step` of a walk that has ended.
const STOPPED: usize = usize::MAX;

/// The progress of a program through one match.
pub struct Walk<'a> {
    /// The text, up to where the walk ends.
    bytes: &'a [u8],
    slots: &'a mut [usize],
    at: usize,
    pub step: usize,
}

/// What follows a step.
enum Next {
    Step(usize),
    Choose { row: usize },
}

impl Numbers<'_> {
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.bytes.len() / self.width
    }
}

impl Program<'_> {
    pub fn is_simulated(&self) -> bool {
        !self.moves.bytes.is_empty()
    }

    /// Fills the slots for the match at `range`, by a walk. They must all be `UNSET` beforehand.
    #[inline]
    pub fn find<V: Vector>(&self, bytes: &[u8], range: Range<usize>, slots: &mut [usize]) {
        let mut walk = self.start(bytes, range, slots);
        if self.backward.bytes.is_empty() {
            while !walk.has_stopped() {
                self.take_step::<V>(walk.step, &mut walk);
            }
        } else {
            let mut row = self.run_to_choice::<V>(&mut walk);
            // The end is an offset too, at which there is a choice to make.
            self.make_choices::<V>(walk.at..walk.bytes.len() + 1, 0, &mut row, &mut walk);
        }
    }

    /// Fills the slots that are a fixed distance from an end of the match.
    #[inline(always)]
    pub fn fill_fixed_slots(&self, range: Range<usize>, slots: &mut [usize]) {
        let number = |numbers: &Numbers<'_>, index: usize| numbers.get(index) as usize;
        for pair in 0..self.from_start.count() / 2 {
            slots[number(&self.from_start, 2 * pair)] =
                range.start + number(&self.from_start, 2 * pair + 1);
        }
        for pair in 0..self.from_end.count() / 2 {
            slots[number(&self.from_end, 2 * pair)] =
                range.end - number(&self.from_end, 2 * pair + 1);
        }
    }

    /// Fills the fixed slots, and returns a walk that is at its first step.
    #[inline(always)]
    pub fn start<'w>(
        &self,
        bytes: &'w [u8],
        range: Range<usize>,
        slots: &'w mut [usize],
    ) -> Walk<'w> {
        self.fill_fixed_slots(range.clone(), slots);
        let step = if self.steps.bytes.is_empty() { STOPPED } else { 0 };
        Walk {
            bytes: &bytes[..range.end - self.suffix_length],
            slots,
            at: range.start + self.prefix_length,
            step,
        }
    }

    /// Takes one step of a walk that the next character guides. If `step` is a constant, the
    /// compiler folds the tables away.
    #[inline(always)]
    pub fn take_step<V: Vector>(&self, step: usize, walk: &mut Walk<'_>) {
        walk.step = match self.run_step::<V>(step, walk) {
            Next::Step(next) => next,
            Next::Choose { row } => {
                self.choices.get(row + self.class_at(walk.bytes, walk.at)) as usize
            }
        };
    }

    /// Records the offset and passes over text, as the step `number` says.
    #[inline(always)]
    fn run_step<V: Vector>(&self, number: usize, walk: &mut Walk<'_>) -> Next {
        let field = |field: usize| self.steps.get(step::SIZE * number + field) as usize;
        for mark in field(step::FIRST_MARK)..field(step::MARKS_END) {
            walk.slots[self.marks.get(mark) as usize] = walk.at;
        }
        walk.at += field(step::SKIP);
        if field(step::TAKES_CHARACTER) != 0 {
            let first = walk.bytes[walk.at];
            walk.at += if first.is_ascii() { 1 } else { wide_length(first) };
        }
        if let Some(run) = field(step::RUN).checked_sub(1) {
            walk.at = V::run_end(&self.runs[run], walk.bytes, walk.at);
        }
        match field(step::THEN) as u32 {
            step::THEN_STOP => Next::Step(STOPPED),
            step::THEN_STEP => Next::Step(field(step::TARGET)),
            _ => Next::Choose { row: field(step::TARGET) },
        }
    }

    #[inline(always)]
    pub fn class_at(&self, bytes: &[u8], at: usize) -> usize {
        match bytes.get(at) {
            None => self.class_count,
            Some(first) if self.is_text && !first.is_ascii() => self
                .wide_classes
                .classify(&bytes[at..])
                .map_or(0, |character| character.class.0 as usize),
            Some(&first) => self.narrow_classes.get(usize::from(first)) as usize,
        }
    }

    /// Takes steps until there is a choice to make, and returns its row.
    #[inline(always)]
    fn run_to_choice<V: Vector>(&self, walk: &mut Walk<'_>) -> usize {
        while !walk.has_stopped() {
            match self.run_step::<V>(walk.step, walk) {
                Next::Step(next) => walk.step = next,
                Next::Choose { row } => return row,
            }
        }
        0
    }

    /// Returns the backward automaton's state at `at`, given its state at the next offset.
    #[inline(always)]
    fn backward_state_at(&self, bytes: &[u8], at: usize, after: u32) -> u32 {
        match bytes.get(at) {
            Some(&byte) if !(self.is_text && is_continuation(byte)) => {
                self.backward.get(after as usize * self.class_count + self.class_at(bytes, at))
            }
            _ => after,
        }
    }

    /// Makes the choices at the offsets in `range`. `after` is the backward state at the end of the
    /// range.
    fn make_choices<V: Vector>(
        &self,
        range: Range<usize>,
        after: u32,
        row: &mut usize,
        walk: &mut Walk<'_>,
    ) {
        if walk.has_stopped() || walk.at >= range.end {
            return;
        }
        let length = range.end - range.start;
        if length <= SEGMENT_BYTES {
            return self.make_choices_in_segment::<V>(range, after, row, walk);
        }
        let part_length = length.div_ceil(MAX_PARTS).max(SEGMENT_BYTES);
        let part = |number: usize| {
            let offset = |number: usize| range.start + (number * part_length).min(length);
            offset(number)..offset(number + 1)
        };
        let mut after_part = [after; MAX_PARTS];
        for number in (1..MAX_PARTS).rev() {
            let mut state = after_part[number];
            for at in part(number).rev() {
                state = self.backward_state_at(walk.bytes, at, state);
            }
            after_part[number - 1] = state;
        }
        for (number, &after) in after_part.iter().enumerate() {
            self.make_choices::<V>(part(number), after, row, walk);
        }
    }

    /// Does the work of `make_choices` for a range that is short enough to keep all its backward
    /// states.
    fn make_choices_in_segment<V: Vector>(
        &self,
        range: Range<usize>,
        after: u32,
        row: &mut usize,
        walk: &mut Walk<'_>,
    ) {
        let mut states = [0; SEGMENT_BYTES];
        let mut state = after;
        for at in (walk.at..range.end).rev() {
            state = self.backward_state_at(walk.bytes, at, state);
            states[at - range.start] = state;
        }
        while !walk.has_stopped() && walk.at < range.end {
            walk.step = self.choices.get(*row + states[walk.at - range.start] as usize) as usize;
            *row = self.run_to_choice::<V>(walk);
        }
    }
}

impl Walk<'_> {
    #[inline(always)]
    pub fn has_stopped(&self) -> bool {
        self.step == STOPPED
    }
}
