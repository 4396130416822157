//! The comments that say, in the spec's own words, what a piece of generated code is for.
//!
//! Rules that share an action, and all that skip their match, have one number in the tables. So the
//! number cannot tell which pattern direct code accepts. The minimal DFA can, and the writer of
//! direct code follows it along.

use lexgen_automata::finite::dfa::Dfa;
use lexgen_automata::finite::{NO_STATE, StateIndex};
use lexgen_automata::grammar::Grammar;
use lexgen_automata::shortcuts::code::Arm;

use crate::source::{Source, printable};

/// A longer name is cut short in a comment.
const MAX_NAME_CHARS: usize = 60;
/// Once a comment is this long, it only counts the names that are left.
const MAX_LIST_BYTES: usize = 50;

/// Stands for every character of several bytes, since direct code treats them all alike.
const WIDE_CHARACTER: u32 = 0x80;

/// The default makes no comments. That is for the macros, whose comments nobody would see.
#[derive(Default)]
pub(crate) struct PatternNames<'a> {
    dfa: Option<&'a Dfa>,
    /// Each rule's pattern, as it is written.
    by_rule: Vec<&'a str>,
    /// The patterns that lead to each action.
    by_action: Vec<Vec<&'a str>>,
    modes: Vec<&'a str>,
    starts_per_mode: usize,
}

impl<'a> PatternNames<'a> {
    pub(crate) fn new(grammar: &'a Grammar, dfa: &'a Dfa, source: &'a Source) -> PatternNames<'a> {
        let starts_per_mode = grammar.starts.count_per_mode();
        let mut names = PatternNames { dfa: Some(dfa), starts_per_mode, ..PatternNames::default() };
        for rule in &grammar.rules {
            names.by_rule.push(source.slice(rule.span));
            names.add_to_action(rule.action, source.slice(rule.span));
        }
        for mode in &grammar.modes {
            names.modes.push(&mode.name.text);
            if let Some(eof) = mode.eof {
                names.add_to_action(eof.action, "<<EOF>>");
            }
            if let Some(taken) = mode.taken {
                names.add_to_action(taken.action, "<<TAKEN>>");
            }
        }
        names
    }

    fn add_to_action(&mut self, action: usize, pattern: &'a str) {
        if self.by_action.len() <= action {
            self.by_action.resize_with(action + 1, Vec::new);
        }
        // One rule for the end of input can hold in many modes.
        if self.by_action[action].last() != Some(&pattern) {
            self.by_action[action].push(pattern);
        }
    }

    /// Returns a comment with the patterns that lead to an action.
    pub(crate) fn action_comment(&self, action: usize) -> String {
        self.by_action.get(action).map_or(String::new(), |patterns| comment(patterns))
    }

    /// Returns a comment with the modes that these starts, which are in ascending order, belong to.
    pub(crate) fn starts_comment(&self, starts: &[usize]) -> String {
        let mut names = Vec::new();
        for &start in starts {
            let Some(mode) = self.modes.get(start / self.starts_per_mode.max(1)) else { break };
            let place = start % self.starts_per_mode;
            // A mode's first start is the usual one, and its second is for the start of a line.
            if place == 0 {
                names.push(format!("<{mode}>"));
            } else if starts.binary_search(&(start - place)).is_err() {
                names.push(format!("<{mode}>{}", if place == 1 { "^" } else { " by look-behind" }));
            }
        }
        names.dedup();
        comment(&Vec::from_iter(names.iter().map(String::as_str)))
    }

    /// Returns the states of the DFA in which the code for a start begins.
    pub(crate) fn states_at_start(&self, start: usize) -> Vec<StateIndex> {
        self.dfa.map_or(Vec::new(), |dfa| vec![dfa.starts[start]])
    }

    /// Returns the states that the DFA can be in once `arm` has taken its character.
    pub(crate) fn states_after(&self, states: &[StateIndex], arm: &Arm) -> Vec<StateIndex> {
        let mut targets = Vec::new();
        let Some(dfa) = self.dfa else { return targets };
        for &state in states {
            for &(first, last) in &arm.ranges {
                for byte in first..=last {
                    let character = if arm.is_wide { WIDE_CHARACTER } else { u32::from(byte) };
                    let target = dfa.step(state, character);
                    if target != NO_STATE && !targets.contains(&target) {
                        targets.push(target);
                    }
                }
            }
        }
        targets
    }

    /// Returns a comment with the pattern that wins in each of `states`.
    pub(crate) fn accept_comment(&self, states: &[StateIndex]) -> String {
        let Some(dfa) = self.dfa else { return String::new() };
        let mut patterns = Vec::new();
        for &state in states {
            let Some(&winner) = dfa.accepted(state).first() else { continue };
            let pattern = self.by_rule[winner as usize];
            if !patterns.contains(&pattern) {
                patterns.push(pattern);
            }
        }
        comment(&patterns)
    }
}

/// Returns a comment for the end of a line that lists `names`, or nothing if there are none.
fn comment(names: &[&str]) -> String {
    let mut comment = String::new();
    for (index, name) in names.iter().enumerate() {
        if comment.len() > MAX_LIST_BYTES {
            return format!("{comment} or {} more", names.len() - index);
        }
        comment += if index == 0 { " // " } else { " or " };
        match name.char_indices().nth(MAX_NAME_CHARS) {
            Some((cut, _)) => comment += &format!("{}..", printable(&name[..cut])),
            None => comment += &printable(name),
        }
    }
    comment
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comment_lists_its_names() {
        assert_eq!(comment(&[r"\s+", "#.*"]), r" // \s+ or #.*");
        assert_eq!(comment(&[]), "");
    }

    #[test]
    fn a_pattern_cannot_leave_its_comment_or_fill_the_line() {
        assert_eq!(comment(&["(?x: a\nb\u{202E})"]), r" // (?x: a\nb\u{202e})");
        let cut_short = format!(" // {}.. or 2 more", "é".repeat(60));
        assert_eq!(comment(&[&"é".repeat(100), "b", "c"]), cut_short);
    }

    #[test]
    fn the_start_of_a_line_is_named_only_where_it_has_code_of_its_own() {
        let names = PatternNames {
            modes: vec!["INITIAL", "A"],
            starts_per_mode: 2,
            ..PatternNames::default()
        };
        assert_eq!(names.starts_comment(&[0, 1, 2]), " // <INITIAL> or <A>");
        assert_eq!(names.starts_comment(&[3]), " // <A>^");
    }
}
