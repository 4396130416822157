//! Finds what an action is certain to do: its calls outside any branch or loop, up to the first
//! place where it may end.

use proc_macro2::TokenTree;
use syn::ext::IdentExt;
use syn::{Expr, ExprMethodCall, Lit, Macro, Stmt};

use super::expressions::{is_lex, is_return_boundary, last_segment, owner_segment};
use super::items::{DeclaredItems, TypeRole};
use super::parse::leaf_tokens;
use super::record::ModeChange;
use super::visit::{Node, Visitor, visit_children};
use crate::resolve::modes::Modes;

/// The macros that are known not to return from the function that calls them.
const MACROS_WITHOUT_RETURN: &str = "assert assert_eq assert_ne cfg concat dbg debug debug_assert \
    debug_assert_eq debug_assert_ne eprint eprintln error format format_args info matches panic \
    print println stringify todo trace unimplemented unreachable vec warn write writeln";

/// What happens on every run of an action.
#[derive(Default)]
pub(crate) struct CertainEffects {
    /// The changes of mode, in order.
    pub(crate) mode_changes: Vec<ModeChange>,
    /// Whether the action calls `lex.less(0)`.
    pub(crate) gives_back_whole_match: bool,
    /// Whether the action may have ended, so that nothing after this point is certain.
    pub(crate) may_have_left: bool,
}

pub(crate) fn trace(
    statements: &mut [Stmt],
    items: &DeclaredItems,
    modes: &Modes,
) -> CertainEffects {
    let mut tracer = Tracer { items, modes, flow: CertainEffects::default() };
    tracer.trace_statements(statements);
    tracer.flow
}

/// The `trace` methods follow code that is certain to run. All other code is only visited, in
/// search of a way out of the action.
struct Tracer<'a> {
    items: &'a DeclaredItems,
    modes: &'a Modes,
    flow: CertainEffects,
}

impl Tracer<'_> {
    fn trace_statements(&mut self, statements: &mut [Stmt]) {
        for statement in statements {
            if self.flow.may_have_left {
                return;
            }
            match statement {
                Stmt::Expr(expr, _) => self.trace_expression(expr),
                _ => self.visit(Node::Statement(statement)),
            }
        }
    }

    fn trace_expression(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Block(inner) if inner.label.is_none() => {
                self.trace_statements(&mut inner.block.stmts);
            }
            Expr::Group(inner) => self.trace_expression(&mut inner.expr),
            Expr::Return(syn::ExprReturn { expr: Some(value), .. }) => {
                self.trace_expression(value);
                self.flow.may_have_left = true;
            }
            _ => {
                // A call's arguments run first, and may leave the action before the call is made.
                self.visit(Node::Expr(expr));
                if let Expr::MethodCall(call) = expr
                    && is_lex(&call.receiver)
                    && !self.flow.may_have_left
                {
                    self.record_call(call);
                }
            }
        }
    }

    fn record_call(&mut self, call: &ExprMethodCall) {
        let argument = call.args.first();
        let mode = argument.and_then(|argument| self.mode_named_by(argument));
        match (call.method.to_string().as_str(), mode) {
            ("begin", Some(mode)) => self.flow.mode_changes.push(ModeChange::Begin(mode)),
            ("push", Some(mode)) => self.flow.mode_changes.push(ModeChange::Push(mode)),
            ("pop", _) => self.flow.mode_changes.push(ModeChange::Pop),
            ("less", _) => self.flow.gives_back_whole_match |= argument.is_some_and(is_zero),
            _ => {}
        }
    }

    /// Returns the mode in `Mode::NAME`, under any name of that enum, or in an imported `NAME`.
    fn mode_named_by(&self, expr: &Expr) -> Option<usize> {
        let Expr::Path(syn::ExprPath { path, .. }) = expr else { return None };
        if let Some(owner) = owner_segment(path)
            && self.items.role_of(owner) != Some(TypeRole::Mode)
        {
            return None;
        }
        self.modes.index_of(&last_segment(path)?.unraw().to_string())
    }
}

impl Visitor for Tracer<'_> {
    fn visit(&mut self, node: Node) {
        match node {
            Node::Expr(Expr::Return(_) | Expr::Try(_)) => self.flow.may_have_left = true,
            Node::Expr(expr) if is_return_boundary(expr) => {}
            Node::Macro(call) => self.flow.may_have_left |= may_return(call),
            Node::Item(_) => {}
            _ => visit_children(self, node),
        }
    }
}

/// Whether a macro's expansion may return from the action.
fn may_return(call: &Macro) -> bool {
    let Some(name) = last_segment(&call.path) else { return true };
    let name = name.to_string();
    if !MACROS_WITHOUT_RETURN.split(' ').any(|known| known == name) {
        return true;
    }
    leaf_tokens(call.tokens.clone()).iter().any(|token| match token {
        TokenTree::Ident(word) => word == "return",
        TokenTree::Punct(mark) => mark.as_char() == '?',
        _ => false,
    })
}

fn is_zero(expr: &Expr) -> bool {
    let Expr::Lit(syn::ExprLit { lit: Lit::Int(number), .. }) = expr else { return false };
    number.base10_digits() == "0"
}

#[cfg(test)]
mod tests {
    use super::ModeChange::{self, Begin, Pop, Push};
    use crate::actions::testing::{analyze_action, analyze_action_with_items};

    fn certain_changes(code: &str) -> Vec<ModeChange> {
        analyze_action(code).mode_effect.certain_changes
    }

    #[test]
    fn changes_outside_branches_are_certain() {
        let code = "{ lex.begin(Mode::A); if x { lex.begin(Mode::B) } lex.push(B); lex.pop() }";
        assert_eq!(certain_changes(code), [Begin(1), Push(2), Pop]);
        assert!(analyze_action(code).mode_effect.may_change_otherwise);
    }

    #[test]
    fn nothing_is_certain_after_a_way_out() {
        assert_eq!(certain_changes("{ f()?; lex.pop() }"), []);
        assert_eq!(certain_changes("{ bail!(); lex.pop() }"), []);
        assert_eq!(certain_changes("{ println!(); let f = || return; lex.pop() }"), [Pop]);
    }

    #[test]
    fn only_the_enum_of_modes_names_a_mode() {
        assert_eq!(certain_changes("lex.begin(self::LexerMode::A)"), [Begin(1)]);
        assert_eq!(certain_changes("lex.begin(ColourMode::A)"), []);
        let action = analyze_action_with_items("lex.begin(State::A)", "use LexerMode as State;");
        assert_eq!(action.mode_effect.certain_changes, [Begin(1)]);
    }

    #[test]
    fn only_less_of_zero_gives_back_the_whole_match() {
        assert!(analyze_action("lex.less(0)").gives_back_whole_match);
        assert!(!analyze_action("lex.less(1)").gives_back_whole_match);
    }
}
