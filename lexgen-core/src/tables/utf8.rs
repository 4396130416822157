//! From an automaton over characters to one over bytes.
//!
//! The encodings of all characters form a trie whose leaves are symbols. A state's moves turn those
//! leaves into states; equal subtrees are then one state, which shares prefixes and suffixes alike.
//! Text is valid UTF-8, so what happens on any other sequence does not matter.

use rustc_hash::FxHashMap;

use super::fuse::Fused;
use crate::automata::StateId;
use crate::automata::alphabet::Alphabet;
use crate::automata::dfa::Numbering;
use crate::charset::Unit;
use crate::limits::{Budget, Exceeded, Limit};

/// Moves on bytes. A state inside a character reads only continuation bytes, and no other does.
pub struct ByteMoves {
    /// The class of each byte. No two classes of one kind have the same moves.
    pub classes: [u8; 256],
    /// For each class of continuation bytes, the moves of the states inside characters.
    pub inner_columns: Vec<Vec<StateId>>,
    /// For each other class, numbered after those, the moves of the other states.
    pub outer_columns: Vec<Vec<StateId>>,
    pub inner_states: usize,
}

impl ByteMoves {
    pub fn state_count(&self) -> usize {
        self.inner_states + self.outer_columns[0].len()
    }
}

/// Marks a number as that of a state inside a character, until it is known how many there are.
const INNER: StateId = 1 << 31;

pub fn expand(
    fused: &Fused,
    alphabet: &Alphabet,
    unit: Unit,
    budget: &mut Budget,
) -> Result<ByteMoves, Exceeded> {
    let mut trie = Trie { alphabet, nodes: Numbering::default(), uniform: FxHashMap::default() };
    let first_bytes: Vec<Option<Branch>> = (0..=255).map(|byte| trie.root(byte, unit)).collect();
    let wide_symbols = trie.symbols();

    // States that agree on all wide characters share the states inside them.
    let (mut inner, mut wide_rows, mut mapped) =
        (Numbering::default(), Numbering::default(), vec![]);
    let mut wide_row_of = Vec::new();
    for state in 0..fused.states.len() {
        let row = fused.row(state);
        let number = wide_rows.number(wide_symbols.iter().map(|&s| row[s]).collect::<Vec<_>>());
        wide_row_of.push(number as usize);
        if number as usize == mapped.len() {
            budget.spend(trie.nodes.keys.len() * 4 * Budget::STORED)?;
            mapped.push(trie.map(row, &mut inner));
            budget.limits.check(Limit::DfaStates, inner.keys.len() + fused.states.len())?;
        }
    }
    let inner_states = inner.keys.len();
    let settled = |to: StateId| if to >= INNER { to - INNER } else { to + inner_states as StateId };

    let (mut classes, mut inner_columns) = ([0; 256], Numbering::default());
    if unit == Unit::Char {
        for (low_bits, class) in classes[0x80..0xC0].iter_mut().enumerate() {
            let run_at = |runs: &Runs<StateId>| runs[runs.partition_point(|r| r.0 < low_bits)].1;
            let column: Vec<_> = inner.keys.iter().map(|runs| settled(run_at(runs))).collect();
            *class = inner_columns.number(column) as u8;
        }
    }
    let (mut outer_columns, mut known) = (Numbering::default(), FxHashMap::default());
    for (class, branch) in classes.iter_mut().zip(first_bytes) {
        let Some(branch) = branch else { continue };
        let column = *known.entry(branch).or_insert_with(|| {
            let target = |state: usize| match branch {
                Branch::Symbol(symbol) => fused.row(state)[symbol],
                Branch::Node(node) => mapped[wide_row_of[state]][node],
            };
            let column: Vec<_> = (0..fused.states.len()).map(|s| settled(target(s))).collect();
            outer_columns.number(column)
        });
        *class = (inner_columns.keys.len() + column as usize) as u8;
    }
    let (inner_columns, outer_columns) = (inner_columns.keys, outer_columns.keys);
    Ok(ByteMoves { classes, inner_columns, outer_columns, inner_states })
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Branch {
    Symbol(usize),
    Node(usize),
}

/// Where the 64 continuation bytes lead: the low bits of each run's last byte, and its target.
type Runs<T> = Vec<(usize, T)>;

fn extend_runs<T: PartialEq>(runs: &mut Runs<T>, last: usize, target: T) {
    match runs.last_mut() {
        Some(run) if run.1 == target => run.0 = last,
        _ => runs.push((last, target)),
    }
}

struct Trie<'a> {
    alphabet: &'a Alphabet,
    /// Children come before their parents.
    nodes: Numbering<Runs<Branch>>,
    /// The subtree that has only one symbol, by symbol and bytes left.
    uniform: FxHashMap<(usize, u32), Branch>,
}

impl Trie<'_> {
    /// `None` for a continuation byte.
    fn root(&mut self, byte: u32, unit: Unit) -> Option<Branch> {
        Some(match byte {
            _ if unit == Unit::Byte => self.branch(byte, 0, 0),
            0..0x80 => self.branch(byte, 0, 0),
            0x80..0xC0 => return None,
            0xC0..0xE0 => self.branch((byte.max(0xC2) & 0x1F) << 6, 1, 0x80),
            0xE0..0xF0 => self.branch((byte & 0x0F) << 12, 2, 0x800),
            _ => self.branch((byte.min(0xF4) & 0x07) << 18, 3, 0x1_0000),
        })
    }

    /// The subtree for the characters from `first` on that differ in their last `left` bytes.
    fn branch(&mut self, first: u32, left: u32, least: u32) -> Branch {
        // An overlong form, a surrogate or too large a number is treated as its valid neighbour.
        let valid =
            |c: u32| if (0xD800..0xE000).contains(&c) { 0xD7FF } else { c.clamp(least, 0x10_FFFF) };
        let run = self.alphabet.run_at(valid(first));
        let (symbol, run_end) = run.expect("a scanner's alphabet holds every character");
        if left == 0 {
            return Branch::Symbol(symbol);
        }
        let is_uniform = valid(first + (1 << (6 * left)) - 1) <= run_end;
        if is_uniform && let Some(&known) = self.uniform.get(&(symbol, left)) {
            return known;
        }
        let mut runs = Vec::new();
        for low_bits in 0..64 {
            let child = self.branch(first + (low_bits << (6 * (left - 1))), left - 1, least);
            extend_runs(&mut runs, low_bits as usize, child);
        }
        let node = Branch::Node(self.nodes.number(runs) as usize);
        if is_uniform {
            self.uniform.insert((symbol, left), node);
        }
        node
    }

    /// The symbols that hold a character of several bytes.
    fn symbols(&self) -> Vec<usize> {
        let mut symbols = Numbering::default();
        for (_, branch) in self.nodes.keys.iter().flatten() {
            if let Branch::Symbol(symbol) = *branch {
                symbols.number(symbol);
            }
        }
        symbols.keys
    }

    /// The state for each node, when the symbols lead where `row` says.
    fn map(&self, row: &[StateId], inner: &mut Numbering<Runs<StateId>>) -> Vec<StateId> {
        let mut states: Vec<StateId> = Vec::with_capacity(self.nodes.keys.len());
        for node in &self.nodes.keys {
            let mut runs = Vec::new();
            for &(last, branch) in node {
                let target = match branch {
                    Branch::Symbol(symbol) => row[symbol],
                    Branch::Node(child) => states[child],
                };
                extend_runs(&mut runs, last, target);
            }
            states.push(INNER + inner.number(runs));
        }
        states
    }
}
