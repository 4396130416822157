//! What stands in for the C in an action that cannot be translated: a call of a stub.
//!
//! The call passes the local variables that the C names, and each constant in it. `passes::stubs`
//! later drops the constants that are the same in all calls of one shape.

use std::rc::Rc;

use lexgen_automata::span::Span;
use rustc_hash::FxHashSet;

use super::body::Body;
use super::scope::Operand;
use super::{expressions, groups, variables};
use crate::c::library_names::WRITING;
use crate::c::literals;
use crate::c::tokens::{Class, Token};
use crate::c::tree::{Expression, Statement, StatementKind};
use crate::layout::dedented;
use crate::reason::Reason;
use crate::rust::{Block, Callee, Expr, Field, Host, Stmt, Stub, StubParameter, Subject, walk};
use crate::types::Type;
use crate::values::Value;

pub(super) fn call(stub: Stub, mut arguments: Vec<Expr>) -> Expr {
    if stub.host != Host::Nothing {
        arguments.insert(0, Expr::Scanner);
    }
    Expr::Call(Callee::Stub(Rc::new(stub)), arguments)
}

/// Returns a stub for the condition of a branch or a loop, or for the subject of a `switch`.
pub(super) fn for_head(
    body: &mut Body,
    statement: &Statement,
    reason: Reason,
    result: Type,
) -> Expr {
    let around_body =
        statement.children().first().and_then(|first| statement.tokens.around(&first.tokens));
    let side = usize::from(matches!(statement.kind, StatementKind::DoWhile(..)));
    let tokens = around_body.map_or(&*statement.tokens, |sides| sides[side]);
    let span = tokens.iter().map(|token| token.span).reduce(Span::to).unwrap_or(statement.span);
    let changes = Changes::in_expressions(statement.expressions());
    StubbedCode::of_tokens(body, tokens, span, statement.is_from_macro(), &changes, reason)
        .into_call(body, result)
}

/// Returns a stub for what a `return` gives.
pub(super) fn for_token(body: &mut Body, statement: &Statement, reason: Reason) -> Expr {
    let changes = Changes::in_expressions(statement.expressions());
    let Statement { tokens, span, .. } = statement;
    StubbedCode::of_tokens(body, tokens, *span, statement.is_from_macro(), &changes, reason)
        .into_call(body, Type::Token)
}

/// Returns the parts of `yylval` that some C sets.
pub(super) fn token_values_set_by(body: &mut Body, statement: &Statement) -> Vec<Rc<Field>> {
    Changes::within(statement).token_values(body)
}

/// What some C may change.
#[derive(Default)]
struct Changes<'c> {
    places: Vec<&'c Expression>,
    declared: Vec<&'c str>,
    /// Whether a part of it could not be read, and so may change anything.
    is_unknown: bool,
}

