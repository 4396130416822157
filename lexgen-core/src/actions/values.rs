//! Rewrites an action so that each value that it can have goes through the runtime's `outcome`.
//!
//! Each `return x` becomes `return Self::__value(x).yielded(..)`, and so does the tail `x` of each
//! branch. That lets branches have different types, and `?` work, while all else stays as written.
//!
//! Every change is made twice: to the tree, whose tokens the macro emits, and to the text, which
//! keeps its comments and layout in a generated file.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Arm, Expr, ExprReturn, Stmt};

use super::expressions::{is_capitalised, is_return_boundary, last_segment, makes_variant};
use super::record::ActionBody;
use super::visit::{Node, Visitor, visit_children, visit_statements};
use crate::syntax::Code;
use crate::syntax::tokens::span_in_file;

/// What becomes of the value of the code's last expression.
#[derive(Clone, Copy)]
pub(crate) enum TailValue {
    /// It is the action's value.
    Yielded,
    /// It is dropped, since the code runs ahead of an action.
    Dropped,
}

/// The call that turns an outcome into what the scanner yields.
const YIELDED_CALL: &str = ".yielded(|__token| __token)";
const PANICKING_MACROS: [&str; 4] = ["panic", "todo", "unimplemented", "unreachable"];

/// Wraps the values in `statements`, which are `code` as it was parsed.
pub(crate) fn wrap_values(
    mut statements: Vec<Stmt>,
    code: &Code,
    tail: TailValue,
    token_type: Option<&Ident>,
) -> ActionBody {
    let is_block = match &statements[..] {
        [Stmt::Expr(Expr::Block(only), None)] => only.label.is_none() && only.attrs.is_empty(),
        _ => false,
    };
    let mut wrapper = ValueWrapper { token_type, insertions: Vec::new(), may_diverge: false };
    match tail {
        TailValue::Yielded => wrapper.wrap_block(&mut statements),
        TailValue::Dropped => visit_statements(&mut wrapper, &mut statements),
    }
    ActionBody {
        tokens: quote!(#(#statements)*),
        text: with_insertions(&code.text, &wrapper.insertions),
        span: code.span,
        is_block,
        may_diverge: wrapper.may_diverge,
    }
}

/// Text to put in at a byte offset of the user's code.
struct Insertion {
    offset: usize,
    text: String,
}

fn with_insertions(original: &str, insertions: &[Insertion]) -> String {
    let mut text = String::new();
    let mut copied = 0;
    for insertion in insertions {
        text += original.get(copied..insertion.offset).unwrap_or_default();
        text += &insertion.text;
        copied = insertion.offset;
    }
    text += original.get(copied..).unwrap_or_default();
    text
}

/// The `wrap` methods follow the code that gives the action its value. All other code is only
/// visited, in search of a `return`.
struct ValueWrapper<'a> {
    token_type: Option<&'a Ident>,
    /// These are in the order of the text, because the walk is.
    insertions: Vec<Insertion>,
    may_diverge: bool,
}

/// Where a value stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ValuePosition {
    /// At the end of a branch, where it needs a `return` before it.
    Tail,
    AfterReturn,
}

