//! Modes that nothing enters, that nothing leaves, or in which the input can end unnoticed.
//!
//! Actions are not run, so this goes by what is known of their code, and stays silent when in doubt.

use std::collections::VecDeque;

use super::wins::{nearest_winning_states, paths_in_mode};
use crate::actions::record::{Action, ModeChange};
use crate::diagnostic::Diagnostic;
use crate::lints::LintInput;
use crate::source::Name;
use crate::syntax::SyntaxTree;

const INITIAL_MODE: usize = 0;
/// The finding about the end of input names no more than this many modes.
const MAX_NAMED_MODES: usize = 6;

/// How the scanner gets into a mode.
#[derive(Clone)]
struct ModeEntry {
    /// An input that leads there. It is unknown if code outside the actions has a part in it.
    example: Option<Vec<u8>>,
}

/// An action that can run in some mode, and the shortest input that runs it.
struct Trigger {
    action: usize,
    input: Vec<u8>,
}

pub(crate) fn find(input: &LintInput) -> Vec<Diagnostic> {
    let entries = find_entries(input);
    let mut findings = Vec::new();
    let mut without_eof_rule = Vec::new();
    for (index, mode) in input.grammar.modes.iter().enumerate() {
        if index == INITIAL_MODE {
            continue;
        }
        let Name { text: name, span } = &mode.name;
        let Some(entry) = &entries[index] else {
            let message = format!("nothing enters the mode `{name}`");
            let finding = Diagnostic::finding("unreachable-mode", *span, message);
            findings.push(finding.help("if a parser sets it from outside, turn this warning off"));
            continue;
        };
        if !has_exit(input, index) {
            let message = format!("nothing leaves the mode `{name}`");
            let mut finding = Diagnostic::finding("inescapable-mode", *span, message)
                .label("once in it, the scanner stays to the end of input");
            finding.example = entry.example.clone();
            findings.push(finding);
        }
        if !mode.inclusive && mode.eof.is_none() {
            without_eof_rule.push((&mode.name, entry));
        }
    }
    findings.extend(missing_eof(input.spec, &without_eof_rule));
    findings
}

/// Returns one finding for all the exclusive modes that have no rule for the end of input.
fn missing_eof(spec: &SyntaxTree, modes: &[(&Name, &ModeEntry)]) -> Option<Diagnostic> {
    let (first_mode, first_entry) = modes.first()?;
    let mut place = format!("the mode `{}`", first_mode.text);
    let mut remedy = if spec.is_macro_call() {
        "`eof => Err(..)`".to_owned()
    } else {
        format!("`<{}><<EOF>>`", first_mode.text)
    };
    if modes.len() > 1 {
        let mut names = Vec::new();
        for (name, _) in modes.iter().take(MAX_NAMED_MODES) {
            names.push(format!("`{}`", name.text));
        }
        if modes.len() > MAX_NAMED_MODES {
            names.push("..".into());
        }
        place = format!("{} modes: {}", modes.len(), names.join(", "));
        remedy += " to each";
    }
    let message = format!("the input can end unnoticed in {place}");
    let mut finding = Diagnostic::finding("missing-eof", first_mode.span, message)
        .help(format!("to report what was left open, add a rule such as {remedy}"));
    finding.example = first_entry.example.clone();
    Some(finding)
}

/// Whether some rule of a mode may leave it, or stop the scanner.
fn has_exit(input: &LintInput, mode: usize) -> bool {
    for rule in &input.grammar.rules {
        if rule.modes.contains(&mode) && may_leave(&input.actions.by_index[rule.action], mode) {
            return true;
        }
    }
    let taken = input.grammar.modes[mode].taken;
    taken.is_some_and(|rule| may_leave(&input.actions.by_index[rule.action], mode))
}

fn may_leave(action: &Action, mode: usize) -> bool {
    if action.mode_effect.may_change_otherwise || action.uses.calls_stop {
        return true;
    }
    action.mode_effect.certain_changes.iter().any(|change| match *change {
        ModeChange::Begin(next) | ModeChange::Push(next) => next != mode,
        ModeChange::Pop => true,
    })
}

