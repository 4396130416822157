//! The types that C's become in Rust.

use crate::c::tree::Integer;
use crate::rust::lines::indented;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Type {
    Void,
    Bool,
    /// Plain `char`. It is a `u8`, and is signed once it is used as a number.
    Char,
    Integer(Integer),
    Float,
    Double,
    /// A `usize`: an offset into text.
    Index,
    Mode,
    File,
    /// The constant `NULL`.
    Null,
    /// `char name[size]`, as a `Vec<u8>`.
    Buffer(usize),
    /// A `char *` with a copy of its own, as a `Vec<u8>`.
    Text,
    /// The same, where it can be null.
    MaybeText,
    /// A `char *` that is only read, as a `&[u8]`.
    Slice,
    /// A `char *` parameter that is written through, as a `&mut Vec<u8>`.
    LentBuffer,
    /// A `char *` that is an index into the variable with this key.
    Cursor(String),
    /// `std::string`, as a `Vec<u8>`.
    String,
    /// A `Vec`. The length is 0 if it is not known.
    Array(Box<Type>, usize),
    /// A parameter that points at one number, as a `&mut`.
    Reference(Box<Type>),
    /// A struct, by its name in C.
    Record(String),
    /// A type that is left to port, by its name in Rust. Its values can only be passed around.
    Foreign(String),
    /// A pointer to one, or to any other struct, as an `Option`.
    ForeignPointer(String),
    /// `yylval`, `yyextra`, a variable with no declaration, or a part of one, by its path. It is no
    /// value itself: each part that is used becomes a field of `extra`.
    Group(String),
}

impl Type {
    pub(crate) const INT: Type = Type::Integer(Integer::INT);
    pub(crate) const SIZE: Type = Type::Integer(Integer::SIZE);

    /// The integer type that it counts as.
    pub(crate) fn integer(&self) -> Option<Integer> {
        match self {
            Type::Integer(kind) => Some(*kind),
            Type::Char => Some(Integer::SIGNED_BYTE),
            Type::Bool | Type::Mode => Some(Integer::INT),
            Type::Index => Some(Integer::LONG),
            _ => None,
        }
    }

    pub(crate) fn is_real(&self) -> bool {
        matches!(self, Type::Float | Type::Double)
    }

    pub(crate) fn is_number(&self) -> bool {
        self.is_real() || self.integer().is_some()
    }

    pub(crate) fn is_byte(&self) -> bool {
        matches!(self, Type::Char | Type::Integer(Integer::BYTE))
    }

    pub(crate) fn is_text(&self) -> bool {
        matches!(
            self,
            Type::Buffer(_)
                | Type::Text
                | Type::MaybeText
                | Type::Slice
                | Type::LentBuffer
                | Type::String
        )
    }

    pub(crate) fn is_foreign(&self) -> bool {
        matches!(self, Type::Foreign(_) | Type::ForeignPointer(_))
    }

    pub(crate) fn is_copy(&self) -> bool {
        self.is_number() || self.is_foreign()
    }

    /// Its name in Rust, if it is a number.
    pub(crate) fn primitive(&self) -> Option<String> {
        Some(match self {
            Type::Bool => "bool".into(),
            Type::Char => "u8".into(),
            Type::Integer(Integer { bits, is_signed }) => {
                format!("{}{bits}", if *is_signed { 'i' } else { 'u' })
            }
            Type::Float => "f32".into(),
            Type::Double => "f64".into(),
            Type::Index | Type::Cursor(_) => "usize".into(),
            _ => return None,
        })
    }

    /// What `sizeof` gives for the C type that it came from.
    pub(crate) fn size(&self) -> Option<usize> {
        match self {
            Type::Char => Some(1),
            Type::Integer(kind) => Some(usize::from(kind.bits / 8)),
            Type::Float => Some(4),
            Type::Double | Type::Text | Type::MaybeText | Type::Slice => Some(8),
            Type::Buffer(size) => Some(*size),
            Type::Array(element, length @ 1..) => element.size()?.checked_mul(*length),
            _ => None,
        }
    }
}

/// Where a type is used. It decides what a pointer is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Variable,
    Parameter,
    /// A cast, or a result: there is nothing to infer.
    Value,
}

pub(crate) struct Field {
    pub(crate) name: String,
    pub(crate) rust: String,
    pub(crate) kind: Type,
}

/// A struct that is `Default`: with these `values`, or else by derivation.
pub(crate) fn with_default(
    name: &str,
    derived: &str,
    fields: &str,
    values: Option<&String>,
) -> String {
    let Some(values) = values else {
        return format!("#[derive({derived}, Default)]\npub struct {name} {{\n{fields}}}");
    };
    let value = indented(&format!("{name} {{\n{values}}}"));
    let function = indented(&format!("fn default() -> Self {{\n{value}}}"));
    format!(
        "#[derive({derived})]\npub struct {name} {{\n{fields}}}\n\nimpl Default for {name} {{\n{function}}}"
    )
}
