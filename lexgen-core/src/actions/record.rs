//! What is known of a spec's code without running it.

use std::collections::{BTreeMap, BTreeSet};

use lexgen_automata::grammar::requirements::{Method, Requirements};
use proc_macro2::TokenStream;

use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// The record of all the code in a spec.
#[derive(Default)]
pub struct Actions {
    /// One for each of the spec's actions.
    pub each: Vec<Action>,
    /// The code that runs ahead of every action: the blocks before the first rule, then `%before`.
    pub locals: Vec<Action>,
    pub before: Option<Action>,
    /// What the code outside the rules does with the scanner, or is said to by an option.
    pub outside: Uses,
    /// The canonical text of each function, constant and macro there, by its name.
    pub helpers: BTreeMap<String, String>,
    /// All that the code and the options ask of the scanner.
    pub requirements: Requirements,
    /// What is not valid Rust. That matters only to a scanner that is to be compiled.
    pub errors: Vec<Diagnostic>,
}

impl Actions {
    /// Whether one of the actions may reject its match, or have that done.
    pub fn may_reject(&self, action: &Action) -> bool {
        let helpers_reject = self.outside.methods.has(Method::Reject);
        let mut code =
            self.locals.iter().chain(&self.before).chain([action]).map(|code| &code.uses);
        code.any(|uses| uses.methods.has(Method::Reject) || (uses.lends_context && helpers_reject))
    }
}

#[derive(Default)]
pub struct Action {
    pub shape: Shape,
    pub uses: Uses,
    pub effect: ModeEffect,
    /// Whether it can end before its last statement.
    pub may_leave_early: bool,
    /// Whether it is certain to call `less(0)`.
    pub gives_all_back: bool,
    /// The `;` after a token that is made and then dropped.
    pub dropped_token: Option<Span>,
    /// Its tokens between single blanks, without comments or outer braces.
    pub canonical: String,
    /// Each name that it may use as a variable, with the place and the hygiene of its first use.
    pub words: BTreeMap<String, proc_macro2::Span>,
    /// `None` if it is not Rust.
    pub body: Option<Statements>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    /// It does nothing at all.
    Skip,
    /// A constant with fields, such as `Token::Sign(-1)`.
    Compound,
    /// A path or a literal, such as `Token::Plus`.
    Name,
    /// `Token::Word(lex.text())`, or the text alone.
    Text,
    #[default]
    General,
}

/// What some code does with `lex`, on any of its paths.
#[derive(Default)]
pub struct Uses {
    pub methods: Requirements,
    /// Its calls of `begin`, `push` and `pop`.
    pub mode_changes: usize,
    pub stops: bool,
    /// Whether it lets code that cannot be seen here have `lex`.
    pub lends_context: bool,
    /// Every mode whose name it holds.
    pub named_modes: BTreeSet<usize>,
}

impl Uses {
    pub fn add(&mut self, mut other: Uses) {
        self.methods.add_all(&other.methods);
        self.mode_changes += other.mode_changes;
        self.stops |= other.stops;
        self.lends_context |= other.lends_context;
        self.named_modes.append(&mut other.named_modes);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange {
    Begin(usize),
    Push(usize),
    Pop,
}

#[derive(Clone, Debug, Default)]
pub struct ModeEffect {
    /// The changes that it makes whenever it runs, in order.
    pub certain: Vec<ModeChange>,
    /// Whether it may make others.
    pub is_open: bool,
}

impl ModeEffect {
    pub fn is_none(&self) -> bool {
        self.certain.is_empty() && !self.is_open
    }
}

/// Statements of type `()`, as tokens for the macro and as text for a file.
pub struct Statements {
    pub tokens: TokenStream,
    pub text: String,
    pub span: Span,
    /// Whether they are one block, in braces of their own.
    pub is_block: bool,
    /// Whether one of their values may be a call that never returns.
    pub may_diverge: bool,
}
