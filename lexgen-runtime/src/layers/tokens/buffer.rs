//! The buffer of tokens, and what can be read from it.

use ::core::ops::Range;
use ::core::prelude::v1::{
    Clone, Default, DoubleEndedIterator, Iterator, None, Option, Ord, PartialEq, Sized, Some,
};

use super::block::{Block, BlockStart, Item};
use super::buffer_types::BufferTypes;
use super::cursor::buffer::OwnableText;
use super::cursor::config::Config;
use super::cursor::extent::Preceding;
use super::cursor::location::{LexerColumns, LexerLocation};
use super::cursor::resuming::ResumeState;
use super::cursor::text::BYTE_ORDER_MARK;
use super::engine::failure::LexerFailure;
use super::extent::{ExtentsByLineEnds, LexerLineEnds};
use super::interface::lexer::Lexer;
use super::scan::Scan;
use super::source::TextSource;
use super::tree::{PrecedingTotals, Tree};

/// All the items of a text. There is at least one block, and the last one runs to the end of the
/// text.
#[derive(Clone)]
pub struct TokenBuffer<T, E, X>(pub(super) Tree<T, E, X>);

impl<T, E, X> TokenBuffer<T, E, X> {
    pub fn scan<Types>(source: &mut impl TextSource<Types::Text>, extra: X) -> Self
    where
        Types: BufferTypes<Token = T, Error = E, Extra = X>,
        X: Clone + PartialEq,
    {
        let start =
            BlockStart { state: ResumeState::initial(extra), preceding: Preceding::default() };
        let mut scan = Scan::<Types>::new(0, start, usize::MAX);
        scan.run(source, |_| None);
        TokenBuffer(Tree::new(scan.blocks))
    }

    pub fn count(&self) -> usize {
        self.0.summary().items
    }

    pub fn text_length(&self) -> usize {
        self.0.summary().bytes
    }

    pub fn range(&self, indices: Range<usize>) -> Iter<'_, T, E, X> {
        Iter { tree: &self.0, block: None, indices: indices.start..indices.end.min(self.count()) }
    }

    /// Returns the block that holds the byte at `offset`, or else the last block.
    fn block_at(&self, offset: usize) -> Option<(PrecedingTotals, &Block<T, E, X>)> {
        let found = self.0.find(|before, summary| offset < before.bytes + summary.bytes);
        found.or_else(|| self.0.block(self.0.summary().blocks - 1))
    }

    /// Returns the index of the first item that ends after `offset`.
    pub fn index_from(&self, offset: usize) -> usize {
        let first = self.block_at(offset).map_or(0, |(before, _)| before.items);
        first + self.range(first..self.count()).take_while(|(_, span)| span.end <= offset).count()
    }

    /// Returns the index of the item whose span holds `offset`.
    pub fn index_at(&self, offset: usize) -> Option<usize> {
        let (before, block) = self.block_at(offset)?;
        let mut items = self.range(before.items..before.items + block.summary.items);
        Some(before.items + items.position(|(_, span)| span.contains(&offset))?)
    }

    /// Explains the item at `index`, if it is unmatched input, by scanning its block again.
    pub fn failure_at<Types>(&self, text: &Types::Text, index: usize) -> Option<LexerFailure>
    where
        Types: BufferTypes<Token = T, Error = E, Extra = X>,
        X: Clone,
    {
        let (before, block) = self.0.block_of_item(index)?;
        let state = &block.start.state;
        let mut lexer =
            Lexer::<Types::Context<'_>, _>::resumed(Types::CONFIG, text, before.bytes, state)?;
        let item = ::core::iter::from_fn(|| lexer.next_item()).nth(index - before.items)?;
        if item.is_err() { lexer.view().failure() } else { None }
    }

    /// Returns the line and column of `offset`. Only the text of one block is read.
    #[track_caller]
    pub fn location_of<Txt: OwnableText + ?Sized>(
        &self,
        source: &mut impl TextSource<Txt>,
        offset: usize,
        unit: LexerColumns,
        ends: LexerLineEnds,
        config: impl Config,
    ) -> LexerLocation {
        let (given_length, own_length) = (source.length(), self.text_length());
        ::core::assert!(
            given_length == own_length,
            "the text has {} bytes, but the tokens are of one with {}",
            given_length,
            own_length
        );
        let offset = offset.min(own_length);
        let mut extent = ExtentsByLineEnds::default();
        if let Some((before, block)) = self.block_at(offset) {
            extent = self.0.sum_of_first(before.blocks).extent;
            let mut preceding = block.start.preceding;
            let starts_with_mark = before.bytes == 0
                && config.skips_byte_order_mark()
                && has_bytes_at(source, 0, BYTE_ORDER_MARK);
            let start = if starts_with_mark { BYTE_ORDER_MARK.len() } else { before.bytes };
            source.visit(start..offset, |bytes| {
                extent.add(&ExtentsByLineEnds::new(
                    preceding,
                    bytes,
                    config.line_rules().tab_width,
                ));
                preceding = preceding.followed_by(bytes);
            });
            // Between a `\r` and its `\n`, the line has not ended yet.
            if preceding.last() == b'\r' && has_bytes_at(source, offset, b"\n") {
                let mut location = self.location_of(source, offset - 1, unit, ends, config);
                location.column += 1;
                return location;
            }
        }
        extent.location(unit, ends)
    }
}

/// Returns whether the text has the bytes `wanted` at `offset`. They may lie in several chunks.
fn has_bytes_at<Txt: OwnableText + ?Sized>(
    source: &mut impl TextSource<Txt>,
    offset: usize,
    wanted: &[u8],
) -> bool {
    let mut expected = Some(wanted);
    let end = source.length().min(offset + wanted.len());
    source.visit(offset..end, |bytes| {
        expected = expected.and_then(|expected| expected.strip_prefix(bytes));
    });
    expected.is_some_and(<[u8]>::is_empty)
}

/// An iterator over a range of the items.
pub struct Iter<'a, T, E, X> {
    tree: &'a Tree<T, E, X>,
    /// The block of the last item, which usually holds the next one too.
    block: Option<(PrecedingTotals, &'a Block<T, E, X>)>,
    pub indices: Range<usize>,
}

impl<'a, T, E, X> Iter<'a, T, E, X> {
    #[inline]
    fn item(&mut self, index: usize) -> Option<Item<'a, T, E>> {
        let holds = |(before, block): &(PrecedingTotals, &Block<T, E, X>)| {
            index.wrapping_sub(before.items) < block.summary.items
        };
        if !self.block.as_ref().is_some_and(holds) {
            self.block = self.tree.block_of_item(index);
        }
        let (before, block) = self.block?;
        block.items.get(index - before.items, before.bytes)
    }

    #[inline]
    pub fn nth(&mut self, skipped: usize) -> Option<Item<'a, T, E>> {
        let index = self.indices.nth(skipped)?;
        self.item(index)
    }

    #[inline]
    pub fn next_back(&mut self) -> Option<Item<'a, T, E>> {
        let index = self.indices.next_back()?;
        self.item(index)
    }
}

impl<'a, T, E, X> Iterator for Iter<'a, T, E, X> {
    type Item = Item<'a, T, E>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.nth(0)
    }
}

impl<T, E, X> Clone for Iter<'_, T, E, X> {
    fn clone(&self) -> Self {
        Iter { indices: self.indices.clone(), ..*self }
    }
}
