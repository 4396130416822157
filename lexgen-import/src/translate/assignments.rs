//! Assignments, and other expressions whose value is not used.

use super::body::{Body, Exit};
use super::expressions::{self, Element};
use super::scope::Operand;
use super::{calls, externals, flex, groups, output, strings, variables};
use crate::c::tree::{Expression, TypeName};
use crate::facts::Key;
use crate::reason::{Reason, Translated};
use crate::rust::effects::{Effects, Storage};
use crate::rust::{Block, Expr, Stmt, StmtKind};
use crate::types::Type;
use crate::values::{Offset, Value, arithmetic, text};

/// What is assigned to.
#[derive(Clone)]
enum Destination {
    Place(Value),
    /// A pointer to the character.
    Character(Value),
}

/// Returns the statements that do what an expression does.
pub(super) fn effects(body: &mut Body, expression: &Expression) -> Translated<Block> {
    match expression {
        Expression::Binary(",", pair) => {
            Ok([effects(body, &pair[0])?, effects(body, &pair[1])?].concat())
        }
        Expression::Cast(TypeName::Void, inner) => effects(body, inner),
        Expression::Binary("<<", _) if output::is_stream_output(expression) => {
            output::stream_output(body, expression)
        }
        Expression::Binary(operator @ ("&&" | "||"), pair) => {
            let test = expressions::condition(body, &pair[0])?.code;
            let test = if *operator == "&&" { test } else { test.negated() };
            Ok(vec![Stmt::if_then(test, effects(body, &pair[1])?)])
        }
        Expression::Conditional(parts) => {
            let condition = expressions::condition(body, &parts[0])?.code;
            Ok(vec![
                StmtKind::If {
                    condition,
                    then: effects(body, &parts[1])?,
                    otherwise: effects(body, &parts[2])?,
                }
                .into(),
            ])
        }
        Expression::Assign(None, pair) if pair[0].name() == Some("yy_start") => {
            flex::begin(body, &pair[1])
        }
        Expression::Assign(operator, pair) => with_step_last(body, *operator, pair),
        Expression::Postfix(operator, place) => {
            Ok(assignment(body, Some(operator), place, &Expression::int(1))?.0)
        }
        Expression::Call(callee, arguments) => {
            Ok(calls::call(body, callee, arguments, None)?.into_effects())
        }
        // A bare name that is not declared is surely a macro of some header.
        Expression::Name(name) if !is_declared(body, name) => {
            Ok(externals::call(body, name, &[], None, None)?.into_effects())
        }
        _ => match expressions::operand(body, expression, None)? {
            Operand::Value(value) => Ok(value.into_effects()),
            Operand::Group(_) => Ok(Vec::new()),
        },
    }
}

fn is_declared(body: &Body, name: &str) -> bool {
    body.has_variable(name)
        || body.symbols.constants.contains_key(name)
        || crate::flex_names::is_variable(name)
        || crate::flex_names::CONTEXTS.contains(&name)
}

/// `buffer[length++] = c` reads best as two statements, in that order.
fn with_step_last(
    body: &mut Body,
    operator: Option<&'static str>,
    [place, source]: &[Expression; 2],
) -> Translated<Block> {
    // A function could see that the step has not been taken.
    let has_call = source.has(|part| matches!(part, Expression::Call(..)));
    let stepped = match place {
        _ if has_call => None,
        Expression::Index(pair) => match &pair[1] {
            Expression::Postfix(step, index) => Some((
                Expression::Index(Box::new([pair[0].clone(), (**index).clone()])),
                step,
                index,
            )),
            _ => None,
        },
        Expression::Unary("*", pointer) => match &**pointer {
            Expression::Postfix(step, pointer) => {
                Some((Expression::Unary("*", pointer.clone()), step, pointer))
            }
            _ => None,
        },
        _ => None,
    };
    match stepped {
        Some((place, step, variable)) if variable.name().is_some() => {
            let (mut block, _) = assignment(body, operator, &place, source)?;
            block.extend(assignment(body, Some(step), variable, &Expression::int(1))?.0);
            Ok(block)
        }
        _ => Ok(assignment(body, operator, place, source)?.0),
    }
}

pub(super) fn as_value(
    body: &mut Body,
    operator: Option<&'static str>,
    [place, source]: &[Expression; 2],
) -> Translated<Value> {
    let (block, target) = assignment(body, operator, place, source)?;
    Ok(current(body, &target)?.after(block))
}

pub(super) fn postfix(
    body: &mut Body,
    operator: &'static str,
    place: &Expression,
) -> Translated<Value> {
    let (mut block, target) = destination(body, place)?;
    let mut old = match &target {
        Destination::Place(place) if place.kind.is_copy() => place.clone(),
        Destination::Place(_) => return Err(Reason::MovesCopy),
        Destination::Character(pointer) => text::character_at(pointer.clone())?,
    };
    block.push(Stmt::binding("old", &mut old.code));
    block.extend(update(body, &target, operator, &Expression::int(1))?);
    Ok(expressions::read(body, Operand::Value(old), None)?.after(block))
}

