//! C++'s `std::string`.

use super::body::Body;
use super::expressions;
use crate::c::tree::{Expression, Integer};
use crate::reason::{Reason, Translated};
use crate::rust::{Block, Expr, Stmt};
use crate::types::Type;
use crate::values::conversions::convert;
use crate::values::{Value, text};

/// `std::string()`, `std::string(text)` and `std::string(text, length)`.
pub(super) fn new(body: &mut Body, arguments: &[Expression]) -> Translated<Value> {
    let code = match arguments {
        [] => Expr::Zero(Type::String),
        [text] => expressions::value_for(body, text, &Type::String)?.code,
        [text, length] => match expressions::value(body, text)? {
            // From another string, the number is where to start.
            Value { kind: Type::String, .. } => return Err(Reason::Arguments("string".into())),
            text => Expr::library(
                "first",
                vec![text::slice(text)?, text::as_distance(expressions::value(body, length)?)?],
            ),
        },
        _ => return Err(Reason::Arguments("string".into())),
    };
    Ok(Value::new(code, Type::String))
}

pub(super) fn method(
    body: &mut Body,
    string: Value,
    method: &str,
    arguments: &[Expression],
) -> Translated<Value> {
    let statements = match (method, arguments) {
        ("c_str" | "data", []) => {
            return Ok(Value { kind: Type::Text, hides_null: false, ..string });
        }
        ("size" | "length", []) => {
            return Ok(Value::from_length(string.code.borrow().method("len", []), Integer::SIZE));
        }
        ("empty", []) => {
            return Ok(Value::new(string.code.borrow().method("is_empty", []), Type::Bool));
        }
        ("clear" | "erase", []) => {
            vec![Stmt::evaluate(text::writable(string)?.0.method("clear", []))]
        }
        ("pop_back", []) => vec![Stmt::evaluate(text::writable(string)?.0.method("pop", []))],
        ("push_back" | "append", [added]) => append(string, expressions::value(body, added)?)?,
        ("append", _) => append(string, new(body, arguments)?)?,
        ("assign", _) if string.code.is_place() => {
            vec![Stmt::assign(string.code, new(body, arguments)?.code)]
        }
        _ => return Err(Reason::Arguments(method.into())),
    };
    Ok(Value::void(statements))
}

/// `string += added`
pub(super) fn append(string: Value, added: Value) -> Translated<Block> {
    let (string, _) = text::writable(string)?;
    let call = if added.kind.is_text() {
        string.method("extend_from_slice", [text::contents(added)?])
    } else {
        string.method("push", [convert(added, &Type::Char)?.code])
    };
    Ok(vec![Stmt::evaluate(call)])
}
