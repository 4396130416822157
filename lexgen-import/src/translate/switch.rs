//! `switch` becomes `match`. A case that falls through gets a copy of the next one's statements.

use rustc_hash::FxHashSet;

use super::body::Body;
use super::loops::{self, Kind};
use super::{expressions, statements};
use crate::c::tree::{Case, Expression, Statement, StatementKind};
use crate::reason::{Reason, Translated, Unsupported};
use crate::rust::unreached::drop_unreached;
use crate::rust::{Arm, Block, Expr, StmtKind, walk};
use crate::types::Type;
use crate::values::Value;
use crate::values::conversions::{convert, not_a_number, promote};

pub(super) fn switch(
    body: &mut Body,
    statement: &Statement,
    subject: &Expression,
    cases: &[Case],
) -> Result<Block, Unsupported> {
    let failed = |reason: Reason| reason.at(statement.span);
    if shares_variables(cases) {
        return Err(failed(Reason::SharedByCases));
    }
    let subject = integer(body, subject);
    let subject = statements::condition_or_stub(body, statement, subject, Type::INT)?;
    // Cases with no statements between them share an arm.
    let groups = Vec::from_iter(cases.split_inclusive(|case| !case.body.is_empty()));
    let (subject, mut arms) = patterns(body, subject, &groups).map_err(failed)?;

    let (label, bodies) = loops::within(body, Kind::Switch, |body| {
        let own = groups.iter().map(|group| &group[group.len() - 1].body);
        own.map(|own| statements::sequence(body, own, own.last().map_or(0, |last| last.span.end)))
            .collect()
    })?;
    fill(body, &mut arms, bodies).map_err(failed)?;

    let named =
        FxHashSet::from_iter(arms.iter().flat_map(|arm| &arm.values).filter_map(mode_number));
    if named.len() == body.symbols.modes.len() {
        arms.retain(|arm| !arm.values.is_empty());
    } else if arms.iter().all(|arm| !arm.values.is_empty()) {
        arms.push(Arm { values: Vec::new(), body: Vec::new() });
    }
    arms.sort_by_key(|arm| arm.values.is_empty());
    Ok(vec![
        StmtKind::Labeled { label, body: vec![StmtKind::Match { subject, arms }.into()] }.into(),
    ])
}

fn mode_number(value: &Expr) -> Option<usize> {
    if let Expr::Mode(number) = value { Some(*number) } else { None }
}

fn integer(body: &mut Body, expression: &Expression) -> Translated<Value> {
    let value = expressions::value(body, expression)?;
    if value.kind.integer().is_some() { Ok(value) } else { Err(not_a_number(&value)) }
}

/// Returns what is matched, and an arm with no body for each group of cases.
fn patterns(body: &mut Body, subject: Value, groups: &[&[Case]]) -> Translated<(Expr, Vec<Arm>)> {
    let mut labels = Vec::new();
    for group in groups {
        // A group with `default` needs none of its other labels.
        let written: Option<Vec<_>> = group.iter().map(|case| case.label.as_ref()).collect();
        labels.push(
            written
                .into_iter()
                .flatten()
                .map(|label| integer(body, label))
                .collect::<Translated<Vec<_>>>()?,
        );
    }
    let all_are = |test: fn(&Expr) -> bool| labels.iter().flatten().all(|label| test(&label.code));
    let keeps_type = subject.kind.is_byte()
        && all_are(|label| matches!(label, Expr::Byte(_) | Expr::Integer(0, _)))
        || subject.kind == Type::Mode && all_are(|label| matches!(label, Expr::Mode(_)));
    let subject = if keeps_type { subject } else { promote(subject)? };

    let mut arms = Vec::new();
    for own in labels {
        let values = own
            .into_iter()
            .map(|label| pattern(label, &subject.kind))
            .collect::<Translated<_>>()?;
        arms.push(Arm { values, body: Vec::new() });
    }
    Ok((subject.code, arms))
}

/// Returns a label as a name or a literal, unless its value is left to port.
fn pattern(label: Value, kind: &Type) -> Translated<Expr> {
    let label = convert(label, kind)?;
    Ok(match (label.constant, kind) {
        _ if label.code.is_pattern() => label.code,
        (Some(number), Type::Integer(kind)) => Value::integer(number, *kind).code,
        _ => label.code,
    })
}

/// Gives each arm its own statements, and those of the arms that it falls through to.
fn fill(body: &mut Body, arms: &mut [Arm], bodies: Vec<Block>) -> Translated<()> {
    for (at, mut own) in bodies.into_iter().enumerate().rev() {
        if drop_unreached(&mut own)
            && let Some(next) = arms.get(at + 1)
        {
            body.spend_fuel(walk::node_count(&next.body))?;
            own.extend(walk::duplicate(&next.body));
        }
        arms[at].body = own;
    }
    Ok(())
}

/// Returns whether a variable is declared in one case and used in a later one.
fn shares_variables(cases: &[Case]) -> bool {
    let mut declared = FxHashSet::default();
    for case in cases {
        let is_declared =
            |part: &Expression| part.name().is_some_and(|name| declared.contains(name));
        if case.body.iter().any(|statement| statement.has_expression(is_declared)) {
            return true;
        }
        for statement in &case.body {
            if let StatementKind::Declaration(declaration) = &statement.kind {
                declared
                    .extend(declaration.variables.iter().map(|variable| variable.name.as_str()));
            }
        }
    }
    false
}
