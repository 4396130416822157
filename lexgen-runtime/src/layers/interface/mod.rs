//! Runs actions on the matches that the cursor finds. Each struct that a scanner's user sees wraps
//! a type from this layer.

use self::with_std as platform;
use super::{cursor, engine};

pub mod actions;
pub mod adapters;
pub mod added_text;
pub mod capturing;
pub mod context;
pub mod echo;
pub mod emitting;
pub mod error;
pub mod feeder;
pub mod incremental;
pub mod lexer;
pub mod outcome;
pub mod program;
pub mod reader;
pub mod reporting;
pub mod state;
pub mod windowed;
pub mod with_std;
pub mod without_std;

#[cfg(test)]
pub(super) mod tests;
