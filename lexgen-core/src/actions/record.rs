//! What is known of a spec's code without running it.

use lexgen_automata::grammar::requirements::{Method, Requirements};
use proc_macro2::TokenStream;
use rustc_hash::FxHashMap;

use crate::diagnostic::Diagnostic;
use crate::kinds::mentions::KindMentions;
use crate::source::Span;

/// The record of all the code in a spec.
#[derive(Default)]
pub struct Actions {
    /// The record of each action, at the index that it has in the syntax tree.
    pub by_index: Vec<Action>,
    /// The statements among the rules. They run before every action, which sees their variables.
    pub shared_statements: Vec<Action>,
    /// The `%before` block, which runs after the shared statements and before every action.
    pub before: Option<Action>,
    /// The `%after` block, which runs after every action that yields a token.
    pub after: Option<Action>,
    /// What the code outside the rules does with the scanner, and the methods that options ask for.
    pub(crate) outside_rules: ContextUses,
    /// The canonical text of each function, constant and macro outside the actions, by its name.
    pub helpers: FxHashMap<String, String>,
    /// All that the code and the options ask of the scanner.
    pub(crate) requirements: Requirements,
    /// Errors in the Rust. They are kept apart, since they matter only if the scanner is compiled.
    pub(crate) errors: Vec<Diagnostic>,
}

impl Actions {
    /// Whether `action` may reject its match: by itself, in the code around it, or in a helper.
    pub fn may_reject(&self, action: &Action) -> bool {
        let helpers_reject = self.outside_rules.methods.has(Method::Reject);
        let rejects = |code: &Action| {
            code.uses.methods.has(Method::Reject) || (code.uses.context_escapes && helpers_reject)
        };
        rejects(action) || self.around_actions().any(rejects)
    }

    /// Returns the code that runs with every action: the shared statements and the hooks.
    pub fn around_actions(&self) -> impl Iterator<Item = &Action> {
        self.shared_statements.iter().chain(&self.before).chain(&self.after)
    }
}

/// The record of one action, or of one block that runs ahead of the actions.
#[derive(Default)]
pub struct Action {
    pub(crate) shape: ActionShape,
    pub token: ActionToken,
    pub(crate) kinds: KindMentions,
    pub(crate) uses: ContextUses,
    pub(crate) mode_effect: ModeEffect,
    /// Whether the action can end before its last statement.
    pub(crate) may_leave_early: bool,
    /// Whether the action is certain to call `less(0)`.
    pub(crate) gives_back_whole_match: bool,
    /// The `;` after a token that is made and then dropped.
    pub(crate) dropped_token: Option<Span>,
    /// The action's tokens between single blanks, without comments or outer braces.
    pub canonical_text: String,
    /// Each name that may be used as a variable, with the place and the hygiene of its first use.
    pub(crate) variable_names: FxHashMap<String, proc_macro2::Span>,
    /// The code to emit, or `None` if the action is not Rust.
    pub(crate) body: Option<ActionBody>,
}

/// The token that an action yields, as far as its text shows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum ActionToken {
    /// Always the variant or the constant with this name, unless the action fails.
    Named(String),
    /// The action yields no token.
    Nothing,
    #[default]
    Unknown,
}

/// How little of the scanner an action needs, which lets the emitter give it a quicker path.
///
/// The order matters: code that is made of several parts has the greatest of their shapes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ActionShape {
    /// The action does nothing at all.
    Skip,
    /// A constant with fields, such as `Token::Sign(-1)`.
    CompoundConstant,
    /// A path or a literal, such as `Token::Plus`.
    SimpleConstant,
    /// `Token::Word(lex.text())`, or the text alone.
    MatchedText,
    /// Any other code.
    #[default]
    General,
}

/// What some code does with the context `lex`, on any of its paths.
#[derive(Default)]
pub(crate) struct ContextUses {
    pub(crate) methods: Requirements,
    /// The number of calls of `begin`, `push` and `pop` that are written in the code.
    pub(crate) mode_change_count: usize,
    pub(crate) calls_stop: bool,
    pub(crate) calls_less: bool,
    /// Whether the code hands `lex` to other code, which could do anything with it.
    pub(crate) context_escapes: bool,
    /// Every mode whose name is in the code, once, in ascending order.
    pub(crate) named_modes: Vec<usize>,
}

impl ContextUses {
    pub(crate) fn add(&mut self, other: ContextUses) {
        self.methods.add_all(&other.methods);
        self.mode_change_count += other.mode_change_count;
        self.calls_stop |= other.calls_stop;
        self.calls_less |= other.calls_less;
        self.context_escapes |= other.context_escapes;
        for mode in other.named_modes {
            self.add_named_mode(mode);
        }
    }

    pub(crate) fn add_named_mode(&mut self, mode: usize) {
        if let Err(index) = self.named_modes.binary_search(&mode) {
            self.named_modes.insert(index, mode);
        }
    }
}

/// A call of `begin`, `push` or `pop`, with the index of the mode that it enters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ModeChange {
    Begin(usize),
    Push(usize),
    Pop,
}

/// What an action does to the mode.
#[derive(Clone, Debug, Default)]
pub(crate) struct ModeEffect {
    /// The changes that the action makes whenever it runs, in order.
    pub(crate) certain_changes: Vec<ModeChange>,
    /// Whether the action may make other changes too.
    pub(crate) may_change_otherwise: bool,
}

impl ModeEffect {
    /// Whether the action is certain to leave the mode and the stack of modes as they are.
    pub(crate) fn keeps_mode(&self) -> bool {
        self.certain_changes.is_empty() && !self.may_change_otherwise
    }
}

/// An action as it is emitted: `values` has rewritten each value that it can have as a `return`.
pub(crate) struct ActionBody {
    /// The statements for the macro's output.
    pub(crate) tokens: TokenStream,
    /// The same statements for a generated file.
    pub(crate) text: String,
    pub(crate) span: Span,
    /// Whether the statements are one block, in braces of their own.
    pub(crate) is_block: bool,
    /// Whether one of the values may be a call that never returns.
    pub(crate) may_diverge: bool,
}
