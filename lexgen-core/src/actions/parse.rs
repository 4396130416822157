//! Turns the user's Rust into tokens and statements, once it is known not to be too deep for that.

use lexgen_automata::limits::{Limit, Limits};
use proc_macro2::{TokenStream, TokenTree};
use syn::parse::Parser;
use syn::{Block, Stmt};

use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::code::token_texts;
use crate::syntax::stack::{self, ExpectedSyntax};
use crate::syntax::tokens::span_in_file;
use crate::syntax::{Code, Dialect};

/// Returns the tokens of some statements, if their brackets match and they are not too deep to parse.
pub(crate) fn tokens(code: &Code, limits: &Limits) -> Result<TokenStream, Diagnostic> {
    check_nesting(code, limits)?;
    let tokens = tokenize(code)?;
    check_stack(code, &tokens, ExpectedSyntax::Expression)?;
    Ok(tokens)
}

/// Checks `code` against the option `max-nesting`. This has to come before [`tokenize`].
pub(crate) fn check_nesting(code: &Code, limits: &Limits) -> Result<(), Diagnostic> {
    match limits.check(Limit::Nesting, nesting_depth(&code.text)) {
        Ok(()) => Ok(()),
        Err(exceeded) => Err(Diagnostic::past_limit(exceeded, code.span, "this code")),
    }
}

pub(crate) fn tokenize(code: &Code) -> Result<TokenStream, Diagnostic> {
    if let Some(tokens) = &code.tokens {
        return Ok(tokens.clone());
    }
    code.text
        .parse()
        .map_err(|error: proc_macro2::LexError| unreadable_error(span_in_spec(code, error.span())))
}

/// Returns the error for Rust that does not even split into tokens.
pub(crate) fn unreadable_error(span: Span) -> Diagnostic {
    Diagnostic::error(span, "this is not Rust that can be read")
        .label("a bracket or a quote is unmatched, or Rust has no such character")
}

/// Checks that the tokens of `code` can be parsed and compiled without a stack overflow.
pub(crate) fn check_stack(
    code: &Code,
    tokens: &TokenStream,
    syntax: ExpectedSyntax,
) -> Result<(), Diagnostic> {
    match stack::find_overflow(tokens, syntax) {
        None => Ok(()),
        Some(token) => Err(stack::overflow_error(span_in_spec(code, token))),
    }
}

/// Parses `tokens`, which [`tokens`] has returned for `code`.
pub(crate) fn statements(code: &Code, tokens: TokenStream) -> Result<Vec<Stmt>, Diagnostic> {
    Block::parse_within.parse2(tokens).map_err(|error| {
        let message = format!("this is not valid Rust: {error}");
        Diagnostic::error(span_in_spec(code, error.span()), message)
    })
}

/// Returns every token, with the contents of each pair of brackets in place of that pair.
pub(crate) fn leaf_tokens(tokens: TokenStream) -> Vec<TokenTree> {
    let mut leaves = Vec::new();
    for token in tokens {
        match token {
            TokenTree::Group(group) => leaves.append(&mut leaf_tokens(group.stream())),
            leaf => leaves.push(leaf),
        }
    }
    leaves
}

/// Returns the depth that the option `max-nesting` limits.
///
/// A pair of brackets is one level. A long expression makes a deep tree too, so every other token
/// adds a fraction of a level, up to the end of its statement or list item.
fn nesting_depth(text: &str) -> usize {
    /// Depths are counted in sixteenths of a level.
    const LEVEL: usize = 16;
    let mut depth = 0;
    let mut deepest = 0;
    // This is the depth just inside the innermost open bracket, where each statement starts.
    let mut statement_depth = 0;
    let mut depths_outside_brackets = Vec::new();
    let words = token_texts(text, Dialect::Lexgen);
    for (index, &word) in words.iter().enumerate() {
        match word {
            "(" | "[" | "{" => {
                depths_outside_brackets.push((statement_depth, depth));
                depth += LEVEL;
                statement_depth = depth;
            }
            ")" | "]" | "}" => {
                (statement_depth, depth) = depths_outside_brackets.pop().unwrap_or_default();
                // A block ends an item, a statement or an arm, unless the expression goes on.
                let next = words.get(index + 1).copied().unwrap_or_default();
                let goes_on = matches!(next, "else" | "." | "as" | "+" | "*" | "|" | "&");
                depth = if word == "}" && !goes_on { statement_depth } else { depth + 1 };
            }
            ";" | "," => depth = statement_depth,
            // A parser calls itself for whatever follows one of these.
            "<" | "!" | "-" | "&" | "*" | "return" | "break" | "=" => depth += LEVEL / 4,
            _ => depth += 1,
        }
        deepest = deepest.max(depth);
    }
    deepest / LEVEL
}

/// Returns where a token of `code` is in the spec, or else where all of `code` is.
pub(crate) fn span_in_spec(code: &Code, token: proc_macro2::Span) -> Span {
    match span_in_file(token) {
        // The tokens of a macro call were made from the whole file, and not from the code's own text.
        Some(span) if code.tokens.is_some() => {
            if code.span.contains(span) {
                span
            } else {
                code.span
            }
        }
        Some(range) if range.end <= code.text.len() => {
            let nonempty_end = range.end.max(range.start + 1);
            Span::new(code.span.start + range.start, code.span.start + nonempty_end)
        }
        _ => code.span,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_and_long_expressions_nest_but_lists_do_not() {
        assert_eq!(nesting_depth("{ [(1)] }"), 3);
        assert_eq!(nesting_depth(&"1 + ".repeat(80)), 10);
        assert_eq!(nesting_depth(&"1 + 1, ".repeat(80)), 0);
    }
}
