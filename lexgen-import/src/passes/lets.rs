//! C declares its variables first and sets them later, and may set one that it never reads. rustc
//! warns of both, and of a `mut` that is not needed.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::rust::flow::{Graph, Step, StepId};
use crate::rust::{Block, Builtin, Callee, Expr, Function, Local, Stmt, StmtKind, walk};
use crate::types::Type;

/// Dropping one store can leave another unread. Only a contrived chain of them is longer than this.
const MAX_ROUNDS: usize = 100;

/// A statement that sets a variable, or a member of one.
struct Store<'t> {
    local: &'t Local,
    /// `None` for a `let` without a value.
    value: Option<&'t Expr>,
    is_whole: bool,
}

fn store(statement: &StmtKind) -> Option<Store<'_>> {
    match statement {
        StmtKind::Let(local, value) => Some(Store { local, value: value.as_ref(), is_whole: true }),
        StmtKind::Assign { place, value } => {
            let mut whole = place;
            while let Expr::Member(owner, _) = whole {
                whole = owner;
            }
            let Expr::Local(local) = whole else { return None };
            Some(Store { local, value: Some(value), is_whole: matches!(place, Expr::Local(_)) })
        }
        _ => None,
    }
}

/// Returns whether a statement only works out a variable's next value from its last, as `n = n | 1`
/// does. That is no use of the variable, unless something else reads the result.
fn only_updates(statement: &StmtKind, local: &Local) -> bool {
    let is_read = |part: &Expr| matches!(part, Expr::Local(read) if read == local);
    store(statement).is_some_and(|store| {
        store.local == local
            && store.value.is_some_and(|value| value.is_pure() && value.has(is_read))
    })
}

/// Drops each store whose value nothing can read, and keeps what working out that value does.
pub(super) fn drop_dead_stores(body: &mut Block) {
    for _ in 0..MAX_ROUNDS {
        walk::replace_statements(body, without_no_ops);
        let dead = dead_stores(&Graph::new(body));
        if dead.is_empty() {
            return;
        }
        walk::replace_statements(body, |statement| match statement.kind {
            _ if !dead.contains(&statement.id) => vec![statement],
            StmtKind::Let(local, Some(value)) => {
                let mut statements = value.into_effects();
                statements.push(StmtKind::Let(local, None).into());
                statements
            }
            StmtKind::Assign { value, .. } => value.into_effects(),
            _ => vec![statement],
        });
    }
}

/// Returns what is left of a statement without its empty branches, or of an assignment to itself.
fn without_no_ops(statement: Stmt) -> Block {
    match statement.kind {
        StmtKind::Assign { place, value } if place == value => Vec::new(),
        StmtKind::Assign {
            place,
            value: Expr::Call(Callee::Builtin(Builtin { name: "clone", .. }), cloned),
        } if cloned[0].operands() == [place.clone()] => Vec::new(),
        StmtKind::If { condition, then, otherwise } if then.is_empty() && !otherwise.is_empty() => {
            vec![Stmt::if_then(condition.negated(), otherwise)]
        }
        StmtKind::If { condition, then, .. } if then.is_empty() && condition.is_pure() => {
            Vec::new()
        }
        _ => vec![statement],
    }
}

/// Returns the numbers of the statements that store a value which is not live.
fn dead_stores(graph: &Graph) -> FxHashSet<usize> {
    let mut reads = FxHashMap::<&Local, Vec<StepId>>::default();
    let mut stores = FxHashMap::<&Local, Vec<StepId>>::default();
    for (id, step) in graph.steps() {
        if let Some(Expr::Local(local)) = step.evaluated()
            && !only_updates(&step.statement.kind, local)
        {
            reads.entry(local).or_default().push(id);
        }
        if let Some(Store { local, value: Some(_), .. }) = step.finished().and_then(store) {
            stores.entry(local).or_default().push(id);
        }
    }

    let mut dead = FxHashSet::default();
    for (local, stores) in stores {
        let overwrites = |statement: &StmtKind| {
            let is_set =
                store(statement).is_some_and(|store| store.local == local && store.is_whole);
            is_set && !only_updates(statement, local)
        };
        let reads = reads.remove(local).unwrap_or_default();
        let live = graph.before(&reads, |step| graph[step].finished().is_some_and(overwrites));
        let unread = stores.into_iter().filter(|step| !live.contains(step));
        dead.extend(unread.map(|step| graph[step].statement.id));
    }
    dead
}

/// Moves each `let` that has no value down to its variable's first use, and joins it with an
/// assignment there. One whose variable is never used is dropped.
pub(super) fn place(body: &mut Block) {
    // Inner blocks come first, so each variable is placed from the block that declares it.
    walk::blocks_mut(body, &mut |block| {
        let is_bare = |statement: &mut Stmt| matches!(statement.kind, StmtKind::Let(_, None));
        let mut unplaced = FxHashSet::default();
        for statement in block.extract_if(.., is_bare) {
            if let StmtKind::Let(local, _) = statement.kind {
                unplaced.insert(local);
            }
        }
        declare_in(block, &unplaced);
    });
}

