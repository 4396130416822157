//! `return`: of a token from an action, or of a result from a function.

use super::body::{Body, Exit};
use super::scope::Operand;
use super::{assignments, expressions, statements, stubs, variables};
use crate::c::tree::{Expression, Integer, Statement};
use crate::facts::{Key, Owner};
use crate::reason::{Reason, Translated, Unsupported};
use crate::rust::{Block, Callee, Expr, FunctionId, Stmt, StmtKind, Variant};
use crate::support;
use crate::symbols::without_scopes;
use crate::types::Type;
use crate::values::Value;
use crate::values::conversions::{convert, not_a_number};

pub(super) fn return_from(
    body: &mut Body,
    statement: &Statement,
    value: Option<&Expression>,
) -> Result<Block, Unsupported> {
    let translated = match (body.exit.clone(), value) {
        (Exit::Never, _) => Err(Reason::LeavesHook),
        (Exit::Main, _) => exit_status(body, value),
        (Exit::Function(kind), _) => result(body, value, kind),
        (_, None) => Err(Reason::NoToken),
        (_, Some(Expression::Conditional(parts))) => {
            return statements::branches(body, statement, &parts[0], |body, is_true| {
                return_from(body, statement, Some(&parts[if is_true { 1 } else { 2 }]))
            });
        }
        (_, Some(value)) => token(body, value).or_else(|reason| {
            body.learn_from(&reason);
            let token = stubs::for_token(body, statement, reason);
            Ok(vec![leaving_with(body, token)])
        }),
    };
    translated.map_err(|reason| reason.at(statement.span))
}

fn exit_status(body: &mut Body, status: Option<&Expression>) -> Translated<Block> {
    Ok(vec![match status {
        Some(status) if body.constant_value(status) != Some(0) => {
            let status = expressions::value_for(body, status, &Type::INT)?.code;
            StmtKind::Diverge(Expr::standard("std::process::exit", vec![status])).into()
        }
        _ => StmtKind::Return(None).into(),
    }])
}

fn result(body: &mut Body, value: Option<&Expression>, kind: Type) -> Translated<Block> {
    let Owner::Function(name) = &body.owner else { return Err(Reason::LeavesHook) };
    let result = body.variable(Expr::Zero(kind.clone()), kind, &Key::Result(name.clone()));
    match value {
        _ if result.kind == Type::Void => {
            let mut block =
                value.map_or(Ok(Vec::new()), |value| assignments::effects(body, value))?;
            block.push(StmtKind::Return(None).into());
            Ok(block)
        }
        Some(value) => {
            Ok(vec![Stmt::returning(assignments::assigned_value(body, &result, value)?)])
        }
        None => Ok(vec![Stmt::returning(result.code)]),
    }
}

/// `return value;` in an action.
fn token(body: &mut Body, value: &Expression) -> Translated<Block> {
    let (mut block, rest) = match value {
        Expression::Cast(_, inner) if token_name(body, inner).is_some() => (Vec::new(), &**inner),
        Expression::Binary(",", pair) => (assignments::effects(body, &pair[0])?, &pair[1]),
        Expression::Assign(None, pair) if token_name(body, &pair[1]).is_some() => {
            (assignments::effects(body, value)?, &pair[1])
        }
        _ => return plain_token(body, value),
    };
    block.extend(token(body, rest)?);
    Ok(block)
}

fn token_name<'e>(body: &Body, expression: &'e Expression) -> Option<&'e str> {
    let name = expression.name()?;
    let is_token = variables::is_constant(body, name) && body.symbols.tokens.get(name).is_some();
    if is_token { Some(without_scopes(name)) } else { None }
}

fn plain_token(body: &mut Body, value: &Expression) -> Translated<Block> {
    let mut block = Vec::new();
    let has_copy = body.scope.variable(&Key::Text(body.owner.clone())).is_some();
    if has_copy
        && !body.context.is_program()
        && !body.facts.names_in(&body.owner).any(|name| name == "yylval")
    {
        block.push(Stmt::note("the parser does not see what this action writes to `yytext`"));
    }
    let token = match (value.made_token(), token_name(body, value)) {
        (Some((name, arguments)), _) => {
            block.extend(made_value(body, name, arguments)?);
            variant(Variant::Named(name.into()), None)
        }
        (_, Some(name)) => variant(Variant::Named(name.into()), None),
        _ => {
            let number = expressions::value(body, value)?;
            numbered_token(body, number, &mut block)?
        }
    };
    block.push(leaving_with(body, token));
    Ok(block)
}

/// Translates the arguments of bison's `make_NAME(value, location)`, either of which may be missing.
/// The lexer has the location as its span.
fn made_value(body: &mut Body, name: &str, arguments: &[Expression]) -> Translated<Block> {
    let token = body.symbols.tokens.get(name).ok_or_else(|| Reason::NoCounterpart(name.into()))?;
    let value = match arguments {
        [] => return Ok(Vec::new()),
        [_] if body.context.has_grammar && token.member.is_none() => return Ok(Vec::new()),
        [only] if !body.context.has_grammar && is_location(body, only) => return Ok(Vec::new()),
        [value] | [value, _] => value,
        _ => return Err(Reason::Arguments(format!("make_{name}"))),
    };
    let member = Expression::Field(Box::new(Expression::Name("yylval".into())), name.into());
    assignments::effects(body, &Expression::Assign(None, Box::new([member, value.clone()])))
}

/// Without a grammar, a lone argument is a location if it is a variable with no type in the port.
fn is_location(body: &mut Body, argument: &Expression) -> bool {
    let is_variable = argument.container_name().is_some();
    is_variable
        && match expressions::operand(body, argument, None) {
            Ok(Operand::Value(value)) => {
                value.kind.is_foreign() || matches!(value.code, Expr::Undeclared(_))
            }
            Ok(Operand::Group(path)) => !body.round.known.variables.contains_key(&path),
            Err(_) => true,
        }
}

/// Returns the token for a number. What has to run before it is added to `block`.
fn numbered_token(body: &Body, number: Value, block: &mut Block) -> Translated<Expr> {
    if number.kind.integer().is_none() {
        return Err(not_a_number(&number));
    }
    Ok(match number.constant.map(|code| Integer::INT.wrap(code)) {
        Some(0) => variant(Variant::End, None),
        // `token_with` asks the same function, so a computed number gives the same token.
        Some(code) if support::is_character(code as i32) => {
            variant(Variant::Char, Some(Expr::Byte(code as u8)))
        }
        Some(code) => variant(Variant::Code, Some(Expr::Integer(code, "i32"))),
        None if number.kind == Type::Char && body.exit != Exit::EndAction => {
            variant(Variant::Char, Some(number.code))
        }
        None => {
            let mut code = convert(number, &Type::INT)?.code;
            // At the end of input, 0 ends the scan.
            if body.exit == Exit::EndAction {
                block.push(Stmt::binding("code", &mut code));
                let is_end = code.clone().compare("==", Expr::Integer(0, "i32"));
                block.push(Stmt::if_then(
                    is_end,
                    vec![Stmt::returning(variant(Variant::End, None))],
                ));
            }
            Expr::Call(Callee::Function(FunctionId::TokenWith), vec![code])
        }
    })
}

fn variant(variant: Variant, value: Option<Expr>) -> Expr {
    Expr::Call(Callee::Variant(variant), Vec::from_iter(value))
}

fn leaving_with(body: &Body, token: Expr) -> Stmt {
    match body.exit {
        Exit::Entry => {
            Stmt::returning(Expr::standard("Some", vec![Expr::standard("Ok", vec![token])]))
        }
        _ => Stmt::returning(token),
    }
}
