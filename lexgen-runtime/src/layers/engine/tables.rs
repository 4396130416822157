//! The automaton, as the loops read it. Every read is checked, so no table can make one unsound.

use ::core::prelude::v1::{From, None, Option, Ord, Some};

use super::ids::{ClassId, ModeId, RuleId, StateId};
use super::vector::ByteSet;

/// An array of little-endian numbers. A compiler reads one string much faster than many numbers.
#[derive(Clone, Copy)]
pub struct Numbers<'a> {
    pub bytes: &'a [u8],
    /// The bytes in each number: 1, 2 or 4.
    pub width: usize,
}

impl Numbers<'_> {
    #[inline(always)]
    pub fn get(&self, index: usize) -> u32 {
        match self.width {
            1 => u32::from(self.bytes[index]),
            2 => u32::from(u16::from_le_bytes(self.bytes.as_chunks().0[index])),
            _ => u32::from_le_bytes(self.bytes.as_chunks().0[index]),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Tables<'a> {
    /// Whether the input is UTF-8, and not any bytes.
    pub is_text: bool,
    /// The class of each character that is one byte long.
    pub narrow_classes: Numbers<'a>,
    pub wide_classes: WideClasses<'a>,
    pub transitions: Transitions<'a>,
    /// Two for each mode: within a line, and at its start.
    pub starts: Numbers<'a>,
    pub mode_count: usize,
    /// Whether the two starts of any mode differ.
    pub has_line_starts: bool,
    /// The [`StateInfo`] of each state.
    pub states: Numbers<'a>,
    /// The [`Accept`] of each state if the input ends there. It is empty unless a rule has `$`.
    pub accepts_at_end: Numbers<'a>,
    /// An [`Accept`] from this number up is a place in `choices`, and below it a rule.
    pub first_choice: u32,
    pub choices: Numbers<'a>,
    /// For accelerated states, the bytes that leave them as they are.
    pub loops: &'a [ByteSet],
    /// A failed attempt that gives back no more bytes than this is not worth remembering.
    pub max_unmemoized_backup: usize,
}

/// The classes of the characters that are several bytes long.
#[derive(Clone, Copy)]
pub enum WideClasses<'a> {
    One(ClassId),
    /// ```text
    /// a character's bits:  ppppppppp  llllll  cccccc
    ///                      roots[p] = page    pages[64 page + l] = leaf    leaves[leaf + c]
    /// ```
    /// A page holds offsets plus [`PAGE_BIAS`], and a leaf holds classes plus [`LEAF_BIAS`].
    Trie {
        roots: Numbers<'a>,
        pages: Numbers<'a>,
        leaves: Numbers<'a>,
    },
}

/// These make most bytes printable, and so a quarter as long in source code.
pub const LEAF_BIAS: u32 = b'0' as u32;
pub const PAGE_BIAS: u32 = LEAF_BIAS << 8 | LEAF_BIAS;

#[derive(Clone, Copy)]
pub enum Transitions<'a> {
    /// A column for each class, so that only an addition has to wait for the state.
    Dense { cells: Numbers<'a>, state_count: usize },
    /// Each state's row is a template row with some exceptions.
    Packed {
        /// For each state, the offsets of its exceptions and of its template.
        rows: Numbers<'a>,
        /// Pairs of the state that owns the slot, and its transition.
        exceptions: Numbers<'a>,
        templates: Numbers<'a>,
    },
}

/// What it means to stop in a state: no match, a rule, or a list of rules to choose from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Accept(pub u32);

impl Accept {
    pub const NONE: Accept = Accept(RuleId::NONE.0);
}

/// ```text
/// bit 31     bits 30 to 24                bits 23 to 0
/// is final   its loop, counted from 1     its Accept
/// ```
#[derive(Clone, Copy)]
pub struct StateInfo(pub u32);

impl StateInfo {
    pub const DEAD_END: u32 = 1 << 31;
    pub const LOOP_SHIFT: u32 = 24;
    pub const MAX_LOOPS: usize = 0x7F;

    #[inline(always)]
    pub fn accept(self) -> Accept {
        Accept(self.0 & ((1 << StateInfo::LOOP_SHIFT) - 1))
    }

    /// Its place in [`Tables::loops`], if the state is accelerated.
    #[inline(always)]
    pub fn loop_number(self) -> Option<usize> {
        ((self.0 >> StateInfo::LOOP_SHIFT) as usize & StateInfo::MAX_LOOPS).checked_sub(1)
    }

    /// Whether no further input can change the match.
    #[inline(always)]
    pub fn is_dead_end(self) -> bool {
        self.0 & StateInfo::DEAD_END != 0
    }
}

/// The numbers in one of [`Tables::choices`]: how many more of its list follow it, its rule, how
/// the rule's match is cut, and two arguments of that.
pub const CHOICE_SIZE: usize = 5;

