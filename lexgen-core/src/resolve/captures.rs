//! Checks where a capture stands, and what it is called.

use lexgen_automata::grammar::pattern::Pattern;

use crate::diagnostic::Diagnostic;
use crate::source::{Name, Span};
use crate::syntax::{Ast, AstKind};

/// Each capture costs a running scanner a variable and two offsets on its stack.
pub(crate) const MAX_PER_PATTERN: usize = 250;

/// Checks that an action could have a variable with the capture's name.
pub(crate) fn check_name(name: &Name) -> Result<(), Diagnostic> {
    let text = name.text.as_str();
    let is_word = text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && text.chars().all(|c| c.is_alphanumeric() || c == '_');
    // syn accepts `gen`, which is a keyword from edition 2024 on.
    let is_identifier = is_word && text != "gen" && syn::parse_str::<syn::Ident>(text).is_ok();
    let reason = if text == "lex" {
        "that is the scanner's own variable"
    } else if is_identifier {
        return Ok(());
    } else if is_word && text.is_ascii() && text != "_" {
        "that is a keyword of Rust"
    } else {
        "it has to be a name that Rust allows for a variable"
    };
    Err(Diagnostic::error(name.span, format!("a capture cannot be called `{text}`")).label(reason))
}

/// Checks that the operator at the top of `tree` can have the captures in its `operands`, which
/// are its children once they are resolved.
pub(crate) fn check_operands(tree: &Ast, operands: &[Pattern]) -> Result<(), Diagnostic> {
    let place = match &tree.kind {
        AstKind::Sequence(_) | AstKind::Capture { .. } => return check_distinct(tree, operands),
        AstKind::Repeat { max: Some(0), .. } => "in a part that is repeated zero times",
        AstKind::Not(_) => "inside `not`",
        AstKind::Until(_) => "inside `until`",
        AstKind::Intersection(_) | AstKind::Difference(_) => {
            "inside an intersection or a difference"
        }
        _ => return Ok(()),
    };
    for (child, operand) in tree.children().iter().zip(operands) {
        if let Err(error) = check_absent(child, operand, place) {
            return Err(error.help("a capture can stand around the whole of it"));
        }
    }
    Ok(())
}

/// Checks that `pattern`, which is `tree` once it is resolved, has no capture. `place` ends the
/// message, as in "the capture `x` has no meaning in look-ahead".
pub(crate) fn check_absent(tree: &Ast, pattern: &Pattern, place: &str) -> Result<(), Diagnostic> {
    let Some(capture) = pattern.captures().first() else { return Ok(()) };
    let message = format!("the capture `{}` has no meaning {place}", capture.name);
    Err(Diagnostic::error(capture_span(&capture.name, tree), message))
}

/// Checks that no name is captured twice by a sequence, or by a capture and what is inside it.
fn check_distinct(tree: &Ast, operands: &[Pattern]) -> Result<(), Diagnostic> {
    let mut earlier: Vec<(&str, Span)> = Vec::new();
    if let AstKind::Capture { name, .. } = &tree.kind {
        earlier.push((&name.text, name.span));
    }
    for (child, operand) in tree.children().iter().zip(operands) {
        for capture in operand.captures() {
            let name = capture.name.as_str();
            if let Some(&(_, first)) = earlier.iter().find(|(known, _)| *known == name) {
                let message = format!("`{name}` is captured twice in one match");
                return Err(Diagnostic::error(capture_span(name, child), message)
                    .related(first, "the first time")
                    .help("a name can be used again only in another alternative"));
            }
            earlier.push((name, child.span));
            // The search is quadratic, and the resolver is about to refuse this many captures.
            if earlier.len() > MAX_PER_PATTERN {
                return Ok(());
            }
        }
    }
    Ok(())
}

/// Returns where a capture's name is written in `tree`, or all of `tree` if a definition has it.
pub(crate) fn capture_span(name: &str, tree: &Ast) -> Span {
    let mut found = None;
    tree.walk(&mut |node| {
        if let AstKind::Capture { name: written, .. } = &node.kind
            && written.text == name
        {
            found.get_or_insert(written.span);
        }
    });
    found.unwrap_or(tree.span)
}

#[cfg(test)]
mod tests {
    use crate::resolve::testing::errors;

    #[test]
    fn a_name_has_to_be_free_for_a_variable() {
        assert_eq!(errors("%%\n(?<lex>a) ;"), ["a capture cannot be called `lex`"]);
        assert_eq!(errors("%%\n(?<type>a) ;"), ["a capture cannot be called `type`"]);
    }

    #[test]
    fn a_name_can_recur_only_in_different_alternatives() {
        assert_eq!(errors("%%\n(?<x>a)|(?<x>b) ;"), [""; 0]);
        assert_eq!(errors("%%\n(?<x>a)(?<x>b) ;"), ["`x` is captured twice in one match"]);
        assert_eq!(errors("%%\n(?<x>(?<x>b)) ;"), ["`x` is captured twice in one match"]);
    }

    #[test]
    fn a_capture_has_no_meaning_in_text_that_is_not_matched() {
        assert_eq!(errors("%%\n(?not:(?<x>a)) ;"), ["the capture `x` has no meaning inside `not`"]);
    }
}
