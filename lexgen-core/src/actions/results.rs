//! Finds the values that an action can have, and from those the name of its token.

use proc_macro2::Ident;
use syn::{BinOp, Expr, ExprCall, Stmt};

use super::expressions::{is_capitalised, is_lex, is_return_boundary, last_segment, owner_segment};
use super::record::ActionToken;
use super::visit::{Node, Visitor, visit_children, visit_statements};

/// The methods of `lex` that have no value.
const METHODS_WITHOUT_VALUE: [&str; 7] = ["begin", "echo", "less", "more", "pop", "push", "take"];

/// One of the values that an action can have.
#[derive(Clone, Copy)]
pub(crate) enum Value<'a> {
    Expression(&'a Expr),
    /// The `()` of a block that ends in a statement, or of an `if` without an `else`.
    Unit,
    /// The value of a macro's call.
    Unknown,
}

/// Calls `found` with the value of each branch of an action's last expression, and of each `return`.
pub(crate) fn for_each_value(statements: &mut [Stmt], found: &mut dyn FnMut(Value)) {
    values_of_block(statements, found);
    visit_statements(&mut ReturnFinder { found }, statements);
}

fn values_of_block(statements: &[Stmt], found: &mut dyn FnMut(Value)) {
    match statements.last() {
        Some(Stmt::Expr(Expr::Return(_), _)) => {}
        Some(Stmt::Expr(last, None)) => values_of_expression(last, found),
        Some(Stmt::Macro(call)) if call.semi_token.is_none() => found(Value::Unknown),
        _ => found(Value::Unit),
    }
}

fn values_of_expression(expr: &Expr, found: &mut dyn FnMut(Value)) {
    match expr {
        Expr::Return(_) => {}
        Expr::Block(inner) => values_of_block(&inner.block.stmts, found),
        Expr::Group(syn::ExprGroup { expr, .. }) | Expr::Paren(syn::ExprParen { expr, .. }) => {
            values_of_expression(expr, found);
        }
        Expr::If(choice) => {
            values_of_block(&choice.then_branch.stmts, found);
            match &choice.else_branch {
                Some((_, otherwise)) => values_of_expression(otherwise, found),
                None => found(Value::Unit),
            }
        }
        Expr::Match(choice) => {
            for arm in &choice.arms {
                values_of_expression(&arm.body, found);
            }
        }
        _ => found(Value::Expression(expr)),
    }
}

struct ReturnFinder<'a> {
    found: &'a mut dyn FnMut(Value),
}

impl Visitor for ReturnFinder<'_> {
    fn visit(&mut self, node: Node) {
        match &node {
            Node::Item(_) => return,
            Node::Expr(expr) if is_return_boundary(expr) => return,
            Node::Expr(Expr::Return(exit)) => match &exit.expr {
                Some(value) => values_of_expression(value, self.found),
                None => (self.found)(Value::Unit),
            },
            _ => {}
        }
        visit_children(self, node);
    }
}

/// Returns the token that all of an action's values agree on, errors aside.
pub(crate) fn token(statements: &mut [Stmt], token_type: Option<&Ident>) -> ActionToken {
    let mut tokens = Vec::new();
    for_each_value(statements, &mut |value| match value {
        Value::Expression(expr) => tokens.extend(token_of_expression(expr, token_type)),
        Value::Unit => tokens.push(ActionToken::Nothing),
        Value::Unknown => tokens.push(ActionToken::Unknown),
    });
    tokens.dedup();
    match &tokens[..] {
        [only] => only.clone(),
        _ => ActionToken::Unknown,
    }
}

/// Returns the token that one value is, or `None` if it is an error.
pub(crate) fn token_of_expression(expr: &Expr, token_type: Option<&Ident>) -> Option<ActionToken> {
    Some(match expr {
        _ if is_nothing(expr) => ActionToken::Nothing,
        Expr::Path(constant) => variant(&constant.path),
        Expr::Tuple(tuple) => only_variant_among(&mut tuple.elems.iter()),
        Expr::MethodCall(call) if call.method == "into" => {
            return token_of_expression(&call.receiver, token_type);
        }
        Expr::Struct(literal) if last_segment(&literal.path) == token_type => {
            only_variant_among(&mut literal.fields.iter().map(|field| &field.expr))
        }
        Expr::Struct(literal) => variant(&literal.path),
        Expr::Call(call) => return token_of_call(call, token_type),
        _ => ActionToken::Unknown,
    })
}

