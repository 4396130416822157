//! Saves a cursor's state between two matches, apart from any text, and makes a cursor from a saved
//! state.

extern crate alloc;

use ::core::iter;
use ::core::ops::Range;
use ::core::prelude::v1::{Clone, Default, Iterator, None, Option, Ord, Some};

use self::alloc::vec::Vec;
use super::config::{Config, ModeStack, Opening};
use super::engine::ids::ModeId;
use super::engine::tables::LeftContext;
use super::engine::window::Origin;
use super::stepping::{Cursor, Phase};
use super::text::Text;

/// All that decides how the text after an offset is scanned. `X` is the user's `extra`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ResumeState<X> {
    pub mode: ModeId,
    /// The stack of modes, with the top first.
    pub stack: Vec<ModeId>,
    /// Where the mode and those on the stack were entered, if the scanner remembers that. The spans
    /// count from the state's own offset and wrap around, so they hold wherever that text moves to.
    /// Only the last mode can lack one.
    pub openings: Vec<Range<usize>>,
    pub left_context: LeftContext,
    pub extra: X,
}

impl<X> ResumeState<X> {
    pub fn initial(extra: X) -> Self {
        ResumeState {
            mode: ModeId::INITIAL,
            stack: Vec::new(),
            openings: Vec::new(),
            left_context: LeftContext::TEXT_START,
            extra,
        }
    }
}

impl<Cfg: Config> Cursor<Cfg> {
    /// Returns where the next match starts, in the current text.
    #[inline(always)]
    pub fn position(&self) -> usize {
        self.place.position()
    }

    /// Returns whether the match, or what its action has taken after it, reaches `offset`.
    #[inline(always)]
    pub fn has_reached(&self, offset: usize) -> bool {
        self.place.end >= offset || self.place.resume_at.is_some_and(|at| at >= offset)
    }

    /// Returns whether a [`ResumeState`] captures all of the cursor's state.
    pub fn is_resumable(&self) -> bool {
        let may_be_in_cycle = self.place.furthest_empty_end > self.base() + self.position();
        let has_nothing_pending = self.phase == Phase::Scanning || self.phase == Phase::Interrupted;
        has_nothing_pending && !may_be_in_cycle
    }

    pub fn resume_state<X>(&self, input: &Cfg::Text, extra: X) -> ResumeState<X> {
        let mut stack = self.stack.clone();
        let saved: Vec<_> = iter::from_fn(|| stack.pop()).collect();
        let here = self.base() + self.position();
        let openings = iter::once(self.opening).chain(saved.iter().map(|&(_, opening)| opening));
        let from_here =
            |span: Range<usize>| span.start.wrapping_sub(here)..span.end.wrapping_sub(here);
        ResumeState {
            mode: self.mode,
            stack: saved.iter().map(|&(mode, _)| mode).collect(),
            openings: openings.map_while(Opening::span).map(from_here).collect(),
            left_context: self.left_context(input, self.position()),
            extra,
        }
    }

    /// Returns a cursor at `offset` in `input`, which itself starts at `base` in the whole text.
    /// Returns `None` if the offset is past the end or inside a character.
    pub fn resumed<X>(
        config: Cfg,
        input: &Cfg::Text,
        base: usize,
        offset: usize,
        state: &ResumeState<X>,
    ) -> Option<Self> {
        let mut cursor = Cursor::new(config, input);
        // Only the whole text can start with a byte-order mark.
        let at = if base == 0 { offset.max(cursor.place.end) } else { offset };
        input.slice(at..at)?;
        cursor.base = base;
        cursor.place.start = at;
        cursor.place.end = at;
        cursor.place.origin = Origin { offset: at, context: state.left_context };
        let here = base + at;
        let opening = |index: usize| match state.openings.get(index) {
            Some(span) => Opening::at(here.wrapping_add(span.start)..here.wrapping_add(span.end)),
            None => Cfg::Opening::default(),
        };
        cursor.mode = state.mode;
        cursor.opening = opening(0);
        for (index, &mode) in state.stack.iter().enumerate().rev() {
            cursor.stack.push((mode, opening(index + 1)));
        }
        cursor.stack.commit();
        Some(cursor)
    }

    /// Finishes the scan at once, even if it has stalled.
    pub fn abandon(&mut self) {
        self.interrupt_with(Phase::Finished);
    }

    /// Returns the prescan, which in a scanner with a buffer of tokens is a `ReadTracker`.
    #[inline(always)]
    pub fn tracker(&self) -> &Cfg::Prescan {
        &self.matcher.prescan
    }
}
