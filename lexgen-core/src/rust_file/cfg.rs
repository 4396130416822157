//! Decides the conditions of `cfg` and `cfg_attr`, which rustc does for the macros.

use std::collections::BTreeMap;

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Attribute, ItemEnum, Meta};

use super::span_of;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::tokens::{is_punctuation, is_word, to_stream, to_vec};

/// The options that are set, such as `unix` or `feature="serde"`. All others are not.
#[derive(Clone, Default)]
pub struct Cfg {
    set: Vec<String>,
    /// The options that were asked about and are not set, each with the place of its first use.
    unset: BTreeMap<String, Span>,
}

/// Returns whether an argument is a name, or `name="value"`.
pub fn is_valid_cfg(option: &str) -> bool {
    match &to_vec(option.parse().unwrap_or_default())[..] {
        [TokenTree::Ident(_)] => true,
        [TokenTree::Ident(_), sign, TokenTree::Literal(_)] => is_punctuation(sign, '='),
        _ => false,
    }
}

/// Writes an option without blanks between its tokens.
fn spelling(tokens: &[TokenTree]) -> String {
    tokens.iter().map(TokenTree::to_string).collect()
}

/// Returns the items between the commas of a list.
fn list_items(list: TokenStream) -> Vec<TokenStream> {
    let tokens = to_vec(list);
    let items = tokens.split(|token| is_punctuation(token, ','));
    items.filter(|item| !item.is_empty()).map(to_stream).collect()
}

impl Cfg {
    pub fn new(options: &[String]) -> Cfg {
        let mut cfg = Cfg::default();
        for option in options {
            let tokens = to_vec(option.parse().unwrap_or_default());
            cfg.set.push(spelling(&tokens));
        }
        cfg
    }

    /// Returns whether a condition holds, and keeps each unset option that it meets for the notes.
    pub(super) fn holds(&mut self, condition: TokenStream) -> bool {
        match &to_vec(condition)[..] {
            [operator, TokenTree::Group(list)] => {
                let mut operands = list_items(list.stream()).into_iter();
                match operator.to_string().as_str() {
                    "all" => operands.all(|operand| self.holds(operand)),
                    "not" => !operands.any(|operand| self.holds(operand)),
                    _ => operands.any(|operand| self.holds(operand)),
                }
            }
            [only] if is_word(only, "true") => true,
            [only] if is_word(only, "false") => false,
            [] => false,
            option @ [first, ..] => {
                let is_set = self.set.contains(&spelling(option));
                if !is_set {
                    self.unset.entry(spelling(option)).or_insert(span_of(first.span()));
                }
                is_set
            }
        }
    }

    /// Returns a note for each option that has been taken to be unset.
    pub(super) fn notes(&self) -> impl Iterator<Item = Diagnostic> {
        self.unset.iter().map(|(option, span)| {
            Diagnostic::note(*span, format!("`{option}` is taken to be false"))
                .help(format!("`--cfg '{option}'` makes it true"))
        })
    }

    /// Returns an enum as a derive gets it: without the variants that a `cfg` leaves out, and with the
    /// contents of each `cfg_attr` whose condition holds.
    pub(super) fn configured_enum(&mut self, input: &TokenStream) -> TokenStream {
        let Ok(mut item) = syn::parse2::<ItemEnum>(input.clone()) else { return input.clone() };
        item.attrs = self.expanded(item.attrs);
        for mut variant in std::mem::take(&mut item.variants) {
            variant.attrs = self.expanded(variant.attrs);
            let mut conditions =
                variant.attrs.iter().filter_map(|attribute| arguments_of("cfg", attribute));
            if conditions.all(|condition| self.holds(condition)) {
                item.variants.push(variant);
            }
        }
        item.to_token_stream()
    }

    /// Replaces each `cfg_attr` by its contents, or drops it if it fails or does not concern logos.
    fn expanded(&mut self, attributes: Vec<Attribute>) -> Vec<Attribute> {
        let mut expanded = Vec::new();
        for attribute in attributes {
            let items = arguments_of("cfg_attr", &attribute).map(list_items).unwrap_or_default();
            let Some((condition, contents)) = items.split_first() else {
                expanded.push(attribute);
                continue;
            };
            let contents = Vec::from_iter(
                contents.iter().filter_map(|meta| syn::parse2::<Meta>(meta.clone()).ok()),
            );
            if contents.iter().any(concerns_logos) && self.holds(condition.clone()) {
                let attributes = contents.into_iter().map(|meta| syn::parse_quote!(#[#meta]));
                expanded.append(&mut self.expanded(attributes.collect()));
            }
        }
        expanded
    }
}

fn concerns_logos(attribute: &Meta) -> bool {
    ["cfg", "cfg_attr", "logos", "regex", "token"]
        .iter()
        .any(|name| attribute.path().is_ident(name))
}

/// Returns the tokens between an attribute's parentheses, if it has this name.
fn arguments_of(name: &str, attribute: &Attribute) -> Option<TokenStream> {
    match &attribute.meta {
        Meta::List(list) if list.path.is_ident(name) => Some(list.tokens.clone()),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use quote::quote;

    use super::*;

    #[test]
    fn only_what_is_set_holds_and_the_rest_is_noted() {
        let mut cfg = Cfg::new(&["feature = \"a\"".into()]);
        assert!(cfg.holds(quote!(all(feature = "a", not(unix), any(false, true),))));
        assert!(!cfg.holds(quote!(any())));
        assert_eq!(
            Vec::from_iter(cfg.notes().map(|note| note.message)),
            ["`unix` is taken to be false"]
        );
    }

    #[test]
    fn a_derive_sees_no_condition_that_fails() {
        let input = quote!(
            enum T {
                #[cfg(a)]
                A,
                #[cfg_attr(not(a), token("b"))]
                #[cfg_attr(a, token("c"))]
                B,
            }
        );
        let configured = Cfg::default().configured_enum(&input).to_string();
        assert_eq!(configured.replace(' ', ""), r#"enumT{#[token("b")]B}"#);
    }
}
