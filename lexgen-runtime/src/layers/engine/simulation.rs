//! Finds the captures in a match by simulating the rule's NFA, as Pike's machine does.
//!
//! This is for the few patterns whose backward automaton would be exponentially large, such as one with
//! a field of fixed width at an offset that varies. A *thread* is a path through the NFA, with the
//! offsets that it has recorded. All threads read each character in turn, the preferred one first.

use ::core::mem;
use ::core::ops::Range;
use ::core::prelude::v1::{Clone, ExactSizeIterator, From, Iterator, Ord};

use super::captures::Program;
use super::tables::wide_length;

/// How many offsets all the threads together can hold. No simulated NFA has more states than this.
pub const CAPACITY: usize = 1024;

/// The indices of the numbers that make a move. In `Program::moves`, each list of moves follows its
/// length, and has the preferred move first.
pub mod nfa_move {
    pub const NEXT_STATE: usize = 0;
    /// The range in `marks` of the slots that get the offset before the character.
    pub const FIRST_MARK: usize = 1;
    pub const MARKS_END: usize = 2;
    pub const SIZE: usize = 3;
}

/// The threads at one offset, the preferred one first. No two are in the same state.
struct Threads {
    count: usize,
    states: [u16; CAPACITY],
    /// Each thread's values for the slots that are being filled, one thread after another.
    offsets: [usize; CAPACITY],
}

/// Fills the slots for the match at `range`. They must all be `UNSET` beforehand.
#[inline(never)]
pub fn find(program: &Program<'_>, bytes: &[u8], range: Range<usize>, slots: &mut [usize]) {
    program.fill_fixed_slots(range.clone(), slots);
    let start = range.start + program.prefix_length;
    let bytes = &bytes[..range.end - program.suffix_length];
    // If the threads have no room for every slot, each pass fills some. That needs no allocation.
    let state_count = program.choices.count() / (program.class_count + 1);
    let slots_per_pass = CAPACITY / state_count;
    for first_slot in (0..slots.len()).step_by(slots_per_pass) {
        let filled = first_slot..slots.len().min(first_slot + slots_per_pass);
        Pass { program, bytes, filled }.run(start, slots);
    }
}

/// One reading of the match, which fills the slots in `filled`.
struct Pass<'a> {
    program: &'a Program<'a>,
    bytes: &'a [u8],
    filled: Range<usize>,
}

impl Pass<'_> {
    fn run(&self, start: usize, slots: &mut [usize]) {
        let no_threads = || Threads { count: 0, states: [0; CAPACITY], offsets: [0; CAPACITY] };
        let mut current = &mut no_threads();
        let mut next = &mut no_threads();
        let width = self.filled.len();
        current.count = 1;
        current.offsets[..width].copy_from_slice(&slots[self.filled.clone()]);

        let mut at = start;
        while at < self.bytes.len() {
            self.step(current, next, at);
            mem::swap(&mut current, &mut next);
            let first = self.bytes[at];
            at += if self.program.is_text && !first.is_ascii() { wide_length(first) } else { 1 };
        }
        // Only the threads that have matched can move at the end.
        self.step(current, next, at);
        slots[self.filled.clone()].copy_from_slice(&next.offsets[..width]);
    }

    /// Sets `next` to the threads that `current` leads to by the character at `at`.
    fn step(&self, current: &Threads, next: &mut Threads, at: usize) {
        let Program { choices, moves, marks, class_count, .. } = self.program;
        let class = self.program.class_at(self.bytes, at);
        let width = self.filled.len();
        let mut is_occupied = [0_u64; CAPACITY / 64];
        next.count = 0;
        for (thread, &state) in current.states[..current.count].iter().enumerate() {
            let list = choices.get(usize::from(state) * (class_count + 1) + class) as usize;
            for index in 0..moves.get(list) as usize {
                let field = |field| moves.get(list + 1 + index * nfa_move::SIZE + field) as usize;
                let target = field(nfa_move::NEXT_STATE);
                // A thread that is there already has the same future, and is preferred.
                let bit = 1 << (target % 64);
                if is_occupied[target / 64] & bit != 0 {
                    continue;
                }
                is_occupied[target / 64] |= bit;

                let offsets = &mut next.offsets[next.count * width..][..width];
                offsets.copy_from_slice(&current.offsets[thread * width..][..width]);
                for mark in field(nfa_move::FIRST_MARK)..field(nfa_move::MARKS_END) {
                    let slot = marks.get(mark) as usize;
                    if self.filled.contains(&slot) {
                        offsets[slot - self.filled.start] = at;
                    }
                }
                next.states[next.count] = target as u16;
                next.count += 1;
            }
        }
    }
}
