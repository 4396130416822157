//! Findings about what rules do: ones that never win, never advance, or lose their token.

use lexgen_automata::finite::StateIndex;
use lexgen_automata::finite::paths::ShortestPaths;
use lexgen_automata::finite::scanner::possible_winners;
use lexgen_automata::finite::thompson::build_minimal_dfa;
use lexgen_automata::grammar::Ending;
use lexgen_automata::grammar::requirements::Method;
use lexgen_automata::limits::Budget;

use super::LintInput;
use crate::diagnostic::Diagnostic;

pub fn find(subject: &LintInput) -> Vec<Diagnostic> {
    let LintInput { grammar, dfa, cuts, .. } = subject;
    let paths = ShortestPaths::new(dfa, &dfa.starts[..2 * grammar.modes.len()]);
    let mut records = vec![Record::default(); grammar.rules.len()];
    for &state in &paths.order {
        let accepted = dfa.accepted(state);
        // After a `reject`, any rule can have its turn.
        let winning = if grammar.requirements.has(Method::Reject) {
            accepted
        } else {
            possible_winners(accepted, cuts)
        };
        for (rank, &rule) in accepted.iter().enumerate() {
            let record = &mut records[rule as usize];
            record.first_match.get_or_insert(state);
            if rank < winning.len() {
                record.first_win.get_or_insert(state);
            } else if record.beaten_by.len() < 5 && !record.beaten_by.contains(&accepted[0]) {
                record.beaten_by.push(accepted[0]);
            }
        }
    }

    let example = |state| grammar.unit.encode(paths.input_to(state));
    let (mut findings, mut budget) = (dead_eof_rules(subject), Budget::new(&grammar.limits));
    for (number, record) in records.iter().enumerate() {
        let Some(win) = record.first_win else {
            findings.push(dead_rule(subject, number, record, record.first_match.map(example)));
            continue;
        };
        let found = empty_loop(subject, number, || paths.input_to(win), &mut budget);
        findings.extend(
            found.or_else(|| dropped_token(subject, number)).map(|f| f.example(example(win))),
        );
    }
    findings
}

#[derive(Clone, Default)]
struct Record {
    first_match: Option<StateIndex>,
    first_win: Option<StateIndex>,
    beaten_by: Vec<u32>,
}

fn dead_rule(
    subject: &LintInput,
    rule: usize,
    record: &Record,
    example: Option<Vec<u8>>,
) -> Diagnostic {
    let rules = &subject.grammar.rules;
    let finding = Diagnostic::finding("dead-rule", rules[rule].span, "this rule can never win");
    let Some(example) = example else {
        return finding.label("it matches nothing, or only the empty string");
    };
    let finding = finding
        .label("an earlier rule matches all that it matches")
        .example(example)
        .help("of equally long matches the first rule wins, so move this one up, or remove it");
    let beaters = record.beaten_by.iter().map(|&winner| rules[winner as usize].span);
    beaters.fold(finding, |finding, span| finding.related(span, "this rule wins instead"))
}

fn dead_eof_rules(subject: &LintInput) -> Vec<Diagnostic> {
    let is_used = |written| {
        subject
            .grammar
            .modes
            .iter()
            .flat_map(|mode| mode.eof)
            .any(|eof| eof.source_index == written)
    };
    let rules = subject.spec.rules.iter().enumerate().filter(|(_, rule)| rule.pattern.is_none());
    let finding = |span| {
        Diagnostic::finding("dead-rule", span, "this rule can never run")
            .label("each of its modes has another rule for the end of input")
            .example("")
    };
    rules.filter(|(written, _)| !is_used(*written)).map(|(_, rule)| finding(rule.span)).collect()
}

/// A rule that wins without taking input, with an action that can do nothing about it.
fn empty_loop(
    subject: &LintInput,
    rule: usize,
    input: impl Fn() -> Vec<u32>,
    budget: &mut Budget,
) -> Option<Diagnostic> {
    let rule = &subject.grammar.rules[rule];
    let action = &subject.actions.by_index[rule.action];
    let moving = [Method::Bump, Method::Include, Method::Input, Method::Reject, Method::Unput];
    let may_move = !action.mode_effect.keeps_mode()
        || action.uses.calls_stop
        || action.uses.context_escapes
        || moving.into_iter().any(|method| action.uses.methods.has(method));
    if may_move {
        return None;
    }
    let is_empty = match &rule.ending {
        _ if action.gives_back_whole_match => true,
        Ending::LineEnd => rule.head.matches_empty() && input().len() == 1,
        Ending::Context(tail) if rule.head.matches_empty() => {
            build_minimal_dfa(tail, budget).ok()?.matches(&input())
        }
        _ => false,
    };
    is_empty.then(|| {
        Diagnostic::finding("empty-loop", rule.span, "this rule can match without advancing")
            .label("its action leaves the mode as it is, so the scanner would stall here")
            .help("make it take at least one character, or change the mode")
    })
}

/// `Token::Name(..);` as a statement.
fn dropped_token(subject: &LintInput, rule: usize) -> Option<Diagnostic> {
    let span = subject.actions.by_index[subject.grammar.rules[rule].action].dropped_token?;
    let finding =
        Diagnostic::finding("dropped-token", span, "this action makes a token and drops it");
    Some(
        finding.label("with the `;`, the match is skipped").help("remove the `;`, or add `return`"),
    )
}
