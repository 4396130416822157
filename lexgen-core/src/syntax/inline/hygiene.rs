//! Makes `lex` one variable in all actions, whichever macro wrote it.
//!
//! To rustc, a `lex` in the body of a `macro_rules!` and a `lex` in its arguments are two names.
//! The generated code can declare only one of them.

use proc_macro2::{Ident, TokenStream, TokenTree};

use crate::syntax::tokens::with_contents;

/// Gives each `lex` in `tokens` the hygiene of `first_lex`, which is set by the first one found.
pub(crate) fn unify_lex_hygiene(
    tokens: TokenStream,
    first_lex: &mut Option<Ident>,
) -> Vec<TokenTree> {
    let mut unified = Vec::new();
    for token in tokens {
        unified.push(match token {
            TokenTree::Ident(name) if name == "lex" => {
                let hygiene = first_lex.get_or_insert(name.clone()).span();
                Ident::new("lex", name.span().resolved_at(hygiene)).into()
            }
            TokenTree::Group(group) => {
                with_contents(&group, &unify_lex_hygiene(group.stream(), first_lex))
            }
            other => other,
        });
    }
    unified
}
