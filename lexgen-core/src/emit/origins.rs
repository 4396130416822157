//! Makes rustc name the line of a spec file that was read by the macro.
//!
//! A macro cannot give its tokens a place in another file. But of code that comes out of
//! `macro_rules! calc_l_line_10`, rustc says "this error originates in the macro `calc_l_line_10`".
//!
//! Tokens that are parsed inside a macro have no positions either. So a statement's line is found
//! by counting the boundaries before it, which are `;`, `{` and `}`, in its tokens and its text alike.

use std::path::Path;

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::parse::Parser;
use syn::{Block, Expr, Stmt};

use crate::actions::parse::leaf_tokens;
use crate::source::{Source, Span};
use crate::syntax::{Dialect, code};

/// Macros within macros count toward rustc's limit on recursion.
const MAX_MACRO_DEPTH: usize = 16;
/// Macros that are known to declare no variable. A macro around one that does would hide it.
const NON_DECLARING_MACROS: [&str; 8] =
    ["print", "println", "eprint", "eprintln", "assert", "assert_eq", "assert_ne", "panic"];
/// Attributes that are known not to rewrite the code under them.
const NON_REWRITING_ATTRIBUTES: [&str; 8] =
    ["doc", "derive", "inline", "must_use", "test", "cfg", "allow", "expect"];

/// Returns an identifier that starts with the spec file's name, and ends in `rest`.
pub(crate) fn macro_name(source: &Source, rest: &str) -> Ident {
    let file = Path::new(&source.name).file_name().unwrap_or_default().to_string_lossy();
    let file = file.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    let underscore = if file.starts_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
    format_ident!("{underscore}{file}_{rest}")
}

/// Returns code that expands to `tokens` by way of a macro with this name.
pub(crate) fn through_macro(name: &Ident, tokens: &TokenStream) -> TokenStream {
    quote!(macro_rules! #name { () => { #tokens } } #name! {})
}

/// Returns `tokens` with each statement inside a macro that is named for its line.
///
/// `tokens` are the statements or items at `span`. Their values may have been wrapped in calls.
pub(crate) fn marked_with_lines(source: &Source, span: Span, tokens: TokenStream) -> TokenStream {
    let text = source.slice(span).trim_start_matches("%{");
    let text_start = span.end - text.len();
    let mut lines = Vec::new();
    let mut follows_boundary = true;
    for token in code::significant_tokens(text, Dialect::Lexgen) {
        if follows_boundary {
            lines.push(source.line(text_start + token.start));
        }
        follows_boundary = matches!(token.text, ";" | "{" | "}");
    }
    LineMarker { source, lines, boundaries_passed: 0, enclosing: Vec::new() }
        .mark_statements(tokens)
}

struct LineMarker<'a> {
    source: &'a Source,
    /// The line of the first token, and of the one after each boundary.
    lines: Vec<usize>,
    boundaries_passed: usize,
    /// The lines of the statements around the tokens at hand, the innermost last.
    enclosing: Vec<usize>,
}

