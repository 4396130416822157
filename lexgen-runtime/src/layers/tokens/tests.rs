//! Tests of the buffer of tokens, on the rules `a` and `a+b`.

use ::core::ops::Range;
use ::std::assert_eq;
use ::std::prelude::v1::*;

use super::block::{Block, BlockStart, ItemsBuilder, Summary};
use super::buffer::TokenBuffer;
use super::buffer_types::BufferTypes;
use super::change::{LexerChange, LexerEditError};
use super::cursor::extent::Preceding;
use super::cursor::location::{LexerColumns, LexerLocation};
use super::cursor::resuming::ResumeState;
use super::engine::ids::Absent;
use super::extent::{ExtentsByLineEnds, LexerLineEnds};
use super::interface::tests::{Behaviour, Storage, TestContext, Tracked};
use super::source::WholeText;
use super::tree::Tree;

type Buffer = TokenBuffer<&'static str, &'static str, Behaviour>;

struct Types;

impl BufferTypes for Types {
    type Token = &'static str;
    type Error = &'static str;
    type Extra = Behaviour;
    type Text = str;
    type InnerPrescan = Absent;
    type Config = Tracked;
    type Storage = Storage;
    type Context<'src> = TestContext<'src>;

    const CONFIG: Tracked = Tracked::NEW;
    const READS_PAST_MATCH: bool = false;

    fn same_token(a: &&'static str, b: &&'static str) -> bool {
        a == b
    }

    fn same_error(a: &&'static str, b: &&'static str) -> bool {
        a == b
    }
}

fn scan(text: &str) -> Buffer {
    TokenBuffer::scan::<Types>(&mut WholeText(text), Behaviour::YieldToken)
}

fn spans(buffer: &Buffer, indices: Range<usize>) -> Vec<Range<usize>> {
    buffer.range(indices).map(|(_, span)| span).collect()
}

#[test]
fn an_edit_replaces_the_items_that_it_touches_and_moves_the_later_ones() {
    let mut text = "ab ".repeat(2000);
    let mut buffer = scan(&text);
    text.insert_str(3001, "a ");
    let change = buffer.edit::<Types>(&mut WholeText(&text[..]), 3001..3001, 2);

    // The item `ab` has become `a`, `a`, and an error for the `b`.
    assert_eq!(change, Ok(LexerChange { removed: 1000..1001, inserted: 1000..1003 }));
    assert_eq!(spans(&buffer, 1000..1004), [3000..3001, 3001..3002, 3003..3004, 3005..3007]);
    assert_eq!(buffer.index_at(6000), Some(2001));
}

#[test]
fn an_edit_reaches_back_to_the_items_that_had_read_that_far() {
    let mut text = "a".repeat(3000);
    let mut buffer = scan(&text);
    text.push('b');
    let change = buffer.edit::<Types>(&mut WholeText(&text[..]), 3000..3000, 1);
    assert_eq!(change, Ok(LexerChange { removed: 0..3000, inserted: 0..1 }));
}

#[test]
fn an_edit_that_does_not_fit_the_new_text_is_refused() {
    let change = scan("ab").edit::<Types>(&mut WholeText("ab a"), 2..2, 1);
    assert_eq!(change, Err(LexerEditError::WrongLength { expected: 3, found: 4 }));
}

#[test]
#[should_panic(expected = "the text is not that of the tokens")]
fn an_edit_panics_if_a_block_starts_inside_a_character_of_the_new_text() {
    let mut buffer = scan(&"ab".repeat(3000));
    // The blocks start at even offsets, and these characters at odd ones.
    let other = ::std::format!("a{}a", "é".repeat(2999));
    let _ = buffer.edit::<Types>(&mut WholeText(&other[..]), 3001..3001, 0);
}

#[test]
fn threads_find_the_same_items_though_they_start_inside_tokens() {
    let text = ("a".repeat(699) + "b").repeat(100);
    let buffer = TokenBuffer::with_threads::<Types>(&text, 4, Behaviour::YieldToken);
    let expected: Vec<_> = (0..100).map(|index| 700 * index..700 * (index + 1)).collect();
    assert_eq!(spans(&buffer, 0..usize::MAX), expected);
}

#[test]
fn extents_add_up_across_the_two_bytes_of_a_line_end() {
    let mut extent = ExtentsByLineEnds::new(Preceding::default(), b"a\rb\r", 1);
    extent.add(&ExtentsByLineEnds::new(Preceding::default().followed_by(b"\r"), b"\ncd", 1));
    let location = |ends| extent.location(LexerColumns::Bytes, ends);
    assert_eq!(location(LexerLineEnds::Newline), LexerLocation { line: 2, column: 3 });
    assert_eq!(location(LexerLineEnds::Lsp), LexerLocation { line: 3, column: 3 });
}

/// Returns blocks of ten bytes and no items. Each has one of `labels` as its `extra`.
fn blocks(labels: Range<usize>) -> Vec<Block<(), (), usize>> {
    let block = |label| Block {
        start: BlockStart { state: ResumeState::initial(label), preceding: Preceding::default() },
        summary: Summary { blocks: 1, bytes: 10, ..Summary::default() },
        items: ItemsBuilder::empty().take(),
    };
    labels.map(block).collect()
}

/// Returns the label of a block, and the offset at which it starts.
fn label_and_offset(tree: &Tree<(), (), usize>, number: usize) -> Option<(usize, usize)> {
    let (before, block) = tree.block(number)?;
    Some((block.start.state.extra, before.bytes))
}

/// Returns how many blocks are under each child of the root.
fn child_sizes(tree: &Tree<(), (), usize>) -> Vec<usize> {
    let Tree::Branch(_, children) = tree else { return Vec::new() };
    children.iter().map(|child| child.summary().blocks).collect()
}

#[test]
fn a_tree_shares_its_blocks_evenly_and_finds_them_by_their_totals() {
    let tree = Tree::new(blocks(0..40));
    assert_eq!(child_sizes(&tree), [14, 13, 13]);
    assert_eq!(label_and_offset(&tree, 27), Some((27, 270)));
    assert_eq!(label_and_offset(&tree, 40), None);
    assert_eq!(tree.sum_of_first(15).bytes, 150);
}

#[test]
fn a_replacement_splits_a_full_node_and_drops_an_empty_one() {
    let mut tree = Tree::new(blocks(0..40));
    tree.replace(10..30, blocks(100..110));
    assert_eq!(child_sizes(&tree), [10, 10, 10]);
    assert_eq!(label_and_offset(&tree, 19), Some((109, 190)));
    assert_eq!(label_and_offset(&tree, 20), Some((30, 200)));
}

#[test]
fn a_tree_loses_the_levels_that_it_does_not_need() {
    let mut tree = Tree::new(blocks(0..300));
    assert_eq!(child_sizes(&tree), [160, 140]);
    tree.replace(1..300, blocks(0..1));
    assert_eq!(child_sizes(&tree), [1, 1]);
}
