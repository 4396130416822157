//! Puts the new spec together: a header, the flex spec's edited text, and a last section of Rust.

use lexgen_automata::limits::Limit;
use lexgen_automata::span::Span;
use lexgen_core::internal::{Job, LayoutPart, Source};

use crate::edits::Edits;
use crate::layout::commented;
use crate::port::{Port, Task};
use crate::{default_rule, modes, patterns};

const DIALECT_OPTION: &str = "%option dialect=\"lexgen\"\n";

/// Returns the new spec's text.
pub(crate) fn assemble_spec(job: &Job, source: &Source, port: &Port) -> String {
    let options = pattern_options(job);

    let mut text = format!("// Imported from flex.\n%{{\n{}%}}\n{options}", port.types);
    let mut rest = String::from(DIALECT_OPTION);
    rest += &scanner_directives(port);
    rest += &definitions_and_rules(job, source, port, &options);
    rest += &last_section(job, source, port);

    // The port can be much longer than the flex spec, and must still be within its own limit.
    let size = text.len() + rest.len();
    if job.grammar.limits.check(Limit::SpecSize, size).is_err() {
        text += &format!("%option max-spec-size={}\n", 2 * size);
    }
    text + &rest
}

/// Returns the `%option` line that, with the dialect, decides how the patterns are read.
fn pattern_options(job: &Job) -> String {
    let mut line = String::from("%option bytes");
    if job.spec.options.caseless {
        line += " caseless";
    }
    for (name, value) in job.spec.options.limits.non_default_options() {
        line += &format!(" {name}={value}");
    }
    line + "\n"
}

/// Returns the directives that the translated actions rely on.
fn scanner_directives(port: &Port) -> String {
    let mut text = String::new();
    if port.is_streamed {
        text += "%option stream\n";
    }
    if port.has_extra {
        text += "%option extra-type=\"Extra\"\n";
    }
    if let Some(block) = &port.before {
        text += &format!("%before{block}\n");
    }
    text
}

/// Returns the first two sections of the flex spec, edited, and rules for what flex does by default.
fn definitions_and_rules(job: &Job, source: &Source, port: &Port, options: &str) -> String {
    let mut edits = Edits::default();
    keep_c_as_comments(job, source, port, &mut edits);
    modes::rewrite(job, source, &mut edits);
    patterns::rewrite(job, source, &format!("{options}{DIALECT_OPTION}"), &mut edits);
    replace_actions(job, source, port, &mut edits);

    let edited = edits.apply(source, Span::new(0, end_of_rules(job, source)));
    let mut text = format!("\n{}\n", edited.trim_end_matches('\n'));
    if let Some(action) = &port.default_end_action {
        text += &format!("<<EOF>>  {action}\n");
    }
    if let Some(action) = &port.default_action {
        text += &format!("<<DEFAULT>>  {action}\n");
    }
    text
}

fn replace_actions(job: &Job, source: &Source, port: &Port, edits: &mut Edits) {
    let last_bar = default_rule::last_bar(&job.spec, source);
    for (number, (code, rust)) in job.spec.actions.iter().zip(&port.actions).enumerate() {
        match last_bar {
            Some(bar) if number + 1 == job.spec.actions.len() => edits.replace(bar, rust),
            _ if code.text.is_empty() && rust == ";" => {}
            _ if code.text.is_empty() => edits.replace(code.span, format!(" {rust}")),
            _ => edits.replace(code.span, rust),
        }
    }
}

/// Returns the offset of the flex spec's second `%%`, or of its end if it has none.
fn end_of_rules(job: &Job, source: &Source) -> usize {
    let Some(epilogue) = &job.spec.epilogue else { return source.text.len() };
    match source.text[..epilogue.span.start].rfind("\n%%") {
        Some(newline) => newline + 1,
        None => epilogue.span.start,
    }
}

/// Returns `%%` and what follows it: the C that remains, the Rust items, and the list of tasks.
fn last_section(job: &Job, source: &Source, port: &Port) -> String {
    let mut parts = Vec::new();
    if let Some(epilogue) = &job.spec.epilogue {
        let comment = remaining_c(source, epilogue.span, port);
        if !comment.is_empty() {
            parts.push(comment);
        }
    }
    parts.extend(port.items.iter().cloned());
    if !port.tasks.is_empty() {
        let mut list =
            String::from("// Left to port by hand, each with its line in the flex spec:");
        for Task { line, what } in &port.tasks {
            list += &format!("\n//   line {line}: {what}");
        }
        parts.push(list);
    }
    if parts.is_empty() { String::new() } else { format!("%%\n{}\n", parts.join("\n\n")) }
}

fn keep_c_as_comments(job: &Job, source: &Source, port: &Port, edits: &mut Edits) {
    for &(span, part) in &job.spec.layout {
        let text = source.slice(span);
        let needs_change = match part {
            LayoutPart::Directive | LayoutPart::CodeBlock => !text.trim().is_empty(),
            // Rust's comments nest, and C's do not.
            LayoutPart::Comment => text.starts_with("/*") && text[2..].contains("/*"),
            LayoutPart::RulesSeparator | LayoutPart::ModeList | LayoutPart::Broken => false,
        };
        if needs_change {
            let rest_of_line = source.text[span.end..].split('\n').next().unwrap_or_default();
            let before = if source.text[..span.start].ends_with('|') { " " } else { "" };
            let after = if rest_of_line.trim().is_empty() { "" } else { "\n" };
            edits.replace(span, format!("{before}{}{after}", remaining_c(source, span, port)));
        }
    }
}

/// Returns the C at `span` as a comment, without the functions that have been moved.
fn remaining_c(source: &Source, span: Span, port: &Port) -> String {
    let first = port.moved.partition_point(|function| function.start < span.start);
    let mut edits = Edits::default();
    for function in port.moved[first..].iter().take_while(|function| function.end <= span.end) {
        edits.replace(*function, "");
    }
    let text = edits.apply(source, span);
    let mut lines = Vec::from_iter(text.trim_matches('\n').trim_end().lines());
    lines.dedup_by(|next, line| next.trim().is_empty() && line.trim().is_empty());
    if lines.is_empty() { String::new() } else { commented(&lines.join("\n")) }
}
