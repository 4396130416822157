//! C's library, apart from its output.

use super::borrows::{Argument, mutable};
use super::translator::Translator;
use super::types::Type;
use super::value::Value;
use crate::c::tree::{Expression, Integer};
use crate::facts::WRITING;
use crate::rust::code::Code;
use crate::rust::lines::Line;

/// What a function of `mod c` takes.
#[derive(Clone, Copy)]
enum Takes {
    Text,
    Length,
    Int,
    Byte,
    File,
    /// The pointer for the end of a number, which has to be null.
    NoEnd,
}

/// Functions that only read their arguments: the names in C, the name in `mod c`, and the types.
fn reading(name: &str) -> Option<(&str, &'static [Takes], Type)> {
    use Takes::*;
    let long = Type::Integer(Integer::LONG);
    Some(match name {
        "atoi" => (name, &[Text], Type::INT),
        "atol" | "atoll" => ("atol", &[Text], long),
        "atof" => (name, &[Text], Type::Double),
        "strtod" | "g_ascii_strtod" => ("atof", &[Text, NoEnd], Type::Double),
        "strtol" | "strtoll" | "strtoimax" | "g_ascii_strtoll" => {
            ("strtol", &[Text, NoEnd, Int], long)
        }
        "strtoul" | "strtoull" | "strtoumax" | "g_ascii_strtoull" => {
            ("strtoul", &[Text, NoEnd, Int], Type::SIZE)
        }
        "strdup" | "xstrdup" | "g_strdup" | "pstrdup" | "_strdup" => {
            ("strdup", &[Text], Type::Text)
        }
        "strndup" | "xstrndup" | "g_strndup" | "pnstrdup" => {
            ("strndup", &[Text, Length], Type::Text)
        }
        "strlen" => (name, &[Text], Type::Index),
        "strspn" | "strcspn" => (name, &[Text, Text], Type::Index),
        "strcmp" | "strcasecmp" => (name, &[Text, Text], Type::INT),
        "strncmp" | "strncasecmp" | "memcmp" => (name, &[Text, Text, Length], Type::INT),
        "strchr" | "strrchr" => (name, &[Text, Byte], Type::MaybeText),
        "strstr" => (name, &[Text, Text], Type::MaybeText),
        "isspace" | "isblank" | "isprint" => (name, &[Byte], Type::Bool),
        "perror" => (name, &[Text], Type::Void),
        "getenv" => (name, &[Text], Type::MaybeText),
        "fopen" => (name, &[Text, Text], Type::File),
        "getc" | "fgetc" => ("getc", &[File], Type::INT),
        _ => return None,
    })
}

/// The method of `u8` for a test of `ctype.h`.
fn character_test(name: &str) -> Option<&'static str> {
    Some(match name {
        "isalpha" => "is_ascii_alphabetic",
        "isalnum" => "is_ascii_alphanumeric",
        "isdigit" => "is_ascii_digit",
        "isxdigit" => "is_ascii_hexdigit",
        "islower" => "is_ascii_lowercase",
        "isupper" => "is_ascii_uppercase",
        "ispunct" => "is_ascii_punctuation",
        "iscntrl" => "is_ascii_control",
        "isgraph" => "is_ascii_graphic",
        "isascii" => "is_ascii",
        _ => return None,
    })
}

/// The method of `f64` for a function of `math.h`.
fn real_method(name: &str) -> Option<&str> {
    match name {
        "sqrt" | "floor" | "ceil" | "round" | "trunc" | "exp" | "sin" | "cos" | "tan" | "log10"
        | "log2" => Some(name),
        "fabs" => Some("abs"),
        "log" => Some("ln"),
        _ => None,
    }
}

/// Whether a function writes through a pointer, so that a stub which got a copy could not work.
pub(crate) fn writes_through_pointer(name: &str) -> bool {
    WRITING.contains(&name) || matches!(name, "sscanf" | "realloc")
}

