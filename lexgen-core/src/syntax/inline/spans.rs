//! Connects the spans of the tree to rustc's.

use proc_macro2::{Ident, TokenStream};
use syn::ext::IdentExt;

use crate::source::{Name, Span};
use crate::syntax::Code;
use crate::syntax::tokens::span_in_file;

/// Gives each token of a macro call a [`Span`].
pub(crate) struct SpanTable {
    /// rustc's spans. A `Span` in the tree is a range of indices into this list. Index 0, and so the
    /// default span, is the whole call.
    tokens: Vec<proc_macro2::Span>,
    /// Where the call is, if a tool has read it from a Rust file. A `Span` is then a range of that
    /// file's bytes, and the list is not used.
    call_in_file: Option<Span>,
}

impl SpanTable {
    pub(super) fn new(call_in_file: Option<Span>) -> SpanTable {
        SpanTable { tokens: vec![proc_macro2::Span::call_site()], call_in_file }
    }

    /// Returns the spans of the first and the last token of `span`. A macro on stable Rust cannot
    /// join them, but an error can cover both.
    pub(crate) fn first_and_last(&self, span: Span) -> [proc_macro2::Span; 2] {
        let last = span.end.saturating_sub(1).max(span.start);
        [self.tokens[span.start], self.tokens[last]]
    }

    pub(super) fn add(&mut self, span: proc_macro2::Span) -> Span {
        if let Some(call) = self.call_in_file {
            return span_in_file(span).unwrap_or(call);
        }
        self.tokens.push(span);
        Span::new(self.tokens.len() - 1, self.tokens.len())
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
