//! Rules that never win, never advance, or lose their token.

use lexgen_automata::finite::StateIndex;
use lexgen_automata::finite::paths::ShortestPaths;
use lexgen_automata::finite::scanner::possible_winners;
use lexgen_automata::finite::thompson::build_minimal_dfa;
use lexgen_automata::grammar::requirements::Method;
use lexgen_automata::grammar::{Ending, Rule};
use lexgen_automata::limits::Budget;

use super::input::LintInput;
use crate::actions::record::Action;
use crate::diagnostic::Diagnostic;
use crate::syntax::options::Unmatched;

/// A finding about a dead rule points at no more than this many of the rules that beat it.
const MAX_RIVALS: usize = 5;

/// An action that calls one of these may get the scanner past an empty match.
const METHODS_THAT_MAKE_PROGRESS: [Method; 6] =
    [Method::Bump, Method::Include, Method::Input, Method::Reject, Method::Take, Method::Unput];

/// Where a rule matches and wins in the DFA. "First" means the state reached by the shortest input.
#[derive(Clone, Default)]
struct RuleResults {
    first_match: Option<StateIndex>,
    first_win: Option<StateIndex>,
    /// Some of the rules that win where this one matches too.
    beaten_by: Vec<u32>,
}

pub(crate) fn find(input: &LintInput) -> Vec<Diagnostic> {
    let grammar = input.grammar;
    let paths = input.paths_in_all_modes();
    let mut budget = Budget::new(&grammar.limits);
    let mut findings = dead_patternless_rules(input);
    findings.extend(dead_default_rule(input));
    let all_results = results_by_rule(input, &paths);
    // A derive can make several rules of one pattern, which is dead only if they all are.
    let mut can_win = vec![false; input.spec.rules.len()];
    for (rule, results) in grammar.rules.iter().zip(&all_results) {
        can_win[rule.source_index] |= results.first_win.is_some();
    }
    for (rule, results) in grammar.rules.iter().zip(&all_results) {
        let Some(win) = results.first_win else {
            if !can_win[rule.source_index] {
                findings.push(dead_rule(input, rule, results, &paths));
            }
            continue;
        };
        let action = &input.actions.by_index[rule.action];
        let finding = if !may_make_progress(action)
            && wins_with_empty_match(rule, action, &paths, win, &mut budget)
        {
            Diagnostic::finding("empty-loop", rule.span, "this rule can match without advancing")
                .label("its action leaves the mode as it is, so the scanner would stall here")
                .help("make it take at least one character, or change the mode")
        } else if let Some(semicolon) = action.dropped_token {
            Diagnostic::finding(
                "dropped-token",
                semicolon,
                "this action makes a token and drops it",
            )
            .label("with the `;`, the match is skipped")
            .help("remove the `;`, or add `return`")
        } else {
            continue;
        };
        findings.push(finding.example(grammar.unit.encode(paths.input_to(win))));
    }
    findings
}

fn results_by_rule(input: &LintInput, paths: &ShortestPaths) -> Vec<RuleResults> {
    // After a `reject`, any rule that has matched can have its turn.
    let may_reject = input.grammar.requirements.has(Method::Reject);
    let mut by_rule = vec![RuleResults::default(); input.grammar.rules.len()];
    for &state in &paths.order {
        let accepted = input.dfa.accepted(state);
        let winners = if may_reject { accepted } else { possible_winners(accepted, input.cuts) };
        for (rank, &rule) in accepted.iter().enumerate() {
            let results = &mut by_rule[rule as usize];
            results.first_match.get_or_insert(state);
            if rank < winners.len() {
                results.first_win.get_or_insert(state);
            } else if results.beaten_by.len() < MAX_RIVALS
                && !results.beaten_by.contains(&accepted[0])
            {
                results.beaten_by.push(accepted[0]);
            }
        }
    }
    by_rule
}