impl ValueWrapper<'_> {
    fn wrap_block(&mut self, statements: &mut [Stmt]) {
        let Some((last, earlier)) = statements.split_last_mut() else { return };
        visit_statements(self, earlier);
        // syn reads a final `name! { .. }` as a statement, though it gives the block its value.
        if let Stmt::Macro(call) = last
            && call.semi_token.is_none()
        {
            *last = Stmt::Expr(Expr::Verbatim(call.to_token_stream()), None);
        }
        match last {
            Stmt::Expr(tail, None) => self.wrap_tail(tail),
            _ => self.visit(Node::Statement(last)),
        }
    }

    fn wrap_tail(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Block(inner) if inner.label.is_none() => self.wrap_block(&mut inner.block.stmts),
            Expr::Unsafe(inner) => self.wrap_block(&mut inner.block.stmts),
            Expr::Group(inner) => self.wrap_tail(&mut inner.expr),
            Expr::If(branch) => {
                self.visit(Node::Expr(&mut branch.cond));
                self.wrap_block(&mut branch.then_branch.stmts);
                if let Some((_, else_branch)) = &mut branch.else_branch {
                    self.wrap_tail(else_branch);
                }
            }
            Expr::Match(choice) => {
                self.visit(Node::Expr(&mut choice.expr));
                for arm in &mut choice.arms {
                    self.wrap_arm(arm);
                }
            }
            Expr::Return(exit) => self.wrap_return(exit),
            Expr::Macro(call) if always_panics(&call.mac) => {}
            _ => self.wrap_value(expr, ValuePosition::Tail),
        }
    }

    fn wrap_arm(&mut self, arm: &mut Arm) {
        let needs_comma = arm.comma.is_none() && needs_comma_once_wrapped(&arm.body);
        // The guard is a part of the pattern, and can hold a `return`.
        self.visit(Node::Pattern(&mut arm.pat));
        self.wrap_tail(&mut arm.body);
        if needs_comma && let Some(closer) = self.insertions.last_mut() {
            closer.text.push(',');
        }
        arm.comma.get_or_insert_default();
    }

    fn wrap_return(&mut self, exit: &mut ExprReturn) {
        let keyword = span_in_file(exit.return_token.span);
        if let Some(value) = &mut exit.expr {
            // In `return(x)`, the wrapper's name would run into the keyword.
            if let Some(keyword) = keyword
                && span_in_file(value.span()).is_some_and(|value| value.start == keyword.end)
            {
                self.insertions.push(Insertion { offset: keyword.end, text: " ".into() });
            }
            return self.wrap_value(value, ValuePosition::AfterReturn);
        }
        let text = format!(" Self::__value(()){YIELDED_CALL}");
        exit.expr = Some(Box::new(Expr::Verbatim(text.parse().unwrap_or_default())));
        if let Some(keyword) = keyword {
            self.insertions.push(Insertion { offset: keyword.end, text });
        }
    }

    fn wrap_value(&mut self, value: &mut Expr, position: ValuePosition) {
        let is_token = self.is_plainly_token(value);
        let function = match value {
            _ if is_token => "__token",
            Expr::Call(call) if is_ok(&call.func) => "__ok",
            _ => "__value",
        };
        self.may_diverge |= may_diverge(value);
        // The spans are read first, since wrapping an inner `return` adds tokens that have none.
        let range = span_in_file(value.span());
        let (first_span, last_span) = first_and_last_span(value);

        if let Some(range) = &range {
            let keyword = if position == ValuePosition::Tail { "return " } else { "" };
            let text = format!("{keyword}Self::{function}(");
            self.insertions.push(Insertion { offset: range.start, text });
        }
        self.visit(Node::Expr(value));
        if let Some(range) = &range {
            let conversion = if is_token { "" } else { YIELDED_CALL };
            self.insertions.push(Insertion { offset: range.end, text: format!("){conversion}") });
        }

        let mut tokens = if position == ValuePosition::Tail { quote!(return) } else { quote!() };
        // With this span, errors point at the value, and lints know that the call is not the user's.
        let generated_span = first_span.resolved_at(Span::call_site());
        let function = Ident::new(function, generated_span);
        tokens.extend(quote_spanned!(generated_span=> Self::#function(#value)));
        if !is_token {
            tokens.extend(yielded_call(first_span, last_span));
        }
        *value = Expr::Verbatim(tokens);
    }

    /// Whether the value has to be a token, since its form rules out `()`, `Option` and `Result`.
    fn is_plainly_token(&self, value: &Expr) -> bool {
        match value {
            Expr::Tuple(tuple) => !tuple.elems.is_empty(),
            Expr::Lit(_) | Expr::Array(_) | Expr::Reference(_) => true,
            Expr::Range(_) | Expr::Closure(_) => true,
            // A constant such as `Token::NONE` need not be of the type that it belongs to.
            Expr::Path(path) if is_constant(&path.path) => false,
            _ => self.token_type.is_some_and(|token_type| makes_variant(value, token_type)),
        }
    }
}

impl Visitor for ValueWrapper<'_> {
    fn visit(&mut self, node: Node) {
        match node {
            Node::Expr(Expr::Return(exit)) => self.wrap_return(exit),
            Node::Expr(expr) if is_return_boundary(expr) => {}
            Node::Item(_) => {}
            _ => visit_children(self, node),
        }
    }
}

