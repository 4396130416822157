//! Reading numbers.

use super::text::{after, at, isspace};

/// Whether there is a `-` after any white space, and the text after the sign.
fn without_sign(text: &[u8]) -> (bool, &[u8]) {
    let text = after(text, text.iter().take_while(|&&byte| isspace(byte)).count());
    match text {
        [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}

/// The integer that the text starts with, if any. A base of 0 is told from its prefix.
pub fn leading_integer(text: &[u8], base: i32) -> Option<i128> {
    let (is_negative, text) = without_sign(text);
    let has_prefix = matches!(text, [b'0', b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit());
    let (base, text) = match base {
        0 | 16 if has_prefix => (16, &text[2..]),
        0 if at(text, 0) == b'0' => (8, text),
        0 => (10, text),
        2..=36 => (base as u32, text),
        _ => return None,
    };
    let digits = text.iter().map_while(|&byte| char::from(byte).to_digit(base)).map(i128::from);
    let size =
        digits.reduce(|size, digit| size.saturating_mul(base.into()).saturating_add(digit))?;
    Some(if is_negative { -size } else { size })
}

/// A number that is too large becomes the largest.
pub fn strtol(text: &[u8], base: i32) -> i64 {
    leading_integer(text, base).unwrap_or(0).clamp(i64::MIN.into(), i64::MAX.into()) as i64
}

/// A number that is too large becomes the largest, and a negative one wraps round.
pub fn strtoul(text: &[u8], base: i32) -> u64 {
    let number = leading_integer(text, base).unwrap_or(0);
    if number.unsigned_abs() > u64::MAX.into() { u64::MAX } else { number as u64 }
}

/// The decimal number that the text starts with, or 0.
pub fn atol(text: &[u8]) -> i64 {
    strtol(text, 10)
}

/// The low 32 bits of `atol`.
pub fn atoi(text: &[u8]) -> i32 {
    atol(text) as i32
}

/// The real number that the text starts with, if any.
pub fn leading_float(text: &[u8]) -> Option<f64> {
    let (is_negative, text) = without_sign(text);
    let run = |from, is_digit: fn(&u8) -> bool| {
        from + after(text, from).iter().take_while(|byte| is_digit(byte)).count()
    };
    let with_fraction = |from, is_digit| match run(from, is_digit) {
        point if at(text, point) == b'.' => run(point + 1, is_digit),
        end => end,
    };
    let exponent_end = |mark_at: usize, mark: u8| {
        let digits_at = mark_at + 1 + usize::from(matches!(at(text, mark_at + 1), b'+' | b'-'));
        let end = run(digits_at, u8::is_ascii_digit);
        if at(text, mark_at).eq_ignore_ascii_case(&mark) && end > digits_at { end } else { mark_at }
    };
    let parsed = |end| std::str::from_utf8(text.get(..end)?).ok()?.parse::<f64>().ok();
    let size = if let [b'0', b'x' | b'X', ..] = text {
        let end = with_fraction(2, u8::is_ascii_hexdigit);
        let digits = text[2..end].iter().filter_map(|&byte| char::from(byte).to_digit(16));
        let whole = digits.fold(0.0, |whole, digit| whole * 16.0 + f64::from(digit));
        let places = end.saturating_sub(run(2, u8::is_ascii_hexdigit) + 1) as i32;
        let exponent = atoi(after(&text[..exponent_end(end, b'p')], end + 1));
        whole * f64::from(exponent.saturating_sub(4 * places)).exp2()
    } else if at(text, 0).is_ascii_alphabetic() {
        parsed("inf".len())?
    } else {
        parsed(exponent_end(with_fraction(0, u8::is_ascii_digit), b'e'))?
    };
    Some(if is_negative { -size } else { size })
}

/// The real number that the text starts with, or 0.
pub fn atof(text: &[u8]) -> f64 {
    leading_float(text).unwrap_or(0.0)
}