fn current(body: &mut Body, target: &Destination) -> Translated<Value> {
    match target {
        Destination::Place(place) => expressions::read(body, Operand::Value(place.clone()), None),
        Destination::Character(pointer) => text::character_at(pointer.clone()),
    }
}

/// Returns what `place` names, and the statements after which it can be named again and again.
fn destination(body: &mut Body, place: &Expression) -> Translated<(Block, Destination)> {
    let element = match place {
        Expression::Index(pair) => expressions::locate_element(body, &pair[0], &pair[1])?,
        Expression::Unary("*", pointer) => {
            expressions::locate_element(body, pointer, &Expression::int(0))?
        }
        _ => Element::Other(expressions::operand(body, place, None)?),
    };
    let mut before = Vec::new();
    let target = match element {
        Element::Character(mut pointer) => {
            let written = Storage::behind(&pointer.code);
            hoist_indices(&mut pointer.code, &written, &mut before);
            if let Offset::At(offset) | Offset::Found(offset) = &mut pointer.offset {
                hoist_index(offset, &written, &mut before);
            }
            Destination::Character(pointer)
        }
        Element::Other(operand) => {
            let mut place = assignable(body, operand)?;
            let written = Storage::behind(&place.code);
            hoist_indices(&mut place.code, &written, &mut before);
            Destination::Place(place)
        }
    };
    Ok((before, target))
}

/// Moves out of a place what could differ the next time, and adds it to `before`.
fn hoist_indices(place: &mut Expr, written: &Option<Storage>, before: &mut Block) {
    match place {
        Expr::Block(statements, inner) => {
            before.append(statements);
            *place = inner.take();
            hoist_indices(place, written, before);
        }
        Expr::Member(inner, _) | Expr::Deref(inner) => hoist_indices(inner, written, before),
        Expr::Index(parts) => {
            let [vector, index] = &mut **parts;
            hoist_indices(vector, written, before);
            hoist_index(index, written, before);
        }
        _ => {}
    }
}

/// An index could differ if it has effects, or if it reads what is about to be `written`.
fn hoist_index(index: &mut Expr, written: &Option<Storage>, before: &mut Block) {
    let is_written = |used: &Storage| Some(used) == written.as_ref();
    if !index.is_pure() || Effects::of_expression(index).touched.iter().any(is_written) {
        before.push(Stmt::binding("index", index));
    }
}

/// Returns an operand as a place. A part of a group is one even while nothing is known of its type.
fn assignable(body: &mut Body, operand: Operand) -> Translated<Value> {
    match operand {
        Operand::Group(path) => {
            let variable = Some(groups::key(&path));
            let unknown =
                |_| Value { guess: Some(path.clone()), variable, ..Value::void(Vec::new()) };
            Ok(groups::field_value(body, &path).unwrap_or_else(unknown))
        }
        Operand::Value(place)
            if place.code.is_place()
                && place.variable.is_some()
                && place.offset == Offset::Start =>
        {
            Ok(place)
        }
        Operand::Value(_) => Err(Reason::NotAssignable),
    }
}

/// Returns the variable whose address a function is given.
pub(super) fn lent_place(body: &mut Body, operand: Operand) -> Translated<Value> {
    let place = assignable(body, operand)?;
    let is_pointer = place.kind.buffer().is_some()
        || matches!(place.kind, Type::Slice | Type::LentBuffer | Type::Reference(_));
    if is_pointer || place.kind == Type::Void { Err(Reason::Address) } else { Ok(place) }
}

/// Returns the number that `&variable`, or a parameter that was given such an address, points at.
pub(super) fn lent_number(body: &mut Body, pointer: &Expression) -> Translated<Value> {
    let operand = match pointer.without_pointer_casts() {
        Expression::Unary("&", place) => expressions::operand(body, place, None)?,
        pointer => {
            expressions::operand(body, &Expression::Unary("*", Box::new(pointer.clone())), None)?
        }
    };
    let is_address = matches!(pointer.without_pointer_casts(), Expression::Unary("&", _));
    let place = lent_place(body, operand)?;
    if place.kind.is_number() && (is_address || matches!(place.code, Expr::Deref(_))) {
        Ok(place)
    } else {
        Err(Reason::Address)
    }
}

fn assignment(
    body: &mut Body,
    operator: Option<&'static str>,
    place: &Expression,
    source: &Expression,
) -> Translated<(Block, Destination)> {
    let (mut block, target) = destination(body, place)?;
    match (operator, &target) {
        (Some(operator), _) => block.extend(update(body, &target, operator, source)?),
        (None, Destination::Place(place)) => {
            block.push(store(&target, assigned_value(body, place, source)?)?)
        }
        (None, Destination::Character(_)) => {
            block.push(store(&target, expressions::value_for(body, source, &Type::Char)?.code)?)
        }
    }
    Ok((block, target))
}

