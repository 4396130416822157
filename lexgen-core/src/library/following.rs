//! What `lexgen run` and a [`Scanner`](super::Scanner) do in place of running an action.

use std::ops::Range;

use crate::actions::record::ModeChange;
use crate::captures::Program;
use crate::runtime::cursor::position::Cursor;
use crate::runtime::cursor::spec::Spec;
use crate::runtime::engine::captures::UNSET;
use crate::runtime::engine::ids::ModeId;
use crate::runtime::engine::native::Native;

impl ModeChange {
    /// Asks a cursor for the change, and says whether it could be made.
    pub fn request<S: Spec>(self, cursor: &mut Cursor<S>) -> bool {
        match self {
            ModeChange::Begin(mode) => {
                cursor.begin(ModeId(mode as u16));
                true
            }
            ModeChange::Push(mode) => cursor.push(ModeId(mode as u16)),
            ModeChange::Pop => cursor.pop(),
        }
    }
}

impl Program {
    /// Where each of its `count` captures is within a match.
    pub fn ranges(&self, matched: &[u8], count: usize) -> Vec<Option<Range<usize>>> {
        let mut slots = vec![UNSET; 2 * count];
        self.view().find::<Native>(matched, 0..matched.len(), &mut slots);
        slots.chunks(2).map(|pair| (pair[0] != UNSET).then(|| pair[0]..pair[1])).collect()
    }
}
