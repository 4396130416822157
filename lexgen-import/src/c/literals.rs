//! The values of C's numbers, characters and strings.

use lexgen_core::internal::Encoding;

use super::tree::{Expression, Integer};

pub(crate) fn number(text: &str) -> Option<Expression> {
    let text = text.to_ascii_lowercase();
    let is_hexadecimal = text.starts_with("0x");
    if !is_hexadecimal && text.contains(['.', 'e']) {
        let value: f64 = text.trim_end_matches('f').parse().ok()?;
        let is_double = !text.ends_with('f');
        return (value.abs() < f32::MAX.into() || is_double && value.is_finite())
            .then_some(Expression::Float { value, is_double });
    }
    let digits = text.trim_end_matches(['u', 'l']);
    let suffix = &text[digits.len()..];
    let (radix, digits) = match digits.as_bytes() {
        [b'0', b'x', ..] => (16, &digits[2..]),
        [b'0', b'b', ..] => (2, &digits[2..]),
        [b'0', ..] => (8, digits),
        _ => (10, digits),
    };
    let value = i128::from(u64::from_str_radix(digits, radix).ok()?);
    // The first type that holds the value, of those that the suffix and the radix allow.
    let is_allowed = |kind: &Integer| {
        let sign_fits =
            if suffix.contains('u') { !kind.is_signed } else { kind.is_signed || radix != 10 };
        sign_fits && (kind.bits == 64 || !suffix.contains('l')) && kind.holds(value)
    };
    let kinds = [Integer::INT, Integer::UNSIGNED, Integer::LONG, Integer::SIZE];
    Some(Expression::Integer(value, kinds.into_iter().find(is_allowed)?))
}

/// The bytes between the quotes of a string or a character.
pub(crate) fn unquoted(text: &str, encoding: Encoding) -> Option<Vec<u8>> {
    let quote = text.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
    let mut chars = text[1..].strip_suffix(quote)?.chars().peekable();
    let mut bytes = Vec::new();
    while let Some(c) = chars.next() {
        if c != '\\' {
            match (encoding, u8::try_from(c)) {
                (Encoding::Latin1 { .. }, Ok(byte)) => bytes.push(byte),
                _ => bytes.extend(c.encode_utf8(&mut [0; 4]).bytes()),
            }
            continue;
        }
        let is_octal = chars.peek()?.is_digit(8);
        if is_octal || chars.next_if_eq(&'x').is_some() {
            let (radix, most) = if is_octal { (8, 3) } else { (16, usize::MAX) };
            let digits = std::iter::from_fn(|| chars.next_if(|digit| digit.is_digit(radix)));
            bytes.push(u8::from_str_radix(&String::from_iter(digits.take(most)), radix).ok()?);
            continue;
        }
        bytes.push(match chars.next()? {
            'a' => 0x07,
            'b' => 0x08,
            't' => b'\t',
            'n' => b'\n',
            'v' => 0x0B,
            'f' => 0x0C,
            'r' => b'\r',
            'e' | 'E' => 0x1B,
            'u' | 'U' => return None,
            other => u8::try_from(other).ok().filter(u8::is_ascii)?,
        });
    }
    Some(bytes)
}
