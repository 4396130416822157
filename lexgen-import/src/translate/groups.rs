//! Structs that the scanner only reaches into, such as `yylval`. Each part that is used becomes a
//! field of `extra`.

use std::rc::Rc;

use super::body::Body;
use super::scope::Operand;
use crate::c::tree::{RecordForm, TypeName};
use crate::facts::Key;
use crate::flex_names::CONTEXTS;
use crate::reason::{Reason, Translated};
use crate::rust::{Expr, Field, FieldId, Path};
use crate::todo::Todo;
use crate::types::{Role, Type};
use crate::values::Value;

/// The members of bison's own `YYLTYPE`.
const LOCATION_MEMBERS: [&str; 4] = ["first_line", "first_column", "last_line", "last_column"];

/// Returns the key of the facts about a part of a group.
pub(super) fn key(path: &Path) -> Key {
    if path.members.is_empty() { Key::global(&path.root) } else { Key::Member(path.last().into()) }
}

/// Returns the written type of a part of a group, if it is declared.
fn declared_type<'a>(body: &Body<'a>, path: &Path) -> Option<&'a TypeName> {
    path.members.iter().try_fold(body.symbols.type_of_global(&path.root)?, |owner, name| {
        let members = body.symbols.record_behind(owner)?.fields;
        members.iter().find(|member| member.name == *name).map(|member| &member.kind)
    })
}

/// `owner.name`
pub(super) fn member(body: &mut Body, owner: Operand, name: &str) -> Translated<Operand> {
    let mut path = match owner {
        Operand::Value(record) => return member_of_record(body, record, name).map(Operand::Value),
        Operand::Group(path) => path,
    };
    let is_root = path.members.is_empty();
    let record = declared_type(body, &path).and_then(|kind| body.symbols.record_position(kind));
    let is_struct =
        record.is_some_and(|position| body.symbols.records[position].form == RecordForm::Struct);
    if is_struct && !is_root {
        let record = field_value(body, &path)?;
        return member_of_record(body, record, name).map(Operand::Value);
    }
    // Which struct it is that has the member changes as the program runs.
    if body.facts.usage(&key(&path)).is_assigned
        && !(is_root && CONTEXTS.contains(&path.root.as_str()))
    {
        return Err(Reason::ThroughPointer);
    }
    path.members.push(name.into());
    Ok(Operand::Group(path))
}

fn member_of_record(body: &Body, owner: Value, name: &str) -> Translated<Value> {
    let no_member = || Reason::NoMember(name.into());
    let Type::Record(record) = &owner.kind else { return Err(no_member()) };
    let member =
        record.members.iter().flatten().find(|member| member.name == name).ok_or_else(no_member)?;
    let code = Expr::Member(Box::new(owner.code), member.rust_name.clone());
    Ok(body.variable(code, member.kind.clone(), &Key::Member(name.into())))
}

/// Returns the field of `extra` that holds a part of a group.
pub(super) fn field_value(body: &mut Body, path: &Path) -> Translated<Value> {
    let key = key(path);
    let has_parts = body.facts.usage(&key).has_parts;
    let is_location = path.root == "yylloc"
        && matches!(&path.members[..], [only] if LOCATION_MEMBERS.contains(&only.as_str()));
    let declared = if path.is("yyextra") && has_parts { None } else { declared_type(body, path) };
    let no_type = || Reason::NoType(path.to_string());
    let kind = match (declared, body.round.known.variables.get(path)) {
        (Some(written), _) => {
            let role = if path.root == "yyextra" { Role::Variable } else { Role::Value };
            body.round
                .types
                .for_key(written, &key, role)
                .filter(|kind| *kind != Type::Void)
                .ok_or_else(no_type)?
        }
        _ if is_location => Type::INT,
        (None, Some(Type::Text)) if body.facts.is_nullable(&key) => Type::MaybeText,
        (None, Some(guess)) => guess.clone(),
        _ if has_parts || path.is("yyscanner") || path.is("yylloc") => return Err(no_type()),
        _ => Type::INT,
    };

    let is_in_context =
        matches!(path.root.as_str(), "yyextra" | "yylloc") && !path.members.is_empty();
    let name = if is_in_context { path.members.join(" ") } else { path.to_string() };
    let mut field = Field::new(FieldId::Part(path.clone()), &name, kind.clone());
    if is_location && kind == Type::INT && body.context.program.location_starts_at_one(body.symbols)
    {
        field.initial_value = Expr::Integer(1, "i32");
    }
    let is_guessed = declared.is_none() && !is_location;
    field.todo = remark(body, path, is_guessed).map(|what| Todo { at: body.at, what });
    let guess = if is_guessed { Some(path.clone()) } else { None };
    Ok(Value { guess, ..body.variable(Expr::Extra(Rc::new(field)), kind, &key) })
}

/// Returns what the user has to be told of a part that has become a field.
fn remark(body: &Body, path: &Path, is_guessed: bool) -> Option<String> {
    let is_context = CONTEXTS.contains(&path.root.as_str());
    let context =
        body.symbols.type_of_global(&path.root).and_then(|kind| body.symbols.record_behind(kind));
    let is_plain =
        context.is_none_or(|record| record.form == RecordForm::Struct) && path.members.len() <= 1;
    let has_initial_value = body
        .symbols
        .globals
        .get(path.root.as_str())
        .is_some_and(|global| global.variable.value.is_some());
    if path.root == "yylval" && !has_initial_value {
        return None;
    }
    if is_guessed {
        return Some(format!(
            "`{path}` is not declared, and is now a field of `extra` with a type that is guessed"
        ));
    }
    if is_context && is_plain && !has_initial_value {
        return None;
    }
    let root = &path.root;
    Some(format!(
        "`{path}` is now a field of `extra` on its own, which starts as zero and shares nothing with `{root}`"
    ))
}
