//! Hands the user's Rust to `syn`, once it is known not to be too deep for that.

use std::ops::Range;

use lexgen_automata::limits::{Limit, Limits};
use proc_macro2::{TokenStream, TokenTree};
use syn::parse::Parser;
use syn::{Block, Stmt};

use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::code::token_texts;
use crate::syntax::{Code, Dialect};

pub fn statements(code: &Code, limits: &Limits) -> Result<Vec<Stmt>, Diagnostic> {
    Block::parse_within.parse2(tokens(code, limits)?).map_err(|error| {
        Diagnostic::error(
            span_in_spec(code, error.span()),
            format!("this is not valid Rust: {error}"),
        )
        .help("a blank ends a pattern, and the rest of the line is its action")
    })
}

/// Every token, with those inside brackets in place of the brackets.
pub fn leaf_tokens(tokens: TokenStream) -> Vec<TokenTree> {
    let mut leaves = Vec::new();
    for token in tokens {
        match token {
            TokenTree::Group(group) => leaves.append(&mut self::leaf_tokens(group.stream())),
            leaf => leaves.push(leaf),
        }
    }
    leaves
}

/// The tokens of some code, if its brackets match and it is not too deep to parse.
pub fn tokens(code: &Code, limits: &Limits) -> Result<TokenStream, Diagnostic> {
    let exceeded = limits.check(Limit::Nesting, nesting_depth(&code.text));
    exceeded.map_err(|exceeded| Diagnostic::past_limit(exceeded, code.span, "this code"))?;
    code.tokens.clone().map_or_else(|| code.text.parse(), Ok).map_err(
        |error: proc_macro2::LexError| {
            Diagnostic::error(span_in_spec(code, error.span()), "this is not Rust that can be read")
                .label("a bracket or a quote is unmatched, or Rust has no such character")
        },
    )
}

/// A bound on how deep a parser recurses: brackets count, and so do long chains of operators.
pub fn nesting_depth(text: &str) -> usize {
    const TOKENS_PER_LEVEL: usize = 16;
    let (mut outer, mut base, mut depth, mut deepest) = (Vec::new(), 0, 0, 0);
    let words = token_texts(text, Dialect::Lexgen);
    for (at, word) in words.iter().enumerate() {
        match *word {
            "(" | "[" | "{" => {
                outer.push((base, depth));
                base = depth + TOKENS_PER_LEVEL;
                depth = base;
            }
            ")" | "]" | "}" => {
                (base, depth) = outer.pop().unwrap_or_default();
                // A block ends an item, a statement or an arm, unless the expression goes on.
                let goes_on =
                    |next: &&str| matches!(*next, "else" | "." | "as" | "+" | "*" | "|" | "&");
                depth = if *word == "}" && !words.get(at + 1).is_some_and(goes_on) {
                    base
                } else {
                    depth + 1
                };
            }
            ";" | "," => depth = base,
            "<" | "!" | "-" | "&" | "*" | "return" | "break" | "=" => depth += 4,
            _ => depth += 1,
        }
        deepest = deepest.max(depth);
    }
    deepest / TOKENS_PER_LEVEL
}

/// Where a token is in the text that it was parsed from. Within a macro, spans do not know.
#[cfg(feature = "files")]
pub fn byte_range(span: proc_macro2::Span) -> Option<Range<usize>> {
    extern crate proc_macro;
    (!proc_macro::is_available()).then(|| span.byte_range())
}

#[cfg(not(feature = "files"))]
pub fn byte_range(_: proc_macro2::Span) -> Option<Range<usize>> {
    None
}

/// Where a token of `code` is in the spec, or else where all of `code` is.
pub fn span_in_spec(code: &Code, span: proc_macro2::Span) -> Span {
    let range = byte_range(span).filter(|range| range.end > 0 && range.end <= code.text.len());
    range.map_or(code.span, |r| {
        Span::new(code.span.start + r.start, code.span.start + r.end.max(r.start + 1))
    })
}
