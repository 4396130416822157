//! Draws diagnostics as rustc does: the line, a caret and a suggested fix.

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
    let text = with_controls_replaced(&source.text);
    let mut output = String::new();
    for diagnostic in diagnostics.iter().take(MAX_DRAWN) {
        let mut groups = vec![main_group(diagnostic, source, &text)];
        groups.extend(suggestion_group(diagnostic, source, &text));
        output += &renderer.render(&groups);
        output += "\n\n";
    }
    if diagnostics.len() > MAX_DRAWN {
        output += &format!("... and {} more\n", diagnostics.len() - MAX_DRAWN);
    }
    output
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

/// Returns the message, the marked lines of `text`, the example and the help.
fn main_group<'a>(diagnostic: &Diagnostic, source: &Source, text: &'a str) -> Group<'a> {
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

    let path = printable(&source.name);
    if is_drawable(diagnostic.span, source) && !text.is_empty() {
        let primary =
            annotation(AnnotationKind::Primary, diagnostic.span, &diagnostic.label, source);
        let mut snippet = Snippet::source(text).path(path).annotation(primary);
        for (span, label) in &diagnostic.related {
            if is_drawable(*span, source) {
                snippet =
                    snippet.annotation(annotation(AnnotationKind::Context, *span, label, source));
            }
        }
        group = group.element(snippet);
    } else {
        let start = diagnostic.span.start;
        let origin = Origin::path(path).line(source.line(start)).char_column(source.column(start));
        group = group.element(origin);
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
fn suggestion_group<'a>(
    diagnostic: &Diagnostic,
    source: &Source,
    text: &'a str,
) -> Option<Group<'a>> {
    let suggestion = diagnostic.suggestion.as_ref()?;
    if !is_drawable(diagnostic.span, source) {
        return None;
    }
    let patch = Patch::new(source.range(diagnostic.span), printable(suggestion));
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
