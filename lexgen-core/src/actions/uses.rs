//! Finds what Rust code does with `lex`, under whatever name it has there.

use std::collections::BTreeMap;

use lexgen_automata::grammar::requirements::Method;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use rustc_hash::FxHashMap;
use syn::ext::IdentExt;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, ExprClosure, ImplItemFn, Item, Local, Macro, Pat, PatType, Stmt};

use super::items::{Items, type_name};
use super::parse::{leaf_tokens, span_in_spec};
use super::record::ContextUses;
use crate::resolve::modes::Modes;
use crate::syntax::Code;

/// What a piece of code is read with.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub code: &'a Code,
    pub items: &'a Items,
    pub modes: &'a Modes,
}

pub fn of_statements(scope: Scope, statements: &mut [Stmt]) -> ContextUses {
    let mut finder = Finder::new(scope);
    statements.iter_mut().for_each(|statement| finder.visit_stmt_mut(statement));
    finder.uses
}

/// For code that is not whole statements. Only `lex` itself is known there.
pub fn of_tokens(scope: Scope, tokens: TokenStream) -> ContextUses {
    let mut finder = Finder::new(scope);
    finder.tokens(tokens);
    finder.uses
}

/// The identifiers that are no field or method, and those in the braces of a format string.
pub fn words(tokens: TokenStream) -> BTreeMap<String, proc_macro2::Span> {
    let mut words = BTreeMap::new();
    let mut dots_before = 0;
    for token in leaf_tokens(tokens) {
        let text = token.to_string();
        let names = match &token {
            TokenTree::Ident(name) if dots_before != 1 => vec![name.unraw().to_string()],
            TokenTree::Literal(_) => {
                let placeholders = text.split('{').skip(1).filter_map(|rest| rest.split_once('}'));
                placeholders
                    .flat_map(|(inside, _)| inside.split([':', '$', '.']))
                    .map(|name| name.trim().into())
                    .collect()
            }
            _ => Vec::new(),
        };
        for name in names {
            words.entry(name).or_insert(token.span());
        }
        dots_before = if text == "." { dots_before + 1 } else { 0 };
    }
    words
}

struct Finder<'a> {
    scope: Scope<'a>,
    /// Whether each variable is the context. One that is not here is so if its name is `lex`.
    variables: FxHashMap<String, bool>,
    /// What each declaration in scope has hidden, the latest last.
    hidden: Vec<(String, Option<bool>)>,
    uses: ContextUses,
}

impl<'a> Finder<'a> {
    fn new(scope: Scope<'a>) -> Finder<'a> {
        Finder {
            scope,
            variables: FxHashMap::default(),
            hidden: Vec::new(),
            uses: ContextUses::default(),
        }
    }

    fn is_context(&self, variable: &Ident) -> bool {
        let name = variable.to_string();
        self.variables.get(&name).copied().unwrap_or(name == "lex")
    }

    /// Whether an expression is the context, or a borrow of it.
    fn denotes_context(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Path(path) => path.path.get_ident().is_some_and(|name| self.is_context(name)),
            Expr::Paren(syn::ExprParen { expr, .. })
            | Expr::Group(syn::ExprGroup { expr, .. })
            | Expr::Reference(syn::ExprReference { expr, .. })
            | Expr::Unary(syn::ExprUnary { expr, .. }) => self.denotes_context(expr),
            // A helper's struct may hold it, as `self.lex`.
            Expr::Field(field) => {
                matches!(&field.member, syn::Member::Named(name) if name == "lex")
            }
            _ => false,
        }
    }

    /// For the path `Type::function`, whether that type is the context's.
    fn is_owned_by_context(&self, path: &syn::Path) -> Option<bool> {
        self.scope.items.is_context(&path.segments.iter().nth_back(1)?.ident)
    }

    /// With `None`, the variable goes by its name.
    fn declare(&mut self, name: String, is_context: Option<bool>) {
        let earlier = match is_context {
            Some(is_context) => self.variables.insert(name.clone(), is_context),
            None => self.variables.remove(&name),
        };
        self.hidden.push((name, earlier));
    }

    fn in_scope(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer = self.hidden.len();
        visit(self);
        for (name, earlier) in self.hidden.drain(outer..).rev() {
            match earlier {
                Some(is_context) => self.variables.insert(name, is_context),
                None => self.variables.remove(&name),
            };
        }
    }

