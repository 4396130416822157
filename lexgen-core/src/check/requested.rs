//! Findings about what is often intentional, which are therefore reported only on request.

use lexgen_automata::charset::{CharSet, END_OF_INPUT};
use lexgen_automata::finite::scanner::ends_in_assertion;
use lexgen_automata::finite::{NO_STATE, StateIndex};
use lexgen_runtime::engine::tables::LeftContext;
use rustc_hash::FxHashSet;

use crate::diagnostic::Diagnostic;
use crate::driver::Determinized;
use crate::lints::LintInput;
use crate::notation::{PatternPrinter, truncate_with_ellipsis};
use crate::source::{Span, quoted};
use crate::syntax::options::Unmatched;

/// The most characters that a label spends on a set.
const MAX_SET_LABEL: usize = 60;
/// The pairs of rules that overlap can be quadratic in number, so only this many are reported.
const MAX_OVERLAPS: usize = 10_000;

/// Finds the modes in which some input matches no rule.
///
/// If every character alone is a match, all input is matched. So only the others need a look.
pub(crate) fn unmatched_input(input: &LintInput) -> Vec<Diagnostic> {
    if input.spec.options.unmatched == Unmatched::Skip {
        return Vec::new();
    }
    let grammar = input.grammar;
    let printer = PatternPrinter::new(grammar.unit, Some(input.spec));
    let mut findings = Vec::new();
    for (index, mode) in grammar.modes.iter().enumerate() {
        let Some(Gap { doubtful, example }) = gap_in_mode(input, index) else { continue };
        // The initial mode has no declaration to point at.
        let span = if index == 0 { input.spec.rules_separator() } else { mode.name.span };
        if span == Span::default() {
            continue;
        }

        let message = format!("some input matches no rule in the mode `{}`", mode.name.text);
        let set = truncate_with_ellipsis(&printer.set_label(&doubtful), MAX_SET_LABEL);
        let finding = Diagnostic::finding("unmatched-input", span, message)
            .label(format!("no rule is sure to match at {set}"));
        findings.push(finding.example(grammar.unit.encode(example)));
    }
    findings
}

/// Input at which no rule matches.
struct Gap {
    /// All the characters at which that may be so.
    doubtful: CharSet,
    example: Vec<u32>,
}

/// Tries each of a mode's start states within a line. Those at the start of one have more rules.
fn gap_in_mode(input: &LintInput, mode: usize) -> Option<Gap> {
    let starts = &input.grammar.starts;
    for (group, members) in (0..).zip(&starts.groups) {
        let start =
            input.dfa.starts[starts.index(mode, LeftContext { is_line_start: false, group })];
        let doubtful = characters_not_sure_to_match(input, start);
        let Some(pair) = unmatched_pair(input, start, &doubtful) else { continue };
        // The start of the input is in the first group, so only the others need a previous character.
        let mut example = Vec::new();
        if group > 0 {
            example.extend(members.ranked_example().map(|(_, member)| member));
        }
        example.extend(pair);
        return Some(Gap { doubtful, example });
    }
    None
}

/// Returns the characters that are not sure to be a match on their own, whatever follows them.
fn characters_not_sure_to_match(input: &LintInput, start: StateIndex) -> CharSet {
    let dfa = input.dfa;
    let mut ranges = Vec::new();
    for (symbol, members) in dfa.alphabet.symbols().iter().enumerate() {
        let rules = dfa.accepted(dfa.next(start, symbol));
        if rules.iter().all(|&rule| ends_in_assertion(rule, input.cuts)) {
            ranges.extend_from_slice(members.ranges());
        }
    }
    CharSet::from_iter(ranges).intersection(&input.grammar.unit.universe())
}

/// Returns one of the `doubtful` characters and what follows it, such that no rule matches there.
/// It takes two, since a rule with look-ahead or `$` matches only before some characters.
fn unmatched_pair(input: &LintInput, start: StateIndex, doubtful: &CharSet) -> Option<[u32; 2]> {
    let mut members = Vec::new();
    for (_, member) in input.dfa.alphabet.examples() {
        members.push(member);
    }
    // The end of input is tried first, since its example is the shortest.
    for &second in [END_OF_INPUT].iter().chain(&members) {
        for &first in &members {
            if doubtful.contains(first) && !has_match(input, start, first, second) {
                return Some([first, second]);
            }
        }
    }
    None
}

