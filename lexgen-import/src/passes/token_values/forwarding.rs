//! Passes a value straight to its token, where nothing else needs it in a field of `extra`.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::token_operands;
use crate::rust::flow::Graph;
use crate::rust::{Block, Builtin, Callee, Expr, Field, Function, Stmt, StmtKind, walk};
use crate::types::Type;

pub(super) fn forward_stores(functions: &mut [Function]) {
    let kept = parts_read_later(functions);
    for function in functions {
        walk::blocks_mut(&mut function.body, &mut |block| skip_fields(block, &kept));
    }
}

/// Returns the parts that some function may read without having assigned to them itself.
fn parts_read_later(functions: &mut [Function]) -> FxHashSet<Rc<Field>> {
    let mut kept = FxHashSet::default();
    for function in functions {
        let graph = Graph::new(&mut function.body);
        let mut reads = FxHashMap::<&Rc<Field>, Vec<_>>::default();
        for (id, step) in graph.steps() {
            match step.evaluated() {
                Some(Expr::Extra(part)) if part.token_value().is_some() => {
                    reads.entry(part).or_default().push(id)
                }
                _ => {}
            }
        }
        for (part, reads) in reads {
            let unassigned = graph
                .after_start(|step| graph[step].finished().is_some_and(|kind| assigns(kind, part)));
            if reads.iter().any(|read| unassigned.contains(read)) {
                kept.insert(part.clone());
            }
        }
    }
    kept
}

fn assigns(statement: &StmtKind, part: &Rc<Field>) -> bool {
    matches!(statement, StmtKind::Assign { place: Expr::Extra(assigned), .. } if assigned == part)
}

/// Where `block` ends by returning a token, passes it the values that the block has assigned, and
/// not their fields. The fields that are `kept` still have to be assigned.
fn skip_fields(block: &mut Block, kept: &FxHashSet<Rc<Field>>) {
    let Some(end) = walk::last_code(block) else { return };
    let (earlier, last) = block.split_at_mut(end);
    let Some(values) = token_operands(&mut last[0]) else { return };
    let is_alone = values.len() == 1;
    let mut inlined = None;
    for value in values {
        let value = match value {
            Expr::Call(Callee::Builtin(Builtin { name: "Some", .. }), inner) => &mut inner[0],
            value => value,
        };
        let Some(part) = value.operands().first().unwrap_or(value).field().cloned() else {
            continue;
        };
        let Some(at) = earlier.iter().rposition(|statement| may_need(statement, &part)) else {
            continue;
        };
        if kept.contains(&part) || !assigns(&earlier[at].kind, &part) {
            continue;
        }
        *value = up_to_nul(earlier[at].expressions_mut()[0].take(), &part.kind);
        if is_alone && earlier[at + 1..].iter().all(Stmt::is_remark) {
            inlined = Some(at);
        } else {
            let name = part.token_value().and_then(|path| path.members.last());
            earlier[at].kind = Stmt::binding(name.map_or("value", String::as_str), value).kind;
        }
    }
    if let Some(at) = inlined {
        block.remove(at);
    }
}

/// Returns whether a statement may read or change the field, or leave it for someone else to read.
fn may_need(statement: &Stmt, part: &Rc<Field>) -> bool {
    let statement = std::slice::from_ref(statement);
    let uses = |expression: &Expr| match expression {
        Expr::Extra(field) => field == part,
        Expr::Call(Callee::Function(_) | Callee::Stub(_), operands) => {
            operands.first() == Some(&Expr::Scanner)
        }
        _ => false,
    };
    let leaves = |kind: &StmtKind| {
        matches!(kind, StmtKind::Return(_) | StmtKind::Break(_) | StmtKind::Continue(_))
    };
    walk::has_expression(statement, uses) || walk::has_statement(statement, leaves)
}

/// A token's text ends at its first NUL. Only a copy of a buffer can have more after that.
fn up_to_nul(value: Expr, kind: &Type) -> Expr {
    match value {
        Expr::Call(Callee::Builtin(Builtin { name: "to_vec", .. }), copied)
            if *kind == Type::Text =>
        {
            match &copied[0] {
                Expr::Bytes(literal) if !literal.contains(&0) => {
                    copied[0].clone().method("to_vec", [])
                }
                _ => Expr::library("strdup", copied),
            }
        }
        Expr::Local(_) | Expr::Call(Callee::Builtin(Builtin { name: "clone", .. }), _)
            if *kind == Type::Text =>
        {
            Expr::library(
                "strdup",
                vec![value.operands().first().cloned().unwrap_or(value.borrow())],
            )
        }
        value => value,
    }
}
