//! The walk over a program that gathers its [`Facts`].
//!
//! This file walks the bodies and their statements. `expressions` records what each expression does,
//! `origins` says where a value comes from, and `closure` draws the conclusions.

mod closure;
mod expressions;
mod origins;

use lexgen_automata::grammar::Grammar;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Facts, Key, Origin, Owner, Usage};
use crate::c::library_types::library_type;
use crate::c::tree::{
    Declaration, Expression, Function, Integer, ItemKind, Statement, StatementKind, StorageClass,
    TypeName, Variable,
};
use crate::flex_names::CONTEXTS;
use crate::program::Program;

struct Survey<'a> {
    facts: Facts,
    modes: FxHashSet<&'a str>,
    functions: FxHashMap<&'a str, &'a Function>,
    owner: Owner,
    /// The variables that each local name stands for, the innermost last.
    locals: FxHashMap<&'a str, Vec<Key>>,
    /// The local names, in the order of their declarations.
    declared: Vec<&'a str>,
    /// Pairs of an integer and one that is added into it, which can make it negative.
    terms: Vec<(Key, Key)>,
    /// Pairs of a pointer and an integer that is added to it.
    offsets: Vec<(Key, Key)>,
    /// How many calls of `yylex` are not the condition of a loop that reads to the end.
    single_scans: isize,
}

impl Facts {
    pub(crate) fn gather(program: &Program, grammar: &Grammar) -> Facts {
        let functions = program.functions().map(|(function, _)| (function.name.as_str(), function));
        let mut survey = Survey {
            facts: Facts::default(),
            modes: grammar.modes.iter().map(|mode| mode.name.text.as_str()).collect(),
            functions: functions.collect(),
            owner: Owner::File,
            locals: FxHashMap::default(),
            declared: Vec::new(),
            terms: Vec::new(),
            offsets: Vec::new(),
            single_scans: 0,
        };
        for (function, _) in program.functions() {
            let result = survey.usage(&Key::Result(function.name.clone()));
            result.is_number = is_number(&function.signature.result);
        }
        survey.globals(program);
        for (function, _) in program.functions() {
            survey.body(
                Owner::function(&function.name),
                &function.signature.parameters,
                [&function.body],
            );
        }
        for (number, action) in program.actions.iter().enumerate() {
            survey.body(Owner::Action(number), &[], [action]);
        }
        survey.body(Owner::Entry, &[], program.user_init.iter().chain(&program.entry));
        survey.body(Owner::Before, &[], &program.user_action);
        survey.body(Owner::Wrap, &[], &program.wrap);

        survey.facts.may_leave_input_unread = survey.single_scans > 0;
        closure::conclude(&mut survey.facts, &survey.terms, &survey.offsets);
        survey.facts
    }
}

impl<'a> Survey<'a> {
    fn usage(&mut self, key: &Key) -> &mut Usage {
        self.facts.usages.entry(key.clone()).or_default()
    }

    fn mention(&mut self, name: &str) {
        self.facts.mentions.entry(self.owner.clone()).or_default().insert(name.into());
    }

    fn globals(&mut self, program: &'a Program) {
        self.facts.timeline.start_body(Owner::File);
        self.facts.timeline.open_block();
        for item in program.header_items.iter().chain(&program.items) {
            if let ItemKind::Declaration(declaration) = &item.kind {
                self.declare_globals(declaration);
            }
        }
        self.facts.timeline.close_block();
    }

    fn declare_globals(&mut self, declaration: &Declaration) {
        for variable in &declaration.variables {
            let key = Key::global(&variable.name);
            self.describe(&key, variable);
            if declaration.storage == StorageClass::Extern && variable.value.is_none() {
                // Another file can put anything in it.
                self.usage(&key).origins.insert(Origin::Other);
            } else {
                self.initialise(&key, variable);
            }
        }
    }

    fn body(
        &mut self,
        owner: Owner,
        parameters: &'a [Variable],
        statements: impl IntoIterator<Item = &'a Statement>,
    ) {
        self.facts.timeline.start_body(owner.clone());
        self.owner = owner;
        self.scope(|survey| {
            for (position, parameter) in parameters.iter().enumerate() {
                let Owner::Function(function) = &survey.owner else { continue };
                let key = Key::Parameter(function.clone(), position);
                survey.describe(&key, parameter);
                survey.usage(&key).is_array = false;
                survey.bind(parameter, key);
            }
            statements.into_iter().for_each(|statement| survey.statement(statement));
        });
    }

    /// Runs `walk` on code that has names of its own, and that may be passed over.
    fn scope(&mut self, walk: impl FnOnce(&mut Self)) {
        let outer = self.declared.len();
        self.facts.timeline.open_block();
        walk(self);
        self.facts.timeline.close_block();
        for name in self.declared.split_off(outer) {
            self.locals.entry(name).or_default().pop();
        }
    }

    fn bind(&mut self, variable: &'a Variable, key: Key) {
        self.facts.declared.insert(std::ptr::from_ref(variable), key.clone());
        self.locals.entry(&variable.name).or_default().push(key);
        self.declared.push(&variable.name);
    }

