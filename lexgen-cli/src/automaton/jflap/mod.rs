//! JFLAP's `.jff` files, for finite automata, pushdown automata and grammars.
//!
//! In JFLAP every symbol is one character, so a label `ab` is two symbols. A stack starts with `Z`,
//! and a grammar's nonterminals are the capital letters.

mod document;
mod read;
mod write;

pub use document::is_jflap;
pub use read::read;
pub use write::write;

const BOTTOM: char = 'Z';
