//! Makes rustc name the line of a spec file that was read by the macro.
//!
//! A macro cannot give its tokens a place in another file. But of code that comes out of
//! `macro_rules! calc_l_line_10`, rustc says "this error originates in the macro `calc_l_line_10`".
//!
//! Tokens that are parsed inside a macro have no positions either. So a statement's line is found
//! by counting the `;`, `{` and `}` before it, in its tokens and in the text alike.

use std::path::Path;

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::parse::Parser;
use syn::{Block, Expr, Stmt};

use crate::actions::parse::leaf_tokens;
use crate::source::{Source, Span};
use crate::syntax::{Dialect, code};

/// Macros within macros count toward rustc's limit on recursion.
const DEEPEST: usize = 16;
/// Any other macro may declare a variable, which a macro around it would hide.
const PLAIN_MACROS: [&str; 8] =
    ["print", "println", "eprint", "eprintln", "assert", "assert_eq", "assert_ne", "panic"];
/// Any other attribute may be a macro that rewrites the code under it.
const PLAIN_ATTRIBUTES: [&str; 8] =
    ["doc", "derive", "inline", "must_use", "test", "cfg", "allow", "expect"];

/// A name that starts with the spec file's.
pub fn name(source: &Source, rest: &str) -> Ident {
    let file = Path::new(&source.name).file_name().unwrap_or_default().to_string_lossy();
    let file = file.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    let lead = if file.starts_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
    format_ident!("{lead}{file}_{rest}")
}

pub fn through(name: &Ident, tokens: &TokenStream) -> TokenStream {
    quote!(macro_rules! #name { () => { #tokens } } #name! {})
}

/// `tokens` are the statements or items at `span`, perhaps with their values wrapped.
pub fn marked(source: &Source, span: Span, tokens: TokenStream) -> TokenStream {
    let text = source.slice(span).trim_start_matches("%{");
    let words = code::significant_tokens(text, Dialect::Lexgen);
    let line_of = |word: &code::Token| source.line(span.end - text.len() + word.start);
    let after_marks = words.windows(2).filter(|pair| matches!(pair[0].text, ";" | "{" | "}"));
    let starts = words.first().into_iter().chain(after_marks.map(|pair| &pair[1]));
    let lines = starts.map(line_of).collect();
    Marker { source, lines, marks_passed: 0, enclosing: Vec::new() }.statements(tokens)
}

struct Marker<'a> {
    source: &'a Source,
    /// The line of the first token, and of the one after each mark.
    lines: Vec<usize>,
    marks_passed: usize,
    /// The lines of the statements around the tokens at hand, the innermost last.
    enclosing: Vec<usize>,
}

