//! Finds the variants of the enum of kinds that an action names. It goes by tokens, so that it sees
//! into the arguments of macros too.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Expr, ExprCall, Stmt};

use crate::actions::expressions::last_segment;
use crate::actions::parse::leaf_tokens;
use crate::actions::record::ActionToken;
use crate::actions::results::{Value, for_each_value, token_of_expression};
use crate::syntax::tokens::{is_punctuation, to_vec};

/// The variants that one action names.
#[derive(Default)]
pub(crate) struct KindMentions {
    /// All of them, in the order of the text.
    pub(crate) named: Vec<Ident>,
    /// Those that may be in one of the action's values, and not just in a test. Each is here once.
    pub(crate) yielded: Vec<Ident>,
}

/// Whether some code has `Kind::*`.
pub(crate) fn imports_all_variants(tokens: TokenStream, enum_name: &Ident) -> bool {
    let leaves = leaf_tokens(tokens);
    (0..leaves.len()).any(|at| {
        after_path(&leaves[at..], enum_name).is_some_and(|next| is_punctuation(next, '*'))
    })
}

/// Returns the variants that an action names. With `takes_bare_names`, `Plus` counts as `Kind::Plus`.
pub(crate) fn find(
    statements: &mut [Stmt],
    enum_name: &Ident,
    takes_bare_names: bool,
) -> KindMentions {
    let mut mentions = KindMentions::default();
    for statement in statements.iter() {
        add_variants(statement.to_token_stream(), enum_name, &mut mentions.named);
    }
    let mut has_computed_value = false;
    for_each_value(statements, &mut |value| {
        let Value::Expression(expr) = value else { return };
        let earlier_count = mentions.yielded.len();
        add_variants(expr.to_token_stream(), enum_name, &mut mentions.yielded);
        if let Some(name) = bare_name(expr) {
            mentions.yielded.push(name.clone());
            if takes_bare_names {
                mentions.named.push(name.clone());
            }
        }
        let names_none = mentions.yielded.len() == earlier_count;
        has_computed_value |=
            names_none && token_of_expression(expr, None) == Some(ActionToken::Unknown);
    });
    // A value such as a variable can be any of the variants that the action names.
    if has_computed_value {
        mentions.yielded.extend_from_slice(&mentions.named);
    }
    mentions.yielded.sort();
    mentions.yielded.dedup();
    mentions
}

/// Returns the `Plus` of the value `Plus`, `Ok(Plus)` or `Some(Plus)`.
fn bare_name(value: &Expr) -> Option<&Ident> {
    match value {
        Expr::Path(path) => {
            path.path.get_ident().filter(|name| is_capitalised(name) && *name != "None")
        }
        Expr::Call(call) if is_ok_or_some(call) => bare_name(call.args.first()?),
        _ => None,
    }
}

fn is_ok_or_some(call: &ExprCall) -> bool {
    let Expr::Path(callee) = &*call.func else { return false };
    last_segment(&callee.path).is_some_and(|name| name == "Ok" || name == "Some")
}

/// Adds each `A` of `Kind::A` or `Kind::{A, B}`.
fn add_variants(tokens: TokenStream, enum_name: &Ident, variants: &mut Vec<Ident>) {
    let tokens = to_vec(tokens);
    for (index, token) in tokens.iter().enumerate() {
        if let TokenTree::Group(group) = token {
            add_variants(group.stream(), enum_name, variants);
        }
        let names = match after_path(&tokens[index..], enum_name) {
            // A macro's `$name:ident` can come in a group too.
            Some(TokenTree::Group(list)) => to_vec(list.stream()),
            Some(other) => vec![other.clone()],
            None => continue,
        };
        for item in names.split(|token| is_punctuation(token, ',')) {
            if let [TokenTree::Ident(name), ..] = item
                && is_capitalised(name)
            {
                variants.push(name.clone());
            }
        }
    }
}

/// Returns the token after the `Kind::` that `tokens` start with.
fn after_path<'a>(tokens: &'a [TokenTree], enum_name: &Ident) -> Option<&'a TokenTree> {
    match tokens {
        [TokenTree::Ident(owner), first, second, next, ..]
            if owner == enum_name && is_punctuation(first, ':') && is_punctuation(second, ':') =>
        {
            Some(next)
        }
        _ => None,
    }
}

fn is_capitalised(name: &Ident) -> bool {
    name.to_string().starts_with(char::is_uppercase)
}
