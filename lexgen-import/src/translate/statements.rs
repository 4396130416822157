//! Blocks and branches, and what becomes of a statement that cannot be translated.

use lexgen_automata::limits::Limit;

use super::body::{Body, Exit};
use super::stubs::{self, StubbedCode};
use super::{Context, assignments, declarations, expressions, flex, loops, returns, switch};
use crate::c::tree::{Expression, Statement, StatementKind};
use crate::reason::{Reason, Translated, Unsupported};
use crate::rust::{Block, Callee, Expr, Stmt, StmtKind, Subject, walk};
use crate::types::Type;
use crate::values::Value;

/// The most brackets that the passes and the port put around a body or an initial value.
const LEVELS_AROUND_CODE: usize = 8;

/// The names that change where or how the scanner goes on.
const STEERING: [&str; 6] =
    ["yy_start", "REJECT", "yy_push_state", "yy_pop_state", "yyless", "yymore"];

/// Translates a whole action or hook. If that is too deep for lexgen, it is all one stub.
pub(super) fn outermost(body: &mut Body, statement: &Statement) -> Block {
    body.start(statement);
    match single(body, statement) {
        Ok(block) if is_shallow(&block, body.context) => block,
        _ => StubbedCode::new(body, statement, Reason::TooLarge).into_statements(body),
    }
}

/// Returns whether lexgen would take the code, with a few levels around it to spare.
pub(super) fn is_shallow(block: &[Stmt], context: &Context) -> bool {
    context
        .job
        .grammar
        .limits
        .check(Limit::Nesting, walk::depth(block) + LEVELS_AROUND_CODE)
        .is_ok()
}

pub(super) fn single(body: &mut Body, statement: &Statement) -> Result<Block, Unsupported> {
    sequence(body, std::slice::from_ref(statement), statement.span.end)
}

/// Translates statements that share a scope, and the comments up to the place `end`.
pub(super) fn sequence(
    body: &mut Body,
    statements: &[Statement],
    end: usize,
) -> Result<Block, Unsupported> {
    let mark = body.scope.mark();
    let translated = match loops::forward_jump(statements) {
        None => without_gotos(body, statements, end),
        Some([first, label]) => without_gotos(
            body,
            &statements[..first],
            statements[first].span.start,
        )
        .and_then(|mut block| {
            block.push(loops::skippable(body, &statements[first..label], &statements[label])?);
            block.extend(without_gotos(body, &statements[label..], end)?);
            Ok(block)
        }),
    };
    body.scope.leave(mark);
    translated
}

fn without_gotos(
    body: &mut Body,
    statements: &[Statement],
    end: usize,
) -> Result<Block, Unsupported> {
    let mut block = Vec::new();
    // The statements just before this one that could not be translated. They share a stub.
    let mut left: Option<StubbedCode> = None;
    for statement in statements {
        let above = body.comments.before(statement.span.start);
        let mark = body.scope.mark();
        match whole_statement(body, statement) {
            Ok(translated) => {
                block.extend(left.take().into_iter().flat_map(|piece| piece.into_statements(body)));
                block.extend(above);
                block.extend(translated);
            }
            Err(failure) if !allows_stubs(body) => return Err(failure),
            Err(Unsupported { reason, .. }) => {
                body.scope.leave(mark);
                body.learn_from(&reason);
                if let Some(piece) = left.take_if(|piece| !piece.can_take(statement)) {
                    block.extend(piece.into_statements(body));
                }
                if left.is_none() {
                    block.extend(above);
                }
                if let StatementKind::Declaration(declaration) = &statement.kind {
                    block.extend(declarations::without_values(body, declaration));
                }
                let piece = StubbedCode::new(body, statement, reason);
                left = Some(match left {
                    Some(earlier) => earlier.joined(piece),
                    None => piece,
                });
            }
        }
    }
    block.extend(left.into_iter().flat_map(|piece| piece.into_statements(body)));
    block.extend(body.comments.before(end));
    Ok(block)
}

/// Returns whether a statement may become a stub. A function is left to port as a whole.
pub(super) fn allows_stubs(body: &Body) -> bool {
    !matches!(body.exit, Exit::Main | Exit::Function(_))
}

