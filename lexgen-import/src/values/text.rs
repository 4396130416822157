//! Pointers to characters. Each is a buffer and an offset into it.

use super::conversions::index;
use super::{Offset, Value};
use crate::c::tree::Integer;
use crate::reason::{Reason, Translated};
use crate::rust::{Builtin, Callee, Expr, Nature, Query, Syntax};
use crate::types::Type;

impl Offset {
    /// Returns the offset as a `usize`. To use a null pointer is a panic.
    pub(crate) fn into_index(self) -> Expr {
        match self {
            Offset::Start => Expr::index_literal(0),
            Offset::At(offset) => offset,
            Offset::Found(found) => found.method("unwrap", []),
        }
    }
}

fn view(receiver: Expr, method: &'static str) -> Expr {
    receiver.method(method, []).with_nature(Nature::View)
}

/// Returns whether a pointer is null, or is to a literal or to text that nothing else points at.
pub(crate) fn is_new(pointer: &Value) -> bool {
    match &pointer.code {
        Expr::Call(Callee::Builtin(builtin), _) => builtin.syntax == Syntax::Library,
        Expr::Call(Callee::Stub(_), _) | Expr::Bytes(_) | Expr::Zero(_) => true,
        _ => pointer.is_null(),
    }
}

/// Returns all of a pointer's buffer as a `&[u8]`, and the pointer's offset.
pub(crate) fn parts(pointer: Value) -> Translated<(Expr, Offset)> {
    let whole = match (&pointer.kind, pointer.code) {
        (Type::Slice, code) => code,
        (Type::Text | Type::String, Expr::Zero(_)) => Expr::Bytes(Vec::new()),
        (Type::LentBuffer, code) => view(code.borrow(), "as_slice"),
        (Type::Buffer(_) | Type::Text | Type::String, code) => code.borrow(),
        (Type::MaybeText, code) => view(view(code.borrow(), "as_deref"), "unwrap_or_default"),
        _ => return Err(Reason::Conversion),
    };
    Ok((whole, pointer.offset))
}

/// Returns the text from a pointer on, as a `&[u8]`.
pub(crate) fn slice(pointer: Value) -> Translated<Expr> {
    Ok(match parts(pointer)? {
        (whole, Offset::Start) => whole,
        (whole, offset) => {
            Expr::library("after", vec![whole, offset.into_index()]).with_nature(Nature::View)
        }
    })
}

/// Returns a view with the very type `&[u8]`, for a place where Rust would not coerce it to that.
pub(crate) fn exact_slice(view_of_text: Expr) -> Expr {
    match view_of_text {
        Expr::Borrow(_) | Expr::Bytes(_) => view(view_of_text, "as_slice"),
        _ => view_of_text,
    }
}

/// Returns a pointer's buffer as a `&mut Vec<u8>`, and its offset.
pub(crate) fn writable(pointer: Value) -> Translated<(Expr, Offset)> {
    let place = match (&pointer.kind, pointer.code) {
        (_, Expr::Query(Query::Text)) => return Err(Reason::WritesMatch),
        (_, code) if !code.is_place() => return Err(Reason::ReadOnly),
        (Type::Buffer(_) | Type::Text | Type::String, code) => code,
        (Type::LentBuffer, code) => code.deref(),
        (Type::MaybeText, code) => view(code.borrow_mut(), "get_or_insert_default").deref(),
        _ => return Err(Reason::ReadOnly),
    };
    Ok((place.borrow_mut(), pointer.offset))
}

/// `*pointer`
pub(crate) fn character_at(pointer: Value) -> Translated<Value> {
    let (whole, offset) = parts(pointer)?;
    Ok(Value::new(Expr::library("at", vec![whole, offset.into_index()]), Type::Char))
}

/// `pointer + distance` or `pointer - distance`.
pub(crate) fn advanced(pointer: Value, operator: &str, distance: Value) -> Translated<Value> {
    let goes_back = (operator == "-") != distance.constant.is_some_and(|known| known < 0);
    if distance.constant == Some(0) {
        return Ok(pointer);
    }
    if pointer.offset == Offset::Start
        && (goes_back || pointer.is_cut && distance.length().is_none())
    {
        return Err(Reason::LooksBack);
    }
    let distance = as_distance(distance)?;
    let offset = match pointer.offset {
        Offset::Start if operator == "+" => distance,
        offset => {
            let method = if operator == "+" { "wrapping_add" } else { "wrapping_sub" };
            offset.into_index().method(method, [distance])
        }
    };
    Ok(Value { offset: Offset::At(offset), hides_null: false, ..pointer })
}

/// Returns an integer as a `usize`. In the common `length - 1`, it spares the casts to `int` and back.
pub(crate) fn as_distance(value: Value) -> Translated<Expr> {
    if let Expr::Call(Callee::Builtin(Builtin { name: "wrapping_sub", .. }), operands) = &value.code
        && let [
            Expr::Cast { value: length, from: "usize", .. },
            Expr::Integer(less @ 0..=0xFFFF, _),
        ] = &operands[..]
        && value.kind != Type::Integer(Integer::UNSIGNED)
    {
        return Ok((**length).clone().method("wrapping_sub", [Expr::Integer(*less, "usize")]));
    }
    index(value)
}

/// Returns the offsets of two pointers, if they are into the same buffer.
fn offsets(left: Value, right: Value) -> Translated<[Offset; 2]> {
    let is_same = left.kind.is_text() && left.code == right.code && left.code.is_pure();
    let is_variable = left.variable.is_some() || left.code == Expr::Query(Query::Text);
    if is_same && is_variable {
        Ok([left.offset, right.offset])
    } else {
        Err(Reason::DifferentBuffers)
    }
}

