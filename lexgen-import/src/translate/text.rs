//! Pointers to characters. Each is some bytes and an offset into them. A variable either has its own
//! copy of the bytes, or is an index into another variable's; code that could tell a copy from a
//! pointer is left to port.

use super::borrows::{Argument, mutable};
use super::translator::Translator;
use super::types::Type;
use super::value::Value;
use crate::c::tree::{Expression, Integer};
use crate::rust::code::Code;

impl Translator<'_> {
    /// The variable that a cursor points into.
    pub(super) fn buffer(&mut self, key: &str) -> Option<Value> {
        let name = key.rsplit("::").next()?;
        self.name(name).filter(|buffer| {
            buffer.kind.is_text()
                && buffer.offset.is_none()
                && (name == "yytext" || buffer.place.as_deref() == Some(key))
        })
    }

    /// What a cursor into the variable with this key has to hold, to be `pointer`.
    pub(super) fn offset_in(&mut self, key: &str, pointer: &Value) -> Option<Value> {
        let is_within = pointer.is_null() || self.buffer(key)?.code == pointer.code;
        is_within
            .then(|| Value::new(pointer.offset.clone().unwrap_or(Code::atom("0")), Type::Index))
    }

    /// `text + distance`, `text - distance`, or the distance between two pointers.
    pub(super) fn advanced(
        &mut self,
        text: Value,
        operator: &str,
        operand: &Expression,
    ) -> Option<Value> {
        let zero = || Code::atom("0_usize");
        if self.is_text(operand) {
            let other = self.value(operand)?;
            if operator == "+" {
                return self.concatenated(&text, &other);
            }
            if text.code != other.code {
                return None;
            }
            let end = text.offset?;
            return Some(match other.offset {
                None => Value::from_length(end, Integer::LONG),
                Some(start) => Value::new(
                    typed(&end).then(&format!(".wrapping_sub({start})")).cast("i64"),
                    Type::Integer(Integer::LONG),
                ),
            });
        }
        if self.constant_value(operand) == Some(0) {
            return Some(text);
        }
        let distance = self.index(operand)?;
        let offset = match (&text.offset, operator) {
            (None, "+") => distance,
            // A slice has nothing before its start.
            (None, _) if text.kind == Type::Slice => return None,
            (offset, _) => {
                let method = if operator == "+" { "wrapping_add" } else { "wrapping_sub" };
                typed(&offset.clone().unwrap_or_else(zero)).then(&format!(".{method}({distance})"))
            }
        };
        // Behind a parameter there can be more text, which the slice does not have.
        let goes_back = self.constant_value(operand).is_some_and(|distance| distance < 0)
            && text.offset.is_none();
        (!goes_back).then_some(Value { offset: Some(offset), ..text })
    }

    /// All of the bytes, whatever the offset, as a `&[u8]`.
    fn whole_slice(&self, text: &Value) -> Option<Code> {
        match text.kind {
            Type::Slice => Some(text.code.clone()),
            Type::LentBuffer => Some(text.code.then(".as_slice()")),
            Type::Buffer(_) | Type::Text | Type::String => Some(text.code.prefixed("&")),
            Type::MaybeText => Some(text.code.then(".as_deref().unwrap_or_default()")),
            _ => None,
        }
    }

    pub(super) fn slice(&mut self, text: &Value) -> Option<Code> {
        let whole = self.whole_slice(text)?;
        Some(match &text.offset {
            None => whole,
            Some(offset) => {
                self.call("c::after", vec![Argument::Text(whole), Argument::Owned(offset.clone())])
            }
        })
    }

    pub(super) fn text_argument(&mut self, expression: &Expression) -> Option<Argument> {
        let text = self.value_as_hinted(expression, Some(&Type::Text))?;
        self.slice(&text).map(Argument::Text)
    }

    pub(super) fn character_at(&mut self, pointer: &Value) -> Option<Value> {
        if pointer.offset.is_none() && pointer.code.text == "lex.text()" && self.body.has_text {
            return Some(Value::atom("lex.text()[0]", Type::Char));
        }
        let offset = pointer.offset.clone().unwrap_or(Code::atom("0"));
        let arguments = vec![Argument::Text(self.whole_slice(pointer)?), Argument::Owned(offset)];
        Some(Value::new(self.call("c::at", arguments), Type::Char))
    }

    /// The bytes that a pointer is into, as a `&mut Vec<u8>`.
    pub(super) fn writable(&mut self, text: &Value) -> Option<Argument> {
        if self.body.shared.contains(text.place.as_ref()?) {
            return None;
        }
        self.body.path.has_effects = true;
        self.body.path.values_set.extend(text.path.clone());
        match text.kind {
            Type::Buffer(_) | Type::Text | Type::String => {
                Some(Argument::Mutable(text.code.clone()))
            }
            Type::LentBuffer => Some(Argument::Mutable(text.code.prefixed("*"))),
            Type::MaybeText => Some(Argument::Mutable(
                mutable(&text.code).then(".get_or_insert_default()").prefixed("*"),
            )),
            _ => None,
        }
    }

    /// Whether a copy of `source` can stand in for the pointer, once that is assigned to `place`.
    pub(super) fn may_copy(&mut self, source: &Value, place: &Value) -> bool {
        let is_written = |key: &Option<String>| {
            key.as_ref().is_some_and(|key| self.facts.usage(key).is_written_through)
        };
        let is_same = source.code == place.code && source.offset.is_none();
        let other_place = if is_same { None } else { source.place.as_ref() };
        let Some(key) = other_place else {
            return !is_written(&place.place)
                || place.place.as_ref().is_some_and(|key| self.facts.owns_its_text(key));
        };
        if is_written(&place.place) {
            return false;
        }
        // A parser takes a token's value before the buffer is used again.
        let is_handed_on = place.path.is_some();
        let is_local = key.contains("::") && !source.code.text.starts_with("lex");
        if is_written(&source.place) {
            self.body.shared.insert(key.clone());
        }
        !is_written(&source.place) || is_handed_on || is_local && source.kind != Type::LentBuffer
    }

    pub(super) fn convert_text(&mut self, value: &Value, to: &Type) -> Option<Value> {
        let is_temporary = value.place.is_none() && value.offset.is_none();
        let code = match (&value.kind, to) {
            (_, Type::Text | Type::MaybeText) if value.is_null() => Code::atom(self.zero(to)),
            (_, Type::Slice) if value.is_null() => Code::atom("b\"\""),
            (_, Type::Slice) => self.slice(value)?,
            (Type::MaybeText, Type::MaybeText)
            | (Type::Text, Type::Text)
            | (Type::String, Type::String)
                if value.offset.is_none() =>
            {
                if is_temporary {
                    value.code.clone()
                } else {
                    value.code.then(".clone()")
                }
            }
            (_, Type::MaybeText) => {
                Code::atom(format!("Some({})", self.convert_text(value, &Type::Text)?.code))
            }
            (Type::MaybeText, Type::Text) if is_temporary => {
                value.code.then(".unwrap_or_default()")
            }
            (Type::Slice, Type::Text | Type::String)
                if is_temporary && value.code.text.starts_with("b\"") =>
            {
                match &*value.code.text {
                    "b\"\"" => Code::atom("Vec::new()"),
                    literal if *to == Type::Text || !literal.contains("\\x00") => {
                        value.code.then(".to_vec()")
                    }
                    _ => return None,
                }
            }
            (_, Type::Text | Type::String) => {
                let text = Argument::Text(self.slice(value)?);
                self.call("c::strdup", vec![text])
            }
            _ => return None,
        };
        Some(Value::new(code, to.clone()))
    }

    /// Compares two pointers into one buffer, or a `std::string` with other text.
    pub(super) fn compare_text(
        &mut self,
        operator: &str,
        left: &Value,
        right: &Value,
    ) -> Option<Value> {
        let code = if left.kind == Type::String || right.kind == Type::String {
            let [left, right] =
                [self.convert(left, &Type::String)?, self.convert(right, &Type::String)?];
            left.code.binary(operator, &right.code)
        } else if left.code == right.code && left.kind.is_text() {
            let [left, right] = [left, right].map(|side| {
                side.offset.as_ref().map_or(Code::atom("0"), |offset| typed(offset).cast("isize"))
            });
            left.binary(operator, &right)
        } else {
            return None;
        };
        Some(Value::new(code, Type::Bool))
    }
}

/// An offset that can have a method called on it, though it may be a bare number.
fn typed(offset: &Code) -> Code {
    offset
        .text
        .parse::<usize>()
        .map_or(offset.clone(), |number| Code::atom(format!("{number}_usize")))
}
