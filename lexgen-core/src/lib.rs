//! The lexgen lexer generator as a library: for build scripts, for scanners that are made at run
//! time, and for tools. To write rules inside your Rust code, use `lexgen-macro` instead.
//!
//! # A scanner at run time
//!
//! If your program learns its patterns only when it runs, make a [`Scanner`]. The longest match
//! wins, and of equally long ones the first pattern.
//!
//! ```
//! let scanner = lexgen_core::Scanner::new(["if", "[a-z]+", " "])?;
//! let text = "if iffy";
//! let found = Vec::from_iter(scanner.scan(text).map(|found| (found.rule, &text[found.span])));
//! assert_eq!(found, [(Some(0), "if"), (Some(2), " "), (Some(1), "iffy")]);
//! # Ok::<(), lexgen_core::Error>(())
//! ```
//!
//! # In a build script
//!
//! [`build`] generates a lexer from a spec file, and [`Builder`] also takes options:
//!
//! ```no_run
//! lexgen_core::build("src/calc.l").unwrap();
//! ```
//!
//! Your crate then takes the lexer in with `include!(concat!(env!("OUT_DIR"), "/calc.rs"));`.
//! The generated code stands alone, so this crate is needed only under `[build-dependencies]`.
//!
//! # In a tool
//!
//! A [`Spec`] can be checked, and turned into Rust. Its errors and warnings are [`Diagnostic`]s,
//! which [`render()`] draws as the command does.
//!
//! ```
//! let spec = lexgen_core::Spec::parse("words.l", "%%\n[a-z]+ Token::Name\nif Token::If\n")?;
//! assert_eq!(spec.check()[0].message, "this rule can never win");
//! assert!(spec.generate()?.contains("pub struct Lexer"));
//! # Ok::<(), lexgen_core::Error>(())
//! ```
//!
//! The manual, in the folder `docs` of lexgen's sources, describes spec files in `spec.md`.
#![forbid(unsafe_code)]
#![warn(unreachable_pub)]
// The macro alone uses only part of each pass. Dead code is reported where every feature is on.
#![cfg_attr(not(all(feature = "library", feature = "logos")), allow(dead_code, unreachable_pub))]

mod actions;
#[cfg(feature = "library")]
#[warn(missing_docs)]
mod builder;
#[cfg(feature = "library")]
mod check;
mod diagnostic;
mod driver;
mod emit;
mod expand;
mod files;
mod includes;
#[doc(hidden)]
pub mod internal;
mod kinds;
#[cfg(feature = "library")]
#[warn(missing_docs)]
mod library;
mod lints;
#[cfg(feature = "logos")]
mod logos;
#[cfg(feature = "library")]
mod notation;
#[cfg(feature = "library")]
mod render;
mod resolve;
#[cfg(all(feature = "library", feature = "logos"))]
mod rust_file;
#[cfg(feature = "library")]
mod scan;
mod source;
mod syntax;

#[cfg(feature = "library")]
pub use {
    builder::{Builder, build},
    diagnostic::Severity,
    library::{
        Diagnostic, Error, Match, Matches, ParseOptions, Place, Related, Scanner, Spec, render,
    },
};
