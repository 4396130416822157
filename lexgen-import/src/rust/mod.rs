//! The Rust that an import writes: expressions, statements, items and their names.

pub(crate) mod code;
pub(crate) mod definitions;
pub(crate) mod lines;
pub(crate) mod names;
pub(crate) mod tidy;
