//! Finite automata, in the one form in which they are shown.

use lexgen_automata::charset::CharSet;
use lexgen_automata::finite::dfa::Dfa;
use lexgen_automata::finite::nfa::Nfa;
use lexgen_automata::finite::{NO_STATE, StateIndex};

use super::graph::{Node, Picture, fitted};
use super::style::{Style, TooLarge};
use super::table::transition_table;

/// A finite automaton, with a node for each of its states.
pub struct Finite {
    pub nfa: Nfa,
    pub nodes: Vec<Node>,
    /// One for each of the automaton's starts.
    pub start_labels: Vec<String>,
}

impl Finite {
    /// Shows the automaton. `label` writes the set of symbols that a move reads.
    pub fn draw(
        &self,
        style: Style,
        label: &dyn Fn(&CharSet) -> String,
    ) -> Result<String, TooLarge> {
        style.check_states(self.nodes.len())?;
        if style == Style::Table {
            return transition_table(self, label);
        }
        self.picture(label).draw(style)
    }

    pub fn picture(&self, label: &dyn Fn(&CharSet) -> String) -> Picture {
        let mut picture = Picture { nodes: self.nodes.clone(), ..Picture::default() };
        for (label, &start) in self.start_labels.iter().zip(&self.nfa.starts) {
            picture.starts.push((fitted(label), start as usize));
        }
        for (from, state) in self.nfa.states.iter().enumerate() {
            for &to in &state.epsilons {
                picture.add_arrow(from, to as usize, "ε");
            }
            for (set, to) in edges(&self.nfa, from) {
                picture.add_arrow(from, to as usize, &label(&set));
            }
        }
        picture
    }
}

/// Each state that a state reads its way to, with all that leads there.
pub fn edges(nfa: &Nfa, state: usize) -> Vec<(CharSet, StateIndex)> {
    let mut moves = nfa.states[state].moves.clone();
    moves.sort_by_key(|&(_, target)| target);
    let joined = |same: &[(usize, StateIndex)]| {
        same.iter().flat_map(|&(label, _)| nfa.labels()[label].ranges()).copied().collect()
    };
    let mut edges: Vec<(CharSet, _)> =
        moves.chunk_by(|a, b| a.1 == b.1).map(|same| (joined(same), same[0].1)).collect();
    edges.retain(|(set, _)| !set.is_empty());
    edges.sort();
    edges
}

/// A DFA as the NFA that it also is. A start that leads nowhere gets a state to stand in.
pub fn as_nfa(dfa: &Dfa) -> Nfa {
    let mut nfa = Nfa::default();
    for state in dfa.states() {
        nfa.add_state();
        nfa.state(state).accepts = dfa.accepted(state).first().copied();
        dfa.edges(state).iter().for_each(|(set, target)| nfa.add_move(state, set, *target));
    }
    let nowhere = if dfa.starts.contains(&NO_STATE) { nfa.add_state() } else { NO_STATE };
    nfa.starts = dfa.starts.iter().map(|&start| start.min(nowhere)).collect();
    nfa
}
