//! The small Rust tree that C is translated into, and what can be asked of it.
//!
//! | module | what it holds |
//! |---|---|
//! | `expression`, `statement` | the nodes |
//! | `items` | functions, and the things that nodes refer to: fields, constants and stubs |
//! | `walk` | traversals |
//! | `effects` | what a piece of the tree reads and writes |
//! | `unreached` | which statements cannot run |
//! | `flow` | the graph of a function's control flow |
//!
//! The tree describes itself: a node holds the field or the stub that it uses. So code that is
//! thrown away leaves nothing behind, and the port needs just what the remaining nodes refer to.

pub(crate) mod effects;
mod expression;
pub(crate) mod flow;
mod items;
mod statement;
pub(crate) mod unreached;
pub(crate) mod walk;

pub(crate) use expression::{
    Builtin, Callee, Expr, Nature, Query, Request, Stream, Syntax, Variant,
};
pub(crate) use items::{
    Field, FieldId, FixedField, Function, FunctionId, Host, Local, NamedConstant, Path, Stub,
    StubParameter, Subject,
};
pub(crate) use statement::{Arm, Block, Label, Stmt, StmtKind};
