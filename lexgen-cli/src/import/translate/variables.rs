//! Names: local variables, the fields of `extra`, and constants.

use super::types::{Role, Type};
use super::value::Value;
use super::{Body, Host, Translator};
use crate::import::c::constants::{Constant, evaluate};
use crate::import::c::tree::{Declaration, Expression, Storage, TypeName, Variable};
use crate::import::facts::{CONTEXTS, local_key};
use crate::import::rust::code::{Code, listed};
use crate::import::rust::definitions::{Definition, Section};
use crate::import::rust::lines::indented;
use crate::import::rust::names::Case;

/// The fields of bison's `YYLTYPE`.
const LOCATION_FIELDS: [&str; 4] = ["first_line", "first_column", "last_line", "last_column"];

impl<'a> Translator<'a> {
    /// What a name stands for. It may be a `Group`, or a `Cursor`.
    pub(super) fn name(&mut self, name: &str) -> Option<Value> {
        if let Some(local) = self.body.locals.get(name).and_then(|all| all.last()) {
            return Some(local.clone());
        }
        if let Some(&mode) = self.symbols.modes.get(name) {
            return self.mode(mode);
        }
        if name.ends_with("lval") && self.is_semantic_value(name) {
            return Some(Value::group("yylval"));
        }
        if CONTEXTS.contains(&name) {
            return Some(Value::group(name));
        }
        if super::flex::is_variable(name) {
            return self.flex_variable(name);
        }
        if self.symbols.globals.contains_key(name) {
            return self.global(name);
        }
        let is_something_else = self.symbols.typedefs.contains_key(name)
            || self.symbols.functions.contains_key(name)
            || self.symbols.prototypes.contains_key(name);
        match name {
            "NULL" | "nullptr" => Some(Value::atom("()", Type::Null)),
            "stdin" => Some(Value::atom("c::File::Stdin", Type::File)),
            "stdout" => Some(Value::atom("c::File::Stdout", Type::File)),
            "stderr" => Some(Value::atom("c::File::Stderr", Type::File)),
            "errno" | "this" | "REJECT" | "yy_start" => None,
            _ if is_something_else || name.starts_with("std::") || name.starts_with("__") => None,
            _ if self.is_constant(name) => self.constant(name),
            // flex's own variables and macros.
            _ if name.starts_with("yy_") || name.starts_with("YY_") => None,
            _ => Some(Value::group(name)),
        }
    }

    /// Whether this is `yylval`, under the prefix of some parser.
    fn is_semantic_value(&self, name: &str) -> bool {
        let declared = self.symbols.globals.get(name).map(|global| &global.variable.kind);
        name == "yylval"
            || declared
                .is_none_or(|kind| matches!(kind, TypeName::Named(kind) if kind.ends_with("STYPE")))
    }

    /// Whether a name is a constant or a token, where no variable hides it.
    pub(super) fn is_constant(&self, name: &str) -> bool {
        let is_declared = self.body.locals.get(name).is_some_and(|all| !all.is_empty())
            || self.symbols.globals.contains_key(name)
            || self.symbols.modes.contains_key(name);
        let is_builtin = super::flex::is_variable(name)
            || CONTEXTS.contains(&name)
            || matches!(name, "NULL" | "nullptr" | "REJECT")
            || name.starts_with("YY_");
        !is_declared
            && (self.symbols.constants.contains_key(name)
                || !is_builtin && !self.symbols.is_used_as_variable(name, self.facts))
    }

    pub(super) fn constant_value(&self, expression: &Expression) -> Option<i128> {
        let named = |name: &str| {
            self.symbols.constants.get(name).copied().filter(|_| self.is_constant(name))
        };
        evaluate(expression, &named).map(|constant| constant.value)
    }

    fn constant(&mut self, name: &str) -> Option<Value> {
        let is_token =
            self.symbols.terminals.contains_key(name) || self.facts.of(name).is_returned_by_action;
        let (value, is_made_up) = match self.symbols.constants.get(name) {
            _ if is_token => self.token_number(name),
            Some(Constant { value, .. }) => (*value, false),
            None => return Some(self.foreign_constant(name)),
        };
        let rust =
            self.names.of(&format!("const {name}"), name.rsplit("::").next()?, Case::Constant);
        let mut definition =
            Definition::new(Section::Constant, format!("pub const {rust}: i32 = {value};"));
        if is_made_up {
            definition = self.with_made_up_numbers(definition);
        }
        self.definitions.add(&rust, definition);
        Some(Value { constant: Some(value), ..Value::atom(rust, Type::INT) })
    }

