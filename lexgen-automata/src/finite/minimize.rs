//! Hopcroft's minimisation, in O(m log n) for m transitions. States that accept different rules
//! stay apart.

use super::dfa::{Dfa, Interner};
use super::{NO_STATE, StateIndex};

/// The result has no state that is unreachable or that can never lead to acceptance, and its states
/// are numbered breadth first, so equivalent DFAs over one alphabet come out equal.
pub fn minimize(dfa: &Dfa) -> Dfa {
    let incoming = Incoming::of(dfa);
    let mut partition = Partition::by_accepted_rules(dfa, &live_states(dfa, &incoming));

    // Transitions are partial, so every first block has to split: the one left out is the dead one.
    let mut splitter = 0;
    let mut sources = vec![Vec::new(); dfa.alphabet.symbol_count()];
    let mut symbols = Vec::new();
    while let Some(block) = partition.blocks.get(splitter) {
        for &target in &partition.states[block.start..block.end] {
            for &(symbol, source) in incoming.to(target) {
                if sources[symbol as usize].is_empty() {
                    symbols.push(symbol as usize);
                }
                sources[symbol as usize].push(source);
            }
        }
        for symbol in symbols.drain(..) {
            partition.split(&sources[symbol]);
            sources[symbol].clear();
        }
        splitter += 1;
    }
    quotient(dfa, &partition)
}

/// The transitions into each state: their symbols and sources.
struct Incoming {
    first: Vec<usize>,
    edges: Vec<(u32, StateIndex)>,
}

impl Incoming {
    fn of(dfa: &Dfa) -> Incoming {
        let mut first = vec![0; dfa.state_count() + 1];
        for &target in &dfa.moves {
            if target != NO_STATE {
                first[target as usize] += 1;
            }
        }
        // Each entry is the end of its run, until filling the run backwards makes it the start.
        for state in 1..first.len() {
            first[state] += first[state - 1];
        }
        let mut edges = vec![(0, 0); first[dfa.state_count()]];
        for source in dfa.states() {
            for (symbol, &target) in (0..).zip(dfa.row(source)) {
                if target != NO_STATE {
                    first[target as usize] -= 1;
                    edges[first[target as usize]] = (symbol, source);
                }
            }
        }
        Incoming { first, edges }
    }

    fn to(&self, state: StateIndex) -> &[(u32, StateIndex)] {
        &self.edges[self.first[state as usize]..self.first[state as usize + 1]]
    }
}

/// The states from which an accepting one can be reached.
fn live_states(dfa: &Dfa, incoming: &Incoming) -> Vec<StateIndex> {
    let mut is_live: Vec<bool> = dfa.states().map(|state| dfa.is_accepting(state)).collect();
    let mut live: Vec<StateIndex> = dfa.states().filter(|&state| is_live[state as usize]).collect();
    let mut explored = 0;
    while let Some(&state) = live.get(explored) {
        for &(_, source) in incoming.to(state) {
            if !std::mem::replace(&mut is_live[source as usize], true) {
                live.push(source);
            }
        }
        explored += 1;
    }
    live
}

/// A run of `Partition::states`. During a split, its marked states are those before `unmarked`.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    unmarked: usize,
    end: usize,
}

struct Partition {
    states: Vec<StateIndex>,
    position: Vec<usize>,
    block_of: Vec<StateIndex>,
    blocks: Vec<Block>,
}

impl Partition {
    fn by_accepted_rules(dfa: &Dfa, live: &[StateIndex]) -> Partition {
        let (mut kinds, mut block_of) = (Interner::default(), vec![NO_STATE; dfa.state_count()]);
        for &state in live {
            block_of[state as usize] = kinds.intern(dfa.accepted(state));
        }
        let mut states = live.to_vec();
        states.sort_by_key(|&state| block_of[state as usize]);
        let (mut blocks, mut position) = (Vec::<Block>::new(), vec![0; dfa.state_count()]);
        for (at, &state) in states.iter().enumerate() {
            position[state as usize] = at;
            match blocks.get_mut(block_of[state as usize] as usize) {
                Some(block) => block.end += 1,
                None => blocks.push(Block { start: at, unmarked: at, end: at + 1 }),
            }
        }
        Partition { states, position, block_of, blocks }
    }

    /// Parts `marked` from the other states of their blocks. The smaller part becomes a new block,
    /// and so a splitter yet to come: that is Hopcroft's rule, and what bounds the work.
    fn split(&mut self, marked: &[StateIndex]) {
        for &state in marked {
            let block = &mut self.blocks[self.block_of[state as usize] as usize];
            let (from, to) = (self.position[state as usize], block.unmarked);
            let displaced = std::mem::replace(&mut self.states[to], state);
            self.states[from] = displaced;
            self.position[displaced as usize] = from;
            self.position[state as usize] = to;
            block.unmarked += 1;
        }
        for &state in marked {
            let block = &mut self.blocks[self.block_of[state as usize] as usize];
            let Block { start, unmarked, end } = *block;
            block.unmarked = start;
            if unmarked == start || unmarked == end {
                continue;
            }
            let part = if unmarked - start <= end - unmarked {
                (block.start, block.unmarked) = (unmarked, unmarked);
                start..unmarked
            } else {
                block.end = unmarked;
                unmarked..end
            };
            for &moved in &self.states[part.clone()] {
                self.block_of[moved as usize] = self.blocks.len() as StateIndex;
            }
            self.blocks.push(Block { start: part.start, unmarked: part.start, end: part.end });
        }
    }
}

fn quotient(dfa: &Dfa, partition: &Partition) -> Dfa {
    let mut number_of_block = vec![NO_STATE; partition.blocks.len()];
    let mut number = |state: StateIndex, examples: &mut Vec<StateIndex>| {
        if state == NO_STATE || partition.block_of[state as usize] == NO_STATE {
            return NO_STATE;
        }
        let number = &mut number_of_block[partition.block_of[state as usize] as usize];
        if *number == NO_STATE {
            *number = examples.len() as StateIndex;
            examples.push(state);
        }
        *number
    };
    let mut examples = Vec::new();
    let starts = dfa.starts.iter().map(|&start| number(start, &mut examples)).collect();
    let mut minimal = Dfa { alphabet: dfa.alphabet.clone(), starts, ..Dfa::default() };
    while let Some(&example) = examples.get(minimal.state_count()) {
        for &target in dfa.row(example) {
            minimal.moves.push(number(target, &mut examples));
        }
        minimal.accepts.push(dfa.accepted(example).to_vec());
    }
    minimal
}
