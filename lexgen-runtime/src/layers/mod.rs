//! The runtime's layers. This module stands where a generated scanner has its hidden module, so
//! that `super` means the same in both.
//!
//! The emitter copies whole modules into a scanner, and leaves out those that its spec does not
//! use. An optional module implements a trait whose default methods do nothing. A scanner that
//! lacks the module names [`engine::ids::Absent`] in its place, and gets those defaults.
//!
//! This code has to build in every edition, including 2015, which a bare `rustc` uses. It also
//! cannot count on the prelude, which a user's crate may have turned off.
//!
//! Type parameters are short, since every scanner carries this text. `A` is an `Automaton`, `Cfg` a
//! `Config`, `S` a `StateStorage`, and `C` the generated context that implements `Actions`. `T`, `E`
//! and `X` are the user's token, error and `extra`. A type with the bound `Text` or `OwnableText` is
//! `T` too, or `Txt` in the layer `tokens`, and `B` is its owned buffer.
//!
//! Each layer has its unit tests in a file `tests.rs`, which is never copied. They need the feature
//! of their layer, so `cargo test -p lexgen-runtime --features tokens` runs them all.
#![no_implicit_prelude]
#![allow(clippy::collapsible_if, reason = "let chains need edition 2024")]

#[cfg(feature = "cursor")]
pub mod cursor;
pub mod engine;
#[cfg(feature = "interface")]
#[allow(private_bounds, private_interfaces, reason = "`Actions` is private for a scanner's sake")]
pub mod interface;
#[cfg(feature = "tokens")]
#[allow(private_bounds, private_interfaces, reason = "`BufferTypes` is private likewise")]
pub mod tokens;
