//! The code that runs in a scanner, in four layers. Each imports only those above it in this list.
//!
//! | layer | knows | gives |
//! |---|---|---|
//! | [`engine`] | tables, bytes, a start state | a match |
//! | `cursor` | the position, the modes, kept and added text, a stream's window | the next match |
//! | `interface` | actions | tokens and errors |
//! | `tokens` | a whole text, and its edits | a buffer of all its items |
//!
//! The emitter copies whole modules into a scanner, and leaves out those that its spec does not
//! use. Such a module implements a trait, whose default methods do without it. A scanner names
//! [`engine::ids::Absent`] in its place.
//!
//! This code has to build in every edition, 2015 included, since that is what a bare `rustc` takes.
//! It cannot count on the prelude, which a user's crate may have turned off.
#![no_implicit_prelude]
#![allow(clippy::collapsible_if, reason = "let chains need edition 2024")]

// The macro only copies the source of these three, so its users need not compile them.
#[cfg(feature = "files")]
pub mod cursor;
pub mod engine;
#[cfg(feature = "files")]
#[allow(private_bounds, private_interfaces, reason = "`Actions` is private for a scanner's sake")]
pub mod interface;
#[cfg(feature = "files")]
#[allow(private_bounds, private_interfaces, reason = "so is `Family`")]
pub mod tokens;
