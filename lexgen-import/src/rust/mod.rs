//! The Rust that an import writes: expressions, statements, items and their names.

pub mod code;
pub mod definitions;
pub mod lines;
pub mod names;
pub mod tidy;