/// `end - start`
pub(crate) fn distance(end: Value, start: Value) -> Translated<Value> {
    let difference = match offsets(end, start)? {
        [end, Offset::Start] => end.into_index(),
        [end, start] => end.into_index().method("wrapping_sub", [start.into_index()]),
    };
    Ok(Value::new(difference.cast("usize", "i64"), Type::LONG))
}

/// Compares two pointers into one buffer, or a `std::string` with other text.
pub(super) fn compare(operator: &'static str, left: Value, right: Value) -> Translated<Expr> {
    if left.kind == Type::String || right.kind == Type::String {
        return Ok(exact_slice(contents(left)?).compare(operator, contents(right)?));
    }
    let is_equality = matches!(operator, "==" | "!=");
    let offsets = offsets(left, right)?;
    let may_be_null = offsets.iter().any(|offset| matches!(offset, Offset::Found(_)));
    let [left, right] = offsets.map(|offset| match offset {
        Offset::Found(found) if is_equality => found,
        offset if is_equality && may_be_null => Expr::standard("Some", vec![offset.into_index()]),
        offset if is_equality => offset.into_index(),
        // A pointer may have been moved to just before its buffer.
        Offset::Start => Expr::Integer(0, "isize"),
        offset => offset.into_index().cast("usize", "isize"),
    });
    Ok(left.compare(operator, right))
}

/// Returns the bytes that some text has as a string: all of a `std::string`, or else those before the NUL.
pub(crate) fn contents(text: Value) -> Translated<Expr> {
    if text.kind == Type::String {
        return slice(text);
    }
    Ok(match slice(text)? {
        Expr::Bytes(literal) => {
            Expr::Bytes(literal.into_iter().take_while(|&byte| byte != 0).collect())
        }
        text => Expr::library("string", vec![text]).with_nature(Nature::View),
    })
}

/// `left + right`, where one is a `std::string`.
pub(crate) fn concatenated(left: Value, right: Value) -> Translated<Value> {
    if left.kind != Type::String && right.kind != Type::String {
        return Err(Reason::NotANumber);
    }
    Ok(Value::new(Expr::Call(Callee::Join, vec![contents(left)?, contents(right)?]), Type::String))
}

/// Returns what a cursor of type `cursor` has to hold to be `pointer`. `buffer` is its buffer.
pub(crate) fn cursor_at(pointer: Value, buffer: &Value, cursor: &Type) -> Translated<Expr> {
    if pointer.is_null() {
        return Ok(Expr::Zero(cursor.clone()));
    }
    // A pointer that has just been assigned comes with the statements that do so.
    let (before, code) = match pointer.code {
        Expr::Block(statements, code) => (statements, *code),
        code => (Vec::new(), code),
    };
    if code != buffer.code {
        return Err(Reason::DifferentBuffers);
    }
    let held = match (cursor, pointer.offset) {
        (Type::MaybeCursor(_), Offset::Found(found)) => found,
        (Type::MaybeCursor(_), Offset::Start) if pointer.kind == Type::MaybeText => {
            code.borrow().method("is_some", []).method("then_some", [Expr::index_literal(0)])
        }
        (Type::MaybeCursor(_), offset) => Expr::standard("Some", vec![offset.into_index()]),
        // A pointer that is never tested may still be null, as long as it is not used.
        (_, Offset::Found(found)) => found.method("unwrap_or", [Expr::index_literal(0)]),
        (_, offset) => offset.into_index(),
    };
    Ok(held.after(before))
}

/// Converts text to the type `to`, which makes a copy unless that is a slice or the text is new.
pub(super) fn converted(value: Value, to: &Type) -> Translated<Expr> {
    let is_whole = value.offset == Offset::Start;
    let is_temporary = is_whole && !value.code.is_place();
    Ok(match (&value.kind, to) {
        (_, Type::Text | Type::MaybeText) if value.is_null() => Expr::Zero(to.clone()),
        (_, Type::Slice) if value.is_null() => Expr::Bytes(Vec::new()),
        (_, Type::Slice) => slice(value)?,
        (Type::Text | Type::MaybeText | Type::String, _) if value.kind == *to && is_temporary => {
            value.code
        }
        (Type::Text | Type::MaybeText | Type::String, _) if value.kind == *to && is_whole => {
            value.code.borrow().method("clone", [])
        }
        (Type::MaybeText, Type::Text) if is_temporary => value.code.method("unwrap_or_default", []),
        (_, Type::MaybeText | Type::Text) if matches!(value.offset, Offset::Found(_)) => {
            let Ok((whole, Offset::Found(found))) = parts(value) else {
                return Err(Reason::Conversion);
            };
            let copy = Expr::library("copy_from", vec![whole, found]);
            if *to == Type::Text { copy.method("unwrap_or_default", []) } else { copy }
        }
        (_, Type::MaybeText) => Expr::standard("Some", vec![converted(value, &Type::Text)?]),
        (_, Type::Text) => owned(slice(value)?, to),
        (_, Type::String) => owned(contents(value)?, to),
        _ => return Err(Reason::NotAssignable),
    })
}

fn owned(text: Expr, kind: &Type) -> Expr {
    match text {
        Expr::Bytes(literal) if literal.is_empty() => Expr::Zero(kind.clone()),
        text => text.method("to_vec", []),
    }
}
