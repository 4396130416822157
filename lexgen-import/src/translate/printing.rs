//! Output: `printf` and its kin, and C++'s streams.

use super::borrows::Argument;
use super::translator::Translator;
use super::types::Type;
use super::value::Value;
use crate::c::tree::{Expression, Integer};
use crate::rust::code::{Code, bytes_literal, escaped_for_format, listed};

const STDOUT: &str = "c::File::Stdout";
const STDERR: &str = "c::File::Stderr";

/// A part of a format.
enum Piece<'a> {
    Plain(&'a [u8]),
    /// Its flags, width and precision, whether it is of 64 bits, and its letter.
    Conversion {
        layout: &'a [u8],
        size: &'a [u8],
        letter: u8,
    },
}

fn pieces(mut format: &[u8]) -> Option<Vec<Piece<'_>>> {
    let mut pieces = Vec::new();
    let run = |text: &mut &'_ [u8], belongs: &dyn Fn(&u8) -> bool| {
        text.iter().take_while(|byte| belongs(byte)).count()
    };
    loop {
        let plain = run(&mut format, &|byte| !matches!(byte, b'%' | 0));
        pieces.push(Piece::Plain(format.split_off(..plain)?));
        if format.split_off_first() != Some(&b'%') {
            return Some(pieces);
        }
        let layout = run(&mut format, &|byte| b"-+ #0123456789.*".contains(byte));
        let layout = format.split_off(..layout)?;
        let size = run(&mut format, &|byte| b"hlzjt".contains(byte));
        let size = format.split_off(..size)?;
        pieces.push(match *format.split_off_first()? {
            b'%' => Piece::Plain(b"%"),
            letter => Piece::Conversion { layout, size, letter },
        });
    }
}

