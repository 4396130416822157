//! The findings that are often meant, and so are given only on request.

use lexgen_automata::charset::{CharSet, END_OF_INPUT};
use lexgen_automata::finite::NO_STATE;
use lexgen_automata::finite::paths::ShortestPaths;
use lexgen_automata::finite::scanner::{has_negative_lookahead, start_index};
use rustc_hash::FxHashSet;

use crate::diagnostic::Diagnostic;
use crate::driver::Determinized;
use crate::lints::LintInput;
use crate::notation::{PatternPrinter, truncate_with_ellipsis};
use crate::source::quoted;
use crate::syntax::LayoutPart;

fn all_paths(subject: &LintInput) -> ShortestPaths {
    ShortestPaths::new(subject.dfa, &subject.dfa.starts[..2 * subject.grammar.modes.len()])
}

/// If every character alone is a match, all input is matched. Otherwise one alone is an example.
pub fn unmatched_input(subject: &LintInput) -> Vec<Diagnostic> {
    let LintInput { spec, grammar, dfa, cuts, .. } = subject;
    let notation = PatternPrinter::new(grammar.unit, Some(spec));
    let rules_separator = spec
        .layout
        .iter()
        .find(|(_, part)| *part == LayoutPart::RulesSeparator)
        .map(|(span, _)| *span);
    let finding = |mode: usize| {
        let start = dfa.starts[start_index(mode, false)];
        let is_sure = |symbol| {
            dfa.accepted(dfa.next(start, symbol))
                .iter()
                .any(|&rule| !has_negative_lookahead(rule, cuts))
        };
        let unsure =
            dfa.alphabet.symbols().iter().enumerate().filter(|&(symbol, _)| !is_sure(symbol));
        let unsure: CharSet = unsure.flat_map(|(_, set)| set.ranges()).copied().collect();
        let unsure = unsure.intersection(&grammar.unit.universe());
        // What a rule matches only by look-ahead or by `$` needs a second character to fail.
        let fails = |first: u32, next: u32| {
            let state = dfa.step(start, first);
            let is_allowed = |&rule: &u32| {
                grammar.rules[rule as usize]
                    .forbidden_next()
                    .is_none_or(|guard| !guard.contains(next))
            };
            let after = dfa.step(state, next);
            !dfa.accepted(state).iter().any(is_allowed)
                && !dfa.is_accepting(after)
                && !dfa.is_accepting(dfa.step(after, END_OF_INPUT))
        };
        let members: Vec<u32> =
            dfa.alphabet.examples().into_iter().map(|(_, member)| member).collect();
        let mut pairs = [END_OF_INPUT]
            .iter()
            .chain(&members)
            .flat_map(|&next| members.iter().map(move |&first| [first, next]));
        let example = pairs.find(|&[first, next]| unsure.contains(first) && fails(first, next))?;
        let name = &grammar.modes[mode].name;
        let span = if mode == 0 { rules_separator? } else { name.span };
        let finding = Diagnostic::finding(
            "unmatched-input",
            span,
            format!("some input matches no rule in the mode `{}`", name.text),
        );
        let label = format!(
            "no rule is sure to match at {}",
            truncate_with_ellipsis(&notation.set_label(&unsure), 60)
        );
        Some(finding.label(label).example(grammar.unit.encode(example)))
    };
    (0..grammar.modes.len()).filter_map(finding).collect()
}

/// Each rule that loses some text to an earlier one, once for each such rule.
pub fn overlaps(subject: &LintInput) -> Vec<Diagnostic> {
    let (paths, rules) = (all_paths(subject), &subject.grammar.rules);
    let (mut seen, mut findings) = (FxHashSet::default(), Vec::new());
    for &state in &paths.order {
        let Some((&winner, losers)) = subject.dfa.accepted(state).split_first() else { continue };
        for &loser in
            losers.iter().filter(|&&loser| seen.len() < 10_000 && seen.insert((winner, loser)))
        {
            let message = format!("rules {} and {} match the same text", winner + 1, loser + 1);
            let finding = Diagnostic::finding("overlap", rules[loser as usize].span, message);
            let finding = finding.related(rules[winner as usize].span, "this one wins there");
            findings.push(finding.example(subject.grammar.unit.encode(paths.input_to(state))));
        }
    }
    findings
}

/// Each rule for whose sake the scanner goes from an accepting state into one that does not accept.
pub fn backing_up(subject: &LintInput, machine: &Determinized) -> Vec<Diagnostic> {
    let LintInput { grammar, dfa, .. } = subject;
    let (paths, symbols) = (all_paths(subject), dfa.alphabet.examples());
    let (mut seen_states, mut seen_rules, mut findings) =
        (FxHashSet::default(), FxHashSet::default(), Vec::new());
    for &state in paths.order.iter().filter(|&&state| dfa.is_accepting(state)) {
        for &(symbol, member) in &symbols {
            let next = dfa.next(state, symbol);
            if next == NO_STATE || dfa.is_accepting(next) || !seen_states.insert(next) {
                continue;
            }
            let alive = machine.subsets.sets[next as usize]
                .iter()
                .filter_map(|&inner| machine.nfa.rule_of(inner));
            for rule in alive.filter(|&rule| seen_rules.insert(rule)) {
                let matched = grammar.unit.encode(paths.input_to(state));
                let finding = Diagnostic::finding(
                    "backing-up",
                    grammar.rules[rule].span,
                    "the scanner backs up when this rule fails",
                );
                let fallback =
                    format!("it then goes back to {}, which this rule matched", quoted(&matched));
                let finding =
                    finding.related(grammar.rules[dfa.accepted(state)[0] as usize].span, fallback);
                findings.push(finding.example([matched, grammar.unit.encode([member])].concat()));
            }
        }
    }
    findings
}
