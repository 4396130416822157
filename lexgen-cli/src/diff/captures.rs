//! Whether two specs that make the same matches are sure to capture the same.

use std::collections::{BTreeMap, BTreeSet};

use lexgen_automata::grammar::Rule;

use super::side::Side;

/// The place of a rule with captures, unless the rules for its kind of action are alike in both specs.
/// Only the rules in these pairs of `modes` count.
pub fn not_written_alike(sides: &[Side; 2], modes: &[[usize; 2]]) -> Option<String> {
    // A mode has another number in each spec, so it goes by the index of its pair.
    let pair_of_mode = [0, 1].map(|side| {
        BTreeMap::from_iter(modes.iter().enumerate().map(|(index, pair)| (pair[side], index)))
    });
    let pairs = |side: usize, rule: &Rule| {
        BTreeSet::from_iter(rule.modes.iter().filter_map(|mode| pair_of_mode[side].get(mode)))
    };
    let mut by_kind = BTreeMap::<u32, [Vec<&Rule>; 2]>::new();
    for (number, side) in sides.iter().enumerate() {
        for (rule, outcome) in side.job.grammar.rules.iter().zip(&side.outcomes) {
            if !pairs(number, rule).is_empty() {
                by_kind.entry(outcome.kind).or_default()[number].push(rule);
            }
        }
    }
    let meaning = |side: usize, rule: &Rule| {
        let start = (rule.needs_line_start, rule.start_assertion.clone());
        (pairs(side, rule), start, rule.head.clone(), rule.ending.clone())
    };
    by_kind.values().find_map(|rules| {
        let capturing = |number: usize| {
            let rule = rules[number].iter().find(|rule| !rule.head.captures().is_empty())?;
            let source = sides[number].job.source?;
            Some(format!("{}:{}", source.name, source.line(rule.span.start)))
        };
        let place = capturing(1).or_else(|| capturing(0))?;
        let [old, new] =
            [0, 1].map(|number| rules[number].iter().map(move |rule| meaning(number, rule)));
        old.ne(new).then_some(place)
    })
}
