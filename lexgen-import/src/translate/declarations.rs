//! Declarations, and the initial values of variables.

use std::rc::Rc;

use super::body::{Body, Exit};
use super::scope::Operand;
use super::{assignments, expressions, statements};
use crate::c::tree::{Declaration, Expression, StorageClass, TypeName, Variable};
use crate::facts::{Key, Owner};
use crate::flex_names;
use crate::reason::{Reason, Translated};
use crate::rust::{Block, Callee, Expr, Field, FieldId, Host, Local, Path, Stmt, StmtKind, walk};
use crate::todo::Todo;
use crate::types::{Role, Type};
use crate::values::{Value, text};

pub(super) fn declaration(body: &mut Body, declaration: &Declaration) -> Translated<Block> {
    let defines_type =
        matches!(declaration.base, TypeName::Record { .. } | TypeName::Enumeration(..));
    if declaration.storage == StorageClass::Typedef || defines_type {
        return Err(Reason::LocalType);
    }
    if declaration.variables.iter().any(|variable| calls_constructor(body, variable)) {
        return Err(Reason::Initialiser);
    }
    let mut block = Vec::new();
    for variable in own_variables(declaration) {
        let key = body.facts.key_of(variable);
        if let Some(context) = body.facts.context(&key) {
            body.scope.bind(&variable.name, Ok(Operand::Group(Path::new(context))));
            continue;
        }
        let kind = body
            .round
            .types
            .of_variable(variable, &key)
            .ok_or_else(|| Reason::NoType(variable.name.clone()))?;
        match (&key, &kind) {
            (Key::Static(number), _) => {
                let field = stored(
                    body,
                    Field::new(FieldId::Static(*number), &variable.name, kind.clone()),
                    variable,
                    &key,
                );
                let value = body.variable(Expr::Extra(Rc::new(field)), kind, &key);
                body.scope.bind(&variable.name, Ok(Operand::Value(value)));
            }
            // Nobody declares a variable and never uses it, unless that alone does something.
            (_, Type::Foreign(name)) if !body.facts.usage(&key).is_mentioned => {
                return Err(Reason::Constructor(name.clone()));
            }
            _ => {
                let value = variable
                    .value
                    .as_ref()
                    .map(|value| initial_value(body, value, &kind, &key))
                    .transpose()?;
                block.push(local(body, variable, kind, value));
            }
        }
    }
    Ok(block)
}

/// Returns whether a declaration is like `string word(yytext);`, which the parser takes for a function's.
fn calls_constructor(body: &Body, declared: &Variable) -> bool {
    let TypeName::Function(signature) = &declared.kind else { return false };
    let is_variable = |name: &str| body.has_variable(name) || flex_names::is_variable(name);
    signature
        .parameters
        .iter()
        .any(|parameter| matches!(&parameter.kind, TypeName::Named(name) if is_variable(name)))
}

/// Returns the variables of a declaration that are not functions, or the globals of another file.
fn own_variables(declaration: &Declaration) -> impl Iterator<Item = &Variable> {
    let is_own = |variable: &&Variable| {
        declaration.storage != StorageClass::Extern
            && !matches!(variable.kind, TypeName::Function(_))
    };
    declaration.variables.iter().filter(is_own)
}

fn local(body: &mut Body, variable: &Variable, kind: Type, value: Option<Expr>) -> Stmt {
    let local = Local::new(&variable.name, Some(kind.clone()));
    let value = value.unwrap_or(Expr::Zero(kind.clone()));
    let meaning = body.variable(Expr::Local(local.clone()), kind, &body.facts.key_of(variable));
    body.scope.bind(&variable.name, Ok(Operand::Value(meaning)));
    StmtKind::Let(local, Some(value)).into()
}

/// Declares the variables of a declaration that could not be translated, so that the statements
/// after it still can be. Those of no known type hide any global of their name.
pub(super) fn without_values(body: &mut Body, declaration: &Declaration) -> Block {
    let mut block = Vec::new();
    for variable in &declaration.variables {
        if let TypeName::Function(signature) = &variable.kind
            && calls_constructor(body, variable)
            && let Some(kind) = body.round.types.for_key(&signature.result, &Key::None, Role::Value)
        {
            block.push(local(body, variable, kind, None));
        }
    }
    for variable in own_variables(declaration) {
        match body.round.types.of_variable(variable, &body.facts.key_of(variable)) {
            Some(kind) if declaration.storage == StorageClass::Plain => {
                block.push(local(body, variable, kind, None))
            }
            _ => body.scope.bind(&variable.name, Err(Reason::NoType(variable.name.clone()))),
        }
    }
    block
}

