//! A translated expression.

use super::types::Type;
use crate::c::constants::common_type;
use crate::c::tree::Integer;
use crate::rust::code::{Code, Precedence, byte_literal};

#[derive(Clone, Debug)]
pub(crate) struct Value {
    pub(crate) code: Code,
    pub(crate) kind: Type,
    /// The number, if it is known already.
    pub(crate) constant: Option<i128>,
    /// Whether the code is a bare number, which Rust gives the type that is needed.
    pub(crate) is_literal: bool,
    /// The same number as a `usize`, if it is a length.
    pub(crate) length: Option<Code>,
    /// For text: how far into it the pointer is, as a `usize`.
    pub(crate) offset: Option<Code>,
    /// If it can be assigned to: the key of its facts.
    pub(crate) place: Option<String>,
    /// The path under which its type is guessed, if it has no declaration.
    pub(crate) guess: Option<String>,
    /// The part of `yylval` that it is, or is within.
    pub(crate) path: Option<String>,
}

impl Value {
    pub(crate) fn new(code: Code, kind: Type) -> Value {
        Value {
            code,
            kind,
            constant: None,
            is_literal: false,
            length: None,
            offset: None,
            place: None,
            guess: None,
            path: None,
        }
    }

    pub(crate) fn atom(code: impl Into<String>, kind: Type) -> Value {
        Value::new(Code::atom(code), kind)
    }

    pub(crate) fn variable(code: impl Into<String>, kind: Type, key: &str) -> Value {
        Value { place: Some(key.into()), ..Value::atom(code, kind) }
    }

    pub(crate) fn nothing() -> Value {
        Value::atom("()", Type::Void)
    }

    pub(crate) fn group(path: &str) -> Value {
        Value::atom("()", Type::Group(path.into()))
    }

    pub(crate) fn literal(value: i128, kind: Integer) -> Value {
        let value = kind.wrap(value);
        let kind = Type::Integer(kind);
        // Without a suffix, Rust may take it for an `i32`.
        let suffix = match kind.primitive() {
            Some(name) if !Integer::INT.holds(value) => format!("_{name}"),
            _ => String::new(),
        };
        let precedence = if value < 0 { Precedence::Prefix } else { Precedence::Atom };
        let code = Code::new(format!("{value}{suffix}"), precedence);
        let length = (0..=i128::from(i32::MAX)).contains(&value).then(|| code.clone());
        Value { constant: Some(value), is_literal: true, length, ..Value::new(code, kind) }
    }

    pub(crate) fn character(byte: u8) -> Value {
        Value {
            constant: Some(byte.cast_signed().into()),
            ..Value::atom(byte_literal(byte), Type::Char)
        }
    }

    pub(crate) fn truth(value: bool) -> Value {
        Value { constant: Some(value.into()), ..Value::atom(value.to_string(), Type::Bool) }
    }

    /// A `usize`, as the C type that a length has.
    pub(crate) fn from_length(length: Code, kind: Integer) -> Value {
        let kind = Type::Integer(kind);
        let code = length.cast(&kind.primitive().unwrap_or_default());
        Value { length: Some(length), ..Value::new(code, kind) }
    }

    /// The type that it has as an operand.
    pub(crate) fn promoted_type(&self) -> Option<Type> {
        match self.kind.integer() {
            Some(kind) => Some(Type::Integer(common_type(kind, kind))),
            None => self.kind.is_real().then(|| self.kind.clone()),
        }
    }

    /// The code, for a place that gives it no type.
    pub(crate) fn typed(&self) -> Code {
        match self.kind.primitive() {
            Some(name) if self.is_literal && !self.code.text.contains('_') => {
                Code::new(format!("{}_{name}", self.code), self.code.precedence)
            }
            _ => self.code.clone(),
        }
    }

    pub(crate) fn is_null(&self) -> bool {
        self.kind == Type::Null || self.is_literal && self.constant == Some(0)
    }
}
