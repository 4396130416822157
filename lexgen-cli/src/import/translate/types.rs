//! What a C type is in Rust.

use super::Translator;
use crate::import::c::library_types::library_type;
use crate::import::c::tree::{Expression, Integer, TypeName, Variable};
use crate::import::rust::definitions::{Definition, Left, Section};
use crate::import::rust::lines::indented;
use crate::import::rust::names::{Case, Names};

const LONGEST_TYPEDEF_CHAIN: usize = 32;
const LARGEST_ARRAY: i128 = 1 << 28;

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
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
    pub const INT: Type = Type::Integer(Integer::INT);
    pub const SIZE: Type = Type::Integer(Integer::SIZE);

    /// The integer type that it counts as.
    pub fn integer(&self) -> Option<Integer> {
        match self {
            Type::Integer(kind) => Some(*kind),
            Type::Char => Some(Integer::SIGNED_BYTE),
            Type::Bool | Type::Mode => Some(Integer::INT),
            Type::Index => Some(Integer::LONG),
            _ => None,
        }
    }

    pub fn is_real(&self) -> bool {
        matches!(self, Type::Float | Type::Double)
    }

    pub fn is_number(&self) -> bool {
        self.is_real() || self.integer().is_some()
    }

    pub fn is_byte(&self) -> bool {
        matches!(self, Type::Char | Type::Integer(Integer::BYTE))
    }

    pub fn is_text(&self) -> bool {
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

    pub fn is_foreign(&self) -> bool {
        matches!(self, Type::Foreign(_) | Type::ForeignPointer(_))
    }

    pub fn is_copy(&self) -> bool {
        self.is_number() || self.is_foreign()
    }

    /// Its name in Rust, if it is a number.
    pub fn primitive(&self) -> Option<String> {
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
    pub fn size(&self) -> Option<usize> {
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
pub enum Role {
    Variable,
    Parameter,
    /// A cast, or a result: there is nothing to infer.
    Value,
}

impl<'a> Translator<'a> {
    /// What a type is once typedefs are followed. A struct keeps its name.
    pub(super) fn expanded<'b>(&self, mut written: &'b TypeName) -> &'b TypeName
    where
        'a: 'b,
    {
        for _ in 0..LONGEST_TYPEDEF_CHAIN {
            let TypeName::Named(name) = written else { break };
            match self.symbols.typedefs.get(name.as_str()) {
                Some(TypeName::Record { .. }) | None => break,
                Some(meaning) => written = meaning,
            }
        }
        written
    }

    /// The type of the variable with the facts under `key`.
    pub(super) fn type_of(&mut self, written: &TypeName, key: &str, role: Role) -> Option<Type> {
        // Only a typedef that holds itself can make a key this long.
        if key.ends_with(&"[]".repeat(8)) {
            return None;
        }
        let kind = match self.expanded(written) {
            TypeName::Void => Type::Void,
            TypeName::Bool => Type::Bool,
            TypeName::Char => Type::Char,
            TypeName::Integer(kind) => Type::Integer(*kind),
            TypeName::Float => Type::Float,
            TypeName::Double => Type::Double,
            TypeName::Enumeration(..) => Type::INT,
            TypeName::String => Type::String,
            TypeName::Named(name) => match library_type(name) {
                Some(kind) => self.type_of(&kind, key, Role::Value)?,
                None => self.record(name).unwrap_or_else(|| self.undeclared_type(name)),
            },
            TypeName::Record { fields, .. } => self.record(self.symbols.name_of_record(fields)?)?,
            TypeName::Array(target, _) | TypeName::Pointer(target) if role == Role::Parameter => {
                self.pointer_to(target, key, role)?
            }
            TypeName::Pointer(target) => self.pointer_to(target, key, role)?,
            TypeName::Array(element, length) => self.array_of(element, length.as_deref(), key)?,
            TypeName::Reference(target)
                if role == Role::Parameter && !self.facts.of(key).is_changed =>
            {
                self.type_of(target, &format!("{key}[]"), Role::Value)?
            }
            TypeName::Reference(_) | TypeName::Function(_) | TypeName::Unknown => return None,
        };
        Some(match kind {
            _ if role == Role::Value => kind,
            Type::Integer(_) if self.facts.is_mode(key) => Type::Mode,
            Type::Integer(Integer::INT) if self.facts.is_flag(key) => Type::Bool,
            _ => kind,
        })
    }

    fn array_of(
        &mut self,
        element: &TypeName,
        length: Option<&Expression>,
        key: &str,
    ) -> Option<Type> {
        let length = match length {
            Some(length) => {
                self.constant_value(length).filter(|length| (1..=LARGEST_ARRAY).contains(length))?
            }
            None => 0,
        };
        Some(match self.type_of(element, &format!("{key}[]"), Role::Value)? {
            Type::Char => Type::Buffer(length as usize),
            Type::Void => return None,
            element => Type::Array(Box::new(element), length as usize),
        })
    }

    fn pointer_to(&mut self, target: &TypeName, key: &str, role: Role) -> Option<Type> {
        let usage = self.facts.of(key);
        let buffer = self.facts.buffer_of(key);
        Some(match self.expanded(target) {
            TypeName::Named(name) if name == "FILE" => Type::File,
            TypeName::Named(name) if library_type(name).is_none() => self.foreign_pointer(name),
            TypeName::Record { name: Some(name), .. } => self.foreign_pointer(name),
            TypeName::Void => self.foreign_pointer("void"),
            TypeName::Pointer(_) | TypeName::Array(..) => return None,
            target => match (self.type_of(target, &format!("{key}[]"), Role::Value)?, role) {
                (Type::Char, Role::Parameter) if usage.is_written_through => Type::LentBuffer,
                (Type::Char, Role::Variable) if buffer.is_some() => Type::Cursor(buffer?.into()),
                (Type::Char, _) if self.facts.is_nullable(key) => Type::MaybeText,
                (Type::Char, Role::Parameter) if !usage.is_assigned || usage.is_stepped => {
                    Type::Slice
                }
                (Type::Char, _) => Type::Text,
                (target, Role::Parameter) if target.is_number() => {
                    Type::Reference(Box::new(target))
                }
                (Type::String, _) => self.foreign_pointer("std::string"),
                _ => return None,
            },
        })
    }

    /// A type from a header that was not read. It is an `int` if it is used as one.
    fn undeclared_type(&mut self, name: &str) -> Type {
        match self.foreign(name) {
            Type::Foreign(rust) if self.known.number_types.contains(&rust) => {
                let at = self.context.job.spec.rules_mark().start;
                self.left.push(Left {
                    at,
                    what: format!("the type `{name}` is not declared, and was taken for `int`"),
                });
                Type::INT
            }
            foreign => foreign,
        }
    }

    /// Learns from an operation that fails, because one of its types is not known to be a number.
    pub(super) fn note_number(&mut self, kind: &Type) {
        if let Type::Foreign(name) = kind {
            self.learned.number_types.insert(name.clone());
        }
    }

    pub(super) fn foreign(&mut self, name: &str) -> Type {
        let rust = self.names.of(&format!("foreign {name}"), name, Case::Type);
        let text = format!("#[derive(Debug, Clone, Copy, Default, PartialEq)]\npub struct {rust};");
        let what = format!("the type `{name}`, which is now the empty struct `{rust}`");
        self.definitions
            .add(&rust, Definition::new(Section::Type, text).leaving(self.body.at, what));
        Type::Foreign(rust)
    }

    fn foreign_pointer(&mut self, target: &str) -> Type {
        let target = self.foreign(target);
        Type::ForeignPointer(self.rust_type(&target))
    }

    fn record(&mut self, name: &str) -> Option<Type> {
        let kind = Type::Record(name.into());
        let rust = self.rust_type(&kind);
        if self.definitions.has(&rust) {
            return Some(kind);
        }
        if self.open_records.len() >= LONGEST_TYPEDEF_CHAIN
            || self.open_records.iter().any(|open| open == name)
        {
            return None;
        }
        self.open_records.push(name.into());
        let fields = self.fields(name);
        self.open_records.pop();

        let mut declarations = String::new();
        let mut zeros = String::new();
        for Field { rust, kind, .. } in fields?.into_iter().flatten() {
            declarations += &indented(&format!("pub {rust}: {},", self.rust_type(&kind)));
            zeros += &indented(&format!("{rust}: {},", self.zero(&kind)));
        }
        let text = with_default(
            &rust,
            "Debug, Clone, PartialEq",
            &declarations,
            Some(&zeros).filter(|zeros| zeros.contains("vec!")),
        );
        self.definitions.add(&rust, Definition::new(Section::Type, text));
        Some(kind)
    }

    /// The fields of a struct, with `None` for each that has no type in Rust.
    pub(super) fn fields(&mut self, record: &str) -> Option<Vec<Option<Field>>> {
        let (fields, false) = *self.symbols.records.get(record)? else { return None };
        let mut names = Names::default();
        let field = |field: &Variable| {
            let kind = self
                .type_of(&field.kind, &format!(".{}", field.name), Role::Value)
                .filter(|kind| *kind != Type::Void)?;
            Some(Field {
                name: field.name.clone(),
                rust: names.fresh(&field.name, Case::Function, |name| name == "extra"),
                kind,
            })
        };
        Some(fields.iter().map(field).collect())
    }

    pub(super) fn rust_type(&mut self, kind: &Type) -> String {
        match kind {
            Type::Mode => "LexerMode".into(),
            Type::File => "c::File".into(),
            Type::Buffer(_) | Type::Text | Type::String => "Vec<u8>".into(),
            Type::MaybeText => "Option<Vec<u8>>".into(),
            Type::Slice => "&[u8]".into(),
            Type::LentBuffer => "&mut Vec<u8>".into(),
            Type::Array(element, _) => format!("Vec<{}>", self.rust_type(element)),
            Type::Reference(target) => format!("&mut {}", self.rust_type(target)),
            Type::Record(name) => self.names.of(&format!("struct {name}"), name, Case::Type),
            Type::Foreign(name) => name.clone(),
            Type::ForeignPointer(name) => format!("Option<{name}>"),
            _ => kind.primitive().unwrap_or("()".into()),
        }
    }

    /// What a global of this type starts as.
    pub(super) fn zero(&mut self, kind: &Type) -> String {
        match kind {
            Type::Bool => "false".into(),
            Type::Float | Type::Double => "0.0".into(),
            Type::Mode => "LexerMode::INITIAL".into(),
            Type::File => "c::File::Null".into(),
            Type::Buffer(_) | Type::Text | Type::String => "Vec::new()".into(),
            Type::MaybeText | Type::ForeignPointer(_) => "None".into(),
            Type::Array(element, length) => format!("vec![{}; {length}]", self.zero(element)),
            Type::Record(_) => format!("{}::default()", self.rust_type(kind)),
            Type::Foreign(name) => name.clone(),
            _ if kind.primitive().is_some() => "0".into(),
            _ => "Default::default()".into(),
        }
    }
}

pub struct Field {
    pub name: String,
    pub rust: String,
    pub kind: Type,
}

/// A struct that is `Default`: with these `values`, or else by derivation.
pub fn with_default(name: &str, derived: &str, fields: &str, values: Option<&String>) -> String {
    let Some(values) = values else {
        return format!("#[derive({derived}, Default)]\npub struct {name} {{\n{fields}}}");
    };
    let value = indented(&format!("{name} {{\n{values}}}"));
    let function = indented(&format!("fn default() -> Self {{\n{value}}}"));
    format!(
        "#[derive({derived})]\npub struct {name} {{\n{fields}}}\n\nimpl Default for {name} {{\n{function}}}"
    )
}
