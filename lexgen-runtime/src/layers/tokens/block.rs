//! The items of about a kilobyte of text.

extern crate alloc;

use ::core::ops::Range;
use ::core::prelude::v1::{Err, From, Iterator, None, Ok, Option, Ord, Result, Some};

use self::alloc::{boxed::Box, vec::Vec};
use super::cursor::resuming::ResumeState;
use super::extent::Extent;
use super::interface::error::{LexerError, LexerErrorKind};

pub type Item<'a, T, E> = (Result<&'a T, &'a LexerErrorKind<E>>, Range<usize>);

/// `T`, `E` and `X` are the user's tokens, errors and `extra`.
#[derive(Clone)]
pub struct Block<T, E, X> {
    pub start: Start<X>,
    pub summary: Summary,
    pub items: Items<T, E>,
}

/// Where each of `blocks` starts, if they follow one another from `first`.
pub fn offsets<T, E, X>(blocks: &[Block<T, E, X>], first: usize) -> Vec<usize> {
    let mut offsets = Vec::with_capacity(blocks.len());
    let mut next = first;
    for block in blocks {
        offsets.push(next);
        next += block.summary.bytes;
    }
    offsets
}

/// All that a block's items and lines depend on, of what is before it.
#[derive(Clone, PartialEq, Eq)]
pub struct Start<X> {
    pub state: ResumeState<X>,
    pub follows_return: bool,
}

/// Of one block, or of several in a row.
#[derive(Clone, Copy, Default)]
pub struct Summary {
    pub blocks: usize,
    pub items: usize,
    pub bytes: usize,
    /// Its items depend on the bytes up to here, counted from its start. The end of the text
    /// counts as a byte.
    pub reach: usize,
    /// Whether they depend on where it is.
    pub has_seen_offsets: bool,
    pub extent: Extent,
}

impl Summary {
    pub fn add(&mut self, next: &Summary) {
        self.reach = self.reach.max(self.bytes + next.reach);
        self.blocks += next.blocks;
        self.items += next.items;
        self.bytes += next.bytes;
        self.has_seen_offsets |= next.has_seen_offsets;
        self.extent.add(&next.extent);
    }
}

#[derive(Clone)]
pub struct Items<T, E> {
    entries: Box<[Entry<T>]>,
    rare: Box<[Rare<E>]>,
}

/// Its offsets count from the start of the block.
#[derive(Clone)]
struct Entry<T> {
    /// `None` for an error.
    token: Option<T>,
    start: u16,
    end: u16,
}

/// In place of an entry's end, if the item has a `Rare`.
const RARE: u16 = u16::MAX;

/// An error, or a span that does not fit an entry.
#[derive(Clone)]
struct Rare<E> {
    index: usize,
    /// It wraps around if it is before the block.
    span: Range<usize>,
    error: Option<LexerErrorKind<E>>,
}

impl<T, E> Items<T, E> {
    /// `base` is where the block starts.
    #[inline]
    pub fn get(&self, index: usize, base: usize) -> Option<Item<'_, T, E>> {
        let Entry { token, start, end } = self.entries.get(index)?;
        if let (Some(token), false) = (token, *end == RARE) {
            return Some((Ok(token), base + usize::from(*start)..base + usize::from(*end)));
        }
        let Rare { span, error, .. } =
            self.rare.get(self.rare.partition_point(|rare| rare.index < index))?;
        let item = token.as_ref().map(Ok).or(error.as_ref().map(Err))?;
        Some((item, base.wrapping_add(span.start)..base.wrapping_add(span.end)))
    }
}

/// The items of the block that is being scanned.
pub struct Draft<T, E> {
    entries: Vec<Entry<T>>,
    rare: Vec<Rare<E>>,
}

impl<T, E> Draft<T, E> {
    pub fn empty() -> Self {
        Draft { entries: Vec::new(), rare: Vec::new() }
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    #[inline(always)]
    pub fn push_token(&mut self, token: T, span: Range<usize>, base: usize) {
        let (start, end) = (span.start.wrapping_sub(base), span.end.wrapping_sub(base));
        // One test for both. A few spans that would fit fail it too, which does no harm.
        if (start | end) < usize::from(RARE) {
            self.entries.push(Entry { token: Some(token), start: start as u16, end: end as u16 });
        } else {
            self.push_rare(Some(token), None, span, base);
        }
    }

    pub fn push_error(&mut self, error: LexerError<E>, base: usize) {
        self.push_rare(None, Some(error.kind), error.span, base);
    }

    #[cold]
    fn push_rare(
        &mut self,
        token: Option<T>,
        error: Option<LexerErrorKind<E>>,
        span: Range<usize>,
        base: usize,
    ) {
        let span = span.start.wrapping_sub(base)..span.end.wrapping_sub(base);
        self.rare.push(Rare { index: self.entries.len(), span, error });
        self.entries.push(Entry { token, start: 0, end: RARE });
    }

    /// Leaves it empty, with its room kept for the next block.
    pub fn take(&mut self) -> Items<T, E> {
        let mut entries = Vec::with_capacity(self.entries.len());
        entries.append(&mut self.entries);
        Items { entries: entries.into_boxed_slice(), rare: self.rare.drain(..).collect() }
    }
}
