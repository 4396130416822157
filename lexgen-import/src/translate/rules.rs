//! The actions of the rules, and the hook that runs before each.

use lexgen_automata::grammar::pattern::{Pattern, PatternKind};
use lexgen_core::internal::Rule;

use super::body::{Body, Exit, Findings, Match, Round};
use super::scope::Operand;
use super::{ends, statements};
use crate::default_rule;
use crate::facts::{Key, Owner};
use crate::rust::{
    Block, Expr, Field, FixedField, Function, FunctionId, Host, Local, Query, Request, Stmt,
    StmtKind, walk,
};
use crate::types::Type;

pub(super) fn all(round: &Round, findings: &mut Findings) -> Vec<Function> {
    let mut functions = Vec::new();
    let mut add = |id, body| functions.push(Function::new(id, Host::Action, body));
    let hook = before(round, findings);
    if !hook.is_empty() {
        add(FunctionId::Before, hook);
    }

    let (job, program) = (round.context.job, round.context.program);
    let last_falls_through = default_rule::last_bar(&job.spec, round.context.source).is_some();
    let mut patterns = job.grammar.rules.iter().peekable();
    for rules in job.spec.rules.chunk_by(|first, second| first.action == second.action) {
        let number = rules[0].action;
        let heads =
            std::iter::from_fn(|| Some(&patterns.next_if(|rule| rule.action == number)?.head));
        let heads = Vec::from_iter(heads);
        let is_last = number + 1 == job.spec.actions.len();
        let code = if last_falls_through && is_last { program.default_action() } else { number };
        add(FunctionId::Action(number), rule_action(round, findings, code, rules, &heads));
    }

    if let Some(action) = unmatched(round, findings) {
        add(FunctionId::Unmatched, action);
    }
    if job.grammar.modes.iter().any(|mode| mode.eof.is_none()) {
        let action =
            action(round, findings, program.default_end_action(), Exit::EndAction, Match::ANY);
        // Without a rule for the end, a scanner stops there anyway.
        if !ends::only_stops(&action) {
            add(FunctionId::End, action);
        }
    }
    functions
}

/// Translates action `number` for some `rules`, whose patterns have these `heads`.
fn rule_action(
    round: &Round,
    findings: &mut Findings,
    number: usize,
    rules: &[Rule],
    heads: &[&Pattern],
) -> Block {
    if heads.is_empty() && rules.iter().all(|rule| rule.pattern.is_none()) {
        return action(round, findings, number, Exit::EndAction, Match::ANY);
    }
    let is_shared_with_end = rules.iter().any(|rule| rule.pattern.is_none());
    let least_length = heads.iter().map(|head| least_length(head)).min().unwrap_or(0);
    let matched = Match {
        least_length: if is_shared_with_end { 0 } else { least_length },
        may_have_newline: heads.iter().any(|head| head.may_contain(b'\n')),
    };
    let mut block = action(round, findings, number, Exit::Action, matched);
    let program = round.context.program;
    if is_shared_with_end && (program.wrap.is_some() || program.actions[number].has_branches()) {
        block.insert(
            0,
            Stmt::note("at the end of input, this action runs once, and without `yywrap`"),
        );
        walk::place_at(&mut block, program.actions[number].span.start);
    }
    block
}

/// Returns a length that no match of the pattern is shorter than.
fn least_length(pattern: &Pattern) -> usize {
    match pattern.kind() {
        PatternKind::Sequence(items) => {
            items.iter().map(least_length).fold(0, usize::saturating_add)
        }
        PatternKind::Choice(items) => items.iter().map(least_length).min().unwrap_or(0),
        PatternKind::Repeat { inner, min, .. } => least_length(inner).saturating_mul(*min),
        _ => usize::from(!pattern.matches_empty()),
    }
}

fn action(
    round: &Round,
    findings: &mut Findings,
    number: usize,
    exit: Exit,
    matched: Match,
) -> Block {
    let context = round.context;
    let code = &context.program.actions[number];
    let mut block = Vec::new();
    if exit == Exit::EndAction
        && let Some(wrap) = &context.program.wrap
    {
        let mut body = Body::new(round, findings, Owner::Wrap, Host::Action, Exit::EndAction);
        block = statements::outermost(&mut body, wrap);
    }

    let mut body = Body::new(round, findings, Owner::Action(number), Host::Action, exit);
    body.matched = matched;
    body.has_branches = code.has_branches();
    if context.features.have_clashing_moves.contains(&body.owner) {
        block.push(Stmt::note(
            "in flex, `REJECT` and `yymore` do not go together with other moves in the input",
        ));
    }
    block.extend(copy_of_match(&mut body));
    let mut translated = statements::outermost(&mut body, code);
    if body.exit == Exit::EndAction {
        ends::finish(&mut translated, context);
    }
    block.append(&mut translated);
    walk::place_at(&mut block, code.span.start);
    block
}

