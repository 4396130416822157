//! Lex patterns, as operands and as the classes on moves.

use lexgen_automata::grammar::pattern::Pattern;
use lexgen_automata::span::Span;
use lexgen_core::internal::{
    Ast, AstKind, Diagnostic, Resolver, Source, SyntaxTree, parse_pattern,
};

use super::notation::EMPTY_WORD_SIGNS;

pub fn read(source: &Source, span: Span, spec: &SyntaxTree) -> Result<Pattern, Vec<Diagnostic>> {
    resolve(&parse_pattern(source, span, spec).map_err(|error| vec![error])?, spec)
}

pub fn resolve(tree: &Ast, spec: &SyntaxTree) -> Result<Pattern, Vec<Diagnostic>> {
    let mut resolver = Resolver::new(spec);
    match resolver.pattern_without_captures(tree, "in an automaton") {
        Some(pattern) if resolver.errors.is_empty() => Ok(pattern),
        _ => Err(resolver.errors),
    }
}

/// Returns a warning for the first of a textbook's signs in a lex pattern, where it is a character.
pub fn textbook_sign(source: &Source, tree: &Ast) -> Option<Diagnostic> {
    let is_sign = |c: char| EMPTY_WORD_SIGNS.contains(&c) || c == '∪' || c == '∅';
    let mut first_sign = None;
    let mut end_of_quoting = 0;
    tree.walk(&mut |node| match node.kind {
        AstKind::Quoted(_) | AstKind::Class { .. } => {
            end_of_quoting = end_of_quoting.max(node.span.end);
        }
        AstKind::Literal(_)
            if node.span.start >= end_of_quoting
                && source.slice(node.span).starts_with(is_sign) =>
        {
            first_sign = first_sign.or(Some(node.span));
        }
        _ => {}
    });
    let span = first_sign?;
    let message = format!("after `re:`, `{}` is an ordinary character", source.slice(span));
    let warning = Diagnostic::warning(span, message)
        .help("for a textbook's expression, write `math:` in place of `re:`")
        .help("if you do mean the character, put it in quotes");
    Some(warning)
}
