//! Operators on numbers, with C's promotions, signs and overflow.

use super::translator::Translator;
use super::types::Type;
use super::value::Value;
use crate::c::constants::{Constant, common_type};
use crate::c::tree::{Expression, Integer};
use crate::rust::code::Code;

/// Each comparison, with its opposite.
const COMPARISONS: [[&str; 2]; 6] =
    [["==", "!="], ["!=", "=="], ["<", ">="], [">=", "<"], [">", "<="], ["<=", ">"]];

/// The type that two operands are both converted to.
pub(crate) fn common(left: &Value, right: &Value) -> Option<Type> {
    let kinds = [left.promoted_type()?, right.promoted_type()?];
    let widest_real = [Type::Double, Type::Float].into_iter().find(|real| kinds.contains(real));
    widest_real
        .or_else(|| Some(Type::Integer(common_type(kinds[0].integer()?, kinds[1].integer()?))))
}

fn opposite(comparison: &str) -> Option<&'static str> {
    COMPARISONS.into_iter().find(|[known, _]| *known == comparison).map(|[_, opposite]| opposite)
}

fn constant(value: &Value) -> Option<Constant> {
    Some(Constant { value: value.constant?, kind: value.promoted_type()?.integer()? })
}

/// `value.method(argument)`, in a form that does not leave the type of a literal open.
fn method(value: &Value, name: &str, argument: &str) -> Code {
    value.typed().then(&format!(".{name}({argument})"))
}

