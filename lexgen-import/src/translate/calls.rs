//! Calls: of the spec's own helpers, or else of flex, of C's library, or of something unknown.

use super::body::Host;
use super::borrows::{Argument, lends_twice};
use super::translator::Translator;
use super::types::Type;
use super::value::Value;
use crate::c::tree::{Expression, Function};

impl<'a> Translator<'a> {
    /// `wanted` is `None` if the result is not used, and else the type to assume for an unknown one.
    pub(super) fn function_call(
        &mut self,
        callee: &Expression,
        arguments: &[Expression],
        wanted: Option<&Type>,
    ) -> Option<Value> {
        let Expression::Name(name) = callee else {
            return self.method_call(callee, arguments, wanted);
        };
        if self.body.locals.get(name).is_some_and(|all| !all.is_empty()) {
            return None;
        }
        if let Some(&(function, _)) = self.symbols.functions.get(name.as_str()) {
            return self.helper_call(function, arguments, wanted);
        }
        if super::flex_names::is_function(name) {
            return self.flex_call(name, arguments, wanted.is_some());
        }
        let plain = name.strip_prefix("std::").unwrap_or(name);
        let (lines, known) =
            self.apart(|translator| translator.library_call(plain, arguments, wanted));
        if known.is_some() {
            self.body.lines.extend(lines);
            return known;
        }
        if super::library::writes_through_pointer(plain) {
            return None;
        }
        self.external_call(name, arguments, wanted)
    }

    fn method_call(
        &mut self,
        callee: &Expression,
        arguments: &[Expression],
        wanted: Option<&Type>,
    ) -> Option<Value> {
        let Expression::Field(owner, method) = callee else { return None };
        if self
            .probe(|translator| translator.value(owner))
            .is_some_and(|found| found.kind == Type::String)
        {
            let string = self.value(owner)?;
            return self.string_method(&string, method, arguments);
        }
        // A method of an object that is the same throughout is as good as a function.
        if let Some(path) = self.fixed_path(callee) {
            return self.external_call(&path, arguments, wanted);
        }
        let with_owner =
            Vec::from_iter([(**owner).clone()].into_iter().chain(arguments.iter().cloned()));
        self.external_call(&format!(".{method}"), &with_owner, wanted)
    }

    /// An expression such as `driver().location.step` as text, if no part of it is the port's.
    fn fixed_path(&mut self, expression: &Expression) -> Option<String> {
        match expression {
            Expression::Name(name) => match self.name(name) {
                Some(Value { kind: Type::Group(path), .. }) => Some(path)
                    .filter(|path| path != "yylval" && !self.facts.usage(name).is_assigned),
                Some(_) => (!self.facts.usage(name).is_assigned
                    && !self.body.locals.contains_key(name))
                .then(|| name.clone()),
                None => (!self.symbols.functions.contains_key(name.as_str())).then(|| name.clone()),
            },
            Expression::Field(owner, field) => {
                let owner = self.fixed_path(owner)?;
                if self.facts.usage(&format!(".{field}")).is_assigned {
                    return None;
                }
                Some(format!("{owner}.{field}"))
            }
            Expression::Unary("*", pointer) => self.fixed_path(pointer),
            Expression::Call(callee, arguments) if arguments.is_empty() => {
                Some(self.fixed_path(callee)? + "()")
            }
            _ => None,
        }
    }

    fn helper_call(
        &mut self,
        function: &'a Function,
        arguments: &[Expression],
        wanted: Option<&Type>,
    ) -> Option<Value> {
        let name = function.name.as_str();
        if self.symbols.read_text.contains(name) {
            self.note_use_of_text();
            // It may give the match back.
            self.body.has_text = false;
        }
        self.body
            .path
            .values_set
            .extend(self.known.set_by_helper.get(name).into_iter().flatten().cloned());
        let header = match self.header(function) {
            Some(header) if name != "main" && !self.known.stubbed_helpers.contains(name) => header,
            _ => return self.external_call(name, arguments, wanted),
        };
        if header.parameters.len() != arguments.len() {
            return None;
        }
        let host = self.host_for(name);
        let mut passed = Vec::new();
        if self.symbols.need_scanner.contains(name) {
            passed.push(Argument::Scanner(self.scanner()?));
            self.body.path.has_effects = true;
        }
        for (parameter, argument) in header.parameters.iter().zip(arguments) {
            passed.extend(self.argument(name, &parameter.kind, argument)?);
        }
        if lends_twice(&passed) {
            return None;
        }
        self.body.path.has_put_back |= self.symbols.put_back.contains(name);
        let rust = self.helper_name(name, host);
        self.wanted.push((name, host));
        Some(Value::new(self.call(&rust, passed), header.result))
    }

    /// What to pass for a parameter. There is nothing for one that only stands for the scanner.
    fn argument(
        &mut self,
        callee: &str,
        kind: &Type,
        argument: &Expression,
    ) -> Option<Option<Argument>> {
        Some(Some(match kind {
            Type::Group(context) => {
                let is_it = self.operand(argument, None).is_some_and(|given| given.kind == *kind);
                return (is_it || context == "yyscanner").then_some(None);
            }
            Type::LentBuffer => {
                let buffer = self.value(argument).filter(|buffer| buffer.offset.is_none())?;
                self.writable(&buffer)?
            }
            Type::Reference(target) => Argument::Mutable(
                self.lent_number(argument).filter(|place| place.kind == **target)?.code,
            ),
            _ => {
                let value = self.value_as_hinted(argument, Some(kind))?;
                if kind.is_text()
                    && (self.may_change(callee, &value)
                        || value.offset.is_some() && self.may_look_back(callee))
                {
                    return None;
                }
                let code = self.convert(&value, kind)?.code;
                if *kind == Type::Slice { Argument::Text(code) } else { Argument::Owned(code) }
            }
        }))
    }

    /// Whether a helper could write to a global buffer while it reads a copy of it.
    fn may_change(&mut self, callee: &str, text: &Value) -> bool {
        let is_written_global = |key: &&String| {
            self.symbols.globals.contains_key(key.as_str())
                && self.facts.usage(key).is_written_through
        };
        let Some(global) = text.place.as_ref().filter(is_written_global) else { return false };
        let users = self
            .users
            .entry(global.clone())
            .or_insert_with(|| self.facts.reaching(|name| name == global));
        users.contains(callee)
    }

    /// Whether a helper could use a negative index. A slice has nothing before its start.
    fn may_look_back(&self, callee: &str) -> bool {
        let is_computed_index = |part: &Expression| matches!(part, Expression::Index(pair) if !matches!(pair[1], Expression::Integer(..)));
        let body = self.symbols.functions.get(callee).map(|(function, _)| &function.body);
        body.is_some_and(|body| {
            body.has_expression(is_computed_index) && body.has_expression(Expression::is_minus)
        })
    }

    pub(super) fn host_for(&self, helper: &str) -> Host {
        if self.symbols.need_scanner.contains(helper) { self.body.host } else { Host::Nothing }
    }
}