fn dead_rule(
    input: &LintInput,
    rule: &Rule,
    results: &RuleResults,
    paths: &ShortestPaths,
) -> Diagnostic {
    let mut finding = Diagnostic::finding("dead-rule", rule.span, "this rule can never win");
    let Some(first_match) = results.first_match else {
        return finding.label("it matches nothing, or only the empty string");
    };
    for &winner in &results.beaten_by {
        let winner = &input.grammar.rules[winner as usize];
        finding = finding.related(winner.span, "this rule wins instead");
    }
    finding = finding.example(input.grammar.unit.encode(paths.input_to(first_match)));
    if input.spec.is_derive() {
        return finding
            .label("a rule with a higher priority matches all that it matches")
            .help("give it a higher `priority`, or remove it");
    }
    finding
        .label("an earlier rule matches all that it matches")
        .help("of equally long matches the first rule wins, so move this one up, or remove it")
}

/// Finds the rules for the end of input, or for taken bytes, that no mode uses.
fn dead_patternless_rules(input: &LintInput) -> Vec<Diagnostic> {
    let mut is_used = vec![false; input.spec.rules.len()];
    for mode in &input.grammar.modes {
        for rule in mode.patternless_rules() {
            is_used[rule.source_index] = true;
        }
    }
    let mut findings = Vec::new();
    for (index, rule) in input.spec.rules.iter().enumerate() {
        if rule.pattern.is_none() && !is_used[index] {
            let purpose = if rule.is_for_taken_bytes { "taken bytes" } else { "the end of input" };
            let finding = Diagnostic::finding("dead-rule", rule.span, "this rule can never run")
                .label(format!("each of its modes has another rule for {purpose}"));
            // The empty input reaches a rule for the end of input. No input is an example of a `take`.
            findings.push(if rule.is_for_taken_bytes { finding } else { finding.example("") });
        }
    }
    findings
}

fn dead_default_rule(input: &LintInput) -> Option<Diagnostic> {
    let rule = input.spec.rule_for_unmatched_input()?;
    if input.spec.options.unmatched != Unmatched::Skip {
        return None;
    }
    // The finding is at the option, since a default rule allows every finding about itself.
    let option = input.spec.options.given.iter().rfind(|option| option.key == "unmatched")?;
    let finding =
        Diagnostic::finding("dead-rule", option.span, "the rule `<<DEFAULT>>` can never run")
            .label("with `unmatched=\"skip\"`, the text between matches goes to no rule")
            .related(rule.span, "this rule")
            .help("to get that text here, write `unmatched=\"run\"`");
    Some(finding)
}

/// Whether an action may keep the scanner from finding the same empty match again.
fn may_make_progress(action: &Action) -> bool {
    let uses = &action.uses;
    !action.mode_effect.keeps_mode()
        || uses.calls_stop
        || uses.context_escapes
        || METHODS_THAT_MAKE_PROGRESS.iter().any(|&method| uses.methods.has(method))
}

/// Whether a rule takes no input when it wins in the state `win`.
fn wins_with_empty_match(
    rule: &Rule,
    action: &Action,
    paths: &ShortestPaths,
    win: StateIndex,
    budget: &mut Budget,
) -> bool {
    if action.gives_back_whole_match {
        return true;
    }
    // The match is empty if all that was read belongs to the trailing context.
    match &rule.ending {
        Ending::LineEnd => rule.head.matches_empty() && paths.input_to(win).len() == 1,
        Ending::Context(context) if rule.head.matches_empty() => {
            let Ok(context) = build_minimal_dfa(context, budget) else { return false };
            context.matches(&paths.input_to(win))
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::find;
    use crate::lints::testing::findings;

    #[test]
    fn a_keyword_after_the_rule_for_names_is_dead() {
        assert_eq!(findings(find, "%%\n[a-z]+ ();\nif ();\n"), ["dead-rule: if on if"]);
        assert!(findings(find, "%%\nif ();\n[a-z]+ ();\n").is_empty());
    }

    #[test]
    fn an_empty_match_stalls_unless_its_action_moves_on() {
        assert_eq!(findings(find, "%%\na*/b ();\n"), ["empty-loop: a*/b on b"]);
        assert!(findings(find, "%%\na*/b lex.bump(1);\n").is_empty());
    }

    #[test]
    fn a_semicolon_drops_a_token() {
        assert_eq!(findings(find, "%%\na { Token::A; }\n"), ["dropped-token: ; on a"]);
    }
}
