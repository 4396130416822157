//! Classifies an action as a whole, and finds a token that it makes and then drops.

use proc_macro2::{Ident, Span};
use syn::{Expr, ExprCall, Stmt};

use super::expressions::{is_capitalised, is_lex, makes_variant};
use super::record::ActionShape;
use super::visit::{Node, Visitor, visit_children, visit_statements};

pub(crate) fn classify(statements: &[Stmt]) -> ActionShape {
    let mut effective = statements.iter().filter(|statement| !does_nothing(statement));
    match (effective.next(), effective.next()) {
        (None, _) => ActionShape::Skip,
        (Some(Stmt::Expr(expr, _)), None) => classify_expression(expr),
        _ => ActionShape::General,
    }
}

fn does_nothing(statement: &Stmt) -> bool {
    match statement {
        Stmt::Expr(Expr::Tuple(unit), _) => unit.elems.is_empty(),
        // syn reads a `;` on its own as an empty verbatim expression.
        Stmt::Expr(Expr::Verbatim(tokens), _) => tokens.is_empty(),
        Stmt::Expr(Expr::Block(inner), _) => inner.block.stmts.iter().all(does_nothing),
        _ => false,
    }
}

fn classify_expression(expr: &Expr) -> ActionShape {
    match expr {
        Expr::Block(inner) => classify(&inner.block.stmts).max(ActionShape::CompoundConstant),
        Expr::Group(syn::ExprGroup { expr, .. })
        | Expr::Paren(syn::ExprParen { expr, .. })
        | Expr::Unary(syn::ExprUnary { expr, .. })
        | Expr::Return(syn::ExprReturn { expr: Some(expr), .. }) => classify_expression(expr),
        Expr::Lit(_) => ActionShape::SimpleConstant,
        Expr::Path(path) if is_capitalised(&path.path) => ActionShape::SimpleConstant,
        Expr::MethodCall(call)
            if is_lex(&call.receiver) && call.method == "text" && call.args.is_empty() =>
        {
            ActionShape::MatchedText
        }
        Expr::Call(call) => classify_call(call),
        _ => ActionShape::General,
    }
}

/// A constructor's call has the most general shape among its arguments. A function can do anything.
fn classify_call(call: &ExprCall) -> ActionShape {
    let is_constructor = matches!(&*call.func, Expr::Path(callee) if is_capitalised(&callee.path));
    if !is_constructor {
        return ActionShape::General;
    }
    let mut shape = ActionShape::Skip;
    for argument in &call.args {
        shape = shape.max(classify_expression(argument));
    }
    if shape <= ActionShape::SimpleConstant { ActionShape::CompoundConstant } else { shape }
}

/// Returns the `;` of the first statement that only makes a variant of the type `token_type`.
pub(crate) fn find_dropped_token(statements: &mut [Stmt], token_type: &Ident) -> Option<Span> {
    let mut finder = DroppedTokenFinder { token_type, semicolon: None };
    visit_statements(&mut finder, statements);
    finder.semicolon
}

struct DroppedTokenFinder<'a> {
    token_type: &'a Ident,
    semicolon: Option<Span>,
}

impl Visitor for DroppedTokenFinder<'_> {
    fn visit(&mut self, node: Node) {
        match node {
            Node::Statement(Stmt::Expr(expr, Some(semicolon)))
                if makes_variant(expr, self.token_type) =>
            {
                self.semicolon.get_or_insert(semicolon.span);
            }
            Node::Item(_) => {}
            _ => visit_children(self, node),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::ActionShape::*;
    use crate::actions::testing::analyze_action;

    #[test]
    fn an_action_without_effect_skips() {
        for code in [";", "()", "{ {} ; }"] {
            assert_eq!(analyze_action(code).shape, Skip, "{code}");
        }
    }

    #[test]
    fn constants_and_the_matched_text_are_told_apart() {
        assert_eq!(analyze_action("Token::Plus").shape, SimpleConstant);
        assert_eq!(analyze_action("Token::Sign(-1)").shape, CompoundConstant);
        assert_eq!(analyze_action("Token::Word(1, lex.text())").shape, MatchedText);
    }

    #[test]
    fn a_variable_a_function_or_a_second_statement_is_general() {
        for code in ["count", "Token::Number(parse())", "{ 1; 2 }"] {
            assert_eq!(analyze_action(code).shape, General, "{code}");
        }
    }

    #[test]
    fn a_semicolon_drops_a_token() {
        assert!(analyze_action("{ if x { Token::Plus; } }").dropped_token.is_some());
        assert!(analyze_action("{ Other::Plus; Token::Plus }").dropped_token.is_none());
    }
}
