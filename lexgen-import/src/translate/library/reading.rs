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

/// A function of C's library that has a counterpart in `mod c`.
struct LibraryFunction {
    /// Its names in C. The first is also its name in `mod c`.
    names: &'static [&'static str],
    takes: &'static [Takes],
    result: Type,
    nature: Nature,
}

const fn plain(
    names: &'static [&'static str],
    takes: &'static [Takes],
    result: Type,
) -> LibraryFunction {
    LibraryFunction { names, takes, result, nature: Nature::Plain }
}

const fn with_io(
    names: &'static [&'static str],
    takes: &'static [Takes],
    result: Type,
) -> LibraryFunction {
    LibraryFunction { names, takes, result, nature: Nature::Io }
}

const FUNCTIONS: [LibraryFunction; 26] = {
    use Takes::*;
    [
        plain(&["atoi"], &[Text], Type::INT),
        plain(&["atol", "atoll"], &[Text], Type::LONG),
        plain(&["atof"], &[Text], Type::Double),
        plain(&["atof", "strtod"], &[Text, NoEnd], Type::Double),
        plain(&["strtol", "strtoll", "strtoimax"], &[Text, NoEnd, Int], Type::LONG),
        plain(&["strtoul", "strtoull", "strtoumax"], &[Text, NoEnd, Int], Type::SIZE),
        plain(&["strdup"], &[Text], Type::Text),
        plain(&["strndup"], &[Text, Length], Type::Text),
        plain(&["strlen"], &[Text], Type::Index),
        plain(&["strspn"], &[Text, Text], Type::Index),
        plain(&["strcspn"], &[Text, Text], Type::Index),
        plain(&["strcmp"], &[Text, Text], Type::INT),
        plain(&["strcasecmp"], &[Text, Text], Type::INT),
        plain(&["strncmp"], &[Text, Text, Length], Type::INT),
        plain(&["strncasecmp"], &[Text, Text, Length], Type::INT),
        plain(&["memcmp"], &[Text, Text, Length], Type::INT),
        plain(&["isspace"], &[Byte], Type::Bool),
        plain(&["isblank"], &[Byte], Type::Bool),
        plain(&["isprint"], &[Byte], Type::Bool),
        plain(&["isascii"], &[Int], Type::Bool),
        plain(&["toupper"], &[Int], Type::INT),
        plain(&["tolower"], &[Int], Type::INT),
        with_io(&["perror"], &[Text], Type::Void),
        plain(&["getenv"], &[Text], Type::MaybeText),
        with_io(&["fopen"], &[Text, Text], Type::File),
        with_io(&["getc", "fgetc"], &[File], Type::INT),
    ]
};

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
    let fits = |function: &LibraryFunction| {
        function.names.contains(&name) && function.takes.len() == arguments.len()
    };
    if let Some(function) = FUNCTIONS.into_iter().find(fits) {
        return Some(listed_call(body, name, function, arguments));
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
    name: &str,
    function: LibraryFunction,
    arguments: &[Expression],
) -> Translated<Value> {
    let LibraryFunction { names, takes, result, nature } = function;
    let mut passed = Vec::new();
    for (takes, argument) in takes.iter().zip(arguments) {
        passed.extend(passed_argument(body, name, *takes, argument)?);
    }
    let call = Expr::library(names[0], passed).with_nature(nature);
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
