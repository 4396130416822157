//! A buffer of a text's tokens, which follows edits. The tokens are kept in blocks. Each block
//! starts with a state to resume from, and has offsets relative to its start, so an edit changes
//! only the blocks that have read the edited text.
//!
//! Edits and threads share one mechanism, in `scan`: it starts from a state, and goes on until its
//! position and state meet those of a block that exists already. Recording how far each part has
//! read follows Wagner and Graham, "General incremental lexical analysis" (1997).

use super::{cursor, engine, interface};

pub mod block;
pub mod buffer;
pub mod buffer_types;
pub mod change;
pub mod editing;
pub mod extent;
pub mod read_ahead;
pub mod scan;
pub mod source;
pub mod threads;
pub mod tree;

#[cfg(test)]
mod tests;
