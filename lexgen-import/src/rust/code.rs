//! Expressions as text, with no more parentheses than they need.

use std::fmt;

use lexgen_core::internal::disturbs_display;

/// From the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precedence {
    /// An `if` or a block.
    Lowest,
    Or,
    And,
    Comparison,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
    Cast,
    Prefix,
    Atom,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Code {
    pub(crate) text: String,
    pub(crate) precedence: Precedence,
}

impl Code {
    pub(crate) fn new(text: impl Into<String>, precedence: Precedence) -> Code {
        Code { text: text.into(), precedence }
    }

    pub(crate) fn atom(text: impl Into<String>) -> Code {
        Code::new(text, Precedence::Atom)
    }

    /// The text, for a place that needs at least this precedence.
    pub(crate) fn within(&self, needed: Precedence) -> String {
        if self.precedence < needed { format!("({self})") } else { self.text.clone() }
    }

    /// With a field, a method or an index after it.
    pub(crate) fn then(&self, suffix: &str) -> Code {
        Code::atom(self.within(Precedence::Atom) + suffix)
    }

    pub(crate) fn prefixed(&self, operator: &str) -> Code {
        Code::new(format!("{operator}{}", self.within(Precedence::Prefix)), Precedence::Prefix)
    }

    pub(crate) fn cast(&self, kind: &str) -> Code {
        Code::new(format!("{} as {kind}", self.within(Precedence::Cast)), Precedence::Cast)
    }

    pub(crate) fn binary(&self, operator: &str, right: &Code) -> Code {
        use Precedence::*;
        let precedence = match operator {
            "||" => Or,
            "&&" => And,
            "|" => BitOr,
            "^" => BitXor,
            "&" => BitAnd,
            "<<" | ">>" => Shift,
            "+" | "-" => Sum,
            "*" | "/" | "%" => Product,
            _ => Comparison,
        };
        // After a type, `<` would open its parameters.
        let ends_in_type = operator.starts_with('<')
            && self.text.rsplit(' ').nth(1) == Some("as")
            && !self.text.ends_with([')', ']']);
        let chains = self.precedence == precedence && precedence != Comparison;
        let left = if ends_in_type || self.precedence <= precedence && !chains {
            format!("({self})")
        } else {
            self.text.clone()
        };
        let right =
            if right.precedence <= precedence { format!("({right})") } else { right.text.clone() };
        Code::new(format!("{left} {operator} {right}"), precedence)
    }

    /// The opposite truth.
    pub(crate) fn negated(&self) -> Code {
        match self.text.strip_prefix('!') {
            Some(inner)
                if self.precedence == Precedence::Prefix && !inner.starts_with(['(', '!', '*']) =>
            {
                Code::atom(inner)
            }
            _ => self.prefixed("!"),
        }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

pub(crate) fn listed(items: &[Code]) -> String {
    Vec::from_iter(items.iter().map(|item| item.text.as_str())).join(", ")
}

pub(crate) fn byte_literal(byte: u8) -> String {
    match byte {
        0 | 0x80.. => format!("{byte}_u8"),
        b'"' => "b'\"'".into(),
        _ => format!("b'{}'", byte.escape_ascii()),
    }
}

pub(crate) fn bytes_literal(bytes: &[u8]) -> String {
    let escaped = bytes
        .iter()
        .map(|&byte| if byte == b'\'' { "'".into() } else { byte.escape_ascii().to_string() });
    format!("b\"{}\"", String::from_iter(escaped))
}

/// Text for the inside of a string literal.
pub(crate) fn escaped(text: &str) -> String {
    let escaped = |c: char| {
        if disturbs_display(c) || matches!(c, '"' | '\\') {
            c.escape_default().to_string()
        } else {
            c.into()
        }
    };
    text.chars().map(escaped).collect()
}

/// The same for a format, where braces are special.
pub(crate) fn escaped_for_format(text: &str) -> String {
    escaped(&text.replace('{', "{{").replace('}', "}}"))
}
