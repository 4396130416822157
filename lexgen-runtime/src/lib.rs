//! The code that runs in a scanner, and that code's own source text.
//!
//! This crate is a part of the lexgen lexer generator, and its interface can change in any release.
//! To write a lexer, use `lexgen-macro` or `lexgen-core`.
//!
//! A generated scanner does not depend on this crate. It carries a copy of the modules that it uses,
//! which the generator takes from [`source`]. For example, a scanner gets the code for streams only if
//! it asks for that:
//!
//! ```
//! use lexgen_runtime::source::{Features, layers};
//!
//! let has_streams = |features: Features| {
//!     let mut modules = layers(&features).flat_map(|layer| layer.modules);
//!     modules.any(|module| module.name == "stream" && (module.is_needed)(&features))
//! };
//! assert!(has_streams(Features { stream: true, ..Features::default() }));
//! assert!(!has_streams(Features::default()));
//! ```
//!
//! `lexgen-logos`, `lexgen run` and the library's `Scanner` call the same code as an ordinary dependency.
//!
//! There are four layers. Each is a Cargo feature, and builds without those after it.
//!
//! | layer | knows | gives |
//! |---|---|---|
//! | [`engine`] | tables, bytes, a start state | a match |
//! | `cursor` | the position, the modes, kept and added text, a stream's window | the next match |
//! | `interface` | actions | tokens and errors |
//! | `tokens` | a whole text, and its edits | a buffer of all its tokens and errors |
#![no_std]
#![cfg_attr(feature = "forbid_unsafe", forbid(unsafe_code))]
#![cfg_attr(not(feature = "forbid_unsafe"), deny(unsafe_code))]

#[cfg(any(feature = "std", test))]
extern crate std;

mod layers;
pub mod source;

#[cfg(feature = "cursor")]
pub use layers::cursor;
pub use layers::engine;
#[cfg(feature = "interface")]
pub use layers::interface;
#[cfg(feature = "tokens")]
pub use layers::tokens;
