//! Output: `printf` and its kin, and C++'s streams.

use super::body::Body;
use super::scope::Operand;
use super::{expressions, library};
use crate::c::tree::{Expression, Integer};
use crate::reason::{Reason, Translated};
use crate::rust::{Block, Callee, Expr, Nature, Stmt, Stream};
use crate::types::Type;
use crate::values::conversions::convert;
use crate::values::formats::{Conversion, FormatPart, Printed, parts};
use crate::values::{Value, text};

/// Translates a call whose result is not used, if it is of a function for output.
pub(super) fn call(
    body: &mut Body,
    name: &str,
    arguments: &[Expression],
) -> Option<Translated<Block>> {
    let with_format = |format: &str| Expression::Text(format.into());
    let (file, format, values) = match (name, arguments) {
        ("printf", [format, values @ ..]) => (None, format.clone(), values),
        ("fprintf", [file, format, values @ ..]) => (Some(file), format.clone(), values),
        ("puts", [_]) => (None, with_format("%s\n"), arguments),
        ("fputs", [_, file]) => (Some(file), with_format("%s"), &arguments[..1]),
        ("putchar", [_]) => (None, with_format("%c"), arguments),
        ("putc" | "fputc", [_, file]) => (Some(file), with_format("%c"), &arguments[..1]),
        ("fwrite", [text, size, count, file]) => {
            return Some(fwrite(body, text, [size, count], file));
        }
        ("fflush", [_]) => {
            return Some(Ok(vec![Stmt::evaluate(
                Expr::library("fflush", Vec::new()).with_nature(Nature::Io),
            )]));
        }
        _ => return None,
    };
    let file =
        file.map_or(Ok(Value::standard_file(Stream::Stdout)), |file| library::file(body, file));
    Some(file.and_then(|file| {
        Ok(vec![print(file, formatted(body, &format, values)?, body.context.is_program())])
    }))
}

fn fwrite(
    body: &mut Body,
    text: &Expression,
    [size, count]: [&Expression; 2],
    file: &Expression,
) -> Translated<Block> {
    let length = match [expressions::value(body, size)?, expressions::value(body, count)?] {
        [Value { constant: Some(1), .. }, length] | [length, Value { constant: Some(1), .. }] => {
            text::as_distance(length)?
        }
        _ => return Err(Reason::Arguments("fwrite".into())),
    };
    let bytes = Expr::library("first", vec![library::text_argument(body, text)?, length]);
    Ok(vec![write(library::file(body, file)?, bytes)])
}

/// Returns the statement that writes something which is `AsRef<[u8]>`.
pub(super) fn write(file: Value, bytes: Expr) -> Stmt {
    let call = match file.code {
        Expr::StandardFile(Stream::Stdout) => Expr::library("print", vec![bytes]),
        Expr::StandardFile(Stream::Stderr) => Expr::library("eprint", vec![bytes]),
        file => file.borrow().method("write", [bytes]),
    };
    Stmt::evaluate(call.with_nature(Nature::Io))
}

fn print(file: Value, printed: Printed, is_program: bool) -> Stmt {
    let macros = match file.code {
        Expr::StandardFile(Stream::Stderr) => ["eprint", "eprintln"],
        // A program has to end quietly at a closed pipe, where `print!` would panic.
        Expr::StandardFile(Stream::Stdout) if !is_program => ["print", "println"],
        _ => return write(file, printed.into_bytes()),
    };
    let Some((template, values)) = printed.as_format() else {
        return write(file, printed.into_bytes());
    };
    let (name, template) = match template.strip_suffix('\n') {
        Some(line) => (macros[1], line.into()),
        None => (macros[0], template),
    };
    Stmt::evaluate(Expr::Call(
        Callee::Macro(name),
        [Expr::Str(template)].into_iter().chain(values).collect(),
    ))
}

