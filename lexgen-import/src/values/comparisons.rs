//! Comparisons, of numbers and of pointers.

use super::arithmetic::common;
use super::conversions::{convert, low_byte, truth};
use super::{Value, text};
use crate::c::constants::Constant;
use crate::c::tree::Integer;
use crate::reason::Translated;
use crate::rust::Expr;
use crate::types::Type;

pub(crate) fn is_comparison(operator: &str) -> bool {
    matches!(operator, "==" | "!=" | "<" | "<=" | ">" | ">=")
}

/// `!value`
pub(crate) fn negation(value: Value) -> Translated<Value> {
    let value = truth(value)?;
    Ok(match value.constant {
        Some(known) => Value::truth(known == 0),
        None => Value::new(value.code.negated(), Type::Bool),
    })
}

pub(crate) fn compare(operator: &'static str, left: Value, right: Value) -> Translated<Value> {
    if let Some(folded) = left
        .as_constant()
        .zip(right.as_constant())
        .and_then(|(left, right)| left.binary(operator, right))
    {
        return Ok(Value::truth(folded.value != 0));
    }
    let is_equality = matches!(operator, "==" | "!=");
    let is_test = |tested: &Value, zero: &Value| {
        is_equality
            && zero.is_null()
            && (!tested.kind.is_number() || matches!(tested.kind, Type::Bool | Type::Mode))
    };
    let test = |tested| if operator == "!=" { truth(tested) } else { negation(tested) };
    if is_test(&left, &right) {
        return test(left);
    }
    if is_test(&right, &left) {
        return test(right);
    }

    let code = match (left.length(), right.length()) {
        _ if left.kind.is_text() || right.kind.is_text() => text::compare(operator, left, right)?,
        _ if is_equality && left.kind == Type::File && right.kind == Type::File => {
            left.code.borrow().compare(operator, right.code.borrow())
        }
        (Some(left_length), Some(right_length)) => {
            return Ok(unless_settled(
                operator,
                [&left, &right],
                Integer::SIZE,
                left_length.compare(operator, right_length),
            ));
        }
        _ => return numbers(operator, left, right),
    };
    Ok(Value::new(code, Type::Bool))
}

fn numbers(operator: &'static str, left: Value, right: Value) -> Translated<Value> {
    let left = narrowed(operator, left, &right);
    let right = narrowed(operator, right, &left);
    let kind = if needs_no_promotion(operator, &left, &right) {
        left.kind.clone()
    } else if needs_no_promotion(operator, &right, &left) {
        right.kind.clone()
    } else {
        common(&left, &right)?
    };
    let [left, right] = [convert(left, &kind)?, convert(right, &kind)?];
    let operands = Box::new([left.code.clone(), right.code.clone()]);
    let has_opposite = !kind.is_real() || matches!(operator, "==" | "!=");
    let comparison = Expr::Comparison { operator, operands, has_opposite };
    Ok(match kind {
        Type::Integer(range) => unless_settled(operator, [&left, &right], range, comparison),
        _ => Value::new(comparison, Type::Bool),
    })
}

fn is_ascii(value: &Value) -> bool {
    value.constant.is_some_and(|code| (0..0x80).contains(&code))
}

/// Undoes the widening of a byte that is only tested for being some ASCII character.
fn narrowed(operator: &str, value: Value, other: &Value) -> Value {
    match low_byte(&value.code) {
        Some(byte)
            if matches!(operator, "==" | "!=")
                && is_ascii(other)
                && value.kind.integer().is_some() =>
        {
            Value::new(byte, Type::Char)
        }
        _ => value,
    }
}

/// Returns whether `other` fits the type of `narrow`, and the two keep their order in it.
fn needs_no_promotion(operator: &str, narrow: &Value, other: &Value) -> bool {
    let is_equality = matches!(operator, "==" | "!=");
    match narrow.kind {
        Type::Char | Type::Mode | Type::Bool | Type::Index if !is_equality => false,
        _ if narrow.kind == other.kind => narrow.kind.is_number(),
        Type::Bool => other.constant == Some(1),
        _ => narrow.kind.is_byte() && is_ascii(other),
    }
}

/// Returns the comparison, or its result if the range of its type settles that, as in `unsigned >= 0`.
/// rustc would warn of such a one.
fn unless_settled(operator: &str, sides: [&Value; 2], range: Integer, comparison: Expr) -> Value {
    let [least, greatest] = range.limits().map(|limit| {
        let [left, right] = sides.map(|side| Constant::new(side.constant.unwrap_or(limit), range));
        left.binary(operator, right).map(|result| result.value != 0)
    });
    let has_constant = sides.iter().any(|side| side.constant.is_some());
    match least {
        Some(result) if has_constant && least == greatest && !matches!(operator, "==" | "!=") => {
            Value::truth(result).after(comparison.into_effects())
        }
        _ => Value::new(comparison, Type::Bool),
    }
}
