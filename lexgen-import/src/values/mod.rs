//! Translated expressions, and C's operations on them.
//!
//! These are plain functions from values to a value. They know no names and no scopes.
//!
//! | module | its operations |
//! |---|---|
//! | `conversions` | from one type to another |
//! | `arithmetic`, `comparisons` | the operators on numbers |
//! | `text` | pointers to characters |
//! | `formats` | what `printf` makes of its arguments |

pub(crate) mod arithmetic;
pub(crate) mod comparisons;
pub(crate) mod conversions;
pub(crate) mod formats;
pub(crate) mod text;

use crate::c::constants::{Constant, common_type};
use crate::c::tree::Integer;
use crate::facts::Key;
use crate::rust::{Block, Expr, Path, Stream};
use crate::types::Type;

#[derive(Clone, Debug)]
pub(crate) struct Value {
    /// For a pointer to characters, this is all of its buffer.
    pub(crate) code: Expr,
    pub(crate) kind: Type,
    /// The number, if it is known already. The code then has no effects.
    pub(crate) constant: Option<i128>,
    /// Whether the code is a cast of a `usize` that is a length.
    pub(crate) is_length: bool,
    pub(crate) offset: Offset,
    /// The key of the facts about the variable that it is, or that it points into.
    pub(crate) variable: Option<Key>,
    /// Whether it is a pointer that may be null, though its type cannot say so.
    pub(crate) hides_null: bool,
    /// Whether it is a pointer whose code has lost what lay before it.
    pub(crate) is_cut: bool,
    /// The path under which its type is guessed, if it has no declaration.
    pub(crate) guess: Option<Path>,
}

/// How far into its buffer a pointer is.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Offset {
    Start,
    /// A `usize`. One that is negative has wrapped round, and so can still be added to.
    At(Expr),
    /// An `Option<usize>`, which is `None` for a null pointer.
    Found(Expr),
}

impl Value {
    pub(crate) fn new(code: Expr, kind: Type) -> Value {
        Value {
            code,
            kind,
            constant: None,
            is_length: false,
            offset: Offset::Start,
            variable: None,
            hides_null: false,
            is_cut: false,
            guess: None,
        }
    }

    /// Returns the value of some statements, which is nothing.
    pub(crate) fn void(statements: Block) -> Value {
        Value::new(Expr::Zero(Type::Void).after(statements), Type::Void)
    }

    pub(crate) fn null() -> Value {
        Value::new(Expr::Zero(Type::Null), Type::Null)
    }

    pub(crate) fn standard_file(stream: Stream) -> Value {
        Value::new(Expr::StandardFile(stream), Type::File)
    }

    pub(crate) fn integer(value: i128, kind: Integer) -> Value {
        let value = kind.wrap(value);
        Value {
            constant: Some(value),
            ..Value::new(Expr::Integer(value, kind.rust_name()), Type::Integer(kind))
        }
    }

    pub(crate) fn character(byte: u8) -> Value {
        let code = if (1..0x80).contains(&byte) {
            Expr::Byte(byte)
        } else {
            Expr::Integer(byte.into(), "u8")
        };
        Value { constant: Some(byte.cast_signed().into()), ..Value::new(code, Type::Char) }
    }

    pub(crate) fn truth(value: bool) -> Value {
        Value { constant: Some(value.into()), ..Value::new(Expr::Bool(value), Type::Bool) }
    }

    /// Returns a `usize` that is a length, as the C type that the length has.
    pub(crate) fn from_length(length: Expr, kind: Integer) -> Value {
        Value {
            is_length: true,
            ..Value::new(length.cast("usize", kind.rust_name()), Type::Integer(kind))
        }
    }

    /// Returns the same number as a `usize`, if it is a length or a literal that could be one.
    pub(crate) fn length(&self) -> Option<Expr> {
        match &self.code {
            Expr::Cast { value, .. } if self.is_length => Some((**value).clone()),
            Expr::Integer(number @ 0..=0x7FFF_FFFF, _) if self.kind != Type::Char => {
                Some(Expr::Integer(*number, "usize"))
            }
            _ => None,
        }
    }

    /// Returns the same value, taken once `statements` have run.
    pub(crate) fn after(mut self, statements: Block) -> Value {
        if statements.is_empty() {
            return self;
        }
        // The buffer stays as it is, so that it can still be compared with another pointer's.
        let code = match &mut self.offset {
            Offset::At(offset) | Offset::Found(offset) => offset,
            Offset::Start => &mut self.code,
        };
        *code = code.take().after(statements);
        Value { constant: None, is_length: false, ..self }
    }

    /// Returns the statements that do what working out the value does.
    pub(crate) fn into_effects(self) -> Block {
        let mut statements = self.code.into_effects();
        if let Offset::At(offset) | Offset::Found(offset) = self.offset {
            statements.extend(offset.into_effects());
        }
        statements
    }

    pub(crate) fn is_pure(&self) -> bool {
        match &self.offset {
            Offset::At(offset) | Offset::Found(offset) => offset.is_pure() && self.code.is_pure(),
            Offset::Start => self.code.is_pure(),
        }
    }

    pub(crate) fn is_literal(&self) -> bool {
        matches!(self.code, Expr::Integer(..) | Expr::Real(..))
    }

    pub(crate) fn is_null(&self) -> bool {
        matches!(self.code, Expr::Zero(Type::Null) | Expr::Integer(0, _))
    }

    /// Returns the type that it has as an operand.
    pub(crate) fn promoted_type(&self) -> Option<Type> {
        match self.kind.integer() {
            Some(kind) => Some(Type::Integer(common_type(kind, kind))),
            None if self.kind.is_real() => Some(self.kind.clone()),
            None => None,
        }
    }

    fn as_constant(&self) -> Option<Constant> {
        Some(Constant { value: self.constant?, kind: self.promoted_type()?.integer()? })
    }
}
