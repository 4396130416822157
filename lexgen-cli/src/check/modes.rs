//! Modes that nothing enters, that nothing leaves, or in which the input can end unnoticed.
//!
//! Actions are not run, so this goes by what they mention, and stays silent when in doubt.

use lexgen_core::internal::diagnostic::Diagnostic;
use lexgen_core::internal::grammar::effects::ModeChange;
use lexgen_core::internal::grammar::variant_name;
use lexgen_core::internal::lints::Subject;
use lexgen_core::internal::syntax::code::words;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{first_wins, paths_in};

const MODE_CHANGES: [&str; 8] =
    ["begin", "push", "pop", "stop", "BEGIN", "yy_push_state", "yy_pop_state", "yyterminate"];

pub fn find(subject: &Subject) -> Vec<Diagnostic> {
    let Subject { spec, grammar, .. } = subject;
    let actions: Vec<_> = spec.actions.iter().map(|code| words(&code.text, spec.dialect)).collect();
    let helpers =
        spec.prologue.iter().chain(&spec.locals).chain(&spec.before).chain(&spec.epilogue);
    let helpers: FxHashSet<&str> =
        helpers.flat_map(|code| words(&code.text, spec.dialect)).collect();
    let helpers_change_modes = MODE_CHANGES.iter().any(|change| helpers.contains(change));

    let mut findings = Vec::new();
    for (number, (mode, way_in)) in
        grammar.modes.iter().zip(ways_in(subject, &actions, &helpers)).enumerate().skip(1)
    {
        let (name, span) = (&mode.name.text, mode.name.span);
        let Some(example) = way_in else {
            let finding = Diagnostic::finding(
                "unreachable-mode",
                span,
                format!("nothing enters the mode `{name}`"),
            );
            findings.push(finding.help("if a parser sets it from outside, allow this finding"));
            continue;
        };
        let with_example = |finding: Diagnostic| Diagnostic { example: example.clone(), ..finding };
        let may_leave = |action: usize| {
            let (words, known) = (&actions[action], &grammar.effects[action].mode_changes);
            let changes = words.iter().filter(|word| MODE_CHANGES.contains(word)).count();
            let stays = |change: &&ModeChange| matches!(change, ModeChange::Begin(to) | ModeChange::Push(to) if *to == number);
            let lends_context = words.windows(2).any(|pair| pair[0] == "lex" && pair[1] != ".");
            let is_helper =
                |word: &&str| word.starts_with(char::is_alphabetic) && helpers.contains(word);
            let calls_helper = words
                .windows(2)
                .any(|pair| is_helper(&pair[0]) && matches!(pair[1], "(" | ";" | "!"));
            changes > known.iter().filter(stays).count()
                || lends_context
                || (helpers_change_modes && calls_helper)
        };
        if !grammar.rules.iter().any(|rule| rule.modes.contains(&number) && may_leave(rule.action))
        {
            let finding = Diagnostic::finding(
                "inescapable-mode",
                span,
                format!("nothing leaves the mode `{name}`"),
            );
            findings.push(with_example(
                finding.label("once in it, the scanner stays to the end of input"),
            ));
        }
        if !mode.inclusive && mode.eof.is_none() {
            let message = format!("the input can end unnoticed in the mode `{name}`");
            let help =
                format!("add a rule such as `<{name}><<EOF>>` that reports what was left open");
            findings
                .push(with_example(Diagnostic::finding("missing-eof", span, message).help(help)));
        }
    }
    findings
}

/// For each mode that something enters, the input that does it, if rules alone lead there.
fn ways_in(
    subject: &Subject,
    actions: &[Vec<&str>],
    helpers: &FxHashSet<&str>,
) -> Vec<Option<Option<Vec<u8>>>> {
    let Subject { spec, grammar, .. } = subject;
    let names: Vec<String> =
        grammar.modes.iter().map(|mode| variant_name(&mode.name.text)).collect();
    let numbers: FxHashMap<&str, usize> = names.iter().map(String::as_str).zip(0..).collect();
    let mut ways: Vec<Option<Option<Vec<u8>>>> = vec![None; names.len()];
    let mut by_helpers = (1..names.len()).filter(|&mode| helpers.contains(names[mode].as_str()));
    let mut pending = std::collections::VecDeque::from([(0, Some(Vec::new()))]);
    while let Some((mode, input)) = pending.pop_front().or_else(|| Some((by_helpers.next()?, None)))
    {
        if ways[mode].is_some() {
            continue;
        }
        let paths = paths_in(subject, mode);
        let wins = first_wins(subject, &paths).into_iter().zip(&grammar.rules);
        let steps = wins.filter_map(|(win, rule)| {
            Some((grammar.unit.encode(paths.input_to(win?)), rule.action))
        });
        let mut steps: Vec<_> = steps
            .chain(grammar.modes[mode].eof.map(|rule| (Vec::new(), spec.rules[rule].action)))
            .collect();
        steps.sort_by_key(|(text, _)| (text.is_empty(), text.len()));
        for (text, action) in steps {
            let entered = actions[action].iter().filter_map(|word| numbers.get(word));
            pending.extend(
                entered.map(|&next| {
                    (next, input.as_ref().map(|before| [&before[..], &text].concat()))
                }),
            );
        }
        ways[mode] = Some(input);
    }
    ways
}
