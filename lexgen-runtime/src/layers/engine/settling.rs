//! Settles the tokens of one block: the masks cut it into pieces, and the word tables give their rules.

use ::core::prelude::v1::{From, None, Option, Ord, Some};

use super::automaton::Automaton;
use super::instructions::{BLOCK_TOKENS, Exceptions, Instructions, Slots};
use super::masks::{Block, Pieces, WideCharacters, find_pieces};
use super::window::{Window, WindowEdge};
use super::word_tables::{BLOCK_BYTES, BlockText, WordTables};

/// What the masks have settled of one block.
pub struct Progress {
    pub tokens: usize,
    /// The offset in the block at which the next match starts.
    pub bytes: usize,
    /// Whether that match is left to the direct code.
    pub is_stuck: bool,
}

/// Settles up to `room` tokens of the block at `at`, and writes them to `slots`.
#[inline(always)]
pub fn settle_block<I: Instructions, A: Automaton>(
    simd: I,
    automaton: &A,
    tables: &WordTables<'_>,
    window: Window<'_>,
    at: usize,
    slots: &mut Slots<'_>,
    room: usize,
) -> Progress {
    let rest = &window.bytes[at..];
    let mut padded: BlockText;
    let (mut text, known) = if let Some(text) = rest.first_chunk() {
        (text, BLOCK_BYTES - 1)
    } else {
        padded = [0; ::core::mem::size_of::<BlockText>()];
        simd.pad(rest, &mut padded);
        let known = if window.edge == WindowEdge::End { rest.len() } else { rest.len() - 1 };
        (&padded, known.min(BLOCK_BYTES - 1))
    };
    let bytes = &text.as_chunks().0[0];

    let mut wide = WideCharacters::find(simd, tables, bytes);
    let mut substituted: BlockText;
    if wide.unclassified != 0 {
        substituted = *text;
        wide.classify(&automaton.tables().wide_classes, tables, rest, &mut substituted);
        text = &substituted;
    }

    let block = Block { bytes, known, is_line_start: window.is_line_start(at) };
    let pieces = find_pieces(simd, tables, &block, wide);
    let piece_count = pieces.ends.count_ones() as usize;
    let wanted = piece_count.min(room);
    let unsettled = match simd.write_pieces(
        tables,
        &text.as_chunks().0[0],
        pieces.starts,
        pieces.ends,
        slots,
    ) {
        Some(exceptions) => settle_exceptions(tables, text, &exceptions, wanted, slots),
        None => settle_all(tables, text, &pieces, wanted, slots),
    };
    if let Some(progress) = unsettled {
        return progress;
    }
    if wanted < piece_count {
        let bytes = usize::from(slots.ends[(wanted - 1) % BLOCK_TOKENS] - slots.offset);
        return Progress { tokens: wanted, bytes, is_stuck: false };
    }
    Progress { tokens: wanted, bytes: pieces.next_start, is_stuck: pieces.is_stuck }
}

/// Looks up the first `count` pieces one by one, and writes them to `slots`. If one is not settled,
/// it returns the progress up to that one.
#[inline(always)]
fn settle_all(
    tables: &WordTables<'_>,
    text: &BlockText,
    pieces: &Pieces,
    count: usize,
    slots: &mut Slots<'_>,
) -> Option<Progress> {
    let (mut starts, mut ends) = (pieces.starts, pieces.ends);
    for index in 0..count.min(BLOCK_TOKENS) {
        let start = starts.trailing_zeros() as usize;
        let end = ends.trailing_zeros() as usize;
        starts &= starts.wrapping_sub(1);
        ends &= ends.wrapping_sub(1);
        let Some(rule) = tables.rule_of_piece(text, start, end) else {
            return Some(Progress { tokens: index, bytes: start, is_stuck: true });
        };
        slots.rules[index] = rule;
        slots.starts[index] = slots.offset + start as u16;
        slots.ends[index] = slots.offset + end as u16;
    }
    None
}

/// Like `settle_all`, where the pieces are in `slots` already, and settled but for the exceptions.
#[inline(always)]
fn settle_exceptions(
    tables: &WordTables<'_>,
    text: &BlockText,
    exceptions: &Exceptions,
    count: usize,
    slots: &mut Slots<'_>,
) -> Option<Progress> {
    let wanted = ((1_u64 << count) - 1) as u32;
    let doubtful = exceptions.doubtful & wanted;
    let mut unknown = exceptions.unknown & wanted & !doubtful & doubtful.wrapping_sub(1);
    while unknown != 0 {
        let index = unknown.trailing_zeros() as usize;
        unknown &= unknown - 1;
        let start = usize::from(slots.starts[index] - slots.offset) % BLOCK_BYTES;
        let end = usize::from(slots.ends[index] - slots.offset) % BLOCK_BYTES;
        let Some(rule) = tables.rule_of_piece(text, start, end) else {
            return Some(Progress { tokens: index, bytes: start, is_stuck: true });
        };
        slots.rules[index] = rule;
    }
    if doubtful == 0 {
        return None;
    }
    let index = doubtful.trailing_zeros() as usize;
    Some(Progress {
        tokens: index,
        bytes: usize::from(slots.starts[index] - slots.offset),
        is_stuck: true,
    })
}
