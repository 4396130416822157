//! C's conversions between types.

use lexgen_core::internal::variant_identifier;

use super::body::Host;
use super::translator::Translator;
use super::types::Type;
use super::value::Value;
use crate::c::tree::Integer;
use crate::rust::code::{Code, Precedence};

impl Translator<'_> {
    /// The value as an assignment to a variable of type `to` would make it.
    pub(super) fn convert(&mut self, value: &Value, to: &Type) -> Option<Value> {
        if to.is_text() {
            return self.convert_text(value, to);
        }
        if value.kind.is_number() && !value.is_null() || to.is_number() {
            [&value.kind, to].into_iter().for_each(|kind| self.note_number(kind));
        }
        let code = match (&value.kind, to) {
            (Type::Array(..) | Type::Reference(_) | Type::Group(_) | Type::Void, _) => return None,
            (Type::File | Type::Record(_), _) if value.kind == *to && value.place.is_some() => {
                value.code.then(".clone()")
            }
            _ if value.kind == *to => return Some(value.clone()),
            (_, Type::Bool) => return self.truth(value),
            _ if value.is_null() && (*to == Type::File || to.is_foreign()) => {
                Code::atom(self.zero(to))
            }
            (_, Type::Mode) => return self.mode_numbered(value),
            _ if value.kind.is_number() && to.is_number() => {
                return Some(self.convert_number(value, to));
            }
            _ => return None,
        };
        Some(Value::new(code, to.clone()))
    }

    fn convert_number(&mut self, value: &Value, to: &Type) -> Value {
        let name = to.primitive().unwrap_or_default();
        let constant = value.constant.zip(to.integer()).map(|(value, kind)| kind.wrap(value));
        let is_plain = value.is_literal
            || value.kind == Type::Bool
            || value.constant.is_some_and(|code| code <= 0);
        let code = match (constant, value.constant, &value.kind) {
            (Some(byte), ..) if to.is_byte() && value.kind.is_byte() => {
                return Value { kind: to.clone(), constant: Some(byte), ..value.clone() };
            }
            (Some(byte), ..) if is_plain && *to == Type::Char => {
                return Value { kind: Type::Char, constant, ..Value::literal(byte, Integer::BYTE) };
            }
            (Some(_), Some(number), _) if is_plain && *to == Type::Index => match number {
                0..=0x7FFF_FFFF => {
                    return Value { kind: Type::Index, ..Value::literal(number, Integer::LONG) };
                }
                _ => Value::literal(number, Integer::LONG).typed().cast(&name),
            },
            (Some(number), ..) if is_plain => {
                return Value::literal(number, to.integer().unwrap_or(Integer::INT));
            }
            (_, Some(number), _) if is_plain => {
                let code = Code::new(format!("{number}.0"), Precedence::Prefix);
                return Value { is_literal: true, ..Value::new(code, to.clone()) };
            }
            _ if value.kind.primitive().as_ref() == Some(&name) => value.code.clone(),
            _ if *to == Type::Index && value.length.is_some() => {
                value.length.clone().unwrap_or(value.code.clone())
            }
            (_, Some(0..), Type::Char) => value.code.cast(&name),
            (.., Type::Char) if to.integer().is_none_or(|kind| kind.bits > 8) => {
                value.code.cast("i8").cast(&name)
            }
            (.., Type::Bool | Type::Mode) if to.is_real() => value.code.cast("i32").cast(&name),
            (.., Type::Index) if to.is_real() => value.code.cast("isize").cast(&name),
            // Rust's cast of a real number saturates, so a narrow one goes by way of `int`.
            _ if value.kind.is_real() && to.integer().is_some_and(|kind| kind.bits < 32) => {
                value.typed().cast("i32").cast(&name)
            }
            _ => match &value.length {
                Some(length) if to.integer().is_some() && value.constant.is_none() => {
                    length.cast(&name)
                }
                _ => value.typed().cast(&name),
            },
        };
        let holds_length = to.integer().is_some_and(|kind| kind.bits >= 32);
        let length = if holds_length { value.length.clone() } else { None };
        Value { constant, length, ..Value::new(code, to.clone()) }
    }

    pub(super) fn promote(&mut self, value: &Value) -> Option<Value> {
        self.convert(value, &value.promoted_type()?)
    }

    /// Whether it is not zero, or not null.
    pub(super) fn truth(&mut self, value: &Value) -> Option<Value> {
        let code = match &value.kind {
            Type::Bool => return Some(value.clone()),
            _ if value.constant.is_some() => return Some(Value::truth(value.constant != Some(0))),
            Type::Null => return Some(Value::truth(false)),
            Type::Mode => value.code.binary("!=", &self.mode(0)?.code),
            Type::Float | Type::Double => value.code.binary("!=", &Code::atom("0.0")),
            kind if kind.is_number() => {
                value.length.as_ref().unwrap_or(&value.code).binary("!=", &Code::atom("0"))
            }
            Type::File => value.code.then(".is_null()").prefixed("!"),
            Type::MaybeText | Type::ForeignPointer(_) => value.code.then(".is_some()"),
            Type::String => return None,
            // What has no variable of its own is an allocation, which is never null.
            kind if kind.is_text()
                && value.guess.is_none()
                && !self.is_call_with_effects(&value.code) =>
            {
                return Some(Value::truth(true));
            }
            _ => return None,
        };
        Some(Value::new(code, Type::Bool))
    }

    pub(super) fn mode(&self, number: usize) -> Option<Value> {
        let name = variant_identifier(&self.context.job.grammar.modes.get(number)?.name.text);
        let is_in_rule = self.body.host == Host::Action && self.body.owner.starts_with('#');
        let code = format!("{}::{name}", if is_in_rule { "Mode" } else { "LexerMode" });
        Some(Value { constant: Some(number as i128), ..Value::atom(code, Type::Mode) })
    }

    fn mode_numbered(&mut self, number: &Value) -> Option<Value> {
        if let Some(number) = number.constant {
            return self.mode(number.try_into().ok()?);
        }
        let is_integer = number.kind.integer().is_some();
        let number = self.convert(number, &Type::INT)?;
        if !is_integer {
            return None;
        }
        if !self.definitions.has("mode_numbered") {
            let all = self
                .context
                .job
                .grammar
                .modes
                .iter()
                .map(|mode| variant_identifier(&mode.name.text));
            let all = String::from_iter(all.map(|name| format!("        LexerMode::{name},\n")));
            let text = format!(
                "fn mode_numbered(number: i32) -> LexerMode {{\n    let modes = [\n{all}    ];\n    modes[number as usize]\n}}"
            );
            self.define_function("mode_numbered", text);
        }
        Some(Value::atom(format!("mode_numbered({})", number.code), Type::Mode))
    }
}
