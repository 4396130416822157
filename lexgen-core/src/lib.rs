//! The lexgen lexer generator, for build scripts.
//!
//! ```no_run
//! // build.rs
//! lexgen_core::build("src/calc.l").unwrap();
//! ```
//!
//! The crate then takes the scanner in with `include!(concat!(env!("OUT_DIR"), "/calc.rs"));`.
//! The generated code stands alone, so this crate is needed only under `[build-dependencies]`.
#![deny(unsafe_code)]

mod actions;
mod automata;
#[cfg(feature = "files")]
mod builder;
mod captures;
mod charset;
mod diagnostic;
mod driver;
mod emit;
mod expand;
mod files;
mod grammar;
mod limits;
mod lints;
#[cfg(feature = "files")]
mod render;
mod resolve;
mod runtime;
mod shortcuts;
mod source;
mod syntax;
mod tables;

#[cfg(feature = "files")]
pub use builder::{Builder, Error, build};

/// The passes, for `lexgen-macro` and `lexgen-cli`. Anything here can change in any release.
#[doc(hidden)]
pub mod internal {
    macro_rules! reach {
        ($($module:ident)*) => { $(pub mod $module { pub use crate::$module::*; })* };
    }

    reach!(actions automata captures charset diagnostic driver emit expand files grammar limits lints);
    reach!(resolve runtime shortcuts source syntax tables);
    #[cfg(feature = "files")]
    reach!(render);
}
