//! Finds the values that an action can have, and from those the name of its token.

use syn::{Expr, Stmt};

use super::expressions::{is_capitalised, is_lex, is_return_boundary, last_segment};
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
pub(crate) fn token(statements: &mut [Stmt], token_type: Option<&syn::Ident>) -> ActionToken {
    let mut tokens = Vec::new();
    for_each_value(statements, &mut |value| match value {
        Value::Expression(expr) => tokens.extend(token_of_expression(expr)),
        Value::Unit => tokens.push(ActionToken::Nothing),
        Value::Unknown => tokens.push(ActionToken::Unknown),
    });
    tokens.dedup();
    match &tokens[..] {
        // `Token { kind, text }` makes a struct, whose name tells no token from another.
        [ActionToken::Named(name)] if token_type.is_some_and(|ty| ty == name) => {
            ActionToken::Unknown
        }
        [only] => only.clone(),
        _ => ActionToken::Unknown,
    }
}

/// Returns the token that one value is, or `None` if it is an error.
pub(crate) fn token_of_expression(expr: &Expr) -> Option<ActionToken> {
    Some(match expr {
        Expr::Tuple(unit) if unit.elems.is_empty() => ActionToken::Nothing,
        // syn reads a `;` on its own as an empty verbatim expression.
        Expr::Verbatim(tokens) if tokens.is_empty() => ActionToken::Nothing,
        Expr::Assign(_) => ActionToken::Nothing,
        Expr::Binary(binary)
            if matches!(binary.op, syn::BinOp::AddAssign(_) | syn::BinOp::SubAssign(_)) =>
        {
            ActionToken::Nothing
        }
        Expr::MethodCall(call)
            if is_lex(&call.receiver)
                && METHODS_WITHOUT_VALUE.iter().any(|name| call.method == name) =>
        {
            ActionToken::Nothing
        }
        Expr::Path(constant) if constant.path.is_ident("None") => ActionToken::Nothing,
        Expr::Path(syn::ExprPath { path, .. }) | Expr::Struct(syn::ExprStruct { path, .. }) => {
            variant(path)
        }
        Expr::Call(call) => match (&*call.func, call.args.first()) {
            (Expr::Path(callee), _) if callee.path.is_ident("Err") => return None,
            (Expr::Path(callee), Some(inner))
                if callee.path.is_ident("Ok") || callee.path.is_ident("Some") =>
            {
                return token_of_expression(inner);
            }
            (Expr::Path(callee), _) => variant(&callee.path),
            _ => ActionToken::Unknown,
        },
        _ => ActionToken::Unknown,
    })
}

fn variant(path: &syn::Path) -> ActionToken {
    match last_segment(path) {
        Some(name) if is_capitalised(path) => ActionToken::Named(name.to_string()),
        _ => ActionToken::Unknown,
    }
}

#[cfg(test)]
mod tests {
    use super::ActionToken::{Named, Nothing, Unknown};
    use crate::actions::testing::analyze_action;

    #[test]
    fn every_value_but_an_error_has_to_be_the_same_variant() {
        for code in [
            "Token::Number(lex.text().parse()?)",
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
