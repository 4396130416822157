//! DFA minimisation by partition refinement (Hopcroft, 1971), in the form for partial transition
//! functions (Valmari and Lehtinen, 2008). It takes O(m log n) steps for m transitions and n
//! states. States that accept different rules stay apart.

use super::dfa::Dfa;
use super::{NO_STATE, StateIndex};
use crate::interner::Interner;

/// Returns the smallest DFA that accepts the same rules as `dfa` on every input.
///
/// The result has no state that is unreachable or that can never lead to acceptance. Its states are
/// numbered breadth first, so equivalent DFAs over one alphabet come out equal.
pub fn minimize(dfa: &Dfa) -> Dfa {
    let incoming = IncomingEdges::new(dfa);
    let mut partition = Partition::by_accepted_rules(dfa, &live_states(dfa, &incoming));

    // Every block serves once as the splitter. Hopcroft's algorithm may leave out one of the first
    // blocks, and here that is the implicit block of the dead states.
    let mut splitter = 0;
    let mut sources_by_symbol: Vec<Vec<StateIndex>> = vec![Vec::new(); dfa.alphabet.symbol_count()];
    let mut symbols_seen = Vec::new();
    while let Some(block) = partition.blocks.get(splitter) {
        for &target in &partition.states[block.start..block.end] {
            for &(symbol, source) in incoming.to(target) {
                let sources = &mut sources_by_symbol[symbol as usize];
                if sources.is_empty() {
                    symbols_seen.push(symbol as usize);
                }
                sources.push(source);
            }
        }
        for &symbol in &symbols_seen {
            partition.split(&sources_by_symbol[symbol]);
            sources_by_symbol[symbol].clear();
        }
        symbols_seen.clear();
        splitter += 1;
    }
    quotient(dfa, &partition)
}

/// The transitions of a DFA, grouped by their targets.
struct IncomingEdges {
    /// The edges into state `s` are those from `offsets[s]` up to `offsets[s + 1]`.
    offsets: Vec<usize>,
    /// The symbol and the source of each transition.
    edges: Vec<(u32, StateIndex)>,
}

impl IncomingEdges {
    /// Groups the transitions with a counting sort.
    fn new(dfa: &Dfa) -> IncomingEdges {
        let mut offsets = vec![0; dfa.state_count() + 1];
        for &target in &dfa.moves {
            if target != NO_STATE {
                offsets[target as usize] += 1;
            }
        }
        // Each offset is the end of its group, until filling the group backwards makes it the
        // start.
        for state in 1..offsets.len() {
            offsets[state] += offsets[state - 1];
        }
        let mut edges = vec![(0, 0); offsets[dfa.state_count()]];
        for source in dfa.states() {
            for (symbol, &target) in dfa.row(source).iter().enumerate() {
                if target != NO_STATE {
                    let offset = &mut offsets[target as usize];
                    *offset -= 1;
                    edges[*offset] = (symbol as u32, source);
                }
            }
        }
        IncomingEdges { offsets, edges }
    }

    fn to(&self, state: StateIndex) -> &[(u32, StateIndex)] {
        &self.edges[self.offsets[state as usize]..self.offsets[state as usize + 1]]
    }
}

/// Returns the states from which an accepting state can be reached.
fn live_states(dfa: &Dfa, incoming: &IncomingEdges) -> Vec<StateIndex> {
    let mut is_live = vec![false; dfa.state_count()];
    let mut live = Vec::new();
    for state in dfa.states() {
        if dfa.is_accepting(state) {
            is_live[state as usize] = true;
            live.push(state);
        }
    }
    let mut explored = 0;
    while let Some(&state) = live.get(explored) {
        for &(_, source) in incoming.to(state) {
            if !is_live[source as usize] {
                is_live[source as usize] = true;
                live.push(source);
            }
        }
        explored += 1;
    }
    live
}

/// The block of a state that cannot lead to acceptance.
const NO_BLOCK: u32 = u32::MAX;

/// States that have not been told apart, as a range of [`Partition::states`].
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    /// During a split, the marked states are those before this index. Otherwise it equals `start`.
    first_unmarked: usize,
    end: usize,
}

impl Block {
    fn new(start: usize, end: usize) -> Block {
        Block { start, first_unmarked: start, end }
    }
}

/// A partition of the live states into blocks, which can be split in time proportional to the
/// number of states that are split off.
struct Partition {
    /// The live states, with those of each block next to each other.
    states: Vec<StateIndex>,
    /// The index of each state in `states`.
    position: Vec<usize>,
    block_of: Vec<u32>,
    blocks: Vec<Block>,
}

