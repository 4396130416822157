//! Tests of the buffer of tokens, on the rules `a` and `a+b`.

use ::core::ops::Range;
use ::std::assert_eq;
use ::std::prelude::v1::*;

use super::buffer::TokenBuffer;
use super::buffer_types::BufferTypes;
use super::change::{LexerChange, LexerEditError};
use super::cursor::location::{LexerColumns, LexerLocation};
use super::engine::ids::Absent;
use super::extent::{LexerLineEnds, LineExtent};
use super::interface::tests::{Behaviour, Storage, TestContext, Tracked};
use super::source::WholeText;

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
fn threads_find_the_same_items_though_they_start_inside_tokens() {
    let text = ("a".repeat(699) + "b").repeat(100);
    let buffer = TokenBuffer::with_threads::<Types>(&text, 4, Behaviour::YieldToken);
    let expected: Vec<_> = (0..100).map(|index| 700 * index..700 * (index + 1)).collect();
    assert_eq!(spans(&buffer, 0..usize::MAX), expected);
}

#[test]
fn extents_add_up_across_the_two_bytes_of_a_line_end() {
    let mut extent = LineExtent::new(b"a\rb\r", false);
    extent.add(&LineExtent::new(b"\ncd", true));
    let location = |ends| extent.location(LexerColumns::Bytes, ends);
    assert_eq!(location(LexerLineEnds::Newline), LexerLocation { line: 2, column: 3 });
    assert_eq!(location(LexerLineEnds::Lsp), LexerLocation { line: 3, column: 3 });
}
