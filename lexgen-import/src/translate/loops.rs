//! Loops and jumps.

use super::body::{Body, Exit};
use super::{assignments, expressions, statements};
use crate::c::tree::{Expression, Statement, StatementKind};
use crate::reason::{Reason, Translated, Unsupported};
use crate::rust::{Block, Expr, Label, Stmt, StmtKind, walk};
use crate::types::Type;

/// With more labels than this in one block, its `goto`s are left to port.
const MAX_LABELS: usize = 16;

/// Each label adds a block to those that C has, so the parser's limit on depth does not bound these.
const MAX_TARGETS: usize = 250;

/// Something that a jump can leave.
pub(super) struct JumpTarget {
    label: Label,
    kind: Kind,
}

pub(super) enum Kind {
    /// A loop, with the step of its `for`, which has to run before each `continue`.
    Loop(Block),
    /// `do { .. } while (0)`
    Once,
    /// The body of another `do`, which `continue` leaves for its test.
    Round,
    Switch,
    /// The statements before this label.
    Skippable(String),
}

/// Returns what `translate` makes within a new target, and the label that its jumps use.
pub(super) fn within<T>(
    body: &mut Body,
    kind: Kind,
    translate: impl FnOnce(&mut Body) -> Result<T, Unsupported>,
) -> Result<(Label, T), Unsupported> {
    let label = Label::new(match kind {
        Kind::Loop(_) => "repeat",
        Kind::Once => "once",
        Kind::Round => "round",
        Kind::Switch => "switch",
        Kind::Skippable(_) => "skip",
    });
    body.targets.push(JumpTarget { label: label.clone(), kind });
    let translated = translate(body);
    body.targets.pop();
    Ok((label, translated?))
}

fn labeled(
    body: &mut Body,
    kind: Kind,
    translate: impl FnOnce(&mut Body) -> Result<Block, Unsupported>,
) -> Result<Stmt, Unsupported> {
    let (label, body) = within(body, kind, translate)?;
    Ok(StmtKind::Labeled { label, body }.into())
}

/// Returns the first statement with a `goto`, and the last label that one before it goes to.
pub(super) fn forward_jump(statements: &[Statement]) -> Option<[usize; 2]> {
    let label = |at: usize| {
        if let StatementKind::Label(name) = &statements[at].kind { Some((at, name)) } else { None }
    };
    let labels = Vec::from_iter((0..statements.len()).filter_map(label));
    if labels.len() > MAX_LABELS {
        return None;
    }
    let goes_to = |statement: &Statement, label: &str| {
        statement.has(|kind| matches!(kind, StatementKind::Goto(name) if name == label))
    };
    let jumps = Vec::from_iter(labels.iter().filter_map(|(at, label)| {
        Some([statements[..*at].iter().position(|statement| goes_to(statement, label))?, *at])
    }));
    let [first, last] = [jumps.iter().map(|jump| jump[0]).min()?, jumps.last()?[1]];
    // A variable of the block would not be in scope after it.
    let declares = statements[first..last]
        .iter()
        .any(|statement| matches!(statement.kind, StatementKind::Declaration(_)));
    if declares { None } else { Some([first, last]) }
}

/// Translates the statements that a `goto` to `label` can pass over.
pub(super) fn skippable(
    body: &mut Body,
    skipped: &[Statement],
    label: &Statement,
) -> Result<Stmt, Unsupported> {
    match &label.kind {
        StatementKind::Label(name) if body.targets.len() < MAX_TARGETS => {
            labeled(body, Kind::Skippable(name.clone()), |body| {
                statements::sequence(body, skipped, label.span.start)
            })
        }
        _ => Err(Reason::TooLarge.at(label.span)),
    }
}

pub(super) fn jump(body: &mut Body, jump: &StatementKind) -> Translated<Block> {
    let is_target = |target: &&JumpTarget| match (jump, &target.kind) {
        (StatementKind::Goto(wanted), Kind::Skippable(name)) => wanted == name,
        (StatementKind::Goto(_), _) | (_, Kind::Skippable(_)) => false,
        (StatementKind::Continue, Kind::Switch) | (StatementKind::Break, Kind::Round) => false,
        _ => true,
    };
    match (jump, body.targets.iter().rfind(is_target)) {
        (StatementKind::Continue, Some(JumpTarget { label, kind: Kind::Loop(step) })) => {
            let mut block = walk::duplicate(step);
            block.push(StmtKind::Continue(label.clone()).into());
            body.spend_fuel(walk::node_count(&block))?;
            Ok(block)
        }
        (_, Some(JumpTarget { label, .. })) => Ok(vec![StmtKind::Break(label.clone()).into()]),
        (StatementKind::Goto(_), None) => Err(Reason::Goto),
        // An action is a case of a `switch` in a loop.
        (_, None) if matches!(body.exit, Exit::Action | Exit::EndAction) => {
            Ok(vec![StmtKind::Return(None).into()])
        }
        (_, None) => Err(Reason::LeavesHook),
    }
}

/// Returns a loop's condition, unless that is always true.
fn condition(
    body: &mut Body,
    statement: &Statement,
    test: &Expression,
) -> Result<Option<Expr>, Unsupported> {
    let translated = expressions::condition(body, test);
    let value = statements::condition_or_stub(body, statement, translated, Type::Bool)?;
    Ok(if value.constant.is_some_and(|known| known != 0) { None } else { Some(value.code) })
}

pub(super) fn while_or_for(
    body: &mut Body,
    statement: &Statement,
    test: &Expression,
    step: Option<&Expression>,
    repeated: &Statement,
) -> Result<Block, Unsupported> {
    let condition = condition(body, statement, test)?;
    let step = step.map_or(Ok(Vec::new()), |step| assignments::effects(body, step));
    let step = step.map_err(|reason| reason.at(statement.span))?;
    let (label, mut block) =
        within(body, Kind::Loop(step.clone()), |body| statements::single(body, repeated))?;
    block.extend(step);
    Ok(vec![StmtKind::Loop { label, condition, body: block }.into()])
}

pub(super) fn do_while(
    body: &mut Body,
    statement: &Statement,
    repeated: &Statement,
    test: &Expression,
) -> Result<Block, Unsupported> {
    let run = |body: &mut Body| statements::single(body, repeated);
    if body.constant_value(test) == Some(0) {
        return Ok(vec![labeled(body, Kind::Once, run)?]);
    }
    let (label, round) =
        within(body, Kind::Loop(Vec::new()), |body| labeled(body, Kind::Round, run))?;
    let mut block = vec![round];
    if let Some(condition) = condition(body, statement, test)? {
        block.push(Stmt::if_then(condition.negated(), vec![StmtKind::Break(label.clone()).into()]));
    }
    Ok(vec![StmtKind::Loop { label, condition: None, body: block }.into()])
}
