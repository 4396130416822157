//! `sscanf`, where it reads one number.

use super::borrows::mutable;
use super::translator::Translator;
use super::types::Type;
use super::value::Value;
use crate::c::tree::{Expression, Integer};
use crate::rust::lines::Line;

impl Translator<'_> {
    /// `sscanf(text, "%d", &variable)` with one number in its format, as a statement.
    pub(super) fn scan_number(&mut self, arguments: &[Expression]) -> Option<()> {
        let [text, Expression::Text(format), target] = arguments else { return None };
        let (letter, modifier) = format.strip_prefix(b"%")?.split_last()?;
        let integer = |is_signed| match modifier {
            b"" => Some(Type::Integer(Integer { bits: 32, is_signed })),
            b"h" => Some(Type::Integer(Integer { bits: 16, is_signed })),
            b"l" | b"ll" | b"z" => Some(Type::Integer(Integer { bits: 64, is_signed })),
            _ => None,
        };
        let (kind, base) = match (letter, modifier) {
            (b'f' | b'g' | b'e', b"") => (Type::Float, None),
            (b'f' | b'g' | b'e', b"l") => (Type::Double, None),
            (b'd', _) => (integer(true)?, Some(10)),
            (b'i', _) => (integer(true)?, Some(0)),
            (b'u', _) => (integer(false)?, Some(10)),
            (b'o', _) => (integer(false)?, Some(8)),
            (b'x' | b'X', _) => (integer(false)?, Some(16)),
            _ => return None,
        };
        let text = self.text_argument(text)?;
        let text = self.arguments(vec![text]).pop()?;
        let place = self.lent_number(target)?;
        if let Some(path) = &place.guess {
            self.guess(path, &Value::atom("", kind.clone()));
        }
        if place.kind.size() != kind.size() || place.kind.is_real() != kind.is_real() {
            return None;
        }
        let reader = if matches!(letter, b'd' | b'i') { "strtol" } else { "strtoul" };
        let (test, value) = match base {
            Some(base) => (
                format!("c::leading_integer({text}, {base})"),
                format!("c::{reader}({text}, {base})"),
            ),
            None => (format!("c::leading_float({text})"), format!("c::atof({text})")),
        };
        let store = Line::Statement(format!(
            "{} = {value} as {}",
            mutable(&place.code),
            self.rust_type(&place.kind)
        ));
        self.body.lines.push(Line::If {
            condition: format!("{test}.is_some()"),
            then: vec![store],
            otherwise: Vec::new(),
        });
        Some(())
    }
}
