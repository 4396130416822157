//! Parts of a regex from another tool that are valid in a spec file, but have flex's meaning there.
//!
//! Both meanings give a tree, so these lints go by how a node is spelled.

use super::input::LintInput;
use super::pattern_mistakes::looks_like_regex;
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};
use crate::syntax::{Ast, AstKind, Dialect};

/// The letters that stand for a control character after a backslash.
const CONTROL_LETTERS: &str = "abfnrtv";

const BACK_REFERENCE_HELP: &str =
    "a scanner has no back-references: write a branch for each case, as in `'[a-z]*'|#[a-z]*#`";

pub(crate) fn find(input: &LintInput) -> Vec<Diagnostic> {
    let mut findings = Vec::new();
    if input.spec.dialect == Dialect::Flex {
        return findings;
    }
    for node in input.pattern_nodes() {
        let Some(source) = input.file_with(node.span) else { continue };
        let written = source.slice(node.span);
        findings.extend(match &node.kind {
            AstKind::Literal(_) => foreign_escape(node.span, written),
            AstKind::Repeat { inner, .. } => optional_count(node.span, inner, source),
            AstKind::Quoted(_) => quoted_lazy_wildcard(node.span, written),
            _ => None,
        });
        findings.extend(fifth_hex_digit(node, source));
        if let AstKind::Sequence(items) = &node.kind {
            let first_finding = word_boundary(items, source)
                .or(back_reference(items, source))
                .or(quoted_regex(items, source));
            findings.extend(first_finding);
        }
    }
    findings
}

/// Finds a backslash before a letter that it gives no meaning here, such as `\h`.
fn foreign_escape(span: Span, written: &str) -> Option<Diagnostic> {
    let &[b'\\', letter] = written.as_bytes() else { return None };
    let letter = char::from(letter);
    if !letter.is_ascii_alphabetic() || CONTROL_LETTERS.contains(letter) {
        return None;
    }
    let message = format!("in a spec file, `{written}` is just the letter `{letter}`");
    let mut finding =
        Diagnostic::finding("regex-escape", span, message).example(letter.to_string());
    if let Some(help) = replacement_for_escape(letter) {
        finding = finding.help(help);
    }
    Some(finding.help("for the letter, leave out the backslash"))
}

/// Says how to write what the escape means in Perl, PCRE or the `regex` crate.
fn replacement_for_escape(letter: char) -> Option<&'static str> {
    Some(match letter {
        'A' => r"for the start of the input, start the rule with `(?<!(?s:.))`",
        'z' | 'Z' => r"for the end of the input, end the rule with `(?!(?s:.))`",
        'B' => r"for the inside of a word, start the rule with `(?<=\w)`, or end it with `(?=\w)`",
        'h' => r"for horizontal white space, write `[\t\p{Zs}]`",
        'H' => r"for all but horizontal white space, write `[^\t\p{Zs}]`",
        'R' => r"for a line break, write `(\r\n|[\n\v\f\r\u{85}\u{2028}\u{2029}])`",
        'N' => "for any character but a newline, write `.`",
        'X' => r"for a character with its accents, write `(\P{M}\p{M}*)`",
        'e' => r"for the escape character, write `\x1b`",
        'c' | 'o' | 'U' => r"for a character by its number, write it as in `\u{1F980}`",
        'Q' | 'E' => "for literal text, put it in quotes",
        'K' => "to use only a part of the match, capture it, as in `key=(?<value>.*)`",
        'k' | 'g' => BACK_REFERENCE_HELP,
        _ => return None,
    })
}

