//! Reads C and C++: text ─▶ tokens ─▶ preprocessor ─▶ tree-sitter ─▶ a small tree of our own.
//!
//! Nothing here fails. What cannot be read becomes an `Unknown` node, with its place.

pub(crate) mod constants;
mod declarations;
mod expressions;
mod items;
pub(crate) mod library_names;
pub(crate) mod library_types;
pub(crate) mod literals;
mod macros;
pub(crate) mod parser;
pub(crate) mod preprocessor;
mod repairs;
mod statements;
pub(crate) mod tokens;
pub(crate) mod tree;
