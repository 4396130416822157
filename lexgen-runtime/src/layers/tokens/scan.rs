//! Scans from a state into new blocks, until it meets a block that is already there.

extern crate alloc;

use ::core::mem;
use ::core::prelude::v1::{AsRef, Clone, Err, FnMut, None, Ok, Option, Ord, PartialEq, Some};

use self::alloc::vec::Vec;
use super::block::{Block, Draft, Start, Summary};
use super::buffer_types::BufferTypes;
use super::cursor::text::Text;
use super::extent::Extent;
use super::interface::windowed::WindowedLexer;
use super::source::Source;

/// A block ends with the first item after so many bytes. An edit costs one or two blocks.
const BLOCK_BYTES: usize = 1024;
/// A shorter block takes in the next one, so that edits leave no crumbs.
const FEWEST_BYTES: usize = BLOCK_BYTES / 4;
/// So much of a text in chunks is copied at first, and at most unless a block needs more.
const FIRST_WINDOW: usize = 3 * BLOCK_BYTES;
const USUAL_WINDOW: usize = 64 * BLOCK_BYTES;

pub(super) type BlockOf<F> =
    Block<<F as BufferTypes>::Token, <F as BufferTypes>::Error, <F as BufferTypes>::Extra>;

/// An existing block. A scan meets it by reaching its offset in the same state.
pub struct Target<'a, X> {
    pub offset: usize,
    pub start: &'a Start<X>,
}

pub enum Ending {
    /// The scan has met the target that it was last given, which starts at `Scan::offset`.
    Met,
    /// A block has ended at the limit, or after it.
    Limit,
    EndOfText,
}

pub(super) struct Scan<F: BufferTypes> {
    /// Where the next block starts, and in what state.
    pub offset: usize,
    start: Start<F::Extra>,
    pub limit: usize,
    pub blocks: Vec<BlockOf<F>>,
}

impl<F: BufferTypes> Scan<F>
where
    F::Extra: Clone + PartialEq,
{
    pub fn new(offset: usize, start: Start<F::Extra>, limit: usize) -> Self {
        Scan { offset, start, limit, blocks: Vec::new() }
    }

    /// `targets` gives the first block that starts at an offset or after it.
    pub fn run<'t>(
        &mut self,
        source: &mut impl Source<F::Text>,
        mut targets: impl FnMut(usize) -> Option<Target<'t, F::Extra>>,
    ) -> Ending
    where
        F::Extra: 't,
    {
        let length = source.length();
        let mut wanted = if F::READS_PAST_MATCH { usize::MAX } else { FIRST_WINDOW };
        loop {
            let base = self.offset;
            let window = source.window(base, wanted);
            if let Some(ending) =
                self.in_window(window, base + window.length() == length, &mut targets)
            {
                return ending;
            }
            let doubled = window.length().saturating_mul(2);
            wanted = if self.offset == base { doubled } else { doubled.min(USUAL_WINDOW) };
        }
    }

    /// `None` if the next block needs more of the text.
    fn in_window<'t>(
        &mut self,
        window: &F::Text,
        is_last: bool,
        targets: &mut dyn FnMut(usize) -> Option<Target<'t, F::Extra>>,
    ) -> Option<Ending>
    where
        F::Extra: 't,
    {
        let base = self.offset;
        let trusted_length = if is_last { usize::MAX } else { window.length() };
        let mut lexer = WindowedLexer::<F::Context<'_>>::new(
            F::CONFIG,
            window,
            base,
            trusted_length,
            &self.start.state,
        )?;
        let mut draft = Draft::empty();
        let mut target = targets(base + FEWEST_BYTES);
        loop {
            // Each block has a copy of the stack, which must not outgrow the text.
            let full = self.offset + BLOCK_BYTES.max(self.start.state.stack.len());
            let pause = target.as_ref().map_or(full, |target| target.offset.min(full)) - base;
            let has_more = fill::<F>(&mut lexer, window, &mut draft, self.offset, pause);
            if lexer.may_depend_on_rest() {
                return None;
            }
            if !has_more {
                // After `stop` the rest of the text has no items, but still has lines.
                is_last.then_some(())?;
                self.close(&lexer, window, base, window.length(), &mut draft, self.start.clone());
                return Some(Ending::EndOfText);
            }
            let end = lexer.cursor().position();
            if target.as_ref().is_some_and(|target| target.offset < base + end) {
                target = targets(base + end);
            }
            let is_at_target = target.as_ref().is_some_and(|target| target.offset == base + end);
            // A block that ended just before a target would be too short to meet it.
            let is_target_near =
                target.as_ref().is_some_and(|target| target.offset < base + end + FEWEST_BYTES);
            if !(is_at_target || (base + end >= full && !is_target_near)) || !lexer.is_resumable() {
                continue;
            }
            let next = Start {
                state: lexer.resumable(),
                follows_return: window.as_ref()[..end].ends_with(b"\r"),
            };
            let has_met =
                is_at_target && target.as_ref().is_some_and(|target| *target.start == next);
            if !has_met && base + end < full {
                target = targets(base + end + 1);
                continue;
            }
            self.close(&lexer, window, base, end, &mut draft, next);
            if has_met {
                return Some(Ending::Met);
            }
            if self.offset >= self.limit {
                return Some(Ending::Limit);
            }
            target = targets(self.offset + FEWEST_BYTES);
        }
    }

    /// Ends the block at `end` in the window, which is at `base` in the text.
    fn close<'src>(
        &mut self,
        lexer: &WindowedLexer<'src, F::Context<'src>>,
        window: &F::Text,
        base: usize,
        end: usize,
        draft: &mut Draft<F::Token, F::Error>,
        next: Start<F::Extra>,
    ) {
        let first = self.offset - base;
        let tracker = lexer.cursor().tracker();
        let summary = Summary {
            blocks: 1,
            items: draft.count(),
            bytes: end - first,
            reach: lexer.read_end().clamp(end + 1, window.length() + 1) - first,
            has_seen_offsets: tracker.has_seen_offsets(),
            extent: Extent::of(&window.as_ref()[first..end], self.start.follows_return),
        };
        tracker.reset();
        self.offset = base + end;
        self.blocks.push(Block {
            start: mem::replace(&mut self.start, next),
            summary,
            items: draft.take(),
        });
    }
}

/// Adds items up to one that reaches `pause` in the window. It is `false` if there are no more.
#[inline(never)]
fn fill<'src, F: BufferTypes>(
    lexer: &mut WindowedLexer<'src, F::Context<'src>>,
    window: &'src F::Text,
    draft: &mut Draft<F::Token, F::Error>,
    block_start: usize,
    pause: usize,
) -> bool {
    while let Some(item) = lexer.next(window) {
        match item {
            Ok(token) => draft.push_token(token, lexer.span(), block_start),
            Err(error) => draft.push_error(error, block_start),
        }
        if lexer.cursor().position() >= pause {
            return true;
        }
    }
    false
}
