//! The state of one reading of a file, and the methods that its sections share.

use rustc_hash::FxHashMap;

use super::errors::{look_alike_error, unclosed_error};
use super::pattern::{PatternLog, PatternReader};
use super::tokens::SpecTokenKind;
use crate::diagnostic::Diagnostic;
use crate::source::{Name, Source, Span};
use crate::syntax::code::{self, TokenKind};
use crate::syntax::options::finding_names;
use crate::syntax::text::{is_blank, leading_while, starts_with_any, trim_leading_blanks};
use crate::syntax::{Code, Dialect, LayoutPart, SyntaxTree};

/// A file with this many errors is surely not a spec, and recovering from each one takes time.
const MAX_ERRORS: usize = 200;

pub(crate) struct FileReader<'a> {
    pub(crate) source: &'a Source,
    /// The text of `source`.
    pub(crate) text: &'a str,
    /// The offset of the next byte to read.
    pub(crate) offset: usize,
    /// What has been read so far.
    pub(crate) tree: SyntaxTree,
    /// Where the pattern of each definition is written.
    pub(crate) definition_bodies: FxHashMap<String, Span>,
    pub(crate) log: PatternLog,
    /// The name in `%enum`, which is the type of the tokens unless an option names another.
    pub(crate) enum_name: Option<Code>,
    /// The findings that comments have allowed since the last rule. They go to the next rule.
    pub(crate) pending_allowed_findings: Vec<Name>,
    pub(crate) errors: Vec<Diagnostic>,
    /// Findings are kept apart from errors, since no number of them ends the reading.
    pub(crate) findings: Vec<Diagnostic>,
    /// The error for the last action that seemed to run on into the rules after it.
    pub(crate) last_runaway_action_error: Option<Diagnostic>,
}

/// Where a `%{ .. %}` stands, which decides what ends it in C.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BlockPosition {
    Action,
    OutsideActions,
}

impl<'a> FileReader<'a> {
    pub(crate) fn new(source: &'a Source, dialect: Dialect) -> FileReader<'a> {
        FileReader {
            source,
            text: &source.text,
            offset: 0,
            tree: SyntaxTree { dialect, ..SyntaxTree::default() },
            definition_bodies: FxHashMap::default(),
            log: PatternLog::default(),
            enum_name: None,
            pending_allowed_findings: Vec::new(),
            errors: Vec::new(),
            findings: Vec::new(),
            last_runaway_action_error: None,
        }
    }

    /// Returns a parser for the pattern that starts at the start of `span`.
    pub(crate) fn pattern_reader(&mut self, span: Span) -> PatternReader<'_> {
        let bodies = &self.definition_bodies;
        PatternReader::new(self.source, &self.tree, bodies, span, &mut self.log)
    }

    /// Whether the spec's code is Rust, as it is in the lexgen dialect.
    pub(crate) fn is_rust(&self) -> bool {
        self.tree.dialect == Dialect::Lexgen
    }

    pub(crate) fn has_too_many_errors(&self) -> bool {
        self.errors.len() >= MAX_ERRORS
    }

    /// Whether there is more text, and it is still worth reading.
    pub(crate) fn has_more(&self) -> bool {
        self.offset < self.text.len() && !self.has_too_many_errors()
    }

    pub(crate) fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    pub(crate) fn at_section_separator(&self) -> bool {
        self.rest().starts_with("%%")
    }

    /// Returns the span of the next `length` bytes.
    pub(crate) fn span_ahead(&self, length: usize) -> Span {
        Span::new(self.offset, self.offset + length)
    }

    /// Returns the offset of the next newline, or of the end of the text.
    pub(crate) fn line_end(&self) -> usize {
        match self.rest().find('\n') {
            Some(length) => self.offset + length,
            None => self.text.len(),
        }
    }

