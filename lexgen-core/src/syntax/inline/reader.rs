//! The state of the reading of one macro call.

use super::cfg::CfgAnswers;
use super::spans::SpanTable;
use crate::diagnostic::Diagnostic;
use crate::syntax::SyntaxTree;

pub(crate) struct MacroReader {
    /// What has been read so far.
    pub(crate) tree: SyntaxTree,
    pub(crate) spans: SpanTable,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) cfg: CfgAnswers,
}

impl MacroReader {
    pub(crate) fn new() -> MacroReader {
        MacroReader {
            tree: SyntaxTree { is_macro_call: true, ..SyntaxTree::default() },
            spans: SpanTable::new(),
            diagnostics: Vec::new(),
            cfg: CfgAnswers::default(),
        }
    }

    /// Adds an error of syn's to the diagnostics.
    pub(crate) fn report(&mut self, error: &syn::Error) {
        let span = self.spans.add(error.span());
        self.diagnostics.push(Diagnostic::error(span, error.to_string()));
    }
}