impl<'c> Changes<'c> {
    fn in_expressions(expressions: Vec<&'c Expression>) -> Changes<'c> {
        let mut changes = Changes::default();
        expressions.into_iter().for_each(|expression| changes.add(expression));
        changes
    }

    fn within(statement: &'c Statement) -> Changes<'c> {
        let mut changes = Changes::default();
        statement.walk(&mut |inner| {
            changes.is_unknown |= matches!(inner.kind, StatementKind::Unknown);
            inner.expressions().into_iter().for_each(|expression| changes.add(expression));
        });
        if let StatementKind::Declaration(declaration) = &statement.kind {
            changes
                .declared
                .extend(declaration.variables.iter().map(|variable| variable.name.as_str()));
        }
        changes
    }

    fn add(&mut self, expression: &'c Expression) {
        expression.walk(&mut |part| match (part, part.call()) {
            (Expression::Assign(_, pair), _) => self.places.push(&pair[0]),
            (Expression::Postfix(_, place) | Expression::Unary("&", place), _) => {
                self.places.push(place)
            }
            (_, Some((name, [target, ..]))) if WRITING.contains(&name) => self.places.push(target),
            (Expression::Unknown, _) => self.is_unknown = true,
            _ => {}
        });
    }

    fn has(&self, name: &str) -> bool {
        self.is_unknown
            || self.declared.contains(&name)
            || self.places.iter().any(|place| place.container_name() == Some(name))
    }

    fn token_values(&self, body: &mut Body) -> Vec<Rc<Field>> {
        let mut parts = Vec::new();
        for place in self.places.iter().filter(|place| place.container_name().is_some()) {
            let value = match expressions::operand(body, place, None) {
                Ok(Operand::Group(path)) if path.root == "yylval" => {
                    groups::field_value(body, &path)
                }
                Ok(Operand::Value(value)) => Ok(value),
                _ => continue,
            };
            let field = value.iter().filter_map(|value| value.code.field());
            parts.extend(field.filter(|field| field.token_value().is_some()).cloned());
        }
        parts
    }
}

/// Some C that one stub stands for.
pub(super) struct StubbedCode {
    span: Span,
    is_from_macro: bool,
    reason: Reason,
    words: Vec<String>,
    /// The local variables, each with whether the C may change it.
    locals: Vec<(Value, bool)>,
    /// The constants, each with the index of its word.
    constants: Vec<(usize, Value)>,
    sets: Vec<Rc<Field>>,
    /// The comment beside its last statement.
    comment: Option<Stmt>,
}

impl StubbedCode {
    pub(super) fn new(body: &mut Body, statement: &Statement, reason: Reason) -> StubbedCode {
        let Statement { tokens, span, .. } = statement;
        let piece = StubbedCode::of_tokens(
            body,
            tokens,
            *span,
            statement.is_from_macro(),
            &Changes::within(statement),
            reason,
        );
        // The comments within it stay in its C.
        body.comments.before(span.end);
        StubbedCode { comment: body.comments.beside(span.end, None), ..piece }
    }

    fn of_tokens(
        body: &mut Body,
        tokens: &[Token],
        span: Span,
        is_from_macro: bool,
        changes: &Changes,
        reason: Reason,
    ) -> StubbedCode {
        let word =
            |token: &Token| format!("{}{}", if token.follows_blank { " " } else { "" }, token.text);
        let constant = |at| Some((at, constant_at(body, tokens, at)?));
        StubbedCode {
            span,
            is_from_macro,
            reason,
            words: tokens.iter().map(word).collect(),
            constants: (0..tokens.len()).filter_map(constant).collect(),
            locals: locals(body, tokens, changes),
            sets: changes.token_values(body),
            comment: None,
        }
    }

    /// What a macro makes is kept apart, so that all its uses can share one stub.
    pub(super) fn can_take(&self, next: &Statement) -> bool {
        let is_of_same_call = self.span.contains(next.span) || next.span.contains(self.span);
        is_of_same_call || !self.is_from_macro && !next.is_from_macro()
    }

    pub(super) fn joined(mut self, mut next: StubbedCode) -> StubbedCode {
        let shift = self.words.len();
        self.constants.extend(next.constants.into_iter().map(|(at, value)| (at + shift, value)));
        self.words.append(&mut next.words);
        self.locals.append(&mut next.locals);
        self.sets.append(&mut next.sets);
        StubbedCode { span: self.span.to(next.span), comment: next.comment, ..self }
    }

    /// Returns the call as a statement, under its C if that is short.
    pub(super) fn into_statements(mut self, body: &Body) -> Block {
        let written = body.context.source.slice(self.span).trim();
        let mut block = Vec::new();
        if !written.contains('\n') {
            block.push(Stmt::comment(written));
        }
        block.extend(self.comment.take());
        let at = self.span.start;
        block.push(Stmt::evaluate(self.into_call(body, Type::Void)));
        walk::place_at(&mut block, at);
        block
    }

    fn into_call(self, body: &Body, result: Type) -> Expr {
        let changed = FxHashSet::from_iter(
            self.locals
                .iter()
                .filter(|(_, is_changed)| *is_changed)
                .map(|(value, _)| &value.variable),
        );
        let mut passed = FxHashSet::default();
        let mut parameters = Vec::new();
        let mut arguments = Vec::new();
        for (Value { code, kind, variable, .. }, _) in &self.locals {
            let Expr::Local(local) = code else { continue };
            if !passed.insert(local) {
                continue;
            }
            let (kind, argument) = if kind.is_copy() && !changed.contains(variable) {
                (kind.clone(), code.clone())
            } else {
                (Type::Reference(Box::new(kind.clone())), code.clone().borrow_mut())
            };
            parameters.push(StubParameter { name: local.name().into(), kind, word: None });
            arguments.push(argument);
        }
        for (word, Value { code, kind, .. }) in self.constants {
            parameters.push(StubParameter { name: String::new(), kind, word: Some(word) });
            arguments.push(code);
        }
        let written = if self.is_from_macro {
            None
        } else {
            Some(dedented(body.context.source.slice(self.span).trim()))
        };
        let stub = Stub {
            subject: Subject::Code { words: self.words, written },
            at: self.span.start,
            reason: self.reason.to_string(),
            host: body.host,
            parameters,
            result,
            sets: self.sets,
        };
        call(stub, arguments)
    }
}

fn is_member(tokens: &[Token], at: usize) -> bool {
    tokens[..at].last().is_some_and(|before| matches!(&*before.text, "." | "->" | "::"))
}

/// Returns the local variables that some C names, each with whether it may be changed. It goes by
/// the tokens, since some of the C may not have parsed.
fn locals(body: &Body, tokens: &[Token], changes: &Changes) -> Vec<(Value, bool)> {
    let mut locals = Vec::new();
    let mut seen = FxHashSet::default();
    for (at, token) in tokens.iter().enumerate().filter(|(at, _)| !is_member(tokens, *at)) {
        let inner = if token.class == Class::Unreadable {
            crate::c::tokens::tokenize(&token.text, 0)
        } else {
            tokens[at..=at].to_vec()
        };
        for name in inner.into_iter().filter(|name| seen.insert(name.text.clone())) {
            let Some(Ok(Operand::Value(local))) = body.scope.get(&name.text) else { continue };
            locals.push((local.clone(), changes.has(&name.text)));
            // An index is of no use without its buffer.
            locals.extend(
                local
                    .kind
                    .buffer()
                    .and_then(|buffer| body.scope.variable(buffer))
                    .map(|buffer| (buffer.clone(), true)),
            );
        }
    }
    locals
}

/// Returns the value of the token at `at`, if that is a literal or the name of a constant.
fn constant_at(body: &mut Body, tokens: &[Token], at: usize) -> Option<Value> {
    let token = &tokens[at];
    let is_name = |token: Option<&Token>| {
        token.is_some_and(|token| token.class == Class::Name && !token.is("return"))
    };
    // Beside these, a name may be a type, a member or a function.
    let is_operand = !is_member(tokens, at)
        && !is_name(tokens[..at].last())
        && !is_name(tokens.get(at + 1))
        && tokens
            .get(at + 1)
            .is_none_or(|next| !matches!(&*next.text, "(" | "." | "->" | "::" | "*" | ">"));
    let bytes = || literals::unquoted(&token.text, body.context.source.encoding);
    let expression = match token.class {
        Class::Number => literals::number(&token.text)?,
        Class::Quoted if token.text.starts_with('"') => Expression::Text(bytes()?),
        Class::Quoted => Expression::Character(*bytes()?.first()?),
        Class::Name
            if is_operand
                && variables::is_constant(body, &token.text)
                && body.facts.is_read(&token.text) =>
        {
            Expression::Name(token.text.to_string())
        }
        _ => return None,
    };
    // A stub is also what stands in once the fuel has run out.
    body.add_fuel_for(&expression);
    expressions::value(body, &expression).ok().filter(|value| value.code.field().is_none())
}