/// The ways to find a match within all that its rule has read.
pub mod cut {
    pub const WHOLE: u32 = 0;
    pub const HEAD_LENGTH: u32 = 1;
    pub const TAIL_LENGTH: u32 = 2;
    /// The arguments are the start states for the head, and for the tail read backwards.
    pub const SEARCH: u32 = 3;
    pub const LINE_END: u32 = 4;
    /// The argument is the start state for the characters that must not follow.
    pub const NOT_BEFORE: u32 = 5;
}

/// The most bytes in a character.
pub const MAX_CHAR_BYTES: usize = 4;

/// A match by a shortcut depends on no more bytes after its end: the longest retreat of direct
/// code, and a character. An attempt by the tables depends on no more after where it stopped.
pub const READ_AHEAD_MARGIN: usize = 40;

/// One character of the input.
#[derive(Clone, Copy)]
pub struct Symbol {
    pub class: ClassId,
    /// In bytes.
    pub length: usize,
}

/// Whether a byte of UTF-8 is other than the first of its character.
#[inline(always)]
pub fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The length of the character of several bytes that starts with `lead`.
#[inline(always)]
pub fn wide_length(lead: u8) -> usize {
    2 + usize::from(lead >= 0xE0) + usize::from(lead >= 0xF0)
}

impl WideClasses<'_> {
    /// The character of several bytes that `bytes` starts with.
    #[inline(always)]
    pub fn symbol(&self, bytes: &[u8]) -> Option<Symbol> {
        let (roots, pages, leaves) = match *self {
            WideClasses::One(class) => {
                return Some(Symbol { class, length: wide_length(*bytes.first()?) });
            }
            WideClasses::Trie { roots, pages, leaves } => (roots, pages, leaves),
        };
        let bits = |byte: u8| usize::from(byte & 0x3F);
        let symbol = |page: u32, leaf: usize, last: u8, length: usize| {
            let leaf = (pages.get(64 * page as usize + leaf) - PAGE_BIAS) as usize;
            Symbol { class: ClassId(leaves.get(leaf + bits(last)) - LEAF_BIAS), length }
        };
        match *bytes {
            [lead @ ..0xE0, last, ..] => Some(symbol(roots.get(0), bits(lead), last, 2)),
            [lead @ ..0xF0, middle, last, ..] => {
                Some(symbol(roots.get(usize::from(lead & 0x0F)), bits(middle), last, 3))
            }
            [lead, second, middle, last, ..] => {
                let root = usize::from(lead & 0x07) << 6 | bits(second);
                Some(symbol(roots.get(root), bits(middle), last, 4))
            }
            _ => None,
        }
    }
}

impl Tables<'_> {
    /// With one mode, it is a constant.
    #[inline(always)]
    pub fn mode_index(&self, mode: ModeId) -> usize {
        if self.mode_count > 1 { usize::from(mode.0) } else { 0 }
    }

    /// A place in `starts`.
    #[inline(always)]
    pub fn start_index(&self, mode: ModeId, at_line_start: bool) -> usize {
        2 * self.mode_index(mode) + usize::from(self.has_line_starts && at_line_start)
    }

    #[inline(always)]
    pub fn symbol_at(&self, bytes: &[u8], at: usize) -> Option<Symbol> {
        let &first = bytes.get(at)?;
        if self.is_text && !first.is_ascii() {
            return self.wide_classes.symbol(&bytes[at..]);
        }
        Some(Symbol { class: ClassId(self.narrow_classes.get(usize::from(first))), length: 1 })
    }

    #[inline(always)]
    pub fn next(&self, state: StateId, class: ClassId) -> StateId {
        let class = class.0 as usize;
        StateId(match self.transitions {
            Transitions::Dense { cells, state_count } => {
                cells.get(class * state_count + state.0 as usize)
            }
            Transitions::Packed { rows, exceptions, templates } => {
                let slot = 2 * (rows.get(2 * state.0 as usize) as usize + class);
                let template = rows.get(2 * state.0 as usize + 1) as usize;
                let is_exception = exceptions.get(slot) == state.0;
                let exception = exceptions.get(slot + 1);
                let usual = templates.get(template + class);
                ::core::hint::select_unpredictable(is_exception, exception, usual)
            }
        })
    }

    #[inline(always)]
    pub fn info(&self, state: StateId) -> StateInfo {
        StateInfo(self.states.get(state.0 as usize))
    }

    #[inline(always)]
    pub fn accept_at_end(&self, state: StateId) -> Accept {
        if self.accepts_at_end.bytes.is_empty() {
            return Accept::NONE;
        }
        Accept(self.accepts_at_end.get(state.0 as usize))
    }

    /// The first offset from `at` on that is not inside a character, or else the end of `bytes`.
    #[inline(always)]
    pub fn boundary_from(&self, bytes: &[u8], at: usize) -> usize {
        let mut at = at.min(bytes.len());
        while self.is_inside_character(bytes, at) {
            at += 1;
        }
        at
    }

    #[inline(always)]
    pub fn is_inside_character(&self, bytes: &[u8], at: usize) -> bool {
        self.is_text && bytes.get(at).is_some_and(|&byte| is_continuation(byte))
    }
}
