//! The format of the automaton's tables. Every read is checked, so no table can cause undefined
//! behaviour.

use ::core::prelude::v1::{From, None, Option, Ord, Some};

use super::ids::{ClassId, ModeId, RuleId, StateId};
use super::vector::ByteSet;

/// An array of little-endian numbers. It is kept as bytes, because rustc compiles one byte string
/// much faster than many literals.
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

/// All that the rules can know of the text before a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LeftContext {
    pub is_line_start: bool,
    /// The group of the previous character, as [`Tables::look_behind_groups`] has it.
    pub group: u32,
}

impl LeftContext {
    pub const TEXT_START: LeftContext = LeftContext { is_line_start: true, group: 0 };
    /// The context after bytes that are no character.
    pub const WITHIN_LINE: LeftContext = LeftContext { is_line_start: false, group: 0 };
}

/// A deterministic automaton over classes of characters.
#[derive(Clone, Copy)]
pub struct Tables<'a> {
    /// Whether the input is UTF-8. Otherwise each byte is a character.
    pub is_text: bool,
    /// The class of each character that is one byte long.
    pub narrow_classes: Numbers<'a>,
    pub wide_classes: WideClasses<'a>,
    pub transitions: Transitions<'a>,
    /// Two start states for each mode and each group of previous characters: one for within a line,
    /// and one for the start of a line.
    pub starts: Numbers<'a>,
    pub mode_count: usize,
    /// Whether the two start states of any such pair differ.
    pub has_line_starts: bool,
    /// The group of each class. No look-behind tells the characters of one group apart, and the start
    /// of a text is in group 0. The array is empty if that is the only group.
    pub look_behind_groups: Numbers<'a>,
    pub group_count: usize,
    /// The [`StateInfo`] of each state.
    pub states: Numbers<'a>,
    /// The [`Accept`] of each state if the input ends there. It is empty unless a rule has `$`.
    pub accepts_at_end: Numbers<'a>,
    /// An [`Accept`] below this number is a rule. Any other is this number plus an index in
    /// `choices`.
    pub first_choice_accept: u32,
    /// The lists of rules of the accepting states that need one. See [`CHOICE_SIZE`].
    pub choices: Numbers<'a>,
    /// The sets of bytes on which states loop to themselves. A [`StateInfo`] has the index.
    pub loops: &'a [ByteSet],
    /// A failed attempt that backs up by no more bytes than this is not put in the failure memo.
    pub max_unmemoized_backup: usize,
}

/// The classes of the wide characters: those that are several bytes long.
#[derive(Clone, Copy)]
pub enum WideClasses<'a> {
    /// All wide characters are in one class.
    One(ClassId),
    /// ```text
    /// a character's bits:  ppppppppp  llllll  cccccc
    ///                      roots[p] = page    pages[64 page + l] = leaf    leaves[leaf + c]
    /// ```
    /// A page holds offsets plus [`PAGE_BIAS`], and a leaf holds classes plus [`LEAF_BIAS`].
    Trie { roots: Numbers<'a>, pages: Numbers<'a>, leaves: Numbers<'a> },
}

/// The biases make most bytes of a trie printable, and so a quarter as long in source code.
pub const LEAF_BIAS: u32 = b'0' as u32;
pub const PAGE_BIAS: u32 = LEAF_BIAS << 8 | LEAF_BIAS;

#[derive(Clone, Copy)]
pub enum Transitions<'a> {
    /// A column for each class, so that only an addition has to wait for the state.
    Dense { cells: Numbers<'a>, state_count: usize },
    /// Each state's row is a template row with some exceptions. The exceptions of all rows are
    /// overlaid in one array, by row displacement (Tarjan and Yao, 1979).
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

/// What the loop needs to know about a state, in one number.
/// ```text
/// bit 31          bits 30 to 24                bits 23 to 0
/// is a dead end   its loop, counted from 1     its Accept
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

    /// Returns the state's index in [`Tables::loops`], if it has a loop that vectors pass over.
    #[inline(always)]
    pub fn loop_index(self) -> Option<usize> {
        ((self.0 >> StateInfo::LOOP_SHIFT) as usize & StateInfo::MAX_LOOPS).checked_sub(1)
    }

    /// Returns whether no further input can change the match.
    #[inline(always)]
    pub fn is_dead_end(self) -> bool {
        self.0 & StateInfo::DEAD_END != 0
    }
}

/// How many numbers make one entry of [`Tables::choices`]. They are: how many entries of the list
/// follow it, the rule, a constant of [`cut`], and two arguments for that cut.
pub const CHOICE_SIZE: usize = 5;

