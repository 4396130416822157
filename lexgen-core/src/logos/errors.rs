//! Collects all that is wrong with an enum, for rustc to show.

use proc_macro2::{Span, TokenStream};

use crate::diagnostic::Diagnostic;
use crate::emit::macro_output::MAX_DIAGNOSTICS;

/// The errors that have been found so far.
#[derive(Default)]
pub(crate) struct Errors(pub(super) Vec<syn::Error>);

impl Errors {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn add(&mut self, error: syn::Error) {
        self.0.push(error);
    }

    pub(crate) fn into_compile_errors(mut self) -> TokenStream {
        self.0.truncate(MAX_DIAGNOSTICS);
        let mut output = TokenStream::new();
        for error in self.0 {
            output.extend(error.into_compile_error());
        }
        output
    }
}

/// Returns an error that has no span yet. [`located`] gives it one.
pub(crate) fn new_error(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Default::default(), message)
}

/// Returns a diagnostic as an error that rustc shows at `span`.
pub(crate) fn located(span: Span, diagnostic: Diagnostic) -> syn::Error {
    syn::Error::new(span, diagnostic.to_plain_text(None))
}