impl Translator<'_> {
    pub(super) fn file(&mut self, expression: &Expression) -> Option<Value> {
        self.value_as_hinted(expression, Some(&Type::File)).filter(|file| file.kind == Type::File)
    }

    pub(super) fn output(&mut self, name: &str, arguments: &[Expression]) -> Option<()> {
        let stdout = Expression::Name("stdout".into());
        let format = |text: &str| Expression::Text(text.into());
        let one = std::slice::from_ref;
        match (name, arguments) {
            ("printf", [format, values @ ..]) => self.print(&stdout, format, values),
            ("fprintf", [file, format, values @ ..]) => self.print(file, format, values),
            ("puts", [Expression::Text(text)]) if !text.contains(&b'%') && !text.contains(&0) => {
                self.print(&stdout, &Expression::Text([text, &b"\n"[..]].concat()), &[])
            }
            ("puts", [text]) => self.print(&stdout, &format("%s\n"), one(text)),
            ("fputs", [text, file]) => self.print(file, &format("%s"), one(text)),
            ("putchar", [code]) => self.print_byte(&stdout, code),
            ("putc" | "fputc", [code, file]) => self.print_byte(file, code),
            ("fwrite", [text, size, count, file]) => {
                let length = [(size, count), (count, size)]
                    .into_iter()
                    .find(|(one, _)| {
                        self.probe(|translator| translator.value(one))
                            .is_some_and(|one| one.constant == Some(1))
                    })?
                    .1;
                let arguments =
                    vec![self.text_argument(text)?, Argument::Owned(self.index(length)?)];
                let bytes = self.call("c::first", arguments);
                self.write_bytes(file, &bytes.prefixed("&"))
            }
            ("fflush", [_]) => {
                self.write("c::fflush()");
                Some(())
            }
            _ => None,
        }
    }

    fn print_byte(&mut self, file: &Expression, code: &Expression) -> Option<()> {
        let byte = self.value_for(code, &Type::Char)?.code;
        self.write_bytes(file, &Code::atom(format!("&[{byte}]")))
    }

    pub(super) fn write_bytes(&mut self, file: &Expression, bytes: &Code) -> Option<()> {
        let file = self.file(file)?.code;
        let file = if self.changes_scanner(bytes) && file.text.starts_with("lex") {
            file.then(".clone()")
        } else {
            file
        };
        self.write(if file.text == STDOUT {
            format!("c::print({bytes})")
        } else {
            file.then(&format!(".write({bytes})")).text
        });
        Some(())
    }

    fn print(
        &mut self,
        file: &Expression,
        format: &Expression,
        arguments: &[Expression],
    ) -> Option<()> {
        let file = self.file(file)?;
        let Expression::Text(format) = format else {
            let format = self.text_argument(format)?;
            // With no arguments, there is no type to get wrong.
            if !arguments.is_empty() {
                return None;
            }
            let arguments = self.arguments(vec![Argument::Shared(file.code), format]);
            self.write(format!("c::fprintf({}, &[])", listed(&arguments)));
            return Some(());
        };
        let values = self.format_values(format, arguments)?;
        self.print_values(file, format, values)
    }

    fn print_values(&mut self, file: Value, format: &[u8], values: Vec<Value>) -> Option<()> {
        let is_standard = matches!(&*file.code.text, STDOUT | STDERR);
        let rust_format = if is_standard { as_rust_format(format, &values) } else { None };
        let statement = match rust_format {
            Some(text) => {
                let numbers = values.iter().map(|value| {
                    Argument::Owned(value.length.clone().unwrap_or(value.code.clone()))
                });
                let numbers = String::from_iter(
                    self.arguments(numbers.collect()).iter().map(|number| format!(", {number}")),
                );
                let prefix = if file.code.text == STDERR { "e" } else { "" };
                let line = if format.ends_with(b"\n") { text.strip_suffix("\\n") } else { None };
                match line {
                    Some("") => format!("{prefix}println!()"),
                    Some(line) => format!("{prefix}println!(\"{line}\"{numbers})"),
                    None => format!("{prefix}print!(\"{text}\"{numbers})"),
                }
            }
            None if file.code.text == STDOUT => {
                format!("c::printf({}, {})", bytes_literal(format), self.printables(&values)?)
            }
            None => {
                let values = self.printables(&values)?;
                let file =
                    if values.contains("(lex") { file.code.then(".clone()") } else { file.code };
                format!("c::fprintf({}, {}, {values})", file.prefixed("&"), bytes_literal(format))
            }
        };
        self.write(statement);
        Some(())
    }

    /// What `sprintf` would make, as a `Vec<u8>`.
    pub(super) fn formatted(
        &mut self,
        format: &Expression,
        arguments: &[Expression],
    ) -> Option<Code> {
        let Expression::Text(format) = format else { return None };
        let values = self.format_values(format, arguments)?;
        Some(Code::atom(format!(
            "c::formatted({}, {})",
            bytes_literal(format),
            self.printables(&values)?
        )))
    }

    /// The arguments of a format, if each has the type that its conversion takes.
    fn format_values(&mut self, format: &[u8], arguments: &[Expression]) -> Option<Vec<Value>> {
        let mut letters = Vec::new();
        for piece in pieces(format)? {
            let Piece::Conversion { layout, letter, .. } = piece else { continue };
            letters.extend(layout.iter().filter(|byte| **byte == b'*').map(|_| b'd'));
            letters.push(letter);
        }
        if letters.len() != arguments.len() {
            return None;
        }
        // The last first, as gcc has it, since each may write statements.
        let mut values = Vec::new();
        for (letter, argument) in letters.into_iter().zip(arguments).rev() {
            let hint = match letter {
                b'd' | b'i' | b'u' | b'o' | b'x' | b'X' | b'c' => Type::INT,
                b'e' | b'f' | b'g' | b'E' | b'F' | b'G' => Type::Double,
                b's' => Type::Text,
                _ => return None,
            };
            let value = self.value_as_hinted(argument, Some(&hint))?;
            values.push(match hint {
                Type::Text if value.kind.is_text() => value,
                Type::Double if value.kind.is_real() => self.convert(&value, &hint)?,
                Type::INT if letter == b'c' && value.kind.is_byte() => value,
                Type::INT if value.kind.integer().is_some() => self.promote(&value)?,
                _ => return None,
            });
        }
        values.reverse();
        Some(values)
    }

    /// The values as a `&[&dyn Printable]`.
    fn printables(&mut self, values: &[Value]) -> Option<String> {
        let mut arguments = Vec::new();
        for value in values {
            arguments.push(match value.kind.is_text() {
                true => Argument::Text(self.slice(value)?),
                false => Argument::Owned(value.length.clone().unwrap_or(value.code.clone())),
            });
        }
        let borrowed = |(code, value): (Code, &Value)| {
            if value.kind.is_text() && code.text.starts_with('&') {
                code
            } else {
                code.prefixed("&")
            }
        };
        Some(format!(
            "&[{}]",
            listed(&Vec::from_iter(
                self.arguments(arguments).into_iter().zip(values).map(borrowed)
            ))
        ))
    }

    /// Whether an expression is `cout << ..`.
    pub(super) fn is_stream_output(&self, expression: &Expression) -> bool {
        stream_of(shifted(expression)[0]).is_some()
    }

    /// Whether it is `"text" << ..`, which some macro puts after a stream.
    pub(super) fn is_stream_output_operand(&self, expression: &Expression) -> bool {
        matches!(shifted(expression)[..], [Expression::Text(_), _, ..])
    }

    pub(super) fn stream_output(&mut self, expression: &Expression) -> Option<()> {
        let operands = shifted(expression);
        let file = Value::atom(stream_of(operands[0])?, Type::File);
        // A function may print too, or change what was to be printed before it.
        let is_plain = |operand: &&Expression| {
            !operand.has(|part| {
                matches!(
                    part,
                    Expression::Call(..) | Expression::Assign(..) | Expression::Postfix(..)
                )
            })
        };
        for run in operands[1..].chunk_by(|first, second| is_plain(first) && is_plain(second)) {
            let (format, values) = self.streamed(run)?;
            self.print_values(file.clone(), &format, values)?;
        }
        Some(())
    }

    pub(super) fn streamed_text(&mut self, expression: &Expression) -> Option<Code> {
        let (format, values) = self.streamed(&shifted(expression))?;
        Some(Code::atom(format!(
            "c::formatted({}, {})",
            bytes_literal(&format),
            self.printables(&values)?
        )))
    }

    /// The format and the values that print as these operands of `<<` do.
    fn streamed(&mut self, operands: &[&Expression]) -> Option<(Vec<u8>, Vec<Value>)> {
        let mut format = Vec::new();
        let mut values = Vec::new();
        for operand in operands {
            match operand {
                Expression::Name(name) if matches!(name.as_str(), "endl" | "std::endl") => {
                    format.push(b'\n')
                }
                Expression::Text(text) if !text.contains(&b'%') && !text.contains(&0) => {
                    format.extend(text)
                }
                // It may be a manipulator, such as `hex`.
                Expression::Name(name)
                    if self.name(name).is_none_or(|found| matches!(found.kind, Type::Group(_)))
                        && !self.facts.usage(name).is_changed =>
                {
                    return None;
                }
                _ => {
                    let value = self.value(operand)?;
                    let (conversion, value) = match value.kind.integer() {
                        _ if value.kind.is_text() => ("%s", value),
                        Some(Integer { bits: 8, .. }) => ("%c", self.convert(&value, &Type::Char)?),
                        Some(Integer::SIZE) => ("%lu", value),
                        Some(Integer::LONG) => ("%ld", self.promote(&value)?),
                        Some(Integer::UNSIGNED) => ("%u", value),
                        Some(_) => ("%d", self.promote(&value)?),
                        None => ("%g", self.convert(&value, &Type::Double)?),
                    };
                    format.extend(conversion.bytes());
                    values.push(value);
                }
            }
        }
        Some((format, values))
    }
}

