//! Calls: of the spec's own helpers, or else of flex, of C's library, or of something unknown.

use super::body::Body;
use super::functions::{self, Parameter};
use super::scope::Operand;
use super::{assignments, expressions, externals, flex, library, strings, variables};
use crate::c::library_names::keeps_or_writes_pointer;
use crate::c::tree::{Expression, Function, TypeName};
use crate::facts::{Key, Owner};
use crate::passes::borrows::lends_twice;
use crate::reason::{Reason, Translated};
use crate::rust::{Callee, Expr, FunctionId, Host};
use crate::types::Type;
use crate::values::{Offset, Value, text};

/// `wanted` is `None` if the result is not used, and else the type to assume for an unknown one.
pub(super) fn call(
    body: &mut Body,
    callee: &Expression,
    arguments: &[Expression],
    wanted: Option<&Type>,
) -> Translated<Value> {
    let name = match callee {
        Expression::Name(name) if body.scope.get(name).is_none() => name,
        Expression::Field(owner, method) => {
            return method_call(body, callee, owner, method, arguments, wanted);
        }
        _ => return Err(Reason::IndirectCall),
    };
    if let Some(&(function, _)) = body.symbols.functions.get(name.as_str()) {
        return helper_call(body, function, arguments, wanted);
    }
    if let Some(translated) = flex::call(body, name, arguments, wanted.is_some()) {
        return translated;
    }
    let plain = name.strip_prefix("std::").unwrap_or(name);
    let reason = match library::call(body, plain, arguments, wanted) {
        Some(Ok(value)) => return Ok(value),
        // A stub would get a copy of the text, and so could not do what the function does.
        Some(Err(reason)) if keeps_or_writes_pointer(plain) => return Err(reason),
        None if keeps_or_writes_pointer(plain) => return Err(Reason::KeepsPointer(name.clone())),
        Some(Err(reason)) => Some(reason.to_string()),
        None => None,
    };
    externals::call(body, name, arguments, wanted, reason)
}

fn method_call(
    body: &mut Body,
    callee: &Expression,
    owner: &Expression,
    method: &str,
    arguments: &[Expression],
    wanted: Option<&Type>,
) -> Translated<Value> {
    if let Ok(string @ Value { kind: Type::String, .. }) = expressions::value(body, owner) {
        return strings::method(body, string, method, arguments);
    }
    // A method of an object that is the same throughout is as good as a function.
    if let Some(path) = fixed_path(body, callee) {
        return externals::call(body, &path, arguments, wanted, None);
    }
    let with_owner = Vec::from_iter([owner].into_iter().chain(arguments).cloned());
    externals::call(body, &format!(".{method}"), &with_owner, wanted, None)
}

/// Returns an expression such as `driver().location.step` as text, if no part of it is the port's.
fn fixed_path(body: &mut Body, expression: &Expression) -> Option<String> {
    let is_assigned = |key: Key| body.facts.usage(&key).is_assigned;
    match expression {
        Expression::Name(name)
            if is_assigned(Key::global(name))
                || body.symbols.functions.contains_key(name.as_str()) =>
        {
            None
        }
        Expression::Name(name) => match variables::name(body, name, None) {
            Ok(Operand::Group(path)) if path.root == "yylval" => None,
            Ok(Operand::Group(path)) => Some(path.to_string()),
            _ if body.scope.get(name).is_some() => None,
            _ => Some(name.clone()),
        },
        Expression::Field(_, member) if is_assigned(Key::Member(member.clone())) => None,
        Expression::Field(owner, member) => Some(format!("{}.{member}", fixed_path(body, owner)?)),
        Expression::Unary("*", pointer) => fixed_path(body, pointer),
        Expression::Call(callee, arguments) if arguments.is_empty() => {
            Some(fixed_path(body, callee)? + "()")
        }
        _ => None,
    }
}

fn helper_call(
    body: &mut Body,
    function: &Function,
    arguments: &[Expression],
    wanted: Option<&Type>,
) -> Translated<Value> {
    let name = &function.name;
    let header =
        match (body.round.known.stubbed_helpers.get(name), functions::header(body.round, function))
        {
            _ if name == "main" => return Err(Reason::NoCounterpart(name.clone())),
            (Some(reason), _) => {
                return externals::call(body, name, arguments, wanted, Some(reason.clone()));
            }
            (_, Err(reason)) => {
                return externals::call(body, name, arguments, wanted, Some(reason.to_string()));
            }
            (None, Ok(header)) => header,
        };
    if header.parameters.len() != arguments.len() {
        return Err(Reason::Arguments(name.clone()));
    }
    let host = functions::host_for(name, body.host, body.context);
    let mut passed = if host == Host::Nothing { Vec::new() } else { vec![Expr::Scanner] };
    for (position, (parameter, argument)) in header.parameters.iter().zip(arguments).enumerate() {
        if let TypeName::Reference(_) = function.signature.parameters[position].kind
            && may_change(body, name, argument)
        {
            return Err(Reason::LendsTwice);
        }
        match parameter {
            Parameter::Value(kind) => passed.push(passed_value(
                body,
                argument,
                kind,
                &Key::Parameter(name.clone(), position),
            )?),
            Parameter::Context("yyscanner") => {}
            Parameter::Context(context) => match expressions::operand(body, argument, None)? {
                Operand::Group(path) if path.is(context) => {}
                _ => return Err(Reason::ThroughPointer),
            },
        }
    }
    if lends_twice(&passed, body.host) {
        return Err(Reason::LendsTwice);
    }
    let call = Expr::Call(Callee::Function(FunctionId::Helper(name.clone(), host)), passed);
    let hides_null = body.facts.usage(&Key::Result(name.clone())).may_be_null;
    Ok(Value { hides_null, ..Value::new(call, header.result) })
}

/// Returns whether a helper may change the global that `argument` is a part of. A reference of C++
/// would see that, and the copy that it becomes would not.
fn may_change(body: &mut Body, helper: &str, argument: &Expression) -> bool {
    let Some(name) = argument.container_name() else { return false };
    let usage = body.facts.usage(&Key::global(name));
    if body.scope.get(name).is_some() || !usage.is_changed && !usage.is_written_through {
        return false;
    }
    let users = body.findings.users.entry(name.into());
    let users = users.or_insert_with(|| body.facts.reaching(|used| used == name));
    users.contains(&Owner::function(helper))
}

/// Returns what to pass for the parameter with this `key`.
fn passed_value(
    body: &mut Body,
    argument: &Expression,
    kind: &Type,
    key: &Key,
) -> Translated<Expr> {
    match kind {
        Type::LentBuffer => match text::writable(expressions::value(body, argument)?)? {
            (buffer, Offset::Start) => Ok(buffer),
            _ => Err(Reason::ReadOnly),
        },
        Type::Reference(target) => match assignments::lent_number(body, argument)? {
            place if place.kind == **target => Ok(place.code.borrow_mut()),
            _ => Err(Reason::Conversion),
        },
        _ => {
            let value = expressions::hinted_value(body, argument, Some(kind))?;
            if kind.is_text() {
                assignments::check_copy(body, &value, key)?;
            }
            Ok(expressions::converted(body, value, kind)?.code)
        }
    }
}