/// Gives an action that writes to `yytext` a copy to write to, if no other code can see that.
fn copy_of_match(body: &mut Body) -> Option<Stmt> {
    let key = Key::Text(body.owner.clone());
    let sees_match = |name: &str| {
        matches!(name, "yyless" | "yymore" | "unput" | "yyunput" | "REJECT")
            || body.context.features.use_match.contains(&Owner::function(name))
    };
    if !body.facts.usage(&key).is_written_through
        || body.facts.names_in(&body.owner).any(sees_match)
    {
        return None;
    }
    let copy = Local::new("text", Some(Type::Text));
    let value = body.variable(Expr::Local(copy.clone()), Type::Text, &key);
    body.scope.bind("yytext", Ok(Operand::Value(value)));
    Some(StmtKind::Let(copy, Some(Expr::Query(Query::Text).method("to_vec", []))).into())
}

/// Returns the action of flex's default rule, if any input can reach that.
fn unmatched(round: &Round, findings: &mut Findings) -> Option<Block> {
    let context = round.context;
    let grammar = &context.job.grammar;
    let may_reject = context.facts.is_mentioned("REJECT");
    let bytes = if may_reject { grammar.unit.universe() } else { default_rule::unmatched(grammar) };
    if bytes.is_empty() {
        return None;
    }
    if context.options.is_turned_off("default") {
        let error = Expr::standard("Err", vec![Expr::Str("flex scanner jammed".into())]);
        return Some(vec![
            Stmt::evaluate(Expr::request(Request::Stop, None)),
            Stmt::returning(error),
        ]);
    }

    let mut block = Vec::new();
    if context.counts_lines() && bytes.contains(b'\n') {
        let is_line_end = Expr::Query(Query::Text).method("ends_with", [Expr::Bytes(b"\n".into())]);
        block.push(Stmt::comment("flex does not count these lines"));
        block.push(count_lines("-", is_line_end.cast("bool", "i32")));
        if let Some(hook) = &context.program.user_action
            && context.facts.reaching(|name| name == "yylineno").contains(&Owner::Before)
        {
            let what = "at a line end that no rule matches, this sees a `yylineno` that is one more than flex's";
            block.push(Stmt { at: Some(hook.span.start), ..Stmt::note(what) });
        }
    }
    let matched = Match { least_length: 1, may_have_newline: true };
    block.extend(action(round, findings, context.program.default_action(), Exit::Action, matched));
    Some(block)
}

/// Returns what runs before each action: the count of lines, and `YY_USER_ACTION`.
fn before(round: &Round, findings: &mut Findings) -> Block {
    let context = round.context;
    let mut block = Vec::new();
    if context.counts_lines() {
        let mut text = Expr::Query(Query::Text);
        if context.counts_kept_text() && context.facts.is_mentioned("REJECT") {
            block.push(Stmt::note("`yylineno`: after `REJECT`, the port counts the lines that `yymore` has kept again"));
        }
        if context.counts_kept_text() {
            let mut kept = Expr::standard(
                "std::mem::take",
                vec![Expr::Extra(Field::fixed(FixedField::KeptByMore)).borrow_mut()],
            );
            block.push(Stmt::binding("kept", &mut kept));
            text = Expr::library("after", vec![text, kept]);
        }
        block.push(count_lines("+", Expr::library("newlines", vec![text])));
    }
    if let Some(hook) = &context.program.user_action {
        let mut body = Body::new(round, findings, Owner::Before, Host::Action, Exit::Never);
        block.extend(statements::outermost(&mut body, hook));
    }
    block
}

fn count_lines(operator: &'static str, lines: Expr) -> Stmt {
    let counter = Expr::Extra(Field::fixed(FixedField::Yylineno));
    Stmt::assign(counter.clone(), counter.binary(operator, lines))
}
