//! Transition tables: a row for each state, and a column for each class of symbols.

use lexgen_automata::charset::CharSet;
use lexgen_automata::finite::StateIndex;
use lexgen_automata::finite::alphabet::Alphabet;
use lexgen_automata::limits::{Budget, Limits};
use lexgen_core::internal::printable;
use unicode_width::UnicodeWidthStr;

use super::finite::{Finite, edges};
use super::graph::{Picture, fitted};
use super::style::TooLarge;

const MOST_CELLS: usize = 2_000_000;

pub fn transition_table(
    automaton: &Finite,
    label: &dyn Fn(&CharSet) -> String,
) -> Result<String, TooLarge> {
    let Finite { nfa, nodes, .. } = automaton;
    let edges: Vec<_> = (0..nodes.len()).map(|state| edges(nfa, state)).collect();
    let mut labels: Vec<_> = edges.iter().flatten().map(|(set, _)| set).collect();
    labels.sort();
    labels.dedup();
    let columns = Alphabet::partition(labels, &mut Budget::new(&Limits::default())).ok();
    let columns = columns.filter(|columns| columns.symbol_count() * nodes.len() <= MOST_CELLS);
    let columns = columns
        .ok_or_else(|| TooLarge { message: "this table has too many cells to show".into() })?;

    let has_epsilons = nfa.states.iter().any(|state| !state.epsilons.is_empty());
    let has_subsets = nodes.iter().any(|node| node.subset.is_some());
    let cell = |targets: &[StateIndex]| {
        let names: Vec<_> =
            targets.iter().map(|&target| printable(&nodes[target as usize].name)).collect();
        if names.is_empty() { "error".into() } else { names.join(",") }
    };
    let mut header = vec![String::new(), "state".into()];
    header.extend(has_subsets.then(|| "NFA states".into()));
    header.extend(has_epsilons.then(|| "ε".into()));
    header.extend(columns.symbols().iter().map(|set| fitted(&label(set))));
    header.push("end".into());

    let mut rows = vec![header];
    for (number, (node, state)) in nodes.iter().zip(&nfa.states).enumerate() {
        let starts = automaton
            .start_labels
            .iter()
            .zip(&nfa.starts)
            .filter(|(_, start)| **start as usize == number);
        let arrow = starts.map(|(label, _)| format!("{label} →")).collect::<Vec<_>>().join(" ");
        let mut row = vec![arrow.trim_start().to_owned(), printable(&node.name)];
        row.extend(has_subsets.then(|| node.subset.clone().unwrap_or_default()));
        row.extend(has_epsilons.then(|| {
            if state.epsilons.is_empty() { String::new() } else { cell(&state.epsilons) }
        }));
        let mut targets = vec![Vec::new(); columns.symbol_count()];
        for (set, target) in &edges[number] {
            columns.symbols_in(set).into_iter().for_each(|column| targets[column].push(*target));
        }
        row.extend(targets.iter().map(|targets| cell(targets)));
        row.push(node.accepts.as_ref().map_or("error".into(), |what| format!("accept {what}")));
        rows.push(row);
    }
    Ok(aligned(&rows))
}

/// For automata whose moves do not go by one symbol alone: a row for each move.
pub fn move_table(picture: &Picture) -> String {
    let name = |node: usize| {
        let start = if picture.starts.iter().any(|(_, start)| *start == node) { "→" } else { "" };
        format!(
            "{start}{}{}",
            fitted(&picture.nodes[node].name),
            if picture.nodes[node].accepts.is_some() { "*" } else { "" }
        )
    };
    let moves = picture.arrows.iter().flat_map(|arrow| {
        arrow.lines.iter().map(|line| vec![name(arrow.from), line.clone(), name(arrow.to)])
    });
    aligned(&Vec::from_iter(
        [["from", "move", "to"].map(String::from).to_vec()].into_iter().chain(moves),
    ))
}

pub fn aligned(rows: &[Vec<String>]) -> String {
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in rows {
        // One very long cell is let run over, and does not widen every row.
        row.iter()
            .zip(&mut widths)
            .for_each(|(cell, width)| *width = cell.width().min(60).max(*width));
    }
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).map(|(cell, width)| {
            format!("{cell}{}", " ".repeat(width.saturating_sub(cell.width()) + 2))
        });
        cells.collect::<String>().trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}
