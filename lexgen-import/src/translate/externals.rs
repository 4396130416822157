//! Calls of functions that are left to port: those of other files, and helpers that could not be
//! translated. The types of a stub's parameters and result come from its calls.

use super::body::Body;
use super::scope::Operand;
use super::{assignments, expressions, functions, groups, output, stubs};
use crate::c::tree::{Expression, Signature};
use crate::facts::Key;
use crate::flex_names;
use crate::passes::borrows::lends_twice;
use crate::reason::{Reason, Translated};
use crate::rust::{Expr, Stub, StubParameter, Subject};
use crate::types::{Role, Type};
use crate::values::Value;
use crate::values::conversions::convert;

/// `wanted` is `None` if the result is not used, and else the type to assume for an unknown one.
/// `reason` says why the function is left, if it is defined in the spec or in C's library.
pub(super) fn call(
    body: &mut Body,
    name: &str,
    arguments: &[Expression],
    wanted: Option<&Type>,
    reason: Option<String>,
) -> Translated<Value> {
    let helper = body.symbols.functions.get(name).copied();
    let signature = helper.map(|(function, _)| &*function.signature).or(body
        .symbols
        .prototypes
        .get(name)
        .copied());
    let belongs_to_flex = helper.is_none() && flex_names::belongs_to_flex(name);
    let usual_reason = if belongs_to_flex && name == "yypush_buffer_state" {
        "it has no translation: start a lexer for each file, as in docs/recipes.md, or call `lex.include`, after which no `<<EOF>>` rule runs"
    } else if belongs_to_flex {
        "it is flex's own, and the import has no translation for it"
    } else {
        "it is defined elsewhere"
    };
    let reason = reason.unwrap_or_else(|| usual_reason.into());

    let (parameters, arguments): (Vec<_>, Vec<_>) =
        passed(body, arguments, signature)?.into_iter().unzip();
    let result_key = Key::Result(name.into());
    let declared = signature.and_then(|signature| {
        body.round.types.for_key(&signature.result, &result_key, Role::Value)
    });
    let result = declared.unwrap_or_else(|| assumed_result(body, name, wanted));
    let stub = Stub {
        subject: Subject::Function { name: name.into(), definition: helper.map(|(_, span)| span) },
        at: helper.map_or(body.at, |(_, span)| span.start),
        reason,
        host: if belongs_to_flex {
            body.host
        } else {
            functions::host_for(name, body.host, body.context)
        },
        parameters,
        result: result.clone(),
        sets: helper
            .map(|(function, _)| stubs::token_values_set_by(body, &function.body))
            .unwrap_or_default(),
    };
    let call = stubs::call(stub, arguments);
    if lends_twice(call.operands(), body.host) {
        return Err(Reason::LendsTwice);
    }
    Ok(Value { hides_null: true, ..Value::new(call, result) })
}

/// Returns what a function with no declaration is taken to return, so that its calls can share a stub.
fn assumed_result(body: &mut Body, name: &str, wanted: Option<&Type>) -> Type {
    let wanted = wanted.and_then(|wanted| match wanted {
        Type::String => Some(Type::String),
        _ if wanted.is_text() && body.facts.usage(&Key::Result(name.into())).is_tested => {
            Some(Type::MaybeText)
        }
        _ if wanted.is_text() => Some(Type::Text),
        Type::Bool | Type::Char | Type::Mode | Type::Index => Some(Type::INT),
        Type::Void | Type::Null | Type::Array(..) | Type::Reference(_) => None,
        _ => Some(wanted.clone()),
    });
    if let Some(wanted) = &wanted {
        let learned = body.findings.guesses.results.entry(name.into()).or_insert(wanted.clone());
        if *learned == Type::Unknown {
            *learned = wanted.clone();
        }
    }
    match (body.round.known.results.get(name), wanted) {
        (Some(known), None | Some(Type::Unknown)) => known.clone(),
        (Some(known), Some(wanted)) if known.is_text() && wanted.is_text() => known.clone(),
        (Some(known), Some(wanted))
            if wanted.is_number() && !matches!(known, Type::Foreign(_) | Type::Unknown) =>
        {
            known.clone()
        }
        (_, wanted) => wanted.unwrap_or(Type::Void),
    }
}

