//! Small questions about single tokens, which the macro's readers and the stack estimate share.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use crate::source::Span;

/// Returns the character of a punctuation token.
pub(crate) fn punctuation(token: &TokenTree) -> Option<char> {
    match token {
        TokenTree::Punct(punct) => Some(punct.as_char()),
        _ => None,
    }
}

pub(crate) fn is_punctuation(token: &TokenTree, expected: char) -> bool {
    punctuation(token) == Some(expected)
}

/// Whether the token is this identifier or keyword.
pub(crate) fn is_word(token: &TokenTree, expected: &str) -> bool {
    matches!(token, TokenTree::Ident(word) if word == expected)
}

pub(crate) fn is_group(token: &TokenTree, delimiter: Delimiter) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == delimiter)
}

pub(crate) fn to_vec(tokens: TokenStream) -> Vec<TokenTree> {
    tokens.into_iter().collect()
}

pub(crate) fn to_stream(tokens: &[TokenTree]) -> TokenStream {
    TokenStream::from_iter(tokens.to_vec())
}

/// Returns a group with the delimiters and the span of `group`, and with other contents.
pub(crate) fn with_contents(group: &Group, contents: &[TokenTree]) -> TokenTree {
    let mut rebuilt = Group::new(group.delimiter(), to_stream(contents));
    rebuilt.set_span(group.span());
    rebuilt.into()
}

/// Returns where a token is in the text that it was parsed from. Returns `None` for a token that was
/// made from no text, and when running as a macro.
#[cfg(feature = "library")]
pub(crate) fn span_in_file(token: proc_macro2::Span) -> Option<Span> {
    extern crate proc_macro;
    if proc_macro::is_available() {
        return None;
    }
    let range = token.byte_range();
    if range.end == 0 { None } else { Some(Span::new(range.start, range.end)) }
}

#[cfg(not(feature = "library"))]
pub(crate) fn span_in_file(_: proc_macro2::Span) -> Option<Span> {
    None
}
