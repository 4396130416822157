//! Traversals of the tree.

use std::slice;

use rustc_hash::FxHashMap;

use super::{Block, Expr, Local, Stmt, StmtKind};

#[derive(Clone, Copy)]
pub(crate) enum Node<'t> {
    Stmt(&'t Stmt),
    Expr(&'t Expr),
}

impl Expr {
    /// Returns its operands. For a block, that is its value.
    pub(crate) fn operands(&self) -> &[Expr] {
        use Expr::*;
        match self {
            Member(one, _) | Deref(one) | Borrow(one) | BorrowMut(one) | Unary(_, one) => {
                slice::from_ref(one)
            }
            Cast { value, .. } | Block(_, value) => slice::from_ref(value),
            Index(two) | Binary(_, two) | Logical(_, two) | Comparison { operands: two, .. } => {
                &two[..]
            }
            If(three) => &three[..],
            Call(_, all) => all,
            _ => &[],
        }
    }

    pub(crate) fn operands_mut(&mut self) -> &mut [Expr] {
        use Expr::*;
        match self {
            Member(one, _) | Deref(one) | Borrow(one) | BorrowMut(one) | Unary(_, one) => {
                slice::from_mut(one)
            }
            Cast { value, .. } | Block(_, value) => slice::from_mut(value),
            Index(two) | Binary(_, two) | Logical(_, two) | Comparison { operands: two, .. } => {
                &mut two[..]
            }
            If(three) => &mut three[..],
            Call(_, all) => all,
            _ => &mut [],
        }
    }

    /// Calls `visit` on this and on all within it.
    pub(crate) fn walk<'t>(&'t self, visit: &mut impl FnMut(Node<'t>)) {
        visit(Node::Expr(self));
        if let Expr::Block(statements, _) = self {
            nodes(statements, visit);
        }
        self.operands().iter().for_each(|operand| operand.walk(visit));
    }

    pub(crate) fn has(&self, test: impl Fn(&Expr) -> bool) -> bool {
        let mut is_found = false;
        self.walk(&mut |node| is_found |= matches!(node, Node::Expr(part) if test(part)));
        is_found
    }

    /// Calls `visit` on each block within it, the inner ones first.
    fn blocks_mut(&mut self, visit: &mut impl FnMut(&mut Block)) {
        if let Expr::Block(statements, _) = self {
            blocks_mut(statements, visit);
        }
        self.operands_mut().iter_mut().for_each(|operand| operand.blocks_mut(visit));
    }

    /// Calls `visit` on its operands and then on itself, but not on the statements of its blocks.
    fn parts_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        self.operands_mut().iter_mut().for_each(|operand| operand.parts_mut(visit));
        visit(self);
    }
}

impl Stmt {
    /// Returns its own expressions, in the order of their evaluation.
    pub(crate) fn expressions(&self) -> Vec<&Expr> {
        use StmtKind::*;
        match &self.kind {
            Let(_, value) | Return(value) | Loop { condition: value, .. } => value.iter().collect(),
            Evaluate(value) | Diverge(value) | Tail(value) | If { condition: value, .. } => {
                vec![value]
            }
            Assign { place, value } => vec![value, place],
            Match { subject, arms } => {
                [subject].into_iter().chain(arms.iter().flat_map(|arm| &arm.values)).collect()
            }
            Labeled { .. } | Break(_) | Continue(_) | Comment { .. } | Note(_) => Vec::new(),
        }
    }

    pub(crate) fn expressions_mut(&mut self) -> Vec<&mut Expr> {
        use StmtKind::*;
        match &mut self.kind {
            Let(_, value) | Return(value) | Loop { condition: value, .. } => {
                value.iter_mut().collect()
            }
            Evaluate(value) | Diverge(value) | Tail(value) | If { condition: value, .. } => {
                vec![value]
            }
            Assign { place, value } => vec![value, place],
            Match { subject, arms } => {
                let values = arms.iter_mut().flat_map(|arm| &mut arm.values);
                [subject].into_iter().chain(values).collect()
            }
            Labeled { .. } | Break(_) | Continue(_) | Comment { .. } | Note(_) => Vec::new(),
        }
    }

    /// Returns its branches or its body.
    pub(crate) fn blocks(&self) -> Vec<&Block> {
        match &self.kind {
            StmtKind::If { then, otherwise, .. } => vec![then, otherwise],
            StmtKind::Match { arms, .. } => arms.iter().map(|arm| &arm.body).collect(),
            StmtKind::Loop { body, .. } | StmtKind::Labeled { body, .. } => vec![body],
            _ => Vec::new(),
        }
    }

    pub(crate) fn blocks_mut(&mut self) -> Vec<&mut Block> {
        match &mut self.kind {
            StmtKind::If { then, otherwise, .. } => vec![then, otherwise],
            StmtKind::Match { arms, .. } => arms.iter_mut().map(|arm| &mut arm.body).collect(),
            StmtKind::Loop { body, .. } | StmtKind::Labeled { body, .. } => vec![body],
            _ => Vec::new(),
        }
    }
}

/// Calls `visit` on each statement and expression, the outer ones first.
pub(crate) fn nodes<'t>(block: &'t [Stmt], visit: &mut impl FnMut(Node<'t>)) {
    for statement in block {
        visit(Node::Stmt(statement));
        statement.expressions().into_iter().for_each(|expression| expression.walk(visit));
        statement.blocks().into_iter().for_each(|inner| nodes(inner, visit));
    }
}

