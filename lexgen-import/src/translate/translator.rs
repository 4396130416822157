//! The state of one pass. The other modules here add its methods.

use std::collections::BTreeMap;

use lexgen_automata::limits::Limit;
use lexgen_automata::span::Span;
use lexgen_core::internal::nesting_depth;
use rustc_hash::{FxHashMap, FxHashSet};

use super::body::{Body, Host};
use super::context::Context;
use super::knowledge::Knowledge;
use super::symbols::Symbols;
use super::types::Type;
use crate::c::tree::{Expression, Signature, Statement};
use crate::facts::Facts;
use crate::rust::definitions::{Definition, Definitions, Section};
use crate::rust::lines::{self, Line};
use crate::rust::names::Names;
use crate::todo::Todo;

/// The nodes that may be translated in a body: some to begin with, and more for each that it has.
const FIRST_FUEL: usize = 2000;
const FUEL_PER_NODE: usize = 40;

/// The most brackets that a port puts around an action or a first value.
const LEVELS_AROUND_CODE: usize = 4;

pub(crate) struct Translator<'a> {
    pub(crate) context: &'a Context<'a>,
    pub(crate) facts: &'a Facts,
    pub(crate) symbols: &'a Symbols<'a>,
    pub(crate) known: &'a Knowledge,
    pub(crate) learned: Knowledge,
    /// Whether `known` is sure to be complete.
    pub(crate) is_settled: bool,
    pub(crate) definitions: Definitions,
    pub(crate) names: Names,
    pub(crate) field_names: Names,
    /// Helpers that are called, and still have to be translated.
    pub(crate) wanted: Vec<(&'a str, Host)>,
    /// What is left to port in the body at hand, apart from its stubs.
    pub(crate) todos: Vec<Todo>,
    /// Of each token that has been met.
    pub(crate) token_numbers: BTreeMap<String, TokenNumber>,
    /// The structs whose definitions are being written.
    pub(crate) open_records: Vec<String>,
    pub(crate) externals: BTreeMap<String, External<'a>>,
    /// The functions that can reach each global that has been asked about.
    pub(crate) users: FxHashMap<String, FxHashSet<String>>,
    /// How many more nodes may be translated in this body. Some are gone over more than once.
    pub(crate) fuel: usize,
    pub(crate) body: Body,
}

#[derive(Clone, Copy)]
pub(crate) struct TokenNumber {
    pub(crate) value: i128,
    /// Whether no grammar or header gives it.
    pub(crate) is_made_up: bool,
}

/// A function as its calls show it to be.
pub(crate) struct External<'a> {
    pub(crate) name: String,
    /// Its name and its number of parameters.
    pub(crate) identity: String,
    pub(crate) host: Host,
    /// The position of each argument in C, and its type in Rust if all calls agree on that.
    pub(crate) parameters: Vec<(usize, Option<String>)>,
    pub(crate) result: Type,
    pub(crate) signature: Option<&'a Signature>,
    pub(crate) definition: Option<Span>,
    pub(crate) first_use: usize,
}

impl<'a> Translator<'a> {
    pub(crate) fn new(
        context: &'a Context<'a>,
        facts: &'a Facts,
        symbols: &'a Symbols<'a>,
        known: &'a Knowledge,
        is_settled: bool,
    ) -> Translator<'a> {
        Translator {
            context,
            facts,
            symbols,
            known,
            learned: known.clone(),
            is_settled,
            definitions: Definitions::default(),
            names: Names::default(),
            field_names: Names::default(),
            wanted: Vec::new(),
            todos: Vec::new(),
            token_numbers: BTreeMap::new(),
            open_records: Vec::new(),
            externals: BTreeMap::new(),
            users: FxHashMap::default(),
            fuel: 0,
            body: Body::default(),
        }
    }

    pub(crate) fn write(&mut self, statement: impl Into<String>) {
        self.body.lines.push(Line::Statement(statement.into()));
    }

    /// The lines that `work` writes, which are not added to those before.
    pub(crate) fn apart<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (Vec<Line>, T) {
        let before = std::mem::take(&mut self.body.lines);
        let outcome = work(self);
        (std::mem::replace(&mut self.body.lines, before), outcome)
    }

    /// Runs `work` only to see what it gives.
    pub(crate) fn probe<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let declared = self.body.declared.len();
        let (_, outcome) = self.apart(work);
        self.forget_locals(declared);
        outcome
    }

    pub(crate) fn refuel(&mut self, statement: &Statement) {
        self.fuel = FIRST_FUEL;
        statement.walk(&mut |inner| {
            self.fuel += FUEL_PER_NODE;
            inner.expressions().into_iter().for_each(|expression| self.add_fuel(expression));
        });
    }

    pub(crate) fn add_fuel(&mut self, expression: &Expression) {
        expression.walk(&mut |_| self.fuel += FUEL_PER_NODE);
    }

    pub(crate) fn spend_fuel(&mut self) -> Option<()> {
        self.fuel = self.fuel.checked_sub(1)?;
        Some(())
    }

    /// Runs `work` in another body, and comes back to this one.
    pub(crate) fn within<T>(&mut self, body: Body, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.body, body);
        let outcome = work(self);
        self.body = outer;
        outcome
    }

    /// `lex` or `lexer`.
    pub(crate) fn scanner(&self) -> Option<&'static str> {
        match self.body.host {
            Host::Nothing => None,
            Host::Action => Some("lex"),
            Host::Driver => Some("lexer"),
        }
    }

    /// Whether lexgen would take the code, with a few levels around it to spare.
    pub(crate) fn is_shallow(&self, code: &str) -> bool {
        self.context
            .job
            .grammar
            .limits
            .check(Limit::Nesting, nesting_depth(code) + LEVELS_AROUND_CODE)
            .is_ok()
    }

    /// Translates a whole action or hook. If that is too deep for lexgen, it is all one stub.
    pub(crate) fn outermost(&mut self, statement: &Statement) {
        self.refuel(statement);
        let (lines, _) = self.apart(|translator| {
            translator.sequence(std::slice::from_ref(statement), statement.span.end)
        });
        if self.is_shallow(&lines::block(&lines)) {
            self.body.lines.extend(lines);
        } else {
            self.stub_statements(&[statement]);
        }
    }

    pub(crate) fn add_todo(&mut self, what: impl Into<String>) {
        self.todos.push(Todo { at: self.body.at, what: what.into() });
    }

    pub(crate) fn define_function(&mut self, name: &str, text: impl Into<String>) {
        self.definitions.add(name, Definition::new(Section::Function, text));
    }
}