impl Translator<'_> {
    pub(super) fn library_call(
        &mut self,
        name: &str,
        arguments: &[Expression],
        wanted: Option<&Type>,
    ) -> Option<Value> {
        if let Some((function, takes, result)) =
            reading(name).filter(|(_, takes, _)| takes.len() == arguments.len())
        {
            return self.reading_call(function, takes, result, arguments);
        }
        let wants_text = wanted.is_some_and(Type::is_text);
        match (name, arguments) {
            (_, [code]) if character_test(name).is_some() => {
                let byte = self.value_for(code, &Type::Char)?;
                Some(Value::new(
                    byte.typed().then(&format!(".{}()", character_test(name)?)),
                    Type::Bool,
                ))
            }
            (_, [real]) if real_method(name).is_some() => {
                let real = self.value_for(real, &Type::Double)?;
                Some(Value::new(
                    real.typed().then(&format!(".{}()", real_method(name)?)),
                    Type::Double,
                ))
            }
            ("pow", [base, exponent]) => {
                let [base, exponent] = [
                    self.value_for(base, &Type::Double)?,
                    self.value_for(exponent, &Type::Double)?,
                ];
                Some(Value::new(
                    base.typed().then(&format!(".powf({})", exponent.code)),
                    Type::Double,
                ))
            }
            ("abs" | "labs" | "llabs", [number]) => {
                let kind = Type::Integer(if name == "abs" { Integer::INT } else { Integer::LONG });
                let number = self.value(number).filter(|number| !number.kind.is_real())?;
                Some(Value::new(
                    self.convert(&number, &kind)?.typed().then(".wrapping_abs()"),
                    kind,
                ))
            }
            ("toupper" | "tolower", [code]) => self.change_case(name, code),
            ("getchar", []) => Some(Value::atom("c::getc(&c::File::Stdin)", Type::INT)),
            ("string", _) => self.new_string(arguments),
            // A buffer grows as it is written to.
            (
                "malloc" | "xmalloc" | "g_malloc" | "g_malloc0" | "palloc" | "calloc" | "xcalloc",
                _,
            ) if wants_text => {
                arguments.iter().try_for_each(|size| self.effect(size))?;
                Some(Value::atom("Vec::new()", Type::Text))
            }
            ("realloc" | "xrealloc" | "g_realloc", [buffer, size]) => {
                self.effect(size)?;
                let buffer = self.value(buffer).filter(|buffer| buffer.offset.is_none())?;
                let taken = match buffer.kind {
                    Type::Text => {
                        Code::atom(format!("std::mem::take(&mut {})", mutable(&buffer.code)))
                    }
                    Type::MaybeText => mutable(&buffer.code).then(".take().unwrap_or_default()"),
                    _ => return None,
                };
                Some(Value::new(taken, Type::Text))
            }
            ("fgets", [buffer, size, file]) => {
                let buffer = self.value(buffer).filter(|buffer| buffer.offset.is_none())?;
                let arguments = vec![
                    self.writable(&buffer)?,
                    Argument::Owned(self.index(size)?),
                    self.taken(Takes::File, file)??,
                ];
                let call = self.call("c::fgets", arguments);
                if wants_text { None } else { Some(Value::new(call, Type::Bool)) }
            }
            _ if wanted.is_some() => None,
            _ => self.library_statement(name, arguments).map(|()| Value::nothing()),
        }
    }

    fn reading_call(
        &mut self,
        function: &str,
        takes: &[Takes],
        result: Type,
        arguments: &[Expression],
    ) -> Option<Value> {
        let mut passed = Vec::new();
        for (takes, argument) in takes.iter().zip(arguments) {
            passed.extend(self.taken(*takes, argument)?);
        }
        let call = self.call(&format!("c::{function}"), passed);
        Some(if result == Type::Index {
            Value::from_length(call, Integer::SIZE)
        } else {
            Value::new(call, result)
        })
    }

    fn taken(&mut self, takes: Takes, argument: &Expression) -> Option<Option<Argument>> {
        Some(Some(match takes {
            Takes::Text => self.text_argument(argument)?,
            Takes::Length => Argument::Owned(self.index(argument)?),
            Takes::Int => Argument::Owned(self.value_for(argument, &Type::INT)?.code),
            Takes::Byte => Argument::Owned(self.value_for(argument, &Type::Char)?.code),
            Takes::File => Argument::Shared(self.file(argument)?.code),
            Takes::NoEnd => return argument.is_null().then_some(None),
        }))
    }

    fn change_case(&mut self, name: &str, code: &Expression) -> Option<Value> {
        let value = self.value(code)?;
        if value.kind.is_byte() {
            let method =
                if name == "toupper" { ".to_ascii_uppercase()" } else { ".to_ascii_lowercase()" };
            return Some(Value::new(value.typed().then(method), value.kind));
        }
        Some(Value::atom(
            format!("c::{name}({})", self.convert(&value, &Type::INT)?.code),
            Type::INT,
        ))
    }

    /// A call whose result is not used.
    fn library_statement(&mut self, name: &str, arguments: &[Expression]) -> Option<()> {
        match (name, arguments) {
            ("exit" | "_exit", [status]) => {
                let status = self.value_for(status, &Type::INT)?.code;
                self.body.lines.push(Line::Jump(format!("std::process::exit({status})")));
            }
            ("abort", []) => self.body.lines.push(Line::Jump("std::process::abort()".into())),
            ("assert", [test]) => {
                let test = self.condition(test)?.code;
                self.write(format!("assert!({test})"));
            }
            // Rust frees and closes what is no longer used.
            ("free" | "xfree" | "g_free" | "pfree" | "fclose", [owner]) => {
                self.value(owner).filter(|owner| {
                    owner.kind.is_text() && owner.place.is_some() || owner.kind == Type::File
                })?;
            }
            ("yy_scan_string", [text]) => self.scan_string(text)?,
            ("sscanf", _) => self.scan_number(arguments)?,
            ("memset", [array, zero, Expression::SizeOf(_) | Expression::SizeOfType(_)])
                if zero.is_null() && !self.is_text(array) =>
            {
                let size = self.value(&arguments[2])?.constant;
                let array = self
                    .value(array)
                    .filter(|array| array.kind.size().map(|size| size as i128) == size)?;
                let Type::Array(element, _) = &array.kind else { return None };
                let zero = self.zero(element);
                self.write(format!("{}.fill({zero})", mutable(&array.code)));
            }
            (_, [target, sources @ ..]) if WRITING.contains(&name) => {
                self.write_text(name, target, sources)?
            }
            _ => self.output(name, arguments)?,
        }
        Some(())
    }

    /// `strcpy` and its like.
    fn write_text(
        &mut self,
        name: &str,
        target: &Expression,
        sources: &[Expression],
    ) -> Option<()> {
        let target = self.value_as_hinted(target, Some(&Type::Text))?;
        let mut passed = match (name, sources) {
            ("strcpy" | "strcat", [text]) => vec![self.text_argument(text)?],
            ("strncpy", [text, length]) => {
                vec![self.text_argument(text)?, Argument::Owned(self.index(length)?)]
            }
            ("strncat" | "memcpy" | "memmove", [text, length]) => {
                let arguments =
                    vec![self.text_argument(text)?, Argument::Owned(self.index(length)?)];
                let part =
                    self.call(if name == "strncat" { "c::strndup" } else { "c::first" }, arguments);
                vec![Argument::Text(part.prefixed("&"))]
            }
            ("memset", [byte, length]) => {
                let byte = self.value_for(byte, &Type::Char)?.code;
                vec![Argument::Text(
                    Code::atom(format!("vec![{byte}; {}]", self.index(length)?)).prefixed("&"),
                )]
            }
            ("sprintf", [format, values @ ..]) => {
                vec![Argument::Text(self.formatted(format, values)?.prefixed("&"))]
            }
            ("snprintf", [size, format, values @ ..]) => {
                let room =
                    self.value(size)?.constant.filter(|size| (1..1 << 31).contains(size))? - 1;
                let text =
                    Code::atom(format!("c::strndup(&{}, {room})", self.formatted(format, values)?));
                vec![Argument::Text(text.prefixed("&"))]
            }
            _ => return None,
        };
        let function = match (name, &target.offset) {
            ("strcat" | "strncat", Some(_)) => return None,
            ("strcat" | "strncat", None) => "strcat",
            ("strcpy" | "sprintf" | "snprintf", None) => "strcpy",
            ("strcpy" | "sprintf" | "snprintf", Some(_)) => "put_string",
            ("strncpy", _) => "strncpy",
            _ => "put_all",
        };
        if !matches!(function, "strcpy" | "strcat") {
            passed.insert(0, Argument::Owned(target.offset.clone().unwrap_or(Code::atom("0"))));
        }
        passed.insert(0, self.writable(&target)?);
        let call = self.call(&format!("c::{function}"), passed);
        self.write(call.text);
        Some(())
    }
}
