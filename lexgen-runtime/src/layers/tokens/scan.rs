//! Scans from a state into new blocks, until it meets a block that exists already.

extern crate alloc;

use ::core::mem;
use ::core::prelude::v1::{AsRef, Clone, Err, FnMut, None, Ok, Option, Ord, PartialEq, Some};

use self::alloc::vec::Vec;
use super::block::{Block, BlockStart, ItemsBuilder, Summary};
use super::buffer_types::BufferTypes;
use super::cursor::config::Config;
use super::cursor::text::{BYTE_ORDER_MARK, Text};
use super::extent::ExtentsByLineEnds;
use super::interface::windowed::WindowedLexer;
use super::source::TextSource;

/// A block ends with the first item after this many bytes. An edit costs one or two blocks.
const BLOCK_BYTES: usize = 1024;
/// A block shorter than this absorbs the next one, so that edits do not leave many tiny blocks.
const MIN_BLOCK_BYTES: usize = BLOCK_BYTES / 4;
/// How much of a text in chunks is copied at first.
const FIRST_WINDOW: usize = 3 * BLOCK_BYTES;
/// How much is copied at most, unless one block needs more.
const MAX_WINDOW: usize = 64 * BLOCK_BYTES;

pub(super) type BlockOf<Types> = Block<
    <Types as BufferTypes>::Token,
    <Types as BufferTypes>::Error,
    <Types as BufferTypes>::Extra,
>;

/// An existing block. A scan meets it by reaching its offset in the same state.
pub struct ExistingBlock<'a, X> {
    pub offset: usize,
    pub start: &'a BlockStart<X>,
}

/// Why a scan has stopped.
pub enum ScanEnd {
    /// The scan has met the target that it was last given, which starts at `Scan::offset`.
    Met,
    /// A block has ended at the limit, or after it.
    Limit,
    EndOfText,
}

/// A scan in progress, and the blocks that it has finished.
pub(super) struct Scan<Types: BufferTypes> {
    /// Where the next block starts, and in what state.
    pub offset: usize,
    start: BlockStart<Types::Extra>,
    /// The scan stops after the first block that reaches this offset.
    pub limit: usize,
    pub blocks: Vec<BlockOf<Types>>,
    /// The furthest offset that any attempt at a match has read.
    read_end: usize,
}

