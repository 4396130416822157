//! JFLAP's `.jff` files, for finite automata, pushdown automata and grammars.
//!
//! In JFLAP every symbol is one character, so a label `ab` is two symbols. A stack starts with `Z`,
//! and a grammar's nonterminals are the capital letters.

mod clashes;
mod document;
mod mistakes;
mod read;
mod write;

pub use clashes::clashes;
pub use document::{Diagram, Document, is_jflap, parse};
pub use mistakes::likely_mistakes;
pub use read::read;
pub use write::write;

const BOTTOM: char = 'Z';
