//! Finds the variants of the enum of kinds that an action names. It goes by tokens, so that it sees
//! into the arguments of macros too.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Expr, Stmt};

use crate::actions::expressions::{last_segment, owner_segment};
use crate::actions::parse::leaf_tokens;
use crate::actions::results::{Value, for_each_value};
use crate::syntax::tokens::{is_punctuation, to_vec};

/// The variants that one action names, in the order of its text.
#[derive(Default)]
pub(crate) struct KindMentions {
    pub(crate) named: Vec<Ident>,
    /// Those that are in one of the action's values, and not just in a test or a call of `emit`.
    pub(crate) yielded: Vec<Ident>,
    /// The variant that is a part of the action's only value, as in `(Kind::Name, lex.text())`.
    pub(crate) in_token: Option<Ident>,
}

/// Whether some code has `Kind::*`.
pub(crate) fn imports_all_variants(tokens: TokenStream, enum_name: &Ident) -> bool {
    let leaves = leaf_tokens(tokens);
    (0..leaves.len()).any(|at| {
        after_path(&leaves[at..], enum_name).is_some_and(|next| is_punctuation(next, '*'))
    })
}

/// With `takes_bare_names`, a value such as `Plus` is a variant too.
pub(crate) fn find(
    statements: &mut [Stmt],
    enum_name: &Ident,
    takes_bare_names: bool,
) -> KindMentions {
    let mut mentions = KindMentions::default();
    for statement in statements.iter() {
        add_variants(statement.to_token_stream(), enum_name, &mut mentions.named);
    }
    let mut value_count = 0;
    let mut parts = Vec::new();
    for_each_value(statements, &mut |value| {
        value_count += 1;
        let Value::Expression(expr) = value else { return };
        add_parts(expr, enum_name, &mut parts);
        add_variants(expr.to_token_stream(), enum_name, &mut mentions.yielded);
        if let Expr::Path(path) = expr
            && let Some(name) = path.path.get_ident()
            && is_capitalised(name)
            && name != "None"
        {
            mentions.yielded.push(name.clone());
            if takes_bare_names {
                mentions.named.push(name.clone());
            }
        }
    });
    if let (1, [only]) = (value_count, &parts[..]) {
        mentions.in_token = Some(only.clone());
    }
    mentions
}

/// Adds the variants that a tuple or a struct is made of. One that is given to a function does not count.
fn add_parts(expr: &Expr, enum_name: &Ident, parts: &mut Vec<Ident>) {
    let add = |part| add_parts(part, enum_name, parts);
    match expr {
        Expr::Path(path) if owner_segment(&path.path) == Some(enum_name) => {
            parts.extend(last_segment(&path.path).cloned())
        }
        Expr::Tuple(tuple) => tuple.elems.iter().for_each(add),
        Expr::Struct(literal) => literal.fields.iter().map(|field| &field.expr).for_each(add),
        Expr::Call(call) if matches!(&*call.func, Expr::Path(callee) if last_segment(&callee.path).is_some_and(is_capitalised)) =>
        {
            call.args.iter().for_each(add);
        }
        _ => {}
    }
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
