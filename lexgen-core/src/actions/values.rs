//! Makes each value that an action can have go through the runtime's `outcome`.
//!
//! Each `return x` becomes `return Self::__value(x).yielded(..)`, and so does the tail `x` of each
//! branch. That lets branches have different types, and `?` work, while all else stays as written.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Stmt};

use super::parse::byte_range;
use super::record::ActionBody;
use super::shape::{is_capitalised, makes_variant};
use crate::syntax::Code;

/// Whether the value of the last expression is the action's.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tail {
    Yields,
    Dropped,
}

const YIELDED: &str = ".yielded(|__token| __token)";
const PANICKING_MACROS: [&str; 4] = ["panic", "todo", "unimplemented", "unreachable"];

/// `block` is `code` as it was parsed, and `token` is the name of the token's type.
pub fn wrap(mut block: Vec<Stmt>, code: &Code, tail: Tail, token: Option<&Ident>) -> ActionBody {
    let is_block = matches!(&block[..],
        [Stmt::Expr(Expr::Block(only), None)] if only.label.is_none() && only.attrs.is_empty());
    let mut wrapper = Wrapper { token, insertions: Vec::new(), may_diverge: false };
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
    let may_diverge = wrapper.may_diverge;
    ActionBody { tokens: quote!(#(#block)*), text, span: code.span, is_block, may_diverge }
}

struct Wrapper<'a> {
    token: Option<&'a Ident>,
    /// What the same changes add to the text, and where.
    insertions: Vec<(usize, String)>,
    may_diverge: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Tail,
    AfterReturn,
}

impl Wrapper<'_> {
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
            Expr::Macro(call)
                if PANICKING_MACROS.iter().any(|name| call.mac.path.is_ident(name)) => {}
            _ => self.wrap(expr, Position::Tail),
        }
    }

    fn wrap(&mut self, value: &mut Expr, position: Position) {
        let is_token = can_only_be_token(value)
            || self.token.is_some_and(|token| makes_variant(value, token) && !is_constant(value));
        let function = match value {
            _ if is_token => "__token",
            Expr::Call(call) if is_ok(&call.func) => "__ok",
            _ => "__value",
        };
        self.may_diverge |= may_diverge(value);

        let keyword = if position == Position::Tail { "return " } else { "" };
        let opener = format!("{keyword}Self::{function}(");
        let closer = format!("){}", if is_token { "" } else { YIELDED });
        let range = byte_range(value.span());
        self.insertions.extend(range.as_ref().map(|range| (range.start, opener)));
        let [first, last] = ends(value);
        let yielded = (!is_token).then(|| yielded(first, last));
        self.visit_expr_mut(value);
        self.insertions.extend(range.map(|range| (range.end, closer)));

        let keyword = (position == Position::Tail).then(|| quote!(return));
        // Errors show this at the value, and lints know that it is not the user's.
        let ours = first.resolved_at(Span::call_site());
        let function = format_ident!("{function}", span = ours);
        let call = quote_spanned!(ours=> Self::#function(#value));
        *value = Expr::Verbatim(quote!(#keyword #call #yielded));
    }
}

/// [`YIELDED`] as tokens. rustc blames the closure's body for a value of the wrong type, so that
/// body is written with two ends, which get the places of the value's.
fn yielded(first: Span, last: Span) -> TokenStream {
    let mut field = Literal::u8_unsuffixed(0);
    field.set_span(last);
    quote_spanned!(first=> .yielded(|__token| (__token,).#field))
}

/// The places of the first and the last token.
fn ends(value: &Expr) -> [Span; 2] {
    let mut spans = value.to_token_stream().into_iter().map(|token| token.span());
    let first = spans.next().unwrap_or_else(Span::call_site);
    [first, spans.last().unwrap_or(first)]
}

/// Whether its form rules out `()`, `Option` and `Result`.
fn can_only_be_token(value: &Expr) -> bool {
    match value {
        Expr::Tuple(tuple) => !tuple.elems.is_empty(),
        Expr::Lit(_) | Expr::Array(_) | Expr::Reference(_) | Expr::Range(_) | Expr::Closure(_) => {
            true
        }
        _ => false,
    }
}

fn is_ok(callee: &Expr) -> bool {
    matches!(callee, Expr::Path(callee) if callee.path.is_ident("Ok"))
}

/// Whether it is a path such as `Token::NONE`, which need not be of the type that it belongs to.
fn is_constant(value: &Expr) -> bool {
    let Expr::Path(path) = value else { return false };
    let name = path.path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default();
    !name.contains(char::is_lowercase)
}

fn may_diverge(value: &Expr) -> bool {
    match value {
        Expr::Call(call) => match &*call.func {
            Expr::Path(callee) if is_capitalised(&callee.path) => call.args.iter().any(may_diverge),
            _ => true,
        },
        Expr::Try(syn::ExprTry { expr, .. }) => may_diverge(expr),
        Expr::MethodCall(call) => {
            call.args.iter().any(|argument| matches!(argument, Expr::Macro(_)))
        }
        Expr::Struct(fields) => fields.fields.iter().any(|field| may_diverge(&field.expr)),
        Expr::Lit(_) | Expr::Path(_) | Expr::Field(_) | Expr::Index(_) | Expr::Cast(_) => false,
        Expr::Assign(_) | Expr::Binary(_) | Expr::Unary(_) | Expr::Reference(_) => false,
        Expr::Tuple(_) | Expr::Array(_) | Expr::ForLoop(_) | Expr::While(_) => false,
        _ => true,
    }
}

/// Whether an arm needs no comma as it is written, though it is wrapped as a whole.
fn is_loop(body: &Expr) -> bool {
    matches!(body, Expr::Loop(_) | Expr::While(_) | Expr::ForLoop(_) | Expr::Const(_))
        || matches!(body, Expr::Block(block) if block.label.is_some())
}

impl VisitMut for Wrapper<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            // A `return` in these is their own.
            Expr::Closure(_) | Expr::Async(_) | Expr::Const(_) => {}
            Expr::Return(exit) => match &mut exit.expr {
                Some(value) => self.wrap(value, Position::AfterReturn),
                None => {
                    let nothing = format!(" Self::__value(()){YIELDED}");
                    exit.expr = nothing.parse().ok().map(|tokens| Box::new(Expr::Verbatim(tokens)));
                    let range = byte_range(exit.return_token.span);
                    self.insertions.extend(range.map(|range| (range.end, nothing)));
                }
            },
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }

    fn visit_item_mut(&mut self, _: &mut syn::Item) {}
}
