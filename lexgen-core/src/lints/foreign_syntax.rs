//! The syntax of other notations and tools, in a spec file where it is valid but means something else.

use rustc_hash::FxHashMap;

use super::input::LintInput;
use super::pattern_mistakes::looks_like_regex;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::text::leading_reference;
use crate::syntax::{Ast, AstKind, Code, Dialect, code};

pub(crate) fn find(input: &LintInput) -> Vec<Diagnostic> {
    let spec = input.spec;
    let mut findings = Vec::new();
    if spec.dialect == Dialect::Flex {
        return findings;
    }
    let definitions = input.definition_indices();
    for rule in &spec.rules {
        if rule.pattern.is_none() || !spec.is_spec_file() {
            continue;
        }
        let pattern = input.text_at(rule.span);
        findings.extend(foreign_quotes(rule.span, pattern));
        let Some(action) = spec.actions.get(rule.action) else { continue };
        if action.text.is_empty() {
            findings.extend(action_in_pattern(rule.span, pattern));
        } else if pattern == "%include" && action.text.starts_with('"') {
            let finding = misread_pattern(rule.span, "below the `%%`, this is a rule");
            findings.push(finding.help("to include a file, move this line above the `%%`"));
        } else if is_hash_comment(pattern, action) {
            let finding = misread_pattern(rule.span, "`#` starts a rule here, and not a comment");
            findings.push(finding.suggestion("//"));
        } else {
            findings.extend(pattern_in_action(pattern, action, &definitions));
        }
    }
    for definition in &spec.definitions {
        findings.extend(foreign_quotes(definition.body, input.text_at(definition.body)));
    }
    for node in input.pattern_nodes() {
        findings.extend(match &node.kind {
            _ if input.file_with(node.span).is_none() => None,
            AstKind::Sequence(items) => dot_between_digits(items),
            AstKind::Class { items, .. } => {
                minus_read_as_range(input, items).or(separator_in_class(input, items))
            }
            _ => None,
        });
    }
    findings
}

pub(super) fn misread_pattern(span: Span, message: &str) -> Diagnostic {
    Diagnostic::finding("misread-pattern", span, message)
}

/// Finds `'if'` or `r"[a-z]+"` as the whole of a pattern.
fn foreign_quotes(span: Span, pattern: &str) -> Option<Diagnostic> {
    if let Some(text) = between_quotes(pattern, "'", '\'')
        && !text.contains(['[', '\\', '.', '{', '(', '"'])
    {
        let finding = misread_pattern(span, "single quotes match themselves");
        return Some(finding.suggestion(format!("\"{text}\"")));
    }
    if let Some(text) = between_quotes(pattern, "r\"", '"').or(between_quotes(pattern, "\"", '"'))
        && looks_like_regex(text)
    {
        let message = "what is in quotes is literal text, but this looks like a regex";
        let finding = misread_pattern(span, message).help("in a spec file, a regex has no quotes");
        return Some(finding.suggestion(text));
    }
    None
}

/// Returns the text inside the quotes, if `pattern` is one quotation that is not empty.
fn between_quotes<'a>(pattern: &'a str, opener: &str, closer: char) -> Option<&'a str> {
    let inside = pattern.strip_prefix(opener)?.strip_suffix(closer)?;
    if inside.is_empty() || inside.contains(closer) { None } else { Some(inside) }
}

/// Finds `"if"Token::If`, where the lack of a blank has made the action part of the pattern.
fn action_in_pattern(span: Span, pattern: &str) -> Option<Diagnostic> {
    let action_start = pattern.find("Token::").or(pattern.find("lex."))?;
    if !pattern[..action_start].ends_with(['"', ']', '+', '*', '}', ')']) {
        return None;
    }
    let action_span = Span::new(span.start + action_start, span.end);
    let finding = misread_pattern(action_span, "this is part of the pattern");
    Some(finding.help("put a space before the action"))
}

/// Whether a rule is `# some words`, which is a comment in many other notations.
fn is_hash_comment(pattern: &str, action: &Code) -> bool {
    pattern == "#" && action.text.chars().all(|c| c.is_lowercase() || c == ' ')
}

/// Finds `[a-z] [0-9]*`, where a blank has made the rest of the pattern an action.
fn pattern_in_action(
    pattern: &str,
    action: &Code,
    definitions: &FxHashMap<&str, usize>,
) -> Option<Diagnostic> {
    let looks_like_pattern = match code::token_texts(&action.text, Dialect::Lexgen)[..] {
        ["[", low, "-", high, ..] => low.len() == 1 && high.len() <= 2,
        [text, "[", _, "-", ..] => text.starts_with('"'),
        ["{", _, "}", "+" | "*" | "?", ..] => {
            definitions.contains_key(leading_reference(&action.text)?)
        }
        _ => false,
    };
    if !looks_like_pattern {
        return None;
    }
    let is_name = pattern.chars().all(|c| c.is_alphanumeric() || c == '_');
    let help = if is_name {
        "a definition goes above the first `%%`"
    } else {
        "leave the spaces out of the pattern, or write `\" \"` to match one"
    };
    let message = "a space ends a pattern, so this is read as the action";
    Some(misread_pattern(action.span, message).help(help))
}