    fn call(&mut self, receiver: proc_macro2::Span, method: &Ident) {
        let name = method.to_string();
        if let Some(tracked) = Method::named(&name) {
            let span = span_in_spec(self.scope.code, receiver)
                .to(span_in_spec(self.scope.code, method.span()));
            self.uses.methods.add(tracked, span);
        }
        match name.as_str() {
            "begin" | "push" | "pop" => self.uses.mode_changes += 1,
            "stop" => self.uses.calls_stop = true,
            "text" | "span" | "span_of" | "mode" | "source" | "less" | "clone" => {}
            // The user's own method of the context, which may be declared out of sight.
            _ => self.uses.context_escapes |= Method::named(&name).is_none(),
        }
    }

    /// A macro's arguments need not be Rust, so they are searched for `lex . name (..)`.
    fn tokens(&mut self, tokens: TokenStream) {
        let tokens = Vec::from_iter(tokens);
        for (at, token) in tokens.iter().enumerate() {
            let name = match token {
                TokenTree::Ident(name) => name,
                TokenTree::Group(group) => {
                    self.tokens(group.stream());
                    continue;
                }
                _ => continue,
            };
            self.name(name);
            if !self.is_context(name) {
                continue;
            }
            match &tokens[at + 1..] {
                [TokenTree::Punct(dot), TokenTree::Ident(method), TokenTree::Group(list), ..]
                    if dot.as_char() == '.' && list.delimiter() == Delimiter::Parenthesis =>
                {
                    self.call(name.span(), method);
                }
                [TokenTree::Punct(dot), ..] if dot.as_char() == '.' => {}
                _ => self.uses.context_escapes = true,
            }
        }
    }

    fn name(&mut self, name: &Ident) {
        self.uses.named_modes.extend(self.scope.modes.index_of(&name.unraw().to_string()));
    }
}

impl VisitMut for Finder<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            Expr::MethodCall(call) if self.denotes_context(&call.receiver) => {
                self.call(syn::spanned::Spanned::span(&call.receiver), &call.method);
                call.args.iter_mut().for_each(|argument| self.visit_expr_mut(argument));
            }
            Expr::Field(field) if self.denotes_context(&field.base) => {}
            Expr::Path(path) if self.is_owned_by_context(&path.path) == Some(true) => {
                let segments = &path.path.segments;
                self.call(segments[0].ident.span(), &segments[segments.len() - 1].ident);
            }
            _ if self.denotes_context(expr) => self.uses.context_escapes = true,
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }

    fn visit_local_mut(&mut self, local: &mut Local) {
        let mut is_context = None;
        if let Some(init) = &mut local.init {
            self.visit_local_init_mut(init);
            is_context = match &*init.expr {
                value if self.denotes_context(value) => Some(true),
                Expr::Call(call) => match &*call.func {
                    Expr::Path(function) => self.is_owned_by_context(&function.path),
                    _ => None,
                },
                _ => None,
            };
        }
        match &mut local.pat {
            Pat::Ident(variable) => self.declare(variable.ident.to_string(), is_context),
            pattern => self.visit_pat_mut(pattern),
        }
    }

    fn visit_pat_type_mut(&mut self, typed: &mut PatType) {
        if let Pat::Ident(variable) = &*typed.pat {
            let is_context = type_name(&typed.ty).and_then(|ty| self.scope.items.is_context(ty));
            self.declare(variable.ident.to_string(), is_context);
        }
    }

    fn visit_item_mut(&mut self, item: &mut Item) {
        self.in_scope(|finder| {
            if let Item::Impl(block) = item {
                let ty = type_name(&block.self_ty);
                finder.declare("self".into(), ty.and_then(|ty| finder.scope.items.is_context(ty)));
            }
            visit_mut::visit_item_mut(finder, item);
        });
    }

    fn visit_impl_item_fn_mut(&mut self, method: &mut ImplItemFn) {
        self.in_scope(|finder| visit_mut::visit_impl_item_fn_mut(finder, method));
    }

    fn visit_expr_closure_mut(&mut self, closure: &mut ExprClosure) {
        self.in_scope(|finder| visit_mut::visit_expr_closure_mut(finder, closure));
    }

    fn visit_block_mut(&mut self, block: &mut Block) {
        self.in_scope(|finder| visit_mut::visit_block_mut(finder, block));
    }

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        // One of the spec's own macros can name `lex` without being given it.
        let name = call.path.get_ident().map(Ident::to_string).unwrap_or_default();
        self.uses.context_escapes |= self.scope.items.helpers.contains_key(&name);
        self.tokens(call.tokens.clone());
    }

    fn visit_ident_mut(&mut self, name: &mut Ident) {
        self.name(name);
    }
}
