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
//! holds; after `else` it takes the lines commented with `|` instead. Here, every line is compiled.
//! The modules that run actions are left out of the macro's build, which only copies their source.
//!
//! This code has to build in every edition, 2015 included, since that is what a bare `rustc` takes.
#![allow(clippy::let_and_return, reason = "a line that is dropped cannot be the value")]
#![allow(clippy::collapsible_if, reason = "let chains need edition 2024")]

// begin
extern crate alloc; // if alloc

pub mod ahead; // if lanes
pub mod careful;
pub mod choices; // if choices
pub mod derived; // if lanes
pub mod habit; // if lanes
pub mod lanes; // if lanes
pub mod listing; // if lanes
pub mod matcher;
pub mod native; // if native
pub mod plain;
pub mod portable;
pub mod tables;

#[cfg(feature = "files")]
pub mod context;
#[cfg(feature = "files")]
pub mod driver;
#[cfg(feature = "files")]
pub mod error;
#[cfg(feature = "files")]
pub mod items;
#[cfg(feature = "files")]
pub mod lexer;
#[cfg(feature = "files")]
pub mod location;
#[cfg(feature = "files")]
pub mod outcome;
#[cfg(feature = "files")]
pub mod program; // if main
#[cfg(feature = "files")]
pub mod reader; // if reader
#[cfg(feature = "files")]
pub mod sources; // if edits
#[cfg(feature = "files")]
pub mod spec;
#[cfg(feature = "files")]
pub mod state;
#[cfg(feature = "files")]
pub mod stream; // if stream
