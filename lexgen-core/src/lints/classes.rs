//! Classes in a spec file that hold what their author took for operators.
//!
//! The tree shows only the members that were read, so these lints read the class's text again, as
//! another notation would.

use crate::diagnostic::Diagnostic;
use crate::resolve::classes::posix;
use crate::source::{Source, Span};
use crate::syntax::{Ast, AstKind};

/// Returns the finding about `node`, if it is such a class.
pub(crate) fn find(node: &Ast, source: &Source) -> Option<Diagnostic> {
    let AstKind::Class { .. } = node.kind else { return None };
    let span = node.span;
    let contents = source.slice(span).strip_prefix('[')?.strip_suffix(']')?;
    let is_before_bracket = source.slice(Span::new(span.end, span.end + 1)) == "]";

    if let Some(finding) = posix_name_in_single_brackets(span, contents) {
        return Some(finding);
    }
    if let Some(finding) = set_operator(span, contents) {
        return Some(finding);
    }
    if is_before_bracket && let Some(finding) = nested_class(span, contents) {
        return Some(finding);
    }
    class_that_takes_in_action(span, contents)
}

/// Finds `[:alpha:]`.
fn posix_name_in_single_brackets(span: Span, contents: &str) -> Option<Diagnostic> {
    let name = contents.strip_prefix(':')?.strip_suffix(':')?;
    posix(name)?;
    let message = "a named class needs a second pair of brackets";
    let finding = Diagnostic::finding("class-operator", span, message)
        .label("this matches the colon and these letters");
    Some(finding.example(":").suggestion(format!("[[{contents}]]")))
}

/// Finds the `regex` crate's `&&`, `--` or `~~`, as in `[a-z&&[^x]]`.
fn set_operator(span: Span, contents: &str) -> Option<Diagnostic> {
    for operator in ["&&", "--", "~~"] {
        let Some((left, mut right)) = contents.split_once(operator) else { continue };
        if left.ends_with('\\') || right.is_empty() || !looks_like_set(left) {
            continue;
        }
        if right.starts_with('[') && !right.starts_with("[:") {
            right = &right[1..];
        }
        let rewritten = match operator {
            "&&" => format!("[{left}]{{&}}[{right}]"),
            "--" => format!("[{left}]{{-}}[{right}]"),
            _ => format!("([{left}]{{-}}[{right}]|[{right}]{{-}}[{left}])"),
        };
        let message = format!("in a spec file, `{operator}` is not an operator");
        let finding = Diagnostic::finding("class-operator", span, message)
            .label("the class holds these characters themselves, and ends at its first `]`");
        return Some(finding.help(format!("write `{rewritten}`")));
    }
    None
}

/// Finds `[_[a-z]`, which with the `]` after it was meant as a class within a class.
fn nested_class(span: Span, contents: &str) -> Option<Diagnostic> {
    let (outer, inner) = contents.rsplit_once('[')?;
    if !has_range(inner) || outer.ends_with('\\') || inner.starts_with(':') {
        return None;
    }
    let finding =
        Diagnostic::finding("class-operator", span, "in a spec file, classes do not nest")
            .label("it ends at this `]`")
            .help("leave the inner brackets out, or join two classes with `{+}`");
    Some(finding)
}

/// Finds `[a-z  Token::Name(names[0])`, where the only `]` is the action's.
fn class_that_takes_in_action(span: Span, contents: &str) -> Option<Diagnostic> {
    let (_, after_blanks) = contents.split_once("  ")?;
    if !after_blanks.contains('[') || !after_blanks.contains(char::is_alphabetic) {
        return None;
    }
    let finding =
        Diagnostic::finding("unclosed-bracket", span, "this class runs on into the action")
            .label("it ends only at this `]`")
            .help("close the class before the spaces");
    Some(finding)
}

/// Whether part of a class has a range or a named class, and is not just a few characters.
fn looks_like_set(text: &str) -> bool {
    has_range(text) || [r"\p", r"\w", r"\d", r"\s", "[:"].iter().any(|&set| text.contains(set))
}

fn has_range(text: &str) -> bool {
    text.as_bytes().windows(3).any(is_alphanumeric_range)
}

/// Whether three bytes are a range of letters or digits, such as `a-z`.
pub(crate) fn is_alphanumeric_range(three: &[u8]) -> bool {
    three[0].is_ascii_alphanumeric() && three[1] == b'-' && three[2].is_ascii_alphanumeric()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_posix_name_is_given_its_second_brackets() {
        let finding = posix_name_in_single_brackets(Span::default(), ":alpha:").unwrap();
        assert_eq!(finding.suggestion.as_deref(), Some("[[:alpha:]]"));
        assert!(posix_name_in_single_brackets(Span::default(), ":other:").is_none());
    }

    #[test]
    fn a_set_operator_is_rewritten() {
        let finding = set_operator(Span::default(), "a-z&&[^x").unwrap();
        assert_eq!(finding.help, ["write `[a-z]{&}[^x]`"]);
        assert!(set_operator(Span::default(), "|&&!").is_none());
    }

    #[test]
    fn an_escaped_bracket_opens_no_inner_class() {
        assert!(nested_class(Span::default(), "_[a-z").is_some());
        assert!(nested_class(Span::default(), r"_\[a-z").is_none());
    }
}
