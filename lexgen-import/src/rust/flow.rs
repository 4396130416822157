//! The graph of a function's control flow.
//!
//! Its nodes are steps: one for each statement, and one for each expression. Every question that the
//! passes ask is of one form: which steps can follow, or precede, these ones without passing those?

use std::ops::Index;

use rustc_hash::FxHashSet;

use super::{Block, Expr, Label, Stmt, StmtKind, walk};

pub(crate) type StepId = usize;

#[derive(Clone, Copy)]
pub(crate) struct Step<'t> {
    /// The innermost statement that it belongs to.
    pub(crate) statement: &'t Stmt,
    pub(crate) work: Work<'t>,
}

#[derive(Clone, Copy)]
pub(crate) enum Work<'t> {
    /// The statement starts.
    Start,
    /// This node is evaluated, after its operands. The variable that is assigned to is not evaluated.
    Evaluate(&'t Expr),
    /// A statement that has no blocks takes effect, after its expressions.
    Finish,
}

impl<'t> Step<'t> {
    /// Returns the statement, if this is the step at which it takes effect.
    pub(crate) fn finished(&self) -> Option<&'t StmtKind> {
        if let Work::Finish = self.work { Some(&self.statement.kind) } else { None }
    }

    pub(crate) fn evaluated(&self) -> Option<&'t Expr> {
        if let Work::Evaluate(expression) = self.work { Some(expression) } else { None }
    }
}

#[derive(Default)]
pub(crate) struct Graph<'t> {
    steps: Vec<Step<'t>>,
    successors: Vec<Vec<StepId>>,
    predecessors: Vec<Vec<StepId>>,
}

impl<'t> Graph<'t> {
    /// Numbers the statements of `body`, and returns its graph.
    pub(crate) fn new(body: &'t mut Block) -> Graph<'t> {
        let mut count = 0;
        walk::statements_mut(body, |statement| {
            count += 1;
            statement.id = count;
        });
        let mut builder = Builder::default();
        builder.block(body);
        builder.graph
    }

    pub(crate) fn steps(&self) -> impl Iterator<Item = (StepId, &Step<'t>)> {
        self.steps.iter().enumerate()
    }

    pub(crate) fn find(&self, test: impl Fn(StepId) -> bool) -> Vec<StepId> {
        (0..self.steps.len()).filter(|&step| test(step)).collect()
    }

    /// Returns the steps that can follow one of `starts`. A step that `stops` is the last on its path.
    pub(crate) fn after(
        &self,
        starts: &[StepId],
        stops: impl Fn(StepId) -> bool,
    ) -> FxHashSet<StepId> {
        search(&self.successors, starts, stops)
    }

    /// Returns the steps that can precede one of `ends`. A step that `stops` is the first on its path.
    pub(crate) fn before(
        &self,
        ends: &[StepId],
        stops: impl Fn(StepId) -> bool,
    ) -> FxHashSet<StepId> {
        search(&self.predecessors, ends, stops)
    }

    /// Returns the steps that can follow the start of the function.
    pub(crate) fn after_start(&self, stops: impl Fn(StepId) -> bool) -> FxHashSet<StepId> {
        if self.steps.is_empty() { FxHashSet::default() } else { self.after(&[0], stops) }
    }
}

impl<'t> Index<StepId> for Graph<'t> {
    type Output = Step<'t>;

    fn index(&self, step: StepId) -> &Step<'t> {
        &self.steps[step]
    }
}

fn search(
    edges: &[Vec<StepId>],
    starts: &[StepId],
    stops: impl Fn(StepId) -> bool,
) -> FxHashSet<StepId> {
    let mut found = FxHashSet::default();
    let mut pending = starts.to_vec();
    while let Some(step) = pending.pop() {
        for &next in &edges[step] {
            if found.insert(next) && !stops(next) {
                pending.push(next);
            }
        }
    }
    found
}

#[derive(Default)]
struct Builder<'t> {
    graph: Graph<'t>,
    /// The steps from which control comes to the next one.
    open: Vec<StepId>,
    targets: Vec<JumpTarget<'t>>,
}

