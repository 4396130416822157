//! The formats of `printf`.

use super::text::{string, strndup};

/// A value that a format can take.
pub trait Printable {
    fn integer(&self) -> i64 {
        0
    }
    fn float(&self) -> f64 {
        0.0
    }
    fn text(&self) -> &[u8] {
        &[]
    }
}

macro_rules! printable_integers {
    ($($kind:ty)*) => {
        $(impl Printable for $kind {
            fn integer(&self) -> i64 {
                *self as i64
            }
        })*
    };
}

printable_integers!(u8 i32 u32 i64 u64 usize);

impl Printable for f64 {
    fn float(&self) -> f64 {
        *self
    }
}

impl Printable for Vec<u8> {
    fn text(&self) -> &[u8] {
        self
    }
}

impl<T: AsRef<[u8]> + ?Sized> Printable for &T {
    fn text(&self) -> &[u8] {
        (*self).as_ref()
    }
}

/// What stands between a `%` and its letter.
#[derive(Default)]
struct Conversion {
    flags: Vec<u8>,
    width: usize,
    precision: Option<usize>,
    bits: u32,
}

impl Conversion {
    fn read(text: &mut &[u8], mut argument: impl FnMut() -> i64) -> Conversion {
        fn take<'a>(text: &mut &'a [u8], set: &[u8]) -> &'a [u8] {
            let length = text.iter().take_while(|byte| set.contains(byte)).count();
            let (taken, rest) = text.split_at(length);
            *text = rest;
            taken
        }
        let mut number = |text: &mut &[u8]| match take(text, b"0123456789*") {
            b"*" => argument(),
            digits => digits.iter().fold(0, |number, digit| number * 10 + i64::from(digit & 0xF)),
        };
        let mut flags = take(text, b"-+ #0").to_vec();
        let width = number(text);
        flags.extend((width < 0).then_some(b'-'));
        let precision = if take(text, b".").is_empty() { -1 } else { number(text) };
        let bits = match take(text, b"hlzjt") {
            b"hh" => 8,
            b"h" => 16,
            b"" => 32,
            _ => 64,
        };
        let width = width.unsigned_abs() as usize;
        Conversion { flags, width, precision: precision.try_into().ok(), bits }
    }

    fn has(&self, flag: u8) -> bool {
        self.flags.contains(&flag)
    }

    fn sign(&self, is_negative: bool) -> &'static str {
        match (is_negative, self.has(b'+'), self.has(b' ')) {
            (true, ..) => "-",
            (_, true, _) => "+",
            (_, _, true) => " ",
            _ => "",
        }
    }

    fn integer(&self, letter: u8, value: i64) -> Vec<u8> {
        let unused = 64 - self.bits;
        let signed = value << unused >> unused;
        let unsigned = (value as u64) << unused >> unused;
        let (prefix, digits) = match letter {
            b'd' | b'i' => (self.sign(signed < 0), signed.unsigned_abs().to_string()),
            b'o' => ("", std::format!("{unsigned:o}")),
            b'x' if self.has(b'#') && unsigned != 0 => ("0x", std::format!("{unsigned:x}")),
            b'x' => ("", std::format!("{unsigned:x}")),
            _ => ("", unsigned.to_string()),
        };
        let digits = digits.trim_start_matches('0');
        let with_octal_zero = digits.len() + usize::from(letter == b'o' && self.has(b'#'));
        let least = self.precision.unwrap_or(1).max(with_octal_zero);
        let digits = "0".repeat(least - digits.len()) + digits;
        self.padded(prefix, digits.as_bytes(), self.precision.is_none())
    }

    fn float(&self, letter: u8, value: f64) -> Vec<u8> {
        let sign = self.sign(value.is_sign_negative());
        let size = value.abs();
        if !size.is_finite() {
            return self.padded(sign, if size.is_nan() { b"nan" } else { b"inf" }, false);
        }
        let fixed = |places: usize| (std::format!("{size:.places$}"), None);
        let scientific = |places: usize| {
            let text = std::format!("{size:.places$e}");
            let (digits, exponent) = text.split_once('e').unwrap_or_default();
            (digits.to_owned(), exponent.parse::<isize>().ok())
        };
        let places = self.precision.unwrap_or(6);
        let (mut digits, exponent) = match letter {
            b'f' => fixed(places),
            b'e' => scientific(places),
            _ => {
                let places = places.saturating_sub(1);
                match scientific(places) {
                    (_, Some(exponent)) if (-4..=places as isize).contains(&exponent) => {
                        fixed(places.saturating_add_signed(-exponent))
                    }
                    with_exponent => with_exponent,
                }
            }
        };
        if self.has(b'#') && !digits.contains('.') {
            digits.push('.');
        } else if letter == b'g' && !self.has(b'#') && digits.contains('.') {
            digits.truncate(digits.trim_end_matches('0').trim_end_matches('.').len());
        }
        digits.extend(exponent.map(|exponent| std::format!("e{exponent:+03}")));
        self.padded(sign, digits.as_bytes(), true)
    }

    fn padded(&self, prefix: &str, body: &[u8], takes_zeros: bool) -> Vec<u8> {
        let prefix = prefix.as_bytes();
        let missing = self.width.saturating_sub(prefix.len() + body.len());
        if self.has(b'-') {
            [prefix, body, &b" ".repeat(missing)].concat()
        } else if self.has(b'0') && takes_zeros {
            [prefix, &b"0".repeat(missing), body].concat()
        } else {
            [&b" ".repeat(missing), prefix, body].concat()
        }
    }
}

/// What `printf` would print.
pub fn formatted(template: &[u8], arguments: &[&dyn Printable]) -> Vec<u8> {
    let mut arguments = arguments.iter().copied();
    let mut next = || arguments.next().unwrap_or(&0);
    let mut rest = string(template);
    let mut output = Vec::new();
    while let Some(&byte) = rest.split_off_first() {
        if byte != b'%' {
            output.push(byte);
            continue;
        }
        let conversion = Conversion::read(&mut rest, || next().integer());
        let Some(&letter) = rest.split_off_first() else { break };
        let piece = match letter.to_ascii_lowercase() {
            letter @ (b'd' | b'i' | b'u' | b'o' | b'x') => {
                conversion.integer(letter, next().integer())
            }
            letter @ (b'e' | b'f' | b'g') => conversion.float(letter, next().float()),
            b'c' => conversion.padded("", &[next().integer() as u8], false),
            b's' => {
                let text = strndup(next().text(), conversion.precision.unwrap_or(usize::MAX));
                conversion.padded("", &text, false)
            }
            b'%' => vec![b'%'],
            _ => vec![b'%', letter],
        };
        output.extend(if letter.is_ascii_uppercase() { piece.to_ascii_uppercase() } else { piece });
    }
    output
}
