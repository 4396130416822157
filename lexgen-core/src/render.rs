//! Draws diagnostics as rustc does: the line, a caret and a suggested fix.

use std::ptr;

use annotate_snippets::{
    Annotation, AnnotationKind, Group, Level, Origin, Patch, Renderer, Snippet,
};

use crate::diagnostic::{Diagnostic, Severity};
use crate::source::{Source, Span, disturbs_display, printable, quoted};

/// Any further diagnostics are only counted, since the first ones are the ones to read.
const MAX_DRAWN: usize = 100;
/// A line with more bytes is not drawn, since its labels would be far out of sight.
const MAX_LINE_LENGTH: usize = 2000;

/// Returns the diagnostics as text for a terminal, with a blank line after each.
pub fn render(diagnostics: &[Diagnostic], source: &Source, colour: bool) -> String {
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    let mut files = vec![DrawnFile::new(source)];
    for file in &source.included {
        files.push(DrawnFile::new(&file.source));
    }
    let mut output = String::new();
    for diagnostic in diagnostics.iter().take(MAX_DRAWN) {
        let mut groups = vec![main_group(diagnostic, &files)];
        groups.extend(suggestion_group(diagnostic, &files));
        output += &renderer.render(&groups);
        output += "\n\n";
    }
    if diagnostics.len() > MAX_DRAWN {
        output += &format!("... and {} more\n", diagnostics.len() - MAX_DRAWN);
    }
    output
}

/// The spec, or a file that it includes.
struct DrawnFile<'a> {
    source: &'a Source,
    /// Its text, made safe for a terminal.
    text: String,
}

impl<'a> DrawnFile<'a> {
    fn new(source: &'a Source) -> DrawnFile<'a> {
        DrawnFile { source, text: with_controls_replaced(&source.text) }
    }

    fn snippet(&self) -> Snippet<'_, Annotation<'_>> {
        Snippet::source(&self.text).path(printable(&self.source.name))
    }
}

/// Like [`Source::locate`], for the drawn `files`, of which the spec is the first.
fn locate<'a>(files: &'a [DrawnFile], span: Span) -> (&'a DrawnFile<'a>, Span) {
    let (source, span) = files[0].source.locate(span);
    let file = files.iter().find(|file| ptr::eq(file.source, source));
    (file.expect("the spec and each file that it includes are drawn"), span)
}

/// Replaces each character that could disturb a terminal by one `?` a byte, so that spans still hold.
fn with_controls_replaced(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if disturbs_display(character) && !matches!(character, '\n' | '\t') {
            safe += &"?".repeat(character.len_utf8());
        } else {
            safe.push(character);
        }
    }
    safe
}

/// Returns the message, the marked lines, the example and the help.
fn main_group<'a>(diagnostic: &Diagnostic, files: &'a [DrawnFile]) -> Group<'a> {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let mut title = level.primary_title(printable(&diagnostic.message));
    if let Some(lint) = diagnostic.finding_name {
        title = title.id(lint);
    }
    let mut group = Group::with_title(title);

    let (file, span) = locate(files, diagnostic.span);
    let source = file.source;
    if is_drawable(span, source) && !file.text.is_empty() {
        let primary = annotation(AnnotationKind::Primary, span, &diagnostic.label, source);
        let mut snippet = file.snippet().annotation(primary);
        let mut in_other_files = Vec::new();
        for (span, label) in &diagnostic.related {
            let (other, span) = locate(files, *span);
            if !is_drawable(span, other.source) {
                continue;
            }
            let related = annotation(AnnotationKind::Context, span, label, other.source);
            if ptr::eq(other, file) {
                snippet = snippet.annotation(related);
            } else {
                in_other_files.push(other.snippet().annotation(related));
            }
        }
        group = group.element(snippet).elements(in_other_files);
    } else {
        let origin = Origin::path(printable(&source.name));
        group = group
            .element(origin.line(source.line(span.start)).char_column(source.column(span.start)));
    }

    if let Some(example) = &diagnostic.example {
        group = group.element(Level::NOTE.with_name("example").message(quoted(example)));
    }
    for help in &diagnostic.help {
        group = group.element(Level::HELP.message(printable(help)));
    }
    group
}

/// Returns the line as it would be with the diagnostic's suggestion, if it has one.
fn suggestion_group<'a>(diagnostic: &Diagnostic, files: &'a [DrawnFile]) -> Option<Group<'a>> {
    let (DrawnFile { source, text }, span) = locate(files, diagnostic.span);
    let suggestion = diagnostic.suggestion.as_ref()?;
    if !is_drawable(span, source) {
        return None;
    }
    let patch = Patch::new(source.range(span), printable(suggestion));
    let title = Level::HELP.secondary_title("write it this way");
    Some(title.element(Snippet::source(text).patch(patch)))
}

/// Marks the first line of `span`, which is enough to find a long construct.
fn annotation<'a>(
    kind: AnnotationKind,
    span: Span,
    label: &str,
    source: &Source,
) -> Annotation<'a> {
    let end = span.end.min(first_line(span, source).end);
    let annotation = kind.span(source.range(Span::new(span.start, end)));
    if label.is_empty() { annotation } else { annotation.label(printable(label)) }
}

fn is_drawable(span: Span, source: &Source) -> bool {
    first_line(span, source).range().len() <= MAX_LINE_LENGTH
}

/// Returns the whole of the line on which `span` starts.
fn first_line(span: Span, source: &Source) -> Span {
    source.line_span(source.line(span.start))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn draw(text: &str, diagnostic: Diagnostic) -> String {
        render(&[diagnostic], &Source::new("a.l", text.as_bytes()), false)
    }

    #[test]
    fn a_finding_shows_its_name_its_line_and_its_label() {
        let finding = Diagnostic::finding("dead-rule", Span::new(3, 5), "message").label("label");
        let expected =
            "warning[dead-rule]: message\n --> a.l:2:1\n  |\n2 | if ();\n  | ^^ label\n\n";
        assert_eq!(draw("%%\nif ();\n", finding), expected);
    }

    #[test]
    fn a_very_long_line_is_only_named() {
        let error = Diagnostic::error(Span::new(4, 5), "message").suggestion("b");
        assert_eq!(draw(&"a".repeat(3000), error), "error: message\n--> a.l:1:5\n\n");
    }

    #[test]
    fn controls_are_replaced_byte_for_byte() {
        assert_eq!(with_controls_replaced("a\x1b\u{202e}\t\n"), "a????\t\n");
    }
}
