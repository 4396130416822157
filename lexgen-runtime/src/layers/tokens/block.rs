//! A block: the items of about a kilobyte of text.

extern crate alloc;

use ::core::ops::Range;
use ::core::prelude::v1::{Err, From, Iterator, None, Ok, Option, Ord, Result, Some};

use self::alloc::{boxed::Box, vec::Vec};
use super::cursor::extent::Preceding;
use super::cursor::resuming::ResumeState;
use super::extent::ExtentsByLineEnds;
use super::interface::error::{LexerError, LexerErrorKind};

pub type Item<'a, T, E> = (Result<&'a T, &'a LexerErrorKind<E>>, Range<usize>);

/// The items of one stretch of text. `T`, `E` and `X` are the user's tokens, errors and `extra`.
#[derive(Clone)]
pub struct Block<T, E, X> {
    pub start: BlockStart<X>,
    pub summary: Summary,
    pub items: Items<T, E>,
}

/// Returns where each of `blocks` starts, if they follow one another from the offset `first`.
pub fn offsets<T, E, X>(blocks: &[Block<T, E, X>], first: usize) -> Vec<usize> {
    let mut offsets = Vec::with_capacity(blocks.len());
    let mut next = first;
    for block in blocks {
        offsets.push(next);
        next += block.summary.bytes;
    }
    offsets
}

/// All that a block's items and lines depend on in the text before it.
#[derive(Clone, PartialEq, Eq)]
pub struct BlockStart<X> {
    pub state: ResumeState<X>,
    pub preceding: Preceding,
}

/// The totals of one block, or of several in a row.
#[derive(Clone, Copy, Default)]
pub struct Summary {
    pub blocks: usize,
    pub items: usize,
    pub bytes: usize,
    /// The items depend on the bytes up to this offset from the start. The end of the text counts
    /// as a byte.
    pub read_length: usize,
    /// Whether an action has asked for its position, so that the items may change if the block
    /// moves.
    pub depends_on_offsets: bool,
    pub extent: ExtentsByLineEnds,
}

impl Summary {
    /// Appends the totals of the blocks that follow.
    pub fn add(&mut self, next: &Summary) {
        self.read_length = self.read_length.max(self.bytes + next.read_length);
        self.blocks += next.blocks;
        self.items += next.items;
        self.bytes += next.bytes;
        self.depends_on_offsets |= next.depends_on_offsets;
        self.extent.add(&next.extent);
    }
}

/// A block's items. Each has a small entry, and the few that need more also have an `Overflow`.
#[derive(Clone)]
pub struct Items<T, E> {
    entries: Box<[Entry<T>]>,
    overflow: Box<[Overflow<E>]>,
}

/// An item, with offsets from the start of the block.
#[derive(Clone)]
struct Entry<T> {
    /// `None` for an error.
    token: Option<T>,
    start: u16,
    end: u16,
}

/// The `end` of an entry whose item has an `Overflow`.
const IN_OVERFLOW: u16 = u16::MAX;

/// An error, or the span of a token that does not fit an entry.
#[derive(Clone)]
struct Overflow<E> {
    /// The index of the item's entry.
    index: usize,
    /// The offsets from the start of the block. They wrap around if they are before it.
    span: Range<usize>,
    error: Option<LexerErrorKind<E>>,
}

impl<T, E> Items<T, E> {
    /// Returns the item at `index`. `base` is where the block starts in the text.
    #[inline]
    pub fn get(&self, index: usize, base: usize) -> Option<Item<'_, T, E>> {
        let Entry { token, start, end } = self.entries.get(index)?;
        if let (Some(token), false) = (token, *end == IN_OVERFLOW) {
            return Some((Ok(token), base + usize::from(*start)..base + usize::from(*end)));
        }
        let Overflow { span, error, .. } =
            self.overflow.get(self.overflow.partition_point(|overflow| overflow.index < index))?;
        let item = token.as_ref().map(Ok).or(error.as_ref().map(Err))?;
        Some((item, base.wrapping_add(span.start)..base.wrapping_add(span.end)))
    }
}

/// Collects the items of the block that is being scanned.
pub struct ItemsBuilder<T, E> {
    entries: Vec<Entry<T>>,
    overflow: Vec<Overflow<E>>,
}

impl<T, E> ItemsBuilder<T, E> {
    pub fn empty() -> Self {
        ItemsBuilder { entries: Vec::new(), overflow: Vec::new() }
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    #[inline(always)]
    pub fn push_token(&mut self, token: T, span: Range<usize>, base: usize) {
        let (start, end) = (span.start.wrapping_sub(base), span.end.wrapping_sub(base));
        // This tests both offsets at once. A few spans that would fit fail too, which does no harm.
        if (start | end) < usize::from(IN_OVERFLOW) {
            self.entries.push(Entry { token: Some(token), start: start as u16, end: end as u16 });
        } else {
            self.push_overflow(Some(token), None, span, base);
        }
    }

    pub fn push_error(&mut self, error: LexerError<E>, base: usize) {
        self.push_overflow(None, Some(error.kind), error.span, base);
    }

    #[cold]
    fn push_overflow(
        &mut self,
        token: Option<T>,
        error: Option<LexerErrorKind<E>>,
        span: Range<usize>,
        base: usize,
    ) {
        let span = span.start.wrapping_sub(base)..span.end.wrapping_sub(base);
        self.overflow.push(Overflow { index: self.entries.len(), span, error });
        self.entries.push(Entry { token, start: 0, end: IN_OVERFLOW });
    }

    /// Returns the items, and keeps the allocation for the next block.
    pub fn take(&mut self) -> Items<T, E> {
        let mut entries = Vec::with_capacity(self.entries.len());
        entries.append(&mut self.entries);
        Items { entries: entries.into_boxed_slice(), overflow: self.overflow.drain(..).collect() }
    }
}
