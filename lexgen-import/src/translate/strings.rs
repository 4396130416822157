//! C++'s `std::string`.

use super::borrows::Argument;
use super::translator::Translator;
use super::types::Type;
use super::value::Value;
use crate::c::tree::{Expression, Integer};
use crate::rust::code::Code;

impl Translator<'_> {
    /// `std::string(text)` and `std::string(text, length)`.
    pub(super) fn new_string(&mut self, arguments: &[Expression]) -> Option<Value> {
        let code = match arguments {
            [] => Code::atom("Vec::new()"),
            [text] => self.value_for(text, &Type::String)?.code,
            [text, length] => {
                let text = self.value(text).filter(|text| text.kind != Type::String)?;
                let arguments =
                    vec![Argument::Text(self.slice(&text)?), Argument::Owned(self.index(length)?)];
                self.call("c::first", arguments)
            }
            _ => return None,
        };
        Some(Value::new(code, Type::String))
    }

    pub(super) fn string_method(
        &mut self,
        string: &Value,
        method: &str,
        arguments: &[Expression],
    ) -> Option<Value> {
        match (method, arguments) {
            ("c_str" | "data", []) => return Some(Value { kind: Type::Text, ..string.clone() }),
            ("size" | "length", []) => {
                return Some(Value::from_length(string.code.then(".len()"), Integer::SIZE));
            }
            ("empty", []) => return Some(Value::new(string.code.then(".is_empty()"), Type::Bool)),
            ("clear" | "erase", []) => self.change_string(string, "clear", None)?,
            ("pop_back", []) => self.change_string(string, "pop", None)?,
            ("push_back" | "append", [added]) => self.append(string, added)?,
            ("append" | "assign", _) => {
                let mut added = self.new_string(arguments)?.code;
                if method == "assign" {
                    added = self.keep("text", &added);
                    self.change_string(string, "clear", None)?;
                }
                self.change_string(string, "extend", Some(added))?;
            }
            _ => return None,
        }
        Some(Value::nothing())
    }

    /// `string += added`
    pub(super) fn append(&mut self, string: &Value, added: &Expression) -> Option<()> {
        let added = self.value(added)?;
        let (method, kind) =
            if added.kind.is_text() { ("extend", Type::String) } else { ("push", Type::Char) };
        let added = self.convert(&added, &kind)?;
        self.change_string(string, method, Some(added.code))
    }

    fn change_string(
        &mut self,
        string: &Value,
        method: &str,
        argument: Option<Code>,
    ) -> Option<()> {
        let arguments =
            [self.writable(string)?].into_iter().chain(argument.map(Argument::Owned)).collect();
        let codes = self.arguments(arguments);
        let target = codes[0].text.trim_start_matches("&mut ");
        let argument = codes.get(1).map_or("", |code| &code.text);
        self.write(format!("{target}.{method}({argument})"));
        Some(())
    }

    pub(super) fn concatenated(&mut self, left: &Value, right: &Value) -> Option<Value> {
        if left.kind != Type::String && right.kind != Type::String {
            return None;
        }
        let [left, right] =
            [self.convert(left, &Type::String)?, self.convert(right, &Type::String)?];
        Some(Value::atom(format!("[{}, {}].concat()", left.code, right.code), Type::String))
    }
}
