//! Modes that nothing enters, that nothing leaves, or in which the input can end unnoticed.
//!
//! Actions are not run, so this goes by their record, and stays silent when in doubt.

use std::collections::VecDeque;

use lexgen_automata::grammar::Rule;

use super::wins::{first_wins, paths_in};
use crate::actions::record::{Action, ModeChange};
use crate::diagnostic::Diagnostic;
use crate::lints::LintInput;
use crate::source::Name;

/// Something enters a mode.
#[derive(Clone)]
struct WayIn {
    /// The input that does it, if rules alone lead there.
    example: Option<Vec<u8>>,
}

pub fn find(subject: &LintInput) -> Vec<Diagnostic> {
    let LintInput { grammar, actions, .. } = subject;
    let mut findings = Vec::new();
    let mut without_eof = Vec::new();
    for (number, (mode, way_in)) in grammar.modes.iter().zip(ways_in(subject)).enumerate().skip(1) {
        let name = &mode.name.text;
        let finding = |lint, message| Diagnostic::finding(lint, mode.name.span, message);
        let Some(WayIn { example }) = way_in else {
            let found = finding("unreachable-mode", format!("nothing enters the mode `{name}`"));
            findings.push(found.help("if a parser sets it from outside, allow this finding"));
            continue;
        };
        let with_example = |found: Diagnostic| Diagnostic { example: example.clone(), ..found };
        let is_way_out = |rule: &Rule| {
            rule.modes.contains(&number) && may_leave(&actions.by_index[rule.action], number)
        };
        if !grammar.rules.iter().any(is_way_out) {
            let found = finding("inescapable-mode", format!("nothing leaves the mode `{name}`"));
            let found = found.label("once in it, the scanner stays to the end of input");
            findings.push(with_example(found));
        }
        if !mode.inclusive && mode.eof.is_none() {
            without_eof.push((&mode.name, example));
        }
    }
    findings.extend(missing_eof(&without_eof));
    findings
}

/// One finding for all such modes, each with its way in.
fn missing_eof(modes: &[(&Name, Option<Vec<u8>>)]) -> Option<Diagnostic> {
    const MOST_NAMED: usize = 6;
    let ((first, example), others) = modes.split_first()?;
    let name = &first.text;
    let (place, rule) = match others.len() {
        0 => (format!("the mode `{name}`"), format!("`<{name}><<EOF>>`")),
        count => {
            let named = modes.iter().take(MOST_NAMED).map(|(name, _)| format!("`{}`", name.text));
            let names = Vec::from_iter(named.chain((count >= MOST_NAMED).then(|| "..".into())));
            (
                format!("{} modes: {}", count + 1, names.join(", ")),
                format!("`<{name}><<EOF>>` to each"),
            )
        }
    };
    let finding = Diagnostic::finding(
        "missing-eof",
        first.span,
        format!("the input can end unnoticed in {place}"),
    )
    .help(format!("to report what was left open, add a rule such as {rule}"));
    Some(Diagnostic { example: example.clone(), ..finding })
}

fn may_leave(action: &Action, mode: usize) -> bool {
    let leaves = |change: &ModeChange| match *change {
        ModeChange::Begin(next) | ModeChange::Push(next) => next != mode,
        ModeChange::Pop => true,
    };
    action.mode_effect.may_change_otherwise
        || action.uses.calls_stop
        || action.mode_effect.certain_changes.iter().any(leaves)
}

/// For each mode, the way into it, if there is one.
fn ways_in(subject: &LintInput) -> Vec<Option<WayIn>> {
    let LintInput { grammar, actions, .. } = subject;
    let ahead = actions.locals.iter().chain(&actions.before).map(|code| &code.uses);
    let mut by_helpers = ahead.chain([&actions.outside_rules]).flat_map(|uses| &uses.named_modes);
    let mut next_by_helpers = || Some((*by_helpers.next()?, WayIn { example: None }));

    let mut ways = vec![None; grammar.modes.len()];
    let mut pending = VecDeque::from([(0, WayIn { example: Some(Vec::new()) })]);
    while let Some((mode, way_in)) = pending.pop_front().or_else(&mut next_by_helpers) {
        if ways[mode].is_some() {
            continue;
        }
        for (text, action) in shortest_matches(subject, mode) {
            for &next in &actions.by_index[action].uses.named_modes {
                let example = way_in.example.as_ref().map(|before| [&before[..], &text].concat());
                pending.push_back((next, WayIn { example }));
            }
        }
        ways[mode] = Some(way_in);
    }
    ways
}

/// Each action that can run in a mode, after an input that runs it. The shortest come first, and
/// the end of input last.
fn shortest_matches(subject: &LintInput, mode: usize) -> Vec<(Vec<u8>, usize)> {
    let grammar = subject.grammar;
    let paths = paths_in(subject, mode);
    let mut matches = Vec::new();
    for (win, rule) in first_wins(subject, &paths).into_iter().zip(&grammar.rules) {
        matches.extend(win.map(|state| (grammar.unit.encode(paths.input_to(state)), rule.action)));
    }
    matches.sort_by_key(|(text, _)| text.len());
    matches.extend(grammar.modes[mode].eof.map(|eof| (Vec::new(), eof.action)));
    matches
}
