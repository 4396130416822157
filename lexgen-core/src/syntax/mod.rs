//! What the user wrote. A spec file (`file`) and a macro call (`inline`) are both read into one
//! [`SyntaxTree`], in which everything has a span and no name has been resolved.

mod ast;
pub mod code;
mod dialect;
pub mod file;
pub mod inline;
pub mod options;
pub mod stack;
mod text;
mod tree;

pub use lexgen_automata::grammar::Ending;

pub use crate::source::Name;
pub use ast::{Ast, AstKind, CharOrByte, Flags, RulePattern};
pub use code::Code;
pub use dialect::Dialect;
pub use tree::{Definition, LayoutPart, Mode, Rule, SyntaxTree};
