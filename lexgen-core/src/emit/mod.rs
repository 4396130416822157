//! From tables and actions to Rust. The same text serves a file and, once it is parsed, the macro.
//!
//! A scanner is a hidden module, which holds the `runtime` and what was `compiled` from the spec,
//! and beside it the `interface`: the structs that users see, and their actions, which have to see
//! the user's own items. The user's code goes in last, where `holes` are left for it.

mod allowed_lints;
mod captures;
pub(crate) mod compiled;
mod direct;
pub(crate) mod dispatch;
#[cfg(feature = "logos")]
pub(crate) mod facade;
mod features;
#[cfg(feature = "library")]
pub(crate) mod file;
mod holes;
pub(crate) mod input;
mod interface;
mod kinds;
mod layout;
mod literals;
pub(crate) mod macro_output;
#[cfg(feature = "library")]
mod mirror;
pub(crate) mod modes;
mod origins;
mod pattern_names;
mod pieces;
#[cfg(feature = "library")]
mod placement;
pub(crate) mod prefilters;
mod runtime;
#[cfg(feature = "library")]
mod spec_macro;
mod tables;
#[cfg(feature = "library")]
mod users_items;
