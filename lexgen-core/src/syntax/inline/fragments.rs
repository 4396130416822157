//! Mends what `macro_rules!` does to an action on its way into the macro.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use syn::{Expr, Lit};

/// Puts parentheses around a fragment such as `$n`, where rustc would forget its grouping. Gives
/// each `lex` the hygiene of the `first`, so that all are one variable whichever macro wrote them.
pub fn mend(action: TokenStream, first: &mut Option<Ident>) -> TokenStream {
    let tokens = Vec::from_iter(action);
    let mut out = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        out.push(match token {
            TokenTree::Ident(name) if name == "lex" => {
                let hygiene = first.get_or_insert_with(|| name.clone()).span();
                Ident::new("lex", name.span().resolved_at(hygiene)).into()
            }
            TokenTree::Group(group) => {
                let inside = mend(group.stream(), first);
                let is_operand = || binds_before(&tokens[..at]) || binds_after(&tokens[at + 1..]);
                if group.delimiter() == Delimiter::None && is_operand() && is_loose(&inside) {
                    Group::new(Delimiter::Parenthesis, inside).into()
                } else {
                    let mut same = Group::new(group.delimiter(), inside);
                    same.set_span(group.span());
                    same.into()
                }
            }
            other => other.clone(),
        });
    }
    TokenStream::from_iter(out)
}

fn mark(token: &TokenTree) -> Option<char> {
    match token {
        TokenTree::Punct(mark) => Some(mark.as_char()),
        _ => None,
    }
}

/// Whether the tokens end in an operator, and not in a separator.
fn binds_before(tokens: &[TokenTree]) -> bool {
    let marks = Vec::from_iter(tokens.iter().rev().take(2).map_while(mark));
    match marks[..] {
        [] => matches!(tokens.last(), Some(TokenTree::Ident(word)) if word == "mut"),
        ['=', '=' | '!' | '<' | '>' | '.'] => true,
        [',' | ';' | ':' | '=', ..] | ['>', '=' | '-'] => false,
        _ => true,
    }
}

fn binds_after(tokens: &[TokenTree]) -> bool {
    match tokens.first() {
        None => false,
        Some(TokenTree::Ident(word)) => word == "as",
        Some(TokenTree::Group(group)) => {
            matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::Bracket)
        }
        Some(other) => !matches!(mark(other), None | Some(',' | ';' | ':' | '#')),
    }
}

/// Whether the tokens are an expression that an operator beside it could take apart.
fn is_loose(tokens: &TokenStream) -> bool {
    match syn::parse2(tokens.clone()) {
        Ok(Expr::Lit(literal)) => {
            matches!(literal.lit, Lit::Int(_) | Lit::Float(_))
                && tokens.to_string().starts_with('-')
        }
        Ok(Expr::Group(group)) => is_loose(&quote::ToTokens::to_token_stream(&group.expr)),
        Ok(Expr::Binary(_) | Expr::Unary(_) | Expr::Reference(_) | Expr::RawAddr(_)) => true,
        Ok(Expr::Cast(_) | Expr::Range(_) | Expr::Assign(_) | Expr::Closure(_)) => true,
        Ok(Expr::Return(_) | Expr::Break(_) | Expr::Struct(_) | Expr::Field(_)) => true,
        Ok(Expr::If(_) | Expr::Match(_)) => true,
        _ => false,
    }
}