/// The ways to find a match within all that its rule has read.
pub mod cut {
    /// The match is all that was read.
    pub const WHOLE: u32 = 0;
    /// The argument is the length of the match.
    pub const HEAD_LENGTH: u32 = 1;
    /// The argument is the length of the trailing context.
    pub const TAIL_LENGTH: u32 = 2;
    /// The arguments are the start states for the head, and for the tail read backwards.
    pub const SEARCH: u32 = 3;
    /// The rule ends with `$`, so the line end that it has read is not part of the match.
    pub const LINE_END: u32 = 4;
    /// The argument is the start state for the characters that must not follow.
    pub const NOT_BEFORE: u32 = 5;
    /// Like `NOT_BEFORE`, but from that state the last character of the match is read first.
    pub const NOT_BETWEEN: u32 = 6;
}

/// The length of the longest character in UTF-8.
pub const MAX_CHAR_BYTES: usize = 4;

/// The most bytes that a shortcut backs up over by itself. After a longer attempt it leaves the match
/// to the tables, so that the failure memo learns of it.
pub const MAX_SHORTCUT_BACKUP: usize = 32;

/// How many bytes a match may depend on beyond what a `ReadTracker` records. That covers the most
/// that a shortcut backs up, and the characters that it looks at after that.
pub const READ_AHEAD_MARGIN: usize = MAX_SHORTCUT_BACKUP + 2 * MAX_CHAR_BYTES;

/// One character of the input.
#[derive(Clone, Copy)]
pub struct ClassifiedChar {
    pub class: ClassId,
    /// In bytes.
    pub length: usize,
}

/// Returns whether a byte of UTF-8 continues a character.
#[inline(always)]
pub fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// Returns the length of the wide character whose first byte is `lead`.
#[inline(always)]
pub fn wide_length(lead: u8) -> usize {
    2 + usize::from(lead >= 0xE0) + usize::from(lead >= 0xF0)
}

impl WideClasses<'_> {
    /// Classifies the wide character that `bytes` starts with.
    #[inline(always)]
    pub fn classify(&self, bytes: &[u8]) -> Option<ClassifiedChar> {
        let (roots, pages, leaves) = match *self {
            WideClasses::One(class) => {
                return Some(ClassifiedChar { class, length: wide_length(*bytes.first()?) });
            }
            WideClasses::Trie { roots, pages, leaves } => (roots, pages, leaves),
        };
        let bits = |byte: u8| usize::from(byte & 0x3F);
        let look_up = |page: u32, leaf: usize, last: u8, length: usize| {
            let leaf = (pages.get(64 * page as usize + leaf) - PAGE_BIAS) as usize;
            ClassifiedChar { class: ClassId(leaves.get(leaf + bits(last)) - LEAF_BIAS), length }
        };
        match *bytes {
            [lead @ ..0xE0, last, ..] => Some(look_up(roots.get(0), bits(lead), last, 2)),
            [lead @ ..0xF0, middle, last, ..] => {
                Some(look_up(roots.get(usize::from(lead & 0x0F)), bits(middle), last, 3))
            }
            [lead, second, middle, last, ..] => {
                let root = usize::from(lead & 0x07) << 6 | bits(second);
                Some(look_up(roots.get(root), bits(middle), last, 4))
            }
            _ => None,
        }
    }
}

impl Tables<'_> {
    /// Returns a mode's index. With only one mode it is a constant, which the compiler can fold.
    #[inline(always)]
    pub fn mode_index(&self, mode: ModeId) -> usize {
        if self.mode_count > 1 { usize::from(mode.0) } else { 0 }
    }

    /// Returns whether the start state of an attempt can depend on the text before it.
    #[inline(always)]
    pub fn uses_left_context(&self) -> bool {
        self.has_line_starts || self.group_count > 1
    }

    /// Classifies the character at the offset `at`. Returns `None` at the end of `bytes`.
    #[inline(always)]
    pub fn classify_at(&self, bytes: &[u8], at: usize) -> Option<ClassifiedChar> {
        let &first = bytes.get(at)?;
        if self.is_text && !first.is_ascii() {
            return self.wide_classes.classify(&bytes[at..]);
        }
        Some(ClassifiedChar {
            class: ClassId(self.narrow_classes.get(usize::from(first))),
            length: 1,
        })
    }

    /// Returns the class of the character that ends at the offset `at`, if there is one.
    #[inline(always)]
    pub fn classify_before(&self, bytes: &[u8], at: usize) -> Option<ClassId> {
        let mut start = at.checked_sub(1)?;
        while self.is_inside_character(bytes, start) {
            start = start.checked_sub(1)?;
        }
        Some(self.classify_at(bytes, start)?.class)
    }

    /// Returns the state that a character of `class` leads to from `state`.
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

    /// Returns what `state` accepts by reading the end of the input.
    #[inline(always)]
    pub fn accept_at_end(&self, state: StateId) -> Accept {
        if self.accepts_at_end.bytes.is_empty() {
            return Accept::NONE;
        }
        Accept(self.accepts_at_end.get(state.0 as usize))
    }

    /// Returns the first offset from `at` on that is not inside a character, or else the end of
    /// `bytes`.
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
