//! The first part of a generated file, whose line N holds the code on line N of the spec. rustc's
//! messages, panics and debuggers then have the spec's line numbers.

use crate::source::{Source, printable};
use crate::syntax::Dialect;
use crate::syntax::code::{self, TokenKind};

/// A comment that quotes a line of the spec is cut to this length.
const MAX_COMMENT_CHARS: usize = 120;

/// The lines of that first part, to which code can be added in any order.
pub(crate) struct Mirror<'a> {
    source: &'a Source,
    lines: Vec<Line>,
}

#[derive(Clone, Default)]
struct Line {
    code: Option<String>,
    comment: Option<String>,
}

impl<'a> Mirror<'a> {
    pub(crate) fn new(source: &'a Source) -> Mirror<'a> {
        let line_count = source.line(source.text.trim_end().len());
        Mirror { source, lines: vec![Line::default(); line_count] }
    }

    fn line(&mut self, number: usize) -> &mut Line {
        self.lines.resize(self.lines.len().max(number), Line::default());
        &mut self.lines[number - 1]
    }

    /// Adds code, whose first line is to be the line `first`, and returns the number of its last.
    pub(crate) fn put(&mut self, first: usize, text: &str) -> usize {
        let mut last = first;
        for (number, part) in (first..).zip(text.split('\n')) {
            self.put_on_one_line(number, part);
            last = number;
        }
        last
    }

    /// Adds code to one line, whatever line breaks its strings hold.
    pub(crate) fn put_on_one_line(&mut self, number: usize, text: &str) {
        match &mut self.line(number).code {
            Some(code) => code.extend([" ", text]),
            empty => *empty = Some(text.into()),
        }
    }

    /// Adds a comment beside the `text` that was put at the line `first`, outside any string.
    pub(crate) fn comment_beside(&mut self, first: usize, text: &str, comment: &str) {
        let mut tokens = code::tokens(text, 0, Dialect::Lexgen);
        let line_break = tokens.find(|token| token.kind == TokenKind::Newline);
        let before = &text[..line_break.map_or(text.len(), |token| token.start)];
        self.comment(first + before.matches('\n').count(), comment);
    }

    /// Adds a comment to a line, unless it has one.
    pub(crate) fn comment(&mut self, number: usize, comment: &str) {
        self.line(number).comment.get_or_insert_with(|| comment.into());
    }

    /// Returns the text. A line with no code shows the spec's line as a comment, and the first line
    /// has the `header`.
    pub(crate) fn finish(self, header: &str) -> String {
        let mut written = self.source.text.split('\n');
        let mut out = String::new();
        for Line { code, comment } in self.lines {
            let written = written.next().unwrap_or_default();
            let is_first = out.is_empty();
            out += &match (code, comment) {
                (None, _) if is_first => format!("// {header}"),
                // The line may end inside a string.
                (Some(code), _) if is_first && code.contains('"') => {
                    format!("/* {header} */ {code}")
                }
                (Some(code), _) if is_first => format!("{code} // {header}"),
                (None, _) => as_comment(written),
                (Some(code), None) => code,
                (Some(code), Some(comment)) => format!("{code} {}", as_comment(&comment)),
            };
            out.push('\n');
        }
        out
    }
}

fn as_comment(text: &str) -> String {
    let text = printable(&text.replace('\t', " "));
    let shown = String::from_iter(text.chars().take(MAX_COMMENT_CHARS));
    format!("// {shown}").trim_end().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_takes_its_line_and_the_other_lines_show_the_spec() {
        let source = Source::new("spec.l", b"%%\na 1\nb ;\n");
        let mut mirror = Mirror::new(&source);
        mirror.put(2, "{ 1 }");
        mirror.comment(2, "a");
        assert_eq!(mirror.finish("Header."), "// Header.\n{ 1 } // a\n// b ;\n");
    }

    #[test]
    fn a_comment_is_kept_out_of_a_string_that_spans_lines() {
        let source = Source::new("spec.l", b"%%\na \"x\ny\"\n");
        let mut mirror = Mirror::new(&source);
        mirror.put(2, "\"x\ny\"");
        mirror.comment_beside(2, "\"x\ny\"", "a");
        assert_eq!(mirror.finish("Header."), "// Header.\n\"x\ny\" // a\n");
    }
}