    fn describe(&mut self, key: &Key, variable: &Variable) {
        let from_library =
            if let TypeName::Named(name) = &variable.kind { library_type(name) } else { None };
        let kind = from_library.as_ref().unwrap_or(&variable.kind);
        let owner = if let Key::Global(_) = key { Owner::File } else { self.owner.clone() };
        let usage = self.usage(key);
        usage.owner = owner;
        usage.named_context = CONTEXTS.into_iter().find(|context| *context == variable.name);
        usage.is_array = matches!(kind, TypeName::Array(..));
        usage.is_pointer = matches!(kind, TypeName::Array(..) | TypeName::Pointer(_));
        usage.is_unsigned = matches!(kind, TypeName::Integer(Integer { is_signed: false, .. }));
        usage.is_number = is_number(kind);
    }

    fn initialise(&mut self, key: &Key, variable: &Variable) {
        self.facts.timeline.start_expression();
        if let Some(value) = &variable.value {
            self.usage(key).has_initial_value = true;
            self.expression(value);
            self.assign(key, value, None);
        }
        self.facts.timeline.add_use(key, true);
    }

    fn declaration(&mut self, declaration: &'a Declaration) {
        if declaration.storage == StorageClass::Extern {
            return self.declare_globals(declaration);
        }
        for variable in declaration
            .variables
            .iter()
            .filter(|found| !matches!(found.kind, TypeName::Function(_)))
        {
            let number = self.facts.declared.len();
            let key = if declaration.storage == StorageClass::Static {
                // It becomes a field of `extra`, so its function needs the scanner.
                self.mention("yyscanner");
                Key::Static(number)
            } else {
                Key::Local(number)
            };
            self.describe(&key, variable);
            self.initialise(&key, variable);
            self.bind(variable, key);
        }
    }

    fn statement(&mut self, statement: &'a Statement) {
        match &statement.kind {
            StatementKind::Expression(expression) => self.full_expression(expression),
            StatementKind::Declaration(declaration) => self.declaration(declaration),
            StatementKind::Block(statements) => self.statements(statements),
            StatementKind::If(test, ..) => {
                self.condition(test);
                for branch in statement.children() {
                    self.scope(|survey| survey.statement(branch));
                }
            }
            StatementKind::Loop { condition, step, body } => self.repeated(|survey| {
                survey.condition(condition);
                survey.single_scans -= isize::from(scans_to_the_end(condition, body));
                survey.scope(|survey| survey.statement(body));
                step.iter().for_each(|step| survey.full_expression(step));
            }),
            StatementKind::DoWhile(body, condition) => self.repeated(|survey| {
                survey.scope(|survey| survey.statement(body));
                survey.condition(condition);
            }),
            StatementKind::Switch(subject, cases) => {
                self.full_expression(subject);
                for case in cases {
                    case.label.iter().for_each(|label| self.full_expression(label));
                    self.statements(&case.body);
                }
            }
            StatementKind::Return(Some(value)) => {
                self.full_expression(value);
                match self.owner.clone() {
                    Owner::Function(name) => self.assign(&Key::Result(name), value, None),
                    _ => self.token(value),
                }
            }
            // A `goto` may have passed over what came before.
            StatementKind::Label(_) => {
                self.facts.timeline.close_block();
                self.facts.timeline.open_block();
            }
            StatementKind::Unknown => self.mention("yyscanner"),
            _ => {}
        }
    }

    fn statements(&mut self, statements: &'a [Statement]) {
        self.scope(|survey| statements.iter().for_each(|statement| survey.statement(statement)));
    }

    fn repeated(&mut self, walk: impl FnOnce(&mut Self)) {
        self.facts.timeline.open_loop();
        self.scope(walk);
        self.facts.timeline.close_loop();
    }

    fn full_expression(&mut self, expression: &Expression) {
        self.facts.timeline.start_expression();
        self.expression(expression);
    }

    fn condition(&mut self, condition: &Expression) {
        self.full_expression(condition);
        self.test(condition);
    }

    /// Records what an action returns.
    fn token(&mut self, value: &Expression) {
        match value {
            Expression::Conditional(parts) => parts[1..].iter().for_each(|part| self.token(part)),
            Expression::Assign(None, pair) | Expression::Binary(",", pair) => self.token(&pair[1]),
            Expression::Cast(_, inner) => self.token(inner),
            Expression::Name(name) if self.key(value) == Some(Key::global(name)) => {
                self.usage(&Key::global(name)).is_returned_by_action = true;
                self.facts.returned_names.push(name.clone());
            }
            _ => self.facts.returned_names.extend(value.made_token().map(|(name, _)| name.into())),
        }
    }
}

fn is_number(kind: &TypeName) -> bool {
    use TypeName::{Bool, Char, Double, Float, Integer};
    matches!(kind, Bool | Char | Integer(_) | Float | Double)
}

/// Returns whether a loop is like `while (token = yylex())`, which ends only with the input.
fn scans_to_the_end(condition: &Expression, body: &Statement) -> bool {
    let leaves =
        |kind: &StatementKind| matches!(kind, StatementKind::Return(_) | StatementKind::Goto(_));
    match condition {
        Expression::Assign(None, pair) => scans_to_the_end(&pair[1], body),
        Expression::Binary("!=" | ">", pair) if pair[1].is_null() => {
            scans_to_the_end(&pair[0], body)
        }
        _ => {
            matches!(condition.call(), Some(("yylex", _)))
                && !body.has(leaves)
                && !body.breaks_out()
        }
    }
}
