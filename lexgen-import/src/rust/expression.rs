//! Expressions, and places to assign to.
//!
//! Until `passes::borrows` has run, they are looser than Rust's. Borrows may clash. The arguments of
//! a call are evaluated last first, as gcc does it, and a borrowed one is read only by the call.

use std::rc::Rc;

use super::{Block, Field, FunctionId, Local, NamedConstant, Stub};
use crate::types::Type;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Expr {
    /// A number and its type, such as `i32`. The printer adds a suffix where Rust needs one.
    Integer(i128, &'static str),
    Real(f64, &'static str),
    /// An ASCII character, such as `b'a'`.
    Byte(u8),
    Bool(bool),
    /// A byte string.
    Bytes(Vec<u8>),
    Str(String),
    None,
    /// What a variable of this type starts as.
    Zero(Type),
    /// A mode, by its number.
    Mode(usize),
    Constant(Rc<NamedConstant>),
    /// The value of a name that is only read, and that nothing declares.
    Undeclared(String),
    /// A standard stream, as a `c::File`.
    StandardFile(Stream),

    Local(Local),
    /// A field of `extra`.
    Extra(Rc<Field>),
    /// A field of a struct, by its name in Rust.
    Member(Box<Expr>, String),
    Index(Box<[Expr; 2]>),
    Deref(Box<Expr>),

    /// `lex` or `lexer`, lent to a call that may change anything in it.
    Scanner,
    Query(Query),
    Borrow(Box<Expr>),
    BorrowMut(Box<Expr>),

    Unary(&'static str, Box<Expr>),
    /// An operator on numbers or bits.
    Binary(&'static str, Box<[Expr; 2]>),
    /// `&&` or `||`.
    Logical(&'static str, Box<[Expr; 2]>),
    /// With real numbers, an order and its opposite can both be false.
    Comparison {
        operator: &'static str,
        operands: Box<[Expr; 2]>,
        has_opposite: bool,
    },
    Cast {
        value: Box<Expr>,
        from: &'static str,
        to: &'static str,
    },
    Call(Callee, Vec<Expr>),
    /// The condition, and the two branches.
    If(Box<[Expr; 3]>),
    /// Statements that run just before a value is taken.
    Block(Block, Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stream {
    Stdin,
    Stdout,
    Stderr,
}

/// Something that is read from the scanner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Query {
    Text,
    Length,
    Mode,
    /// A reference to all of `extra`.
    Extra,
}

/// Something that the scanner is asked to do. It is the call's first argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Request {
    Begin,
    Push,
    Pop,
    TopMode,
    Less,
    More,
    Reject,
    Stop,
    Echo,
    Input,
    Unput,
    /// `unput(yytext[i])` where `i` only goes down, which spares what that statement has yet to read.
    UnputFromEnd,
    Include,
    /// Has the scanner try once more at the same place.
    ScanAgain,
    Next,
    Yylex,
    Restart,
}

/// Anything that takes a list of operands.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Callee {
    Builtin(Builtin),
    Request(Request),
    Function(FunctionId),
    /// What stands in for C that is left to port. `passes::stubs` makes a function of it.
    Stub(Rc<Stub>),
    Variant(Variant),
    /// The mode that has some number.
    ModeNumbered,
    /// A macro such as `format!`. Its first operand is the template.
    Macro(&'static str),
    /// `[a, b]`
    Array,
    /// `vec![a, b]`
    Vector,
    /// `vec![a; n]`
    Repeat,
    /// Slices of bytes, joined into a `Vec`.
    Join,
    /// A struct, from the values of its first fields.
    Record(Type),
}

/// A function of Rust's library, or of the port's `mod c`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Builtin {
    pub(crate) name: &'static str,
    pub(crate) syntax: Syntax,
    pub(crate) nature: Nature,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    /// Its first operand is the receiver.
    Method,
    /// Its name is its whole path.
    Standard,
    /// It is in `mod c`.
    Library,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Nature {
    /// It changes only what it is lent with `&mut`.
    Plain,
    /// Its result borrows from its first operand.
    View,
    /// It reads or writes outside the program.
    Io,
}

/// A variant of `Token`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Variant {
    Named(String),
    End,
    Char,
    Code,
}

impl Expr {
    pub(crate) fn index_literal(value: usize) -> Expr {
        Expr::Integer(value as i128, "usize")
    }

    pub(crate) fn library(name: &'static str, arguments: Vec<Expr>) -> Expr {
        Expr::builtin(name, Syntax::Library, arguments)
    }

    pub(crate) fn standard(path: &'static str, arguments: Vec<Expr>) -> Expr {
        Expr::builtin(path, Syntax::Standard, arguments)
    }

    pub(crate) fn method<const N: usize>(self, name: &'static str, arguments: [Expr; N]) -> Expr {
        Expr::builtin(name, Syntax::Method, [self].into_iter().chain(arguments).collect())
    }

    fn builtin(name: &'static str, syntax: Syntax, operands: Vec<Expr>) -> Expr {
        Expr::Call(Callee::Builtin(Builtin { name, syntax, nature: Nature::Plain }), operands)
    }

    /// Marks a call of a builtin as one that gives a view, or that does I/O.
    pub(crate) fn with_nature(mut self, nature: Nature) -> Expr {
        if let Expr::Call(Callee::Builtin(builtin), _) = &mut self {
            builtin.nature = nature;
        }
        self
    }

    pub(crate) fn request(request: Request, argument: Option<Expr>) -> Expr {
        Expr::Call(Callee::Request(request), [Expr::Scanner].into_iter().chain(argument).collect())
    }

    pub(crate) fn borrow(self) -> Expr {
        Expr::Borrow(Box::new(self))
    }

    pub(crate) fn borrow_mut(self) -> Expr {
        Expr::BorrowMut(Box::new(self))
    }

    pub(crate) fn deref(self) -> Expr {
        Expr::Deref(Box::new(self))
    }

    pub(crate) fn index(self, index: Expr) -> Expr {
        Expr::Index(Box::new([self, index]))
    }

    pub(crate) fn cast(self, from: &'static str, to: &'static str) -> Expr {
        Expr::Cast { value: Box::new(self), from, to }
    }

    pub(crate) fn binary(self, operator: &'static str, right: Expr) -> Expr {
        Expr::Binary(operator, Box::new([self, right]))
    }

    /// Compares two values that are not real numbers.
    pub(crate) fn compare(self, operator: &'static str, right: Expr) -> Expr {
        Expr::Comparison { operator, operands: Box::new([self, right]), has_opposite: true }
    }

    /// Returns the opposite truth.
    pub(crate) fn negated(self) -> Expr {
        match self {
            Expr::Bool(value) => Expr::Bool(!value),
            Expr::Unary("!", inner) => *inner,
            Expr::Block(statements, value) => value.negated().after(statements),
            Expr::Comparison { operator, operands, has_opposite: true } => {
                Expr::Comparison { operator: opposite(operator), operands, has_opposite: true }
            }
            Expr::Call(Callee::Builtin(test @ Builtin { name: "is_some", .. }), operands) => {
                Expr::Call(Callee::Builtin(Builtin { name: "is_none", ..test }), operands)
            }
            other => Expr::Unary("!", Box::new(other)),
        }
    }

    /// Returns the same value, taken once `statements` have run.
    pub(crate) fn after(self, statements: Block) -> Expr {
        if statements.is_empty() { self } else { Expr::Block(statements, Box::new(self)) }
    }

    /// Moves the expression out of its place in the tree.
    pub(crate) fn take(&mut self) -> Expr {
        std::mem::replace(self, Expr::Zero(Type::Void))
    }

    /// Returns whether it is the value that `Default` gives.
    pub(crate) fn is_zero(&self) -> bool {
        matches!(self, Expr::Zero(_) | Expr::Integer(0, _) | Expr::Bool(false) | Expr::Mode(0))
    }

    /// Returns whether it can stand in an arm of a `match`. A character that is cast can, as its number.
    pub(crate) fn is_pattern(&self) -> bool {
        match self {
            Expr::Cast { value, .. } => matches!(**value, Expr::Byte(_)),
            _ => matches!(
                self,
                Expr::Integer(..) | Expr::Byte(_) | Expr::Constant(_) | Expr::Mode(_)
            ),
        }
    }

    pub(crate) fn is_place(&self) -> bool {
        match self {
            Expr::Local(_) | Expr::Extra(_) | Expr::Deref(_) | Expr::Index(_) => true,
            Expr::Member(inner, _) | Expr::Block(_, inner) => inner.is_place(),
            _ => false,
        }
    }

    /// Returns whether it is a reference, which keeps something borrowed for as long as it lives.
    pub(crate) fn is_reference(&self) -> bool {
        match self {
            Expr::Scanner | Expr::Borrow(_) | Expr::BorrowMut(_) | Expr::Bytes(_) => true,
            Expr::Query(query) => matches!(query, Query::Text | Query::Extra),
            Expr::Call(Callee::Builtin(builtin), _) => builtin.nature == Nature::View,
            Expr::If(parts) => parts[1].is_reference(),
            _ => false,
        }
    }

    /// Returns the variable that a place or a view is a part of, or else the value that it starts from.
    pub(crate) fn base(&self) -> &Expr {
        match self {
            Expr::Member(inner, _)
            | Expr::Deref(inner)
            | Expr::Borrow(inner)
            | Expr::BorrowMut(inner)
            | Expr::Block(_, inner) => inner.base(),
            Expr::Index(parts) => parts[0].base(),
            Expr::Call(_, operands) if self.is_reference() => operands[0].base(),
            _ => self,
        }
    }

    /// Returns the field of `extra` that this place is, or is within.
    pub(crate) fn field(&self) -> Option<&Rc<Field>> {
        if let Expr::Extra(field) = self.base() { Some(field) } else { None }
    }
}

fn opposite(comparison: &'static str) -> &'static str {
    match comparison {
        "==" => "!=",
        "!=" => "==",
        "<" => ">=",
        ">=" => "<",
        ">" => "<=",
        _ => ">",
    }
}
