//! The conversions of `printf` that Rust's `format!` has no equal of.

/// The parts, one after another.
pub fn join(parts: &[&[u8]]) -> Vec<u8> {
    parts.concat()
}

/// What `printf` makes of a format that is given no arguments.
pub fn unformatted(template: &[u8]) -> Vec<u8> {
    let mut bytes = template.iter().copied().take_while(|&byte| byte != 0).peekable();
    let next = || {
        let byte = bytes.next()?;
        bytes.next_if(|&next| [byte, next] == *b"%%");
        Some(byte)
    };
    std::iter::from_fn(next).collect()
}

/// The text, with blanks before it up to `width`. For a negative width they come after it.
pub fn padded(text: &[u8], width: i32) -> Vec<u8> {
    let blanks = b" ".repeat((width.unsigned_abs() as usize).saturating_sub(text.len()));
    if width < 0 { [text, &blanks].concat() } else { [&blanks, text].concat() }
}

/// The same as `padded`, of a number.
pub fn aligned(number: String, width: i32) -> String {
    String::from_utf8_lossy(&padded(number.as_bytes(), width)).into_owned()
}

/// The number, with zeros between its sign or its `0x` and its digits, up to `width`.
pub fn zero_filled(mut number: String, width: i32) -> String {
    let lower = number.to_lowercase();
    if width < 0 || lower.ends_with("inf") || lower.ends_with("nan") {
        return aligned(number, width);
    }
    let start =
        if lower.starts_with("0x") { 2 } else { usize::from(lower.starts_with(['-', '+', ' '])) };
    number.insert_str(start, &"0".repeat((width as usize).saturating_sub(lower.len())));
    number
}

/// The integer, with at least `least` digits. Zero needs none.
pub fn with_digits(number: String, least: i32) -> String {
    let sign = if number.starts_with('-') { "-" } else { "" };
    let digits = number.trim_start_matches(['-', '0']);
    let zeros = usize::try_from(least).unwrap_or(1).saturating_sub(digits.len());
    [sign, &"0".repeat(zeros), digits].concat()
}

/// The number, with `sign` before it unless it is negative.
pub fn signed(number: String, sign: &str) -> String {
    if number.starts_with('-') { number } else { [sign, &number].concat() }
}

/// `%#o`
pub fn marked_octal(digits: String) -> String {
    if digits.starts_with('0') { digits } else { ["0", &digits].concat() }
}

/// `%#x`
pub fn marked_hexadecimal(digits: String) -> String {
    if digits.bytes().all(|digit| digit == b'0') { digits } else { ["0x", &digits].concat() }
}

/// `%.*f`
pub fn fixed(number: f64, precision: i32) -> String {
    let places = usize::try_from(precision).unwrap_or(6);
    let sign = if number.is_sign_negative() { "-" } else { "" };
    std::format!("{sign}{:.places$}", number.abs()).to_lowercase()
}

/// `%.*e`
pub fn scientific(number: f64, precision: i32) -> String {
    let places = usize::try_from(precision).unwrap_or(6);
    match std::format!("{number:.places$e}").split_once('e') {
        Some((digits, power)) => std::format!("{digits}e{:+03}", power.parse().unwrap_or(0)),
        None => fixed(number, precision),
    }
}

/// `%#.*g`
pub fn fixed_or_scientific(number: f64, precision: i32) -> String {
    let places = if precision < 0 { 5 } else { precision.max(1) - 1 };
    let text = scientific(number, places);
    match text.split_once('e').and_then(|(_, power)| power.parse::<i32>().ok()) {
        Some(power) if (-4..=places).contains(&power) => fixed(number, places - power),
        _ => text,
    }
}

/// `%.*g`
pub fn shortest(number: f64, precision: i32) -> String {
    let text = fixed_or_scientific(number, precision);
    let (digits, power) = text.split_at(text.find('e').unwrap_or(text.len()));
    if !digits.contains('.') {
        return text;
    }
    [digits.trim_end_matches('0').trim_end_matches('.'), power].concat()
}

/// The number, with a point even if no digit follows that.
pub fn with_point(mut number: String) -> String {
    if !number.contains(['.', 'n']) {
        number.insert(number.find('e').unwrap_or(number.len()), '.');
    }
    number
}