/// Finds the dot in `[0-9]+.[0-9]+`.
fn dot_between_digits(sequence: &[Ast]) -> Option<Diagnostic> {
    for three in sequence.windows(3) {
        let is_dot = matches!(three[1].kind, AstKind::Dot);
        if is_dot && starts_with_digit(&three[0]) && starts_with_digit(&three[2]) {
            let message = "this matches any character, and not only a point";
            return Some(misread_pattern(three[1].span, message).suggestion("\".\""));
        }
    }
    None
}

/// Whether a pattern starts with `[0-9]`, `\d`, or a definition that is named for digits.
fn starts_with_digit(node: &Ast) -> bool {
    match &node.kind {
        AstKind::Class { items, negated: false } => match &items[..] {
            [only] => range_ends(only) == Some((b'0', b'9')),
            _ => false,
        },
        AstKind::Property { escape, negated: false } => escape == r"\d",
        AstKind::Reference(name) => {
            let name = name.to_ascii_lowercase();
            name == "d" || name.starts_with("digit")
        }
        AstKind::Repeat { .. }
        | AstKind::Sequence(_)
        | AstKind::Choice(_)
        | AstKind::Difference(_)
        | AstKind::Intersection(_) => node.children().first().is_some_and(starts_with_digit),
        _ => false,
    }
}

/// Returns the ends of a range, if both are below 256.
fn range_ends(item: &Ast) -> Option<(u8, u8)> {
    let AstKind::Range(low, high) = item.kind else { return None };
    Some((low.to_u32().try_into().ok()?, high.to_u32().try_into().ok()?))
}

/// Finds the range in `[+-/*]`, whose hyphen was meant as a minus sign.
fn minus_read_as_range(input: &LintInput, class_items: &[Ast]) -> Option<Diagnostic> {
    for item in class_items {
        // Whoever escapes an end of the range has thought about it.
        let written = input.text_at(item.span);
        if matches!(range_ends(item), Some((b'+' | b'*', b'/' | b'='))) && written.len() == 3 {
            let message = "this is a range, which holds `,` and `.` too";
            let finding = Diagnostic::finding("class-operator", item.span, message).example(",");
            return Some(finding.suggestion(written.replace('-', r"\-")));
        }
    }
    None
}

/// Finds the comma in `[a-z, A-Z]`, or the bar in `[a-z|A-Z]`.
fn separator_in_class(input: &LintInput, class_items: &[Ast]) -> Option<Diagnostic> {
    let mut range_indices = Vec::new();
    for (index, item) in class_items.iter().enumerate() {
        if let AstKind::Range(..) = item.kind {
            // Whoever writes two ranges side by side knows that they need no separator.
            if index > 0 && range_indices.last() == Some(&(index - 1)) {
                return None;
            }
            range_indices.push(index);
        }
    }
    let [first_range, second_range, ..] = range_indices[..] else { return None };
    for item in &class_items[first_range + 1..second_range] {
        match input.text_at(item.span) {
            " " => {}
            separator @ ("," | "|") => {
                let message = "nothing separates the parts of a class, so this matches itself";
                let finding = Diagnostic::finding("class-operator", item.span, message);
                return Some(finding.example(separator).help("leave it out, as in `[a-zA-Z]`"));
            }
            _ => break,
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use crate::lints::testing::findings;

    fn in_pattern(pattern: &str) -> Vec<String> {
        findings(super::find, &format!("%%\n{pattern} Token::A\n"))
    }

    #[test]
    fn quotes_are_those_of_other_tools() {
        assert_eq!(in_pattern("'if'"), ["misread-pattern: 'if'"]);
        assert_eq!(in_pattern(r#""[a-z]+""#), [r#"misread-pattern: "[a-z]+""#]);
    }

    #[test]
    fn a_dot_between_digits_was_meant_as_a_point() {
        assert_eq!(in_pattern(r"[0-9]+.\d*"), ["misread-pattern: ."]);
        assert!(in_pattern("[a-z]+.[0-9]").is_empty());
    }

    #[test]
    fn a_class_has_no_separators_and_a_hyphen_makes_a_range() {
        assert_eq!(in_pattern("[a-z,A-Z]"), ["class-operator: , on ,"]);
        assert!(in_pattern("[a-z,A-Z0-9]").is_empty());
        assert_eq!(in_pattern("[+-/*]"), ["class-operator: +-/ on ,"]);
    }
}