impl Partition {
    /// Makes the first partition, with a block for each list of accepted rules.
    fn by_accepted_rules(dfa: &Dfa, live: &[StateIndex]) -> Partition {
        let mut rule_lists = Interner::default();
        let mut states_of_block: Vec<Vec<StateIndex>> = Vec::new();
        for &state in live {
            let block = rule_lists.intern_borrowed(dfa.accepted(state)) as usize;
            if block == states_of_block.len() {
                states_of_block.push(Vec::new());
            }
            states_of_block[block].push(state);
        }
        let mut partition = Partition {
            states: Vec::with_capacity(live.len()),
            position: vec![0; dfa.state_count()],
            block_of: vec![NO_BLOCK; dfa.state_count()],
            blocks: Vec::new(),
        };
        for states in &states_of_block {
            let start = partition.states.len();
            for &state in states {
                partition.position[state as usize] = partition.states.len();
                partition.states.push(state);
            }
            partition.add_block(Block::new(start, partition.states.len()));
        }
        partition
    }

    fn add_block(&mut self, block: Block) {
        let number = self.blocks.len() as u32;
        for &state in &self.states[block.start..block.end] {
            self.block_of[state as usize] = number;
        }
        self.blocks.push(block);
    }

    /// Separates `marked` from the other states of their blocks. The smaller part of each becomes a
    /// new block, and so a future splitter. That is Hopcroft's rule, and it bounds the work.
    fn split(&mut self, marked: &[StateIndex]) {
        // Swap each marked state to the front of its block.
        for &state in marked {
            let block = &mut self.blocks[self.block_of[state as usize] as usize];
            let from = self.position[state as usize];
            let to = block.first_unmarked;
            let displaced = std::mem::replace(&mut self.states[to], state);
            self.states[from] = displaced;
            self.position[displaced as usize] = from;
            self.position[state as usize] = to;
            block.first_unmarked += 1;
        }
        for &state in marked {
            let block = &mut self.blocks[self.block_of[state as usize] as usize];
            let Block { start, first_unmarked, end } = *block;
            block.first_unmarked = start;
            if first_unmarked == start || first_unmarked == end {
                continue;
            }
            let marked_part = Block::new(start, first_unmarked);
            let unmarked_part = Block::new(first_unmarked, end);
            if first_unmarked - start <= end - first_unmarked {
                *block = unmarked_part;
                self.add_block(marked_part);
            } else {
                *block = marked_part;
                self.add_block(unmarked_part);
            }
        }
    }
}

/// Returns the DFA that has one state for each reachable block of `partition`.
fn quotient(dfa: &Dfa, partition: &Partition) -> Dfa {
    let mut new_state_of_block = vec![NO_STATE; partition.blocks.len()];
    // Returns the new state for an old one. The first old state seen in a block represents it.
    let mut renumber = |state: StateIndex, representatives: &mut Vec<StateIndex>| {
        if state == NO_STATE {
            return NO_STATE;
        }
        let block = partition.block_of[state as usize];
        if block == NO_BLOCK {
            return NO_STATE;
        }
        let new_state = &mut new_state_of_block[block as usize];
        if *new_state == NO_STATE {
            *new_state = representatives.len() as StateIndex;
            representatives.push(state);
        }
        *new_state
    };
    let mut representatives = Vec::new();
    let mut minimal = Dfa { alphabet: dfa.alphabet.clone(), ..Dfa::default() };
    for &start in &dfa.starts {
        minimal.starts.push(renumber(start, &mut representatives));
    }
    while let Some(&representative) = representatives.get(minimal.state_count()) {
        for &target in dfa.row(representative) {
            minimal.moves.push(renumber(target, &mut representatives));
        }
        minimal.accepts.push(dfa.accepted(representative).to_vec());
    }
    minimal
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::charset::CharSet;
    use crate::finite::alphabet::Alphabet;

    const NONE: StateIndex = NO_STATE;

    /// Returns a DFA over `a` and `b`, from the moves and the accepted rules of each state.
    fn dfa(states: &[([StateIndex; 2], &[u32])]) -> Dfa {
        Dfa {
            alphabet: Alphabet::new(vec![CharSet::single('a'), CharSet::single('b')]),
            moves: states.iter().flat_map(|(row, _)| *row).collect(),
            accepts: states.iter().map(|(_, rules)| rules.to_vec()).collect(),
            starts: vec![0],
        }
    }

    #[test]
    fn equivalent_states_are_merged() {
        let redundant = dfa(&[([1, 2], &[]), ([2, NONE], &[0]), ([1, NONE], &[0])]);
        assert_eq!(minimize(&redundant), dfa(&[([1, 1], &[]), ([1, NONE], &[0])]));
    }

    #[test]
    fn states_that_accept_different_rules_stay_apart() {
        let two_rules = dfa(&[([1, 2], &[]), ([NONE, NONE], &[0]), ([NONE, NONE], &[1])]);
        assert_eq!(minimize(&two_rules), two_rules);
    }

    #[test]
    fn dead_and_unreachable_states_are_dropped() {
        let untidy = dfa(&[([1, 3], &[]), ([1, 1], &[]), ([0, 0], &[0]), ([NONE, 1], &[0])]);
        assert_eq!(minimize(&untidy), dfa(&[([NONE, 1], &[]), ([NONE, NONE], &[0])]));
    }

    #[test]
    fn the_empty_language_has_no_states() {
        let minimal = minimize(&dfa(&[([0, 0], &[])]));
        assert_eq!((minimal.state_count(), minimal.starts), (0, vec![NONE]));
    }
}
