//! What the user wrote. A spec file (`file`) and a macro call (`inline`) are both read into one
//! [`SyntaxTree`], in which everything has a span and no name has been resolved.

mod ast;
pub(crate) mod code;
mod dialect;
pub(crate) mod file;
pub(crate) mod inline;
pub(crate) mod options;
pub(crate) mod stack;
pub(crate) mod text;
pub(crate) mod tokens;
mod tree;

pub(crate) use crate::source::Name;
pub use ast::{Ast, AstEnding, AstKind, CharOrByte, RulePattern};
pub(crate) use ast::{Boundary, Flags, LookAround};
pub(crate) use code::Code;
pub use dialect::Dialect;
pub(crate) use tree::{Definition, EVERY_MODE, FrontEnd, Mode};
pub use tree::{LayoutPart, Rule, SyntaxTree};
