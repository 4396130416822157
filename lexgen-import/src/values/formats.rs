//! What `printf` makes of its arguments.
//!
//! The format is taken apart here, once, so a port needs no interpreter for formats. A conversion
//! becomes one of Rust's `format!` where that prints the same, and else a call of a small function.

use super::conversions::{convert, index};
use super::{Value, text};
use crate::c::tree::Integer;
use crate::reason::{Reason, Translated};
use crate::rust::{Callee, Expr, Nature};
use crate::types::Type;

/// Rust's formats take no greater width or precision.
const WIDEST: i128 = u16::MAX as i128;

pub(crate) enum FormatPart<'f> {
    Plain(&'f [u8]),
    Conversion(Conversion<'f>),
}

pub(crate) struct Conversion<'f> {
    flags: &'f [u8],
    /// Digits, `*`, or nothing.
    width: &'f [u8],
    precision: Option<&'f [u8]>,
    bits: u8,
    letter: u8,
}

pub(crate) fn parts(mut format: &[u8]) -> Translated<Vec<FormatPart<'_>>> {
    fn run<'f>(format: &mut &'f [u8], belongs: impl Fn(&u8) -> bool) -> &'f [u8] {
        let (taken, rest) = format.split_at(format.iter().take_while(|byte| belongs(byte)).count());
        *format = rest;
        taken
    }
    let is_in_number = |byte: &u8| byte.is_ascii_digit() || *byte == b'*';
    let mut parts = Vec::new();
    loop {
        parts.push(FormatPart::Plain(run(&mut format, |byte| !matches!(byte, b'%' | 0))));
        if format.split_off_first() != Some(&b'%') {
            return Ok(parts);
        }
        let flags = run(&mut format, |byte| b"-+ #0".contains(byte));
        let width = run(&mut format, is_in_number);
        let precision = match run(&mut format, |byte| *byte == b'.') {
            b"" => None,
            _ => Some(run(&mut format, is_in_number)),
        };
        let bits = match run(&mut format, |byte| b"hlzjt".contains(byte)) {
            b"hh" => 8,
            b"h" => 16,
            b"" => 32,
            _ => 64,
        };
        parts.push(match *format.split_off_first().ok_or(Reason::Format)? {
            b'%' => FormatPart::Plain(b"%"),
            letter => FormatPart::Conversion(Conversion { flags, width, precision, bits, letter }),
        });
    }
}

impl Conversion<'_> {
    /// Returns the plain conversion with this letter, for a value of this many bits.
    pub(crate) fn plain(letter: u8, bits: u8) -> Conversion<'static> {
        Conversion { flags: b"", width: b"", precision: None, bits, letter }
    }

    /// Returns the types of the arguments that it takes.
    pub(crate) fn parameters(&self) -> Translated<Vec<Type>> {
        let stars =
            [Some(self.width), self.precision].into_iter().filter(|number| *number == Some(b"*"));
        let value = match self.letter {
            b'c' | b's' if self.bits != 32 => return Err(Reason::Format),
            b'd' | b'i' | b'u' | b'o' | b'x' | b'X' | b'c' => Type::INT,
            b'e' | b'f' | b'g' | b'E' | b'F' | b'G' => Type::Double,
            b's' => Type::Text,
            _ => return Err(Reason::Format),
        };
        Ok(stars.map(|_| Type::INT).chain([value]).collect())
    }

    fn has(&self, flag: u8) -> bool {
        self.flags.contains(&flag)
    }
}

/// Returns a width or a precision, which is written in the format or else is the next argument.
fn number(written: &[u8], arguments: &mut impl Iterator<Item = Value>) -> Translated<Value> {
    if written == b"*" {
        return convert(arguments.next().ok_or(Reason::Format)?, &Type::INT);
    }
    let digits = str::from_utf8(written).ok().and_then(|digits| format!("0{digits}").parse().ok());
    let number = digits.filter(|number| *number <= WIDEST).ok_or(Reason::Format)?;
    Ok(Value::integer(number, Integer::INT))
}

/// A part of what is printed.
enum Chunk {
    Plain(Vec<u8>),
    /// A template for `format!`, and its arguments.
    Formatted(String, Vec<Expr>),
    /// A view of some bytes.
    Bytes(Expr),
}

/// What a call of `printf`, or a chain of `<<`, prints.
#[derive(Default)]
pub(crate) struct Printed(Vec<Chunk>);

impl Printed {
    pub(crate) fn add_plain(&mut self, text: &[u8]) {
        match (self.0.last_mut(), str::from_utf8(text)) {
            _ if text.is_empty() => {}
            (Some(Chunk::Plain(earlier)), _) => earlier.extend(text),
            (Some(Chunk::Formatted(template, _)), Ok(text)) => {
                *template += &with_doubled_braces(text)
            }
            _ => self.0.push(Chunk::Plain(text.into())),
        }
    }

