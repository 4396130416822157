//! A cursor's state between two matches, apart from any text, and the way back from it.

extern crate alloc;

use ::core::prelude::v1::{Clone, Iterator, Option, Ord, Some};

use self::alloc::vec::Vec;
use super::config::{Config, ModeStack};
use super::engine::ids::ModeId;
use super::position::{Cursor, Phase};
use super::text::Text;

/// `X` is the user's `extra`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ResumeState<X> {
    pub mode: ModeId,
    /// The innermost first.
    pub stack: Vec<ModeId>,
    pub is_at_line_start: bool,
    pub extra: X,
}

impl<X> ResumeState<X> {
    pub fn initial(extra: X) -> Self {
        ResumeState { mode: ModeId::INITIAL, stack: Vec::new(), is_at_line_start: true, extra }
    }
}

impl<S: Config> Cursor<S> {
    /// Where the next match starts, in the text at hand.
    #[inline(always)]
    pub fn position(&self) -> usize {
        self.place.position()
    }

    /// Whether a [`ResumeState`] says all about what follows.
    pub fn is_resumable(&self) -> bool {
        let may_be_going_round = self.place.furthest_idle > self.base() + self.position();
        let has_nothing_pending = self.phase == Phase::Scanning || self.phase == Phase::Interrupted;
        has_nothing_pending && !may_be_going_round
    }

    pub fn resumable<X>(&self, input: &S::Text, extra: X) -> ResumeState<X> {
        let mut modes = self.stack.clone();
        ResumeState {
            mode: self.mode,
            stack: ::core::iter::from_fn(|| modes.pop()).collect(),
            is_at_line_start: Self::window(input, self.edge, &self.place)
                .is_line_start(self.position()),
            extra,
        }
    }

    /// At `offset` in `input`, which starts at `base` in the whole text. `None` past its end or
    /// inside a character.
    pub fn resumed<X>(
        config: S,
        input: &S::Text,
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
        cursor.place.first_line_start = Some(at).filter(|_| state.is_at_line_start);
        cursor.mode = state.mode;
        for &mode in state.stack.iter().rev() {
            cursor.stack.push(mode);
        }
        cursor.stack.commit();
        Some(cursor)
    }

    /// Makes every later step `Nothing`.
    pub fn abandon(&mut self) {
        self.interrupt_with(Phase::Finished);
    }

    #[inline(always)]
    pub fn watch(&self) -> &S::Prescan {
        &self.matcher.prescan
    }
}
