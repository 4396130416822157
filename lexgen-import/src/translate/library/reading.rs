//! The functions of C's library that only read their arguments.

use super::{input_file, length_argument, text_argument};
use crate::c::tree::{Expression, Integer};
use crate::reason::{Reason, Translated};
use crate::rust::{Expr, Nature, Stmt, walk};
use crate::translate::body::Body;
use crate::translate::expressions;
use crate::types::Type;
use crate::values::conversions::convert;
use crate::values::{Offset, Value, text};

/// What a function of `mod c` takes.
#[derive(Clone, Copy)]
enum Takes {
    Text,
    Length,
    Int,
    Byte,
    File,
    /// The pointer for the end of a number, which has to be null.
    NoEnd,
}

/// For each function: its names in C, of which the first is its name in `mod c`, its parameters and its result.
const FUNCTIONS: [(&[&str], &[Takes], Type); 26] = {
    use Takes::*;
    [
        (&["atoi"], &[Text], Type::INT),
        (&["atol", "atoll"], &[Text], Type::LONG),
        (&["atof"], &[Text], Type::Double),
        (&["atof", "strtod"], &[Text, NoEnd], Type::Double),
        (&["strtol", "strtoll", "strtoimax"], &[Text, NoEnd, Int], Type::LONG),
        (&["strtoul", "strtoull", "strtoumax"], &[Text, NoEnd, Int], Type::SIZE),
        (&["strdup"], &[Text], Type::Text),
        (&["strndup"], &[Text, Length], Type::Text),
        (&["strlen"], &[Text], Type::Index),
        (&["strspn"], &[Text, Text], Type::Index),
        (&["strcspn"], &[Text, Text], Type::Index),
        (&["strcmp"], &[Text, Text], Type::INT),
        (&["strcasecmp"], &[Text, Text], Type::INT),
        (&["strncmp"], &[Text, Text, Length], Type::INT),
        (&["strncasecmp"], &[Text, Text, Length], Type::INT),
        (&["memcmp"], &[Text, Text, Length], Type::INT),
        (&["isspace"], &[Byte], Type::Bool),
        (&["isblank"], &[Byte], Type::Bool),
        (&["isprint"], &[Byte], Type::Bool),
        (&["isascii"], &[Int], Type::Bool),
        (&["toupper"], &[Int], Type::INT),
        (&["tolower"], &[Int], Type::INT),
        (&["perror"], &[Text], Type::Void),
        (&["getenv"], &[Text], Type::MaybeText),
        (&["fopen"], &[Text, Text], Type::File),
        (&["getc", "fgetc"], &[File], Type::INT),
    ]
};

const WITH_IO: [&str; 3] = ["perror", "fopen", "getc"];

/// Returns the method of a Rust number that does what a function of C does, the number's type and the result's.
fn method(name: &str) -> Option<(&'static str, Type, Type)> {
    let test = |method| Some((method, Type::Char, Type::Bool));
    let real = |method| Some((method, Type::Double, Type::Double));
    match name {
        "isalpha" => test("is_ascii_alphabetic"),
        "isalnum" => test("is_ascii_alphanumeric"),
        "isdigit" => test("is_ascii_digit"),
        "isxdigit" => test("is_ascii_hexdigit"),
        "islower" => test("is_ascii_lowercase"),
        "isupper" => test("is_ascii_uppercase"),
        "ispunct" => test("is_ascii_punctuation"),
        "iscntrl" => test("is_ascii_control"),
        "isgraph" => test("is_ascii_graphic"),
        "abs" => Some(("wrapping_abs", Type::INT, Type::INT)),
        "labs" | "llabs" => Some(("wrapping_abs", Type::LONG, Type::LONG)),
        "fabs" => real("abs"),
        "log" => real("ln"),
        _ => {
            let alike = [
                "sqrt", "floor", "ceil", "round", "trunc", "exp", "sin", "cos", "tan", "log10",
                "log2",
            ];
            real(alike.into_iter().find(|alike| *alike == name)?)
        }
    }
}