fn passed(
    body: &mut Body,
    arguments: &[Expression],
    signature: Option<&Signature>,
) -> Translated<Vec<(StubParameter, Expr)>> {
    let mut passed = Vec::new();
    for (position, argument) in arguments.iter().enumerate() {
        let written = signature.and_then(|signature| signature.parameters.get(position));
        let parameter = |kind: Type| {
            let fallback = if kind == Type::Slice { "text" } else { "value" };
            let name = written.map(|written| written.name.as_str()).filter(|name| !name.is_empty());
            StubParameter { name: name.unwrap_or(fallback).into(), kind, word: None }
        };
        let rest = &arguments[position + 1..];
        let is_declared_format = signature.is_some_and(|signature| {
            signature.is_variadic && signature.parameters.len() == position + 1
        });
        if (is_declared_format || !rest.is_empty())
            && let Some(message) = message(body, argument, rest)
        {
            passed.push((parameter(Type::Slice), message));
            break;
        }
        let declared = written
            .and_then(|written| body.round.types.for_key(&written.kind, &Key::None, Role::Value));
        if let Some(value) = loose_argument(body, argument, declared)? {
            passed.push((parameter(value.kind), value.code));
        }
    }
    Ok(passed)
}

/// Returns a format and its arguments as the one text that they make, if they fit each other.
fn message(body: &mut Body, format: &Expression, arguments: &[Expression]) -> Option<Expr> {
    if !matches!(format, Expression::Text(text) if text.contains(&b'%')) {
        return None;
    }
    Some(output::formatted(body, format, arguments).ok()?.into_slice())
}

/// Returns an argument with whatever type it has, or the declared one if it converts to that.
/// Returns nothing for one that only stands for the scanner or its surroundings.
fn loose_argument(
    body: &mut Body,
    argument: &Expression,
    declared: Option<Type>,
) -> Translated<Option<Value>> {
    if output::starts_with_text(argument) {
        return Ok(Some(Value::new(output::streamed(body, argument)?.into_slice(), Type::Slice)));
    }
    let address = match argument.without_pointer_casts() {
        Expression::Unary("&", place) if !matches!(**place, Expression::Index(_)) => Some(&**place),
        _ => None,
    };
    let operand = expressions::operand(body, address.unwrap_or(argument), declared.as_ref())?;
    if let Operand::Group(path) = &operand
        && (["yyscanner", "yylloc", "yyextra"].iter().any(|context| path.is(context))
            || groups::field_value(body, path).is_err())
    {
        return Ok(None);
    }
    if address.is_some() {
        let place = assignments::lent_place(body, operand)?;
        return Ok(Some(Value::new(
            place.code.borrow_mut(),
            Type::Reference(Box::new(place.kind)),
        )));
    }

    let value = expressions::read(body, operand, declared.as_ref())?;
    let kind = match declared {
        _ if value.kind.is_text() => Type::Slice,
        Some(kind) if kind.is_number() && value.kind.is_number() => kind,
        Some(kind) if kind.is_foreign() && value.is_null() => kind,
        _ => value.promoted_type().unwrap_or(value.kind.clone()),
    };
    convert(value, &kind).map(Some)
}

#[cfg(test)]
mod tests {
    use crate::testing::{action, ported};

    #[test]
    fn a_format_is_passed_as_its_result_even_without_arguments() {
        let declarations = "void fail(const char *format, ...); void say(const char *text);";
        assert_eq!(action(declarations, r#"fail("1%%");"#), r#"fail(b"1%");"#);
        assert_eq!(action(declarations, r#"say("1%%");"#), r#"say(b"1%%");"#);
    }

    #[test]
    fn a_reason_names_the_function_that_was_called() {
        let tasks = ported("char *end; double value;", "value = strtod(yytext, &end);").tasks;
        assert!(tasks[0].what.contains("this use of `strtod`"), "{}", tasks[0].what);
    }

    #[test]
    fn pushing_a_buffer_warns_of_the_rule_for_the_end() {
        let tasks = ported("", "yypush_buffer_state(0);").tasks;
        assert!(tasks[0].what.contains("no `<<EOF>>` rule runs"), "{}", tasks[0].what);
    }
}
