//! The state of the reading of one macro call.

use super::cfg::CfgAnswers;
use super::spans::SpanTable;
use crate::diagnostic::Diagnostic;
use crate::syntax::SyntaxTree;

pub struct Reader {
    /// What has been read so far.
    pub tree: SyntaxTree,
    pub spans: SpanTable,
    pub diagnostics: Vec<Diagnostic>,
    pub cfg: CfgAnswers,
}

impl Reader {
    pub fn new() -> Reader {
        Reader {
            tree: SyntaxTree { is_inline: true, ..SyntaxTree::default() },
            spans: SpanTable::new(),
            diagnostics: Vec::new(),
            cfg: CfgAnswers::default(),
        }
    }

    /// Adds an error of syn's to the diagnostics.
    pub fn report(&mut self, error: &syn::Error) {
        let span = self.spans.add(error.span());
        self.diagnostics.push(Diagnostic::error(span, error.to_string()));
    }
}
