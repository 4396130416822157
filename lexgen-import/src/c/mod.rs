//! Reads C and C++: text ─▶ tokens ─▶ preprocessor ─▶ tree-sitter ─▶ a small tree of our own.
//!
//! Nothing here fails. What cannot be read becomes an `Unknown` node, with its place.

pub mod constants;
mod declarations;
mod expressions;
mod items;
pub mod library_types;
pub mod literals;
mod macros;
pub mod parser;
pub mod preprocessor;
mod repairs;
mod statements;
pub mod tokens;
pub mod tree;
