//! `switch` becomes `match`. A case that falls through gets the statements of the next one too.

use super::body::Kind;
use super::translator::Translator;
use super::types::Type;
use super::value::Value;
use crate::c::tree::{Case, Expression, Statement, StatementKind};
use crate::rust::code::byte_literal;
use crate::rust::lines::Line;

/// Whether the statement after these can never be reached from them.
fn ends_in_jump(statements: &[Statement]) -> bool {
    let Some(last) = statements.last() else { return false };
    match &last.kind {
        StatementKind::Block(inner) => ends_in_jump(inner),
        kind => matches!(
            kind,
            StatementKind::Break
                | StatementKind::Continue
                | StatementKind::Return(_)
                | StatementKind::Goto(_)
        ),
    }
}

fn drop_last_break(statements: &mut Vec<Statement>) {
    match statements.last_mut().map(|last| &mut last.kind) {
        Some(StatementKind::Break) => drop(statements.pop()),
        Some(StatementKind::Block(inner)) => drop_last_break(inner),
        _ => {}
    }
}

/// Whether a variable is declared in one case and used in a later one.
fn shares_variables(cases: &[Case]) -> bool {
    let mut declared = rustc_hash::FxHashSet::default();
    cases.iter().any(|case| {
        let is_declared =
            |part: &Expression| part.name().is_some_and(|name| declared.contains(name));
        let shares = case.body.iter().any(|statement| statement.has_expression(is_declared));
        for statement in &case.body {
            if let StatementKind::Declaration(declaration) = &statement.kind {
                declared
                    .extend(declaration.variables.iter().map(|variable| variable.name.as_str()));
            }
        }
        shares
    })
}

impl Translator<'_> {
    pub(super) fn switch(
        &mut self,
        statement: &Statement,
        subject: &Expression,
        cases: &[Case],
    ) -> Option<()> {
        if shares_variables(cases) {
            return None;
        }
        let subject = self.deciding(statement, &Type::INT, |translator| {
            translator.value(subject).filter(|subject| subject.kind.integer().is_some())
        })?;
        let mut labels = Vec::new();
        for label in cases.iter().flat_map(|case| &case.label) {
            labels.push(self.value(label).filter(|label| label.kind.integer().is_some())?);
        }
        let is_ascii = |label: &Value| {
            label.kind == Type::Char && label.constant.is_some_and(|code| code >= 0)
        };
        let keeps_type = subject.kind.is_byte() && labels.iter().all(is_ascii)
            || subject.kind == Type::Mode && labels.iter().all(|label| label.kind == Type::Mode);
        let subject = if keeps_type { subject } else { self.promote(&subject)? };

        let mut labels = labels.into_iter();
        let mut patterns = Vec::new();
        let mut bodies = Vec::new();
        let mut first = 0;
        for group in cases.split_inclusive(|case| !case.body.is_empty()) {
            let own = Vec::from_iter(
                labels.by_ref().take(group.iter().flat_map(|case| &case.label).count()),
            );
            patterns.push(if own.len() < group.len() {
                "_".into()
            } else {
                self.pattern(&own, &subject.kind)?
            });
            bodies.push(self.falling_through(&cases[first..])?);
            first += group.len();
        }
        if !patterns.iter().any(|pattern| pattern == "_") {
            patterns.push("_".into());
            bodies.push(Vec::new());
        }
        self.enclosed(Kind::Switch, "", |translator| {
            let bodies =
                translator.alternatives(&Vec::from_iter(bodies.iter().map(Vec::as_slice)))?;
            let mut arms = Vec::from_iter(patterns.into_iter().zip(bodies));
            arms.sort_by_key(|(pattern, _)| pattern == "_");
            translator.body.lines.push(Line::Match { on: subject.typed().text, arms });
            Some(())
        })
    }

    /// The statements that run from the first of these cases on.
    fn falling_through(&mut self, cases: &[Case]) -> Option<Vec<Statement>> {
        let mut statements = Vec::new();
        for case in cases {
            self.fuel = self.fuel.checked_sub(1 + case.body.len())?;
            statements.extend_from_slice(&case.body);
            if ends_in_jump(&statements) {
                break;
            }
        }
        drop_last_break(&mut statements);
        Some(statements)
    }

    fn pattern(&mut self, labels: &[Value], kind: &Type) -> Option<String> {
        let mut plain = Vec::new();
        let mut tests = Vec::new();
        for label in labels {
            let converted = self.convert(label, kind)?;
            let is_name_or_literal = !converted.code.text.contains(['(', '.', '!'])
                && !converted.code.text.contains(" as ")
                && (label.kind == Type::Char || !converted.code.text.contains(' '));
            plain.extend(match converted.constant {
                Some(_) if is_name_or_literal => Some(converted.code.text.clone()),
                Some(code) if label.kind == Type::Char && kind.is_byte() => {
                    Some(byte_literal(code as u8))
                }
                Some(code)
                    if label.kind == Type::Char && (code as u8).is_ascii_graphic() && code > 0 =>
                {
                    Some(format!("{code} /* {:?} */", char::from(code as u8)))
                }
                code => code.map(|code| code.to_string()),
            });
            tests.push(converted.code.text);
        }
        // Rust has no pattern for a constant whose value is left to port.
        let name = self.probe(|translator| translator.local_name("code"));
        Some(if plain.len() == labels.len() {
            plain.join(" | ")
        } else {
            format!("{name} if [{}].contains(&{name})", tests.join(", "))
        })
    }
}
