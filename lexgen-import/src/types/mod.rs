//! The types that C's become in Rust. `declared` chooses one for each declaration.

mod declared;

use std::hash::{Hash, Hasher};
use std::rc::Rc;

pub(crate) use declared::{Role, Types};

use crate::c::tree::Integer;
use crate::facts::Key;
use crate::todo::Todo;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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
    /// `char name[size]`, as a `Vec<u8>`. The size is 0 if it is not known.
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
    Cursor(Key),
    /// The same, where it can be null.
    MaybeCursor(Key),
    /// `std::string`, as a `Vec<u8>`.
    String,
    /// A `Vec`. The length is 0 if it is not known.
    Array(Box<Type>, usize),
    /// A parameter that points at one value, as a `&mut`.
    Reference(Box<Type>),
    Record(Rc<Record>),
    /// A type that is left to port, by its name in C. Its values can only be passed around.
    Foreign(String),
    /// A pointer to one, or to any other struct, as an `Option`.
    ForeignPointer(String),
    /// What a function of another file returns, if nothing shows its type.
    Unknown,
    /// A stub's parameter whose calls do not agree on a type.
    Any,
    Token,
}

/// A struct. Two are the same if their positions are.
#[derive(Debug)]
pub(crate) struct Record {
    /// Its position among the program's records.
    position: usize,
    pub(crate) name: String,
    /// `None` stands for a member that has no type in Rust.
    pub(crate) members: Vec<Option<Member>>,
    /// What is to be said of those.
    pub(crate) todo: Option<Todo>,
    /// Whether it has a pointer that is written through, which a copy of the struct would share.
    pub(crate) has_written_pointer: bool,
    /// How deeply structs are nested in it.
    depth: usize,
}

#[derive(Debug)]
pub(crate) struct Member {
    pub(crate) name: String,
    pub(crate) rust_name: String,
    pub(crate) kind: Type,
}

impl PartialEq for Record {
    fn eq(&self, other: &Record) -> bool {
        self.position == other.position
    }
}

impl Eq for Record {}

impl Hash for Record {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.position.hash(state);
    }
}

impl Type {
    pub(crate) const INT: Type = Type::Integer(Integer::INT);
    pub(crate) const LONG: Type = Type::Integer(Integer::LONG);
    pub(crate) const SIZE: Type = Type::Integer(Integer::SIZE);

    /// Returns the integer type that it counts as.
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
        use Type::*;
        matches!(self, Buffer(_) | Text | MaybeText | Slice | LentBuffer | String)
    }

    /// Returns whether it stands for text, a file or a pointer to a struct, which no number can be.
    pub(crate) fn is_pointer(&self) -> bool {
        self.is_text() || matches!(self, Type::File | Type::ForeignPointer(_))
    }

    pub(crate) fn is_foreign(&self) -> bool {
        matches!(self, Type::Foreign(_) | Type::ForeignPointer(_) | Type::Unknown)
    }

    /// Returns whether it is `Copy` in Rust.
    pub(crate) fn is_copy(&self) -> bool {
        self.is_number() || self.is_foreign() || self.buffer().is_some() || *self == Type::Slice
    }

    /// Returns the key of the variable that it is an index into, if it is a cursor.
    pub(crate) fn buffer(&self) -> Option<&Key> {
        if let Type::Cursor(buffer) | Type::MaybeCursor(buffer) = self {
            Some(buffer)
        } else {
            None
        }
    }

    /// Returns the type of its elements, through any arrays and references.
    pub(crate) fn innermost(&self) -> &Type {
        match self {
            Type::Array(inner, _) | Type::Reference(inner) => inner.innermost(),
            _ => self,
        }
    }

    /// Returns its name in Rust, if it is a number.
    pub(crate) fn primitive(&self) -> Option<&'static str> {
        Some(match self {
            Type::Bool => "bool",
            Type::Char => "u8",
            Type::Integer(kind) => kind.rust_name(),
            Type::Float => "f32",
            Type::Double => "f64",
            Type::Index | Type::Cursor(_) => "usize",
            _ => return None,
        })
    }

    /// Returns what `sizeof` gives for the C type that it came from.
    pub(crate) fn size(&self) -> Option<usize> {
        match self {
            Type::Char => Some(1),
            Type::Integer(kind) => Some(usize::from(kind.bits / 8)),
            Type::Float => Some(4),
            Type::Double | Type::Text | Type::MaybeText | Type::Slice => Some(8),
            Type::Buffer(size @ 1..) => Some(*size),
            Type::Array(element, length @ 1..) => element.size()?.checked_mul(*length),
            _ => None,
        }
    }
}

impl Integer {
    pub(crate) fn rust_name(self) -> &'static str {
        let names =
            if self.is_signed { ["i8", "i16", "i32", "i64"] } else { ["u8", "u16", "u32", "u64"] };
        names[(self.bits / 8).ilog2() as usize]
    }
}