pub(super) fn call(
    body: &mut Body,
    name: &str,
    arguments: &[Expression],
) -> Option<Translated<Value>> {
    let fits = |(names, takes, _): &(&[&str], &[Takes], Type)| {
        names.contains(&name) && takes.len() == arguments.len()
    };
    if let Some((names, takes, result)) = FUNCTIONS.into_iter().find(fits) {
        return Some(listed_call(body, names[0], takes, result, arguments));
    }
    Some(match (name, arguments, method(name)) {
        (_, [number], Some((method, from, to))) => method_call(body, method, number, &from, to),
        ("pow", [base, exponent], _) => power(body, base, exponent),
        ("getchar", [], _) => return call(body, "getc", &[Expression::Name("stdin".into())]),
        ("strchr", [text, wanted], _) => search(body, "strchr", text, Takes::Byte, wanted),
        ("strrchr", [text, wanted], _) => search(body, "strrchr", text, Takes::Byte, wanted),
        ("strstr", [text, wanted], _) => search(body, "strstr", text, Takes::Text, wanted),
        _ => return None,
    })
}

fn listed_call(
    body: &mut Body,
    name: &'static str,
    takes: &[Takes],
    result: Type,
    arguments: &[Expression],
) -> Translated<Value> {
    let mut passed = Vec::new();
    for (takes, argument) in takes.iter().zip(arguments) {
        passed.extend(passed_argument(body, name, *takes, argument)?);
    }
    let nature = if WITH_IO.contains(&name) { Nature::Io } else { Nature::Plain };
    let call = Expr::library(name, passed).with_nature(nature);
    Ok(if result == Type::Index {
        Value::from_length(call, Integer::SIZE)
    } else {
        Value::new(call, result)
    })
}

fn passed_argument(
    body: &mut Body,
    name: &str,
    takes: Takes,
    argument: &Expression,
) -> Translated<Option<Expr>> {
    Ok(Some(match takes {
        Takes::Text => text_argument(body, argument)?,
        Takes::Length => length_argument(body, argument)?,
        Takes::Int => expressions::value_for(body, argument, &Type::INT)?.code,
        Takes::Byte => expressions::value_for(body, argument, &Type::Char)?.code,
        Takes::File => input_file(body, argument)?,
        Takes::NoEnd if argument.is_null() => return Ok(None),
        Takes::NoEnd => return Err(Reason::KeepsPointer(name.into())),
    }))
}

fn method_call(
    body: &mut Body,
    method: &'static str,
    number: &Expression,
    from: &Type,
    to: Type,
) -> Translated<Value> {
    let number = expressions::hinted_value(body, number, Some(from))?;
    // In C++, `abs` of a real number or of a `long` is another function.
    if method == "wrapping_abs" && number.promoted_type().as_ref() != Some(from) && to == Type::INT
    {
        return Err(Reason::Arguments("abs".into()));
    }
    Ok(Value::new(convert(number, from)?.code.method(method, []), to))
}

fn power(body: &mut Body, base: &Expression, exponent: &Expression) -> Translated<Value> {
    let base = expressions::value_for(body, base, &Type::Double)?.code;
    let exponent = expressions::value_for(body, exponent, &Type::Double)?.code;
    Ok(Value::new(base.method("powf", [exponent]), Type::Double))
}

/// `strchr` and its like return a pointer into the buffer that they were given.
fn search(
    body: &mut Body,
    name: &'static str,
    text: &Expression,
    takes: Takes,
    wanted: &Expression,
) -> Translated<Value> {
    let mut pointer = expressions::hinted_value(body, text, Some(&Type::Text))?;
    // The buffer is named both in the search and in its result.
    let mut before = Vec::new();
    if !pointer.code.is_pure() || matches!(pointer.code, Expr::Call(..) | Expr::If(_)) {
        pointer = convert(pointer, &Type::Text)?;
        before.push(Stmt::binding("text", &mut pointer.code));
    }
    body.spend_fuel(walk::node_count(&[Stmt::evaluate(pointer.code.clone())]))?;
    let (whole, offset) = text::parts(pointer.clone())?;
    let arguments = [whole, offset.into_index()]
        .into_iter()
        .chain(passed_argument(body, name, takes, wanted)?)
        .collect();
    let offset = Offset::Found(Expr::library(name, arguments));
    Ok(Value { offset, ..pointer }.after(before))
}
