//! Writes `token_with`, which makes a token of a number that is computed.

use rustc_hash::FxHashSet;

use super::{Payloads, stored_value};
use crate::rust::{
    Arm, Callee, Expr, Function, FunctionId, Host, Local, Query, Stmt, StmtKind, Variant, walk,
};
use crate::translate::Context;
use crate::types::Type;

/// Adds `token_with` if anything calls it. If no token has a value, it needs no `extra`.
pub(super) fn add(functions: &mut Vec<Function>, payloads: &Payloads, context: &Context) {
    let has_values = payloads.values().any(|payload| !payload.is_empty());
    let mut is_called = false;
    for function in functions.iter_mut() {
        walk::expressions_mut(&mut function.body, |expression| {
            if let Expr::Call(Callee::Function(FunctionId::TokenWith), operands) = expression {
                is_called = true;
                if has_values {
                    operands.push(Expr::Query(Query::Extra));
                }
            }
        });
    }
    if is_called {
        let host = if has_values { Host::Extra } else { Host::Nothing };
        functions.push(token_with(host, payloads, context));
    }
}

/// Returns the function that makes a token of a number, for a `return` of something that is computed.
fn token_with(host: Host, payloads: &Payloads, context: &Context) -> Function {
    let parameter = Local::new("code", Some(Type::INT));
    let code = Expr::Local(parameter.clone());
    let returning =
        |variant, values| vec![Stmt::returning(Expr::Call(Callee::Variant(variant), values))];
    let arm = |number, body| Arm { values: vec![Expr::Integer(number, "i32")], body };

    let mut arms = vec![arm(0, returning(Variant::End, Vec::new()))];
    let mut numbers = FxHashSet::from_iter([0]);
    for token in context.symbols.tokens.iter().filter(|token| numbers.insert(token.number)) {
        let values = payloads.get(&token.name).into_iter().flatten().map(stored_value).collect();
        arms.push(arm(token.number, returning(Variant::Named(token.name.clone()), values)));
    }
    let unnamed = StmtKind::If {
        condition: Expr::library("is_character", vec![code.clone()]),
        then: returning(Variant::Char, vec![code.clone().cast("i32", "u8")]),
        otherwise: returning(Variant::Code, vec![code.clone()]),
    };
    arms.push(Arm { values: Vec::new(), body: vec![unnamed.into()] });

    let body = vec![StmtKind::Match { subject: code, arms }.into()];
    Function {
        parameters: vec![parameter],
        result: Type::Token,
        is_public: true,
        ..Function::new(FunctionId::TokenWith, host, body)
    }
}
