//! What an action is certain to do: the calls outside any branch or loop, up to the first place
//! where it may end.

use proc_macro2::TokenTree;
use syn::ext::IdentExt;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, ExprMethodCall, Item, Lit, Macro, Stmt};

use super::parse::leaf_tokens;
use super::record::ModeChange;
use crate::resolve::modes::Modes;

/// The macros that are known not to return from the function that they stand in.
const PLAIN_MACROS: &str = "assert assert_eq assert_ne cfg concat dbg debug debug_assert \
    debug_assert_eq debug_assert_ne eprint eprintln error format format_args info matches panic \
    print println stringify todo trace unimplemented unreachable vec warn write writeln";

#[derive(Default)]
pub struct Flow {
    pub changes: Vec<ModeChange>,
    pub gives_back_whole_match: bool,
    /// Whether what follows may not be reached.
    pub may_have_left: bool,
}

impl Flow {
    pub fn of(statements: &mut [Stmt], modes: &Modes) -> Flow {
        let mut flow = Flow::default();
        flow.statements(statements, modes);
        flow
    }

    fn statements(&mut self, statements: &mut [Stmt], modes: &Modes) {
        for statement in statements {
            if self.may_have_left {
                return;
            }
            match statement {
                Stmt::Expr(expr, _) => self.expression(expr, modes),
                other => self.visit_stmt_mut(other),
            }
        }
    }

    fn expression(&mut self, expr: &mut Expr, modes: &Modes) {
        match expr {
            Expr::Block(inner) if inner.label.is_none() => {
                self.statements(&mut inner.block.stmts, modes);
            }
            Expr::Group(inner) => self.expression(&mut inner.expr, modes),
            Expr::Return(syn::ExprReturn { expr: Some(value), .. }) => {
                self.expression(value, modes);
                self.may_have_left = true;
            }
            _ => {
                self.visit_expr_mut(expr);
                if let (Expr::MethodCall(call), false) = (expr, self.may_have_left) {
                    self.call(call, modes);
                }
            }
        }
    }

    fn call(&mut self, call: &ExprMethodCall, modes: &Modes) {
        if !is_lex(&call.receiver) {
            return;
        }
        let argument = call.args.first();
        let mode = argument.and_then(|argument| mode_in(argument, modes));
        match call.method.to_string().as_str() {
            "begin" => self.changes.extend(mode.map(ModeChange::Begin)),
            "push" => self.changes.extend(mode.map(ModeChange::Push)),
            "pop" => self.changes.push(ModeChange::Pop),
            "less" => self.gives_back_whole_match |= argument.is_some_and(is_zero),
            _ => {}
        }
    }
}

/// Looks for the ways out of the action.
impl VisitMut for Flow {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Return(_) | Expr::Try(_) => self.may_have_left = true,
            // A `return` in these is their own.
            Expr::Closure(_) | Expr::Async(_) | Expr::Const(_) => {}
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        let name = call.path.segments.last().map(|segment| segment.ident.to_string());
        let is_plain = PLAIN_MACROS.split(' ').any(|plain| Some(plain) == name.as_deref());
        let leaves_action = |leaf: &TokenTree| match leaf {
            TokenTree::Ident(word) => word == "return",
            TokenTree::Punct(mark) => mark.as_char() == '?',
            _ => false,
        };
        self.may_have_left |=
            !is_plain || leaf_tokens(call.tokens.clone()).iter().any(leaves_action);
    }

    fn visit_item_mut(&mut self, _: &mut Item) {}
}

pub fn is_lex(expr: &Expr) -> bool {
    matches!(expr, Expr::Path(path) if path.path.is_ident("lex"))
}

fn is_zero(expr: &Expr) -> bool {
    matches!(expr, Expr::Lit(syn::ExprLit { lit: Lit::Int(number), .. })
        if number.base10_digits() == "0")
}

/// The mode in `Mode::NAME`, by any path, or in an imported `NAME`.
fn mode_in(expr: &Expr, modes: &Modes) -> Option<usize> {
    let Expr::Path(path) = expr else { return None };
    let mut segments = path.path.segments.iter().rev();
    let name = segments.next()?.ident.unraw().to_string();
    let is_mode = segments.next().is_none_or(|owner| owner.ident.to_string().ends_with("Mode"));
    modes.index_of(&name).filter(|_| is_mode)
}