    /// A field of `extra`, which is defined under its `key` if this is its first use.
    pub(super) fn extra_field(
        &mut self,
        key: &str,
        wanted: &str,
        kind: &Type,
        finish: impl FnOnce(&mut Self, Definition) -> Definition,
    ) -> Option<Code> {
        let extra = match self.body.host {
            Host::Nothing => return None,
            Host::Action => "lex.extra",
            Host::Driver => "lexer.extra()",
        };
        let rust = self.field_names.of(key, wanted, Case::Function);
        let path = format!("extra.{rust}");
        if !self.definitions.has(&path) {
            let text = format!("pub {rust}: {},", self.rust_type(kind));
            let definition =
                Definition { value: self.zero(kind), ..Definition::new(Section::Field, text) };
            let definition = finish(self, definition);
            self.definitions.add(&path, definition);
        }
        Some(Code::atom(format!("{extra}.{rust}")))
    }

    fn global(&mut self, name: &str) -> Option<Value> {
        let global = &self.symbols.globals[name];
        match self.stored(name, global.variable, global.at)? {
            // Its fields may be plain, though its type is not known.
            value if value.kind.is_foreign() && self.has_only_parts(name) => {
                Some(Value::group(name))
            }
            value => Some(value),
        }
    }

    /// Whether a struct, or a pointer to one, is only used to reach its fields.
    fn has_only_parts(&self, key: &str) -> bool {
        self.facts.of(key).has_parts && !self.facts.of(key).is_assigned
    }

    /// A global or a static variable.
    fn stored(&mut self, key: &str, variable: &Variable, at: usize) -> Option<Value> {
        let Variable { name, value, .. } = variable;
        let kind = self.variable_type(variable, key)?;
        let code = self.extra_field(key, name, &kind, |translator, definition| {
            let body = Body { owner: translator.body.owner.clone(), at, ..Body::default() };
            value.iter().for_each(|value| translator.add_fuel(value));
            let first = value.as_ref().map(|value| {
                translator
                    .within(body, |inner| inner.apart(|inner| inner.first_value(value, &kind, key)))
            });
            match first {
                Some((lines, Some(first)))
                    if lines.is_empty() && translator.is_shallow(&first.text) =>
                {
                    Definition { value: first.text, ..definition }
                }
                Some(_) => definition.leaving(at, format!("the first value of `{name}`")),
                None if translator.symbols.externs.contains(key) => definition.leaving(
                    at,
                    format!("`{name}` belongs to another file, and is now a field of `extra`"),
                ),
                None => definition,
            }
        })?;
        Some(Value::variable(code.text, kind, key))
    }

    fn variable_type(&mut self, variable: &Variable, key: &str) -> Option<Type> {
        let length = match &variable.value {
            Some(Expression::Text(text)) => text.len() + 1,
            Some(Expression::List(items)) => items.len(),
            _ => 0,
        };
        match self.type_of(&variable.kind, key, Role::Variable)? {
            Type::Void => None,
            Type::Buffer(0) => Some(Type::Buffer(length)),
            Type::Array(element, 0) => Some(Type::Array(element, length)),
            kind => Some(kind),
        }
    }

    fn first_value(&mut self, value: &Expression, kind: &Type, key: &str) -> Option<Code> {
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

    /// The written type of a group, if it is declared.
    fn declared_type(&self, path: &str) -> Option<&'a TypeName> {
        let mut steps = path.split('.');
        let typedef = |name: &str| self.symbols.typedefs.get(name).copied();
        let declared =
            |name: &str| self.symbols.globals.get(name).map(|global| &global.variable.kind);
        let root = match steps.next()? {
            "yylval" => declared("yylval")
                .filter(|kind| !matches!(kind, TypeName::Named(_)))
                .or(typedef("yy_value_type")),
            "yyextra" => typedef("yy_extra_type"),
            name => declared(name),
        };
        let kind = steps.try_fold(root?, |owner, step| {
            let fields = self.fields_as_written(owner)?;
            fields.iter().find(|field| field.name == step).map(|field| &field.kind)
        })?;
        Some(kind).filter(|kind| !matches!(self.expanded(kind), TypeName::Named(name) if name == "YYSTYPE" && !self.symbols.records.contains_key("YYSTYPE") || name == "YY_EXTRA_TYPE"))
    }