/// Whether some rule matches at the start of an input that is just `first` and `second`.
fn has_match(input: &LintInput, start: StateIndex, first: u32, second: u32) -> bool {
    let dfa = input.dfa;
    let after_first = dfa.step(start, first);
    for &rule in dfa.accepted(after_first) {
        if input.grammar.rules[rule as usize].may_end_between(first, second) {
            return true;
        }
    }
    let after_second = dfa.step(after_first, second);
    dfa.is_accepting(after_second) || dfa.is_accepting(dfa.step(after_second, END_OF_INPUT))
}

/// Finds each rule that loses some text to an earlier one, once for each such earlier rule.
pub(crate) fn overlaps(input: &LintInput) -> Vec<Diagnostic> {
    let grammar = input.grammar;
    let paths = input.paths_in_all_modes();
    let mut reported_pairs = FxHashSet::default();
    let mut findings = Vec::new();
    for &state in &paths.order {
        let Some((&winner, losers)) = input.dfa.accepted(state).split_first() else { continue };
        for &loser in losers {
            if findings.len() == MAX_OVERLAPS {
                return findings;
            }
            if !reported_pairs.insert((winner, loser)) {
                continue;
            }
            let message = format!("rules {} and {} match the same text", winner + 1, loser + 1);
            let finding =
                Diagnostic::finding("overlap", grammar.rules[loser as usize].span, message)
                    .related(grammar.rules[winner as usize].span, "this one wins there");
            findings.push(finding.example(grammar.unit.encode(paths.input_to(state))));
        }
    }
    findings
}

/// Finds each rule for whose sake the scanner goes from an accepting state into one that does not
/// accept. If the rule then fails, the scanner has to go back.
pub(crate) fn backing_up(input: &LintInput, automata: &Determinized) -> Vec<Diagnostic> {
    let LintInput { grammar, dfa, .. } = input;
    let paths = input.paths_in_all_modes();
    let symbols = dfa.alphabet.examples();
    let mut is_state_seen = vec![false; dfa.state_count()];
    let mut is_rule_reported = vec![false; grammar.rules.len()];
    let mut findings = Vec::new();
    for &state in &paths.order {
        let Some(&fallback_rule) = dfa.accepted(state).first() else { continue };
        for &(symbol, member) in &symbols {
            let next = dfa.next(state, symbol);
            if next == NO_STATE || dfa.is_accepting(next) || is_state_seen[next as usize] {
                continue;
            }
            is_state_seen[next as usize] = true;
            for &nfa_state in automata.subsets.sets[next as usize].iter() {
                let Some(rule) = automata.nfa.rule_of(nfa_state) else { continue };
                if is_rule_reported[rule] {
                    continue;
                }
                is_rule_reported[rule] = true;
                let mut text = grammar.unit.encode(paths.input_to(state));
                let fallback =
                    format!("it then goes back to {}, which this rule matched", quoted(&text));
                text.extend(grammar.unit.encode([member]));
                let message = "the scanner backs up when this rule fails";
                let finding = Diagnostic::finding("backing-up", grammar.rules[rule].span, message)
                    .related(grammar.rules[fallback_rule as usize].span, fallback);
                findings.push(finding.example(text));
            }
        }
    }
    findings
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lints::testing::findings;

    #[test]
    fn a_character_that_no_rule_takes_is_unmatched_input() {
        assert_eq!(findings(unmatched_input, "%%\n[^x] ();\n"), ["unmatched-input: %% on x"]);
        assert!(findings(unmatched_input, "%%\n[^x] ();\nx+ ();\n").is_empty());
    }

    #[test]
    fn look_ahead_leaves_a_pair_of_characters_unmatched() {
        let spec = "%%\n[^x] ();\nx(?!y) ();\n";
        assert_eq!(findings(unmatched_input, spec), ["unmatched-input: %% on xy"]);
    }

    #[test]
    fn two_rules_overlap_once_on_their_shortest_common_text() {
        assert_eq!(findings(overlaps, "%%\nif|else ();\n[a-z]+ ();\n"), ["overlap: [a-z]+ on if"]);
    }
}
