//! Moves into variables what the borrow checker would refuse, or Rust would evaluate out of order.
//!
//! In C every global can be read while another is written. Here they are all behind `lex`, so an
//! argument may clash with a loan that its call takes. And C's assignments are values, which the
//! translation has left as blocks within expressions. Their statements are moved out too.

use crate::rust::effects::{Effects, Storage};
use crate::rust::{Block, Builtin, Callee, Expr, Function, Host, Stmt, StmtKind, Syntax, walk};

/// `adds_text` says whether the scanner can be given more text, which makes the match borrow from `lex`.
pub(super) fn hoist(function: &mut Function, adds_text: bool) {
    let host = function.host;
    let hoister = Hoister { host, match_holds_scanner: adds_text || host == Host::Driver };
    hoister.block(&mut function.body);
}

/// Returns whether two of the arguments lend the same thing with `&mut`, which Rust refuses however they are evaluated.
pub(crate) fn lends_twice(arguments: &[Expr], host: Host) -> bool {
    let loans = Vec::from_iter(arguments.iter().filter_map(loan));
    let clashes = |at: usize| loans[..at].iter().any(|other| locks(other, &loans[at], host));
    (0..loans.len()).any(clashes)
}

fn loan(argument: &Expr) -> Option<Storage> {
    match argument {
        Expr::Scanner | Expr::BorrowMut(_) => Storage::behind(argument),
        _ => None,
    }
}

/// Returns whether Rust refuses a use of `used` while `lent` is lent with `&mut`.
fn locks(lent: &Storage, used: &Storage, host: Host) -> bool {
    match (lent, used) {
        // An action reaches its fields directly, so the borrow checker tells them apart.
        (Storage::Field(_), Storage::Field(_)) if host == Host::Action => lent == used,
        _ => lent == used || lent.is_in_scanner() && used.is_in_scanner(),
    }
}

/// The order in which the tree evaluates some operands. Rust's own is always from the left.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    FromLeft,
    FromRight,
}

struct Hoister {
    host: Host,
    match_holds_scanner: bool,
}

impl Hoister {
    fn block(&self, block: &mut Block) {
        for statement in std::mem::take(block) {
            self.statement(statement, block);
        }
    }

    /// Adds `statement` to `out`, after what has to run before it.
    fn statement(&self, mut statement: Stmt, out: &mut Block) {
        statement.blocks_mut().into_iter().for_each(|inner| self.block(inner));
        let mut before = Vec::new();
        match &mut statement.kind {
            StmtKind::Assign { place, value } => self.assignment(place, value, &mut before),
            StmtKind::Loop { label, condition, body } => {
                condition.iter_mut().for_each(|condition| self.expression(condition, &mut before));
                // What a condition needs has to run in every round.
                if !before.is_empty()
                    && let Some(condition) = condition.take()
                {
                    let leave = StmtKind::Break(label.clone()).into();
                    before.push(Stmt::if_then(condition.negated(), vec![leave]));
                    body.splice(..0, before.drain(..));
                }
            }
            _ => {
                for expression in statement.expressions_mut() {
                    self.expression(expression, &mut before);
                }
            }
        }
        if let Some(at) = statement.at {
            walk::place_at(&mut before, at);
        }
        out.append(&mut before);
        out.push(statement);
    }

    fn assignment(&self, place: &mut Expr, value: &mut Expr, out: &mut Block) {
        self.expression(value, out);
        let mut for_place = Vec::new();
        self.place(place, Storage::behind(place).as_slice(), &mut for_place);
        if Effects::of_expression(value).conflict_with(&Effects::of_block(&for_place)) {
            out.push(Stmt::binding("value", value));
        }
        out.append(&mut for_place);
    }

    /// Makes `expression` one that Rust takes, and adds to `out` what has to run before it.
    fn expression(&self, expression: &mut Expr, out: &mut Block) {
        let is_view = expression.is_reference();
        match expression {
            Expr::Block(statements, value) => {
                self.block(statements);
                out.append(statements);
                *expression = value.take();
                self.expression(expression, out);
            }
            Expr::Logical(..) | Expr::If(_) => {
                let [condition, branches @ ..] = expression.operands_mut() else { return };
                self.expression(condition, out);
                // A view is taken late, so what it depends on has to be settled here.
                if is_view && !condition.is_pure() {
                    out.push(Stmt::binding("condition", condition));
                }
                for branch in branches {
                    let mut before = Vec::new();
                    self.expression(branch, &mut before);
                    *branch = branch.take().after(before);
                }
            }
            Expr::Index(_) => self.place(expression, &[], out),
            Expr::Member(inner, _) | Expr::Borrow(inner) | Expr::Deref(inner) => {
                self.expression(inner, out);
            }
            Expr::Call(Callee::Builtin(Builtin { syntax: Syntax::Method, .. }), operands) => {
                self.operands(operands, Order::FromLeft, is_view, out);
            }
            Expr::Call(_, operands) => self.operands(operands, Order::FromRight, is_view, out),
            _ => self.operands(expression.operands_mut(), Order::FromLeft, false, out),
        }
    }

