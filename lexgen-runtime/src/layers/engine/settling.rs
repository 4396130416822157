//! Settles the tokens of one block. The masks cut it into pieces, and the piece tables give their
//! rules.

use ::core::prelude::v1::{From, None, Option, Ord, Some};

use super::automaton::Automaton;
use super::instructions::{BLOCK_TOKENS, BlockOutput, Instructions, UnsettledPieces};
use super::masks::{Block, Pieces, WideCharacters, find_pieces};
use super::piece_tables::{BLOCK_BYTES, BlockText, PieceTables};
use super::window::{Window, WindowEdge};

/// What the masks have settled of one block.
pub struct Progress {
    pub tokens: usize,
    /// The offset in the block at which the next match starts.
    pub bytes: usize,
    /// Whether that match is left to the direct code.
    pub is_stuck: bool,
}

/// Settles up to `room` tokens of the block at `at`, and writes them to `output`.
#[inline(always)]
pub fn settle_block<I: Instructions, A: Automaton>(
    simd: I,
    automaton: &A,
    tables: &PieceTables<'_>,
    window: Window<'_>,
    at: usize,
    output: &mut BlockOutput<'_>,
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
    let early_stop =
        match simd.write_pieces(tables, &text.as_chunks().0[0], pieces.starts, pieces.ends, output)
        {
            Some(unsettled) => settle_rest(tables, text, &unsettled, wanted, output),
            None => settle_all(tables, text, &pieces, wanted, output),
        };
    if let Some(progress) = early_stop {
        return progress;
    }
    if wanted < piece_count {
        // The remainder saves a bounds check.
        let bytes = usize::from(output.ends[(wanted - 1) % BLOCK_TOKENS] - output.offset);
        return Progress { tokens: wanted, bytes, is_stuck: false };
    }
    Progress { tokens: wanted, bytes: pieces.next_start, is_stuck: pieces.is_stuck }
}

/// Looks up the first `count` pieces one by one, and writes them to `output`. If one is not settled,
/// it returns the progress up to that one.
#[inline(always)]
fn settle_all(
    tables: &PieceTables<'_>,
    text: &BlockText,
    pieces: &Pieces,
    count: usize,
    output: &mut BlockOutput<'_>,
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
        output.rules[index] = rule;
        output.starts[index] = output.offset + start as u16;
        output.ends[index] = output.offset + end as u16;
    }
    None
}

/// Like `settle_all`, where the pieces are in `output` already, and only some are `unsettled`.
#[inline(always)]
fn settle_rest(
    tables: &PieceTables<'_>,
    text: &BlockText,
    unsettled: &UnsettledPieces,
    count: usize,
    output: &mut BlockOutput<'_>,
) -> Option<Progress> {
    let wanted_bits = ((1_u64 << count) - 1) as u32;
    let for_direct_code = unsettled.for_direct_code & wanted_bits;
    let before_direct_code = !for_direct_code & for_direct_code.wrapping_sub(1);
    let mut to_look_up = unsettled.to_look_up & wanted_bits & before_direct_code;
    while to_look_up != 0 {
        let index = to_look_up.trailing_zeros() as usize;
        to_look_up &= to_look_up - 1;
        // The remainders save bounds checks.
        let start = usize::from(output.starts[index] - output.offset) % BLOCK_BYTES;
        let end = usize::from(output.ends[index] - output.offset) % BLOCK_BYTES;
        let Some(rule) = tables.rule_of_piece(text, start, end) else {
            return Some(Progress { tokens: index, bytes: start, is_stuck: true });
        };
        output.rules[index] = rule;
    }
    if for_direct_code == 0 {
        return None;
    }
    let index = for_direct_code.trailing_zeros() as usize;
    Some(Progress {
        tokens: index,
        bytes: usize::from(output.starts[index] - output.offset),
        is_stuck: true,
    })
}
