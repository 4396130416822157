//! The code that runs in a scanner. `lexgen run` calls it, and the emitter copies its source.
//!
//! From the bottom up: `portable` and `native` are the primitives, and `tables` reads the automaton.
//! `plain`, `careful` and `lanes` are the three scanning loops, and `matcher` picks among them.
//! `listing` turns the lanes' states into matches, which `ahead` hands out.
//! `habit` says whether a short input is worth the lanes, and `derived` makes their larger tables.
//! `driver` and `items` run actions on what it finds; `lexer` and `stream` are the interfaces to that.
//!
//! A scanner gets only the parts that its spec uses. The emitter drops the lines from a comment
//! `if condition` to the matching `end`, and a line that ends in such a comment, unless the condition
//! holds; after `else` it takes the lines commented with `|` instead. Here, everything is compiled.
//!
//! This code has to build in every edition, 2015 included, since that is what a bare `rustc` takes.
#![allow(clippy::let_and_return, reason = "a line that is dropped cannot be the value")]
#![allow(clippy::collapsible_if, reason = "let chains need edition 2024")]

// begin
extern crate alloc; // if alloc

pub mod ahead; // if lanes
pub mod careful;
pub mod choices; // if choices
pub mod context;
pub mod derived; // if lanes
pub mod driver;
pub mod error;
pub mod habit; // if lanes
pub mod items;
pub mod lanes; // if lanes
pub mod lexer;
pub mod listing; // if lanes
pub mod location;
pub mod matcher;
pub mod native; // if native
pub mod outcome;
pub mod plain;
pub mod portable;
pub mod program; // if main
pub mod reader; // if reader
pub mod sources; // if edits
pub mod spec;
pub mod state;
pub mod stream; // if stream
pub mod tables;