    /// Settles the indices within a place, none of which may use what is `lent`.
    fn place(&self, place: &mut Expr, lent: &[Storage], out: &mut Block) {
        match place {
            Expr::Index(parts) => {
                let [vector, index] = &mut **parts;
                self.place(vector, lent, out);
                self.expression(index, out);
                if !index.is_pure() || self.is_locked(index, lent) {
                    out.push(Stmt::binding("index", index));
                }
            }
            Expr::Member(inner, _) | Expr::Deref(inner) | Expr::BorrowMut(inner) => {
                self.place(inner, lent, out);
            }
            Expr::Block(statements, inner) => {
                self.block(statements);
                out.append(statements);
                *place = inner.take();
                self.place(place, lent, out);
            }
            _ => self.expression(place, out),
        }
    }

    /// Settles the operands of a call or an operator. `is_view` says whether its result is a view.
    fn operands(&self, operands: &mut [Expr], order: Order, is_view: bool, out: &mut Block) {
        let loans = Vec::from_iter(operands.iter().filter_map(loan));
        // Rust starts a loan of `lex` itself only at the call, so until then it can still be read.
        let early_loans =
            Vec::from_iter(loans.iter().filter(|lent| **lent != Storage::Scanner).cloned());
        let mut in_order = Vec::from_iter(operands.iter_mut().map(|operand| (Vec::new(), operand)));
        if order == Order::FromRight {
            in_order.reverse();
        }

        let mut borrowed = Effects::default();
        for (before, operand) in &mut in_order {
            match operand {
                Expr::BorrowMut(_) => self.place(operand, &early_loans, before),
                _ => self.expression(operand, before),
            }
            if owned_part(operand).is_none() {
                borrowed.add_expression(operand);
            }
        }

        // This goes backwards, to know what runs after each operand in the tree but before it in Rust.
        let mut moved_ahead = Effects::default();
        for (before, operand) in in_order.iter_mut().rev() {
            let name = if operand.is_reference() { "text" } else { "value" };
            if let Some(value) = owned_part(operand) {
                let own = Effects::of_expression(value);
                let disturbs_borrows =
                    !value.is_pure() && (is_view || own.conflict_with(&borrowed));
                if disturbs_borrows
                    || own.conflict_with(&moved_ahead)
                    || self.is_locked(value, &early_loans)
                {
                    before.push(Stmt::binding(name, value));
                } else if order == Order::FromRight {
                    moved_ahead.add_expression(value);
                }
            }
            moved_ahead.add_block(before);
        }
        in_order.iter_mut().for_each(|(before, _)| out.append(before));

        for view in
            operands.iter_mut().filter(|operand| operand.is_reference() && loan(operand).is_none())
        {
            self.free_view(view, &loans, &early_loans, out);
        }
    }

    /// Takes a view beforehand if it reads what its call lends, and copies it if it holds on to that.
    fn free_view(
        &self,
        view: &mut Expr,
        loans: &[Storage],
        early_loans: &[Storage],
        out: &mut Block,
    ) {
        let is_locked = self.is_locked(view, early_loans);
        // A view of a temporary could not outlive the statement that takes it.
        let is_of_temporary = owned_part(view).is_some();
        if self.holds_any(view, loans) || is_locked && is_of_temporary {
            let mut copy = view.take().method("to_owned", []);
            out.push(Stmt::binding("text", &mut copy));
            *view = copy.borrow();
        } else if is_locked {
            out.push(Stmt::binding("text", view));
        }
    }

    fn holds_any(&self, view: &Expr, loans: &[Storage]) -> bool {
        match (view.base(), Storage::behind(view)) {
            (Expr::If(parts), _) => parts[1..].iter().any(|branch| self.holds_any(branch, loans)),
            (_, Some(Storage::Match)) if !self.match_holds_scanner => false,
            (_, Some(held)) => loans.iter().any(|lent| locks(lent, &held, self.host)),
            (_, None) => false,
        }
    }

    fn is_locked(&self, expression: &Expr, lent: &[Storage]) -> bool {
        let is_used = |lent: &Storage| {
            Effects::of_expression(expression)
                .touched
                .iter()
                .any(|used| locks(lent, used, self.host))
        };
        lent.iter().any(is_used)
    }
}

/// Returns an operand that is passed by value, or the temporary that a reference borrows from.
fn owned_part(operand: &mut Expr) -> Option<&mut Expr> {
    if !operand.is_reference() {
        return Some(operand);
    }
    match operand {
        Expr::Borrow(inner) if !inner.is_place() => owned_part(inner),
        Expr::Call(_, operands) if operands[0].is_reference() => owned_part(&mut operands[0]),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::action;

    #[test]
    fn an_argument_that_reads_what_its_call_lends_is_taken_first() {
        let ported = action("char all[9];", "strcpy(all, all + 1);");
        assert_eq!(
            ported,
            "{ let text = c::after(&lex.extra.all, 1).to_owned(); c::strcpy(&mut lex.extra.all, &text); }"
        );
    }

    #[test]
    fn arguments_with_effects_are_evaluated_last_first() {
        let ported = action(
            "int n; int next(void) { return n++; } void both(int a, int b) {}",
            "both(next(), next());",
        );
        assert_eq!(ported, "{ let value = next(lex); both(next(lex), value); }");
    }

    #[test]
    fn what_a_loop_s_condition_needs_runs_in_every_round() {
        let ported = action("int n;", "while (--n > 0) ECHO;");
        assert_eq!(
            ported,
            "{ loop { lex.extra.n = lex.extra.n.wrapping_sub(1); if lex.extra.n <= 0 { break; } lex.echo(); } }"
        );
    }
}
