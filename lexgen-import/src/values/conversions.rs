//! C's conversions between types.

use super::{Offset, Value, text};
use crate::c::tree::Integer;
use crate::reason::{Reason, Translated};
use crate::rust::{Builtin, Callee, Expr, Syntax};
use crate::types::Type;

/// Returns the value as an assignment to a variable of type `to` would make it.
pub(crate) fn convert(value: Value, to: &Type) -> Translated<Value> {
    let code = match (&value.kind, to) {
        _ if to.is_text() => text::converted(value, to)?,
        (Type::Array(..) | Type::Reference(_) | Type::Void, _) => return Err(Reason::Conversion),
        (Type::Record(record), _) if record.has_written_pointer && value.code.is_place() => {
            return Err(Reason::SharedPointer);
        }
        (Type::File | Type::Record(_), _) if value.kind == *to && value.code.is_place() => {
            value.code.borrow().method("clone", [])
        }
        _ if value.kind == *to => return Ok(value),
        (_, Type::Bool) => return truth(value),
        (_, Type::File | Type::ForeignPointer(_) | Type::Foreign(_) | Type::Unknown)
            if value.is_null() =>
        {
            Expr::Zero(to.clone())
        }
        (from, Type::Mode) if from.integer().is_some() => {
            Expr::Call(Callee::ModeNumbered, vec![convert(value, &Type::INT)?.code])
        }
        (from, _) if from.is_number() && to.is_number() && *to != Type::Mode => {
            return Ok(number(value, to));
        }
        (from, Type::Foreign(name)) if from.is_number() => {
            return Err(Reason::Opaque(name.clone()));
        }
        _ if to.is_number() => return Err(not_a_number(&value)),
        _ => return Err(Reason::Conversion),
    };
    Ok(Value::new(code, to.clone()))
}

/// Returns why `value` is no number. A type that is not declared may yet turn out to be one.
pub(crate) fn not_a_number(value: &Value) -> Reason {
    match &value.kind {
        Type::Foreign(name) => Reason::Opaque(name.clone()),
        _ => Reason::NotANumber,
    }
}

pub(crate) fn promote(value: Value) -> Translated<Value> {
    let kind = value.promoted_type().ok_or_else(|| not_a_number(&value))?;
    convert(value, &kind)
}

/// Returns an integer as a `usize`.
pub(crate) fn index(value: Value) -> Translated<Expr> {
    if value.kind.integer().is_none() {
        return Err(not_a_number(&value));
    }
    Ok(convert(value, &Type::Index)?.code)
}

/// Returns whether the value is not zero, or not null.
pub(crate) fn truth(value: Value) -> Translated<Value> {
    let code = match (&value.kind, value.constant) {
        (Type::Bool, _) => return Ok(value),
        (_, Some(number)) => return Ok(Value::truth(number != 0)),
        (Type::Null, _) => return Ok(Value::truth(false).after(value.into_effects())),
        (Type::Mode, _) => value.code.compare("!=", Expr::Mode(0)),
        (kind, _) if kind.is_number() => match value.length() {
            Some(length) => length.compare("!=", Expr::index_literal(0)),
            None => value.code.compare("!=", number(Value::integer(0, Integer::INT), kind).code),
        },
        (Type::File, _) => value.code.borrow().method("is_null", []).negated(),
        (Type::ForeignPointer(_), _) => value.code.method("is_some", []),
        (Type::String, _) => return Err(Reason::Conversion),
        (kind, _) if kind.is_text() => match value.offset {
            Offset::Found(found) if value.code.is_pure() => found.method("is_some", []),
            Offset::Start if *kind == Type::MaybeText => value.code.borrow().method("is_some", []),
            Offset::Found(_) => return Err(Reason::MayBeNull),
            _ if value.hides_null => return Err(Reason::MayBeNull),
            _ => return Ok(Value::truth(true).after(value.into_effects())),
        },
        _ => return Err(not_a_number(&value)),
    };
    Ok(Value::new(code, Type::Bool))
}

/// Converts one number to another.
fn number(value: Value, to: &Type) -> Value {
    let is_plain = value.is_literal()
        || value.kind == Type::Bool
        || value.kind == Type::Char && value.constant <= Some(0);
    if let Some(known) = value.constant
        && is_plain
    {
        return literal(known, to);
    }
    let constant = value.constant.zip(to.integer()).map(|(known, kind)| kind.wrap(known));
    let length = value.length();
    let is_length =
        length.is_some() && to.integer().is_some_and(|kind| kind.bits >= 32) && *to != Type::Index;
    let code = match length {
        Some(length) if *to == Type::Index => length,
        Some(length) if to.integer().is_some() => length.cast("usize", rust_name(to)),
        _ => cast(value, to),
    };
    Value { constant, is_length, ..Value::new(code, to.clone()) }
}

fn literal(number: i128, to: &Type) -> Value {
    match to {
        Type::Char => Value {
            code: Expr::Integer(Integer::BYTE.wrap(number), "u8"),
            ..Value::character(number as u8)
        },
        Type::Index if (0..=i32::MAX.into()).contains(&number) => Value {
            constant: Some(number),
            ..Value::new(Expr::Integer(number, "usize"), Type::Index)
        },
        Type::Index => {
            Value::new(Value::integer(number, Integer::LONG).code.cast("i64", "usize"), Type::Index)
        }
        Type::Integer(kind) => Value::integer(number, *kind),
        _ => Value::new(Expr::Real(number as f64, rust_name(to)), to.clone()),
    }
}

fn cast(value: Value, to: &Type) -> Expr {
    let [from, target] = [&value.kind, to].map(rust_name);
    if to.is_byte()
        && let Some(byte) = low_byte(&value.code)
    {
        return byte;
    }
    // The distance between two pointers goes back to being an offset.
    if let (Expr::Cast { value, from: "usize", to: "i64" }, Type::Index) = (&value.code, to) {
        return (**value).clone();
    }
    let by_way_of = |middle| value.code.clone().cast(from, middle).cast(middle, target);
    let target_bits = to.integer().map(|kind| kind.bits);
    match &value.kind {
        _ if from == target => value.code,
        // Plain `char` is signed.
        Type::Char if value.constant.is_none_or(|known| known < 0) && target_bits != Some(8) => {
            by_way_of("i8")
        }
        Type::Bool | Type::Mode if to.is_real() => by_way_of("i32"),
        Type::Index if to.is_real() => by_way_of("isize"),
        // Rust's cast of a real number saturates, so a narrow one goes by way of `int`.
        Type::Float | Type::Double if target_bits.is_some_and(|bits| bits < 32) => by_way_of("i32"),
        _ => value.code.cast(from, target),
    }
}

/// Returns the byte that an integer has been widened from, if it is just that or its other case.
pub(super) fn low_byte(integer: &Expr) -> Option<Expr> {
    match integer {
        Expr::Cast { value, from: "u8", .. } => Some((**value).clone()),
        Expr::Cast { value, from, .. } if !matches!(*from, "f32" | "f64") => low_byte(value),
        Expr::Call(Callee::Builtin(Builtin { name, syntax: Syntax::Library, .. }), code) => {
            let method = match *name {
                "toupper" => "to_ascii_uppercase",
                "tolower" => "to_ascii_lowercase",
                _ => return None,
            };
            Some(low_byte(&code[0])?.method(method, []))
        }
        _ => None,
    }
}

/// Returns the name of a number's type. A mode has none that a cast could need.
fn rust_name(kind: &Type) -> &'static str {
    kind.primitive().unwrap_or("LexerMode")
}
