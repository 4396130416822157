//! Fills a batch. The masks settle most tokens, a block at a time. The direct code or the tables take
//! each match that they leave, and the next block starts where that match ends.

use ::core::ops::Range;
use ::core::prelude::v1::{From, None, Option, Ord, Some};

use super::attempt::{Attempt, StopReason};
use super::automaton::{Automaton, find_by_direct_code};
use super::ids::{Match, ModeId, RuleId};
use super::instructions::{BLOCK_TOKENS, InstructionChoice, Instructions, Task};
use super::matches::{CAPACITY, Matches};
use super::piece_tables::{BLOCK_BYTES, MAX_PIECE_TABLES, PieceTables};
use super::settling::settle_block;
use super::tables::MAX_SHORTCUT_BACKUP;
use super::vector::Vector;
use super::window::{Window, WindowEdge};

/// For each match of its quota, a batch may cover this many bytes, and its last attempt may read as
/// many again. Every offset in a batch then fits in 16 bits.
const BYTES_PER_MATCH: usize = 64;

// A block or a character may end a little past those limits.
const _: () = ::core::assert!(
    2 * (CAPACITY * BYTES_PER_MATCH + BLOCK_BYTES) <= u16::MAX as usize,
    "an offset in a batch would not fit in 16 bits"
);

const _: () = ::core::assert!(MAX_PIECE_TABLES == 4, "`Fill::run` needs a branch for each set");

/// An automaton that has the tables for batches.
pub trait HasPieceTables: Automaton {
    type Instructions: InstructionChoice;

    /// The most sets of tables that `piece_tables` returns, up to `MAX_PIECE_TABLES`.
    const PIECE_TABLE_COUNT: usize;

    fn piece_tables(&self) -> &[PieceTables<'_>];

    /// Returns the index of a mode's tables in `piece_tables`, if it has any.
    fn piece_tables_index(&self, mode: ModeId) -> Option<usize>;
}

/// A request for the matches from the offset `start` on. No block is begun once there are `quota` of
/// them, but the last block may bring the count up to twice the quota.
pub struct Fill<'a, A> {
    pub matches: &'a mut Matches,
    pub automaton: &'a A,
    pub window: Window<'a>,
    pub start: usize,
    pub mode: ModeId,
    pub quota: usize,
}

impl<A: HasPieceTables> Fill<'_, A> {
    /// Replaces the matches, by the piece tables at `tables_index`. Each set of tables has a
    /// function of its own, into which the compiler folds their constants.
    #[inline(always)]
    pub fn run(self, tables_index: usize) {
        if const { A::PIECE_TABLE_COUNT > 3 } && tables_index == 3 {
            A::Instructions::run(FillBy::<A, 3>(self));
        } else if const { A::PIECE_TABLE_COUNT > 2 } && tables_index == 2 {
            A::Instructions::run(FillBy::<A, 2>(self));
        } else if const { A::PIECE_TABLE_COUNT > 1 } && tables_index == 1 {
            A::Instructions::run(FillBy::<A, 1>(self));
        } else {
            A::Instructions::run(FillBy::<A, 0>(self));
        }
    }
}

/// A request, with the index of the piece tables to fill it by.
struct FillBy<'a, A, const TABLES: usize>(Fill<'a, A>);

