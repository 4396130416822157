//! Transition tables: a row for each state, and a column for each class of symbols.

use lexgen_automata::charset::CharSet;
use lexgen_automata::finite::StateIndex;
use lexgen_automata::finite::alphabet::Alphabet;
use lexgen_automata::limits::{Budget, Limits};
use lexgen_core::internal::printable;
use unicode_width::UnicodeWidthStr;

use super::finite::{Finite, edges};
use super::graph::{Node, Picture, fitted};
use super::style::TooLarge;

const MAX_CELLS: usize = 2_000_000;
/// The most bytes for the names of targets. One cell can list many states, and a name can be long.
const MAX_TARGET_BYTES: usize = 128 << 20;

pub fn transition_table(
    automaton: &Finite,
    label: &dyn Fn(&CharSet) -> String,
) -> Result<String, TooLarge> {
    let Finite { nfa, nodes, .. } = automaton;
    let edges: Vec<_> = (0..nodes.len()).map(|state| edges(nfa, state)).collect();
    let columns = columns(&edges, nodes)
        .ok_or_else(|| TooLarge { message: "this table is too large to show".into() })?;

    let has_epsilons = nfa.states.iter().any(|state| !state.epsilons.is_empty());
    let has_subsets = nodes.iter().any(|node| node.subset.is_some());
    let cell = |targets: &[StateIndex]| {
        let names: Vec<_> =
            targets.iter().map(|&target| printable(&nodes[target as usize].name)).collect();
        if names.is_empty() { "error".into() } else { names.join(",") }
    };
    let mut header = vec![String::new(), "state".into()];
    if has_subsets {
        header.push("NFA states".into());
    }
    if has_epsilons {
        header.push("ε".into());
    }
    header.extend(columns.symbols().iter().map(|set| fitted(&label(set))));
    header.push("end".into());

    let mut rows = vec![header];
    for (number, (node, state)) in nodes.iter().zip(&nfa.states).enumerate() {
        let mut row = vec![start_arrows(automaton, number), printable(&node.name)];
        if has_subsets {
            row.push(node.subset.clone().unwrap_or_default());
        }
        if has_epsilons {
            row.push(if state.epsilons.is_empty() { String::new() } else { cell(&state.epsilons) });
        }
        let mut targets = vec![Vec::new(); columns.symbol_count()];
        for (set, target) in &edges[number] {
            for column in columns.symbols_in(set) {
                targets[column].push(*target);
            }
        }
        row.extend(targets.iter().map(|targets| cell(targets)));
        row.push(node.accepts.as_ref().map_or("error".into(), |what| format!("accept {what}")));
        rows.push(row);
    }
    Ok(aligned(&rows))
}

/// Returns the classes of symbols that the states' `edges` tell apart, or `None` if a table with a
/// column for each would be too large.
fn columns(edges: &[Vec<(CharSet, StateIndex)>], nodes: &[Node]) -> Option<Alphabet> {
    let mut labels: Vec<_> = edges.iter().flatten().map(|(set, _)| set).collect();
    labels.sort();
    labels.dedup();
    let columns = Alphabet::partition(labels, &mut Budget::new(&Limits::default())).ok()?;
    if columns.symbol_count() * nodes.len() > MAX_CELLS {
        return None;
    }
    let mut bytes_left = MAX_TARGET_BYTES;
    for (set, target) in edges.iter().flatten() {
        let bytes_per_cell = nodes[*target as usize].name.len() + ",".len();
        let bytes = columns.symbols_in(set).len().saturating_mul(bytes_per_cell);
        bytes_left = bytes_left.checked_sub(bytes)?;
    }
    Some(columns)
}

/// Writes an arrow, with its label, for each start that leads to `state`.
fn start_arrows(automaton: &Finite, state: usize) -> String {
    let mut arrows = Vec::new();
    for (label, &start) in automaton.start_labels.iter().zip(&automaton.nfa.starts) {
        if start as usize == state {
            arrows.push(format!("{label} →"));
        }
    }
    arrows.join(" ").trim_start().to_owned()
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_is_too_large_if_it_repeats_a_long_name_in_many_cells() {
        let edges = [Vec::from_iter((0..200_u32).map(|symbol| (CharSet::single(symbol), 0)))];
        let column_count = |name_length| {
            let node = Node { name: "q".repeat(name_length), ..Node::default() };
            columns(&edges, &[node]).map(|columns| columns.symbol_count())
        };
        assert_eq!(column_count(10), Some(200));
        assert_eq!(column_count(1 << 20), None);
    }
}
