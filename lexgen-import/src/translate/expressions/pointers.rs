//! Casts, addresses, and what a pointer points at.

use super::{operand, read, value, value_for};
use crate::c::tree::{Expression, TypeName};
use crate::facts::{Key, Owner};
use crate::reason::{Reason, Translated};
use crate::rust::{Expr, Path, Query};
use crate::translate::body::Body;
use crate::translate::groups;
use crate::translate::scope::Operand;
use crate::types::{Role, Type};
use crate::values::{Offset, Value, text};

pub(super) fn cast(body: &mut Body, written: &TypeName, inner: &Expression) -> Translated<Operand> {
    let kind = body.round.types.for_key(written, &Key::None, Role::Value);
    if !matches!(body.symbols.expanded(written), TypeName::Pointer(_)) {
        return match kind {
            Some(kind) if kind.is_number() => {
                let value = value_for(body, inner, &kind)?;
                Ok(Operand::Value(Value { variable: None, guess: None, ..value }))
            }
            Some(Type::Foreign(name)) => Err(Reason::Opaque(name)),
            _ => Err(Reason::Cast),
        };
    }
    let operand = operand(body, inner, kind.as_ref())?;
    let Operand::Value(value) = &operand else { return Ok(operand) };
    match kind {
        _ if value.is_null() => Ok(Operand::Value(Value::null())),
        Some(to)
            if value.kind == to
                || to.is_text() && (value.kind.is_text() || value.kind.buffer().is_some()) =>
        {
            Ok(operand)
        }
        _ => Err(Reason::Cast),
    }
}

pub(super) fn address(body: &mut Body, place: &Expression) -> Translated<Operand> {
    if let Expression::Index(pair) = place {
        let pointer = value(body, &pair[0])?;
        if !pointer.kind.is_text() {
            return Err(Reason::Address);
        }
        return text::advanced(pointer, "+", value(body, &pair[1])?).map(Operand::Value);
    }
    match operand(body, place, None)? {
        group @ Operand::Group(_) => Ok(group),
        Operand::Value(_) => Err(Reason::Address),
    }
}

/// What `pointer[index]` is.
pub(in crate::translate) enum Element {
    /// A pointer to the character.
    Character(Value),
    Other(Operand),
}

pub(in crate::translate) fn locate_element(
    body: &mut Body,
    pointer: &Expression,
    index: &Expression,
) -> Translated<Element> {
    let is_first = body.constant_value(index) == Some(0);
    let owner = match operand(body, pointer, Some(&Type::Text))? {
        // `*group` is the struct that the group points at, unless it is known to be text or an array.
        Operand::Group(path) if is_first && !is_indexable(body, &path) => {
            return Ok(Element::Other(Operand::Group(path)));
        }
        owner => read(body, owner, Some(&Type::Text))?,
    };
    let key = owner.variable.as_ref().map_or(Key::None, Key::element);
    let element = match owner.kind {
        Type::Reference(target) if is_first => body.variable(owner.code.deref(), *target, &key),
        Type::Array(element, _) => {
            let index = text::as_distance(value(body, index)?)?;
            body.variable(owner.code.index(index), *element, &key)
        }
        _ if owner.kind.is_text() => {
            return text::advanced(owner, "+", value(body, index)?).map(Element::Character);
        }
        _ => return Err(Reason::ThroughPointer),
    };
    Ok(Element::Other(Operand::Value(element)))
}

fn is_indexable(body: &mut Body, path: &Path) -> bool {
    let kind = groups::field_value(body, path).map(|value| value.kind);
    !path.is("yylval") && kind.is_ok_and(|kind| kind.is_text() || matches!(kind, Type::Array(..)))
}

pub(super) fn element(
    body: &mut Body,
    pointer: &Expression,
    index: &Expression,
) -> Translated<Operand> {
    let pointer = match locate_element(body, pointer, index)? {
        Element::Character(pointer) => pointer,
        Element::Other(element) => return Ok(element),
    };
    let shorten = &body.context.features.shorten_match;
    let is_whole_match = pointer.code == Expr::Query(Query::Text)
        && !shorten.contains(&body.owner)
        && !shorten.contains(&Owner::Before);
    let character = match pointer.offset {
        Offset::Start if is_whole_match && body.matched.least_length > 0 => {
            Value::new(pointer.code.index(Expr::index_literal(0)), Type::Char)
        }
        Offset::At(index @ Expr::Integer(at, _))
            if is_whole_match && at < body.matched.least_length as i128 =>
        {
            Value::new(pointer.code.index(index), Type::Char)
        }
        _ => text::character_at(pointer)?,
    };
    Ok(Operand::Value(character))
}
