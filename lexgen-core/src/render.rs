//! Draws diagnostics as rustc does: the line, a caret and a suggested mend.

use annotate_snippets::{AnnotationKind, Group, Level, Patch, Renderer, Snippet};

use crate::diagnostic::{Diagnostic, Severity};
use crate::source::{Source, Span, disturbs_display, printable, quoted};

/// More than this many are counted and not drawn: the first ones are the ones to read.
const MOST_DRAWN: usize = 100;
/// Labels on a longer line would be far out of sight.
const LONGEST_LINE: usize = 2000;

pub fn render(diagnostics: &[Diagnostic], source: &Source, colour: bool) -> String {
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    let text = defused(&source.text);
    let mut out = String::new();
    for diagnostic in diagnostics.iter().take(MOST_DRAWN) {
        out += &renderer.render(&report(diagnostic, source, &text));
        out += "\n\n";
    }
    if diagnostics.len() > MOST_DRAWN {
        out += &format!("... and {} more\n", diagnostics.len() - MOST_DRAWN);
    }
    out
}

/// The text with each control replaced by as many bytes of `?`, so that spans still hold.
fn defused(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        if disturbs_display(c) && !matches!(c, '\n' | '\t') {
            out.extend(std::iter::repeat_n('?', c.len_utf8()));
        } else {
            out.push(c);
        }
    }
    out
}

fn report<'a>(diagnostic: &Diagnostic, source: &Source, text: &'a str) -> Vec<Group<'a>> {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let mut title = level.primary_title(printable(&diagnostic.message));
    if let Some(lint) = diagnostic.lint {
        title = title.id(lint);
    }
    let line_of = |span: Span| source.line_span(source.line(span.start));
    let fits = |span: Span| line_of(span).range().len() <= LONGEST_LINE;
    let mark = |kind: AnnotationKind, span: Span, label: &str| {
        // The first line of a long construct is enough to find it.
        let shown = Span::new(span.start, span.end.min(line_of(span).end));
        kind.span(source.range(shown)).label((!label.is_empty()).then(|| printable(label)))
    };

    let mut group = Group::with_title(title);
    let (at, name) = (diagnostic.span.start, printable(&source.name));
    if fits(diagnostic.span) && !text.is_empty() {
        let related = diagnostic.related.iter().filter(|(span, _)| fits(*span));
        let snippet = Snippet::source(text)
            .path(name)
            .annotation(mark(AnnotationKind::Primary, diagnostic.span, &diagnostic.label))
            .annotations(related.map(|(span, label)| mark(AnnotationKind::Context, *span, label)));
        group = group.element(snippet);
    } else {
        let origin = annotate_snippets::Origin::path(name);
        group = group.element(origin.line(source.line(at)).char_column(source.column(at)));
    }
    if let Some(example) = &diagnostic.example {
        group = group.element(Level::NOTE.with_name("example").message(quoted(example)));
    }
    group = group.elements(diagnostic.help.iter().map(|help| Level::HELP.message(printable(help))));

    let mut groups = vec![group];
    if let Some(mend) = diagnostic.suggestion.as_ref().filter(|_| fits(diagnostic.span)) {
        let patch = Patch::new(source.range(diagnostic.span), printable(mend));
        let title = Level::HELP.secondary_title("write it this way");
        groups.push(title.element(Snippet::source(text).patch(patch)));
    }
    groups
}
