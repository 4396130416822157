//! What a name stands for: a local variable, a field of `extra`, or a constant.

use std::rc::Rc;

use super::body::Body;
use super::scope::Operand;
use super::{declarations, flex};
use crate::c::tree::{Integer, TypeName};
use crate::facts::{Key, Owner};
use crate::flex_names::{self, CONTEXTS};
use crate::reason::{Reason, Translated};
use crate::rust::{Expr, Field, FieldId, NamedConstant, Path, Stream};
use crate::symbols::without_scopes;
use crate::todo::Todo;
use crate::types::Type;
use crate::values::Value;

/// `hint` is the type that the place of the name asks for.
pub(super) fn name(body: &mut Body, name: &str, hint: Option<&Type>) -> Translated<Operand> {
    if let Some(local) = body.scope.get(name) {
        return local.clone();
    }
    let symbols = body.symbols;
    let value = match name {
        _ if symbols.modes.contains_key(name) => mode(symbols.modes[name]),
        _ if is_token_value(body, name) => return Ok(Operand::Group(Path::new("yylval"))),
        _ if CONTEXTS.contains(&name) => return Ok(Operand::Group(Path::new(name))),
        _ if flex_names::is_variable(name) => flex::variable(body, name)?,
        _ if symbols.globals.contains_key(name) => return global(body, name),
        "NULL" | "nullptr" => Value::null(),
        "stdin" => Value::standard_file(Stream::Stdin),
        "stdout" => Value::standard_file(Stream::Stdout),
        "stderr" => Value::standard_file(Stream::Stderr),
        _ if is_constant(body, name) && !is_asked_for_as_variable(body, name, hint) => {
            constant(body, name)
        }
        _ if symbols.functions.contains_key(name) => return Err(Reason::Address),
        _ if has_other_meaning(body, name) => return Err(Reason::NoCounterpart(name.into())),
        _ => return Ok(Operand::Group(Path::new(name))),
    };
    Ok(Operand::Value(value))
}

pub(super) fn mode(number: usize) -> Value {
    Value { constant: Some(number as i128), ..Value::new(Expr::Mode(number), Type::Mode) }
}

/// Returns whether this is `yylval` under a parser's prefix. bison then declares `calclval` with the
/// type `CALCSTYPE` or `YYSTYPE`, and the scanner has no `yylval`.
fn is_token_value(body: &Body, name: &str) -> bool {
    let (Some(prefix), Some(global)) = (name.strip_suffix("lval"), body.symbols.globals.get(name))
    else {
        return false;
    };
    let TypeName::Named(kind) = &global.variable.kind else { return false };
    let has_type_from_bison =
        kind == "YYSTYPE" || *kind == format!("{}STYPE", prefix.to_uppercase());
    has_type_from_bison && global.is_extern && !body.facts.is_read("yylval")
}

/// Returns whether a name is a function's or a type's, or belongs to C, C++ or flex.
fn has_other_meaning(body: &Body, name: &str) -> bool {
    let symbols = body.symbols;
    symbols.typedefs.contains_key(name)
        || symbols.prototypes.contains_key(name)
        || crate::c::library_names::is_variable(name)
        || flex_names::belongs_to_flex(name)
}

/// Returns whether a name is a constant or a token, or may be one, where no variable hides it.
pub(super) fn is_constant(body: &Body, name: &str) -> bool {
    body.scope.get(name).is_none() && body.symbols.may_be_constant(name, body.facts)
}

/// Returns whether a name that is not declared stands somewhere that no number could.
fn is_asked_for_as_variable(body: &Body, name: &str, hint: Option<&Type>) -> bool {
    let is_declared =
        body.symbols.constants.contains_key(name) || body.symbols.tokens.get(name).is_some();
    let is_pointer = hint.is_some_and(Type::is_pointer);
    !is_declared && (is_pointer || body.round.known.variables.contains_key(&Path::new(name)))
}

fn constant(body: &Body, name: &str) -> Value {
    let (value, is_made_up) =
        match (body.symbols.constants.get(name), body.symbols.tokens.get(name)) {
            // Every named constant of a port is an `i32`, so one of another type is written out.
            (Some(constant), _) if constant.kind != Integer::INT => {
                return Value::integer(constant.value, constant.kind);
            }
            (Some(constant), _) => (constant.value, false),
            (_, Some(token)) => (token.number, token.is_made_up),
            _ => return Value::new(Expr::Undeclared(name.into()), Type::INT),
        };
    let constant = NamedConstant { name: without_scopes(name).into(), value, is_made_up };
    Value { constant: Some(value), ..Value::new(Expr::Constant(Rc::new(constant)), Type::INT) }
}

pub(super) fn global(body: &mut Body, name: &str) -> Translated<Operand> {
    let global = &body.symbols.globals[name];
    let key = Key::global(name);
    let kind = body
        .round
        .types
        .of_variable(global.variable, &key)
        .ok_or_else(|| Reason::NoType(name.into()))?;
    // Its members may be plain, though its type is left to port.
    let usage = body.facts.usage(&key);
    if kind.is_foreign() && usage.has_parts && !usage.is_assigned {
        return Ok(Operand::Group(Path::new(name)));
    }

    let bare = Field::new(FieldId::Global(name.into()), name, kind.clone());
    let field = match body.findings.globals.get(name) {
        Some(field) => field.clone(),
        // An initial value can only point into another global, and does not need that one's.
        None if body.owner == Owner::File => Rc::new(bare),
        None => {
            let mut field = declarations::stored(body, bare, global.variable, &key);
            if global.is_extern {
                let what =
                    format!("`{name}` belongs to another file, and is now a field of `extra`");
                field.todo = Some(Todo { at: global.at, what });
            }
            body.findings.globals.entry(name.into()).or_insert(Rc::new(field)).clone()
        }
    };
    Ok(Operand::Value(body.variable(Expr::Extra(field), kind, &key)))
}

/// Returns the variable that a cursor points into.
pub(super) fn buffer(body: &mut Body, key: &Key) -> Translated<Value> {
    let found = match (body.scope.variable(key), key) {
        (Some(local), _) => Operand::Value(local.clone()),
        (None, Key::Text(_)) => Operand::Value(flex::variable(body, "yytext")?),
        (None, Key::Global(name)) if body.symbols.globals.contains_key(name.as_str()) => {
            global(body, name)?
        }
        (None, Key::Global(name)) => {
            Operand::Value(super::groups::field_value(body, &Path::new(name))?)
        }
        _ => return Err(Reason::DifferentBuffers),
    };
    match found {
        Operand::Value(buffer) if buffer.kind.is_text() => Ok(buffer),
        _ => Err(Reason::DifferentBuffers),
    }
}