/// Returns, for each mode, how the scanner gets into it, if it can. Code that names a mode is
/// taken to enter it.
fn find_entries(input: &LintInput) -> Vec<Option<ModeEntry>> {
    let mut entries = vec![None; input.grammar.modes.len()];
    record_reachable_modes(
        input,
        INITIAL_MODE,
        ModeEntry { example: Some(Vec::new()) },
        &mut entries,
    );

    // These come second, since they give no example.
    let actions = input.actions;
    let mut other_code = Vec::new();
    for code in actions.around_actions() {
        other_code.push(&code.uses);
    }
    other_code.push(&actions.outside_rules);
    for rule in &input.spec.rules {
        if rule.is_for_taken_bytes {
            other_code.push(&actions.by_index[rule.action].uses);
        }
    }
    if let Some(rule) = input.spec.rule_for_unmatched_input() {
        other_code.push(&actions.by_index[rule.action].uses);
    }
    for uses in other_code {
        for &mode in &uses.named_modes {
            record_reachable_modes(input, mode, ModeEntry { example: None }, &mut entries);
        }
    }
    entries
}

/// Records an entry for `first_mode` and for all the modes that its rules lead to, breadth first.
/// A mode that already has an entry keeps it.
fn record_reachable_modes(
    input: &LintInput,
    first_mode: usize,
    entry: ModeEntry,
    entries: &mut [Option<ModeEntry>],
) {
    let mut pending = VecDeque::from([(first_mode, entry)]);
    while let Some((mode, entry)) = pending.pop_front() {
        if entries[mode].is_some() {
            continue;
        }
        for trigger in triggers_in_mode(input, mode) {
            for &next_mode in &input.actions.by_index[trigger.action].uses.named_modes {
                let mut next_entry = entry.clone();
                if let Some(example) = &mut next_entry.example {
                    example.extend_from_slice(&trigger.input);
                }
                pending.push_back((next_mode, next_entry));
            }
        }
        entries[mode] = Some(entry);
    }
}

/// Returns the actions that can run in a mode. Those with the shortest input come first, and the
/// one for the end of input last.
fn triggers_in_mode(input: &LintInput, mode: usize) -> Vec<Trigger> {
    let grammar = input.grammar;
    let paths = paths_in_mode(input, mode);
    let mut triggers = Vec::new();
    for (rule, win) in grammar.rules.iter().zip(nearest_winning_states(input, &paths)) {
        if let Some(state) = win {
            let text = grammar.unit.encode(paths.input_to(state));
            triggers.push(Trigger { action: rule.action, input: text });
        }
    }
    triggers.sort_by_key(|trigger| trigger.input.len());
    if let Some(eof_rule) = &grammar.modes[mode].eof {
        triggers.push(Trigger { action: eof_rule.action, input: Vec::new() });
    }
    triggers
}

#[cfg(test)]
mod tests {
    use super::find;
    use crate::lints::testing::findings;

    #[test]
    fn a_mode_that_only_names_itself_is_unreachable() {
        let spec = "%s A\n%%\n<A>a lex.begin(Mode::A);\n";
        assert_eq!(findings(find, spec), ["unreachable-mode: A"]);
    }

    #[test]
    fn the_example_leads_through_other_modes() {
        let spec = "%s A B\n%%\n<INITIAL>a lex.begin(Mode::A);\n<A>b lex.begin(Mode::B);\n";
        assert_eq!(findings(find, spec), ["inescapable-mode: B on ab"]);
    }

    #[test]
    fn an_exclusive_mode_needs_a_rule_for_the_end_of_input() {
        let spec = "%x A\n%%\na lex.push(Mode::A);\n<A>b lex.pop();\n";
        assert_eq!(findings(find, spec), ["missing-eof: A on a"]);
        assert!(findings(find, &format!("{spec}<A><<EOF>> lex.stop();\n")).is_empty());
    }
}
