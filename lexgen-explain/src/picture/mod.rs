//! An automaton for people to look at: as a transition table, or drawn.

mod diagram;
mod finite;
mod graph;
mod style;
mod svg;
mod table;

pub use finite::{Finite, as_nfa, edges};
pub use graph::{Node, Picture, fitted};
pub use style::{Style, TooLarge};
pub use table::aligned;
