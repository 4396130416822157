//! Whether two specs that make the same matches are sure to capture the same.

use std::collections::BTreeMap;

use lexgen_automata::grammar::Rule;

use super::side::Side;

/// The place of a rule with captures, unless the rules for its kind of action are alike in both specs.
pub fn not_written_alike(sides: &[Side; 2]) -> Option<String> {
    let mut by_kind = BTreeMap::<u32, [Vec<&Rule>; 2]>::new();
    for (number, side) in sides.iter().enumerate() {
        for (rule, outcome) in side.job.grammar.rules.iter().zip(&side.outcomes) {
            by_kind.entry(outcome.kind).or_default()[number].push(rule);
        }
    }
    let meaning = |side: &'_ Side, rule: &Rule| {
        let mut modes = Vec::from_iter(
            rule.modes.iter().map(|&mode| side.job.grammar.modes[mode].name.text.clone()),
        );
        modes.sort();
        let start = (rule.needs_line_start, rule.start_assertion.clone());
        (modes, start, rule.head.clone(), rule.ending.clone())
    };
    by_kind.values().find_map(|rules| {
        let capturing = |number: usize| {
            let rule = rules[number].iter().find(|rule| !rule.head.captures().is_empty())?;
            let source = sides[number].job.source?;
            Some(format!("{}:{}", source.name, source.line(rule.span.start)))
        };
        let place = capturing(1).or_else(|| capturing(0))?;
        let [old, new] = [0, 1]
            .map(|number| rules[number].iter().map(move |rule| meaning(&sides[number], rule)));
        old.ne(new).then_some(place)
    })
}
