//! Reads the user's Rust, and makes each value that an action can have go through `outcome`.
//!
//! Each `return x` becomes `return outcome(x)`, and so does the tail `x` of each branch. That lets
//! branches have different types, and `?` work, while all else stays as it was written.

use std::ops::Range;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::{Parse, Parser};
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, Stmt};

use super::module_of;
use crate::diagnostic::Diagnostic;
use crate::grammar::variant_name;
use crate::limits::{Limit, Limits};
use crate::source::Span;
use crate::syntax::code::words;
use crate::syntax::{Code, Dialect, Spec};

pub struct Type {
    pub tokens: TokenStream,
    pub text: String,
}

/// Statements of type `()`, as tokens for the macro and as text for a file.
pub struct Statements {
    pub tokens: TokenStream,
    pub text: String,
    pub span: Span,
}

/// The names and types that a spec's options give.
pub struct Signature {
    pub lexer: Ident,
    pub visibility: TokenStream,
    /// `None` in a program that has no tokens.
    pub token: Option<Type>,
    pub error: Option<Type>,
    pub extra: Option<Type>,
}

impl Signature {
    /// What is wrong is reported, and replaced by its default.
    pub fn of(spec: &Spec, diagnostics: &mut Vec<Diagnostic>) -> Signature {
        let options = &spec.options;
        let mut checked = |code: &Option<Code>, parse: fn(TokenStream) -> bool, what: &str| {
            let code = code.as_ref()?;
            let tokens = tokens(code, &options.limits).ok().filter(|tokens| parse(tokens.clone()));
            if tokens.is_none() {
                diagnostics.push(Diagnostic::error(code.span, format!("this is not {what}")));
            }
            // Going by the tokens leaves out any comment, which could hide what comes after it.
            let is_plain = |text: &str| !text.contains(['/', '\n']);
            tokens.map(|tokens| Type {
                text: if is_plain(&code.text) { code.text.clone() } else { tokens.to_string() },
                tokens,
            })
        };
        fn is<T: Parse>(tokens: TokenStream) -> bool {
            syn::parse2::<T>(tokens).is_ok()
        }
        let lexer = checked(&options.lexer, is::<Ident>, "a name that Rust allows");
        let visibility = checked(
            &options.visibility,
            is::<syn::Visibility>,
            "a visibility such as `pub(crate)`",
        );
        let [token, error, extra] = [&options.token, &options.error, &options.extra]
            .map(|code| checked(code, is::<syn::Type>, "a Rust type"));
        for mode in &spec.modes {
            if syn::parse_str::<Ident>(&format!("r#{}", variant_name(&mode.name.text))).is_err() {
                diagnostics
                    .push(Diagnostic::error(mode.name.span, "Rust does not allow this name"));
            }
        }
        let has_tokens = options.main.is_none() || spec.all_code().any(mentions_token);
        let default = || has_tokens.then(|| Type { tokens: quote!(Token), text: "Token".into() });
        Signature {
            lexer: lexer
                .and_then(|name| syn::parse2(name.tokens).ok())
                .unwrap_or_else(|| quote::format_ident!("Lexer")),
            visibility: visibility.map_or(quote!(pub), |visibility| visibility.tokens),
            token: token.or_else(default).filter(|token| token.text.replace(' ', "") != "()"),
            error,
            extra,
        }
    }
}

fn mentions_token(code: &Code) -> bool {
    words(&code.text, Dialect::Lexgen).contains(&"Token")
}

/// The tokens of some code, if its brackets match and it is not too deep to parse.
pub fn tokens(code: &Code, limits: &Limits) -> Result<TokenStream, Diagnostic> {
    let exceeded = limits.check(Limit::Nesting, nesting(&code.text));
    exceeded.map_err(|exceeded| exceeded.at(code.span, "this code"))?;
    code.tokens.clone().map_or_else(|| code.text.parse(), Ok).map_err(
        |error: proc_macro2::LexError| {
            Diagnostic::error(place(code, error.span()), "this is not Rust that can be read")
                .label("a bracket or a quote is unmatched, or Rust has no such character")
        },
    )
}

/// A bound on how deep a parser recurses: brackets count, and so do long chains of operators.
fn nesting(text: &str) -> usize {
    const TOKENS_PER_LEVEL: usize = 16;
    let (mut outer, mut base, mut depth, mut deepest) = (Vec::new(), 0, 0, 0);
    let words = words(text, Dialect::Lexgen);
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
fn byte_range(span: proc_macro2::Span) -> Option<Range<usize>> {
    extern crate proc_macro;
    (!proc_macro::is_available()).then(|| span.byte_range())
}

#[cfg(not(feature = "files"))]
fn byte_range(_: proc_macro2::Span) -> Option<Range<usize>> {
    None
}

fn place(code: &Code, span: proc_macro2::Span) -> Span {
    let range = byte_range(span).filter(|range| range.end > 0 && range.end <= code.text.len());
    range.map_or(code.span, |r| {
        Span::new(code.span.start + r.start, code.span.start + r.end.max(r.start + 1))
    })
}

/// Whether the value of the last expression is the action's.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tail {
    Yields,
    Dropped,
}

