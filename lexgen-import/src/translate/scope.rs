//! The local names that are in scope.

use rustc_hash::FxHashMap;

use crate::facts::Key;
use crate::reason::Translated;
use crate::rust::Path;
use crate::values::Value;

/// What a name or an expression stands for, before it is read.
#[derive(Clone)]
#[expect(clippy::large_enum_variant, reason = "nearly every operand is a value")]
pub(super) enum Operand {
    /// A cursor is still only its index here.
    Value(Value),
    /// `yylval`, `yyextra`, a variable with no declaration, or a part of one. It is no value itself:
    /// each part that is used becomes a field of `extra`.
    Group(Path),
}

#[derive(Default)]
pub(super) struct Scope {
    /// The innermost meaning of each name is its last. One that could not be declared has a reason.
    meanings: FxHashMap<String, Vec<Translated<Operand>>>,
    /// The names in the order of their declarations.
    declared: Vec<String>,
    /// The variables that are in scope, even those that another hides.
    variables: FxHashMap<Key, Value>,
}

impl Scope {
    pub(super) fn get(&self, name: &str) -> Option<&Translated<Operand>> {
        self.meanings.get(name)?.last()
    }

    pub(super) fn variable(&self, key: &Key) -> Option<&Value> {
        self.variables.get(key)
    }

    pub(super) fn bind(&mut self, name: &str, meaning: Translated<Operand>) {
        if let Ok(Operand::Value(value @ Value { variable: Some(key), .. })) = &meaning {
            self.variables.insert(key.clone(), value.clone());
        }
        self.meanings.entry(name.into()).or_default().push(meaning);
        self.declared.push(name.into());
    }

    /// Returns how many names have been declared, for `leave`.
    pub(super) fn mark(&self) -> usize {
        self.declared.len()
    }

    /// Forgets all that was declared since `mark`.
    pub(super) fn leave(&mut self, mark: usize) {
        for name in self.declared.split_off(mark) {
            let meaning = self.meanings.entry(name).or_default().pop();
            if let Some(Ok(Operand::Value(Value { variable: Some(key), .. }))) = meaning {
                self.variables.remove(&key);
            }
        }
    }
}