    fn fields_as_written(&self, kind: &'a TypeName) -> Option<&'a [Variable]> {
        let target = match self.expanded(kind) {
            TypeName::Pointer(target) => self.expanded(target),
            kind => kind,
        };
        match target {
            TypeName::Named(name) => {
                self.symbols.records.get(name.as_str()).map(|(fields, _)| *fields)
            }
            TypeName::Record { fields, .. } => Some(fields),
            _ => None,
        }
    }

    pub(super) fn part_of_group(&mut self, path: &str, field: &str) -> Option<Value> {
        let key = group_key(path);
        let is_plain_record = self.declared_type(path).is_some_and(|kind| {
            self.fields_as_written(kind).is_some()
                && !matches!(self.expanded(kind), TypeName::Pointer(_))
        });
        // Which struct it is that has the field changes as the program runs.
        if self.facts.of(&key).is_assigned && !is_plain_record && !CONTEXTS.contains(&path) {
            return None;
        }
        if is_plain_record && path.contains('.') {
            let record = self.group_as_value(path)?;
            return self.field_of_record(&record, field);
        }
        Some(Value::group(&format!("{path}.{field}")))
    }

    /// The field of `extra` that holds a part of a group.
    pub(super) fn group_as_value(&mut self, path: &str) -> Option<Value> {
        let key = group_key(path);
        let is_location =
            path.strip_prefix("yylloc.").is_some_and(|field| LOCATION_FIELDS.contains(&field));
        let is_token_value = is_token_value(path);
        let declared = self
            .declared_type(path)
            .filter(|_| path != "yyextra" || !self.facts.of("yyextra").has_parts);
        let kind = match (declared, self.known.guesses.get(path)) {
            _ if is_location => Type::INT,
            (Some(written), _) => self
                .type_of(
                    written,
                    &key,
                    if path.starts_with("yyextra.") { Role::Variable } else { Role::Value },
                )
                .filter(|kind| *kind != Type::Void)?,
            (None, Some(Type::Text)) if self.facts.is_nullable(&key) => Type::MaybeText,
            (None, Some(Type::Foreign(name))) if name == "Unknown" => self.foreign("Unknown"),
            (None, Some(guess)) => guess.clone(),
            _ if self.facts.of(&key).has_parts || matches!(path, "yyscanner" | "yylloc") => {
                return None;
            }
            _ => Type::INT,
        };
        let at = self.body.at;
        let wanted = path.strip_prefix("yyextra.").or(path.strip_prefix("yylloc.")).unwrap_or(path);
        let code = self.extra_field(path, wanted, &kind, |translator, definition| match declared {
            _ if is_location => Definition { value: "1".into(), ..definition },
            None if !is_token_value => {
                let guess = translator.rust_type(&kind);
                definition.leaving(at, format!("`{path}` is not declared, and is now a field of `extra` of type `{guess}`"))
            }
            _ => definition,
        })?;
        let guess = (declared.is_none() && !is_location).then(|| path.into());
        Some(Value {
            guess,
            path: is_token_value.then(|| path.into()),
            ..Value::variable(code.text, kind, &key)
        })
    }

    pub(super) fn field_of_record(&mut self, record: &Value, name: &str) -> Option<Value> {
        let Type::Record(kind) = &record.kind else { return None };
        let field = self.fields(kind)?.into_iter().flatten().find(|field| field.name == name)?;
        let place = Value::variable(
            record.code.then(&format!(".{}", field.rust)).text,
            field.kind,
            &format!(".{name}"),
        );
        Some(Value { path: record.path.clone(), ..place })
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
                (Storage::Static, _) if self.facts.of(&key).declarations > 1 => return None,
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
            match self
                .variable_type(variable, &key)
                .filter(|_| declaration.storage == Storage::Plain)
            {
                Some(kind) => {
                    let zero = Code::atom(self.zero(&kind));
                    self.let_local(&variable.name, kind, &zero);
                }
                None => self.bind(&variable.name, Value::nothing()),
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
        let usage = self.facts.of(key);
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

/// A local name that is in scope.
pub enum Declared {
    C(String),
    Rust(String),
}

/// Whether a path is `yylval` or a part of it.
pub fn is_token_value(path: &str) -> bool {
    path.split('.').next() == Some("yylval")
}

/// The key of the facts about a part of a group.
fn group_key(path: &str) -> String {
    path.rfind('.').map_or(path, |dot| &path[dot..]).into()
}
