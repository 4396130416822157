//! The record of a spec whose code is Rust.

use syn::Stmt;
use syn::visit_mut::VisitMut;

use super::flow::Flow;
use super::items::Items;
use super::parse;
use super::record::{Action, ActionShape, Actions, ContextUses, ModeEffect};
use super::shape;
use super::signature::Signature;
use super::uses::{self, Scope};
use super::values::{self, Tail};
use crate::diagnostic::Diagnostic;
use crate::resolve::modes::Modes;
use crate::syntax::{Code, SyntaxTree};

/// A piece of code, and its statements if it has such.
struct Parsed<'a> {
    code: &'a Code,
    statements: Result<Vec<Stmt>, Diagnostic>,
}

struct Reader<'a> {
    spec: &'a SyntaxTree,
    token_name: Option<proc_macro2::Ident>,
    modes: &'a Modes,
    items: Items,
    errors: Vec<Diagnostic>,
}

pub fn read(spec: &SyntaxTree, signature: &Signature, modes: &Modes) -> Actions {
    let parse = |code| Parsed { code, statements: parse::statements(code, &spec.options.limits) };
    let mut outside = Vec::from_iter(spec.prologue.iter().chain(&spec.epilogue).map(parse));
    let mut locals = Vec::from_iter(spec.shared_statements.iter().map(parse));

    let mut items = Items::new(signature);
    for parsed in outside.iter_mut().chain(&mut locals) {
        parsed.statements.iter_mut().flatten().for_each(|item| items.visit_stmt_mut(item));
    }
    items.follow_aliases();

    let token_name = signature.token_name();
    let mut reader = Reader { spec, token_name, modes, items, errors: Vec::new() };
    let mut actions = Actions::default();
    for parsed in outside {
        actions.outside_rules.add(reader.outside(parsed));
    }
    for parsed in locals {
        let only_imports = parsed.statements.iter().flatten().all(is_import);
        let action = reader.action(parsed, Tail::Dropped);
        let shape = if only_imports { ActionShape::Skip } else { ActionShape::General };
        actions.locals.push(Action { shape, ..action });
    }
    actions.before = spec.before.as_ref().map(|code| reader.action(parse(code), Tail::Dropped));
    actions
        .by_index
        .extend(spec.actions.iter().map(|code| reader.action(parse(code), Tail::Yields)));
    Actions { helpers: reader.items.helpers, errors: reader.errors, ..actions }
}

fn is_import(statement: &Stmt) -> bool {
    matches!(statement, Stmt::Item(syn::Item::Use(_)))
}

impl Reader<'_> {
    /// A block there can hold half an item, or an inner attribute, so its faults are for rustc.
    fn outside(&mut self, Parsed { code, statements }: Parsed) -> ContextUses {
        let scope = Scope { code, items: &self.items, modes: self.modes };
        if let Ok(mut statements) = statements {
            return uses::of_statements(scope, &mut statements);
        }
        let tokens = parse::tokens(code, &self.spec.options.limits);
        uses::of_tokens(scope, tokens.map_err(|error| self.errors.push(error)).unwrap_or_default())
    }

    fn action(&mut self, Parsed { code, statements }: Parsed, tail: Tail) -> Action {
        let scope = Scope { code, items: &self.items, modes: self.modes };
        let tokens = parse::tokens(code, &self.spec.options.limits);
        let canonical = tokens.clone().map_or_else(|_| code.text.clone(), shape::canonical);
        let words = tokens.clone().map(uses::words).unwrap_or_default();
        let mut statements = match statements {
            Ok(statements) => statements,
            Err(error) => {
                self.errors
                    .push(self.spec.errors_if_not_rust.get(&code.span).cloned().unwrap_or(error));
                let uses = uses::of_tokens(scope, tokens.unwrap_or_default());
                let effect = ModeEffect { certain_changes: Vec::new(), may_change_otherwise: true };
                return Action {
                    uses,
                    mode_effect: effect,
                    canonical_text: canonical,
                    variable_names: words,
                    ..Action::default()
                };
            }
        };
        let shape = shape::of(&statements);
        let uses = uses::of_statements(scope, &mut statements);
        let flow = Flow::of(&mut statements, self.modes);
        let is_open = uses.context_escapes || uses.mode_changes > flow.changes.len();
        let token = self.token_name.as_ref();
        let dropped = token.and_then(|token| shape::dropped_token(&mut statements, token));
        Action {
            shape,
            uses,
            mode_effect: ModeEffect {
                certain_changes: flow.changes,
                may_change_otherwise: is_open,
            },
            may_leave_early: flow.may_have_left,
            gives_back_whole_match: flow.gives_back_whole_match,
            dropped_token: dropped.map(|semicolon| parse::span_in_spec(code, semicolon)),
            canonical_text: if shape == ActionShape::Skip { String::new() } else { canonical },
            variable_names: words,
            body: Some(values::wrap(statements, code, tail, token)),
        }
    }
}