impl Marker<'_> {
    fn statements(&mut self, tokens: TokenStream) -> TokenStream {
        match Block::parse_within.parse2(tokens.clone()) {
            Ok(statements) => {
                statements.into_iter().flat_map(|each| self.statement(each)).collect()
            }
            Err(_) => self.within(tokens),
        }
    }

    fn statement(&mut self, mut statement: Stmt) -> TokenStream {
        let is_dollar =
            |leaf: &TokenTree| matches!(leaf, TokenTree::Punct(p) if p.as_char() == '$');
        let line = self.lines.get(self.marks_passed).copied();
        let is_marked = line != self.enclosing.last().copied()
            && self.enclosing.len() < DEEPEST
            && can_be_moved(&statement)
            && !leaf_tokens(statement.to_token_stream()).iter().any(is_dollar);
        let Some(line) = line.filter(|_| is_marked) else { return self.inside(statement) };
        let name = name(self.source, &format!("line_{line}"));

        self.enclosing.push(line);
        let marked = match &mut statement {
            // The variable has to stay outside the macro, to be seen by what follows.
            Stmt::Local(syn::Local { pat, init: Some(init), .. }) => {
                self.pass(pat.to_token_stream());
                let value = self.within(init.expr.to_token_stream());
                *init.expr = Expr::Verbatim(quote!(#name!()));
                if let Some((_, otherwise)) = &mut init.diverge {
                    **otherwise = Expr::Verbatim(self.within(otherwise.to_token_stream()));
                }
                self.marks_passed += 1;
                quote!(macro_rules! #name { () => { #value } } #statement)
            }
            _ => through(&name, &self.inside(statement)),
        };
        self.enclosing.pop();
        marked
    }

    fn inside(&mut self, statement: Stmt) -> TokenStream {
        match statement {
            Stmt::Expr(Expr::Block(plain), None)
                if plain.attrs.is_empty() && plain.label.is_none() =>
            {
                self.marks_passed += 1;
                let statements =
                    plain.block.stmts.into_iter().flat_map(|each| self.statement(each));
                let statements = TokenStream::from_iter(statements);
                self.marks_passed += 1;
                quote!({ #statements })
            }
            _ => self.within(statement.to_token_stream()),
        }
    }

    /// Marks the blocks among some tokens.
    fn within(&mut self, tokens: TokenStream) -> TokenStream {
        let mut out: Vec<TokenTree> = Vec::new();
        let mut head_start = 0;
        for token in tokens {
            let ends_head = is_semicolon(&token) || is_braces(&token);
            let token = match token {
                TokenTree::Group(group) => self.group(&group, &out[head_start..]).into(),
                other => other,
            };
            self.marks_passed += usize::from(ends_head);
            out.push(token);
            if ends_head {
                head_start = out.len();
            }
        }
        TokenStream::from_iter(out)
    }

    /// `head` is what stands before the group, since the last mark.
    fn group(&mut self, group: &Group, head: &[TokenTree]) -> Group {
        let is_braces = group.delimiter() == Delimiter::Brace;
        self.marks_passed += usize::from(is_braces);
        let inside = if is_for_a_macro(head, is_braces) {
            self.pass(group.stream());
            group.stream()
        } else if is_braces && is_block(group, head) {
            self.statements(group.stream())
        } else {
            self.within(group.stream())
        };
        Group::new(group.delimiter(), inside)
    }

    fn pass(&mut self, tokens: TokenStream) {
        for token in tokens {
            self.marks_passed +=
                usize::from(is_semicolon(&token)) + 2 * usize::from(is_braces(&token));
            if let TokenTree::Group(group) = token {
                self.pass(group.stream());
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

fn can_be_moved(statement: &Stmt) -> bool {
    match statement {
        Stmt::Macro(call) => PLAIN_MACROS.iter().any(|name| call.mac.path.is_ident(name)),
        Stmt::Local(local) => local.init.is_some() && local.attrs.is_empty(),
        // This is how syn reads a `;` on its own.
        Stmt::Expr(Expr::Verbatim(tokens), _) => !tokens.is_empty(),
        Stmt::Item(_) | Stmt::Expr(..) => true,
    }
}

/// Whether the group after `head` is a macro's input.
fn is_for_a_macro(head: &[TokenTree], is_braces: bool) -> bool {
    let is = |token: &TokenTree, wanted: char| matches!(token, TokenTree::Punct(p) if p.as_char() == wanted);
    let is_rewritten = |pair: &[TokenTree]| match pair {
        [hash, TokenTree::Group(attribute)] if is(hash, '#') => {
            let name = attribute.stream().into_iter().next().map(|name| name.to_string());
            !PLAIN_ATTRIBUTES.contains(&name.unwrap_or_default().as_str())
        }
        _ => false,
    };
    match head {
        [.., bang] if is(bang, '!') => true,
        [.., TokenTree::Ident(rules), _, _] if rules == "macro_rules" => true,
        _ => is_braces && head.windows(2).any(is_rewritten),
    }
}

/// Whether some braces are certain to hold statements, and not fields, arms or an impl's items.
fn is_block(braces: &Group, head: &[TokenTree]) -> bool {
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
