//! Turns patterns into minimal DFAs, and those into the tables of a scanner.
//!
//! This crate is a part of the lexgen lexer generator, and its interface can change in any release.
//! To write a lexer, use `lexgen-macro` or `lexgen-core`.
//!
//! This example builds the minimal DFA of `[0-9]+`:
//!
//! ```
//! use lexgen_automata::charset::CharSet;
//! use lexgen_automata::finite::thompson::build_minimal_dfa;
//! use lexgen_automata::grammar::pattern::PatternKind;
//! use lexgen_automata::limits::{Budget, Limits};
//!
//! let digits = PatternKind::Repeat { inner: CharSet::range('0', '9').into(), min: 1, max: None };
//! let dfa = build_minimal_dfa(&digits.into(), &mut Budget::new(&Limits::default())).unwrap();
//!
//! assert_eq!(dfa.state_count(), 2);
//! assert!(dfa.matches(&['4', '2'].map(u32::from)));
//! ```
//!
//! # How it works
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
