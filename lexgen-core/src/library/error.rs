//! The one error of the library.

use std::fmt;

use super::diagnostic::{Diagnostic, render};

/// Why there is no spec, no code or no scanner. It shows the same readable report with `{}` and with
/// `{:?}`, so `unwrap` is a fine way to handle it.
#[derive(Clone)]
pub struct Error {
    message: String,
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>, diagnostics: Vec<Diagnostic>) -> Error {
        Error { message: message.into(), diagnostics }
    }

    /// The mistakes, and any warnings among them, in the order of the text. There are none if it
    /// was a file that could not be read or written.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(format!("{}\n\n{}", self.message, render(&self.diagnostics, false)).trim_end())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
