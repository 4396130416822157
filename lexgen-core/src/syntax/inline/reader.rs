//! The state of the reading of one macro call.

use super::cfg::CfgAnswers;
use super::spans::SpanTable;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::FrontEnd;
use crate::syntax::SyntaxTree;

/// What a tool knows of a call that it has found in a Rust file. The macro has the default.
#[derive(Clone, Default)]
pub(crate) struct CallContext {
    /// Where the call is in that file.
    pub(crate) span: Option<Span>,
    /// Options as `name` or `name=value`. They override the call's own.
    pub(crate) options: Vec<String>,
}

pub(crate) struct MacroReader {
    pub(crate) context: CallContext,
    /// What has been read so far.
    pub(crate) tree: SyntaxTree,
    pub(crate) spans: SpanTable,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) cfg: CfgAnswers,
    /// The words of `WEAK_KEYWORDS` that are known to name definitions in this call.
    defined_keywords: Vec<&'static str>,
}

/// These words are keywords only in a call that has no definition of that name.
const WEAK_KEYWORDS: [&str; 2] = ["after", "taken"];

impl MacroReader {
    pub(crate) fn new(context: CallContext) -> MacroReader {
        MacroReader {
            tree: SyntaxTree { front_end: FrontEnd::MacroCall, ..SyntaxTree::default() },
            spans: SpanTable::new(context.span),
            context,
            diagnostics: Vec::new(),
            cfg: CfgAnswers::default(),
            defined_keywords: Vec::new(),
        }
    }

    pub(crate) fn is_keyword(&self, word: &str) -> bool {
        !self.defined_keywords.contains(&word)
    }

    /// Returns a reader to read the call again with, if it has turned out to define a weak keyword.
    pub(crate) fn for_second_reading(&self) -> Option<MacroReader> {
        let mut defined_keywords = WEAK_KEYWORDS.to_vec();
        let definitions = &self.tree.definitions;
        defined_keywords.retain(|&word| definitions.iter().any(|known| known.name.text == word));
        if defined_keywords.is_empty() {
            return None;
        }
        Some(MacroReader { defined_keywords, ..MacroReader::new(self.context.clone()) })
    }

    /// Adds an error of syn's to the diagnostics.
    pub(crate) fn report(&mut self, error: &syn::Error) {
        let span = self.spans.add(error.span());
        self.diagnostics.push(Diagnostic::error(span, error.to_string()));
    }
}
