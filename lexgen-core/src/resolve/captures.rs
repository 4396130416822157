//! Where a capture can stand, and what it can be called.

use lexgen_automata::grammar::pattern::Pattern;

use crate::diagnostic::Diagnostic;
use crate::source::{Name, Span};
use crate::syntax::{Ast, AstKind};

/// Each is a variable, and two offsets on the stack.
pub const MOST_IN_A_PATTERN: usize = 250;

pub fn check_name(name: &Name) -> Option<Diagnostic> {
    let is_word = name.text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.text.chars().all(|c| c.is_alphanumeric() || c == '_');
    let is_identifier =
        is_word && name.text != "gen" && syn::parse_str::<syn::Ident>(&name.text).is_ok();
    let why = match name.text.as_str() {
        "lex" => "that is the scanner's own variable",
        _ if is_identifier => return None,
        word if is_word && word.is_ascii() && word != "_" => "that is a keyword of Rust",
        _ => "it has to be a name that Rust allows for a variable",
    };
    Some(
        Diagnostic::error(name.span, format!("a capture cannot be called `{}`", name.text))
            .label(why),
    )
}

/// `operands` are what the children of `tree` mean.
pub fn check_operands(tree: &Ast, operands: &[Pattern]) -> Option<Diagnostic> {
    let capturing =
        tree.children().iter().zip(operands).filter(|(_, operand)| !operand.captures().is_empty());
    let mut capturing = capturing.peekable();
    let &(child, first) = capturing.peek()?;
    let place = match &tree.kind {
        AstKind::Sequence(_) => return repeated_name(Vec::new(), capturing),
        AstKind::Capture { name, .. } => {
            return repeated_name(vec![(&name.text, name.span)], capturing);
        }
        AstKind::Repeat { max: Some(0), .. } => "in what is repeated no times",
        AstKind::Not(_) => "inside `not`",
        AstKind::Until(_) => "inside `until`",
        AstKind::Intersection(_) | AstKind::Difference(_) => {
            "in an operand of an intersection or a difference"
        }
        _ => return None,
    };
    let error = without_meaning(child, first, place)?;
    Some(error.help("a capture can stand around the whole of it"))
}

/// The error for a capture in `tree`, which means `pattern`.
pub fn without_meaning(tree: &Ast, pattern: &Pattern, place: &str) -> Option<Diagnostic> {
    let name = &pattern.captures().first()?.name;
    Some(Diagnostic::error(
        capture_span(name, tree),
        format!("the capture `{name}` has no meaning {place}"),
    ))
}

fn repeated_name<'a>(
    mut earlier: Vec<(&'a String, Span)>,
    parts: impl Iterator<Item = (&'a Ast, &'a Pattern)>,
) -> Option<Diagnostic> {
    for (tree, pattern) in parts {
        for name in pattern.captures().iter().map(|capture| &capture.name) {
            if let Some((_, first)) = earlier.iter().find(|(known, _)| *known == name) {
                let error = Diagnostic::error(
                    capture_span(name, tree),
                    format!("`{name}` is captured twice in one match"),
                );
                return Some(
                    error
                        .related(*first, "the first time")
                        .help("a name can recur only in different alternatives"),
                );
            }
            earlier.push((name, tree.span));
            if earlier.len() > MOST_IN_A_PATTERN {
                return None;
            }
        }
    }
    None
}

/// Where a capture's name is written, or else all of `tree`, which has it from a definition.
pub fn capture_span(name: &str, tree: &Ast) -> Span {
    let mut found = None;
    tree.walk(&mut |node| match &node.kind {
        AstKind::Capture { name: own, .. } if own.text == name => _ = found.get_or_insert(own.span),
        _ => {}
    });
    found.unwrap_or(tree.span)
}
