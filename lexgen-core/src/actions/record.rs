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
    pub by_index: Vec<Action>,
    /// The code that runs ahead of every action: the blocks before the first rule, then `%before`.
    pub locals: Vec<Action>,
    pub before: Option<Action>,
    /// What the code outside the rules does with the scanner, or is said to by an option.
    pub outside_rules: ContextUses,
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
        let helpers_reject = self.outside_rules.methods.has(Method::Reject);
        let mut code =
            self.locals.iter().chain(&self.before).chain([action]).map(|code| &code.uses);
        code.any(|uses| {
            uses.methods.has(Method::Reject) || (uses.context_escapes && helpers_reject)
        })
    }
}

#[derive(Default)]
pub struct Action {
    pub shape: ActionShape,
    pub uses: ContextUses,
    pub mode_effect: ModeEffect,
    /// Whether it can end before its last statement.
    pub may_leave_early: bool,
    /// Whether it is certain to call `less(0)`.
    pub gives_back_whole_match: bool,
    /// The `;` after a token that is made and then dropped.
    pub dropped_token: Option<Span>,
    /// Its tokens between single blanks, without comments or outer braces.
    pub canonical_text: String,
    /// Each name that it may use as a variable, with the place and the hygiene of its first use.
    pub variable_names: BTreeMap<String, proc_macro2::Span>,
    /// `None` if it is not Rust.
    pub body: Option<ActionBody>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum ActionShape {
    /// It does nothing at all.
    Skip,
    /// A constant with fields, such as `Token::Sign(-1)`.
    CompoundConstant,
    /// A path or a literal, such as `Token::Plus`.
    SimpleConstant,
    /// `Token::Word(lex.text())`, or the text alone.
    MatchedText,
    #[default]
    General,
}

/// What some code does with `lex`, on any of its paths.
#[derive(Default)]
pub struct ContextUses {
    pub methods: Requirements,
    /// Its calls of `begin`, `push` and `pop`.
    pub mode_changes: usize,
    pub calls_stop: bool,
    /// Whether it lets code that cannot be seen here have `lex`.
    pub context_escapes: bool,
    /// Every mode whose name it holds.
    pub named_modes: BTreeSet<usize>,
}

impl ContextUses {
    pub fn add(&mut self, mut other: ContextUses) {
        self.methods.add_all(&other.methods);
        self.mode_changes += other.mode_changes;
        self.calls_stop |= other.calls_stop;
        self.context_escapes |= other.context_escapes;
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
    pub certain_changes: Vec<ModeChange>,
    /// Whether it may make others.
    pub may_change_otherwise: bool,
}

impl ModeEffect {
    pub fn keeps_mode(&self) -> bool {
        self.certain_changes.is_empty() && !self.may_change_otherwise
    }
}

/// Statements of type `()`, as tokens for the macro and as text for a file.
pub struct ActionBody {
    pub tokens: TokenStream,
    pub text: String,
    pub span: Span,
    /// Whether they are one block, in braces of their own.
    pub is_block: bool,
    /// Whether one of their values may be a call that never returns.
    pub may_diverge: bool,
}
