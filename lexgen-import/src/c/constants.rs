//! Constant expressions: those of `#if`, and the values of constants.

use super::tree::{Expression, Integer};

/// A value, within the range of its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Constant {
    pub(crate) value: i128,
    pub(crate) kind: Integer,
}

impl Constant {
    pub(crate) fn int(value: impl Into<i128>) -> Constant {
        Constant::new(value.into(), Integer::INT)
    }

    pub(crate) fn new(value: i128, kind: Integer) -> Constant {
        Constant { value: kind.wrap(value), kind }
    }

    pub(crate) fn unary(self, operator: &str) -> Option<Constant> {
        match operator {
            "+" => Some(self),
            "-" => Some(Constant::new(-self.value, self.kind)),
            "~" => Some(Constant::new(!self.value, self.kind)),
            "!" => Some(Constant::int(self.value == 0)),
            _ => None,
        }
    }

    /// `None` where C leaves the result undefined, as for a division by zero.
    pub(crate) fn binary(self, operator: &str, other: Constant) -> Option<Constant> {
        if let "<<" | ">>" = operator {
            let count = u8::try_from(other.value).ok().filter(|count| *count < self.kind.bits)?;
            let shifted = if operator == "<<" { self.value << count } else { self.value >> count };
            return Some(Constant::new(shifted, self.kind));
        }
        let kind = common_type(self.kind, other.kind);
        let [left, right] = [self.value, other.value].map(|value| kind.wrap(value));
        let number = |value| Some(Constant::new(value, kind));
        let truth = |value: bool| Some(Constant::int(value));
        match operator {
            "+" => number(left + right),
            "-" => number(left - right),
            "*" => number(left.wrapping_mul(right)),
            "/" => number(left.checked_div(right)?),
            "%" => number(left.checked_rem(right)?),
            "&" => number(left & right),
            "|" => number(left | right),
            "^" => number(left ^ right),
            "==" => truth(left == right),
            "!=" => truth(left != right),
            "<" => truth(left < right),
            "<=" => truth(left <= right),
            ">" => truth(left > right),
            ">=" => truth(left >= right),
            "&&" => truth(left != 0 && right != 0),
            "||" => truth(left != 0 || right != 0),
            _ => None,
        }
    }
}

/// C's "usual arithmetic conversions".
pub(crate) fn common_type(left: Integer, right: Integer) -> Integer {
    let bits = left.bits.max(right.bits).max(Integer::INT.bits);
    let is_signed = [left, right].iter().all(|kind| kind.is_signed || kind.bits < bits);
    Integer { bits, is_signed }
}

/// `named` gives the values of names.
pub(crate) fn evaluate(
    expression: &Expression,
    named: &impl Fn(&str) -> Option<Constant>,
) -> Option<Constant> {
    match expression {
        Expression::Integer(value, kind) => Some(Constant::new(*value, *kind)),
        Expression::Character(byte) => Some(Constant::int(byte.cast_signed())),
        Expression::Name(name) => named(name),
        Expression::Unary(operator, inner) => evaluate(inner, named)?.unary(operator),
        Expression::Binary(operator, pair) => match (*operator, evaluate(&pair[0], named)?) {
            ("&&", Constant { value: 0, .. }) => Some(Constant::int(0)),
            ("||", left) if left.value != 0 => Some(Constant::int(1)),
            (_, left) => left.binary(operator, evaluate(&pair[1], named)?),
        },
        Expression::Conditional(parts) => {
            let [test, then, otherwise] = parts.each_ref().map(|part| evaluate(part, named));
            let kind = common_type(then?.kind, otherwise?.kind);
            let chosen = if test?.value != 0 { then? } else { otherwise? };
            Some(Constant::new(chosen.value, kind))
        }
        _ => None,
    }
}
