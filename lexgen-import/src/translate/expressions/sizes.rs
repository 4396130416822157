//! `sizeof`, which gives what it would in C or nothing.

use super::{operand, read};
use crate::c::tree::{Expression, Integer, TypeName};
use crate::facts::Key;
use crate::reason::{Reason, Translated};
use crate::translate::body::Body;
use crate::translate::scope::Operand;
use crate::types::{Role, Type};
use crate::values::Value;

pub(super) fn size_of(body: &mut Body, size_of: &Expression) -> Translated<Value> {
    let size = measured_type(body, size_of)?.size().ok_or(Reason::SizeOf)?;
    Ok(Value::integer(size as i128, Integer::SIZE))
}

/// Returns `sizeof array / sizeof array[0]`, which needs no size, if that is what the operands are.
pub(super) fn element_count(
    body: &mut Body,
    whole: &Expression,
    part: &Expression,
) -> Option<Value> {
    match (measured_type(body, whole).ok()?, measured_type(body, part).ok()?) {
        (Type::Array(element, length @ 1..), part) if *element == part => {
            Some(Value::integer(length as i128, Integer::SIZE))
        }
        _ => None,
    }
}

fn measured_type(body: &mut Body, size_of: &Expression) -> Translated<Type> {
    match size_of {
        Expression::SizeOf(measured) => type_of_expression(body, measured),
        Expression::SizeOfType(written) => match as_variable(body, written) {
            Some(measured) => type_of_expression(body, &measured),
            None => {
                body.round.types.for_key(written, &Key::None, Role::Value).ok_or(Reason::SizeOf)
            }
        },
        _ => Err(Reason::SizeOf),
    }
}

/// The parser takes `name` and `name[0]` for types. Returns them as expressions if the name is a variable's.
fn as_variable(body: &Body, written: &TypeName) -> Option<Expression> {
    match written {
        TypeName::Named(name) if body.has_variable(name) => Some(Expression::Name(name.clone())),
        TypeName::Array(array, _) => {
            Some(Expression::Unary("*", Box::new(as_variable(body, array)?)))
        }
        _ => None,
    }
}

fn type_of_expression(body: &mut Body, measured: &Expression) -> Translated<Type> {
    if let Expression::Text(text) = measured {
        return Ok(Type::Buffer(text.len() + 1));
    }
    // Other expressions may have a narrower type here than in C. `yytext` may be an array there.
    if measured.container_name().is_none_or(|name| name == "yytext") {
        return Err(Reason::SizeOf);
    }
    match operand(body, measured, None)? {
        // An index stands for a pointer, and not for its buffer.
        Operand::Value(cursor) if cursor.kind.buffer().is_some() => Ok(Type::Text),
        other => match read(body, other, None)? {
            Value { guess: None, kind, .. } => Ok(kind),
            _ => Err(Reason::SizeOf),
        },
    }
}
