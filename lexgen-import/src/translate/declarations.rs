//! Declarations: first values, and the scopes of local variables.

use super::body::Declared;
use super::translator::Translator;
use super::types::Type;
use super::value::Value;
use crate::c::tree::{Declaration, Expression, Storage, TypeName, Variable};
use crate::facts::local_key;
use crate::rust::code::{Code, listed};
use crate::rust::lines::indented;
use crate::rust::names::Case;

impl Translator<'_> {
    pub(super) fn first_value(
        &mut self,
        value: &Expression,
        kind: &Type,
        key: &str,
    ) -> Option<Code> {
        match (kind, value) {
            // A global that points at the start of a global buffer.
            (Type::Cursor(buffer), Expression::Name(name)) if buffer == name => {
                Some(Code::atom("0"))
            }
            (Type::Buffer(_), Expression::Text(_)) => {
                self.value_for(value, &Type::Text).map(|text| text.code)
            }
            (Type::Buffer(_), Expression::List(items)) => {
                self.listed_values(items, &Type::Char, 0, key)
            }
            (Type::Array(element, length), Expression::List(items)) => {
                self.listed_values(items, element, *length, key)
            }
            (Type::Record(name), Expression::List(items)) => {
                let fields = self.fields(name)?;
                let mut values = Vec::new();
                for (item, field) in items.iter().zip(&fields) {
                    let field = field.as_ref()?;
                    values.push(format!(
                        "{}: {}",
                        field.rust,
                        self.first_value(item, &field.kind, &format!(".{}", field.name))?
                    ));
                }
                values.extend((items.len() < fields.len()).then(|| "..Default::default()".into()));
                (items.len() <= fields.len()).then(|| {
                    Code::atom(format!("{} {{ {} }}", self.rust_type(kind), values.join(", ")))
                })
            }
            (Type::Buffer(_) | Type::Array(..), _) => None,
            _ => self
                .assigned_value(&Value::variable("", kind.clone(), key), value)
                .map(|value| value.code),
        }
    }

    fn listed_values(
        &mut self,
        items: &[Expression],
        element: &Type,
        length: usize,
        key: &str,
    ) -> Option<Code> {
        let zero = self.zero(element);
        let mut values = Vec::new();
        for item in items {
            values.push(self.first_value(item, element, &format!("{key}[]"))?);
        }
        let list = match listed(&values) {
            _ if values.iter().all(|value| value.text == zero) => {
                return Some(Code::atom(format!("vec![{zero}; {}]", length.max(items.len()))));
            }
            short if short.len() <= 60 => format!("vec![{short}]"),
            _ => format!(
                "vec![\n{}]",
                String::from_iter(values.iter().map(|value| indented(&format!("{value},"))))
            ),
        };
        Some(Code::atom(match length.saturating_sub(items.len()) {
            0 => list,
            missing => format!("[{list}, vec![{zero}; {missing}]].concat()"),
        }))
    }

    pub(super) fn declaration(&mut self, declaration: &Declaration) -> Option<()> {
        let defines_type =
            matches!(declaration.base, TypeName::Record { .. } | TypeName::Enumeration(..));
        if declaration.storage == Storage::Typedef || defines_type {
            return None;
        }
        for variable in declaration
            .variables
            .iter()
            .filter(|variable| !matches!(variable.kind, TypeName::Function(_)))
        {
            let key = local_key(&self.body.owner, &variable.name);
            match (declaration.storage, self.facts.context(&key)) {
                (Storage::Extern, _) => {}
                (_, Some(context)) => self.bind(&variable.name, Value::group(context)),
                (Storage::Static, _) if self.facts.usage(&key).declarations > 1 => return None,
                (Storage::Static, _) => {
                    let stored = self.stored(&key, variable, self.body.at)?;
                    self.bind(&variable.name, stored);
                }
                _ => self.local(variable, &key)?,
            }
        }
        Some(())
    }

    fn local(&mut self, variable: &Variable, key: &str) -> Option<()> {
        let kind = self.variable_type(variable, key)?;
        let first = match &variable.value {
            Some(value) => self.first_value(value, &kind, key)?,
            None => Code::atom(self.zero(&kind)),
        };
        self.let_local(&variable.name, kind, &first);
        Some(())
    }

    /// Declares the variables of a declaration that could not be translated, so that the statements
    /// after it still can be. Those of no known type hide any global of their name.
    pub(super) fn declare_without_values(&mut self, declaration: &Declaration) {
        for variable in &declaration.variables {
            let key = local_key(&self.body.owner, &variable.name);
            match self.variable_type(variable, &key) {
                Some(kind) if declaration.storage == Storage::Plain => {
                    let zero = Code::atom(self.zero(&kind));
                    self.let_local(&variable.name, kind, &zero);
                }
                _ => self.bind(&variable.name, Value::nothing()),
            }
        }
    }

    pub(super) fn let_local(&mut self, name: &str, kind: Type, first: &Code) {
        let key = local_key(&self.body.owner, name);
        let rust = self.local_name(name);
        let is_evident =
            kind == Type::Bool || first.text.starts_with("c::") && !first.text.contains("argv");
        let annotation =
            if is_evident { String::new() } else { format!(": {}", self.rust_type(&kind)) };
        self.write(format!("let {}{rust}{annotation} = {first}", self.mutability(&key, &kind)));
        self.bind(name, Value::variable(rust, kind, &key));
    }

    pub(super) fn mutability(&self, key: &str, kind: &Type) -> &'static str {
        let usage = self.facts.usage(key);
        let owns_target = !matches!(kind, Type::Cursor(_) | Type::LentBuffer | Type::Reference(_));
        if usage.is_changed || usage.is_written_through && owns_target { "mut " } else { "" }
    }

    pub(super) fn local_name(&mut self, wanted: &str) -> String {
        let is_function =
            |name: &str| self.symbols.function_names.contains(name) || self.names.has(name);
        let name = self.body.local_names.fresh(wanted, Case::Function, is_function);
        self.body.declared.push(Declared::Rust(name.clone()));
        name
    }

    pub(super) fn bind(&mut self, name: &str, value: Value) {
        self.body.locals.entry(name.into()).or_default().push(value);
        self.body.declared.push(Declared::C(name.into()));
    }

    /// Ends the scope of all that was declared after the first `count` names.
    pub(super) fn forget_locals(&mut self, count: usize) {
        for declared in self.body.declared.split_off(count) {
            match declared {
                Declared::C(name) => drop(self.body.locals.entry(name).or_default().pop()),
                Declared::Rust(name) => self.body.local_names.release(&name),
            }
        }
    }
}