pub fn statements(
    code: &Code,
    tail: Tail,
    lexer: &Ident,
    limits: &Limits,
) -> Result<Statements, Diagnostic> {
    let tokens = tokens(code, limits)?;
    let mut block = Block::parse_within.parse2(tokens).map_err(|error| {
        Diagnostic::error(place(code, error.span()), format!("this is not valid Rust: {error}"))
            .help("a blank ends a pattern, and the rest of the line is its action")
    })?;
    let mut wrapper = Wrapper { module: module_of(lexer), insertions: Vec::new() };
    match tail {
        Tail::Yields => wrapper.block(&mut block),
        Tail::Dropped => block.iter_mut().for_each(|statement| wrapper.visit_stmt_mut(statement)),
    }
    let (mut text, mut copied) = (String::new(), 0);
    wrapper.insertions.sort_by_key(|(at, _)| *at);
    for (at, inserted) in &wrapper.insertions {
        text.extend([code.text.get(copied..*at).unwrap_or_default(), inserted]);
        copied = *at;
    }
    text += code.text.get(copied..).unwrap_or_default();
    Ok(Statements { tokens: quote!(#(#block)*), text, span: code.span })
}

struct Wrapper {
    module: Ident,
    /// What the same changes add to the text, and where.
    insertions: Vec<(usize, String)>,
}

impl Wrapper {
    fn block(&mut self, statements: &mut Vec<Stmt>) {
        let last = statements.pop();
        statements.iter_mut().for_each(|statement| self.visit_stmt_mut(statement));
        let mut tail = match last {
            Some(Stmt::Expr(tail, None)) => tail,
            Some(Stmt::Macro(call)) if call.semi_token.is_none() => {
                Expr::Verbatim(call.into_token_stream())
            }
            Some(mut other) => {
                self.visit_stmt_mut(&mut other);
                return statements.push(other);
            }
            None => return,
        };
        self.tail(&mut tail);
        statements.push(Stmt::Expr(tail, None));
    }

    fn tail(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Block(inner) if inner.label.is_none() => self.block(&mut inner.block.stmts),
            Expr::Unsafe(inner) => self.block(&mut inner.block.stmts),
            Expr::Group(inner) => self.tail(&mut inner.expr),
            Expr::If(branch) => {
                self.visit_expr_mut(&mut branch.cond);
                self.block(&mut branch.then_branch.stmts);
                if let Some((_, otherwise)) = &mut branch.else_branch {
                    self.tail(otherwise);
                }
            }
            Expr::Match(choice) => {
                self.visit_expr_mut(&mut choice.expr);
                for arm in &mut choice.arms {
                    let needs_comma = arm.comma.is_none() && is_loop(&arm.body);
                    self.tail(&mut arm.body);
                    if let Some((_, closer)) = self.insertions.last_mut().filter(|_| needs_comma) {
                        closer.push(',');
                    }
                    arm.comma.get_or_insert_default();
                }
            }
            Expr::Return(_) => self.visit_expr_mut(expr),
            _ => self.wrap(expr, true),
        }
    }

    fn wrap(&mut self, value: &mut Expr, adds_return: bool) {
        let is_ok = matches!(value, Expr::Call(call)
            if matches!(&*call.func, Expr::Path(callee) if callee.path.is_ident("Ok")));
        let function = quote::format_ident!("{}", if is_ok { "ok" } else { "outcome" });
        let (module, range) = (self.module.clone(), byte_range(value.span()));
        let opener =
            format!("{}{module}::outcome::{function}(", if adds_return { "return " } else { "" });
        self.insertions.extend(range.as_ref().map(|range| (range.start, opener)));
        self.visit_expr_mut(value);
        self.insertions.extend(range.map(|range| (range.end, ")".into())));
        let keyword = adds_return.then(|| quote!(return));
        *value = Expr::Verbatim(quote!(#keyword #module::outcome::#function(#value)));
    }
}

/// Whether an arm needs no comma as it is written, though it is wrapped as a whole.
fn is_loop(body: &Expr) -> bool {
    matches!(body, Expr::Loop(_) | Expr::While(_) | Expr::ForLoop(_) | Expr::Const(_))
        || matches!(body, Expr::Block(block) if block.label.is_some())
}

impl VisitMut for Wrapper {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            // A `return` in these is their own.
            Expr::Closure(_) | Expr::Async(_) | Expr::Const(_) => {}
            Expr::Return(exit) => match &mut exit.expr {
                Some(value) => self.wrap(value, false),
                None => {
                    let (module, range) = (&self.module, byte_range(exit.return_token.span));
                    self.insertions
                        .extend(range.map(|r| (r.end, format!(" {module}::outcome::outcome(())"))));
                    exit.expr =
                        Some(Box::new(Expr::Verbatim(quote!(#module::outcome::outcome(())))));
                }
            },
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }

    fn visit_item_mut(&mut self, _: &mut syn::Item) {}
}