/// The operands of `a << b << c`.
fn shifted(expression: &Expression) -> Vec<&Expression> {
    let Expression::Binary("<<", pair) = expression else { return vec![expression] };
    let mut operands = shifted(&pair[0]);
    operands.push(&pair[1]);
    operands
}

fn stream_of(expression: &Expression) -> Option<&'static str> {
    match expression.name()?.trim_start_matches("std::") {
        "cout" => Some(STDOUT),
        "cerr" | "clog" => Some(STDERR),
        _ => None,
    }
}

/// The inside of a format for `print!`, where that prints the same: text, and decimal integers.
fn as_rust_format(format: &[u8], values: &[Value]) -> Option<String> {
    let mut values = values.iter();
    let mut text = String::new();
    for piece in pieces(format)? {
        match piece {
            Piece::Plain(plain) => text += &escaped_for_format(str::from_utf8(plain).ok()?),
            Piece::Conversion { layout, size, letter } => {
                let bits = match size {
                    b"" => 32,
                    b"l" | b"ll" | b"z" => 64,
                    _ => return None,
                };
                let expected = Integer { bits, is_signed: letter != b'u' };
                values.next().filter(|value| {
                    b"diu".contains(&letter) && value.kind == Type::Integer(expected)
                })?;
                text += &match str::from_utf8(layout).ok()? {
                    "" => "{}".into(),
                    layout
                        if layout.starts_with(['+', ' '])
                            || layout.starts_with("-0")
                            || layout.starts_with("00")
                            || layout == "0" =>
                    {
                        return None;
                    }
                    layout => layout
                        .parse::<i16>()
                        .ok()
                        .map(|_| format!("{{:{}}}", layout.replace('-', "<")))?,
                };
            }
        }
    }
    Some(text)
}
