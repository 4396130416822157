//! Operators on numbers, with C's promotions, signs and overflow.

use super::Value;
use super::conversions::{convert, not_a_number, promote};
use crate::c::constants::{Constant, common_type};
use crate::c::tree::Integer;
use crate::reason::{Reason, Translated};
use crate::rust::Expr;
use crate::types::Type;

/// Returns the type that two operands are both converted to.
pub(crate) fn common(left: &Value, right: &Value) -> Translated<Type> {
    let promoted = |side: &Value| side.promoted_type().ok_or_else(|| not_a_number(side));
    Ok(match (promoted(left)?, promoted(right)?) {
        (Type::Integer(left), Type::Integer(right)) => Type::Integer(common_type(left, right)),
        (Type::Double, _) | (_, Type::Double) => Type::Double,
        _ => Type::Float,
    })
}

/// `+`, `-` or `~`.
pub(crate) fn unary(operator: &str, operand: Value) -> Translated<Value> {
    let operand = promote(operand)?;
    let folded = operand.as_constant().and_then(|constant| constant.unary(operator));
    let code = match (operator, folded, operand.kind.is_real()) {
        (_, Some(Constant { value, kind }), _) if operand.is_literal() => {
            return Ok(Value::integer(value, kind));
        }
        ("+", ..) => operand.code,
        ("-", _, true) => Expr::Unary("-", Box::new(operand.code)),
        ("-", _, false) => operand.code.method("wrapping_neg", []),
        ("~", _, false) => Expr::Unary("!", Box::new(operand.code)),
        _ => return Err(Reason::NotANumber),
    };
    Ok(Value { constant: folded.map(|folded| folded.value), ..Value::new(code, operand.kind) })
}

/// Any operator on two numbers, other than a comparison, `&&` and `||`.
pub(crate) fn binary(operator: &'static str, left: Value, right: Value) -> Translated<Value> {
    let both = common(&left, &right)?;
    if both.is_real() && !matches!(operator, "+" | "-" | "*" | "/") {
        return Err(Reason::NotANumber);
    }
    let folded = left
        .as_constant()
        .zip(right.as_constant())
        .and_then(|(left, right)| left.binary(operator, right));
    if let Some(Constant { value, kind }) = folded
        && left.is_literal()
        && right.is_literal()
    {
        return Ok(Value::integer(value, kind));
    }

    let (left, right) = match operator {
        "<<" | ">>" => (promote(left)?, convert(right, &Type::Integer(Integer::UNSIGNED))?),
        _ => (convert(left, &both)?, convert(right, &both)?),
    };
    let wrapping = match (operator, right.constant) {
        _ if both.is_real() => None,
        ("+", _) => Some("wrapping_add"),
        ("-", _) => Some("wrapping_sub"),
        ("*", _) => Some("wrapping_mul"),
        ("/" | "%", Some(1..)) | ("<<" | ">>", Some(..32)) => None,
        ("/", _) => Some("wrapping_div"),
        ("%", _) => Some("wrapping_rem"),
        ("<<", _) => Some("wrapping_shl"),
        (">>", _) => Some("wrapping_shr"),
        _ => None,
    };
    let code = match wrapping {
        Some(method) => left.code.method(method, [right.code]),
        None => left.code.binary(operator, right.code),
    };
    Ok(Value { constant: folded.map(|folded| folded.value), ..Value::new(code, left.kind) })
}
