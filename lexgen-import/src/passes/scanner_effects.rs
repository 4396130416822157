//! What a step does to the scanner, itself or through the functions that it calls.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::rust::flow::{Graph, Step};
use crate::rust::{
    Builtin, Callee, Expr, Field, FieldId, FixedField, Function, FunctionId, Query, Request,
    StmtKind, Stream, Syntax,
};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum ScannerEffect {
    ReadsMatch,
    /// It reads the match from some offset on, which may lie past the end.
    ReadsFromOffset,
    Shortens,
    ReadsAhead,
    PutsBack,
    PutsBackFromEnd,
    /// It sets `yyin`, or reads standard input behind the scanner's back.
    TouchesInput,
    Scans,
    Restarts,
    /// It changes this part of `yylval`.
    Sets(Rc<Field>),
}

/// For each function, all that a call of it may do.
pub(super) struct Summaries(FxHashMap<FunctionId, FxHashSet<ScannerEffect>>);

impl Summaries {
    pub(super) fn gather(functions: &mut [Function]) -> Summaries {
        let mut callers = FxHashMap::<FunctionId, FxHashSet<FunctionId>>::default();
        let mut pending = Vec::new();
        for Function { id, body, .. } in functions {
            // Nothing calls an action.
            if id.is_among_rules() {
                continue;
            }
            for (_, step) in Graph::new(body).steps() {
                pending.extend(own_effects(step).into_iter().map(|effect| (id.clone(), effect)));
                if let Some(Expr::Call(Callee::Function(callee), _)) = step.evaluated() {
                    callers.entry(callee.clone()).or_default().insert(id.clone());
                }
            }
        }
        let mut all = FxHashMap::<FunctionId, FxHashSet<ScannerEffect>>::default();
        while let Some((function, effect)) = pending.pop() {
            if all.entry(function.clone()).or_default().insert(effect.clone()) {
                let callers = callers.get(&function).into_iter().flatten();
                pending.extend(callers.map(|caller| (caller.clone(), effect.clone())));
            }
        }
        Summaries(all)
    }

    /// Returns the effects of each step, by its number.
    pub(super) fn by_step(&self, graph: &Graph) -> Vec<Vec<ScannerEffect>> {
        graph.steps().map(|(_, step)| self.of_step(step)).collect()
    }

    fn of_step(&self, step: &Step) -> Vec<ScannerEffect> {
        match step.evaluated() {
            Some(Expr::Call(Callee::Function(callee), _)) => {
                self.0.get(callee).into_iter().flatten().cloned().collect()
            }
            _ => own_effects(step),
        }
    }
}

fn own_effects(step: &Step) -> Vec<ScannerEffect> {
    if let Some(StmtKind::Assign { place, .. }) = step.finished() {
        return change_of(place);
    }
    match step.evaluated() {
        Some(Expr::BorrowMut(place)) => change_of(place),
        Some(Expr::Query(Query::Text)) => vec![ScannerEffect::ReadsMatch],
        Some(Expr::StandardFile(Stream::Stdin)) => vec![ScannerEffect::TouchesInput],
        Some(Expr::Call(Callee::Stub(stub), _)) => {
            stub.sets.iter().cloned().map(ScannerEffect::Sets).collect()
        }
        Some(Expr::Call(Callee::Request(request), _)) => match request {
            Request::Less => vec![ScannerEffect::ReadsMatch, ScannerEffect::Shortens],
            Request::Input => vec![ScannerEffect::ReadsAhead],
            Request::Echo => vec![ScannerEffect::ReadsMatch],
            Request::Unput => vec![ScannerEffect::PutsBack],
            Request::UnputFromEnd => vec![ScannerEffect::PutsBackFromEnd],
            Request::Yylex => vec![ScannerEffect::Scans],
            Request::Restart => vec![ScannerEffect::Restarts],
            _ => Vec::new(),
        },
        Some(Expr::Call(Callee::Builtin(builtin), operands)) if takes_offset(builtin) => {
            match operands[..] {
                [_, Expr::Integer(0, _), ..] => Vec::new(),
                [Expr::Query(Query::Text), ..] => vec![ScannerEffect::ReadsFromOffset],
                _ => Vec::new(),
            }
        }
        _ => Vec::new(),
    }
}

/// Returns whether a function takes some text and then an offset into it.
fn takes_offset(builtin: &Builtin) -> bool {
    builtin.syntax == Syntax::Library
        && matches!(builtin.name, "at" | "after" | "strchr" | "strrchr" | "strstr")
}

fn change_of(place: &Expr) -> Vec<ScannerEffect> {
    match place.field() {
        Some(field) if field.token_value().is_some() => vec![ScannerEffect::Sets(field.clone())],
        Some(field) if field.id == FieldId::Fixed(FixedField::Yyin) => {
            vec![ScannerEffect::TouchesInput]
        }
        _ => Vec::new(),
    }
}
