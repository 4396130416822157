//! What happens after an action for the end of input.
//!
//! flex runs such an action at every call of `yylex`, and lexgen runs it once. The difference shows
//! if the action has opened another file, or if it could do something else the next time.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Context;
use crate::facts::Owner;
use crate::rust::flow::{Graph, Step, StepId};
use crate::rust::{
    Block, Callee, Expr, Field, FieldId, FixedField, FunctionId, Request, Stmt, StmtKind, Variant,
    walk,
};

enum Sequel {
    /// The scan ends.
    Stop,
    /// The scanner goes on in the file that `yyin` is now.
    NextFile,
    /// The action runs again.
    Again,
}

/// Adds to each way out of the action what has to happen there.
pub(super) fn finish(action: &mut Block, context: &Context) {
    let has_branches = walk::has_statement(action, |kind| {
        matches!(kind, StmtKind::If { .. } | StmtKind::Match { .. } | StmtKind::Loop { .. })
    }) || walk::has_expression(action, |part| matches!(part, Expr::If(_)));
    action.push(StmtKind::Return(None).into());

    let graph = Graph::new(action);
    let after = |test: &dyn Fn(&Step) -> bool| -> FxHashSet<StepId> {
        graph.after(&graph.find(|step| test(&graph[step])), |_| false)
    };
    let after_next_file = after(&sets_input);
    let after_new_mode = after(&|step| changes_mode(step, context));
    let after_effect = after(&changes_state);
    // `yywrap` runs before the action each time.
    let wrap_has_effect = context.features.have_state.contains(&Owner::Wrap);
    let mut sequels = FxHashMap::default();
    for (id, step) in graph.steps() {
        let Some(StmtKind::Return(value)) = step.finished() else { continue };
        let sequel = match value {
            _ if after_next_file.contains(&id) => Sequel::NextFile,
            // In another mode, the scanner runs that mode's action by itself.
            Some(Expr::Call(Callee::Variant(Variant::End), _)) if after_new_mode.contains(&id) => {
                continue;
            }
            Some(Expr::Call(Callee::Variant(Variant::End), _)) => Sequel::Stop,
            _ if has_branches && (wrap_has_effect || after_effect.contains(&id)) => Sequel::Again,
            _ => continue,
        };
        sequels.insert(step.statement.id, sequel);
    }

    walk::replace_statements(action, |statement| match sequels.get(&statement.id) {
        None => vec![statement],
        Some(Sequel::Stop) => vec![Stmt::returning(Expr::request(Request::Stop, None))],
        Some(Sequel::NextFile) => vec![read_next_file(), statement],
        Some(Sequel::Again) => {
            vec![Stmt::evaluate(Expr::request(Request::ScanAgain, None)), statement]
        }
    });
}

pub(super) fn read_next_file() -> Stmt {
    let contents = Expr::Extra(Field::fixed(FixedField::Yyin)).borrow().method("read_all", []);
    Stmt::evaluate(Expr::request(Request::Include, Some(contents)))
}

/// Returns whether all that an action does is to end the scan.
pub(super) fn only_stops(action: &Block) -> bool {
    let first = action.iter().find(|statement| !statement.is_remark());
    first.is_some_and(|first| {
        first.kind == StmtKind::Return(Some(Expr::request(Request::Stop, None)))
    })
}

fn sets_input(step: &Step) -> bool {
    let Some(StmtKind::Assign { place: Expr::Extra(field), .. }) = step.finished() else {
        return false;
    };
    field.id == FieldId::Fixed(FixedField::Yyin)
}

fn changes_mode(step: &Step, context: &Context) -> bool {
    match step.evaluated() {
        Some(Expr::Call(Callee::Request(request), _)) => {
            matches!(request, Request::Begin | Request::Push | Request::Pop)
        }
        Some(Expr::Call(Callee::Function(FunctionId::Helper(name, _)), _)) => {
            context.features.change_mode.contains(&Owner::function(name))
        }
        _ => false,
    }
}

/// Returns whether a step may change something that outlives the action, apart from the mode.
fn changes_state(step: &Step) -> bool {
    match (step.finished(), step.evaluated()) {
        (Some(StmtKind::Assign { place, .. }), _) => place.field().is_some(),
        (_, Some(Expr::BorrowMut(place))) => place.field().is_some(),
        (_, Some(Expr::Call(Callee::Function(FunctionId::Helper(..)), operands))) => {
            operands.first() == Some(&Expr::Scanner)
        }
        (_, Some(Expr::Call(Callee::Stub(_), _))) => true,
        _ => false,
    }
}
