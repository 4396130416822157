//! What runs around the scanner: `main`, and the code before the first rule.

use super::body::{Body, Exit, Findings, Round};
use super::scope::Operand;
use super::{functions, statements};
use crate::c::tree::{self as c, Expression, Statement, StatementKind};
use crate::facts::{Key, Owner};
use crate::reason::{Reason, Unsupported};
use crate::rust::{
    Block, Callee, Expr, Field, FixedField, Function, FunctionId, Host, Local, Request, Stmt,
    StmtKind, walk,
};
use crate::types::Type;

/// `actions` are the translated rules.
pub(super) fn all(round: &Round, findings: &mut Findings, actions: &[Function]) -> Vec<Function> {
    let mut functions = Vec::from_iter(next_token(round, findings, actions));
    if round.context.is_program() {
        functions.push(main(round, findings));
    }
    functions
}

/// Returns `next_token`, if anything has to run at each call for a token.
fn next_token(round: &Round, findings: &mut Findings, actions: &[Function]) -> Option<Function> {
    let context = round.context;
    let program = context.program;
    let at = program.user_init.iter().chain(&program.entry).next()?.span.start;
    // Variables that only get their initial values need nothing more, if there is only one call.
    let makes_token = |part: &Expr| {
        matches!(part, Expr::Call(Callee::Variant(_) | Callee::Function(FunctionId::TokenWith), _))
    };
    let is_called_once = !context.symbols.functions.contains_key("main")
        && !actions.iter().any(|action| walk::has_expression(&action.body, makes_token));
    let only_initial_values =
        program.entry.iter().all(|statement| gives_initial_value(statement, round));
    if program.user_init.is_none() && is_called_once && only_initial_values {
        return None;
    }

    let mut body = Body::new(round, findings, Owner::Entry, Host::Driver, Exit::Entry);
    let mut block = Vec::new();
    if !context.is_program() {
        block.push(Stmt::note("this runs before each token only if you call `next_token(&mut lexer)` in place of `lexer.next()`"));
    }
    if let Some(init) = &program.user_init {
        let has_started = Expr::Extra(Field::fixed(FixedField::HasStarted));
        let mut once = vec![Stmt::assign(has_started.clone(), Expr::Bool(true))];
        once.extend(statements::outermost(&mut body, init));
        block.push(Stmt::if_then(has_started.negated(), once));
    }
    for statement in &program.entry {
        block.extend(statements::outermost(&mut body, statement));
    }
    block.push(Stmt::returning(Expr::request(Request::Next, None)));
    walk::place_at(&mut block, at);
    Some(Function { is_public: true, ..Function::new(FunctionId::NextToken, Host::Driver, block) })
}

/// Returns whether a statement only stands for the initial value of a variable that is declared there.
fn gives_initial_value(statement: &Statement, round: &Round) -> bool {
    let StatementKind::Expression(Expression::Assign(None, pair)) = &statement.kind else {
        return false;
    };
    let global = pair[0].name().and_then(|name| round.context.symbols.globals.get(name));
    global
        .is_some_and(|global| global.at == statement.span.start && global.variable.value.is_some())
}

fn main(round: &Round, findings: &mut Findings) -> Function {
    let Some(&(main, span)) = round.context.symbols.functions.get("main") else {
        let scan = Stmt::evaluate(Expr::request(Request::Yylex, None));
        return Function::new(FunctionId::Main, Host::Driver, vec![scan]);
    };
    let mut body = Body::new(round, findings, Owner::function("main"), Host::Driver, Exit::Main);
    let translated = command_line(&mut body, main).and_then(|mut block| {
        block.extend(functions::statements_of(&mut body, main)?);
        Ok(block)
    });
    let block = translated
        .unwrap_or_else(|failure| functions::left_to_port(&mut body, main, &failure, &Type::Void));
    functions::in_place_of(
        span,
        Function::new(FunctionId::Main, Host::Driver, block),
        round.context,
    )
}

/// Declares `argc` and `argv`.
fn command_line(body: &mut Body, main: &c::Function) -> Result<Block, Unsupported> {
    let mut block = Vec::new();
    for (position, parameter) in main.signature.parameters.iter().enumerate() {
        let key = Key::Parameter("main".into(), position);
        let (kind, value) = match position {
            _ if !body.facts.usage(&key).is_mentioned => continue,
            0 => (
                Type::INT,
                Expr::standard("std::env::args_os", Vec::new())
                    .method("count", [])
                    .cast("usize", "i32"),
            ),
            1 => {
                let word = if body.facts.is_nullable(&key.element()) {
                    Type::MaybeText
                } else {
                    Type::Text
                };
                (Type::Array(Box::new(word), 0), Expr::library("argv", Vec::new()))
            }
            _ => return Err(Reason::NoCounterpart(parameter.name.clone()).at(main.body.span)),
        };
        let local = Local::new(&parameter.name, Some(kind.clone()));
        let variable = body.variable(Expr::Local(local.clone()), kind, &key);
        body.scope.bind(&parameter.name, Ok(Operand::Value(variable)));
        block.push(StmtKind::Let(local, Some(value)).into());
    }
    Ok(block)
}
