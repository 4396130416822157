//! Expressions. One that changes something has the statements for that in a block before its value.

mod choices;
mod pointers;
mod sizes;

use choices::{conditional, logical};
pub(super) use pointers::{Element, locate_element};
use pointers::{address, cast, element};

use super::body::Body;
use super::scope::Operand;
use super::{assignments, calls, groups, variables};
use crate::c::tree::Expression;
use crate::facts::Key;
use crate::reason::{Reason, Translated};
use crate::rust::Expr;
use crate::types::Type;
use crate::values::comparisons::{compare, is_comparison, negation};
use crate::values::conversions::{convert, truth};
use crate::values::{Offset, Value, arithmetic, text};

pub(super) fn value(body: &mut Body, expression: &Expression) -> Translated<Value> {
    hinted_value(body, expression, None)
}

/// `hint` is the type for a function or a variable that has no declaration.
pub(super) fn hinted_value(
    body: &mut Body,
    expression: &Expression,
    hint: Option<&Type>,
) -> Translated<Value> {
    let operand = operand(body, expression, hint)?;
    read(body, operand, hint)
}

/// Returns the value as a variable of type `kind` would get it.
pub(super) fn value_for(
    body: &mut Body,
    expression: &Expression,
    kind: &Type,
) -> Translated<Value> {
    let value = hinted_value(body, expression, Some(kind))?;
    converted(body, value, kind)
}

/// The same as `convert`, but a number that is known becomes the mode that has it.
pub(super) fn converted(body: &Body, value: Value, kind: &Type) -> Translated<Value> {
    match value.constant.map(usize::try_from) {
        Some(Ok(number)) if *kind == Type::Mode && number < body.symbols.modes.len() => {
            Ok(variables::mode(number))
        }
        Some(_) if *kind == Type::Mode => Err(Reason::Conversion),
        _ => convert(value, kind),
    }
}

pub(super) fn condition(body: &mut Body, expression: &Expression) -> Translated<Value> {
    truth(value(body, expression)?)
}

/// Returns an operand's value: a group becomes its field of `extra`, and a cursor a pointer into its buffer.
pub(super) fn read(body: &mut Body, operand: Operand, hint: Option<&Type>) -> Translated<Value> {
    let value = match operand {
        Operand::Value(value) => value,
        Operand::Group(path) => {
            let value = groups::field_value(body, &path)?;
            if let (Some(path), Some(hint)) = (&value.guess, hint.filter(|hint| hint.is_pointer()))
            {
                let kind = if hint.is_text() { Type::Text } else { hint.clone() };
                body.findings.guesses.variables.entry(path.clone()).or_insert(kind);
            }
            value
        }
    };
    if let Some(path) = value.code.field().and_then(|field| field.token_value()) {
        // In a union, the member that is read may not be the one that was set.
        let usage = body.facts.usage(value.variable.as_ref().unwrap_or(&Key::None));
        if !usage.is_changed && !usage.is_written_through {
            return Err(Reason::NeverSet(path.to_string()));
        }
    }
    let Some(buffer) = value.kind.buffer() else { return Ok(value) };
    let offset = match (&value.kind, &value.variable) {
        (Type::MaybeCursor(_), _) => Offset::Found(value.code),
        (_, Some(cursor)) if body.facts.stays_at_start(cursor, buffer) => Offset::Start,
        _ => Offset::At(value.code),
    };
    Ok(Value { offset, hides_null: value.hides_null, ..variables::buffer(body, buffer)? })
}

/// The same as `hinted_value`, but a group or a cursor stays what it is.
pub(super) fn operand(
    body: &mut Body,
    expression: &Expression,
    hint: Option<&Type>,
) -> Translated<Operand> {
    body.spend_fuel(1)?;
    let value = match expression {
        Expression::Name(name) => return variables::name(body, name, hint),
        Expression::Unary("*", pointer) => return element(body, pointer, &Expression::int(0)),
        Expression::Index(pair) => return element(body, &pair[0], &pair[1]),
        Expression::Unary("&", place) => return address(body, place),
        Expression::Cast(kind, inner) => return cast(body, kind, inner),
        Expression::Field(owner, member) => {
            let owner = operand(body, owner, None)?;
            return groups::member(body, owner, member);
        }
        Expression::Integer(value, kind) => Value::integer(*value, *kind),
        Expression::Float { value, is_double: true } => {
            Value::new(Expr::Real(*value, "f64"), Type::Double)
        }
        Expression::Float { value, is_double: false } => {
            Value::new(Expr::Real(*value, "f32"), Type::Float)
        }
        Expression::Character(byte) => Value::character(*byte),
        Expression::Text(text) => Value::new(Expr::Bytes(text.clone()), Type::Slice),
        Expression::Unary("!", inner) => negation(value(body, inner)?)?,
        Expression::Unary(operator, inner) => arithmetic::unary(operator, value(body, inner)?)?,
        Expression::Binary(",", pair) => {
            let before = assignments::effects(body, &pair[0])?;
            hinted_value(body, &pair[1], hint)?.after(before)
        }
        Expression::Binary(operator @ ("&&" | "||"), pair) => logical(body, operator, pair)?,
        Expression::Binary(operator, pair) => binary(body, operator, pair, hint)?,
        Expression::Assign(operator, pair) => assignments::as_value(body, *operator, pair)?,
        Expression::Postfix(operator, place) => assignments::postfix(body, operator, place)?,
        Expression::Conditional(parts) => conditional(body, parts, hint)?,
        Expression::Call(callee, arguments) => {
            calls::call(body, callee, arguments, Some(hint.unwrap_or(&Type::INT)))?
        }
        Expression::SizeOf(_) | Expression::SizeOfType(_) => sizes::size_of(body, expression)?,
        Expression::List(_) => return Err(Reason::Initialiser),
        Expression::Unknown => return Err(Reason::Unreadable),
    };
    Ok(Operand::Value(value))
}

fn binary(
    body: &mut Body,
    operator: &'static str,
    [left, right]: &[Expression; 2],
    hint: Option<&Type>,
) -> Translated<Value> {
    if operator == "/"
        && let Some(count) = sizes::element_count(body, left, right)
    {
        return Ok(count);
    }
    let left = hinted_value(body, left, hint.filter(|hint| hint.is_text() && operator == "+"))?;
    let right = value(body, right)?;
    match (operator, left.kind.is_text(), right.kind.is_text()) {
        _ if is_comparison(operator) => {
            let right = as_mode_beside(body, right, &left, operator);
            let left = as_mode_beside(body, left, &right, operator);
            compare(operator, left, right)
        }
        ("+", true, true) => text::concatenated(left, right),
        ("-", true, true) => text::distance(left, right),
        // A number that is added to a `std::string` is a character, and no offset.
        ("+" | "-", true, false) if left.kind != Type::String => {
            text::advanced(left, operator, right)
        }
        _ => arithmetic::binary(operator, left, right),
    }
}

/// Returns the mode that a number stands for, if it is tested for being equal to one.
fn as_mode_beside(body: &Body, number: Value, other: &Value, operator: &str) -> Value {
    let is_test_of_mode =
        other.kind == Type::Mode && number.constant.is_some() && matches!(operator, "==" | "!=");
    if is_test_of_mode {
        converted(body, number.clone(), &Type::Mode).unwrap_or(number)
    } else {
        number
    }
}
