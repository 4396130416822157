//! The state of the action or function that is being translated.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Context;
use super::comments::Comments;
use super::guesses::Guesses;
use super::loops::JumpTarget;
use super::scope::Scope;
use crate::c::tree::{Expression, Statement};
use crate::facts::{Facts, Key, Owner};
use crate::reason::{Reason, Translated};
use crate::rust::{Expr, Field, Host};
use crate::symbols::Symbols;
use crate::types::{Type, Types};
use crate::values::Value;

/// The nodes that may be translated or copied in a body: some to begin with, and more for each that it has.
const FIRST_FUEL: usize = 2000;
const FUEL_PER_NODE: usize = 40;

/// What stays the same through one round of translation.
pub(super) struct Round<'a> {
    pub(super) context: &'a Context<'a>,
    pub(super) types: Types<'a>,
    pub(super) known: &'a Guesses,
}

/// What a round finds out as it goes.
pub(super) struct Findings {
    pub(super) guesses: Guesses,
    /// The field of each global that has been met, so that its initial value is translated once.
    pub(super) globals: FxHashMap<String, Rc<Field>>,
    /// The bodies that can reach each global that has been asked about.
    pub(super) users: FxHashMap<String, FxHashSet<Owner>>,
}

impl Findings {
    pub(super) fn new(guesses: Guesses) -> Findings {
        Findings { guesses, globals: FxHashMap::default(), users: FxHashMap::default() }
    }
}

/// What a `return` is from.
#[derive(Clone, PartialEq)]
pub(super) enum Exit {
    /// There can be none.
    Never,
    Action,
    EndAction,
    /// The code before the first rule.
    Entry,
    Main,
    Function(Type),
}

/// What is known of an action's match from its rules.
#[derive(Clone, Copy)]
pub(super) struct Match {
    pub(super) least_length: usize,
    pub(super) may_have_newline: bool,
}

impl Match {
    pub(super) const ANY: Match = Match { least_length: 0, may_have_newline: true };
}

pub(super) struct Body<'a> {
    pub(super) round: &'a Round<'a>,
    pub(super) context: &'a Context<'a>,
    pub(super) facts: &'a Facts,
    pub(super) symbols: &'a Symbols<'a>,
    pub(super) findings: &'a mut Findings,

    pub(super) owner: Owner,
    pub(super) host: Host,
    pub(super) exit: Exit,
    pub(super) matched: Match,
    pub(super) has_branches: bool,

    pub(super) scope: Scope,
    /// What a jump can leave, the innermost last.
    pub(super) targets: Vec<JumpTarget>,
    pub(super) comments: Comments<'a>,
    /// Where the statement at hand starts.
    pub(super) at: usize,
    /// How many more nodes may be translated. Some are gone over more than once.
    fuel: usize,
}

impl<'a> Body<'a> {
    pub(super) fn new(
        round: &'a Round<'a>,
        findings: &'a mut Findings,
        owner: Owner,
        host: Host,
        exit: Exit,
    ) -> Body<'a> {
        let context = round.context;
        Body {
            round,
            context,
            facts: context.facts,
            symbols: &context.symbols,
            findings,
            owner,
            host,
            exit,
            matched: Match::ANY,
            has_branches: true,
            scope: Scope::default(),
            targets: Vec::new(),
            comments: Comments::starting_at(0, &[], context.source),
            at: 0,
            fuel: FIRST_FUEL,
        }
    }

    /// Gets ready to translate a whole action, hook or body of a function.
    pub(super) fn start(&mut self, statement: &Statement) {
        self.at = statement.span.start;
        self.comments =
            Comments::starting_at(self.at, &self.context.program.comments, self.context.source);
        statement.walk(&mut |inner| {
            self.fuel += FUEL_PER_NODE;
            inner.expressions().into_iter().for_each(|expression| self.add_fuel_for(expression));
        });
    }

    pub(super) fn add_fuel_for(&mut self, expression: &Expression) {
        expression.walk(&mut |_| self.fuel += FUEL_PER_NODE);
    }

    pub(super) fn spend_fuel(&mut self, nodes: usize) -> Translated<()> {
        self.fuel = self.fuel.checked_sub(nodes).ok_or(Reason::TooLarge)?;
        Ok(())
    }

    /// Returns the value of the variable that has the facts under `key`.
    pub(super) fn variable(&self, code: Expr, kind: Type, key: &Key) -> Value {
        let hides_null = self.facts.usage(key).may_be_null;
        Value { variable: Some(key.clone()), hides_null, ..Value::new(code, kind) }
    }

    /// Returns whether the spec declares this name here, as a local variable or a global.
    pub(super) fn has_variable(&self, name: &str) -> bool {
        self.scope.get(name).is_some() || self.symbols.globals.contains_key(name)
    }

    /// Returns the value of an expression that has only numbers and constants.
    pub(super) fn constant_value(&self, expression: &Expression) -> Option<i128> {
        let is_local =
            |part: &Expression| part.name().is_some_and(|name| self.scope.get(name).is_some());
        let value = self.symbols.constant_value(expression)?;
        if expression.has(is_local) { None } else { Some(value) }
    }

    /// Learns from a failure that came of taking a type that is not declared for no number.
    pub(super) fn learn_from(&mut self, reason: &Reason) {
        if let Reason::Opaque(name) = reason
            && !self.symbols.declares_type(name)
        {
            self.findings.guesses.number_types.insert(name.clone());
        }
    }
}
