//! Patterns that are valid, but most likely do not say what their author meant.

use rustc_hash::FxHashMap;

use super::classes;
use super::input::LintInput;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::file::DEFINITION_HELP;
use crate::syntax::text::leading_reference;
use crate::syntax::{Ast, AstKind, Definition, Dialect};

pub(crate) fn find(input: &LintInput) -> Vec<Diagnostic> {
    let mut findings = Vec::new();
    for definition in &input.spec.definitions {
        findings.extend(equals_sign(definition, input.text_at(definition.body)));
    }
    let definitions = input.definition_indices();
    for node in input.pattern_nodes() {
        findings.extend(mixed_case_range(node));
        let Some(source) = input.file_with(node.span) else {
            if input.spec.is_macro_call() {
                findings.extend(missing_raw_prefix(node));
            }
            continue;
        };
        let written = source.slice(node.span);
        findings.extend(unexpanded_name(node, written, &definitions));
        if input.spec.dialect == Dialect::Flex {
            findings.extend(regex_escape_in_flex(node, written));
            findings.extend(lazy_repetition_in_flex(node, written));
        }
        findings.extend(classes::find(node, source));
        findings.extend(bare_epsilon(input, node));
    }
    findings
}

/// Finds `NAME = ..`, as a textbook has it. Once such a definition is used, it is an error.
fn equals_sign(definition: &Definition, body: &str) -> Option<Diagnostic> {
    let start = definition.body.start;
    let touches_name = definition.name.span.end == start;
    if !(body.starts_with("= ") || (body.starts_with('=') && touches_name)) {
        return None;
    }
    let sign = Span::new(start, start + 1);
    let finding = Diagnostic::finding("textbook-notation", sign, "a definition has no `=`")
        .label("this is read as part of the pattern")
        .example("=")
        .help(DEFINITION_HELP);
    Some(finding)
}

/// Finds `{NAME}` inside quotes or a class, where it is plain text.
fn unexpanded_name(
    node: &Ast,
    written: &str,
    definitions: &FxHashMap<&str, usize>,
) -> Option<Diagnostic> {
    let (container, example) = match node.kind {
        AstKind::Quoted(_) => ("quotes", written.trim_matches('"')),
        AstKind::Class { .. } => ("a class", "{"),
        _ => return None,
    };
    for (offset, _) in written.match_indices('{') {
        let is_part_of_escape = written[..offset].ends_with(['\\', 'p', 'P']);
        let Some(name) = leading_reference(&written[offset..]) else { continue };
        if is_part_of_escape || !definitions.contains_key(name) {
            continue;
        }
        let message = format!("`{{{name}}}` is not expanded inside {container}");
        let help =
            format!("move `{{{name}}}` outside; to join it to a class, write `({{{name}}}|[..])`");
        let finding = Diagnostic::finding("unexpanded-name", node.span, message)
            .label("this is about the braces and the letters themselves");
        return Some(finding.example(example).help(help));
    }
    None
}

/// Finds `A-z`.
fn mixed_case_range(node: &Ast) -> Option<Diagnostic> {
    let AstKind::Range(low, high) = node.kind else { return None };
    if low.to_u32() != u32::from('A') || high.to_u32() != u32::from('z') {
        return None;
    }
    let finding =
        Diagnostic::finding("mixed-case-range", node.span, "`A-z` holds more than letters")
            .label("it also matches [ \\ ] ^ _ and `")
            .example("^")
            .help("for the letters, write `A-Za-z`");
    Some(finding)
}

/// Finds `\d`, `\s` or `\w`, which flex reads as a letter.
fn regex_escape_in_flex(node: &Ast, written: &str) -> Option<Diagnostic> {
    let AstKind::Literal(_) = node.kind else { return None };
    let letter = written.strip_prefix('\\')?;
    let class = match letter {
        "s" | "S" => "[[:space:]]",
        "d" | "D" => "[0-9]",
        "w" | "W" => "[[:alnum:]_]",
        _ => return None,
    };
    let message = format!("in a flex spec, `{written}` is just the letter `{letter}`");
    let help = format!("the class that `{}` is elsewhere is `{class}`", written.to_lowercase());
    Some(Diagnostic::finding("regex-escape", node.span, message).example(letter).help(help))
}

