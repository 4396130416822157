//! The automaton, as the loops read it.

use super::careful::Slots;
use super::portable::Primitives;

/// The verdict of a state that does not accept.
pub const UNMATCHED: u32 = 0;
/// The verdict of a rule whose action does nothing.
pub const SKIP: u32 = 1;
pub const FIRST_ACTION: u32 = 2;
/// A verdict's table entry has the state's mode from this bit up.
pub const MODE_SHIFT: u32 = 20;
/// The trait of a state where no further input can change the match.
pub const CERTAIN: u8 = 0x80;

/// The bytes that leave a state as it is.
#[repr(C, align(16))]
pub struct Skipper {
    /// The first byte of each range, and how many follow it. Each is there 16 times, as a vector.
    pub ranges: [[[u8; 16]; 2]; 4],
    /// Whether the ranges are all the other bytes.
    pub is_inverted: bool,
}

/// Arrays of numbers are little-endian bytes, since a compiler reads one string much faster than
/// many numbers.
pub struct Tables<'a> {
    pub is_text: bool,
    /// Whether a missing move restarts, as the lanes need.
    pub has_lanes: bool,
    /// Whether a table of the moves on each two bytes would be small.
    pub has_pairs: bool,
    pub has_modes: bool,
    pub has_line_starts: bool,
    /// The bytes in the number of a state.
    pub width: usize,
    /// Where each byte's column is in the dense table, which a state's number then indexes.
    pub columns: &'a [u32; 256],
    /// The dense table, or the template rows of a packed one.
    pub moves: &'a [u8],
    pub packed: Option<Packed<'a>>,
    /// Two for each mode: within a line, and at its start.
    pub starts: &'a [u32],
    /// The states inside a character. They come first.
    pub inner_states: usize,
    /// Moving to this state or a later one means that the match could not take the character.
    pub first_boundary: u32,
    /// The range of states whose verdict is `SKIP`.
    pub skipped: [u32; 2],
    /// A scan that gives back more characters than this has been round a loop.
    pub longest_retreat: usize,
    /// An entry for each state, and after them one that is `UNMATCHED`.
    pub verdicts: &'a [u8],
    /// The verdicts of `$` at the end of input. It is empty if no rule has `$`.
    pub verdicts_at_end: &'a [u8],
    /// A verdict from here up is a position in `choices`, and below it an action.
    pub first_choice: u32,
    pub choices: &'a [u8],
    /// For each state, `CERTAIN` and the number of its skipper, counted from 1.
    pub traits: &'a [u8],
    pub skippers: &'a [Skipper],
}

/// Moves stored as differences from template rows.
pub struct Packed<'a> {
    pub classes: &'a [u8; 256],
    /// For each state, the offsets of its exceptions and of its template.
    pub rows: &'a [u8],
    /// Pairs of the state that owns the slot and its move.
    pub exceptions: &'a [u8],
    pub dense_bytes: usize,
}

/// A generated scanner implements this with constants, which the compiler folds into the loops.
pub trait Automaton {
    type Cpu: Primitives;
    type Slots: Slots;

    fn tables(&self) -> &Tables<'_>;

    fn derived(&self) -> &super::derived::Derived; // if lanes

    #[inline(always)]
    fn start(&self, mode: u32, at_line_start: bool) -> u32 {
        let tables = self.tables();
        let mode = if tables.has_modes { mode as usize } else { 0 };
        tables.starts[2 * mode + usize::from(tables.has_line_starts && at_line_start)]
    }

    #[inline(always)]
    fn next(&self, state: u32, byte: u8) -> u32 {
        let tables = self.tables();
        // if packed
        if let Some(packed) = &tables.packed {
            let class = packed.classes[byte as usize] as usize;
            let row = |part| Self::Cpu::number(packed.rows, 4, 2 * state as usize + part) as usize;
            let slot = 2 * (row(0) + class);
            let owner = Self::Cpu::number(packed.exceptions, tables.width, slot);
            let exception = Self::Cpu::number(packed.exceptions, tables.width, slot + 1);
            let usual = Self::Cpu::number(tables.moves, tables.width, row(1) + class);
            return if owner == state { exception } else { usual };
        }
        // end
        self.next_in(tables.moves, state, byte)
    }

    #[inline(always)]
    fn next_in(&self, dense: &[u8], state: u32, byte: u8) -> u32 {
        let tables = self.tables();
        // A sum of 32 bits is one instruction with the load of the column.
        let cell = tables.columns[byte as usize].wrapping_add(state);
        Self::Cpu::number(dense, tables.width, cell as usize)
    }

    /// Moves on the whole character at `at`, and says where that ends.
    #[inline(always)]
    fn next_on_character(&self, mut state: u32, bytes: &[u8], mut at: usize) -> (u32, usize) {
        loop {
            state = self.next(state, bytes[at]);
            at += 1;
            if !self.is_inside_character(bytes, at) {
                return (state, at);
            }
        }
    }

    #[inline(always)]
    fn is_inside_character(&self, bytes: &[u8], at: usize) -> bool {
        self.tables().is_text && at < bytes.len() && bytes[at] & 0xC0 == 0x80
    }

    #[inline(always)]
    fn character_start(&self, bytes: &[u8], mut at: usize) -> usize {
        while self.is_inside_character(bytes, at) {
            at -= 1;
        }
        at
    }

    #[inline(always)]
    fn state_count(&self) -> usize {
        self.tables().traits.len()
    }

    #[inline(always)]
    fn verdict(&self, state: u32) -> u32 {
        self.split_verdict(self.verdict_entry(state)).0
    }

    #[inline(always)]
    fn verdict_entry(&self, state: u32) -> u32 {
        Self::Cpu::number(self.tables().verdicts, 4, state as usize)
    }

    /// The verdict in an entry, and the mode of its state.
    #[inline(always)]
    fn split_verdict(&self, entry: u32) -> (u32, u32) {
        if self.tables().has_modes {
            (entry & ((1 << MODE_SHIFT) - 1), entry >> MODE_SHIFT)
        } else {
            (entry, 0)
        }
    }

    /// Whether a verdict is an action, with nothing left to check or to cut.
    #[inline(always)]
    fn is_plain(&self, verdict: u32) -> bool {
        verdict != UNMATCHED
            && (self.tables().choices.is_empty() || verdict < self.tables().first_choice)
    }

    #[inline(always)]
    fn verdict_at_end(&self, state: u32) -> u32 {
        let verdicts = self.tables().verdicts_at_end;
        if verdicts.is_empty() { UNMATCHED } else { Self::Cpu::number(verdicts, 4, state as usize) }
    }

    #[inline(always)]
    fn traits(&self, state: u32) -> u8 {
        Self::Cpu::number(self.tables().traits, 1, state as usize) as u8
    }

    /// Passes over bytes that would leave `state` as it is. It may stop early, between characters.
    #[inline(always)]
    fn skip(&self, state: u32, bytes: &[u8], at: usize) -> usize {
        let (number, skippers) = ((self.traits(state) & !CERTAIN) as usize, self.tables().skippers);
        // With a branch for each, the ranges are constants, and nothing waits to learn the state.
        macro_rules! by_number {
            ($($number:literal)*) => {
                match number {
                    0 => at,
                    $($number if $number <= skippers.len() => Self::Cpu::skip(&skippers[$number - 1], bytes, at),)*
                    _ if skippers.len() <= [$($number),*].len() => at,
                    _ => Self::Cpu::skip(&skippers[number - 1], bytes, at),
                }
            };
        }
        by_number!(1 2 3 4 5 6 7 8)
    }
}