/// Returns the field for a global or a static variable, with its initial value.
pub(super) fn stored(body: &mut Body, field: Field, variable: &Variable, key: &Key) -> Field {
    let Some(written) = &variable.value else { return field };
    let at = match (key, body.symbols.globals.get(variable.name.as_str())) {
        (Key::Global(_), Some(global)) => global.at,
        _ => body.at,
    };
    let translated = match key {
        Key::Global(_) => {
            let mut file =
                Body::new(body.round, body.findings, Owner::File, Host::Nothing, Exit::Never);
            file.at = at;
            file.add_fuel_for(written);
            initial_value(&mut file, written, &field.kind, key)
        }
        _ => initial_value(body, written, &field.kind, key),
    };
    let checked = translated.and_then(|value| {
        let statement = [Stmt::evaluate(value.clone())];
        let needs_body =
            value.has(|part| matches!(part, Expr::Local(_))) || walk::uses_scanner(&statement);
        if needs_body || !value.is_pure() {
            return Err(Reason::Initialiser);
        }
        if statements::is_shallow(&statement, body.context) {
            Ok(value)
        } else {
            Err(Reason::TooLarge)
        }
    });
    match checked {
        Ok(initial_value) => Field { initial_value, ..field },
        Err(reason) => Field {
            todo: Some(Todo {
                at,
                what: format!("the initial value of `{}`: {reason}", variable.name),
            }),
            ..field
        },
    }
}

fn initial_value(body: &mut Body, value: &Expression, kind: &Type, key: &Key) -> Translated<Expr> {
    match (kind, value) {
        (Type::Buffer(_), Expression::Text(text)) if text.is_empty() => {
            Ok(Expr::Zero(kind.clone()))
        }
        (Type::Buffer(_), Expression::Text(text)) => {
            Ok(Expr::Bytes(text.clone()).method("to_vec", []))
        }
        (Type::Buffer(_), Expression::List(items)) => elements(body, items, &Type::Char, 0, key),
        (Type::Array(element, length), Expression::List(items)) => {
            elements(body, items, element, *length, key)
        }
        (Type::Record(record), Expression::List(items)) if items.len() <= record.members.len() => {
            let mut values = Vec::new();
            for (item, member) in items.iter().zip(&record.members) {
                let member = member.as_ref().ok_or(Reason::Initialiser)?;
                // The facts do not follow a pointer into a list, so nothing would check its copy.
                let is_pointer = matches!(member.kind, Type::Text | Type::MaybeText);
                if is_pointer
                    && !text::is_new(&expressions::hinted_value(body, item, Some(&member.kind))?)
                {
                    return Err(Reason::Initialiser);
                }
                values.push(initial_value(
                    body,
                    item,
                    &member.kind,
                    &Key::Member(member.name.clone()),
                )?);
            }
            Ok(Expr::Call(Callee::Record(kind.clone()), values))
        }
        (Type::Buffer(_) | Type::Array(..), _) | (_, Expression::List(_)) => {
            Err(Reason::Initialiser)
        }
        _ => {
            let variable = Value {
                variable: Some(key.clone()),
                ..Value::new(Expr::Zero(kind.clone()), kind.clone())
            };
            assignments::assigned_value(body, &variable, value)
        }
    }
}

/// Returns a vector of `items`, with zeros after them up to `length`.
fn elements(
    body: &mut Body,
    items: &[Expression],
    element: &Type,
    length: usize,
    key: &Key,
) -> Translated<Expr> {
    let values = items
        .iter()
        .map(|item| initial_value(body, item, element, &key.element()))
        .collect::<Translated<Vec<_>>>()?;
    let zeros = |count| {
        Expr::Call(Callee::Repeat, vec![Expr::Zero(element.clone()), Expr::index_literal(count)])
    };
    if values.iter().all(Expr::is_zero) {
        return Ok(zeros(length.max(values.len())));
    }
    let missing = length.saturating_sub(values.len());
    let given = Expr::Call(Callee::Vector, values);
    Ok(if missing == 0 {
        given
    } else {
        Expr::Call(Callee::Array, vec![given, zeros(missing)]).method("concat", [])
    })
}
