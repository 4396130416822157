//! What can be told about an action without running it.

use crate::syntax::code::{statements, words};
use crate::syntax::{Code, Dialect};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange {
    Begin(usize),
    Push(usize),
    Pop,
}

#[derive(Clone, Debug, Default)]
pub struct Effects {
    /// It does nothing at all.
    pub is_empty: bool,
    /// The changes that it makes outside any branch or loop, in order.
    pub mode_changes: Vec<ModeChange>,
}

impl Effects {
    pub fn of(
        code: &Code,
        dialect: Dialect,
        mode_named: impl Fn(&str) -> Option<usize>,
    ) -> Effects {
        let words = words(&code.text, dialect);
        let statements = statements(&words);
        let mode = |argument: &[&str]| match argument {
            ["(", "0", ")"] | ["0"] => Some(0),
            [name] | ["(", name, ")" | ",", ..] => mode_named(name),
            ["(", kind, ":", ":", name, ")"] | ["(", kind, ":", ":", "r", "#", name, ")"] => {
                kind.ends_with("Mode").then(|| mode_named(name))?
            }
            _ => None,
        };
        let mut mode_changes = Vec::new();
        for &statement in &statements {
            let call = statement.strip_prefix(&["return"]).unwrap_or(statement);
            mode_changes.extend(match call {
                ["BEGIN", rest @ ..] | ["lex", ".", "begin", rest @ ..] => {
                    mode(rest).map(ModeChange::Begin)
                }
                ["yy_push_state", rest @ ..] | ["lex", ".", "push", rest @ ..] => {
                    mode(rest).map(ModeChange::Push)
                }
                ["yy_pop_state", "(", ..] | ["lex", ".", "pop", "(", ")"] => Some(ModeChange::Pop),
                _ => None,
            });
            if matches!(statement[0], "return" | "break" | "goto" | "REJECT" | "yyterminate") {
                break;
            }
        }
        Effects { is_empty: statements.iter().all(|s| *s == ["(", ")"]), mode_changes }
    }
}
