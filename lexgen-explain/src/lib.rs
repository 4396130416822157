//! Pictures and tables of automata, and the steps of their constructions: what the `lexgen` command
//! and the playground both show of a spec.
//!
//! This crate is a part of the lexgen lexer generator, and its interface can change in any release.
//! To write a lexer, use `lexgen-macro` or `lexgen-core`.
//!
//! This example draws the minimal DFA of a spec's first rule:
//!
//! ```
//! use lexgen_core::internal::{Job, Settings, Source};
//! use lexgen_explain::picture::Style;
//! use lexgen_explain::stages::{Part, printer};
//!
//! let source = Source::new("a.l", b"%%\n[0-9]+ ;\n");
//! let job = Job::read(&source, &Settings::default());
//! let rule = Part::rule(&job, 0).unwrap();
//! let automaton = rule.shown_dfa(&rule.minimal_dfa().unwrap());
//!
//! let printer = printer(&job);
//! let dot = automaton.draw(Style::Dot, &|set| printer.set_label(set)).unwrap();
//! assert!(dot.contains("[0-9]"));
//! ```
//!
//! Nothing here reads a file or prints, so that it all runs in a browser too.
#![forbid(unsafe_code)]

pub mod picture;
pub mod scan;
pub mod stages;
pub mod subsets;
pub mod trace;
