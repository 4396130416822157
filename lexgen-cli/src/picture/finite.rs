//! Finite automata, in the one form in which they are shown.

use lexgen_automata::charset::CharSet;
use lexgen_automata::finite::dfa::Dfa;
use lexgen_automata::finite::nfa::Nfa;
use lexgen_automata::finite::{NO_STATE, StateIndex};
use lexgen_core::internal::PatternPrinter;

use super::graph::Node;

/// A finite automaton, with a node for each of its states.
pub struct Finite<'a> {
    pub nfa: &'a Nfa,
    pub nodes: Vec<Node>,
    /// One for each of the automaton's starts.
    pub start_labels: Vec<String>,
    pub notation: &'a PatternPrinter,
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
