//! Statements: blocks, branches and returns, and what becomes of one that cannot be translated.

use super::body::Exit;
use super::translator::Translator;
use super::types::Type;
use super::value::Value;
use crate::c::tree::{Expression, Statement, StatementKind};
use crate::rust::lines::{self, Line};

/// The names that change where or how the scanner goes on.
const STEERING: [&str; 6] =
    ["yy_start", "REJECT", "yy_push_state", "yy_pop_state", "yyless", "yymore"];

/// Whether a statement has something in it that has to be kept, whatever is unknown around it.
fn steers(statement: &Statement) -> bool {
    let is_loop = matches!(
        statement.kind,
        StatementKind::Loop { .. } | StatementKind::DoWhile(..) | StatementKind::Switch(..)
    );
    let jumps = |kind: &StatementKind| match kind {
        StatementKind::Break | StatementKind::Continue => !is_loop,
        _ => matches!(kind, StatementKind::Return(_) | StatementKind::Goto(_)),
    };
    statement.has(jumps)
        || statement.has_expression(|part| part.name().is_some_and(|name| STEERING.contains(&name)))
}

impl Translator<'_> {
    /// Statements that follow one another, up to the place `end`.
    pub(super) fn sequence(&mut self, statements: &[Statement], end: usize) -> Option<()> {
        let declared = self.body.declared.len();
        let outcome = self.sequence_in_scope(statements, end);
        self.forget_locals(declared);
        outcome
    }

    fn sequence_in_scope(&mut self, statements: &[Statement], end: usize) -> Option<()> {
        let Some([first, label]) = super::loops::forward_jump(statements) else {
            return self.straight(statements, end);
        };
        self.straight(&statements[..first], statements[first].span.start)?;
        self.skippable(&statements[first..label], &statements[label])?;
        self.straight(&statements[label..], end)
    }

    fn straight(&mut self, statements: &[Statement], end: usize) -> Option<()> {
        let mut unknown: Vec<&Statement> = Vec::new();
        let mut is_reachable = !lines::diverge(&self.body.lines);
        for (at, statement) in statements.iter().enumerate() {
            is_reachable |= matches!(statement.kind, StatementKind::Label(_));
            if !is_reachable {
                continue;
            }
            let next = statements.get(at + 1).map_or(end, |next| next.span.start);
            let (lines, done) = self.apart_if_unknown(
                |translator| translator.commented_statement(statement, next),
                !unknown.is_empty(),
            );
            match done {
                Some(()) if unknown.is_empty() => {}
                Some(()) => {
                    self.stub_statements(&std::mem::take(&mut unknown))?;
                    self.body.lines.extend(lines);
                }
                None => {
                    // What a macro makes is kept apart, so that all its uses share one stub.
                    if unknown.last().is_some_and(|last| {
                        (last.is_from_macro() || statement.is_from_macro())
                            && !statement.span.contains(last.span)
                            && !last.span.contains(statement.span)
                    }) {
                        self.stub_statements(&std::mem::take(&mut unknown))?;
                    }
                    if let StatementKind::Declaration(declaration) = &statement.kind {
                        self.declare_without_values(declaration);
                    }
                    unknown.push(statement);
                    self.body.comments_from = self.body.comments_from.max(statement.span.end);
                }
            }
            is_reachable = !lines::diverge(&self.body.lines);
        }
        self.stub_statements(&unknown)?;
        self.comments_before(end);
        Some(())
    }

    /// Runs `work`, and takes back what it wrote if it fails. With `is_held`, its lines are given
    /// and not added.
    fn apart_if_unknown(
        &mut self,
        work: impl FnOnce(&mut Self) -> Option<()>,
        is_held: bool,
    ) -> (Vec<Line>, Option<()>) {
        let (todo_count, declared, stubs, comments) = (
            self.todos.len(),
            self.body.declared.len(),
            self.body.stub_count,
            self.body.comments_from,
        );
        let written = self.body.lines.len();
        let (lines, done) = if is_held { self.apart(work) } else { (Vec::new(), work(self)) };
        if done.is_none() {
            self.body.lines.truncate(written);
            self.todos.truncate(todo_count);
            self.forget_locals(declared);
            self.body.stub_count = stubs;
            self.body.comments_from = comments;
        }
        (lines, done)
    }

    /// A statement, after its comments. One that follows it on its line is its own too.
    fn commented_statement(&mut self, statement: &Statement, next: usize) -> Option<()> {
        let source = self.context.source;
        let line_end = source.line_span(source.line(statement.span.end)).end;
        self.comments_before(if statement.children().is_empty() {
            line_end.min(next)
        } else {
            statement.span.start
        });
        let stubs = self.body.stub_count;
        self.statement(statement)?;
        // One piece of C is easier to port than many.
        let is_in_pieces =
            self.body.stub_count > stubs + 1 && !matches!(statement.kind, StatementKind::Block(_));
        (!is_in_pieces || steers(statement)).then_some(())
    }

    fn comments_before(&mut self, end: usize) {
        let comments = &self.context.program.comments;
        let first =
            comments.partition_point(|comment| comment.span.start < self.body.comments_from);
        for comment in comments[first..].iter().take_while(|comment| comment.span.start < end) {
            let lines = comment
                .text
                .trim_matches(['/', '*'])
                .trim()
                .lines()
                .map(|line| line.trim().trim_start_matches('*').trim());
            let text = Vec::from_iter(lines).join("\n");
            self.body.lines.extend((!text.is_empty()).then_some(Line::Comment(text)));
        }
        self.body.comments_from = self.body.comments_from.max(end);
    }

    fn statement(&mut self, statement: &Statement) -> Option<()> {
        self.spend_fuel()?;
        self.body.at = statement.span.start;
        match &statement.kind {
            StatementKind::Expression(Expression::Name(name)) if name == "REJECT" => self.reject(),
            StatementKind::Expression(expression) => self.effect(expression),
            StatementKind::Declaration(declaration) => self.declaration(declaration),
            StatementKind::Block(statements) => self.sequence(statements, statement.span.end),
            StatementKind::If(test, then, otherwise) => {
                self.branches(statement, test, then, otherwise.as_deref())
            }
            StatementKind::Loop { condition, step, body } => {
                self.repeat(statement, condition, step.as_ref(), body)
            }
            StatementKind::DoWhile(body, condition) => self.do_while(statement, body, condition),
            StatementKind::Switch(subject, cases) => self.switch(statement, subject, cases),
            StatementKind::Return(value) => self.return_from(statement, value.as_ref()),
            StatementKind::Break | StatementKind::Continue | StatementKind::Goto(_) => {
                self.jump(&statement.kind)
            }
            StatementKind::Label(_) => Some(()),
            StatementKind::Unknown => None,
        }
    }

    /// The part of a statement that decides its way. If that is unknown, it is a stub of its own
    /// where the rest has to be kept.
    pub(super) fn deciding(
        &mut self,
        statement: &Statement,
        kind: &Type,
        translate: impl FnOnce(&mut Self) -> Option<Value>,
    ) -> Option<Value> {
        let (lines, value) = self.apart(translate);
        if value.is_some() {
            self.body.lines.extend(lines);
            return value;
        }
        steers(statement).then(|| self.stub_value(statement, kind))?
    }

    fn branches(
        &mut self,
        statement: &Statement,
        test: &Expression,
        then: &Statement,
        otherwise: Option<&Statement>,
    ) -> Option<()> {
        let condition =
            self.deciding(statement, &Type::Bool, |translator| translator.condition(test))?;
        let has_label = statement.has(|kind| matches!(kind, StatementKind::Label(_)));
        if !has_label && let Some(known) = condition.constant {
            let taken = if known != 0 { Some(then) } else { otherwise };
            return taken.map_or(Some(()), |taken| {
                self.sequence(std::slice::from_ref(taken), taken.span.end)
            });
        }
        let bodies = [std::slice::from_ref(then), otherwise.map_or(&[], std::slice::from_ref)];
        let [then, otherwise] = self.alternatives(&bodies)?.try_into().ok()?;
        self.body.lines.push(Line::If { condition: condition.code.text, then, otherwise });
        Some(())
    }

    /// The lines of each of some bodies, of which one runs.
    pub(super) fn alternatives(&mut self, bodies: &[&[Statement]]) -> Option<Vec<Vec<Line>>> {
        let before = self.body.path.clone();
        let mut after = before.clone();
        let mut all = Vec::new();
        for body in bodies {
            self.body.path = before.clone();
            let end = body.last().map_or(0, |last| last.span.end);
            let (lines, done) = self.apart(|translator| translator.sequence(body, end));
            done?;
            if !matches!(lines.iter().rfind(|line| !line.is_comment()), Some(Line::Return(_))) {
                let path = self.body.path.clone();
                after.values_set.extend(path.values_set);
                after.has_effects |= path.has_effects;
                after.has_put_back |= path.has_put_back;
                after.changes_mode |= path.changes_mode;
                after.has_next_file |= path.has_next_file;
            }
            all.push(lines);
        }
        self.body.path = after;
        Some(all)
    }

    fn return_from(&mut self, statement: &Statement, value: Option<&Expression>) -> Option<()> {
        let returning = |value: &Expression| Statement {
            kind: StatementKind::Return(Some(value.clone())),
            ..statement.clone()
        };
        match (self.body.exit.clone(), value) {
            (Exit::Never, _) => None,
            (Exit::Main | Exit::Function(_), _) => self.return_result(value),
            (_, None) => None,
            (_, Some(Expression::Conditional(parts))) => self.branches(
                statement,
                &parts[0],
                &returning(&parts[1]),
                Some(&returning(&parts[2])),
            ),
            (_, Some(value)) => {
                if self
                    .apart_if_unknown(|translator| translator.return_token(value), false)
                    .1
                    .is_none()
                {
                    let token = self.stub_token(statement)?;
                    self.leave_with(token);
                }
                Some(())
            }
        }
    }
}
