//! Runs actions on what the cursor finds. The structs that users see are generated, and each wraps
//! a type from here.

use self::with_std as platform;
use super::{cursor, engine};

pub mod actions;
pub mod adapters;
pub mod capturing;
pub mod context;
pub mod echo;
pub mod editing;
pub mod emitting;
pub mod error;
pub mod feeder;
pub mod lexer;
pub mod outcome;
pub mod program;
pub mod reader;
pub mod state;
pub mod tracking;
pub mod windowed;
pub mod with_std;
pub mod without_std;
