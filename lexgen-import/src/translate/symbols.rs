//! What the names of a program are declared as.

use lexgen_automata::span::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::context::Context;
use super::flex_names;
use crate::bison::Terminal;
use crate::c::constants::{Constant, evaluate};
use crate::c::tree::{
    Declaration, Function, ItemKind, Signature, StatementKind, Storage, TypeName, Variable,
};
use crate::facts::{Facts, action_name, local_key};
use crate::rust::names::{Case, in_case};

pub(crate) struct Global<'a> {
    pub(crate) variable: &'a Variable,
    pub(crate) at: usize,
}

/// A struct or a union.
pub(crate) struct Record<'a> {
    pub(crate) fields: &'a [Variable],
    pub(crate) is_union: bool,
}

#[derive(Default)]
pub(crate) struct Symbols<'a> {
    pub(crate) typedefs: FxHashMap<&'a str, &'a TypeName>,
    pub(crate) records: FxHashMap<&'a str, Record<'a>>,
    /// Each struct's name, by the address of its fields.
    record_names: FxHashMap<*const Variable, &'a str>,
    /// Macros and the constants of enums.
    pub(crate) constants: FxHashMap<&'a str, Constant>,
    pub(crate) globals: FxHashMap<&'a str, Global<'a>>,
    /// The globals that are declared here, and defined somewhere else.
    pub(crate) externs: FxHashSet<&'a str>,
    pub(crate) prototypes: FxHashMap<&'a str, &'a Signature>,
    pub(crate) functions: FxHashMap<&'a str, (&'a Function, Span)>,
    pub(crate) terminals: FxHashMap<&'a str, &'a Terminal>,
    pub(crate) modes: FxHashMap<&'a str, usize>,
    /// The functions that need `lex`, and those that read `yytext`.
    pub(crate) need_scanner: FxHashSet<String>,
    pub(crate) read_text: FxHashSet<String>,
    /// Those that call `unput`, and those that move about in ways that flex cannot combine.
    pub(crate) put_back: FxHashSet<String>,
    pub(crate) mix_moves: FxHashSet<String>,
    /// Whether any action writes to `yytext`.
    pub(crate) writes_text: bool,
    pub(crate) mentions_line: bool,
    /// Whether any rule has `^`.
    pub(crate) has_line_starts: bool,
    /// The names that functions may get in Rust, which a local variable must not hide.
    pub(crate) function_names: FxHashSet<String>,
    /// Names with two meanings, and where the second is given.
    pub(crate) clashes: Vec<(usize, &'a str)>,
}

impl<'a> Symbols<'a> {
    pub(crate) fn collect(context: &Context<'a>, facts: &Facts) -> Symbols<'a> {
        let Context { program, job, surroundings, .. } = *context;
        let mut symbols = Symbols {
            constants: program
                .constants
                .iter()
                .map(|(name, value)| (name.as_str(), *value))
                .collect(),
            terminals: surroundings
                .grammar
                .tokens
                .iter()
                .map(|token| (token.name.as_str(), token))
                .collect(),
            modes: job.grammar.modes.iter().map(|mode| mode.name.text.as_str()).zip(0..).collect(),
            function_names: facts.called.iter().map(|name| in_case(name, Case::Function)).collect(),
            ..Symbols::default()
        };
        for item in &program.header_items {
            match &item.kind {
                ItemKind::Declaration(declaration) => symbols.declare(declaration, item.span.start),
                ItemKind::Function(function) => {
                    symbols.prototypes.insert(&function.name, &function.signature);
                }
                ItemKind::Unknown => {}
            }
        }
        for item in &program.items {
            match &item.kind {
                ItemKind::Declaration(declaration) => symbols.declare(declaration, item.span.start),
                ItemKind::Function(function) => {
                    let earlier = symbols.functions.insert(&function.name, (function, item.span));
                    symbols
                        .clashes
                        .extend(earlier.map(|_| (item.span.start, function.name.as_str())));
                }
                ItemKind::Unknown => {}
            }
        }
        // An `extern` within a function speaks of a global too.
        for body in program.functions().map(|(function, _)| &function.body).chain(&program.actions)
        {
            body.walk(&mut |statement| match &statement.kind {
                StatementKind::Declaration(declaration)
                    if declaration.storage == Storage::Extern =>
                {
                    symbols.declare(declaration, statement.span.start);
                }
                _ => {}
            });
        }
        symbols.need_scanner = facts.reaching(|name| symbols.is_of_the_scanner(name, facts));
        symbols.read_text =
            facts.reaching(|name| matches!(name, "yytext" | "yy_echo" | "yyless" | "yymore"));
        let calling = |names: &[&str]| facts.reaching(|name| names.contains(&name));
        symbols.put_back = calling(&["unput", "yyunput"]);
        let moving = &symbols.put_back | &calling(&["input", "yyinput"]);
        let rejecting = calling(&["REJECT"]);
        symbols.mix_moves = &(&moving & &(&rejecting | &calling(&["yymore"])))
            | &(&rejecting & &calling(&["yyless"]));
        symbols.writes_text = (0..program.actions.len()).any(|number| {
            facts.usage(&local_key(&action_name(number), "yytext")).is_written_through
        });
        symbols.mentions_line = facts
            .mentions
            .values()
            .flatten()
            .any(|name| name == "yylineno" || flex_names::got_by(name) == Some("yylineno"));
        symbols.has_line_starts = job.grammar.rules.iter().any(|rule| rule.needs_line_start);
        symbols
    }

    pub(crate) fn name_of_record(&self, fields: &[Variable]) -> Option<&'a str> {
        self.record_names.get(&fields.as_ptr()).copied()
    }

