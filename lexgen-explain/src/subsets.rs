//! The subset construction, one move at a time, as it is worked on paper.

use lexgen_automata::finite::determinize::Subsets;
use lexgen_automata::finite::nfa::Nfa;
use lexgen_automata::finite::{NO_STATE, StateIndex};

/// How one move of the DFA comes about.
pub struct SubsetStep {
    /// Where the NFA's states go on the symbol, before any ε-move.
    pub moved: Vec<StateIndex>,
    /// The state of the DFA for the ε-closure of `moved`.
    pub to: StateIndex,
    /// Whether no earlier step has led to that state.
    pub is_new: bool,
}

/// Goes over a construction that has been made, in the order in which it was made. The generator
/// numbers sets as it finds them, so its result tells that order.
pub struct SubsetReplay<'a> {
    nfa: &'a Nfa,
    subsets: &'a Subsets,
    /// The number of the DFA's states that have been found so far.
    found: StateIndex,
}

impl<'a> SubsetReplay<'a> {
    /// `subsets` has to be made from `nfa`, with all states kept.
    pub fn new(nfa: &'a Nfa, subsets: &'a Subsets) -> SubsetReplay<'a> {
        let starts = subsets.dfa.starts.iter().filter(|&&start| start != NO_STATE);
        SubsetReplay { nfa, subsets, found: starts.max().map_or(0, |last| last + 1) }
    }

    /// Returns the step from one state of the DFA on one symbol, or `None` if it has no such move.
    /// Call it for each state in turn, and within a state for each symbol.
    pub fn step(&mut self, from: StateIndex, symbol: usize) -> Option<SubsetStep> {
        let dfa = &self.subsets.dfa;
        let to = dfa.next(from, symbol);
        if to == NO_STATE {
            return None;
        }
        let (member, _) = dfa.alphabet.symbols()[symbol].ranges()[0];
        let mut moved = self.nfa.step(&self.subsets.sets[from as usize], member);
        moved.sort_unstable();
        moved.dedup();
        let is_new = to >= self.found;
        self.found = self.found.max(to + 1);
        Some(SubsetStep { moved, to, is_new })
    }
}

/// Writes a set of states in ascending order, as in `{0-3,7}`.
pub fn set_of_numbers(set: &[StateIndex]) -> String {
    let mut parts = Vec::new();
    for run in set.chunk_by(|before, after| before + 1 == *after) {
        match run {
            [first, _, .., last] => parts.push(format!("{first}-{last}")),
            _ => parts.extend(run.iter().map(StateIndex::to_string)),
        }
    }
    format!("{{{}}}", parts.join(","))
}
