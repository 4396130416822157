//! The commas, brackets and `=` signs in the derive's attributes.
//!
//! Whatever punctuation logos 0.16 accepts is accepted here, and so is a comma after `name(..)`,
//! which logos refuses.

use proc_macro2::{Spacing, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::discouraged::AnyDelimiter;
use syn::parse::{Parse, ParseBuffer, ParseStream};
use syn::{Token, parenthesized, token};

/// Whether a group is next: brackets of any kind, or the invisible ones around a macro's fragment.
pub(crate) fn is_at_group(input: ParseStream) -> bool {
    input.cursor().any_group().is_some()
}

/// Reads the group in `name(..)` and the comma after it, if any. Returns the group's contents.
pub(crate) fn group<'a>(input: ParseStream<'a>) -> syn::Result<ParseBuffer<'a>> {
    let contents;
    if input.peek(token::Paren) || !is_at_group(input) {
        parenthesized!(contents in input);
    } else {
        (_, _, contents) = input.parse_any_delimiter()?;
    }
    input.parse::<Option<Token![,]>>()?;
    Ok(contents)
}

/// Reads the comma that ends an argument. The last argument needs none.
pub(crate) fn end_of_argument(input: ParseStream) -> syn::Result<()> {
    if !input.is_empty() {
        input.parse::<Token![,]>()?;
    }
    Ok(())
}

/// Reads `= value`.
pub(crate) fn assigned_value<T: Parse>(input: ParseStream) -> syn::Result<T> {
    input.parse::<Token![=]>()?;
    input.parse()
}

/// Reads the `=` in `subpattern name = ..` or `type T = ..`, where logos also takes a comma.
pub(crate) fn equals_sign_or_comma(input: ParseStream) -> syn::Result<()> {
    if input.parse::<Option<Token![,]>>()?.is_none() {
        input.parse::<Token![=]>()?;
    }
    Ok(())
}

/// Reads the tokens that are left of the current argument, but not the comma after them.
pub(crate) fn rest_of_argument(input: ParseStream) -> syn::Result<TokenStream> {
    let mut tokens = TokenStream::new();
    while !input.is_empty() && !is_at_separator(input) {
        input.parse::<TokenTree>()?.to_tokens(&mut tokens);
    }
    Ok(tokens)
}

/// Reads the rest of the current argument, which has to hold some of the user's code.
pub(crate) fn code_argument(input: ParseStream) -> syn::Result<TokenStream> {
    let code = rest_of_argument(input)?;
    if code.is_empty() {
        return Err(input.error("expected some code here"));
    }
    Ok(code)
}

/// Whether a comma that ends an argument is next. As in logos, a comma that touches further
/// punctuation belongs to the code around it: `parse::<u8,&str>` is one argument.
fn is_at_separator(input: ParseStream) -> bool {
    let Some((punctuation, rest)) = input.cursor().punct() else { return false };
    let is_before_punctuation = matches!(rest.token_tree(), Some((TokenTree::Punct(_), _)));
    let is_joined = punctuation.spacing() == Spacing::Joint && is_before_punctuation;
    punctuation.as_char() == ',' && !is_joined
}