/// Returns [`YIELDED_CALL`] as tokens. rustc blames the closure's body for a value of the wrong
/// type. So the body is written as `(__token,).0`, whose two ends can take the spans of the value's.
fn yielded_call(first_span: Span, last_span: Span) -> TokenStream {
    let mut field = Literal::u8_unsuffixed(0);
    field.set_span(last_span);
    quote_spanned!(first_span=> .yielded(|__token| (__token,).#field))
}

fn first_and_last_span(value: &Expr) -> (Span, Span) {
    let mut tokens = value.to_token_stream().into_iter();
    let first = tokens.next().map_or(Span::call_site(), |token| token.span());
    let last = tokens.last().map_or(first, |token| token.span());
    (first, last)
}

fn always_panics(call: &syn::Macro) -> bool {
    PANICKING_MACROS.iter().any(|name| call.path.is_ident(name))
}

fn is_ok(callee: &Expr) -> bool {
    matches!(callee, Expr::Path(callee) if callee.path.is_ident("Ok"))
}

/// Whether, by Rust's naming conventions, the path names a constant.
fn is_constant(path: &syn::Path) -> bool {
    last_segment(path).is_none_or(|name| !name.to_string().contains(char::is_lowercase))
}

/// Whether the value may have the type `!`, which would make the call around it unreachable.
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
        Expr::Struct(literal) => literal.fields.iter().any(|field| may_diverge(&field.expr)),
        Expr::Lit(_) | Expr::Path(_) | Expr::Field(_) | Expr::Index(_) | Expr::Cast(_) => false,
        Expr::Assign(_) | Expr::Binary(_) | Expr::Unary(_) | Expr::Reference(_) => false,
        Expr::Tuple(_) | Expr::Array(_) | Expr::ForLoop(_) | Expr::While(_) => false,
        _ => true,
    }
}

/// Whether an arm's body needs no comma as the user wrote it, but needs one once it is wrapped.
fn needs_comma_once_wrapped(body: &Expr) -> bool {
    match body {
        Expr::Loop(_) | Expr::While(_) | Expr::ForLoop(_) | Expr::Const(_) => true,
        Expr::Block(block) => block.label.is_some(),
        _ => false,
    }
}

// Without this feature, tokens do not know their places in the text.
#[cfg(all(test, feature = "library"))]
mod tests {
    use super::YIELDED_CALL;
    use crate::actions::testing::analyze_action;

    /// Returns the rewritten text, with `.Y` for the long call.
    fn wrapped(code: &str) -> String {
        analyze_action(code).body.unwrap().text.replace(YIELDED_CALL, ".Y")
    }

    #[test]
    fn the_form_of_a_value_chooses_its_wrapper() {
        assert_eq!(wrapped("Token::Plus"), "return Self::__token(Token::Plus)");
        assert_eq!(wrapped("Token::NONE"), "return Self::__value(Token::NONE).Y");
        assert_eq!(wrapped("Ok(x)"), "return Self::__ok(Ok(x)).Y");
    }

    #[test]
    fn each_branch_is_wrapped_on_its_own() {
        assert_eq!(
            wrapped("if a { 1 } else if b { f() } else { todo!() }"),
            "if a { return Self::__token(1) } else if b { return Self::__value(f()).Y } \
             else { todo!() }"
        );
    }

    #[test]
    fn a_return_is_wrapped_unless_it_leaves_a_closure() {
        assert_eq!(
            wrapped("f(|| return 1, return)"),
            "return Self::__value(f(|| return 1, return Self::__value(()).Y)).Y"
        );
    }

    #[test]
    fn a_wrapper_is_kept_apart_from_its_return() {
        assert_eq!(wrapped("return(x);"), "return Self::__value((x)).Y;");
        assert_eq!(wrapped("return-1"), "return Self::__value(-1).Y");
    }

    #[test]
    fn a_return_in_a_guard_is_wrapped() {
        assert_eq!(
            wrapped("match x { _ if a || return 1 => todo!() }"),
            "match x { _ if a || return Self::__token(1) => todo!() }"
        );
    }

    #[test]
    fn a_wrapped_loop_in_an_arm_gets_a_comma() {
        assert_eq!(
            wrapped("match x { _ => loop {} }"),
            "match x { _ => return Self::__value(loop {}).Y, }"
        );
    }
}