/// Returns what `printf` makes of a format and its arguments.
pub(super) fn formatted(
    body: &mut Body,
    format: &Expression,
    arguments: &[Expression],
) -> Translated<Printed> {
    let mut printed = Printed::default();
    let format = match format {
        Expression::Text(format) => format,
        // With no arguments, there is no type to get wrong.
        _ if arguments.is_empty() => {
            printed.add_bytes(
                Expr::library("unformatted", vec![library::text_argument(body, format)?]).borrow(),
            );
            return Ok(printed);
        }
        _ => return Err(Reason::Format),
    };
    let mut arguments = arguments.iter();
    for piece in parts(format)? {
        match piece {
            FormatPart::Plain(text) => printed.add_plain(text),
            FormatPart::Conversion(conversion) => {
                let mut values = Vec::new();
                for kind in conversion.parameters()? {
                    values.push(expressions::hinted_value(
                        body,
                        arguments.next().ok_or(Reason::Format)?,
                        Some(&kind),
                    )?);
                }
                printed.add_conversion(&conversion, &mut values.into_iter())?;
            }
        }
    }
    if arguments.next().is_some() { Err(Reason::Format) } else { Ok(printed) }
}

/// Returns the operands of `a << b << c`.
fn shifted(expression: &Expression) -> Vec<&Expression> {
    let Expression::Binary("<<", pair) = expression else { return vec![expression] };
    let mut operands = shifted(&pair[0]);
    operands.push(&pair[1]);
    operands
}

fn stream(expression: &Expression) -> Option<Value> {
    match expression.name()?.trim_start_matches("std::") {
        "cout" => Some(Value::standard_file(Stream::Stdout)),
        "cerr" | "clog" => Some(Value::standard_file(Stream::Stderr)),
        _ => None,
    }
}

/// Returns whether an expression is `cout << ..`.
pub(super) fn is_stream_output(expression: &Expression) -> bool {
    stream(shifted(expression)[0]).is_some()
}

/// Returns whether an expression is `"text" << ..`, which some macro puts after a stream.
pub(super) fn starts_with_text(expression: &Expression) -> bool {
    matches!(shifted(expression)[..], [Expression::Text(_), _, ..])
}

pub(super) fn stream_output(body: &mut Body, expression: &Expression) -> Translated<Block> {
    let operands = shifted(expression);
    let file = stream(operands[0]).ok_or(Reason::NotANumber)?;
    // A function may print too, or change what was to be printed before it.
    let is_plain = |operand: &Expression| {
        !operand.has(|part| {
            matches!(part, Expression::Call(..) | Expression::Assign(..) | Expression::Postfix(..))
        })
    };
    let mut block = Vec::new();
    for run in operands[1..].chunk_by(|first, second| is_plain(first) && is_plain(second)) {
        block.push(print(file.clone(), streamed_operands(body, run)?, body.context.is_program()));
    }
    Ok(block)
}

/// Returns what a stream would print of `a << b << c`.
pub(super) fn streamed(body: &mut Body, expression: &Expression) -> Translated<Printed> {
    streamed_operands(body, &shifted(expression))
}

fn streamed_operands(body: &mut Body, operands: &[&Expression]) -> Translated<Printed> {
    let mut printed = Printed::default();
    for operand in operands {
        if matches!(operand.name(), Some("endl" | "std::endl")) {
            printed.add_plain(b"\n");
            continue;
        }
        let found = expressions::operand(body, operand, None)?;
        // A name that is not declared may be a manipulator, such as `hex`.
        if let Operand::Value(Value { code: Expr::Undeclared(name), .. }) = found {
            return Err(Reason::NoType(name));
        }
        let value = expressions::read(body, found, None)?;
        let (conversion, value) = match value.kind.integer() {
            _ if value.kind.is_text() => (Conversion::plain(b's', 32), value),
            Some(Integer { bits: 8, .. }) => (Conversion::plain(b'c', 32), value),
            Some(Integer { bits, is_signed }) => {
                (Conversion::plain(if is_signed { b'd' } else { b'u' }, bits), value)
            }
            None => (Conversion::plain(b'g', 64), convert(value, &Type::Double)?),
        };
        printed.add_conversion(&conversion, &mut [value].into_iter())?;
    }
    Ok(printed)
}