/// Finds a `\b` at either end of a sequence. A backspace is as likely beside a single character or a
/// dot, as in the overstriking `_\b`.
fn word_boundary(items: &[Ast], source: &Source) -> Option<Diagnostic> {
    let is_backspace = |item: &&Ast| source.slice(item.span) == r"\b";
    let backspace = items.first().into_iter().chain(items.last()).find(is_backspace)?;
    let may_be_overstruck =
        |item: &Ast| matches!(source.slice(item.span), r"\b" | "." | "_" | r"\ ");
    if items.iter().all(may_be_overstruck) {
        return None;
    }
    let message = r"in a spec file, `\b` is a backspace, and not a word boundary";
    let finding = Diagnostic::finding("regex-escape", backspace.span, message)
        .help(r"for a whole word, start the rule with `(?<!\w)` and end it with `(?!\w)`")
        .help(r#"for a backspace, write `"\b"`"#);
    Some(finding)
}

/// Finds `\1` to `\9` after a group.
fn back_reference(items: &[Ast], source: &Source) -> Option<Diagnostic> {
    let mut follows_group = false;
    let mut previous_end = 0;
    for item in items {
        let written = source.slice(item.span);
        // A plain group leaves no node, but its `(` stands just before the node of its contents.
        let follows_gap = item.span.start != previous_end;
        previous_end = item.span.end;
        follows_group |= matches!(item.kind, AstKind::Capture { .. })
            || written.starts_with('(')
            || (follows_gap && source.char_before(item.span) == Some('('));
        if follows_group
            && let [b'\\', b'1'..=b'9', rest @ ..] = written.as_bytes()
            && !rest.first().is_some_and(u8::is_ascii_digit)
        {
            let message = format!("`{}` is a character, and not a back-reference", &written[..2]);
            let finding = Diagnostic::finding("regex-escape", item.span, message)
                .help(BACK_REFERENCE_HELP)
                .help(r"for a control character, write it as in `\x01`");
            return Some(finding);
        }
    }
    None
}

/// Finds `\u1F600`, of which only four digits are read.
fn fifth_hex_digit(node: &Ast, source: &Source) -> Option<Diagnostic> {
    for pair in node.children().windows(2) {
        let (first, second) = (&pair[0], &pair[1]);
        let written = source.slice(first.span);
        let Some(escape) = written.get(written.len().saturating_sub(r"\u0000".len())..) else {
            continue;
        };
        let Some(digits) = escape.strip_prefix(r"\u") else { continue };
        // Only these planes of Unicode have characters.
        if !digits.starts_with(['1', '2', '3', 'e', 'E', 'f', 'F']) {
            continue;
        }
        let Some(fifth) = source.slice(second.span).chars().next() else { continue };
        let starts_ascii_range =
            matches!(second.kind, AstKind::Range(_, high) if high.to_u32() < 0x80);
        if fifth.is_ascii_hexdigit() && first.span.end == second.span.start && !starts_ascii_range {
            let span = Span::new(first.span.end - escape.len(), first.span.end + 1);
            let message =
                format!("`\\u` takes four digits, so the `{fifth}` is a character of its own");
            let finding = Diagnostic::finding("regex-escape", span, message)
                .help(format!("if that is meant, write `\\u{{{digits}}}{fifth}`"));
            return Some(finding.suggestion(format!("\\u{{{digits}{fifth}}}")));
        }
    }
    None
}

/// Finds `x{2,5}?` and `x??`, where the `?` makes the repetition optional.
fn optional_count(span: Span, inner: &Ast, source: &Source) -> Option<Diagnostic> {
    let is_bounded = matches!(inner.kind, AstKind::Repeat { max: Some(_), .. });
    if !is_bounded || source.slice(Span::new(inner.span.end, span.end)) != "?" {
        return None;
    }
    let finding = Diagnostic::finding(
        "lazy-repetition",
        span,
        "this `?` makes the repetition optional, and not lazy",
    )
    .label("in a spec file, only `*?`, `+?` and `{n,}?` are lazy")
    .help("leave out the `?`, or put the repetition in parentheses if it is meant to be optional");
    Some(finding)
}

/// Finds `".*?"`, whose quotes were meant to be matched.
fn quoted_lazy_wildcard(span: Span, written: &str) -> Option<Diagnostic> {
    if written.contains(".*?") || written.contains(".+?") {
        quotes_to_match(span, written)
    } else {
        None
    }
}

/// Finds the quotes in `key="[a-z]+"`, which were meant to be matched.
fn quoted_regex(items: &[Ast], source: &Source) -> Option<Diagnostic> {
    // Another lint is for a whole pattern in the macro's `r".."`.
    if matches!(items, [prefix, _] if source.slice(prefix.span) == "r") {
        return None;
    }
    let mut quotations = items.iter().filter(|item| matches!(item.kind, AstKind::Quoted(_)));
    let regex =
        quotations.find(|item| looks_like_regex(source.slice(item.span).trim_matches('"')))?;
    quotes_to_match(regex.span, source.slice(regex.span))
}

fn quotes_to_match(span: Span, written: &str) -> Option<Diagnostic> {
    let inside = written.strip_prefix('"')?.strip_suffix('"')?;
    let message = "what is in quotes is literal text, but this looks like a regex";
    let finding = Diagnostic::finding("misread-pattern", span, message)
        .label("to match a quote, put a backslash before it");
    Some(finding.example(inside).suggestion(format!("\\\"{inside}\\\"")))
}

#[cfg(test)]
mod tests {
    use crate::lints::testing::findings;

    /// Returns the name of each finding, and the text that it points at.
    fn in_pattern(pattern: &str) -> Vec<String> {
        let found = findings(super::find, &format!("%%\n{pattern} Token::A\n"));
        found.iter().map(|finding| finding.split(" on ").next().unwrap().to_owned()).collect()
    }

    #[test]
    fn a_letter_that_is_no_escape_here_is_one_elsewhere() {
        assert_eq!(in_pattern(r"\Aa[\h]"), [r"regex-escape: \A", r"regex-escape: \h"]);
        assert_eq!(in_pattern(r"(?<q>a)\k<q>"), [r"regex-escape: \k"]);
        assert!(in_pattern(r"\a\f\n\r\t\v\d\x41\<").is_empty());
    }

    #[test]
    fn a_backspace_beside_a_word_was_meant_as_a_boundary() {
        for pattern in [r"if\b", r"\b[0-9]+", r"a|(\bb)"] {
            assert_eq!(in_pattern(pattern), [r"regex-escape: \b"]);
        }
        assert!(in_pattern(r#".\b|_\b|[a\b]|a"\b""#).is_empty());
    }

    #[test]
    fn a_digit_after_a_group_was_meant_as_a_back_reference() {
        assert_eq!(in_pattern(r"(a|b)c\1"), [r"regex-escape: \1"]);
        assert_eq!(in_pattern(r"(?<q>a)\2+"), [r"regex-escape: \2+"]);
        assert!(in_pattern(r"a\1|\(\1|(a|b)\177|(a|b)[\1]").is_empty());
    }

    #[test]
    fn a_fifth_digit_was_meant_as_part_of_the_escape() {
        assert_eq!(in_pattern(r"[\u11F50-\u11F59]"), [r"regex-escape: \u11F50"]);
        assert_eq!(in_pattern(r"\u1F600+"), [r"regex-escape: \u1F600"]);
        assert!(in_pattern(r"\u00e9a[\u3040-\u309Fa-z]\u{1F60}0").is_empty());
    }

    #[test]
    fn only_a_repetition_without_a_maximum_can_be_lazy() {
        assert_eq!(in_pattern("a{2,5}?b"), ["lazy-repetition: a{2,5}?"]);
        assert!(in_pattern("(a{2,5})?b{2,}?c").is_empty());
    }

    #[test]
    fn quotes_around_a_regex_were_meant_to_be_matched() {
        assert_eq!(in_pattern(r#"".*?""#), [r#"misread-pattern: ".*?""#]);
        assert_eq!(in_pattern(r#"key="[a-z]+""#), [r#"misread-pattern: "[a-z]+""#]);
        assert_eq!(in_pattern(r#"key="\w+""#).last().unwrap(), r#"misread-pattern: "\w+""#);
        assert!(in_pattern(r#"a"[]"b"++""#).is_empty());
    }
}
