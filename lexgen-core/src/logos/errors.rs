//! All that is wrong with an enum, for rustc to show.

use proc_macro2::{Span, TokenStream};

use crate::diagnostic::Diagnostic;
use crate::emit::macro_output::MOST_DIAGNOSTICS;

#[derive(Default)]
pub struct Mistakes(Vec<syn::Error>);

impl Mistakes {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn or_add<T>(&mut self, outcome: syn::Result<T>) -> Option<T> {
        outcome.map_err(|error| self.0.push(error)).ok()
    }

    pub fn add(&mut self, error: syn::Error) {
        self.0.push(error);
    }

    pub fn into_compile_errors(self) -> TokenStream {
        self.0.into_iter().take(MOST_DIAGNOSTICS).map(syn::Error::into_compile_error).collect()
    }
}

/// An error that has no place yet.
pub fn problem(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Default::default(), message)
}

pub fn at(place: Span, problem: Diagnostic) -> syn::Error {
    syn::Error::new(place, problem.to_plain_text(None))
}