    pub(crate) fn add_bytes(&mut self, view: Expr) {
        match view {
            Expr::Bytes(literal) => self.add_plain(&literal),
            view => self.0.push(Chunk::Bytes(view)),
        }
    }

    fn add_formatted(&mut self, layout: &str, value: Expr) {
        let is_text = |chunk: &mut Chunk| match chunk {
            Chunk::Plain(text) => str::from_utf8(text).is_ok(),
            Chunk::Formatted(..) => true,
            Chunk::Bytes(_) => false,
        };
        let (template, mut values) = match self.0.pop_if(is_text) {
            Some(Chunk::Formatted(template, values)) => (template, values),
            Some(Chunk::Plain(text)) => {
                (with_doubled_braces(&String::from_utf8_lossy(&text)), Vec::new())
            }
            _ => Default::default(),
        };
        values.push(value);
        self.0.push(Chunk::Formatted(template + &placeholder(layout), values));
    }

    /// Adds a conversion, which takes what it needs from `arguments`.
    pub(crate) fn add_conversion(
        &mut self,
        conversion: &Conversion,
        arguments: &mut impl Iterator<Item = Value>,
    ) -> Translated<()> {
        let width = number(conversion.width, arguments)?;
        let precision =
            conversion.precision.map(|written| number(written, arguments)).transpose()?;
        let value = arguments.next().ok_or(Reason::Format)?;
        let bytes = match (conversion.letter, precision) {
            (b'c', _) if value.kind.integer().is_some() => {
                match convert(value, &Type::Char)?.code {
                    Expr::Byte(byte) => Expr::Bytes(vec![byte]),
                    byte => Expr::Call(Callee::Array, vec![byte]).borrow(),
                }
            }
            (b's', None) => text::contents(value)?,
            (b's', Some(precision)) => {
                Expr::library("strndup", vec![text::slice(value)?, index(precision)?]).borrow()
            }
            (b'e' | b'f' | b'g' | b'E' | b'F' | b'G', precision) if value.kind.is_real() => {
                let digits = real(conversion, value, precision)?;
                self.add_formatted("", laid_out(conversion, digits, width));
                return Ok(());
            }
            (b'd' | b'i' | b'u' | b'o' | b'x' | b'X', precision)
                if value.kind.integer().is_some() =>
            {
                return self.add_integer(conversion, value, width, precision);
            }
            _ => return Err(Reason::Format),
        };
        self.add_bytes(match signed_width(conversion, width) {
            Some(width) => Expr::library("padded", vec![bytes, width]).borrow(),
            None => bytes,
        });
        Ok(())
    }

    fn add_integer(
        &mut self,
        conversion: &Conversion,
        value: Value,
        width: Value,
        precision: Option<Value>,
    ) -> Translated<()> {
        let is_signed = matches!(conversion.letter, b'd' | b'i');
        let value = match value.length() {
            Some(length) if conversion.bits >= 32 && !value.is_literal() => length,
            _ => convert(value, &Type::Integer(Integer { bits: conversion.bits, is_signed }))?.code,
        };
        let radix = if is_signed || conversion.letter == b'u' {
            String::new()
        } else {
            char::from(conversion.letter).into()
        };

        let is_like_rust = precision.is_none() && !conversion.has(b'#') && !conversion.has(b' ');
        if let Some(width @ 0..=WIDEST) = width.constant
            && is_like_rust
        {
            let align = if conversion.has(b'-') { "<" } else { "" };
            let sign = if conversion.has(b'+') && is_signed { "+" } else { "" };
            let zeros = if conversion.has(b'0') && !conversion.has(b'-') { "0" } else { "" };
            let layout = if width == 0 {
                format!("{sign}{radix}")
            } else {
                format!("{align}{sign}{zeros}{width}{radix}")
            };
            self.add_formatted(&layout, value);
            return Ok(());
        }

        let mut digits =
            Expr::Call(Callee::Macro("format"), vec![Expr::Str(placeholder(&radix)), value]);
        if let Some(precision) = precision {
            // Whether the flag `0` counts would depend on the precision's sign.
            if conversion.has(b'0') && precision.constant.is_none_or(|known| known < 0) {
                return Err(Reason::Format);
            }
            digits = Expr::library("with_digits", vec![digits, precision.code]);
        }
        match conversion.letter {
            b'o' if conversion.has(b'#') => digits = Expr::library("marked_octal", vec![digits]),
            b'x' | b'X' if conversion.has(b'#') => {
                digits = Expr::library("marked_hexadecimal", vec![digits])
            }
            _ => {}
        }
        self.add_formatted("", laid_out(conversion, digits, width));
        Ok(())
    }