pub(crate) fn expressions<'t>(block: &'t [Stmt], mut visit: impl FnMut(&'t Expr)) {
    nodes(block, &mut |node| {
        if let Node::Expr(expression) = node {
            visit(expression);
        }
    });
}

pub(crate) fn has_expression(block: &[Stmt], test: impl Fn(&Expr) -> bool) -> bool {
    let mut is_found = false;
    expressions(block, |expression| is_found |= test(expression));
    is_found
}

pub(crate) fn has_statement(block: &[Stmt], test: impl Fn(&StmtKind) -> bool) -> bool {
    let mut is_found = false;
    nodes(block, &mut |node| is_found |= matches!(node, Node::Stmt(found) if test(&found.kind)));
    is_found
}

/// Returns the index of the last statement that is not a comment or a note.
pub(crate) fn last_code(block: &[Stmt]) -> Option<usize> {
    block.iter().rposition(|statement| !statement.is_remark())
}

/// Returns whether the code needs `lex` or `lexer`.
pub(crate) fn uses_scanner(block: &[Stmt]) -> bool {
    has_expression(block, |part| matches!(part, Expr::Scanner | Expr::Query(_) | Expr::Extra(_)))
}

/// Calls `visit` on each block, the inner ones first and `block` itself last.
pub(crate) fn blocks_mut(block: &mut Block, visit: &mut impl FnMut(&mut Block)) {
    for statement in block.iter_mut() {
        statement.expressions_mut().into_iter().for_each(|expression| expression.blocks_mut(visit));
        statement.blocks_mut().into_iter().for_each(|inner| blocks_mut(inner, visit));
    }
    visit(block);
}

pub(crate) fn statements_mut(block: &mut Block, mut visit: impl FnMut(&mut Stmt)) {
    blocks_mut(block, &mut |inner| inner.iter_mut().for_each(&mut visit));
}

pub(crate) fn expressions_mut(block: &mut Block, mut visit: impl FnMut(&mut Expr)) {
    statements_mut(block, |statement| {
        statement.expressions_mut().into_iter().for_each(|part| part.parts_mut(&mut visit));
    });
}

/// Replaces each statement, at any depth, by those that `replace` returns for it. They all keep its place.
pub(crate) fn replace_statements(block: &mut Block, mut replace: impl FnMut(Stmt) -> Block) {
    blocks_mut(block, &mut |inner| {
        for statement in std::mem::take(inner) {
            let at = statement.at;
            let placed = |new: Stmt| Stmt { at: new.at.or(at), ..new };
            inner.extend(replace(statement).into_iter().map(placed));
        }
    });
}

/// Gives the statements that have no place yet this one.
pub(crate) fn place_at(block: &mut Block, at: usize) {
    statements_mut(block, |statement| statement.at = statement.at.or(Some(at)));
}

/// Returns a copy that has variables of its own.
pub(crate) fn duplicate(block: &Block) -> Block {
    let mut copy = block.clone();
    let mut renamed = FxHashMap::default();
    statements_mut(&mut copy, |statement| {
        if let StmtKind::Let(local, _) = &mut statement.kind {
            let new = Local::new(local.name(), local.kind().cloned());
            renamed.insert(std::mem::replace(local, new.clone()), new);
        }
    });
    expressions_mut(&mut copy, |expression| {
        if let Expr::Local(local) = expression
            && let Some(new) = renamed.get(local)
        {
            *local = new.clone();
        }
    });
    copy
}

pub(crate) fn node_count(block: &[Stmt]) -> usize {
    let mut count = 0;
    nodes(block, &mut |_| count += 1);
    count
}

/// Returns a bound on how deeply the printed code nests, as the limit `max-nesting` counts that.
pub(crate) fn depth(block: &[Stmt]) -> usize {
    block.iter().map(statement_depth).max().unwrap_or(0)
}

fn statement_depth(statement: &Stmt) -> usize {
    let own = statement.expressions().into_iter().map(expression_depth).max().unwrap_or(0);
    let deepest_block =
        || statement.blocks().into_iter().map(|inner| depth(inner)).max().unwrap_or(0);
    let inner = match &statement.kind {
        // The limit counts a statement's length too, and each `else if` adds to that.
        StmtKind::If { condition, .. } => length(condition).max(1) + deepest_block(),
        StmtKind::Match { .. } => 2 + deepest_block(),
        _ => 1 + deepest_block(),
    };
    inner.max(1 + own)
}

fn expression_depth(expression: &Expr) -> usize {
    let deepest = || expression.operands().iter().map(expression_depth).max().unwrap_or(0);
    match expression {
        Expr::Block(statements, _) => 1 + depth(statements).max(deepest()),
        Expr::Binary(_, pair) | Expr::Logical(_, pair) => {
            1 + expression_depth(&pair[0]).max(length(&pair[0]) + expression_depth(&pair[1]))
        }
        Expr::If(_) => 2 + deepest(),
        _ => 1 + deepest(),
    }
}

/// Returns how many levels an expression's length is worth: one for each operand that is no literal.
fn length(expression: &Expr) -> usize {
    match expression {
        Expr::Integer(..) | Expr::Byte(_) => 0,
        Expr::Binary(..) | Expr::Logical(..) | Expr::Comparison { .. } => {
            expression.operands().iter().map(length).sum()
        }
        _ => 1,
    }
}
