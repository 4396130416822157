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
#![deny(unsafe_code)]

mod actions;
#[path = "../../lexgen-automata/src/finite/mod.rs"]
mod automata;
#[cfg(feature = "files")]
mod builder;
#[path = "../../lexgen-automata/src/captures/mod.rs"]
mod captures;
#[path = "../../lexgen-automata/src/charset.rs"]
mod charset;
#[cfg(feature = "files")]
mod check;
mod diagnostic;
mod driver;
mod emit;
mod expand;
mod files;
#[cfg(feature = "files")]
mod following;
#[path = "../../lexgen-automata/src/grammar/mod.rs"]
mod grammar;
#[cfg(feature = "files")]
mod library;
#[path = "../../lexgen-automata/src/limits.rs"]
mod limits;
mod lints;
#[cfg(feature = "logos")]
mod logos;
#[cfg(feature = "files")]
mod notation;
#[cfg(feature = "files")]
mod render;
mod resolve;
#[path = "../../lexgen-automata/src/shortcuts/mod.rs"]
mod shortcuts;
mod source;
#[path = "../../lexgen-automata/src/span.rs"]
mod span;
mod syntax;
#[path = "../../lexgen-automata/src/tables/mod.rs"]
mod tables;

#[cfg(feature = "files")]
pub use {
    builder::{Builder, build},
    diagnostic::Severity,
    library::{
        Diagnostic, Error, Match, Matches, ParseOptions, Place, Related, Scanner, Spec, render,
    },
};

/// The passes, for `lexgen-macro` and `lexgen-cli`. Anything here can change in any release.
#[doc(hidden)]
pub mod internal {
    macro_rules! reach {
        ($($module:ident)*) => { $(pub mod $module { pub use crate::$module::*; })* };
    }

    reach!(actions automata charset diagnostic driver emit expand files grammar limits lints);
    reach!(resolve shortcuts source syntax tables);
    #[cfg(feature = "files")]
    reach!(check following notation render);
    #[cfg(feature = "logos")]
    reach!(logos);
}