/// Translates a statement with the comments in it and beside it.
fn whole_statement(body: &mut Body, statement: &Statement) -> Result<Block, Unsupported> {
    let is_simple = statement.children().is_empty();
    let mut block = if is_simple { body.comments.before(statement.span.end) } else { Vec::new() };
    block.extend(bare_statement(body, statement)?);
    walk::place_at(&mut block, statement.span.start);

    // One piece of C is easier to port than many.
    if !is_simple
        && !matches!(statement.kind, StatementKind::Block(_))
        && !has_control_flow(statement)
    {
        let mut reasons = Vec::new();
        walk::expressions(&block, |expression| match expression {
            Expr::Call(Callee::Stub(stub), _) if matches!(stub.subject, Subject::Code { .. }) => {
                reasons.push(&stub.reason)
            }
            _ => {}
        });
        if let [first, _, ..] = reasons[..] {
            return Err(Reason::Within(first.clone()).at(statement.span));
        }
    }
    let last = block.last().and_then(|last| last.at);
    block.extend(body.comments.beside(statement.span.end, last));
    Ok(block)
}

fn bare_statement(body: &mut Body, statement: &Statement) -> Result<Block, Unsupported> {
    body.at = statement.span.start;
    let simple = match &statement.kind {
        _ if body.spend_fuel(1).is_err() => Err(Reason::TooLarge),
        StatementKind::Block(statements) => return sequence(body, statements, statement.span.end),
        StatementKind::If(test, then, otherwise) => {
            return branches(body, statement, test, |body, is_true| match (is_true, otherwise) {
                (true, _) => single(body, then),
                (false, Some(otherwise)) => single(body, otherwise),
                (false, None) => Ok(Vec::new()),
            });
        }
        StatementKind::Loop { condition, step, body: repeated } => {
            return loops::while_or_for(body, statement, condition, step.as_ref(), repeated);
        }
        StatementKind::DoWhile(repeated, condition) => {
            return loops::do_while(body, statement, repeated, condition);
        }
        StatementKind::Switch(subject, cases) => {
            return switch::switch(body, statement, subject, cases);
        }
        StatementKind::Return(value) => {
            return returns::return_from(body, statement, value.as_ref());
        }
        StatementKind::Expression(Expression::Name(name)) if name == "REJECT" => flex::reject(body),
        StatementKind::Expression(expression) => assignments::effects(body, expression),
        StatementKind::Declaration(declaration) => declarations::declaration(body, declaration),
        StatementKind::Break | StatementKind::Continue | StatementKind::Goto(_) => {
            loops::jump(body, &statement.kind)
        }
        StatementKind::Label(_) => Ok(Vec::new()),
        StatementKind::Unknown if statement.tokens.is_empty() => Err(Reason::LeftOut),
        StatementKind::Unknown => Err(Reason::Unreadable),
    };
    simple.map_err(|reason| reason.at(statement.span))
}

/// Translates a choice by `test`. `branch` translates what runs if that is true, or false.
pub(super) fn branches(
    body: &mut Body,
    statement: &Statement,
    test: &Expression,
    branch: impl Fn(&mut Body, bool) -> Result<Block, Unsupported>,
) -> Result<Block, Unsupported> {
    let condition = expressions::condition(body, test);
    let condition = condition_or_stub(body, statement, condition, Type::Bool)?;
    if let Some(known) = condition.constant
        && !statement.has(|kind| matches!(kind, StatementKind::Label(_)))
    {
        return branch(body, known != 0);
    }
    let then = branch(body, true)?;
    let otherwise = branch(body, false)?;
    Ok(vec![StmtKind::If { condition: condition.code, then, otherwise }.into()])
}

/// Returns the value that decides a statement's way. If that is not `translated`, it becomes a stub of
/// its own where the rest of the statement has to be kept.
pub(super) fn condition_or_stub(
    body: &mut Body,
    statement: &Statement,
    translated: Translated<Value>,
    kind: Type,
) -> Result<Value, Unsupported> {
    match translated {
        Ok(value) => Ok(value),
        Err(reason) if allows_stubs(body) && has_control_flow(statement) => {
            body.learn_from(&reason);
            Ok(Value::new(stubs::for_head(body, statement, reason, kind.clone()), kind))
        }
        Err(reason) => Err(reason.at(statement.span)),
    }
}

/// Returns whether a statement has something in it that has to be kept, whatever is unknown around it.
fn has_control_flow(statement: &Statement) -> bool {
    let catches_jumps = matches!(
        statement.kind,
        StatementKind::Loop { .. } | StatementKind::DoWhile(..) | StatementKind::Switch(..)
    );
    let jumps = |kind: &StatementKind| match kind {
        StatementKind::Break | StatementKind::Continue => !catches_jumps,
        _ => matches!(kind, StatementKind::Return(_) | StatementKind::Goto(_)),
    };
    statement.has(jumps)
        || statement.has_expression(|part| part.name().is_some_and(|name| STEERING.contains(&name)))
}