/// Declares those of `unplaced` that `block` uses, which nothing outside it does.
fn declare_in(block: &mut Block, unplaced: &FxHashSet<Local>) {
    if unplaced.is_empty() {
        return;
    }
    let used = Vec::from_iter(block.chunks(1).map(|statement| used_in(statement, unplaced)));
    let mut last_user = FxHashMap::default();
    for (at, locals) in used.iter().enumerate() {
        last_user.extend(locals.iter().map(|local| (local, at)));
    }

    for (at, mut statement) in std::mem::take(block).into_iter().enumerate() {
        let mut for_branches = vec![FxHashSet::default(); statement.blocks().len()];
        for local in &used[at] {
            // Only the first user still finds the variable here.
            let Some(last) = last_user.remove(local) else { continue };
            if let Some(branch) = only_branch_using(&statement, local)
                && last == at
            {
                for_branches[branch].insert(local.clone());
            } else if let StmtKind::Assign { place: Expr::Local(assigned), value } =
                &mut statement.kind
                && assigned == local
                && !value.has(|part| *part == Expr::Local(local.clone()))
            {
                statement.kind = StmtKind::Let(local.clone(), Some(value.take()));
            } else {
                block.push(StmtKind::Let(local.clone(), None).into());
            }
        }
        for (branch, locals) in statement.blocks_mut().into_iter().zip(for_branches) {
            declare_in(branch, &locals);
        }
        block.push(statement);
    }
}

/// Returns those of `locals` that the statements mention, in order.
fn used_in(statements: &[Stmt], locals: &FxHashSet<Local>) -> Vec<Local> {
    let mut used = Vec::new();
    walk::expressions(statements, |expression| match expression {
        Expr::Local(local) if locals.contains(local) => used.push(local.clone()),
        _ => {}
    });
    used
}

fn only_branch_using(statement: &Stmt, local: &Local) -> Option<usize> {
    let is_use = |part: &Expr| matches!(part, Expr::Local(used) if used == local);
    if statement.expressions().iter().any(|expression| expression.has(is_use)) {
        return None;
    }
    let branches = statement.blocks();
    let mut users = (0..branches.len()).filter(|&at| walk::has_expression(branches[at], is_use));
    match (users.next(), users.next()) {
        (Some(only), None) => Some(only),
        _ => None,
    }
}

/// Returns the variables that are changed once they have a value.
pub(super) fn mutable_variables(function: &mut Function) -> FxHashSet<Local> {
    let graph = Graph::new(&mut function.body);
    let mut mutable = FxHashSet::default();
    let mut declared_bare = FxHashMap::<&Local, (StepId, Vec<StepId>)>::default();
    for (id, step) in graph.steps() {
        if let Some(StmtKind::Let(local, None)) = step.finished() {
            declared_bare.insert(local, (id, Vec::new()));
        }
        let Some(place) = changed_place(step) else { continue };
        let Expr::Local(local) = place.base() else { continue };
        match (declared_bare.get_mut(local), step.finished()) {
            // What a reference points at can change without `mut`.
            _ if matches!(local.kind(), Some(Type::LentBuffer | Type::Reference(_))) => {}
            (Some((_, assignments)), Some(_)) if matches!(place, Expr::Local(_)) => {
                assignments.push(id)
            }
            _ => {
                mutable.insert(local.clone());
            }
        }
    }
    // A variable that is declared without a value may be given one once.
    for (local, (declaration, assignments)) in declared_bare {
        let later = graph.after(&assignments, |step| step == declaration);
        if assignments.iter().any(|assignment| later.contains(assignment)) {
            mutable.insert(local.clone());
        }
    }
    mutable
}

fn changed_place<'t>(step: &Step<'t>) -> Option<&'t Expr> {
    match (step.finished(), step.evaluated()) {
        (Some(StmtKind::Assign { place, .. }), _) => Some(place),
        (_, Some(Expr::BorrowMut(place))) => Some(place),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::action;

    #[test]
    fn a_variable_is_declared_where_it_is_first_set() {
        let ported = action("int n;", "int a, unused; n = 7; a = n; n = a | 1;");
        assert_eq!(ported, "{ lex.extra.n = 7; let a = lex.extra.n; lex.extra.n = a | 1; }");
    }

    #[test]
    fn a_variable_that_each_branch_sets_once_needs_no_mut() {
        let ported = action("int n;", "int a = 0; if (n > 1) a = 2; else a = 3; n = a;");
        assert_eq!(
            ported,
            "{ let a: i32; if lex.extra.n > 1 { a = 2; } else { a = 3; } lex.extra.n = a; }"
        );
    }

    #[test]
    fn a_dead_store_keeps_its_effects() {
        let ported = action("", "int a = input(); a |= 1;");
        assert_eq!(ported, "lex.input();");
    }
}