    pub(crate) fn rest_of_line(&self) -> &'a str {
        &self.text[self.offset..self.line_end()]
    }

    pub(crate) fn skip_line(&mut self) {
        self.offset = (self.line_end() + 1).min(self.text.len());
    }

    /// Skips the rest of the line, and records it in the layout.
    pub(crate) fn skip_line_as(&mut self, part: LayoutPart) {
        self.tree.layout.push((Span::new(self.offset, self.line_end()), part));
        self.skip_line();
    }

    /// Records the text from `start` up to here in the layout.
    pub(crate) fn record_layout(&mut self, start: usize, part: LayoutPart) {
        self.tree.layout.push((Span::new(start, self.offset), part));
    }

    /// Skips characters for as long as each `belongs`, and returns their span.
    pub(crate) fn skip_while(&mut self, belongs: fn(char) -> bool) -> Span {
        let span = self.span_ahead(leading_while(self.rest(), belongs).len());
        self.offset = span.end;
        span
    }

    /// Takes characters for as long as each `belongs`. The name that they make can be empty.
    pub(crate) fn take_name(&mut self, belongs: fn(char) -> bool) -> Name {
        let span = self.skip_while(belongs);
        Name { text: self.text[span.range()].into(), span }
    }

    pub(crate) fn skip_blanks(&mut self) {
        self.skip_while(is_blank);
    }

    /// Skips `expected` if it comes next, and returns whether it did.
    pub(crate) fn eat(&mut self, expected: &str) -> bool {
        let is_next = self.rest().starts_with(expected);
        if is_next {
            self.offset += expected.len();
        }
        is_next
    }

    pub(crate) fn code(&self, start: usize, end: usize) -> Code {
        Code { span: Span::new(start, end), text: self.text[start..end].into(), tokens: None }
    }

    /// Sets the error to report if the code at a span proves not to be Rust. This replaces any
    /// earlier error for that code, since a later guess has seen more of the file.
    pub(crate) fn report_if_not_rust(&mut self, code: Span, error: Diagnostic) {
        self.tree.errors_if_not_rust.insert(code, error);
    }

    /// Returns an error about the next character. It names a character that looks like another.
    pub(crate) fn expected_error(&self, expected: &str) -> Diagnostic {
        let mut length = 0;
        if let Some(found) = self.rest_of_line().chars().next() {
            if let Some(error) = look_alike_error(found, self.offset) {
                return error;
            }
            length = found.len_utf8();
        }
        Diagnostic::error(self.span_ahead(length), format!("expected {expected}"))
    }

    /// Skips a comment if one starts here, and returns whether it did.
    pub(crate) fn eat_comment(&mut self) -> Result<bool, Diagnostic> {
        let start = self.offset;
        let rest = self.rest();
        if rest.starts_with("//") {
            self.offset = self.line_end();
        } else if rest.starts_with("/*") {
            // Rust's comments nest, but the comments of a lexer often mention a lone `/*`.
            let as_nested = code::block_comment_length(rest, self.is_rust());
            let Some(length) = as_nested.or(code::block_comment_length(rest, false)) else {
                return Err(unclosed_error(self.span_ahead(2), "comment", "*/"));
            };
            self.offset += length;
        } else {
            return Ok(false);
        }
        self.record_layout(start, LayoutPart::Comment);
        self.log.add(Span::new(start, self.offset), SpecTokenKind::Comment);
        self.collect_allowed_findings(Span::new(start, self.offset));
        Ok(true)
    }

    /// Collects the findings named by each `lexgen: allow(..)` in the comments within `span`.
    pub(crate) fn collect_allowed_findings(&mut self, span: Span) {
        for token in code::tokens(&self.text[..span.end], span.start, self.tree.dialect) {
            if token.kind != TokenKind::Comment {
                continue;
            }
            let comment = Span::new(token.start, token.end());
            for after_opener in token.text.split("lexgen: allow(").skip(1) {
                let list = leading_while(after_opener, |c| c != ')');
                self.pending_allowed_findings.append(&mut finding_names(list, comment));
            }
        }
    }

    /// Reads `%{ .. %}`, and skips the rest of its last line.
    pub(crate) fn percent_block(&mut self, position: BlockPosition) -> Result<Code, Diagnostic> {
        let opener = self.span_ahead(2);
        let is_action = position == BlockPosition::Action;
        // Outside an action, flex ignores the rest of the line of the `%{`.
        let start = if self.is_rust() || is_action { opener.end } else { self.line_end() };
        let closer = if self.is_rust() {
            self.end_of_rust_block(opener.end)
        } else {
            self.end_of_c_block(opener.end, position)
        };
        let Some(end) = closer else {
            let Some(newline) = self.rest().find("\n}%") else {
                return Err(unclosed_error(opener, "block of code", "%}"));
            };
            self.offset += newline + 1;
            let error = Diagnostic::error(self.span_ahead(2), "a block of code ends with `%}`");
            return Err(error.suggestion("%}"));
        };
        self.offset = end;
        self.offset = self.line_end();
        if !is_action {
            self.record_layout(opener.start, LayoutPart::CodeBlock);
        }
        Ok(self.code(start.min(end), end))
    }

    /// Returns the offset of the first `%}` after `start` that is outside strings and comments.
    fn end_of_rust_block(&self, start: usize) -> Option<usize> {
        for token in code::tokens(self.text, start, Dialect::Lexgen) {
            if self.text[token.start..].starts_with("%}") {
                return Some(token.start);
            }
        }
        None
    }

    /// Returns the offset of the `%}` that ends a block of C. Outside an action, that is the first
    /// one that starts a line, if any does.
    fn end_of_c_block(&self, start: usize, position: BlockPosition) -> Option<usize> {
        let first_closer = start + self.text[start..].find("%}")?;
        if position == BlockPosition::Action {
            return Some(first_closer);
        }
        let mut line_start = start;
        while let Some(length) = self.text[line_start..].find('\n') {
            line_start += length + 1;
            let after_blanks = trim_leading_blanks(&self.text[line_start..]);
            if after_blanks.starts_with("%}") {
                return Some(self.text.len() - after_blanks.len());
            }
        }
        Some(first_closer)
    }

    /// Reads a run of indented lines, which is code.
    pub(crate) fn indented_code(&mut self) -> Code {
        let start = self.offset;
        let mut end = start;
        while starts_with_any(self.rest(), &[" ", "\t", "\n"]) && !self.at_block_opener() {
            if !self.rest_of_line().trim().is_empty() {
                end = self.line_end();
            }
            self.skip_line();
        }
        self.tree.layout.push((Span::new(start, end), LayoutPart::CodeBlock));
        self.collect_allowed_findings(Span::new(start, end));
        self.code(start, end)
    }

    /// Whether this line opens a `%{` block or a comment of several lines, perhaps after blanks.
    /// Such a line is not indented code, since the lines that go on with it need not be indented.
    pub(crate) fn at_block_opener(&self) -> bool {
        let line = trim_leading_blanks(self.rest_of_line());
        line.starts_with("%{") || (line.starts_with("/*") && !line.contains("*/"))
    }
}