/// Finds `x*?` or `x+?`. The tree is that of `(x*)?`, whose author meant what flex reads.
fn lazy_repetition_in_flex(node: &Ast, written: &str) -> Option<Diagnostic> {
    let AstKind::Repeat { inner, .. } = &node.kind else { return None };
    let AstKind::Repeat { max: None, .. } = inner.kind else { return None };
    if !(written.ends_with("*?") || written.ends_with("+?")) {
        return None;
    }
    let finding = Diagnostic::finding("lazy-repetition", node.span, "flex has no lazy repetition")
        .label("the `?` makes this optional, and it still takes as much as it can")
        .help("keep the closing delimiter out of what is repeated, as in `[^>]*`");
    Some(finding)
}

/// Finds `"[0-9]+"` in a macro call, where a regex is written `r"[0-9]+"`.
fn missing_raw_prefix(node: &Ast) -> Option<Diagnostic> {
    let AstKind::Quoted(letters) = &node.kind else { return None };
    let mut text = String::new();
    for letter in letters {
        if let AstKind::Literal(literal) = letter.kind
            && let Some(character) = char::from_u32(literal.to_u32())
        {
            text.push(character);
        }
    }
    if !looks_like_regex(&text) {
        return None;
    }
    let message = "this string is literal text, but looks like a regex";
    let finding = Diagnostic::finding("missing-raw", node.span, message);
    Some(finding.help("put an `r` before the quote to make it one").example(text))
}

/// Whether literal text has something that is far more likely in a regex than in a token.
pub(crate) fn looks_like_regex(text: &str) -> bool {
    for escape in [r"\d+", r"\s+", r"\w+", r"\d*", r"\s*", r"\w*", r"\p{"] {
        if text.contains(escape) {
            return true;
        }
    }
    for after_bracket in text.split('[').skip(1) {
        let Some((class, rest)) = after_bracket.split_once(']') else { continue };
        let is_repeated = !class.is_empty() && rest.starts_with(['+', '*']);
        if is_repeated || has_ascending_range(class) {
            return true;
        }
    }
    false
}

fn has_ascending_range(class: &str) -> bool {
    class
        .as_bytes()
        .windows(3)
        .any(|three| classes::is_alphanumeric_range(three) && three[0] < three[2])
}

/// Finds `ε` or `λ` as a branch of a choice, where a textbook means the empty string.
fn bare_epsilon(input: &LintInput, node: &Ast) -> Option<Diagnostic> {
    let AstKind::Choice(branches) = &node.kind else { return None };
    let mut greek_branches = Vec::new();
    for branch in branches {
        if let Some('α'..='ω') = input.text_at(branch.span).chars().next() {
            greek_branches.push(branch);
        }
    }
    // Beside other Greek letters, it is one of them.
    let [branch] = greek_branches[..] else { return None };
    let letter @ ("ε" | "λ") = input.text_at(branch.span) else { return None };
    let finding =
        Diagnostic::finding("textbook-notation", branch.span, "this matches the Greek letter")
            .label("the empty pattern is `\"\"`; for the letter, put it in quotes");
    Some(finding.example(letter).suggestion("\"\""))
}

#[cfg(test)]
mod tests {
    use super::{find, looks_like_regex};
    use crate::lints::testing::findings;

    #[test]
    fn a_name_is_not_expanded_in_a_class() {
        let spec = "D [0-9]\n%%\n[{D}_] Token::A\n[{E}] Token::B\n";
        assert_eq!(findings(find, spec), ["unexpanded-name: [{D}_] on {"]);
    }

    #[test]
    fn only_flex_reads_an_escape_as_its_letter() {
        assert_eq!(
            findings(find, "%%\n\\d+ ECHO;\n%%\n#include <a.h>\n"),
            [r"regex-escape: \d on d"]
        );
        assert!(findings(find, "%%\n\\d+ Token::A\n").is_empty());
    }

    #[test]
    fn epsilon_is_a_letter_among_other_greek_letters() {
        assert_eq!(findings(find, "%%\na(b|ε) Token::A\n"), ["textbook-notation: ε on ε"]);
        assert!(findings(find, "%%\nδ|ε Token::A\n").is_empty());
    }

    #[test]
    fn text_looks_like_a_regex_if_it_has_a_range_or_a_repeated_class() {
        assert_eq!(["[a-z]", "[ab]+", r"\d+"].map(looks_like_regex), [true; 3]);
        assert_eq!(["[]", "[i]", "[z-a]"].map(looks_like_regex), [false; 3]);
    }
}
