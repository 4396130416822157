//! Makes the record of a spec whose code is Rust, by running each pass over each piece of code.

use proc_macro2::{Ident, TokenStream};
use syn::Stmt;

use super::canonical::canonical_text;
use super::items::DeclaredItems;
use super::record::{Action, ActionShape, Actions, ContextUses, ModeEffect};
use super::signature::Signature;
use super::uses::UseFinder;
use super::values::{TailValue, wrap_values};
use super::variables::variable_names;
use super::visit::visit_statements;
use super::{flow, parse, results, shape};
use crate::diagnostic::Diagnostic;
use crate::kinds::mentions;
use crate::resolve::modes::Modes;
use crate::syntax::{Code, SyntaxTree};

pub(crate) fn analyze(spec: &SyntaxTree, signature: &Signature, modes: &Modes) -> Actions {
    // The items come first, since any code can use a helper or a type that is declared after it.
    let mut items = DeclaredItems::new(signature);
    let mut outside_rules = Vec::new();
    for code in spec.prologue.iter().chain(&spec.epilogue) {
        outside_rules.push(ParsedCode::new(code, spec));
    }
    let mut shared_statements = Vec::new();
    for code in &spec.shared_statements {
        shared_statements.push(ParsedCode::new(code, spec));
    }
    for parsed in outside_rules.iter_mut().chain(&mut shared_statements) {
        if let Ok(statements) = &mut parsed.statements {
            visit_statements(&mut items, statements);
        }
    }
    items.follow_aliases();

    let token_type = signature.token_name();
    let enum_name = signature.kinds.as_ref().map(|kinds| &kinds.name);
    let imports_kinds = outside_rules.iter().chain(&shared_statements).any(|parsed| {
        let tokens_and_name = parsed.tokens.clone().zip(enum_name);
        tokens_and_name.is_some_and(|(tokens, name)| mentions::imports_all_variants(tokens, name))
    });
    let mut analyzer =
        Analyzer { spec, token_type, enum_name, imports_kinds, modes, items, errors: Vec::new() };
    let mut actions = Actions::default();
    for parsed in outside_rules {
        actions.outside_rules.add(analyzer.analyze_outside_rules(parsed));
    }
    for parsed in shared_statements {
        let shape =
            if parsed.has_only_imports() { ActionShape::Skip } else { ActionShape::General };
        let action = analyzer.analyze_action(parsed, TailValue::Dropped);
        actions.shared_statements.push(Action { shape, ..action });
    }
    if let Some(code) = &spec.before {
        let parsed = ParsedCode::new(code, spec);
        actions.before = Some(analyzer.analyze_action(parsed, TailValue::Dropped));
    }
    if let Some(code) = &spec.after {
        let parsed = ParsedCode::new(code, spec);
        actions.after = Some(analyzer.analyze_action(parsed, TailValue::Dropped));
    }
    for code in &spec.actions {
        let parsed = ParsedCode::new(code, spec);
        actions.by_index.push(analyzer.analyze_action(parsed, TailValue::Yielded));
    }
    actions.helpers = analyzer.items.helpers;
    actions.errors = analyzer.errors;
    actions
}

/// A piece of code, as far as it could be parsed.
struct ParsedCode<'a> {
    code: &'a Code,
    /// `None` if the code does not even split into tokens. `statements` then has the error.
    tokens: Option<TokenStream>,
    statements: Result<Vec<Stmt>, Diagnostic>,
}

impl<'a> ParsedCode<'a> {
    fn new(code: &'a Code, spec: &SyntaxTree) -> ParsedCode<'a> {
        match parse::tokens(code, &spec.options.limits) {
            Ok(tokens) => {
                let statements = parse::statements(code, tokens.clone());
                ParsedCode { code, tokens: Some(tokens), statements }
            }
            Err(error) => ParsedCode { code, tokens: None, statements: Err(error) },
        }
    }

    fn has_only_imports(&self) -> bool {
        let statements = self.statements.as_deref().unwrap_or_default();
        statements.iter().all(|statement| matches!(statement, Stmt::Item(syn::Item::Use(_))))
    }
}

struct Analyzer<'a> {
    spec: &'a SyntaxTree,
    /// The last segment of the path of the token's type.
    token_type: Option<Ident>,
    /// The name of the enum of kinds.
    enum_name: Option<&'a Ident>,
    /// Whether the actions see that enum's variants under their bare names.
    imports_kinds: bool,
    modes: &'a Modes,
    items: DeclaredItems,
    errors: Vec<Diagnostic>,
}

impl Analyzer<'_> {
    fn analyze_outside_rules(&mut self, parsed: ParsedCode) -> ContextUses {
        let finder = UseFinder::new(parsed.code, &self.items, self.modes);
        match (parsed.statements, parsed.tokens) {
            (Ok(mut statements), _) => finder.find_in_statements(&mut statements),
            // Such a block can hold half an item or an inner attribute, so rustc has to judge it.
            (Err(_), Some(tokens)) => finder.find_in_tokens(tokens),
            (Err(error), None) => {
                self.errors.push(error);
                ContextUses::default()
            }
        }
    }

    fn analyze_action(&mut self, parsed: ParsedCode, tail: TailValue) -> Action {
        let ParsedCode { code, tokens, statements } = parsed;
        let mut action = Action::default();
        if let Some(tokens) = &tokens {
            action.canonical_text = canonical_text(tokens.clone());
            action.variable_names = variable_names(tokens.clone());
        } else {
            action.canonical_text = code.text.clone();
        }

        let finder = UseFinder::new(code, &self.items, self.modes);
        let mut statements = match statements {
            Ok(statements) => statements,
            Err(error) => {
                let explanation = self.spec.errors_if_not_rust.get(&code.span);
                let is_in_file = code.tokens.is_none();
                let error = if is_in_file {
                    error.help("a space ends a pattern, and the rest of the line is its action")
                } else {
                    error
                };
                self.errors.push(explanation.cloned().unwrap_or(error));
                action.uses = finder.find_in_tokens(tokens.unwrap_or_default());
                action.mode_effect.may_change_otherwise = true;
                return action;
            }
        };
        action.uses = finder.find_in_statements(&mut statements);

        action.shape = shape::classify(&statements);
        if action.shape == ActionShape::Skip {
            action.canonical_text.clear();
        }

        action.token = results::token(&mut statements, self.token_type.as_ref());
        if let Some(enum_name) = self.enum_name {
            action.kinds = mentions::find(&mut statements, enum_name, self.imports_kinds);
        }

        let flow = flow::trace(&mut statements, &self.items, self.modes);
        let has_uncertain_changes = action.uses.mode_change_count > flow.mode_changes.len();
        action.mode_effect = ModeEffect {
            certain_changes: flow.mode_changes,
            may_change_otherwise: has_uncertain_changes || action.uses.context_escapes,
        };
        action.may_leave_early = flow.may_have_left;
        action.gives_back_whole_match = flow.gives_back_whole_match;

        if let Some(token_type) = &self.token_type
            && let Some(semicolon) = shape::find_dropped_token(&mut statements, token_type)
        {
            action.dropped_token = Some(parse::span_in_spec(code, semicolon));
        }
        action.body = Some(wrap_values(statements, code, tail, self.token_type.as_ref()));
        action
    }
}
