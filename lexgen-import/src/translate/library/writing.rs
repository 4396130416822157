//! The functions of C's library that write through a pointer.

use super::{input_file, length_argument, text_argument};
use crate::c::tree::{Expression, Integer};
use crate::reason::{Reason, Translated};
use crate::rust::{Block, Callee, Expr, Nature, Stmt};
use crate::translate::body::Body;
use crate::translate::{assignments, expressions, output};
use crate::types::Type;
use crate::values::conversions::convert;
use crate::values::{Offset, Value, text};

/// Translates a call whose result is not used.
pub(super) fn call(
    body: &mut Body,
    name: &str,
    arguments: &[Expression],
) -> Option<Translated<Block>> {
    Some(match (name, arguments) {
        ("sscanf", [text, Expression::Text(format), target]) => {
            scan_number(body, text, format, target)
        }
        (
            "strcpy" | "strcat" | "strncpy" | "strncat" | "memcpy" | "memmove" | "memset"
            | "sprintf" | "snprintf",
            [target, sources @ ..],
        ) => write_text(body, name, target, sources),
        _ => return None,
    })
}

fn write_text(
    body: &mut Body,
    name: &str,
    target: &Expression,
    sources: &[Expression],
) -> Translated<Block> {
    let target = expressions::hinted_value(body, target, Some(&Type::Text))?;
    if let (Type::Array(..), "memset", [zero, size]) = (&target.kind, name, sources) {
        return clear_array(body, target, zero, size);
    }
    let (buffer, offset) = text::writable(target)?;
    let is_at_start = offset == Offset::Start;
    let part = |body: &mut Body, function, text, length| -> Translated<Expr> {
        Ok(Expr::library(
            function,
            vec![text_argument(body, text)?, length_argument(body, length)?],
        )
        .borrow())
    };
    let (function, mut passed) = match (name, sources) {
        ("strcpy", [text]) if is_at_start => ("strcpy", vec![text_argument(body, text)?]),
        ("strcpy", [text]) => ("put_string", vec![text_argument(body, text)?]),
        ("strcat", [text]) if is_at_start => ("strcat", vec![text_argument(body, text)?]),
        ("strncat", [text, length]) if is_at_start => {
            ("strcat", vec![part(body, "strndup", text, length)?])
        }
        ("strncpy", [text, length]) => {
            ("strncpy", vec![text_argument(body, text)?, length_argument(body, length)?])
        }
        ("memcpy" | "memmove", [text, length]) => {
            ("put_all", vec![part(body, "first", text, length)?])
        }
        ("memset", [byte, length]) => {
            let repeated = vec![
                expressions::value_for(body, byte, &Type::Char)?.code,
                length_argument(body, length)?,
            ];
            ("put_all", vec![Expr::Call(Callee::Repeat, repeated).borrow()])
        }
        ("sprintf", [format, values @ ..]) => {
            ("sprintf", vec![output::formatted(body, format, values)?.into_bytes()])
        }
        ("snprintf", [size, format, values @ ..]) => (
            "snprintf",
            vec![
                length_argument(body, size)?,
                output::formatted(body, format, values)?.into_bytes(),
            ],
        ),
        _ => return Err(Reason::Arguments(name.into())),
    };
    if !matches!(function, "strcpy" | "strcat") {
        passed.insert(0, offset.into_index());
    }
    passed.insert(0, buffer);
    Ok(vec![Stmt::evaluate(Expr::library(function, passed))])
}

/// `memset(array, 0, sizeof array)`
fn clear_array(
    body: &mut Body,
    array: Value,
    zero: &Expression,
    size: &Expression,
) -> Translated<Block> {
    let size = expressions::value(body, size)?.constant;
    match &array.kind {
        Type::Array(element, _)
            if zero.is_null()
                && size.is_some()
                && size == array.kind.size().map(|size| size as i128) =>
        {
            Ok(vec![Stmt::evaluate(
                array.code.borrow_mut().method("fill", [Expr::Zero((**element).clone())]),
            )])
        }
        _ => Err(Reason::Arguments("memset".into())),
    }
}

/// Translates `fgets` as a function that says whether it has read anything. So its result can only be tested.
pub(super) fn fgets(
    body: &mut Body,
    buffer: &Expression,
    size: &Expression,
    file: &Expression,
) -> Translated<Value> {
    let (buffer, Offset::Start) = text::writable(expressions::value(body, buffer)?)? else {
        return Err(Reason::Arguments("fgets".into()));
    };
    let call =
        Expr::library("fgets", vec![buffer, length_argument(body, size)?, input_file(body, file)?]);
    Ok(Value::new(call.with_nature(Nature::Io), Type::Bool))
}

/// `sscanf(text, "%d", &variable)`, with one number in its format.
fn scan_number(
    body: &mut Body,
    text: &Expression,
    format: &[u8],
    target: &Expression,
) -> Translated<Block> {
    let (kind, base) = scanned_type(format).ok_or(Reason::Arguments("sscanf".into()))?;
    let text = text_argument(body, text)?;
    let place = assignments::lent_number(body, target)?;
    if let Some(path) = &place.guess {
        body.findings.guesses.widen(path, &Value::new(place.code.clone(), kind.clone()));
    }
    if place.kind.size() != kind.size() || place.kind.is_real() != kind.is_real() || !text.is_pure()
    {
        return Err(Reason::Format);
    }
    let (test, reader, read) = match (base, &kind) {
        (None, _) => ("leading_float", "atof", Type::Double),
        (_, Type::Integer(Integer { is_signed: true, .. })) => {
            ("leading_integer", "strtol", Type::LONG)
        }
        _ => ("leading_integer", "strtoul", Type::SIZE),
    };
    let arguments =
        Vec::from_iter([text].into_iter().chain(base.map(|base| Expr::Integer(base, "i32"))));
    let number = convert(Value::new(Expr::library(reader, arguments.clone()), read), &place.kind)?;
    let has_number = Expr::library(test, arguments).method("is_some", []);
    Ok(vec![Stmt::if_then(has_number, vec![Stmt::assign(place.code, number.code)])])
}

/// Returns the type that a format of one conversion reads, and for an integer its base.
fn scanned_type(format: &[u8]) -> Option<(Type, Option<i128>)> {
    let (letter, modifier) = format.strip_prefix(b"%")?.split_last()?;
    let integer = |is_signed, base| {
        let bits = match modifier {
            b"" => 32,
            b"h" => 16,
            b"l" | b"ll" | b"z" => 64,
            _ => return None,
        };
        Some((Type::Integer(Integer { bits, is_signed }), Some(base)))
    };
    match (letter, modifier) {
        (b'f' | b'g' | b'e', b"") => Some((Type::Float, None)),
        (b'f' | b'g' | b'e', b"l") => Some((Type::Double, None)),
        (b'd', _) => integer(true, 10),
        (b'i', _) => integer(true, 0),
        (b'u', _) => integer(false, 10),
        (b'o', _) => integer(false, 8),
        (b'x' | b'X', _) => integer(false, 16),
        _ => None,
    }
}
