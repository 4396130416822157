//! This module stands where a generated scanner has its hidden one, so `super` means the same in both.
//!
//! The emitter copies whole modules into a scanner, and leaves out those that its spec does not
//! use. Such a module implements a trait, whose default methods do without it. A scanner names
//! [`engine::ids::Absent`] in its place.
//!
//! This code has to build in every edition, 2015 included, since that is what a bare `rustc` takes.
//! It cannot count on the prelude, which a user's crate may have turned off.
#![no_implicit_prelude]
#![allow(clippy::collapsible_if, reason = "let chains need edition 2024")]

#[cfg(feature = "cursor")]
pub mod cursor;
pub mod engine;
#[cfg(feature = "interface")]
#[allow(private_bounds, private_interfaces, reason = "`Actions` is private for a scanner's sake")]
pub mod interface;
#[cfg(feature = "tokens")]
#[allow(private_bounds, private_interfaces, reason = "so is `BufferTypes`")]
pub mod tokens;