    /// Whether an undeclared name is used as only a variable can be.
    pub(crate) fn is_used_as_variable(&self, name: &str, facts: &Facts) -> bool {
        let usage = facts.usage(name);
        let looks_constant = name.rsplit("::").next().is_some_and(|last| {
            last.starts_with(char::is_uppercase)
                || last.contains(char::is_uppercase) && name.contains("::")
        });
        let may_be_token = if self.terminals.is_empty() {
            usage.is_returned_by_action && !usage.is_tested
        } else {
            self.terminals.contains_key(name)
        };
        usage.is_changed || usage.is_stepped || usage.has_parts || !looks_constant && !may_be_token
    }

    fn is_of_the_scanner(&self, name: &str, facts: &Facts) -> bool {
        let is_constant = self.constants.contains_key(name)
            || self.modes.contains_key(name)
            || matches!(name, "NULL" | "stdin" | "stdout" | "stderr");
        let is_variable =
            !is_constant && !facts.called.contains(name) && self.is_used_as_variable(name, facts);
        let is_of_flex = flex_names::is_variable(name)
            || flex_names::is_function(name)
            || flex_names::is_internal(name);
        is_variable || is_of_flex || self.globals.contains_key(name)
    }

    fn declare(&mut self, declaration: &'a Declaration, at: usize) {
        let first_name = declaration.variables.first().map(|first| first.name.as_str());
        self.declare_type(&declaration.base, first_name);
        for variable in &declaration.variables {
            let name = variable.name.as_str();
            match (&variable.kind, declaration.storage) {
                // `typedef struct node node;` says nothing new.
                (TypeName::Named(meaning), Storage::Typedef) if meaning == name => {}
                (kind, Storage::Typedef) => {
                    if let TypeName::Record { fields, is_union, .. } = kind {
                        self.records.insert(name, Record { fields, is_union: *is_union });
                        self.record_names.entry(fields.as_ptr()).or_insert(name);
                    }
                    self.typedefs.insert(name, kind);
                }
                (TypeName::Function(signature), _) => {
                    self.prototypes.insert(name, signature);
                }
                (_, Storage::Extern) if variable.value.is_none() => {
                    self.externs.extend((!self.globals.contains_key(name)).then_some(name));
                    self.globals.entry(name).or_insert(Global { variable, at });
                }
                _ => {
                    let was_defined = !self.externs.remove(name) && self.globals.contains_key(name);
                    self.clashes.extend(was_defined.then_some((at, name)));
                    self.globals.insert(name, Global { variable, at });
                }
            }
        }
    }

    /// A struct with no tag goes by the first name that is declared with it.
    fn declare_type(&mut self, kind: &'a TypeName, first_name: Option<&'a str>) {
        match kind {
            TypeName::Record { name, is_union, fields } => {
                if let Some(name) = name.as_deref().or(first_name) {
                    self.records.insert(name, Record { fields, is_union: *is_union });
                    self.record_names.insert(fields.as_ptr(), name);
                }
                fields.iter().for_each(|field| self.declare_type(&field.kind, None));
            }
            TypeName::Enumeration(name, constants) => {
                self.typedefs.extend(name.as_deref().map(|name| (name, kind)));
                let mut next = Some(0);
                for (name, written) in constants.iter() {
                    let named = |name: &str| self.constants.get(name).copied();
                    let value = written
                        .as_ref()
                        .map_or(next, |written| Some(evaluate(written, &named)?.value));
                    self.constants.extend(value.map(|value| (name.as_str(), Constant::int(value))));
                    next = value.map(|value| value + 1);
                }
            }
            _ => {}
        }
    }
}