/// Returns what `place` gets if `source` is assigned to it.
pub(super) fn assigned_value(
    body: &mut Body,
    place: &Value,
    source: &Expression,
) -> Translated<Expr> {
    let known = &body.round.known.variables;
    let is_open =
        |value: &Value| value.guess.as_ref().is_some_and(|path| !known.contains_key(path));
    let is_token_value = place.guess.as_ref().is_some_and(|path| path.root == "yylval");
    let key = place.variable.as_ref().unwrap_or(&Key::None);
    let hint = match &place.kind {
        _ if is_open(place)
            && body.facts.usage(key).is_written_through
            && source.call().is_some() =>
        {
            Some(&Type::Text)
        }
        // An unknown function that makes a token's value is more likely to make a node than a number.
        _ if is_open(place) && is_token_value && source.call().is_some() => Some(&Type::Unknown),
        Type::Cursor(_) | Type::MaybeCursor(_) => Some(&Type::Text),
        Type::Void => None,
        kind => Some(kind),
    };
    let value = expressions::hinted_value(body, source, hint)?;
    if let Some(path) = &place.guess
        && !is_open(&value)
    {
        body.findings.guesses.widen(path, &value);
    }
    match &place.kind {
        Type::Cursor(buffer) | Type::MaybeCursor(buffer) => {
            text::cursor_at(value, &variables::buffer(body, buffer)?, &place.kind)
        }
        Type::Slice if value.code != place.code => Err(Reason::DifferentBuffers),
        Type::Buffer(_) | Type::LentBuffer => Err(Reason::MovesCopy),
        Type::Void => Err(Reason::NotAssignable),
        kind => {
            if matches!(kind, Type::Text | Type::MaybeText | Type::Slice) {
                check_copy(body, &value, key)?;
            }
            Ok(expressions::converted(body, value, kind)?.code)
        }
    }
}

/// Checks that a copy or a slice of the text at `pointer` can stand in for it, once `target` has that.
pub(super) fn check_copy(body: &Body, pointer: &Value, target: &Key) -> Translated<()> {
    if (pointer.is_cut || pointer.offset != Offset::Start) && body.facts.usage(target).looks_back {
        return Err(Reason::LooksBack);
    }
    if text::is_new(pointer) || body.context.pointers.may_copy(&body.owner, target) {
        Ok(())
    } else {
        Err(Reason::BufferChanges)
    }
}

/// `target += operand`, and its like.
fn update(
    body: &mut Body,
    target: &Destination,
    operator: &'static str,
    operand: &Expression,
) -> Translated<Block> {
    let old = current(body, target)?;
    let mut operand = expressions::value(body, operand)?;
    let mut block = Vec::new();
    // C evaluates the operand first, which matters if that changes the target.
    let changes_target = !operand.is_pure()
        && Effects::of_expression(&operand.code).conflict_with(&Effects::of_expression(&old.code));
    if changes_target && operand.kind.is_number() {
        block.push(Stmt::binding("value", &mut operand.code));
        operand = Value::new(operand.code, operand.kind);
    }

    let kind = if let Destination::Place(place) = target { &place.kind } else { &Type::Char };
    let new = match (kind, operator) {
        (Type::String, "+") => return strings::append(old, operand),
        (Type::Cursor(_) | Type::MaybeCursor(_), "+" | "-") => {
            let buffer = old.clone();
            text::cursor_at(text::advanced(old, operator, operand)?, &buffer, kind)?
        }
        (Type::Slice, "+")
            if !body.facts.usage(old.variable.as_ref().unwrap_or(&Key::None)).looks_back =>
        {
            text::slice(text::advanced(old, operator, operand)?)?
        }
        (Type::Slice, _) => return Err(Reason::LooksBack),
        // `argv` is the one array that is a pointer too.
        (Type::Array(_, 0), "+") if body.exit == Exit::Main && operand.constant == Some(1) => {
            return Ok(vec![Stmt::evaluate(
                old.code.borrow_mut().method("remove", [Expr::index_literal(0)]),
            )]);
        }
        _ if kind.is_text() => return Err(Reason::MovesCopy),
        _ => {
            let guess = old.guess.clone();
            let result = arithmetic::binary(operator, old, operand)?;
            guess.iter().for_each(|path| body.findings.guesses.widen(path, &result));
            expressions::converted(body, result, kind)?.code
        }
    };
    block.push(store(target, new)?);
    Ok(block)
}

fn store(target: &Destination, value: Expr) -> Translated<Stmt> {
    match target.clone() {
        Destination::Place(place) => Ok(Stmt::assign(place.code, value)),
        Destination::Character(pointer) => {
            let (buffer, offset) = text::writable(pointer)?;
            Ok(Stmt::evaluate(Expr::library("put", vec![buffer, offset.into_index(), value])))
        }
    }
}
