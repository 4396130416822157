//! An automaton or a tree for people to look at: as text, or drawn.

mod dot_and_mermaid;
mod finite;
mod graph;
mod style;
mod svg;
mod table;
mod tree;

pub use finite::{Finite, as_nfa, edges};
pub use graph::{Node, Picture, fitted};
pub use style::{Style, TooLarge};
pub use svg::escape_xml;
pub use table::aligned;
pub use tree::{Forest, TreeNode};
