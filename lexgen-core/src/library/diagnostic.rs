//! Diagnostics for callers, whose places are in the text as they gave it.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use crate::diagnostic::{self as inner, Severity};
use crate::source::{Encoding, Source, Span};

/// An error, a warning or a note about a spec. With `{}` it is a few plain lines.
#[derive(Clone)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it keeps a scanner from being made.
    pub severity: Severity,
    /// The name of a warning, such as `dead-rule`, by which it can be turned off.
    pub name: Option<&'static str>,
    /// What is wrong.
    pub message: String,
    /// Where it is.
    pub place: Place,
    /// What to say at that place. It may be empty.
    pub label: String,
    /// Other places that have a part in it.
    pub related: Vec<Related>,
    /// Advice.
    pub help: Vec<String>,
    /// Text that fixes the mistake, if it is put at `place`.
    pub replacement: Option<String>,
    /// An input that shows the mistake.
    pub example: Option<Vec<u8>>,
    source: Arc<Source>,
    inner: inner::Diagnostic,
}

/// A part of a spec. For [`Scanner::new`](super::Scanner::new), each pattern is a line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The included file that it is in, or `None` if it is in the spec itself.
    pub included_file: Option<PathBuf>,
    /// In bytes.
    pub span: Range<usize>,
    /// From 1.
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
    /// The line of its end.
    pub end_line: usize,
    /// The column just after it.
    pub end_column: usize,
}

/// Another place that a [`Diagnostic`] speaks of.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Related {
    /// Where it is.
    pub place: Place,
    /// What it has to do with the diagnostic.
    pub label: String,
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.inner.to_plain_text(Some(&self.source)))
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Diagnostic")
            .field("severity", &self.severity)
            .field("name", &self.name)
            .field("message", &self.message)
            .field("place", &self.place)
            .finish_non_exhaustive()
    }
}

/// Draws diagnostics as the `lexgen` command does, with or without a terminal's colours.
pub fn render(diagnostics: &[Diagnostic], colour: bool) -> String {
    let render_one_spec = |all: &[Diagnostic]| {
        let inner = Vec::from_iter(all.iter().map(|diagnostic| diagnostic.inner.clone()));
        crate::render::render(&inner, &all[0].source, colour)
    };
    diagnostics.chunk_by(|a, b| Arc::ptr_eq(&a.source, &b.source)).map(render_one_spec).collect()
}

/// A decoded spec, which can map its offsets back to those of the caller's bytes.
#[derive(Clone, Debug)]
pub(super) struct DecodedSpec {
    pub(super) source: Arc<Source>,
    /// Where each line starts in those bytes.
    line_starts: Vec<usize>,
    /// The same for each included file, by the offset at which it starts.
    included: BTreeMap<usize, DecodedSpec>,
}

impl DecodedSpec {
    /// `source` has to be made from these `bytes`.
    pub(super) fn new(source: Source, bytes: &[u8]) -> DecodedSpec {
        let is_big_endian = matches!(bytes, [0xFE, 0xFF, ..] | [0, ..]);
        let encoded = |byte: u8| match source.encoding {
            Encoding::Utf16 if is_big_endian => vec![0, byte],
            Encoding::Utf16 => vec![byte, 0],
            _ => vec![byte],
        };
        let offsets_after_each = |end: Vec<u8>| {
            let units = bytes.chunks(end.len()).enumerate().filter(|(_, unit)| *unit == end);
            Vec::from_iter(units.map(|(number, unit)| (number + 1) * unit.len()))
        };
        let mut line_starts = offsets_after_each(encoded(b'\n'));
        if line_starts.is_empty() {
            line_starts = offsets_after_each(encoded(b'\r'));
        }
        let byte_order_mark_length = match (source.encoding, bytes) {
            (Encoding::Utf16, [0xFE | 0xFF, ..]) => 2,
            (_, [0xEF, 0xBB, 0xBF, ..]) => 3,
            _ => 0,
        };
        line_starts.insert(0, byte_order_mark_length);
        let mut included = BTreeMap::new();
        for file in &source.included {
            included.insert(file.start, DecodedSpec::new(file.source.clone(), &file.bytes));
        }
        DecodedSpec { source: Arc::new(source), line_starts, included }
    }

    fn original_offset(&self, at: usize) -> usize {
        let line = self.source.line(at);
        let before = self.source.slice(Span::new(self.source.line_span(line).start, at));
        self.line_starts[line - 1]
            + match self.source.encoding {
                Encoding::Utf8 => before.len(),
                Encoding::Latin1 { .. } => before.chars().count(),
                Encoding::Utf16 => 2 * before.encode_utf16().count(),
            }
    }

    fn place(&self, span: Span) -> Place {
        let source = &self.source;
        if let Some(file) = source.included_file(span) {
            let place = self.included[&file.start].place(source.locate(span).1);
            return Place { included_file: Some(file.path.clone()), ..place };
        }
        Place {
            included_file: None,
            span: self.original_offset(source.range(span).start)..self.original_offset(span.end),
            line: source.line(span.start),
            column: source.column(span.start),
            end_line: source.line(span.end),
            end_column: source.column(span.end),
        }
    }

    pub(super) fn diagnostics(&self, all: Vec<inner::Diagnostic>) -> Vec<Diagnostic> {
        let related = |(span, label): &(Span, String)| Related {
            place: self.place(*span),
            label: label.clone(),
        };
        let public = |inner: inner::Diagnostic| Diagnostic {
            severity: inner.severity,
            name: inner.finding_name,
            message: inner.message.clone(),
            place: self.place(inner.span),
            label: inner.label.clone(),
            related: inner.related.iter().map(related).collect(),
            help: inner.help.clone(),
            replacement: inner.replacement(&self.source),
            example: inner.example.clone(),
            source: self.source.clone(),
            inner,
        };
        all.into_iter().map(public).collect()
    }
}
