//! The part of the input that is in memory.

use ::core::prelude::v1::{From, Ord, Some};

use super::ids::ModeId;
use super::tables::{LeftContext, Tables};

/// What follows the bytes of a window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WindowEdge {
    /// The end of the input.
    End,
    /// This many bytes that are not UTF-8, which no match can cross.
    Invalid(u8),
    /// Input that has not arrived.
    More,
}

/// An offset with its left context, which the bytes before it in the window may not show.
#[derive(Clone, Copy)]
pub struct Origin {
    pub offset: usize,
    pub context: LeftContext,
}

impl Origin {
    pub const TEXT_START: Origin = Origin { offset: 0, context: LeftContext::TEXT_START };
}

/// The bytes that the engine can read. For an automaton over text, they are whole characters.
#[derive(Clone, Copy)]
pub struct Window<'a> {
    pub bytes: &'a [u8],
    pub edge: WindowEdge,
    pub origin: Origin,
}

impl<'a> Window<'a> {
    /// Returns the part of the window before `end`. That may cut a character, which only the direct
    /// code allows for.
    #[inline(always)]
    pub fn up_to(self, end: usize) -> Window<'a> {
        let edge = if end < self.bytes.len() { WindowEdge::More } else { self.edge };
        Window { bytes: &self.bytes[..end.min(self.bytes.len())], edge, ..self }
    }

    /// Returns whether a match can go on past the end of the window.
    #[inline(always)]
    pub fn may_go_on(&self) -> bool {
        self.edge == WindowEdge::More
    }

    #[inline(always)]
    pub fn is_line_start(&self, at: usize) -> bool {
        self.bytes.get(at.wrapping_sub(1)) == Some(&b'\n')
            || (at == self.origin.offset && self.origin.context.is_line_start)
    }

    /// Returns the group of the character before `at`. Without look-behind it is the constant 0.
    #[inline(always)]
    fn group_before(&self, tables: &Tables<'_>, at: usize) -> u32 {
        if tables.group_count == 1 {
            return 0;
        }
        if at == self.origin.offset {
            return self.origin.context.group;
        }
        let previous = tables.classify_before(self.bytes, at);
        previous.map_or(0, |class| tables.look_behind_groups.get(class.0 as usize))
    }

    #[inline(always)]
    pub fn left_context(&self, tables: &Tables<'_>, at: usize) -> LeftContext {
        LeftContext { is_line_start: self.is_line_start(at), group: self.group_before(tables, at) }
    }

    /// Returns the index in [`Tables::starts`] of the state in which an attempt at `at` starts.
    #[inline(always)]
    pub fn start_index(&self, tables: &Tables<'_>, at: usize, mode: ModeId) -> usize {
        let group = self.group_before(tables, at) as usize;
        let pair = tables.mode_index(mode) * tables.group_count + group;
        2 * pair + usize::from(tables.has_line_starts && self.is_line_start(at))
    }
}