impl<Types: BufferTypes> Scan<Types>
where
    Types::Extra: Clone + PartialEq,
{
    pub fn new(offset: usize, start: BlockStart<Types::Extra>, limit: usize) -> Self {
        Scan { offset, start, limit, blocks: Vec::new(), read_end: offset }
    }

    /// Returns how far the scan has read past the end of its last block.
    pub fn bytes_read_ahead(&self) -> usize {
        self.read_end.saturating_sub(self.offset)
    }

    /// Scans until it meets a target, or reaches the limit or the end of the text. Given an offset,
    /// `targets` returns the first existing block that starts there or later.
    pub fn run<'t>(
        &mut self,
        source: &mut impl TextSource<Types::Text>,
        mut targets: impl FnMut(usize) -> Option<ExistingBlock<'t, Types::Extra>>,
    ) -> ScanEnd
    where
        Types::Extra: 't,
    {
        let length = source.length();
        let mut wanted = if Types::READS_PAST_MATCH { usize::MAX } else { FIRST_WINDOW };
        loop {
            let base = self.offset;
            let window = source.window(base, wanted);
            if let Some(ending) =
                self.run_in_window(window, base + window.length() == length, &mut targets)
            {
                return ending;
            }
            let doubled = window.length().saturating_mul(2);
            wanted = if self.offset == base { doubled } else { doubled.min(MAX_WINDOW) };
        }
    }

    /// Does the work of `run` within one window. Returns `None` if the next block needs more of the
    /// text.
    fn run_in_window<'t>(
        &mut self,
        window: &Types::Text,
        is_last: bool,
        targets: &mut dyn FnMut(usize) -> Option<ExistingBlock<'t, Types::Extra>>,
    ) -> Option<ScanEnd>
    where
        Types::Extra: 't,
    {
        let base = self.offset;
        let trusted_length = if is_last { usize::MAX } else { window.length() };
        let mut lexer = WindowedLexer::<Types::Context<'_>>::new(
            Types::CONFIG,
            window,
            base,
            trusted_length,
            &self.start.state,
        )?;
        let mut builder = ItemsBuilder::empty();
        let mut target = targets(base + MIN_BLOCK_BYTES);
        loop {
            // Each block has a copy of the mode stack, so a deep stack makes blocks longer. That
            // keeps the memory linear in the length of the text.
            let full_at = self.offset + BLOCK_BYTES.max(self.start.state.stack.len());
            let pause = target.as_ref().map_or(full_at, |target| target.offset.min(full_at)) - base;
            let has_more =
                scan_items::<Types>(&mut lexer, window, &mut builder, self.offset, pause);
            if lexer.may_depend_on_rest() {
                return None;
            }
            if !has_more {
                // After `stop` the rest of the text has no items, but still has lines.
                if !is_last {
                    return None;
                }
                self.close_block(
                    &lexer,
                    window,
                    base,
                    window.length(),
                    &mut builder,
                    self.start.clone(),
                );
                return Some(ScanEnd::EndOfText);
            }
            let end = lexer.cursor().position();
            if target.as_ref().is_some_and(|target| target.offset < base + end) {
                target = targets(base + end);
            }
            let is_at_target = target.as_ref().is_some_and(|target| target.offset == base + end);
            // A block that ended just before a target would be too short to meet it.
            let is_target_near =
                target.as_ref().is_some_and(|target| target.offset < base + end + MIN_BLOCK_BYTES);
            let is_full = base + end >= full_at && !is_target_near;
            let may_end_block = is_at_target || is_full;
            if !may_end_block || !lexer.is_resumable() {
                continue;
            }
            let next = BlockStart {
                state: lexer.resume_state(),
                preceding: self
                    .start
                    .preceding
                    .followed_by(&window.as_ref()[self.offset - base..end]),
            };
            let has_met =
                is_at_target && target.as_ref().is_some_and(|target| *target.start == next);
            if !has_met && base + end < full_at {
                target = targets(base + end + 1);
                continue;
            }
            self.close_block(&lexer, window, base, end, &mut builder, next);
            if has_met {
                return Some(ScanEnd::Met);
            }
            if self.offset >= self.limit {
                return Some(ScanEnd::Limit);
            }
            target = targets(self.offset + MIN_BLOCK_BYTES);
        }
    }

    /// Ends the current block at `end` in the window, which is at `base` in the text. The next
    /// block starts in the state `next`.
    fn close_block<'src>(
        &mut self,
        lexer: &WindowedLexer<'src, Types::Context<'src>>,
        window: &Types::Text,
        base: usize,
        end: usize,
        builder: &mut ItemsBuilder<Types::Token, Types::Error>,
        next: BlockStart<Types::Extra>,
    ) {
        let first = self.offset - base;
        let tracker = lexer.cursor().tracker();
        let summary = Summary {
            blocks: 1,
            items: builder.count(),
            bytes: end - first,
            read_length: lexer.read_end().clamp(end + 1, window.length() + 1) - first,
            depends_on_offsets: tracker.depends_on_offsets(),
            extent: self.extent_of_block(&window.as_ref()[first..end]),
        };
        tracker.reset();
        self.read_end = self.read_end.max(base + tracker.furthest_attempt_end());
        self.offset = base + end;
        self.blocks.push(Block {
            start: mem::replace(&mut self.start, next),
            summary,
            items: builder.take(),
        });
    }

    /// Measures the `bytes` of the current block. A byte-order mark that is skipped has no width.
    fn extent_of_block(&self, mut bytes: &[u8]) -> ExtentsByLineEnds {
        if self.offset == 0 && Types::CONFIG.skips_byte_order_mark() {
            bytes = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes);
        }
        ExtentsByLineEnds::new(self.start.preceding, bytes, Types::CONFIG.line_rules().tab_width)
    }
}

/// Adds items up to the first that reaches the offset `pause` in the window. Returns `false` if the
/// items have run out.
#[inline(never)]
fn scan_items<'src, Types: BufferTypes>(
    lexer: &mut WindowedLexer<'src, Types::Context<'src>>,
    window: &'src Types::Text,
    builder: &mut ItemsBuilder<Types::Token, Types::Error>,
    block_start: usize,
    pause: usize,
) -> bool {
    while let Some(item) = lexer.next(window) {
        match item {
            Ok(token) => builder.push_token(token, lexer.span(), block_start),
            Err(error) => builder.push_error(error, block_start),
        }
        if lexer.cursor().has_reached(pause) {
            return true;
        }
    }
    false
}
