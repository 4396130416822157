//! What shows only late in a round of translation, and is needed early.

use std::collections::{BTreeMap, BTreeSet};

use super::Context;
use crate::rust::Path;
use crate::todo::Todo;
use crate::types::Type;
use crate::values::Value;
use crate::values::arithmetic::common;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Guesses {
    /// The types of variables that have no declaration, by what is assigned to them.
    pub(super) variables: BTreeMap<Path, Type>,
    /// The types that are not declared, and are used as numbers.
    pub(super) number_types: BTreeSet<String>,
    /// What each function that is left to port is used as returning.
    pub(super) results: BTreeMap<String, Type>,
    /// The spec's functions that could not be translated, each with the reason.
    pub(super) stubbed_helpers: BTreeMap<String, String>,
}

impl Guesses {
    pub(super) fn has_other_types_than(&self, other: &Guesses) -> bool {
        self.variables != other.variables || self.number_types != other.number_types
    }

    /// Widens the type of a variable that has no declaration, so that it can hold `value`.
    pub(super) fn widen(&mut self, path: &Path, value: &Value) {
        let kind = match &value.kind {
            Type::Void | Type::Array(..) | Type::Reference(_) => return,
            _ if value.is_null() => return,
            Type::String => Type::String,
            kind if kind.is_text() => Type::Text,
            // Plain `yylval` is an `int`, unless a header says otherwise.
            Type::Char if path.is("yylval") => Type::INT,
            Type::Bool | Type::Index => Type::INT,
            kind => kind.clone(),
        };
        let known = self.variables.entry(path.clone()).or_insert(kind.clone());
        if *known == kind {
            return;
        }
        match common(&Value::new(value.code.clone(), known.clone()), value) {
            Ok(wider) => *known = wider,
            Err(_)
                if matches!(known, Type::Foreign(_) | Type::Unknown) && kind != Type::Unknown =>
            {
                *known = kind
            }
            Err(_) => {}
        }
    }

    pub(super) fn todos(&self, context: &Context) -> Vec<Todo> {
        let todo = |name| Todo {
            at: context.start_of_rules(),
            what: format!("the type `{name}` is not declared, and was taken for `int`"),
        };
        self.number_types.iter().map(todo).collect()
    }
}