    /// Returns the template and the arguments, if `print!` can print it all.
    pub(crate) fn as_format(&self) -> Option<(String, Vec<Expr>)> {
        match &self.0[..] {
            [Chunk::Formatted(template, values)] => Some((template.clone(), values.clone())),
            [Chunk::Plain(text)] => {
                Some((with_doubled_braces(str::from_utf8(text).ok()?), Vec::new()))
            }
            _ => None,
        }
    }

    /// Returns it all as something that is `AsRef<[u8]>`.
    pub(crate) fn into_bytes(mut self) -> Expr {
        match self.0.len() {
            0 => Expr::Bytes(Vec::new()),
            1 => self.0.remove(0).into_bytes(),
            _ => Expr::Call(Callee::Join, self.0.into_iter().map(Chunk::into_slice).collect()),
        }
    }

    /// Returns it all as a `&[u8]`.
    pub(crate) fn into_slice(mut self) -> Expr {
        match self.0.len() {
            0 => self.into_bytes(),
            1 => self.0.remove(0).into_slice(),
            _ => self.into_bytes().borrow(),
        }
    }
}

impl Chunk {
    fn into_bytes(self) -> Expr {
        match self {
            Chunk::Plain(text) => Expr::Bytes(text),
            Chunk::Formatted(template, values) => Expr::Call(
                Callee::Macro("format"),
                [Expr::Str(template)].into_iter().chain(values).collect(),
            ),
            Chunk::Bytes(Expr::Borrow(new)) if !new.is_place() => *new,
            Chunk::Bytes(view) => view,
        }
    }

    fn into_slice(self) -> Expr {
        match self {
            Chunk::Formatted(..) => {
                self.into_bytes().borrow().method("as_bytes", []).with_nature(Nature::View)
            }
            Chunk::Plain(text) => Expr::Bytes(text),
            Chunk::Bytes(view) => view,
        }
    }
}

fn placeholder(layout: &str) -> String {
    if layout.is_empty() { "{}".into() } else { format!("{{:{layout}}}") }
}

fn with_doubled_braces(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

/// Returns a real number's digits as a `String`.
fn real(conversion: &Conversion, value: Value, precision: Option<Value>) -> Translated<Expr> {
    let function = match conversion.letter.to_ascii_lowercase() {
        b'f' => "fixed",
        b'e' => "scientific",
        _ if conversion.has(b'#') => "fixed_or_scientific",
        _ => "shortest",
    };
    let precision = precision.map_or(Expr::Integer(6, "i32"), |precision| precision.code);
    let digits = Expr::library(function, vec![convert(value, &Type::Double)?.code, precision]);
    Ok(if conversion.has(b'#') { Expr::library("with_point", vec![digits]) } else { digits })
}

/// Gives a number's digits their sign, their case and their width.
fn laid_out(conversion: &Conversion, mut number: Expr, width: Value) -> Expr {
    let has_sign = !matches!(conversion.letter, b'u' | b'o' | b'x' | b'X');
    if let Some(sign) =
        ["+", " "].into_iter().find(|sign| has_sign && conversion.has(sign.as_bytes()[0]))
    {
        number = Expr::library("signed", vec![number, Expr::Str(sign.into())]);
    }
    if conversion.letter.is_ascii_uppercase() {
        number = number.borrow().method("to_uppercase", []);
    }
    let is_integer = matches!(conversion.letter, b'd' | b'i') || !has_sign;
    let takes_zeros = conversion.has(b'0') && !(is_integer && conversion.precision.is_some());
    match signed_width(conversion, width) {
        Some(width) => {
            Expr::library(if takes_zeros { "zero_filled" } else { "aligned" }, vec![number, width])
        }
        None => number,
    }
}

/// Returns the width, unless it is 0. A negative one asks for blanks on the right.
fn signed_width(conversion: &Conversion, width: Value) -> Option<Expr> {
    match width.constant {
        Some(0) => None,
        _ if !conversion.has(b'-') => Some(width.code),
        Some(known) => Some(Value::integer(-known.abs(), Integer::INT).code),
        None => Some(width.code.method("wrapping_abs", []).method("wrapping_neg", [])),
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::action;

    #[test]
    fn a_conversion_that_rust_has_needs_no_library() {
        let ported = action("int n;", r#"printf("%-4d{%03x}\n", n, n);"#);
        assert_eq!(ported, r#"println!("{:<4}{{{:03x}}}", lex.extra.n, lex.extra.n as u32);"#);
    }

    #[test]
    fn any_other_needs_only_its_own_function() {
        let ported = action("", r#"printf("%.*s", 2, yytext);"#);
        assert_eq!(ported, "c::print(c::strndup(lex.text(), 2));");
    }
}
