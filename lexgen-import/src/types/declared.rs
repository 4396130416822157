//! From a type as it is written, and the way that its variable is used, to a type in Rust.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::{Member, Record, Type};
use crate::c::library_types::library_type;
use crate::c::tree::{Expression, Integer, RecordForm, TypeName, Variable};
use crate::facts::{Facts, Key, Pointers};
use crate::names::{NameCase, Names};
use crate::symbols::{DeclaredRecord, Symbols};
use crate::todo::Todo;

/// How deeply arrays and structs may be nested, which a typedef that holds itself would pass.
const DEEPEST: usize = 16;
const LARGEST_ARRAY: i128 = 1 << 28;

/// Where a type is used. It decides what a pointer is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Variable,
    Parameter,
    /// A cast, a member or an element. Its type has to be the same wherever it is used.
    Value,
}

pub(crate) struct Types<'a> {
    symbols: &'a Symbols<'a>,
    facts: &'a Facts,
    pointers: &'a Pointers,
    /// The types that are not declared, and are used as numbers.
    number_types: &'a BTreeSet<String>,
    /// The struct for each of the program's records that is a plain one.
    records: Vec<Option<Rc<Record>>>,
}

impl<'a> Types<'a> {
    pub(crate) fn new(
        symbols: &'a Symbols<'a>,
        facts: &'a Facts,
        pointers: &'a Pointers,
        number_types: &'a BTreeSet<String>,
    ) -> Types<'a> {
        let mut types = Types { symbols, facts, pointers, number_types, records: Vec::new() };
        for written in &symbols.records {
            let record = types.record(written);
            let is_plain = written.form == RecordForm::Struct && record.depth <= DEEPEST;
            types.records.push(is_plain.then(|| Rc::new(record)));
        }
        types
    }

    fn record(&self, written: &DeclaredRecord) -> Record {
        let mut names = Names::default();
        let mut record = Record {
            position: self.records.len(),
            name: written.name.into(),
            members: Vec::new(),
            todo: None,
            has_written_pointer: false,
            depth: 0,
        };
        let mut left_out = Vec::new();
        for Variable { name, kind, .. } in written.fields {
            let key = Key::Member(name.clone());
            let Some(kind) =
                self.for_key(kind, &key, Role::Value).filter(|kind| *kind != Type::Void)
            else {
                left_out.push(if name.is_empty() {
                    "one without a name".into()
                } else {
                    format!("`{name}`")
                });
                record.members.push(None);
                continue;
            };
            let is_written = |key: &Key| self.facts.usage(key).is_written_through;
            match kind.innermost() {
                Type::Text | Type::MaybeText => record.has_written_pointer |= is_written(&key),
                Type::Record(inner) => {
                    record.has_written_pointer |= inner.has_written_pointer;
                    record.depth = record.depth.max(inner.depth + 1);
                }
                _ => {}
            }
            let rust_name = names.fresh(name, NameCase::Snake);
            record.members.push(Some(Member { name: name.clone(), rust_name, kind }));
        }
        if !left_out.is_empty() {
            let what = format!(
                "the struct `{}` has lost the members that have no type in Rust: {}",
                written.name,
                left_out.join(", ")
            );
            record.todo = Some(Todo { at: written.at, what });
        }
        record
    }

    /// Returns the type of a variable, with the length that its initial value gives to an array.
    pub(crate) fn of_variable(&self, variable: &Variable, key: &Key) -> Option<Type> {
        let length = match &variable.value {
            Some(Expression::Text(text)) => text.len() + 1,
            Some(Expression::List(items)) => items.len(),
            _ => 0,
        };
        let has_size = matches!(self.symbols.expanded(&variable.kind), TypeName::Array(_, Some(_)));
        match self.for_key(&variable.kind, key, Role::Variable)? {
            Type::Void => None,
            Type::Buffer(0) if !has_size => Some(Type::Buffer(length)),
            Type::Array(element, 0) => Some(Type::Array(element, length)),
            kind => Some(kind),
        }
    }

    /// Returns the type of what has the facts under `key`, if it has one in Rust.
    pub(crate) fn for_key(&self, written: &TypeName, key: &Key, role: Role) -> Option<Type> {
        Some(match self.nested(written, key, role, 0)? {
            kind if role == Role::Value => kind,
            Type::Integer(_) if self.facts.is_mode(key) => Type::Mode,
            Type::INT if self.facts.is_flag(key) => Type::Bool,
            kind => kind,
        })
    }

    fn nested(&self, written: &TypeName, key: &Key, role: Role, depth: usize) -> Option<Type> {
        if depth > DEEPEST {
            return None;
        }
        let inner = |written| self.nested(written, &key.element(), Role::Value, depth + 1);
        Some(match self.symbols.expanded(written) {
            TypeName::Void => Type::Void,
            TypeName::Bool => Type::Bool,
            TypeName::Char => Type::Char,
            TypeName::Integer(kind) => Type::Integer(*kind),
            TypeName::Float => Type::Float,
            TypeName::Double => Type::Double,
            TypeName::Enumeration(..) => Type::Integer(Integer::INT),
            TypeName::String => Type::String,
            TypeName::Named(name) => match library_type(name) {
                Some(kind) => self.nested(&kind, key, role, depth + 1)?,
                None if self.number_types.contains(name) => Type::INT,
                None => self.plain_record(written).unwrap_or_else(|| Type::Foreign(name.clone())),
            },
            TypeName::Record { .. } => match (self.plain_record(written), written) {
                (Some(record), _) => record,
                (None, TypeName::Named(name) | TypeName::Record { name: Some(name), .. }) => {
                    Type::Foreign(name.clone())
                }
                (None, _) => return None,
            },
            TypeName::Array(target, _) if role == Role::Parameter => {
                self.pointer(target, inner(target), key, role)?
            }
            TypeName::Pointer(target) => self.pointer(target, inner(target), key, role)?,
            TypeName::Array(element, length) => self.array(inner(element)?, length.as_deref())?,
            TypeName::Reference(target)
                if role == Role::Parameter && !self.facts.usage(key).is_changed =>
            {
                inner(target)?
            }
            TypeName::Reference(_) | TypeName::Function(_) | TypeName::Unknown => return None,
        })
    }

    fn plain_record(&self, written: &TypeName) -> Option<Type> {
        let record = self.records.get(self.symbols.record_position(written)?)?;
        record.clone().map(Type::Record)
    }

    fn array(&self, element: Type, length: Option<&Expression>) -> Option<Type> {
        let given = length.map_or(Some(0), |length| self.symbols.constant_value(length));
        let length = given
            .filter(|length| (0..=LARGEST_ARRAY).contains(length))
            .map(|length| length as usize);
        match element {
            // A buffer grows as it is written to, so it can do without a size.
            Type::Char => Some(Type::Buffer(length.unwrap_or(0))),
            Type::Void => None,
            element => Some(Type::Array(Box::new(element), length?)),
        }
    }

    /// `target` is what the pointer points at as that is written, and `kind` is its type in Rust.
    fn pointer(
        &self,
        target: &TypeName,
        kind: Option<Type>,
        key: &Key,
        role: Role,
    ) -> Option<Type> {
        let is_number = |name: &str| library_type(name).is_some();
        Some(match (self.symbols.expanded(target), kind) {
            (TypeName::Named(name), _) if name == "FILE" => Type::File,
            (TypeName::Pointer(_) | TypeName::Array(..), _) => return None,
            (_, Some(Type::Char)) => self.text(key, role),
            (TypeName::Named(name), _) if !is_number(name) => Type::ForeignPointer(name.clone()),
            (TypeName::Record { .. }, _) => {
                Type::ForeignPointer(self.symbols.record_behind(target)?.name.into())
            }
            (TypeName::Void, _) => Type::ForeignPointer("void".into()),
            (_, Some(Type::String)) => Type::ForeignPointer("std::string".into()),
            (_, Some(kind)) if kind.is_number() && role == Role::Parameter => {
                Type::Reference(Box::new(kind))
            }
            _ => return None,
        })
    }

    /// Returns what a `char *` becomes.
    fn text(&self, key: &Key, role: Role) -> Type {
        let usage = self.facts.usage(key);
        let is_nullable = self.facts.is_nullable(key);
        match (role, self.pointers.buffer_of(key)) {
            (Role::Variable, Some(buffer)) if is_nullable => Type::MaybeCursor(buffer.clone()),
            (Role::Variable, Some(buffer)) => Type::Cursor(buffer.clone()),
            (Role::Parameter, _) if usage.is_written_through => Type::LentBuffer,
            _ if is_nullable => Type::MaybeText,
            (Role::Parameter, _) if !usage.is_assigned || usage.is_stepped => Type::Slice,
            _ => Type::Text,
        }
    }
}