fn token_of_call(call: &ExprCall, token_type: Option<&Ident>) -> Option<ActionToken> {
    let Expr::Path(syn::ExprPath { path, .. }) = &*call.func else {
        return Some(ActionToken::Unknown);
    };
    if path.is_ident("Err") {
        return None;
    }
    if let Some(inner) = call.args.first()
        && (path.is_ident("Ok") || path.is_ident("Some"))
    {
        return token_of_expression(inner, token_type);
    }
    // `Token(..)` and `Token::new(..)` make a struct, whose name tells no token from another.
    let is_new = last_segment(path).is_some_and(|function| function == "new");
    let made_type = if is_new { owner_segment(path) } else { last_segment(path) };
    if made_type.is_some() && made_type == token_type {
        return Some(only_variant_among(&mut call.args.iter()));
    }
    Some(variant(path))
}

/// Whether a value is plainly `()` or `None`.
fn is_nothing(expr: &Expr) -> bool {
    match expr {
        Expr::Tuple(unit) => unit.elems.is_empty(),
        // syn reads a `;` on its own as an empty verbatim expression.
        Expr::Verbatim(tokens) => tokens.is_empty(),
        Expr::Assign(_) => true,
        Expr::Binary(binary) => matches!(binary.op, BinOp::AddAssign(_) | BinOp::SubAssign(_)),
        Expr::MethodCall(call) => {
            is_lex(&call.receiver) && METHODS_WITHOUT_VALUE.iter().any(|name| call.method == name)
        }
        Expr::Path(constant) => constant.path.is_ident("None"),
        _ => false,
    }
}

fn variant(path: &syn::Path) -> ActionToken {
    match last_segment(path) {
        Some(name) if is_capitalised(path) => ActionToken::Named(name.to_string()),
        _ => ActionToken::Unknown,
    }
}

/// Returns the name in a token of several parts, such as `(Kind::Name, lex.text())`.
fn only_variant_among(parts: &mut dyn Iterator<Item = &Expr>) -> ActionToken {
    let mut names = Vec::new();
    for part in parts {
        if let Expr::Path(constant) = part
            && is_capitalised(&constant.path)
            && !is_nothing(part)
        {
            names.push(variant(&constant.path));
        }
    }
    if names.len() == 1 { names.remove(0) } else { ActionToken::Unknown }
}

#[cfg(test)]
mod tests {
    use super::ActionToken::{Named, Nothing, Unknown};
    use crate::actions::testing::analyze_action;

    #[test]
    fn every_value_but_an_error_has_to_be_the_same_variant() {
        for code in [
            "Token::Number(lex.text().parse()?)",
            "Token { kind: Kind::Number, value: None }",
            "Token::new(Kind::Number, lex.span())",
            "(Kind::Number, lex.text()).into()",
            "{ lex.pop(); return Ok(Number { value }); }",
            "match x { 0 => Err(e), _ => Some(Token::Number(|| return 1)) }",
        ] {
            assert_eq!(analyze_action(code).token, Named("Number".into()), "{code}");
        }
        for code in [
            "if x { Token::A }",
            "{ if x { return Token::B; } Token::A }",
            "Token(1)",
            "m!()",
            "f()",
        ] {
            assert_eq!(analyze_action(code).token, Unknown, "{code}");
        }
    }

    #[test]
    fn a_statement_or_a_change_of_mode_yields_nothing() {
        for code in [";", "()", "{ f(); }", "lex.push(Mode::A)", "lex.extra += 1"] {
            assert_eq!(analyze_action(code).token, Nothing, "{code}");
        }
    }
}
