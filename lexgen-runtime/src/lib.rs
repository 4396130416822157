//! One of lexgen's own parts, which promises nothing to other crates: the code that runs in a scanner.
//!
//! A generated scanner does not depend on this crate. It carries a copy of the modules that it uses,
//! which the generator takes from [`source`]. `lexgen-logos`, `lexgen run` and the library's `Scanner`
//! call the same code as an ordinary dependency.
//!
//! There are four layers. Each is a Cargo feature, and builds without those after it.
//!
//! | layer | knows | gives |
//! |---|---|---|
//! | [`engine`] | tables, bytes, a start state | a match |
//! | `cursor` | the position, the modes, kept and added text, a stream's window | the next match |
//! | `interface` | actions | tokens and errors |
//! | `tokens` | a whole text, and its edits | a buffer of all its items |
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
