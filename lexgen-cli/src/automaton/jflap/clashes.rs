//! Whether a pushdown automaton of JFLAP's is deterministic. This goes by the file's own transitions,
//! since the moves that lexgen makes of them can clash where those do not.

use super::document::{Diagram, Field, Transition};

/// Describes each pair of transitions that can both apply.
pub fn clashes(diagram: &Diagram) -> impl Iterator<Item = [String; 2]> {
    let transitions = &diagram.transitions;
    let pairs = transitions.iter().enumerate().flat_map(move |(index, first)| {
        transitions[index + 1..].iter().map(move |second| [first, second])
    });
    pairs
        .filter(|&[first, second]| clash(first, second))
        .map(|pair| pair.map(|one| describe(one, diagram)))
}

fn clash(first: &Transition, second: &Transition) -> bool {
    let can_both_match =
        |a: &Field, b: &Field| a.text.starts_with(&b.text) || b.text.starts_with(&a.text);
    first.from == second.from
        && can_both_match(&first.read, &second.read)
        && can_both_match(&first.pop, &second.pop)
        && (first.to != second.to || texts(first) != texts(second))
}

fn texts(transition: &Transition) -> [&str; 3] {
    [&transition.read, &transition.pop, &transition.push].map(|field| field.text.as_str())
}

fn describe(transition: &Transition, diagram: &Diagram) -> String {
    let [from, to] =
        [transition.from, transition.to].map(|state| &diagram.states[state as usize].name);
    let [read, pop, push] = texts(transition).map(|text| if text.is_empty() { "ε" } else { text });
    format!("{from} {read} {pop} -> {to} {push}  (line {})", transition.line)
}
