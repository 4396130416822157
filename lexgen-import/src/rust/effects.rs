//! What a piece of the tree reads and writes.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::walk::{self, Node};
use super::{Block, Callee, Expr, Field, Local, Nature, Query, Stmt, StmtKind};

/// Something that can be read or written. The parts of a variable are not told apart.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Storage {
    Local(Local),
    Field(Rc<Field>),
    /// The scanner's own state: the match and the modes.
    Match,
    /// All of the scanner, with its fields.
    Scanner,
    /// Files, and whatever else is outside the program.
    World,
}

impl Storage {
    /// Returns what a place or a view is a part of, unless that is a temporary.
    pub(crate) fn behind(expression: &Expr) -> Option<Storage> {
        match expression.base() {
            Expr::Local(local) => Some(Storage::Local(local.clone())),
            Expr::Extra(field) => Some(Storage::Field(field.clone())),
            Expr::Scanner | Expr::Query(Query::Extra) => Some(Storage::Scanner),
            Expr::Query(_) => Some(Storage::Match),
            _ => None,
        }
    }

    pub(crate) fn is_in_scanner(&self) -> bool {
        matches!(self, Storage::Field(_) | Storage::Match | Storage::Scanner)
    }

    pub(crate) fn overlaps(&self, other: &Storage) -> bool {
        let holds =
            |whole: &Storage, part: &Storage| *whole == Storage::Scanner && part.is_in_scanner();
        self == other || holds(self, other) || holds(other, self)
    }
}

#[derive(Default)]
pub(crate) struct Effects {
    /// All that is read or written.
    pub(crate) touched: FxHashSet<Storage>,
    pub(crate) written: FxHashSet<Storage>,
}

impl Effects {
    pub(crate) fn of_expression(expression: &Expr) -> Effects {
        let mut effects = Effects::default();
        effects.add_expression(expression);
        effects
    }

    pub(crate) fn of_block(block: &[Stmt]) -> Effects {
        let mut effects = Effects::default();
        effects.add_block(block);
        effects
    }

    pub(crate) fn add_expression(&mut self, expression: &Expr) {
        expression.walk(&mut |node| self.add_node(node));
    }

    pub(crate) fn add_block(&mut self, block: &[Stmt]) {
        walk::nodes(block, &mut |node| self.add_node(node));
    }

    fn add_node(&mut self, node: Node) {
        let written = match node {
            Node::Stmt(Stmt { kind: StmtKind::Assign { place, .. }, .. }) => Storage::behind(place),
            Node::Stmt(Stmt { kind: StmtKind::Diverge(_), .. }) => Some(Storage::World),
            Node::Expr(lent @ (Expr::BorrowMut(_) | Expr::Scanner)) => Storage::behind(lent),
            Node::Expr(Expr::Call(callee, _)) if callee.may_do_io() => Some(Storage::World),
            Node::Expr(read @ (Expr::Local(_) | Expr::Extra(_) | Expr::Query(_))) => {
                return self.touched.extend(Storage::behind(read));
            }
            _ => None,
        };
        self.touched.extend(written.clone());
        self.written.extend(written);
    }

    /// Returns whether the order of the two matters: one writes what the other touches.
    pub(crate) fn conflict_with(&self, other: &Effects) -> bool {
        let disturbs = |writer: &Effects, user: &Effects| {
            writer
                .written
                .iter()
                .any(|written| user.touched.iter().any(|used| written.overlaps(used)))
        };
        disturbs(self, other) || disturbs(other, self)
    }
}

impl Callee {
    fn may_do_io(&self) -> bool {
        match self {
            Callee::Builtin(builtin) => builtin.nature == Nature::Io,
            Callee::Macro(name) => *name != "format",
            Callee::Function(_) | Callee::Stub(_) | Callee::Request(_) => true,
            _ => false,
        }
    }
}

impl Expr {
    /// Returns whether it can be dropped or repeated with no change to what the program does.
    pub(crate) fn is_pure(&self) -> bool {
        !self.has(|part| matches!(part, Expr::Block(..)) || part.has_effect_of_its_own())
    }

    fn has_effect_of_its_own(&self) -> bool {
        let Expr::Call(callee, operands) = self else { return false };
        callee.may_do_io() || operands.iter().any(|operand| matches!(operand, Expr::BorrowMut(_)))
    }

    /// Returns the statements that do what the expression does, and compute nothing more.
    pub(crate) fn into_effects(mut self) -> Block {
        match self {
            _ if self.is_pure() => Vec::new(),
            _ if self.has_effect_of_its_own() => vec![Stmt::evaluate(self)],
            Expr::Block(mut statements, value) => {
                statements.extend(value.into_effects());
                statements
            }
            Expr::Logical(operator, operands) => {
                let [left, right] = *operands;
                let condition = if operator == "&&" { left } else { left.negated() };
                vec![Stmt::if_then(condition, right.into_effects())]
            }
            Expr::If(parts) => {
                let [condition, then, otherwise] = *parts;
                let [then, otherwise] = [then, otherwise].map(Expr::into_effects);
                vec![StmtKind::If { condition, then, otherwise }.into()]
            }
            _ => {
                self.operands_mut().iter_mut().flat_map(|part| part.take().into_effects()).collect()
            }
        }
    }
}
