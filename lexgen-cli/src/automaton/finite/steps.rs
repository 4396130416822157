//! The subset construction as it is worked on paper.

use lexgen_automata::finite::NO_STATE;
use lexgen_automata::finite::determinize::KeepStates;
use lexgen_automata::limits::{Budget, LimitExceeded};

use super::Automaton;
use crate::automaton::lines::{notation, symbol_text};
use crate::automaton::trace::Trace;
use crate::picture::aligned;

/// Comment lines. The generator numbers sets as it finds them, so its result tells the order.
pub fn explain_subset_construction(
    automaton: &Automaton,
    budget: &mut Budget,
) -> Result<String, LimitExceeded> {
    let subsets = automaton.subsets(KeepStates::All, budget)?;
    let (dfa, notation, mut trace) = (&subsets.dfa, notation(), Trace::default());
    let symbols: Vec<_> =
        dfa.alphabet.symbols().iter().map(|set| symbol_text(&notation, Some(set))).collect();
    let names: Vec<_> =
        subsets.sets.iter().map(|set| automaton.set_name(set, budget)).collect::<Result<_, _>>()?;

    let start = automaton.name(automaton.start());
    trace.lines([format!("# ε-closure({{{start}}}) = {} = A, the start", names[0])], budget)?;
    let mut rows = vec![
        [&["#".into(), String::new(), "states".into()], &symbols[..], &["end".into()]].concat(),
    ];
    let mut found = 1;
    for state in dfa.states() {
        let (number, own) = (state as usize, letters(state as usize));
        let mut row = vec!["#".into(), own.clone(), names[number].clone()];
        trace.lines([format!("# {own} = {}", names[number])], budget)?;
        for (symbol, &target) in dfa.row(state).iter().enumerate() {
            budget.spend(subsets.sets[number].len() + 4 * Budget::STORAGE_COST)?;
            row.push(if target == NO_STATE { "error".into() } else { letters(target as usize) });
            if target != NO_STATE {
                let mut moved = automaton
                    .step(&subsets.sets[number], dfa.alphabet.symbols()[symbol].ranges()[0].0);
                moved.sort_unstable();
                moved.dedup();
                let (moved, target) = (automaton.set_name(&moved, budget)?, target as usize);
                let news = if target == found { ", new" } else { "" };
                found = found.max(target + 1);
                let (symbol, set, name) = (&symbols[symbol], &names[target], letters(target));
                trace.lines(
                    [format!("#   on {symbol}: ε-closure({moved}) = {set} = {name}{news}")],
                    budget,
                )?;
            }
        }
        row.push(if dfa.is_accepting(state) { "accept" } else { "error" }.into());
        rows.push(row);
    }
    trace.lines(["#"].into_iter().chain(aligned(&rows).lines()).map(String::from), budget)?;
    Ok(trace.text)
}

/// A, B, .., Z, AA, AB, ..
fn letters(number: usize) -> String {
    let before = if number < 26 { String::new() } else { letters(number / 26 - 1) };
    format!("{before}{}", char::from(b'A' + (number % 26) as u8))
}
