//! `&&`, `||` and `?:`, which evaluate only some of their operands.

use super::{condition, hinted_value};
use crate::c::tree::Expression;
use crate::facts::Key;
use crate::reason::{Reason, Translated};
use crate::rust::Expr;
use crate::translate::body::Body;
use crate::types::Type;
use crate::values::conversions::convert;
use crate::values::{Offset, Value, arithmetic, text};

pub(super) fn logical(
    body: &mut Body,
    operator: &'static str,
    [left, right]: &[Expression; 2],
) -> Translated<Value> {
    let left = condition(body, left)?;
    match left.constant {
        Some(known) if (known != 0) == (operator == "||") => Ok(left),
        Some(_) => condition(body, right),
        None => Ok(Value::new(
            Expr::Logical(operator, Box::new([left.code, condition(body, right)?.code])),
            Type::Bool,
        )),
    }
}

pub(super) fn conditional(
    body: &mut Body,
    [test, then, otherwise]: &[Expression; 3],
    hint: Option<&Type>,
) -> Translated<Value> {
    let test = condition(body, test)?.code;
    let branches = [hinted_value(body, then, hint)?, hinted_value(body, otherwise, hint)?];
    let [first, second] = &branches;
    let kind = match (&first.kind, &second.kind) {
        (Type::String, _) | (_, Type::String) => Type::String,
        (left, right) if left.is_text() || right.is_text() => {
            return pointer_by_case(body, test, branches);
        }
        (left, right) if left == right => left.clone(),
        (left, right) if left.is_number() && right.is_number() => {
            arithmetic::common(first, second)?
        }
        (_, right) if first.is_null() => right.clone(),
        (left, _) => left.clone(),
    };
    let [first, second] = branches.map(|branch| convert(branch, &kind));
    Ok(Value::new(Expr::If(Box::new([test, first?.code, second?.code])), kind))
}

/// Returns `test ? first : second` for pointers: an offset, a view or a copy, whichever can be had.
fn pointer_by_case(body: &Body, test: Expr, [first, second]: [Value; 2]) -> Translated<Value> {
    let choice = |first, second| Expr::If(Box::new([test, first, second]));
    let is_nullable = |side: &Value| {
        side.is_null() || side.kind == Type::MaybeText || matches!(side.offset, Offset::Found(_))
    };
    let is_plain = |side: &Value| side.is_pure() && !is_nullable(side);
    let hides_null = first.hides_null || second.hides_null;
    let is_cut = [&first, &second].iter().any(|side| side.is_cut || side.offset != Offset::Start);
    let is_view =
        |side: &Value| is_plain(side) && (side.code.is_place() || side.kind == Type::Slice);

    if first.code == second.code && is_view(&first) && is_view(&second) {
        let offset =
            Offset::At(choice(first.offset.clone().into_index(), second.offset.into_index()));
        return Ok(Value { offset, hides_null, ..first });
    }
    let value = if is_view(&first) && is_view(&second) {
        Value::new(
            choice(text::exact_slice(text::slice(first)?), text::slice(second)?),
            Type::Slice,
        )
    } else if text::is_new(&first) && text::is_new(&second)
        || body.context.pointers.may_copy(&body.owner, &Key::Choice(body.owner.clone()))
    {
        let kind =
            if is_nullable(&first) || is_nullable(&second) { Type::MaybeText } else { Type::Text };
        Value::new(choice(convert(first, &kind)?.code, convert(second, &kind)?.code), kind)
    } else {
        return Err(Reason::BufferChanges);
    };
    Ok(Value { hides_null, is_cut, ..value })
}
