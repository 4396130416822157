//! The spec's own functions. Each is translated whole, or else is left to port whole.

use super::body::{Body, Exit, Host};
use super::stubs::stub_text;
use super::translator::Translator;
use super::types::{Role, Type};
use super::value::Value;
use crate::c::tree::{Expression, Function, TypeName};
use crate::facts::local_key;
use crate::rust::definitions::{Definition, Section};
use crate::rust::lines::{self, Line, dedented};
use crate::rust::names::Case;
use crate::rust::tidy;

/// A function's types in Rust.
pub(crate) struct Header<'a> {
    pub(crate) parameters: Vec<Parameter<'a>>,
    pub(crate) result: Type,
}

pub(crate) struct Parameter<'a> {
    pub(crate) name: &'a str,
    pub(crate) kind: Type,
}

fn helper_key(name: &str, host: Host) -> String {
    format!("fn {name} {host:?}")
}

impl<'a> Translator<'a> {
    pub(super) fn header(&mut self, function: &'a Function) -> Option<Header<'a>> {
        let signature = Some(&function.signature).filter(|signature| !signature.is_variadic)?;
        let mut parameters = Vec::new();
        for parameter in &signature.parameters {
            let key = local_key(&function.name, &parameter.name);
            let is_scanner =
                matches!(&parameter.kind, TypeName::Named(name) if name.ends_with("yyscan_t"));
            let kind = match is_scanner.then_some("yyscanner").or(self.facts.context(&key)) {
                Some(context) => Type::Group(context.into()),
                None => self.type_of(&parameter.kind, &key, Role::Parameter)?,
            };
            parameters.push(Parameter { name: &parameter.name, kind });
        }
        let result =
            self.type_of(&signature.result, &format!("{}()", function.name), Role::Variable)?;
        Some(Header { parameters, result })
    }

    /// A helper that both actions and `main` call is written once for each.
    pub(super) fn helper_name(&mut self, name: &str, host: Host) -> String {
        self.names.get_or_choose(&helper_key(name, host), name, Case::Function)
    }

    /// The same, if the helper has been called from this host.
    pub(super) fn given_helper_name(&self, name: &str, host: Host) -> Option<&String> {
        self.names.get(&helper_key(name, host))
    }

    pub(super) fn scanner_parameter(&self, host: Host) -> Option<String> {
        match host {
            Host::Nothing => None,
            Host::Action => Some("lex: &mut LexerContext".into()),
            Host::Driver => Some(format!("lexer: &mut {}", self.lexer_type())),
        }
    }

    pub(super) fn function_head(
        &mut self,
        name: &str,
        parameters: &[String],
        result: &Type,
    ) -> String {
        let result = if *result == Type::Void {
            String::new()
        } else {
            format!(" -> {}", self.rust_type(result))
        };
        format!("fn {name}({}){result}", parameters.join(", "))
    }

    /// Translates the helpers that have been called, and those that they call.
    pub(super) fn wanted_helpers(&mut self) {
        while let Some((name, host)) = self.wanted.pop() {
            let rust = self.helper_name(name, host);
            if !self.definitions.has(&rust) {
                self.helper(name, &rust, host);
            }
        }
    }

    fn helper(&mut self, name: &'a str, rust: &str, host: Host) -> Option<()> {
        let (function, span) = *self.symbols.functions.get(name)?;
        let Header { parameters, result } = self.header(function)?;
        let exit = Exit::Function(result.clone());
        self.body = Body {
            owner: name.into(),
            host,
            exit,
            at: span.start,
            comments_from: span.start,
            ..Body::default()
        };

        let mut declared = Vec::from_iter(self.scanner_parameter(host));
        for Parameter { name, kind } in parameters {
            let key = local_key(&function.name, name);
            if let Type::Group(context) = &kind {
                self.bind(name, Value::group(context));
                continue;
            }
            let rust = self.local_name(name);
            let is_used = function.body.mentions(name);
            declared.push(format!(
                "{}{}{rust}: {}",
                self.mutability(&key, &kind),
                if is_used { "" } else { "_" },
                self.rust_type(&kind)
            ));
            self.bind(name, Value::variable(rust, kind, &key));
        }
        let visibility = if function.is_static { "" } else { "pub " };
        let head = format!("{visibility}{}", self.function_head(rust, &declared, &result));
        let definition = match self.function_body(function, &result) {
            Some(lines) => Definition {
                todos: std::mem::take(&mut self.todos),
                ..Definition::new(Section::Function, format!("{head} {}", lines::block(&lines)))
            },
            None => self.stub_for_function(name, &head)?,
        };
        self.definitions.add(rust, definition);
        Some(())
    }

    pub(super) fn stub_for_function(&mut self, name: &str, head: &str) -> Option<Definition> {
        let (_, span) = self.symbols.functions.get(name)?;
        self.todos.clear();
        self.learned.stubbed_helpers.insert(name.into());
        let text =
            stub_text(head, &dedented(self.context.source.slice(*span)), &format!("port `{name}`"));
        Some(
            Definition::new(Section::Stub, text)
                .with_todo(span.start, format!("the function `{name}`")),
        )
    }

    pub(super) fn function_body(
        &mut self,
        function: &Function,
        result: &Type,
    ) -> Option<Vec<Line>> {
        self.refuel(&function.body);
        self.body.has_branches = true;
        self.sequence(std::slice::from_ref(&function.body), function.body.span.end)?;
        self.learn_values_set();
        let mut lines = std::mem::take(&mut self.body.lines);
        if *result != Type::Void && !lines::diverge(&lines) {
            lines.push(Line::Return(Some(self.zero(result))));
        }
        tidy::sink_declarations(&mut lines);
        lines::drop_last_returns(&mut lines);
        self.is_shallow(&lines::block(&lines)).then_some(lines)
    }

    fn learn_values_set(&mut self) {
        if !self.body.path.values_set.is_empty() {
            let learned = self.learned.set_by_helper.entry(self.body.owner.clone()).or_default();
            learned.extend(self.body.path.values_set.iter().cloned());
        }
    }

    /// `return` in a function.
    pub(super) fn return_result(&mut self, value: Option<&Expression>) -> Option<()> {
        let line = match (self.body.exit.clone(), value) {
            (Exit::Main, Some(status)) if self.constant_value(status) != Some(0) => Line::Jump(
                format!("std::process::exit({})", self.value_for(status, &Type::INT)?.code),
            ),
            (Exit::Function(Type::Void), Some(value)) => {
                self.effect(value)?;
                Line::Return(None)
            }
            (Exit::Function(kind), Some(value)) => {
                let result = Value::variable("", kind, &format!("{}()", self.body.owner));
                let code = self.assigned_value(&result, value)?.code;
                if let Some(token) = self.token_name(value) {
                    self.learn_payload(token);
                }
                Line::Return(Some(code.text))
            }
            (Exit::Function(kind), None) if kind != Type::Void => {
                Line::Return(Some(self.zero(&kind)))
            }
            _ => Line::Return(None),
        };
        self.learn_values_set();
        self.body.lines.push(line);
        Some(())
    }
}
