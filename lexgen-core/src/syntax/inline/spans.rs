//! Connects the spans of the tree to rustc's.

use proc_macro2::{Ident, TokenStream};
use syn::ext::IdentExt;

use crate::source::{Name, Span};
use crate::syntax::Code;

/// rustc's spans for a macro call. A [`Span`] in the tree of that call is a range of indices into
/// this table. Index 0, and so the default span, is the whole call.
pub(crate) struct SpanTable(Vec<proc_macro2::Span>);

impl SpanTable {
    pub(super) fn new() -> SpanTable {
        SpanTable(vec![proc_macro2::Span::call_site()])
    }

    /// Returns the spans of the first and the last token of `span`. A macro on stable Rust cannot
    /// join them, but an error can cover both.
    pub(crate) fn first_and_last(&self, span: Span) -> [proc_macro2::Span; 2] {
        let last = span.end.saturating_sub(1).max(span.start);
        [self.0[span.start], self.0[last]]
    }

    pub(super) fn add(&mut self, span: proc_macro2::Span) -> Span {
        self.0.push(span);
        Span::new(self.0.len() - 1, self.0.len())
    }

    /// Adds the first and the last of `tokens`, and returns the span that covers them.
    pub(super) fn add_tokens(&mut self, tokens: &TokenStream) -> Span {
        let mut tokens = tokens.clone().into_iter();
        let Some(first) = tokens.next() else { return Span::default() };
        let first = self.add(first.span());
        match tokens.last() {
            Some(last) => first.to(self.add(last.span())),
            None => first,
        }
    }

    pub(super) fn add_code(&mut self, tokens: TokenStream) -> Code {
        let span = self.add_tokens(&tokens);
        Code::from_tokens(tokens, span)
    }

    pub(super) fn add_name(&mut self, ident: &Ident) -> Name {
        Name { text: ident.unraw().to_string(), span: self.add(ident.span()) }
    }
}
