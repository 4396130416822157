//! From a type as it is written, and the way that its variable is used, to a type in Rust.

use super::translator::Translator;
use super::types::{Field, Role, Type, with_default};
use crate::c::library_types::library_type;
use crate::c::tree::{Expression, Integer, TypeName, Variable};
use crate::rust::definitions::{Definition, Section};
use crate::rust::lines::indented;
use crate::rust::names::{Case, Names};
use crate::todo::Todo;

const LONGEST_TYPEDEF_CHAIN: usize = 32;
const LARGEST_ARRAY: i128 = 1 << 28;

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
                if role == Role::Parameter && !self.facts.usage(key).is_changed =>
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
        let usage = self.facts.usage(key);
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
                let at = self.context.job.spec.rules_separator().start;
                self.todos.push(Todo {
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
        let rust = self.names.get_or_choose(&format!("foreign {name}"), name, Case::Type);
        let text = format!("#[derive(Debug, Clone, Copy, Default, PartialEq)]\npub struct {rust};");
        let what = format!("the type `{name}`, which is now the empty struct `{rust}`");
        self.definitions
            .add(&rust, Definition::new(Section::Type, text).with_todo(self.body.at, what));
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
        let fields = self.symbols.records.get(record).filter(|record| !record.is_union)?.fields;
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
            Type::Record(name) => {
                self.names.get_or_choose(&format!("struct {name}"), name, Case::Type)
            }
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
