//! Makes each value that an action can have go through the runtime's `outcome`.
//!
//! Each `return x` becomes `return outcome(x)`, and so does the tail `x` of each branch. That lets
//! branches have different types, and `?` work, while all else stays as it was written.

use proc_macro2::Ident;
use quote::{ToTokens, quote};
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Stmt};

use super::parse::byte_range;
use super::record::Statements;
use crate::syntax::Code;

/// Whether the value of the last expression is the action's.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tail {
    Yields,
    Dropped,
}

/// `block` is `code` as it was parsed, and `module` is the scanner's hidden module.
pub fn wrap(mut block: Vec<Stmt>, code: &Code, tail: Tail, module: Ident) -> Statements {
    let mut wrapper = Wrapper { module, insertions: Vec::new() };
    match tail {
        Tail::Yields => wrapper.block(&mut block),
        Tail::Dropped => block.iter_mut().for_each(|statement| wrapper.visit_stmt_mut(statement)),
    }
    wrapper.insertions.sort_by_key(|(at, _)| *at);
    let mut text = String::new();
    let mut copied = 0;
    for (at, inserted) in &wrapper.insertions {
        text.extend([code.text.get(copied..*at).unwrap_or_default(), inserted]);
        copied = *at;
    }
    text += code.text.get(copied..).unwrap_or_default();
    Statements { tokens: quote!(#(#block)*), text, span: code.span }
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