impl<A: HasPieceTables, const TABLES: usize> Task for FillBy<'_, A, TABLES> {
    #[inline(always)]
    fn run<I: Instructions>(self, simd: I) {
        let Fill { matches, automaton, window, start, mode, quota } = self.0;
        let tables = &automaton.piece_tables()[TABLES];
        let reach = quota * BYTES_PER_MATCH;
        let covered = window.up_to(start.saturating_add(reach)).bytes;
        matches.set_base(start);
        let mut at = start;
        let mut count = 0;
        'blocks: while at < covered.len() && count < quota {
            let Some(mut output) = matches.output(count, at) else { break };
            let room = BLOCK_TOKENS.min(2 * quota - count);
            let progress = settle_block(simd, automaton, tables, window, at, &mut output, room);
            count += progress.tokens;
            at += progress.bytes;

            let mut is_stuck = progress.is_stuck && count < quota;
            while is_stuck {
                let Some(found) = find_one(automaton, window, at, mode, reach) else {
                    break 'blocks;
                };
                at = found.end;
                is_stuck = false;
                if found.rule != RuleId::SKIP {
                    matches.put(count, found);
                    count += 1;
                    if tables.leaves_mode(found.rule) {
                        break 'blocks;
                    }
                } else if let Some(next) = next_comment_start::<A>(tables, covered, found) {
                    at = next;
                    is_stuck = true;
                }
            }
        }
        if count == 0 && at > start {
            // Unless the scanner learns of the skipped text, it would have it scanned again.
            let end = if !A::IS_STREAMED || window.edge == WindowEdge::End {
                // If NUL is skipped, the padding of the last block has been taken for blanks.
                at.min(window.bytes.len())
            } else {
                end_of_whole_skips(automaton, window, start..at, mode, reach)
            };
            matches.put(0, Match { rule: RuleId::SKIP, start, end });
            count = usize::from(end > start);
        }
        matches.truncate(count);
    }
}

/// Returns where the last whole match in the `skipped` text ends, or its start if there is none.
///
/// The masks pass over blanks without knowing where their matches end. A stream has to keep a match
/// that may go on: it counts toward the limit on length, and the mode may change before it is taken.
#[inline(never)]
fn end_of_whole_skips<A: Automaton>(
    automaton: &A,
    window: Window<'_>,
    skipped: Range<usize>,
    mode: ModeId,
    reach: usize,
) -> usize {
    let mut at = skipped.start;
    while at < skipped.end {
        match find_one(automaton, window, at, mode, reach) {
            Some(found) if found.rule == RuleId::SKIP => at = found.end,
            _ => break,
        }
    }
    at
}

/// Returns where the next match starts, if only blanks come before it and it has the same first byte
/// as `skipped`. Comments come in runs, and the masks would be stuck again at each of them.
#[inline(always)]
fn next_comment_start<A: Automaton>(
    tables: &PieceTables<'_>,
    bytes: &[u8],
    skipped: Match,
) -> Option<usize> {
    // A blank at the start of a line may begin a match of a rule with `^`.
    if skipped.end >= bytes.len() || !tables.anchored.is_empty() {
        return None;
    }
    let next = A::Vector::run_end(&tables.blank.bytes, bytes, skipped.end);
    (bytes.get(next)? == bytes.get(skipped.start)?).then_some(next)
}

/// Finds the match at `at` that the masks have left, if that takes no more than `reach` bytes.
#[inline(always)]
fn find_one<A: Automaton>(
    automaton: &A,
    window: Window<'_>,
    at: usize,
    mode: ModeId,
    reach: usize,
) -> Option<Match> {
    let limit = at.saturating_add(reach);
    let near = window.up_to(limit);
    let Some(found) = find_by_direct_code(automaton, near, at, mode) else {
        return find_one_by_tables(automaton, window, at, mode, limit);
    };
    // Unlike a scanner's own window, `near` can end early even when the input is a slice.
    let is_certain = found.end < near.bytes.len() || near.edge == WindowEdge::End;
    is_certain.then_some(found)
}

/// Like `find_one`, for a match that has no direct code. An error, an empty match, and an attempt that
/// backs up far or meets the end of the window are left to the `Matcher`, which does more for them.
#[inline(never)]
fn find_one_by_tables<A: Automaton>(
    automaton: &A,
    window: Window<'_>,
    at: usize,
    mode: ModeId,
    limit: usize,
) -> Option<Match> {
    let first = automaton.tables().classify_at(window.bytes, at)?;
    let mut attempt = Attempt::new(automaton, at, automaton.start_state(window, at, mode), first);
    if attempt.run(automaton, window, limit) != StopReason::Done
        || attempt.end == window.bytes.len()
    {
        return None;
    }
    let found = attempt.finish(automaton, window);
    let is_plain = found.rule != RuleId::NONE && found.end > at;
    (is_plain && attempt.end - found.end <= MAX_SHORTCUT_BACKUP).then_some(found)
}
