//! C's library, apart from its output. Most of it becomes calls into the port's `mod c`.

mod reading;
mod writing;

use super::body::Body;
use super::{assignments, expressions, flex, output, strings};
use crate::c::tree::Expression;
use crate::reason::{Reason, Translated};
use crate::rust::{Block, Callee, Expr, Host, Stmt, StmtKind, Stream};
use crate::types::Type;
use crate::values::{Offset, Value, text};

/// Translates a call, if it is of a function that the import knows. `wanted` is `None` if the result
/// is not used, and else the type that its place asks for.
pub(super) fn call(
    body: &mut Body,
    name: &str,
    arguments: &[Expression],
    wanted: Option<&Type>,
) -> Option<Translated<Value>> {
    let wants_text = wanted.is_some_and(Type::is_text);
    Some(match (name, arguments) {
        ("string", _) => strings::new(body, arguments),
        ("malloc" | "calloc", _) if wants_text => allocation(body, arguments),
        ("realloc", [buffer, size]) => growth(body, buffer, size),
        ("fgets", [buffer, size, file]) if !wants_text => writing::fgets(body, buffer, size, file),
        _ => match reading::call(body, name, arguments) {
            Some(translated) => translated,
            None => match statement(body, name, arguments)? {
                Ok(_) if wanted.is_some() => Err(Reason::ResultUsed(name.into())),
                translated => translated.map(Value::void),
            },
        },
    })
}

/// Returns an argument as a `&[u8]`.
pub(super) fn text_argument(body: &mut Body, argument: &Expression) -> Translated<Expr> {
    text::slice(expressions::hinted_value(body, argument, Some(&Type::Text))?)
}

/// Returns an argument as a `usize`.
fn length_argument(body: &mut Body, argument: &Expression) -> Translated<Expr> {
    text::as_distance(expressions::value(body, argument)?)
}

pub(super) fn file(body: &mut Body, argument: &Expression) -> Translated<Value> {
    let file = expressions::hinted_value(body, argument, Some(&Type::File))?;
    if file.kind == Type::File { Ok(file) } else { Err(Reason::Conversion) }
}

/// Returns a reference to a file that is to be read.
fn input_file(body: &mut Body, argument: &Expression) -> Translated<Expr> {
    match file(body, argument)?.code {
        Expr::StandardFile(Stream::Stdin)
            if !flex::is_between_inputs(body) && body.host != Host::Nothing =>
        {
            Err(Reason::InputMidway)
        }
        file => Ok(file.borrow()),
    }
}

/// A buffer grows as it is written to, so its size does not matter.
fn allocation(body: &mut Body, sizes: &[Expression]) -> Translated<Value> {
    let mut before = Vec::new();
    for size in sizes {
        before.extend(assignments::effects(body, size)?);
    }
    Ok(Value::new(Expr::Zero(Type::Text), Type::Text).after(before))
}

fn growth(body: &mut Body, buffer: &Expression, size: &Expression) -> Translated<Value> {
    let before = assignments::effects(body, size)?;
    let taken = match expressions::value(body, buffer)? {
        Value { kind, code, offset: Offset::Start, .. }
            if code.is_place() && matches!(kind, Type::Text | Type::MaybeText) =>
        {
            let taken = Expr::standard("std::mem::take", vec![code.borrow_mut()]);
            if kind == Type::Text { taken } else { taken.method("unwrap_or_default", []) }
        }
        _ => return Err(Reason::Arguments("realloc".into())),
    };
    Ok(Value::new(taken, Type::Text).after(before))
}

/// Translates a call whose result is not used.
fn statement(body: &mut Body, name: &str, arguments: &[Expression]) -> Option<Translated<Block>> {
    let ending = |path, arguments| vec![StmtKind::Diverge(Expr::standard(path, arguments)).into()];
    Some(match (name, arguments) {
        ("exit" | "_exit", [status]) => expressions::value_for(body, status, &Type::INT)
            .map(|status| ending("std::process::exit", vec![status.code])),
        ("abort", []) => Ok(ending("std::process::abort", Vec::new())),
        ("assert", [test]) => expressions::condition(body, test)
            .map(|test| vec![Stmt::evaluate(Expr::Call(Callee::Macro("assert"), vec![test.code]))]),
        // Rust frees and closes what is no longer used.
        ("free" | "fclose", [owner]) => {
            expressions::value(body, owner).and_then(|owner| match owner.kind {
                _ if owner.kind.is_text() || owner.kind == Type::File => Ok(owner.into_effects()),
                _ => Err(Reason::ThroughPointer),
            })
        }
        _ => {
            return writing::call(body, name, arguments)
                .or_else(|| output::call(body, name, arguments));
        }
    })
}
