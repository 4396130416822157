//! Pushdown automata, and context-free grammars as one way to write them.

pub mod chart;
pub mod convert;
mod derivation;
pub mod file;
pub mod grammar;
pub mod grammar_file;
pub mod run;
pub mod triples;

use clap::ValueEnum;
use lexgen_automata::charset::CharSet;
use lexgen_automata::limits::{Budget, LimitExceeded};
use lexgen_explain::picture::{Node, Picture, Style, TooLarge, fitted};
use rustc_hash::FxHashMap;

use super::notation::Notation;
use super::symbols::union;

/// While a file is read, this is what a move pops if it leaves whatever is on the stack.
pub const ANY_TOP: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Acceptance {
    FinalState,
    EmptyStack,
    Both,
}

#[derive(Clone)]
pub struct Move {
    pub from: u32,
    pub reads: Option<CharSet>,
    pub pops: u32,
    pub to: u32,
    /// The new top first.
    pub pushes: Vec<u32>,
    /// Its line, if it is from a file.
    pub line: Option<usize>,
}

#[derive(Clone)]
pub struct Automaton {
    pub states: Vec<String>,
    pub stack_symbols: Vec<String>,
    pub start: u32,
    pub bottom: u32,
    /// For each state.
    pub is_final: Vec<bool>,
    pub by: Acceptance,
    pub moves: Vec<Move>,
}

/// An index of an automaton's moves.
pub struct MovesByTop(FxHashMap<(u32, u32), Vec<u32>>);

impl MovesByTop {
    /// Returns the numbers of the moves from `state` that pop `top`.
    pub fn get(&self, state: u32, top: u32) -> &[u32] {
        self.0.get(&(state, top)).map_or(&[], Vec::as_slice)
    }
}

impl Automaton {
    /// Whether it accepts, with all of the input read.
    pub fn accepts_in(&self, state: u32, is_stack_empty: bool) -> bool {
        let is_final = self.is_final[state as usize];
        match self.by {
            Acceptance::FinalState => is_final,
            Acceptance::EmptyStack => is_stack_empty,
            Acceptance::Both => is_final && is_stack_empty,
        }
    }

    /// Returns all that its moves read.
    pub fn alphabet(&self) -> CharSet {
        union(self.moves.iter().flat_map(|transition| &transition.reads))
    }

    pub fn moves_by_top(&self) -> MovesByTop {
        let mut index: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (number, transition) in (0..).zip(&self.moves) {
            index.entry((transition.from, transition.pops)).or_default().push(number);
        }
        MovesByTop(index)
    }

    /// Returns pairs of moves that can both apply. Every move that clashes with another is in one.
    pub fn clashes(&self) -> Vec<[usize; 2]> {
        /// A range of the symbols on which a move applies. The fields are in the order of sorting.
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        struct Trigger {
            state: u32,
            top: u32,
            low: u32,
            high: u32,
            number: usize,
        }
        let mut triggers = Vec::new();
        for (number, transition) in self.moves.iter().enumerate() {
            // An ε-move applies whatever comes next.
            for &(low, high) in
                transition.reads.as_ref().map_or(&[(0, u32::MAX)][..], CharSet::ranges)
            {
                triggers.push(Trigger {
                    state: transition.from,
                    top: transition.pops,
                    low,
                    high,
                    number,
                });
            }
        }
        triggers.sort_unstable();
        let mut pairs = Vec::new();
        for group in triggers.chunk_by(|a, b| a.state == b.state && a.top == b.top) {
            // A range that overlaps any earlier one overlaps the one that reaches furthest.
            let mut furthest = group[0];
            for &trigger in &group[1..] {
                let [a, b] = [furthest, trigger].map(|trigger| &self.moves[trigger.number]);
                let is_repeat =
                    a.to == b.to && a.pushes == b.pushes && a.reads.is_some() == b.reads.is_some();
                if trigger.low <= furthest.high && !is_repeat {
                    pairs.push([
                        furthest.number.min(trigger.number),
                        furthest.number.max(trigger.number),
                    ]);
                }
                furthest = std::cmp::max_by_key(furthest, trigger, |trigger| {
                    (trigger.high, trigger.number)
                });
            }
        }
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    }

    pub fn stack_text<'a>(&self, symbols: impl IntoIterator<Item = &'a u32>) -> String {
        let names: Vec<_> = symbols
            .into_iter()
            .map(|&symbol| self.stack_symbols[symbol as usize].as_str())
            .collect();
        if names.is_empty() { "ε".into() } else { names.join(" ") }
    }

    /// Writes a move as a line of a file: a pushdown automaton's `with_stack`, or else a finite one's.
    pub fn move_text(&self, notation: &Notation, transition: &Move, with_stack: bool) -> String {
        let [from, to] = [transition.from, transition.to].map(|state| &self.states[state as usize]);
        let reads = notation.move_label(transition.reads.as_ref());
        if !with_stack {
            return format!("{from} {reads} {to}");
        }
        let pops = self.stack_text([&transition.pops]);
        format!("{from} {reads} {pops} -> {to} {}", self.stack_text(&transition.pushes))
    }

    pub fn draw(&self, style: Style, notation: &Notation) -> Result<String, TooLarge> {
        // This comes first because making the picture takes time quadratic in the arrows of one state.
        style.check_states(self.states.len())?;
        self.picture(notation).draw(style)
    }

    fn picture(&self, notation: &Notation) -> Picture {
        let node = |(name, &is_final): (&String, &bool)| Node {
            name: name.clone(),
            subset: None,
            accepts: (is_final && self.by != Acceptance::EmptyStack).then(String::new),
        };
        let mut picture = Picture {
            nodes: self.states.iter().zip(&self.is_final).map(node).collect(),
            starts: vec![(fitted(&self.stack_text([&self.bottom])), self.start as usize)],
            arrows: Vec::new(),
        };
        let mut moves = Vec::from_iter(&self.moves);
        moves.sort_by_key(|transition| (transition.from, transition.to));
        for transition in moves {
            let reads = notation.move_label(transition.reads.as_ref());
            let label = format!(
                "{reads}, {} → {}",
                self.stack_text([&transition.pops]),
                self.stack_text(&transition.pushes)
            );
            picture.add_arrow(transition.from as usize, transition.to as usize, &label);
        }
        picture
    }
}

/// Returns what storing a move counts for in a budget.
pub fn cost_of(transition: &Move) -> usize {
    /// The size of a move and of its two allocations, in words of four bytes.
    const FIXED_WORDS: usize = 20;
    (FIXED_WORDS
        + transition.pushes.len()
        + 2 * transition.reads.as_ref().map_or(0, |set| set.ranges().len()))
        * Budget::STORAGE_COST
}

/// Replaces each move that pops [`ANY_TOP`] with one for each of the stack's `symbols`.
pub fn for_each_top(
    moves: Vec<Move>,
    symbols: u32,
    budget: &mut Budget,
) -> Result<Vec<Move>, LimitExceeded> {
    let mut all = Vec::new();
    for transition in moves {
        if transition.pops != ANY_TOP {
            all.push(transition);
            continue;
        }
        budget.spend(cost_of(&transition) * symbols as usize)?;
        all.extend((0..symbols).map(|top| Move {
            pops: top,
            pushes: [&transition.pushes[..], &[top]].concat(),
            ..transition.clone()
        }));
    }
    Ok(all)
}
