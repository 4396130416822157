//! Structs that the scanner only reaches into, such as `yylval`. Each part that is used becomes a
//! field of `extra`.

use super::translator::Translator;
use super::types::{Role, Type};
use super::value::Value;
use crate::c::tree::{TypeName, Variable};
use crate::facts::CONTEXTS;
use crate::rust::definitions::Definition;

/// The fields of bison's `YYLTYPE`.
const LOCATION_FIELDS: [&str; 4] = ["first_line", "first_column", "last_line", "last_column"];

impl<'a> Translator<'a> {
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
                self.symbols.records.get(name.as_str()).map(|record| record.fields)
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
        if self.facts.usage(&key).is_assigned && !is_plain_record && !CONTEXTS.contains(&path) {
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
        let is_extra_with_parts = path == "yyextra" && self.facts.usage("yyextra").has_parts;
        let declared = if is_extra_with_parts { None } else { self.declared_type(path) };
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
            _ if self.facts.usage(&key).has_parts || matches!(path, "yyscanner" | "yylloc") => {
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
                definition.with_todo(at, format!("`{path}` is not declared, and is now a field of `extra` of type `{guess}`"))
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
}

/// Whether a path is `yylval` or a part of it.
fn is_token_value(path: &str) -> bool {
    path.split('.').next() == Some("yylval")
}

/// The key of the facts about a part of a group.
fn group_key(path: &str) -> String {
    path.rfind('.').map_or(path, |dot| &path[dot..]).into()
}
