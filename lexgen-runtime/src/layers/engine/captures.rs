//! Finds the captures in a match, by a second pass over it.
//!
//! The text is known to match, so nothing is checked: a walk only has to know which way to go, and
//! each of its steps may note the offset in some slots. It is guided by the next character if that
//! is enough. Otherwise an automaton reads backwards first, and tells it which ways reach the end.

use ::core::ops::Range;
use ::core::prelude::v1::{From, Iterator, None, Ord, Some};

use super::tables::{Numbers, WideClasses, is_continuation, wide_length};
use super::vector::{ByteSet, Vector};

/// In the slots of a capture that has no part in the match.
pub const UNSET: usize = usize::MAX;

/// The captures of one rule. Each has two slots, for its start and its end.
#[derive(Clone, Copy)]
pub struct Program<'a> {
    /// Pairs of a slot and its distance from the start of the match, and likewise from the end.
    pub from_start: Numbers<'a>,
    pub from_end: Numbers<'a>,
    /// The bytes at the two ends that the walk leaves out, since their length is fixed.
    pub head_length: usize,
    pub tail_length: usize,
    pub is_text: bool,
    pub narrow_classes: Numbers<'a>,
    pub wide_classes: WideClasses<'a>,
    pub class_count: usize,
    /// [`step::SIZE`] numbers for each step. The walk starts with the first, if there is any.
    pub steps: Numbers<'a>,
    pub marks: Numbers<'a>,
    pub runs: &'a [ByteSet],
    /// Rows of next steps. One is indexed by the state of the backward automaton if there is one, and
    /// otherwise by the next character's class, or by `class_count` at the end.
    pub choices: Numbers<'a>,
    /// For each state, the state before a character of each class. It starts in state 0.
    pub backward: Numbers<'a>,
}

/// The numbers of a step, in the order in which they take effect.
pub mod step {
    /// The range in `marks` of the slots that get the offset.
    pub const FIRST_MARK: usize = 0;
    pub const MARKS_END: usize = 1;
    /// How many bytes to pass over, and whether to pass over a character after them.
    pub const SKIP: usize = 2;
    pub const TAKES_CHARACTER: usize = 3;
    /// A set in `runs` whose bytes to pass over, counted from 1.
    pub const RUN: usize = 4;
    /// One of the three below, and its argument.
    pub const THEN: usize = 5;
    pub const TARGET: usize = 6;
    pub const SIZE: usize = 7;

    pub const THEN_STOP: u32 = 0;
    pub const THEN_STEP: u32 = 1;
    /// The argument is the start of a row in `choices`.
    pub const THEN_CHOOSE: u32 = 2;
}

/// The backward automaton's states are kept for so many bytes at a time.
const STRETCH: usize = 256;
/// A longer text is cut into so many parts, and only the states between those are kept. That needs
/// no allocation, and costs one more backward pass for each such factor in its length.
const PARTS: usize = 64;

/// The `step` of a walk that has ended.
const STOPPED: usize = usize::MAX;

pub struct Walk<'a> {
    /// They end where the walk does.
    bytes: &'a [u8],
    slots: &'a mut [usize],
    at: usize,
    pub step: usize,
}

enum Then {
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
    /// Fills the slots for the match at `range`, which have to be `UNSET` before.
    #[inline]
    pub fn find<V: Vector>(&self, bytes: &[u8], range: Range<usize>, slots: &mut [usize]) {
        let mut walk = self.start(bytes, range, slots);
        if self.backward.bytes.is_empty() {
            while !walk.has_stopped() {
                self.take_step::<V>(walk.step, &mut walk);
            }
        } else {
            let mut row = self.up_to_choice::<V>(&mut walk);
            // The end is an offset too, at which there is a choice to make.
            self.walk_over::<V>(walk.at..walk.bytes.len() + 1, 0, &mut row, &mut walk);
        }
    }

