//! Pushdown automata, and context-free grammars as one way to write them.

pub mod chart;
pub mod convert;
mod derivation;
pub mod file;
pub mod grammar;
pub mod run;

use clap::ValueEnum;
use lexgen_automata::charset::CharSet;
use lexgen_automata::limits::{Budget, LimitExceeded};
use lexgen_explain::picture::{Node, Picture, fitted};
use rustc_hash::FxHashMap;

use super::lines::union;
use super::notation::Notation;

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
        union(self.moves.iter().flat_map(|step| &step.reads))
    }

    /// The numbers of the moves for each state and top of the stack.
    pub fn moves_by_top(&self) -> FxHashMap<(u32, u32), Vec<u32>> {
        let mut index: FxHashMap<_, Vec<_>> = FxHashMap::default();
        (0..).zip(&self.moves).for_each(|(number, step)| {
            index.entry((step.from, step.pops)).or_default().push(number)
        });
        index
    }

    /// Pairs of moves that can both apply. Every move that clashes with another is in one.
    pub fn clashes(&self) -> Vec<[usize; 2]> {
        // A spontaneous move applies whatever comes next.
        let mut ranges = Vec::new();
        for (number, step) in self.moves.iter().enumerate() {
            let own = step.reads.as_ref().map_or(&[(0, u32::MAX)][..], CharSet::ranges);
            ranges
                .extend(own.iter().map(|&(low, high)| ((step.from, step.pops), low, high, number)));
        }
        ranges.sort_unstable();
        let mut pairs = Vec::new();
        for group in ranges.chunk_by(|a, b| a.0 == b.0) {
            let (_, _, mut reach, mut furthest) = group[0];
            for &(_, low, high, number) in &group[1..] {
                let [a, b] = [furthest, number].map(|number| &self.moves[number]);
                let is_repeat =
                    (a.to, &a.pushes, a.reads.is_some()) == (b.to, &b.pushes, b.reads.is_some());
                pairs.extend(
                    (low <= reach && !is_repeat)
                        .then_some([furthest.min(number), furthest.max(number)]),
                );
                (reach, furthest) = (reach, furthest).max((high, number));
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

    /// As a file has it, or else as one for a finite automaton does.
    pub fn move_text(&self, notation: &Notation, step: &Move, with_stack: bool) -> String {
        let [from, to] = [step.from, step.to].map(|state| &self.states[state as usize]);
        let reads = notation.move_label(step.reads.as_ref());
        match with_stack {
            true => format!(
                "{from} {reads} {} -> {to} {}",
                self.stack_text([&step.pops]),
                self.stack_text(&step.pushes)
            ),
            false => format!("{from} {reads} {to}"),
        }
    }

    pub fn picture(&self, notation: &Notation) -> Picture {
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
        moves.sort_by_key(|step| (step.from, step.to));
        for step in moves {
            let reads = notation.move_label(step.reads.as_ref());
            let label = format!(
                "{reads}, {} → {}",
                self.stack_text([&step.pops]),
                self.stack_text(&step.pushes)
            );
            picture.add_arrow(step.from as usize, step.to as usize, &label);
        }
        picture
    }
}

/// What storing a move counts for.
pub fn cost_of(step: &Move) -> usize {
    (20 + step.pushes.len() + 2 * step.reads.as_ref().map_or(0, |set| set.ranges().len()))
        * Budget::STORAGE_COST
}

/// Replaces each move that pops [`ANY_TOP`] with one for each of the stack's `symbols`.
pub fn for_each_top(
    moves: Vec<Move>,
    symbols: u32,
    budget: &mut Budget,
) -> Result<Vec<Move>, LimitExceeded> {
    let mut all = Vec::new();
    for step in moves {
        if step.pops != ANY_TOP {
            all.push(step);
            continue;
        }
        budget.spend(cost_of(&step) * symbols as usize)?;
        all.extend((0..symbols).map(|top| Move {
            pops: top,
            pushes: [&step.pushes[..], &[top]].concat(),
            ..step.clone()
        }));
    }
    Ok(all)
}
