//! The tests of the interface again, with logos itself: what they expect is what logos does.

extern crate real_logos as logos;

#[path = "facade/attributes.rs"]
mod attributes;
#[path = "facade/callbacks.rs"]
mod callbacks;
#[path = "facade/lexer.rs"]
mod lexer;
#[path = "facade/punctuation.rs"]
mod punctuation;
