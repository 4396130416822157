//! One of lexgen's own parts, which promises nothing to other crates: from patterns to tables.
//!
//! ```text
//! grammar ─▶ finite: ε-NFA ─▶ DFA ─▶ minimal DFA ─▶ tables ─▶ shortcuts
//!    ├─▶ captures
//!    └─▶ prefilter
//! ```
//!
//! Nothing here parses a spec or any Rust, so Cargo can build this crate while it builds `syn`.
//!
//! Every user of the macro compiles this crate, and each iterator chain, map type and sort is one
//! more instance of a library generic for them to wait for. So the code has plain loops where you
//! might expect `collect`, and the passes share one [`interner`] and the two sorts in `sorting`.
#![forbid(unsafe_code)]
#![warn(unreachable_pub)]

pub mod captures;
pub mod charset;
pub mod depth_first;
#[cfg(test)]
mod engine_tests;
pub mod finite;
pub mod grammar;
pub mod interner;
pub mod limits;
pub mod prefilter;
pub mod shortcuts;
mod sorting;
pub mod span;
pub mod tables;
#[cfg(test)]
mod testing;
