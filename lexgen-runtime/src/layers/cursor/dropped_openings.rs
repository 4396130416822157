//! Keeps the line and column of each match that has entered a mode, after a stream has dropped its text.
//!
//! An error for a comment that is never closed points at such a match, which can lie any distance back.

extern crate alloc;

use ::core::prelude::v1::{Iterator, None, Option, Some};

use self::alloc::vec::Vec;
use super::config::{Config, DroppedOpenings, ModeStack, Opening};
use super::location::{LexerColumns, LexerLocation};
use super::stepping::Cursor;

const UNITS: [LexerColumns; 3] = [LexerColumns::Bytes, LexerColumns::Chars, LexerColumns::Utf16];

/// Offsets in the whole input, in ascending order, each with its location in every unit. There is at
/// most one for each mode on the stack, and one for the current mode.
#[derive(Clone, Default)]
pub struct OpeningLocations(Vec<(usize, [LexerLocation; 3])>);

impl DroppedOpenings for OpeningLocations {
    fn before_dropping<Cfg: Config<DroppedOpenings = Self>>(
        cursor: &mut Cursor<Cfg>,
        bytes: &[u8],
        length: usize,
    ) {
        // A mode is entered later than those below it, so the openings in the window are the innermost.
        let mut in_window = Vec::new();
        let mut latest_dropped = None;
        let outer = (0..cursor.depth()).rev().filter_map(|depth| cursor.stack.opening(depth));
        for span in ::core::iter::once(cursor.opening).chain(outer).map_while(Opening::span) {
            if span.start < cursor.base {
                latest_dropped = Some(span.start);
                break;
            }
            in_window.push(span.start - cursor.base);
        }

        // Any later ones that are still kept belong to modes that have been left.
        let kept = &mut cursor.dropped_openings.0;
        kept.truncate(kept.partition_point(|&(offset, _)| Some(offset) <= latest_dropped));
        while let Some(at) = in_window.pop().filter(|&at| at < length) {
            let rules = cursor.config.line_rules();
            let lines = &cursor.place.lines;
            kept.push((cursor.base + at, UNITS.map(|unit| lines.location(bytes, at, unit, rules))));
        }
    }

    fn location(&self, offset: usize, unit: LexerColumns) -> Option<LexerLocation> {
        // Before any change of mode, `opened_at` is the start of the input.
        if offset == 0 {
            return Some(LexerLocation { line: 1, column: 1 });
        }
        let index = self.0.binary_search_by_key(&offset, |&(kept, _)| kept).ok()?;
        Some(self.0[index].1[unit as usize])
    }
}