impl Translator<'_> {
    pub(super) fn unary(&mut self, operator: &str, operand: &Expression) -> Option<Value> {
        if operator == "!" {
            return self.negation(operand);
        }
        let value = self.value(operand)?;
        let value = self.promote(&value)?;
        let folded = constant(&value).and_then(|constant| constant.unary(operator));
        let code = match (operator, folded) {
            ("+", _) => return Some(Value { place: None, ..value }),
            (_, Some(Constant { value: number, kind })) if value.is_literal => {
                return Some(Value::literal(number, kind));
            }
            ("-", _) if value.kind.is_real() => value.typed().prefixed("-"),
            ("-", _) => method(&value, "wrapping_neg", ""),
            ("~", _) if !value.kind.is_real() => value.code.prefixed("!"),
            _ => return None,
        };
        Some(Value { constant: folded.map(|folded| folded.value), ..Value::new(code, value.kind) })
    }

    /// `!operand`
    pub(super) fn negation(&mut self, operand: &Expression) -> Option<Value> {
        let (operator, left, right) = match operand {
            Expression::Binary(operator, pair) if opposite(operator).is_some() => {
                (*operator, self.value(&pair[0])?, self.value(&pair[1])?)
            }
            _ => ("!=", self.value(operand)?, Value::literal(0, Integer::INT)),
        };
        // With a NaN, an order and its opposite are both false.
        if (left.kind.is_real() || right.kind.is_real()) && !matches!(operator, "==" | "!=") {
            return Some(Value::new(
                self.compare(operator, &left, &right)?.code.negated(),
                Type::Bool,
            ));
        }
        self.compare(opposite(operator)?, &left, &right)
    }

    pub(super) fn binary(&mut self, operator: &str, pair: &[Expression; 2]) -> Option<Value> {
        if let Some(count) = self.element_count(pair)
            && operator == "/"
        {
            return Some(count);
        }
        let left = self.value(&pair[0])?;
        if left.kind.is_text() && matches!(operator, "+" | "-") {
            // A number that is added to a `std::string` is a character, and no offset.
            let adds_character = left.kind == Type::String && !self.is_text(&pair[1]);
            let advanced = self.advanced(left, operator, &pair[1]);
            return if adds_character { None } else { advanced };
        }
        let right = self.value(&pair[1])?;
        match opposite(operator) {
            Some(_) => self.compare(operator, &left, &right),
            None => self.calculate(operator, &left, &right),
        }
    }

    pub(super) fn calculate(
        &mut self,
        operator: &str,
        left: &Value,
        right: &Value,
    ) -> Option<Value> {
        [left, right].into_iter().for_each(|side| self.note_number(&side.kind));
        let is_shift = matches!(operator, "<<" | ">>");
        let kind = if is_shift { left.promoted_type()? } else { common(left, right)? };
        let folded = constant(left)
            .zip(constant(right))
            .and_then(|(left, right)| left.binary(operator, right));
        if let Some(Constant { value, kind }) = folded
            && left.is_literal
            && right.is_literal
        {
            return Some(Value::literal(value, kind));
        }
        let left = self.convert(left, &kind)?;
        let count = Type::Integer(Integer::UNSIGNED);
        let shifts_by_real = is_shift && right.kind.is_real();
        let right = self.convert(right, if is_shift { &count } else { &kind })?;
        if shifts_by_real {
            return None;
        }
        let plain = || {
            if right.is_literal { left.typed() } else { left.code.clone() }
                .binary(operator, &right.code)
        };
        let is_safe_divisor = right.constant.is_some_and(|divisor| divisor > 0);
        let wrapping = |name| method(&left, &format!("wrapping_{name}"), &right.code.text);
        let code = match operator {
            "+" | "-" | "*" | "/" if kind.is_real() => plain(),
            _ if kind.is_real() => return None,
            "+" => wrapping("add"),
            "-" => wrapping("sub"),
            "*" => wrapping("mul"),
            "/" | "%" if is_safe_divisor => plain(),
            "/" => wrapping("div"),
            "%" => wrapping("rem"),
            "<<" | ">>" if right.constant.is_some_and(|count| count < 32) => {
                left.typed().binary(operator, &right.code)
            }
            "<<" => wrapping("shl"),
            ">>" => wrapping("shr"),
            "&" | "|" | "^" => plain(),
            _ => return None,
        };
        Some(Value { constant: folded.map(|folded| folded.value), ..Value::new(code, kind) })
    }

    fn compare(&mut self, operator: &str, left: &Value, right: &Value) -> Option<Value> {
        let is_equality = matches!(operator, "==" | "!=");
        let boolean = |code| Some(Value::new(code, Type::Bool));
        if let Some(folded) = constant(left)
            .zip(constant(right))
            .and_then(|(left, right)| left.binary(operator, right))
        {
            return Some(Value::truth(folded.value != 0));
        }
        let tested = [(left, right), (right, left)].into_iter().find(|(_, other)| other.is_null());
        if let Some((tested, _)) = tested.filter(|(tested, _)| {
            is_equality && (tested.kind == Type::Bool || !tested.kind.is_number())
        }) {
            let truth = self.truth(tested)?;
            return match (operator, truth.constant) {
                ("!=", _) => Some(truth),
                (_, Some(known)) => Some(Value::truth(known == 0)),
                _ if matches!(tested.kind, Type::MaybeText | Type::ForeignPointer(_)) => {
                    boolean(tested.code.then(".is_none()"))
                }
                _ => boolean(truth.code.negated()),
            };
        }
        if left.kind.is_text() || right.kind.is_text() {
            return self.compare_text(operator, left, right);
        }
        if let (Some(left), Some(right)) = (&left.length, &right.length) {
            return boolean(left.binary(operator, right));
        }
        [left, right].into_iter().for_each(|side| self.note_number(&side.kind));
        // Without a promotion, where both sides fit one type and keep their order in it.
        let fits = |narrow: &Value, other: &Value| match narrow.kind {
            Type::Char | Type::Mode | Type::Bool | Type::File if !is_equality => false,
            _ if narrow.kind == other.kind => narrow.kind.is_number() || narrow.kind == Type::File,
            Type::Mode => other.constant.is_some_and(|number| {
                (0..self.context.job.grammar.modes.len() as i128).contains(&number)
            }),
            Type::Bool => other.constant == Some(1),
            _ => {
                narrow.kind.is_byte()
                    && other.constant.is_some_and(|code| (0..0x80).contains(&code))
            }
        };
        let kind = match [(left, right), (right, left)]
            .into_iter()
            .find(|(narrow, other)| fits(narrow, other))
        {
            Some((narrow, _)) => narrow.kind.clone(),
            None => common(left, right)?,
        };
        if kind == Type::File {
            return boolean(left.code.binary(operator, &right.code));
        }
        let [left, right] = [self.convert(left, &kind)?, self.convert(right, &kind)?];
        boolean(left.code.binary(operator, &right.code))
    }
}
