//! Replacements in a text.

use lexgen_automata::span::Span;
use lexgen_core::internal::Source;

#[derive(Default)]
pub(crate) struct Edits(Vec<(Span, String)>);

impl Edits {
    /// The spans must not overlap. They may cut characters, if all the bytes of those are replaced.
    pub(crate) fn replace(&mut self, span: Span, text: impl Into<String>) {
        self.0.push((span, text.into()));
    }

    /// The text at `within`, with the edits that lie in it.
    pub(crate) fn apply(&self, source: &Source, within: Span) -> String {
        let mut edits: Vec<_> = self.0.iter().filter(|(span, _)| within.contains(*span)).collect();
        edits.sort_by_key(|(span, _)| *span);
        let (bytes, mut out, mut copied) = (source.text.as_bytes(), Vec::new(), within.start);
        for (span, text) in edits {
            if let Some(kept) = bytes.get(copied..span.start) {
                out.extend(kept.iter().chain(text.as_bytes()));
                copied = span.end;
            }
        }
        out.extend(&bytes[copied..within.end]);
        String::from_utf8_lossy(&out).into_owned()
    }
}
