//! Patterns that are valid, but most likely do not say what their author meant.

use rustc_hash::FxHashSet;

use super::{LintInput, classes};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::file::leading_reference;
use crate::syntax::{Ast, AstKind, Definition, Dialect};

pub fn find(subject: &LintInput) -> Vec<Diagnostic> {
    let spec = subject.spec;
    let defined: FxHashSet<&str> = spec.definitions.iter().map(|d| d.name.text.as_str()).collect();
    let mut findings = Vec::from_iter(
        spec.definitions.iter().filter_map(|definition| equals_sign(subject, definition)),
    );
    for tree in spec.all_patterns() {
        tree.walk(&mut |node| {
            let written = subject.source.map_or("", |source| source.slice(node.span));
            findings.extend(match spec.dialect {
                _ if spec.is_inline => mixed_case_range(node).or_else(|| missing_raw(node)),
                Dialect::Flex => {
                    in_any_file(node, written, &defined).or_else(|| from_regex(node, written))
                }
                Dialect::Lexgen => in_any_file(node, written, &defined),
            });
            if let Some(source) = subject.source {
                let after = source.text.get(node.span.end..).unwrap_or_default();
                findings.extend(classes::find(node, written, after));
            }
            findings.extend(bare_epsilon(node, |node| {
                subject.source.map_or("", |s| s.slice(node.span))
            }));
        });
    }
    findings
}

/// `NAME = ..`, as a textbook has it. Once such a definition is used, it is an error.
fn equals_sign(subject: &LintInput, definition: &Definition) -> Option<Diagnostic> {
    let (body, text) = (definition.body, subject.source?.slice(definition.body));
    let is_meant =
        text.starts_with("= ") || (text.starts_with('=') && definition.name.span.end == body.start);
    is_meant.then(|| {
        Diagnostic::finding(
            "textbook-notation",
            Span::new(body.start, body.start + 1),
            "a definition has no `=`",
        )
        .label("this is read as part of the pattern")
        .example("=")
        .help("it is a name, blanks and a pattern without blanks, as in `INT {DIGIT}+`")
    })
}

fn in_any_file(node: &Ast, written: &str, defined: &FxHashSet<&str>) -> Option<Diagnostic> {
    let place = match node.kind {
        AstKind::Quoted(_) => "quotes",
        AstKind::Class { .. } => "a class",
        _ => return mixed_case_range(node),
    };
    let references =
        written.match_indices('{').filter(|(at, _)| !written[..*at].ends_with(['\\', 'p', 'P']));
    let name = references
        .filter_map(|(at, _)| leading_reference(&written[at..]))
        .find(|name| defined.contains(name))?;
    let example = if place == "quotes" { written.trim_matches('"') } else { "{" };
    Some(
        Diagnostic::finding(
            "unexpanded-name",
            node.span,
            format!("`{{{name}}}` is not expanded inside {place}"),
        )
        .label("this is about the braces and the letters themselves")
        .example(example)
        .help(format!(
            "move `{{{name}}}` outside; to join it to a class, write `({{{name}}}|[..])`"
        )),
    )
}

fn mixed_case_range(node: &Ast) -> Option<Diagnostic> {
    let AstKind::Range(low, high) = node.kind else { return None };
    ((low.to_u32(), high.to_u32()) == (u32::from('A'), u32::from('z'))).then(|| {
        Diagnostic::finding("mixed-case-range", node.span, "`A-z` holds more than letters")
            .label("it also matches [ \\ ] ^ _ and `")
            .example("^")
            .help("for the letters, write `A-Za-z`")
    })
}

/// The `regex` crate's notation, which flex reads in its own way.
fn from_regex(node: &Ast, written: &str) -> Option<Diagnostic> {
    match &node.kind {
        AstKind::Literal(_) => {
            let class = match written.to_ascii_lowercase().as_str() {
                "\\s" => "[[:space:]]",
                "\\d" => "[0-9]",
                "\\w" => "[[:alnum:]_]",
                _ => return None,
            };
            let message =
                format!("in a flex spec, `{written}` is just the letter `{}`", &written[1..]);
            let finding =
                Diagnostic::finding("regex-escape", node.span, message).example(&written[1..]);
            Some(finding.help(format!(
                "the class that `{}` is elsewhere is `{class}`",
                written.to_lowercase()
            )))
        }
        AstKind::Repeat { inner, .. }
            if matches!(inner.kind, AstKind::Repeat { max: None, .. }) =>
        {
            (written.ends_with("*?") || written.ends_with("+?")).then(|| {
                Diagnostic::finding("lazy-repetition", node.span, "flex has no lazy repetition")
                    .label("the `?` makes this optional, and it still takes as much as it can")
                    .help("keep the closing delimiter out of what is repeated, as in `[^>]*`")
            })
        }
        _ => None,
    }
}

/// A macro's `"[0-9]+"`.
fn missing_raw(node: &Ast) -> Option<Diagnostic> {
    let AstKind::Quoted(letters) = &node.kind else { return None };
    let letter = |node: &Ast| match node.kind {
        AstKind::Literal(letter) => char::from_u32(letter.to_u32()),
        _ => None,
    };
    let text: String = letters.iter().filter_map(letter).collect();
    looks_like_regex(&text).then(|| {
        Diagnostic::finding(
            "missing-raw",
            node.span,
            "this string is literal text, but looks like a regex",
        )
        .help("put an `r` before the quote to make it one")
        .example(text)
    })
}

pub fn looks_like_regex(text: &str) -> bool {
    let is_range =
        |three: &[u8]| three[1] == b'-' && three[0].is_ascii_alphanumeric() && three[0] < three[2];
    let has_class =
        text.split('[').skip(1).filter_map(|rest| rest.split_once(']')).any(|(class, after)| {
            let has_range = class
                .as_bytes()
                .windows(3)
                .any(|three| is_range(three) && three[2].is_ascii_alphanumeric());
            has_range || (!class.is_empty() && after.starts_with(['+', '*']))
        });
    let has_escape =
        ["\\d+", "\\s+", "\\w+", "\\d*", "\\s*", "\\w*", "\\p{"].iter().any(|e| text.contains(e));
    has_class || has_escape
}

/// `ε` as a branch of a choice, where a textbook means the empty string.
fn bare_epsilon<'a>(node: &'a Ast, written: impl Fn(&Ast) -> &'a str) -> Option<Diagnostic> {
    let AstKind::Choice(branches) = &node.kind else { return None };
    let is_greek = |branch: &&Ast| written(branch).starts_with(|c| ('α'..='ω').contains(&c));
    let [epsilon] = branches.iter().filter(is_greek).collect::<Vec<_>>()[..] else { return None };
    matches!(written(epsilon), "ε" | "λ").then(|| {
        Diagnostic::finding("textbook-notation", epsilon.span, "this matches the Greek letter")
            .label("the empty pattern is `\"\"`; for the letter, put it in quotes")
            .example(written(epsilon))
            .suggestion("\"\"")
    })
}
