//! The subset construction as it is worked on paper.

use lexgen_automata::finite::determinize::KeepStates;
use lexgen_automata::limits::{Budget, LimitExceeded};
use lexgen_explain::picture::aligned;
use lexgen_explain::subsets::SubsetReplay;

use super::Automaton;
use crate::automaton::names::letters;
use crate::automaton::notation::Notation;
use crate::automaton::trace::Trace;

/// Returns the work as comment lines.
pub fn explain_subset_construction(
    automaton: &Automaton,
    notation: &Notation,
    budget: &mut Budget,
) -> Result<String, LimitExceeded> {
    let subsets = automaton.subsets(KeepStates::All, budget)?;
    let dfa = &subsets.dfa;
    let mut trace = Trace::default();
    let symbols: Vec<_> =
        dfa.alphabet.symbols().iter().map(|set| notation.move_label(Some(set))).collect();
    let names: Vec<_> =
        subsets.sets.iter().map(|set| automaton.set_name(set, budget)).collect::<Result<_, _>>()?;

    let start = automaton.name(automaton.start());
    trace.lines([format!("# ε-closure({{{start}}}) = {} = A, the start", names[0])], budget)?;
    let mut rows = vec![
        [&["#".into(), String::new(), "states".into()], &symbols[..], &["end".into()]].concat(),
    ];
    let mut replay = SubsetReplay::new(&automaton.nfa, &subsets);
    for state in dfa.states() {
        let (number, own) = (state as usize, letters(state as usize));
        let mut row = vec!["#".into(), own.clone(), names[number].clone()];
        trace.lines([format!("# {own} = {}", names[number])], budget)?;
        for (symbol, label) in symbols.iter().enumerate() {
            budget.spend(subsets.sets[number].len() + 4 * Budget::STORAGE_COST)?;
            let Some(step) = replay.step(state, symbol) else {
                row.push("error".into());
                continue;
            };
            let moved = automaton.set_name(&step.moved, budget)?;
            let set = &names[step.to as usize];
            let name = letters(step.to as usize);
            let news = if step.is_new { ", new" } else { "" };
            let line = format!("#   on {label}: ε-closure({moved}) = {set} = {name}{news}");
            trace.lines([line], budget)?;
            row.push(name);
        }
        row.push(if dfa.is_accepting(state) { "accept" } else { "error" }.into());
        rows.push(row);
    }
    trace.lines(["#"].into_iter().chain(aligned(&rows).lines()).map(String::from), budget)?;
    Ok(trace.text)
}
