//! One version of an open spec, and the protocol's positions in it: lines, and units of UTF-16.

use std::io;
use std::path::{Path, PathBuf};

use lexgen_automata::span::Span;
use lexgen_core::internal::{Job, Settings, Source, is_included, read_includes};
use lsp_types::{Position, Range, TextDocumentContentChangeEvent, TextEdit};
use serde_json::{Value, json};

use super::uri;

const BYTE_ORDER_MARK: char = '\u{FEFF}';

pub struct Document {
    pub uri: String,
    pub path: Option<PathBuf>,
    pub version: i32,
    pub source: Source,
    /// The source has dropped it, and the editor counts it.
    has_mark: bool,
    /// The offset after each character of several bytes, and how many more bytes than units of
    /// UTF-16 the text has up to there.
    surpluses: Vec<(usize, usize)>,
}

impl Document {
    pub fn new(uri: String, version: i32, text: &str) -> Document {
        // To the protocol, each of these ends a line.
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let path = uri::to_path(&uri);
        let name = path.as_ref().map_or(uri.as_str().into(), |path| path.to_string_lossy());
        let source = Source::new(name, text.as_bytes());
        let mut surplus = 0;
        let wide = source.text.char_indices().filter(|(_, c)| !c.is_ascii()).map(|(at, c)| {
            surplus += c.len_utf8() - c.len_utf16();
            (at + c.len_utf8(), surplus)
        });
        let surpluses = wide.collect();
        Document {
            uri,
            path,
            version,
            source,
            has_mark: text.starts_with(BYTE_ORDER_MARK),
            surpluses,
        }
    }

    pub fn changed(&self, version: i32, change: &TextDocumentContentChangeEvent) -> Document {
        let Some(range) = change.range else {
            return Document::new(self.uri.clone(), version, &change.text);
        };
        let [start, end] = [range.start, range.end].map(|position| self.offset(position));
        let keeps_mark = self.has_mark && range.start != Position::default();
        let mut text = String::from_iter(keeps_mark.then_some(BYTE_ORDER_MARK));
        text.extend([
            &self.source.text[..start],
            &change.text,
            &self.source.text[end.max(start)..],
        ]);
        Document::new(self.uri.clone(), version, &text)
    }

    /// Returns the text as the editor has it, apart from its line endings.
    pub fn text(&self) -> String {
        String::from_iter(self.has_mark.then_some(BYTE_ORDER_MARK)) + &self.source.text
    }

    pub fn with_includes(mut self, read: &dyn Fn(&Path) -> io::Result<Vec<u8>>) -> Document {
        match &self.path {
            Some(path) => read_includes(&mut self.source, path, read),
            None => read_includes(&mut self.source, Path::new(""), &|_| {
                Err(io::Error::other("this spec has no folder until it is saved"))
            }),
        }
        self
    }

    pub fn read(&self) -> Job<'_> {
        Job::read_spec_or_definitions(&self.source, &Settings::default())
    }

    /// Returns the protocol's `Location` for a span, which can be in an included file.
    pub fn location(&self, span: Span) -> Value {
        if !is_included(span) {
            return json!({ "uri": self.uri, "range": self.range(span) });
        }
        let (file, span) = self.source.locate(span);
        let position = |offset| {
            let line = file.line(offset);
            let before = file.slice(Span::new(file.line_span(line).start, offset));
            Position::new(line as u32 - 1, before.encode_utf16().count() as u32)
        };
        let range = Range::new(position(span.start), position(span.end));
        json!({ "uri": uri::from_path(Path::new(&file.name)), "range": range })
    }

    /// Returns the protocol's `WorkspaceEdit` for some edits of this document.
    pub fn workspace_edit(&self, edits: &[TextEdit]) -> Value {
        json!({ "changes": { &self.uri: edits } })
    }

    fn units_before(&self, offset: usize) -> usize {
        let wide = self.surpluses.partition_point(|(end, _)| *end <= offset);
        offset - self.surpluses[..wide].last().map_or(0, |(_, surplus)| *surplus)
    }

    fn position(&self, offset: usize) -> Position {
        let line = self.source.line(offset);
        let units =
            self.units_before(offset) - self.units_before(self.source.line_span(line).start);
        Position::new(line as u32 - 1, units as u32 + u32::from(self.has_mark && line == 1))
    }

    pub fn range(&self, span: Span) -> Range {
        let range = self.source.range(span);
        Range::new(self.position(range.start), self.position(range.end))
    }

    /// A position past the end of its line, or of the text, is at that end.
    pub fn offset(&self, position: Position) -> usize {
        let text = &self.source.text;
        let line = position.line as usize + 1;
        if line > self.source.line(text.len()) {
            return text.len();
        }
        let Span { start, end } = self.source.line_span(line);
        let mut units = usize::from(self.has_mark && line == 1);
        let passed = text[start..end].char_indices().find(|(_, c)| {
            units += c.len_utf16();
            units > position.character as usize
        });
        passed.map_or(end, |(at, _)| start + at)
    }
}
