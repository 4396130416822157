//! A text's tokens, kept in blocks. Each block starts with a state to resume from, and its offsets
//! are its own, so an edit changes only the blocks that have looked at it.
//!
//! Edits and threads share one mechanism, in `scan`: start from a state, and go on until the position
//! and the state meet those of a block that is already there.

use super::{cursor, engine, interface};

pub mod block;
pub mod buffer;
pub mod buffer_types;
pub mod change;
pub mod editing;
pub mod extent;
pub mod scan;
pub mod source;
pub mod threads;
pub mod tree;
