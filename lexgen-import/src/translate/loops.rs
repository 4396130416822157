//! Loops and jumps.

use super::body::{Enclosing, Exit, Kind};
use super::translator::Translator;
use super::types::Type;
use super::value::Value;
use crate::c::tree::{Expression, Statement, StatementKind};
use crate::rust::lines::{self, Line};

/// With more labels than this in one block, its `goto`s are left to port.
const MOST_LABELS: usize = 16;

/// The first statement with a `goto`, and the last label that one before it goes to.
pub(crate) fn forward_jump(statements: &[Statement]) -> Option<[usize; 2]> {
    let labels =
        statements.iter().enumerate().filter_map(|(at, statement)| match &statement.kind {
            StatementKind::Label(name) => Some((at, name)),
            _ => None,
        });
    let labels =
        Some(Vec::from_iter(labels)).filter(|labels| (1..=MOST_LABELS).contains(&labels.len()))?;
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
    (!declares).then_some([first, last])
}

fn label(depth: usize, kind: &Kind) -> String {
    let stem = match kind {
        Kind::Loop(_) => "repeat",
        Kind::Once => "once",
        Kind::Round => "round",
        Kind::Switch => "switch",
        Kind::Skippable(_) => "skip",
    };
    if depth == 0 { format!("'{stem}") } else { format!("'{stem}_{}", depth + 1) }
}

impl Translator<'_> {
    /// Writes what `work` does, in a loop with this `head`, or else in a block if a jump needs one.
    pub(super) fn enclosed(
        &mut self,
        kind: Kind,
        head: &str,
        work: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Option<()> {
        self.body.enclosing.push(Enclosing { kind, is_broken_out_of: false, needs_label: false });
        let (body, done) = self.apart(work);
        let Enclosing { kind, is_broken_out_of, needs_label } = self.body.enclosing.pop()?;
        done?;
        let diverges = head == "loop" && !is_broken_out_of;
        match (needs_label, head) {
            (false, "") => self.body.lines.extend(body),
            (false, _) => self.body.lines.push(Line::Block { head: head.into(), body, diverges }),
            (true, _) => {
                let head = format!("{}: {head}", label(self.body.enclosing.len(), &kind))
                    .trim_end()
                    .into();
                self.body.lines.push(Line::Block { head, body, diverges });
            }
        }
        Some(())
    }

    pub(super) fn skippable(&mut self, statements: &[Statement], label: &Statement) -> Option<()> {
        let StatementKind::Label(name) = &label.kind else { return None };
        self.enclosed(Kind::Skippable(name.clone()), "", |translator| {
            translator.sequence(statements, label.span.start)
        })
    }

    pub(super) fn jump(&mut self, jump: &StatementKind) -> Option<()> {
        let is_target = |enclosing: &Enclosing| match (jump, &enclosing.kind) {
            (StatementKind::Goto(wanted), Kind::Skippable(name)) => wanted == name,
            (StatementKind::Goto(_), _)
            | (_, Kind::Skippable(_))
            | (StatementKind::Continue, Kind::Switch)
            | (StatementKind::Break, Kind::Round) => false,
            _ => true,
        };
        let Some(depth) = self.body.enclosing.iter().rposition(is_target) else {
            // An action is a case of a `switch` in a loop.
            let ends_action = matches!(self.body.exit, Exit::Action | Exit::EndAction)
                && !matches!(jump, StatementKind::Goto(_));
            ends_action.then(|| self.go_on_after_end())?;
            self.body.lines.push(Line::Return(None));
            return Some(());
        };
        let is_innermost = depth + 1 == self.body.enclosing.len();
        let target = &mut self.body.enclosing[depth];
        let keyword = match (jump, &target.kind) {
            (StatementKind::Continue, Kind::Loop(before)) => {
                self.fuel = self.fuel.checked_sub(before.len())?;
                self.body.lines.extend(before.iter().cloned());
                "continue"
            }
            _ => "break",
        };
        target.is_broken_out_of |= keyword == "break";
        let is_plain = is_innermost && matches!(target.kind, Kind::Loop(_));
        target.needs_label |= !is_plain;
        self.body.lines.push(Line::Jump(if is_plain {
            keyword.into()
        } else {
            format!("{keyword} {}", label(depth, &target.kind))
        }));
        Some(())
    }

    /// `while` and `for`.
    pub(super) fn repeat(
        &mut self,
        statement: &Statement,
        condition: &Expression,
        step: Option<&Expression>,
        body: &Statement,
    ) -> Option<()> {
        // Putting the match back from its end writes over nothing that is still to be read.
        let goes_forward = !statement.has_expression(Expression::is_minus);
        self.body.path.has_put_back |= goes_forward && body.mentions("unput");
        // A later round may see less of the match.
        self.body.has_text &= !body.mentions("yyless");
        let (before_test, test) = self.apart(|translator| {
            translator.deciding(statement, &Type::Bool, |inner| inner.condition(condition))
        });
        let test = test?;
        let (steps, done) =
            self.apart(|translator| step.map_or(Some(()), |step| translator.effect(step)));
        done?;
        let is_endless = test.constant.is_some_and(|known| known != 0);
        let is_plain = before_test.is_empty() && !is_endless;
        let head = if is_plain { format!("while {}", test.code) } else { "loop".into() };
        self.enclosed(Kind::Loop(steps.clone()), &head, |translator| {
            if !is_plain && !is_endless {
                translator.break_unless(statement, condition)?;
            } else {
                translator.body.lines.extend(before_test);
            }
            translator.sequence(std::slice::from_ref(body), body.span.end)?;
            if !lines::diverge(&translator.body.lines) {
                translator.body.lines.extend(steps);
            }
            Some(())
        })
    }

    pub(super) fn do_while(
        &mut self,
        statement: &Statement,
        body: &Statement,
        condition: &Expression,
    ) -> Option<()> {
        let run =
            |translator: &mut Self| translator.sequence(std::slice::from_ref(body), body.span.end);
        if self.constant_value(condition) == Some(0) {
            return self.enclosed(Kind::Once, "", run);
        }
        self.body.has_text &= !body.mentions("yyless");
        let continues = body.has(|kind| matches!(kind, StatementKind::Continue));
        self.enclosed(Kind::Loop(Vec::new()), "loop", |translator| {
            if continues { translator.enclosed(Kind::Round, "", run) } else { run(translator) }?;
            translator.break_unless(statement, condition)
        })
    }

    fn break_unless(&mut self, statement: &Statement, condition: &Expression) -> Option<()> {
        if lines::diverge(&self.body.lines) {
            return Some(());
        }
        let (lines, ends) = self.apart(|translator| translator.negation(condition));
        let ends = match ends {
            Some(ends) => {
                self.body.lines.extend(lines);
                ends
            }
            None => Value::new(
                self.deciding(statement, &Type::Bool, |_| None)?.code.negated(),
                Type::Bool,
            ),
        };
        if ends.constant != Some(0) {
            let (then, done) = self.apart(|translator| translator.jump(&StatementKind::Break));
            done?;
            self.body.lines.push(Line::If {
                condition: ends.code.text,
                then,
                otherwise: Vec::new(),
            });
        }
        Some(())
    }
}
