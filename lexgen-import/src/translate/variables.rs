//! What a name stands for: a local variable, a field of `extra`, or a constant.

use super::body::{Body, Host};
use super::translator::{TokenNumber, Translator};
use super::types::{Role, Type};
use super::value::Value;
use crate::c::constants::{Constant, evaluate};
use crate::c::tree::{Expression, TypeName, Variable};
use crate::facts::CONTEXTS;
use crate::rust::code::Code;
use crate::rust::definitions::{Definition, Section};
use crate::rust::names::Case;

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
        if super::flex_names::is_variable(name) {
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
        let is_builtin = super::flex_names::is_variable(name)
            || CONTEXTS.contains(&name)
            || matches!(name, "NULL" | "nullptr" | "REJECT")
            || name.starts_with("YY_");
        !is_declared
            && (self.symbols.constants.contains_key(name)
                || !is_builtin && !self.symbols.is_used_as_variable(name, self.facts))
    }

    pub(super) fn constant_value(&self, expression: &Expression) -> Option<i128> {
        let named = |name: &str| {
            let constant = *self.symbols.constants.get(name)?;
            if self.is_constant(name) { Some(constant) } else { None }
        };
        evaluate(expression, &named).map(|constant| constant.value)
    }

    fn constant(&mut self, name: &str) -> Option<Value> {
        let is_token = self.symbols.terminals.contains_key(name)
            || self.facts.usage(name).is_returned_by_action;
        let TokenNumber { value, is_made_up } = match self.symbols.constants.get(name) {
            _ if is_token => self.token_number(name),
            Some(Constant { value, .. }) => TokenNumber { value: *value, is_made_up: false },
            None => return Some(self.foreign_constant(name)),
        };
        let rust = self.names.get_or_choose(
            &format!("const {name}"),
            name.rsplit("::").next()?,
            Case::Constant,
        );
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
        let rust = self.field_names.get_or_choose(key, wanted, Case::Function);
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
        self.facts.usage(key).has_parts && !self.facts.usage(key).is_assigned
    }

    /// A global or a static variable.
    pub(super) fn stored(&mut self, key: &str, variable: &Variable, at: usize) -> Option<Value> {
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
                Some(_) => definition.with_todo(at, format!("the first value of `{name}`")),
                None if translator.symbols.externs.contains(key) => definition.with_todo(
                    at,
                    format!("`{name}` belongs to another file, and is now a field of `extra`"),
                ),
                None => definition,
            }
        })?;
        Some(Value::variable(code.text, kind, key))
    }

    pub(super) fn variable_type(&mut self, variable: &Variable, key: &str) -> Option<Type> {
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
}
