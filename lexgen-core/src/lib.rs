//! The lexgen lexer generator, as a library.
//!
//! In a build script, [`build`] generates a scanner:
//!
//! ```no_run
//! lexgen_core::build("src/calc.l").unwrap();
//! ```
//!
//! The crate then takes the scanner in with `include!(concat!(env!("OUT_DIR"), "/calc.rs"));`.
//! The generated code stands alone, so this crate is needed only under `[build-dependencies]`.
//!
//! A tool can read, check and generate from a [`Spec`]. A program whose rules come from its
//! configuration can make a [`Scanner`] as it runs.
#![forbid(unsafe_code)]
#![warn(unreachable_pub)]
// The macro alone uses only part of each pass. Dead code is reported where every feature is on.
#![cfg_attr(not(all(feature = "library", feature = "logos")), allow(dead_code, unreachable_pub))]

mod actions;
#[cfg(feature = "library")]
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