/// A loop or a labelled block that the builder is within.
struct JumpTarget<'t> {
    label: &'t Label,
    start: StepId,
    /// The steps from which control comes to what follows it.
    exits: Vec<StepId>,
}

impl<'t> Builder<'t> {
    fn add(&mut self, statement: &'t Stmt, work: Work<'t>) -> StepId {
        let step = self.graph.steps.len();
        self.graph.steps.push(Step { statement, work });
        self.graph.successors.push(Vec::new());
        self.graph.predecessors.push(Vec::new());
        self.go_to(step);
        self.open.push(step);
        step
    }

    fn go_to(&mut self, step: StepId) {
        for from in self.open.drain(..) {
            self.graph.successors[from].push(step);
            self.graph.predecessors[step].push(from);
        }
    }

    /// Adds some parts, of which exactly one runs.
    fn one_of<T>(&mut self, parts: impl IntoIterator<Item = T>, add: impl Fn(&mut Self, T)) {
        let fork = std::mem::take(&mut self.open);
        let mut joined = Vec::new();
        for part in parts {
            self.open.clone_from(&fork);
            add(self, part);
            joined.append(&mut self.open);
        }
        joined.sort_unstable();
        joined.dedup();
        self.open = joined;
    }

    fn block(&mut self, block: &'t [Stmt]) {
        block.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &'t Stmt) {
        let start = self.add(statement, Work::Start);
        match &statement.kind {
            StmtKind::Assign { place, value } => {
                self.expression(statement, value);
                self.assigned_place(statement, place);
            }
            _ => statement
                .expressions()
                .into_iter()
                .for_each(|part| self.expression(statement, part)),
        }
        match &statement.kind {
            StmtKind::If { .. } | StmtKind::Match { .. } => {
                self.one_of(statement.blocks(), |builder, branch| builder.block(branch));
            }
            StmtKind::Loop { label, condition, body } => {
                let exits = if condition.is_some() { self.open.clone() } else { Vec::new() };
                self.targets.push(JumpTarget { label, start, exits });
                self.block(body);
                self.go_to(start);
                self.leave_target();
            }
            StmtKind::Labeled { label, body } => {
                self.targets.push(JumpTarget { label, start, exits: Vec::new() });
                self.block(body);
                self.leave_target();
            }
            StmtKind::Break(label) => {
                if let Some(target) = self.targets.iter_mut().rfind(|target| target.label == label)
                {
                    target.exits.append(&mut self.open);
                }
            }
            StmtKind::Continue(label) => {
                if let Some(target) = self.targets.iter().rfind(|target| target.label == label) {
                    self.go_to(target.start);
                }
            }
            StmtKind::Return(_) | StmtKind::Tail(_) | StmtKind::Diverge(_) => {
                self.add(statement, Work::Finish);
                self.open.clear();
            }
            _ => {
                self.add(statement, Work::Finish);
            }
        }
    }

    fn leave_target(&mut self) {
        if let Some(target) = self.targets.pop() {
            self.open.extend(target.exits);
        }
    }

    /// Setting a variable or a member of it reads nothing. Setting an element reads the vector.
    fn assigned_place(&mut self, statement: &'t Stmt, place: &'t Expr) {
        match place {
            Expr::Local(_) | Expr::Extra(_) => {}
            Expr::Member(owner, _) => self.assigned_place(statement, owner),
            _ => self.expression(statement, place),
        }
    }

    fn expression(&mut self, statement: &'t Stmt, expression: &'t Expr) {
        let add = |builder: &mut Self, part: Option<&'t Expr>| {
            part.into_iter().for_each(|part| builder.expression(statement, part));
        };
        match expression {
            Expr::Logical(_, operands) => {
                self.expression(statement, &operands[0]);
                self.one_of([Some(&operands[1]), None], add);
            }
            Expr::If(parts) => {
                self.expression(statement, &parts[0]);
                self.one_of([Some(&parts[1]), Some(&parts[2])], add);
            }
            Expr::Block(statements, value) => {
                self.block(statements);
                self.expression(statement, value);
            }
            _ => expression.operands().iter().for_each(|part| self.expression(statement, part)),
        }
        self.add(statement, Work::Evaluate(expression));
    }
}