impl LineMarker<'_> {
    fn mark_statements(&mut self, tokens: TokenStream) -> TokenStream {
        match Block::parse_within.parse2(tokens.clone()) {
            Ok(statements) => {
                statements.into_iter().flat_map(|inner| self.mark_statement(inner)).collect()
            }
            Err(_) => self.mark_blocks_in(tokens),
        }
    }

    /// Puts a statement in a macro of its own, unless it is on the line of the one around it.
    fn mark_statement(&mut self, mut statement: Stmt) -> TokenStream {
        let is_dollar =
            |leaf: &TokenTree| matches!(leaf, TokenTree::Punct(p) if p.as_char() == '$');
        let line = self.lines.get(self.boundaries_passed).copied();
        let needs_macro = line != self.enclosing.last().copied()
            && self.enclosing.len() < MAX_MACRO_DEPTH
            && can_go_in_macro(&statement)
            && !leaf_tokens(statement.to_token_stream()).iter().any(is_dollar);
        let (Some(line), true) = (line, needs_macro) else {
            return self.mark_within_statement(statement);
        };
        let name = macro_name(self.source, &format!("line_{line}"));

        self.enclosing.push(line);
        let marked = match &mut statement {
            // The variable has to stay outside the macro, to be seen by what follows.
            Stmt::Local(syn::Local { pat, init: Some(init), .. }) => {
                self.count_boundaries(pat.to_token_stream());
                let value = self.mark_blocks_in(init.expr.to_token_stream());
                *init.expr = Expr::Verbatim(quote!(#name!()));
                if let Some((_, otherwise)) = &mut init.diverge {
                    **otherwise = Expr::Verbatim(self.mark_blocks_in(otherwise.to_token_stream()));
                }
                self.boundaries_passed += 1;
                quote!(macro_rules! #name { () => { #value } } #statement)
            }
            _ => through_macro(&name, &self.mark_within_statement(statement)),
        };
        self.enclosing.pop();
        marked
    }

    fn mark_within_statement(&mut self, statement: Stmt) -> TokenStream {
        match statement {
            Stmt::Expr(Expr::Block(plain), None)
                if plain.attrs.is_empty() && plain.label.is_none() =>
            {
                self.boundaries_passed += 1;
                let statements =
                    plain.block.stmts.into_iter().flat_map(|inner| self.mark_statement(inner));
                let statements = TokenStream::from_iter(statements);
                self.boundaries_passed += 1;
                quote!({ #statements })
            }
            _ => self.mark_blocks_in(statement.to_token_stream()),
        }
    }

    /// Marks the statements of any blocks among some tokens.
    fn mark_blocks_in(&mut self, tokens: TokenStream) -> TokenStream {
        let mut out: Vec<TokenTree> = Vec::new();
        let mut head_start = 0;
        for token in tokens {
            let ends_head = is_semicolon(&token) || is_braces(&token);
            let token = match token {
                TokenTree::Group(group) => self.mark_group(&group, &out[head_start..]).into(),
                other => other,
            };
            self.boundaries_passed += usize::from(ends_head);
            out.push(token);
            if ends_head {
                head_start = out.len();
            }
        }
        TokenStream::from_iter(out)
    }

    /// `head` is what stands before the group, since the last boundary.
    fn mark_group(&mut self, group: &Group, head: &[TokenTree]) -> Group {
        let is_braces = group.delimiter() == Delimiter::Brace;
        self.boundaries_passed += usize::from(is_braces);
        let inside = if is_macro_input(head, is_braces) {
            self.count_boundaries(group.stream());
            group.stream()
        } else if is_braces && holds_statements(group, head) {
            self.mark_statements(group.stream())
        } else {
            self.mark_blocks_in(group.stream())
        };
        Group::new(group.delimiter(), inside)
    }

    /// Passes over tokens that have to stay as they are.
    fn count_boundaries(&mut self, tokens: TokenStream) {
        for token in tokens {
            self.boundaries_passed +=
                usize::from(is_semicolon(&token)) + 2 * usize::from(is_braces(&token));
            if let TokenTree::Group(group) = token {
                self.count_boundaries(group.stream());
            }
        }
    }
}

fn is_semicolon(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Punct(mark) if mark.as_char() == ';')
}

fn is_braces(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

/// Whether a statement means the same when it comes out of a macro.
fn can_go_in_macro(statement: &Stmt) -> bool {
    match statement {
        Stmt::Macro(call) => NON_DECLARING_MACROS.iter().any(|name| call.mac.path.is_ident(name)),
        Stmt::Local(local) => local.init.is_some() && local.attrs.is_empty(),
        // This is how syn reads a `;` on its own.
        Stmt::Expr(Expr::Verbatim(tokens), _) => !tokens.is_empty(),
        Stmt::Item(_) | Stmt::Expr(..) => true,
    }
}

/// Whether the group after `head` is a macro's input.
fn is_macro_input(head: &[TokenTree], is_braces: bool) -> bool {
    let is_punct = |token: &TokenTree, wanted: char| matches!(token, TokenTree::Punct(p) if p.as_char() == wanted);
    let is_rewriting_attribute = |pair: &[TokenTree]| match pair {
        [hash, TokenTree::Group(attribute)] if is_punct(hash, '#') => {
            let name = attribute.stream().into_iter().next().map(|name| name.to_string());
            !NON_REWRITING_ATTRIBUTES.contains(&name.unwrap_or_default().as_str())
        }
        _ => false,
    };
    match head {
        [.., bang] if is_punct(bang, '!') => true,
        [.., TokenTree::Ident(rules), _, _] if rules == "macro_rules" => true,
        _ => is_braces && head.windows(2).any(is_rewriting_attribute),
    }
}

/// Whether some braces are certain to hold statements, and not fields, arms or an impl's items.
fn holds_statements(braces: &Group, head: &[TokenTree]) -> bool {
    let words = Vec::from_iter(head.iter().map(|token| match token {
        TokenTree::Group(_) => "(".into(),
        other => other.to_string(),
    }));
    let words = Vec::from_iter(words.iter().map(String::as_str));
    let is_function = words.windows(2).any(|pair| pair[0] == "fn" && pair[1] != "(");
    let holds_items = words.iter().any(|word| matches!(*word, "impl" | "trait" | "extern"));
    let has_semicolon = braces.stream().into_iter().any(|token| is_semicolon(&token));
    is_function || matches!(words[..], ["else"] | [.., "=", ">"]) || (has_semicolon && !holds_items)
}