    /// Fills the slots that are a fixed distance from an end.
    #[inline(always)]
    pub fn start<'w>(
        &self,
        bytes: &'w [u8],
        range: Range<usize>,
        slots: &'w mut [usize],
    ) -> Walk<'w> {
        let number = |numbers: &Numbers<'_>, index: usize| numbers.get(index) as usize;
        for pair in 0..self.from_start.count() / 2 {
            slots[number(&self.from_start, 2 * pair)] =
                range.start + number(&self.from_start, 2 * pair + 1);
        }
        for pair in 0..self.from_end.count() / 2 {
            slots[number(&self.from_end, 2 * pair)] =
                range.end - number(&self.from_end, 2 * pair + 1);
        }
        let step = if self.steps.bytes.is_empty() { STOPPED } else { 0 };
        Walk {
            bytes: &bytes[..range.end - self.tail_length],
            slots,
            at: range.start + self.head_length,
            step,
        }
    }

    /// For a walk that the next character guides. With a constant `step`, the tables fold away.
    #[inline(always)]
    pub fn take_step<V: Vector>(&self, step: usize, walk: &mut Walk<'_>) {
        walk.step = match self.advance::<V>(step, walk) {
            Then::Step(next) => next,
            Then::Choose { row } => {
                self.choices.get(row + self.class_at(walk.bytes, walk.at)) as usize
            }
        };
    }

    #[inline(always)]
    fn advance<V: Vector>(&self, number: usize, walk: &mut Walk<'_>) -> Then {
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
            step::THEN_STOP => Then::Step(STOPPED),
            step::THEN_STEP => Then::Step(field(step::TARGET)),
            _ => Then::Choose { row: field(step::TARGET) },
        }
    }

    #[inline(always)]
    fn class_at(&self, bytes: &[u8], at: usize) -> usize {
        match bytes.get(at) {
            None => self.class_count,
            Some(first) if self.is_text && !first.is_ascii() => {
                self.wide_classes.symbol(&bytes[at..]).map_or(0, |symbol| symbol.class.0 as usize)
            }
            Some(&first) => self.narrow_classes.get(usize::from(first)) as usize,
        }
    }

    /// Takes steps until there is a choice, and gives its row.
    #[inline(always)]
    fn up_to_choice<V: Vector>(&self, walk: &mut Walk<'_>) -> usize {
        while !walk.has_stopped() {
            match self.advance::<V>(walk.step, walk) {
                Then::Step(next) => walk.step = next,
                Then::Choose { row } => return row,
            }
        }
        0
    }

    /// The backward automaton's state at `at`, given the one at the next offset.
    #[inline(always)]
    fn state_at(&self, bytes: &[u8], at: usize, after: u32) -> u32 {
        match bytes.get(at) {
            Some(&byte) if !(self.is_text && is_continuation(byte)) => {
                self.backward.get(after as usize * self.class_count + self.class_at(bytes, at))
            }
            _ => after,
        }
    }

    /// Makes the choices at the offsets in `range`. `after` is the backward state at its end.
    fn walk_over<V: Vector>(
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
        if length <= STRETCH {
            return self.walk_over_stretch::<V>(range, after, row, walk);
        }
        let part_length = length.div_ceil(PARTS).max(STRETCH);
        let part = |number: usize| {
            let offset = |number: usize| range.start + (number * part_length).min(length);
            offset(number)..offset(number + 1)
        };
        let mut after_part = [after; PARTS];
        for number in (1..PARTS).rev() {
            let back = |state, at| self.state_at(walk.bytes, at, state);
            after_part[number - 1] = part(number).rev().fold(after_part[number], back);
        }
        for (number, &after) in after_part.iter().enumerate() {
            self.walk_over::<V>(part(number), after, row, walk);
        }
    }

    fn walk_over_stretch<V: Vector>(
        &self,
        range: Range<usize>,
        after: u32,
        row: &mut usize,
        walk: &mut Walk<'_>,
    ) {
        let mut states = [0; STRETCH];
        let mut state = after;
        for at in (walk.at..range.end).rev() {
            state = self.state_at(walk.bytes, at, state);
            states[at - range.start] = state;
        }
        while !walk.has_stopped() && walk.at < range.end {
            walk.step = self.choices.get(*row + states[walk.at - range.start] as usize) as usize;
            *row = self.up_to_choice::<V>(walk);
        }
    }
}

impl Walk<'_> {
    #[inline(always)]
    pub fn has_stopped(&self) -> bool {
        self.step == STOPPED
    }
}
