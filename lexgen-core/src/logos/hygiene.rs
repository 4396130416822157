//! Keeps the names in the derive's output apart from the user's names.
//!
//! A macro's spans cannot do that. They hide a variable from other variables, but a `const`, a
//! `static`, a unit struct or an imported variant called `start` still turns `let start = ..` into
//! a pattern that tests for it. Two things do work: a module inherits no items, and a function
//! called `start` hides the user's item while it leaves the name free for a variable.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::quote;

/// The methods of the trait `Logos` that a callback could call.
const TRAIT_METHODS: [&str; 3] = ["lex", "lexer", "lexer_with_extras"];

/// Returns items that make `names` free for variables, in the block that holds the items.
pub(crate) fn reserve_for_variables(names: &[Ident]) -> TokenStream {
    quote!(#(fn #names() {})*)
}

/// Returns a block that defines `function` where none of the user's names is visible, and calls it.
/// The function has to be called `run`, and can use the names of the facade's `internal::generated`.
pub(crate) fn call_in_isolation(
    crate_path: Option<&TokenStream>,
    function: TokenStream,
    arguments: TokenStream,
) -> TokenStream {
    let Some(crate_path) = crate_path else {
        return quote!({
            mod isolated {
                use ::logos::internal::generated::*;
                #[inline(always)]
                pub(super) #function
            }
            isolated::run(#arguments)
        });
    };
    // The path can be an alias in a function's body, which no module can reach. The glob import
    // then hides the user's types, and a function for each possible variable hides the rest.
    let mut names = Vec::new();
    add_possible_variables(function.clone(), &mut names);
    let mut variables = Vec::new();
    for name in &names {
        variables.push(Ident::new_raw(name, Span::call_site()));
    }
    let reservations = reserve_for_variables(&variables);
    quote!({
        #reservations
        {
            use #crate_path::internal::generated::*;
            #[inline(always)]
            #function
            run(#arguments)
        }
    })
}

/// Adds each identifier in `code` that is spelled as a variable is, unless `names` has it.
/// There are only a few dozen, however long the code is.
fn add_possible_variables(code: TokenStream, names: &mut Vec<String>) {
    let mut tokens = code.into_iter();
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Group(group) => add_possible_variables(group.stream(), names),
            TokenTree::Ident(identifier) => {
                let name = identifier.to_string();
                let is_reserved = matches!(name.as_str(), "_" | "crate" | "self" | "super");
                let is_capitalized = name.as_bytes()[0].is_ascii_uppercase();
                if !is_reserved && !is_capitalized && !names.contains(&name) {
                    names.push(name);
                }
            }
            TokenTree::Punct(punctuation) if punctuation.as_char() == '\'' => {
                // The identifier after a quote is a label.
                tokens.next();
            }
            TokenTree::Punct(_) | TokenTree::Literal(_) => {}
        }
    }
}

/// Which of the names that logos's own output leaves in scope a callback relies on.
///
/// Only those are declared for it, since otherwise they would hide the user's items.
#[derive(Default)]
pub(crate) struct ImplicitNames {
    /// The lexer as `lex`, as in `|_| lex.slice()` or `|_| length(lex)`.
    pub(crate) lexer: bool,
    /// The trait as `Logos`, as in `Logos::lexer(..)` or `<Other as Logos>`.
    pub(crate) logos_trait: bool,
}

impl ImplicitNames {
    pub(crate) fn used_by(code: &TokenStream) -> ImplicitNames {
        let mut tokens = Vec::new();
        add_token_texts(code.clone(), &mut tokens);
        let mut used = ImplicitNames::default();
        for (index, token) in tokens.iter().enumerate() {
            let text_at = |index: usize| tokens.get(index).map_or("", String::as_str);
            let previous = text_at(index.wrapping_sub(1));
            let next = text_at(index + 1);
            if token == "lex" && previous != "." && previous != ":" {
                let is_assigned = previous == "=" && next == ";";
                used.lexer |= is_assigned || matches!(next, "." | "," | ")");
            } else if token == "Logos" {
                let after_colons = if next == ":" { text_at(index + 3) } else { "" };
                let has_lifetime = next == "<" || after_colons == "<";
                let is_called = TRAIT_METHODS.contains(&after_colons);
                used.logos_trait |= previous == "as" || has_lifetime || is_called;
            }
        }
        used
    }
}

/// Adds the text of each token. A pair of parentheses is two tokens, and other brackets are blank.
fn add_token_texts(code: TokenStream, texts: &mut Vec<String>) {
    for token in code {
        let TokenTree::Group(group) = token else {
            texts.push(token.to_string());
            continue;
        };
        let is_parenthesized = group.delimiter() == Delimiter::Parenthesis;
        let (open, close) = if is_parenthesized { ("(", ")") } else { ("", "") };
        texts.push(open.to_string());
        add_token_texts(group.stream(), texts);
        texts.push(close.to_string());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lex_is_the_lexer_where_it_is_a_receiver_or_is_passed_on() {
        assert!(ImplicitNames::used_by(&quote!(lex.slice())).lexer);
        assert!(ImplicitNames::used_by(&quote!(length(lex))).lexer);
        assert!(ImplicitNames::used_by(&quote!(let lexer = lex;)).lexer);
        assert!(!ImplicitNames::used_by(&quote!(lex + 1)).lexer);
        assert!(!ImplicitNames::used_by(&quote!(length(other::lex))).lexer);
    }

    #[test]
    fn logos_is_the_trait_only_where_a_type_could_not_stand() {
        assert!(ImplicitNames::used_by(&quote!(<Other as Logos>::lexer(""))).logos_trait);
        assert!(ImplicitNames::used_by(&quote!(Logos::lexer(""))).logos_trait);
        assert!(!ImplicitNames::used_by(&quote!(Logos::new())).logos_trait);
    }

    #[test]
    fn types_constants_and_labels_are_not_possible_variables() {
        let mut names = Vec::new();
        add_possible_variables(
            quote!('outer: {
                let _ = Some(super::TABLE[start + start]);
            }),
            &mut names,
        );
        assert_eq!(names, ["let", "start"]);
    }
}
