//! Runs a pushdown automaton or a grammar on a word.

use lexgen_automata::limits::{Budget, LimitExceeded};
use lexgen_core::internal::quoted;
use rustc_hash::FxHashSet;

use super::chart::{self, Wanted};
use super::derivation::{add_parse_tree, write_derivation};
use super::{Automaton, Move, MovesByTop};
use crate::automaton::notation::{Notation, Symbol};
use crate::automaton::trace::{Details, Report, Trace};

/// The most of a stack that a trace shows.
const MAX_STACK_SHOWN: usize = 30;

/// An automaton that is ready to run on many words.
pub struct Simulator {
    automaton: Automaton,
    moves_by_top: MovesByTop,
    is_deterministic: bool,
}

impl Simulator {
    pub fn new(mut automaton: Automaton) -> Simulator {
        // A production that is written twice does not make a second parse tree.
        let mut seen = FxHashSet::default();
        automaton.moves.retain(|transition| {
            seen.insert((
                transition.from,
                transition.reads.clone(),
                transition.pops,
                transition.to,
                transition.pushes.clone(),
            ))
        });
        let moves_by_top = automaton.moves_by_top();
        let is_deterministic = automaton.clashes().is_empty();
        Simulator { automaton, moves_by_top, is_deterministic }
    }

    /// A derivation or a tree can be among the `details` only if the automaton is a grammar's predictive one.
    pub fn run(
        &self,
        word: &[Symbol],
        details: Details,
        notation: &Notation,
        budget: &mut Budget,
    ) -> Result<Report, LimitExceeded> {
        let automaton = &self.automaton;
        // `follow_only_run` has no budget, and one of its steps can try every move.
        budget.spend(automaton.moves.len())?;
        let needs_moves = details != Details::default();
        if !needs_moves
            && self.is_deterministic
            && let Some(is_accepted) = follow_only_run(automaton, &self.moves_by_top, word)
        {
            return Ok(Report { is_accepted, ..Report::default() });
        }
        let wanted = if details.tree { Wanted::TwoRuns } else { Wanted::OneRun };
        let runs = chart::search(automaton, &self.moves_by_top, word, wanted, budget)?;
        let mut report = Report { is_accepted: runs.is_accepted, ..Report::default() };
        let moves = if needs_moves { runs.moves(budget)? } else { Vec::new() };
        if details.configurations {
            let last =
                write_configurations(automaton, word, &moves, notation, &mut report.trace, budget)?;
            if !runs.is_accepted {
                report.trace.lines([reason_for_rejection(word, last.at, notation)], budget)?;
            }
        }
        if details.derivation && runs.is_accepted {
            write_derivation(automaton, word, &moves, notation, &mut report.trace, budget)?;
        }
        if details.tree && runs.is_accepted {
            add_parse_tree(automaton, word, &moves, notation, &mut report.trees, budget)?;
            if let Some(moves) = runs.other_moves(budget)? {
                let heading = "the word has more than one parse tree, and these are two of them";
                report.trace.lines([heading.into()], budget)?;
                add_parse_tree(automaton, word, &moves, notation, &mut report.trees, budget)?;
            }
        }
        Ok(report)
    }
}

/// `furthest` is the most symbols that any run has read.
fn reason_for_rejection(word: &[Symbol], furthest: usize, notation: &Notation) -> String {
    let Some(&symbol) = word.get(furthest) else {
        return "this run reads the whole word, but no run accepts it".into();
    };
    let symbol = quoted(notation.symbol_text(symbol).as_bytes());
    format!("no run gets further: none can read the {symbol} at position {}", furthest + 1)
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Configuration {
    pub state: u32,
    pub at: usize,
    /// The top last.
    pub stack: Vec<u32>,
}

impl Configuration {
    pub fn first(automaton: &Automaton) -> Configuration {
        Configuration { state: automaton.start, at: 0, stack: vec![automaton.bottom] }
    }

    pub fn make(&mut self, transition: &Move) {
        self.stack.pop();
        self.stack.extend(transition.pushes.iter().rev());
        (self.state, self.at) = (transition.to, self.at + usize::from(transition.reads.is_some()));
    }
}

/// Returns whether a deterministic automaton accepts, with no memory but its stack. Returns `None`,
/// and leaves the word to the chart, after so much work that it may be in a cycle of ε-moves.
pub fn follow_only_run(automaton: &Automaton, moves: &MovesByTop, word: &[Symbol]) -> Option<bool> {
    const WORK_PER_SYMBOL: usize = 2000;
    const WORK_AT_START: usize = 10_000;
    /// A symbol on the stack costs memory, and so counts for more than trying a move.
    const PUSH_COST: usize = 64;
    let mut now = Configuration::first(automaton);
    let mut work = 0;
    while work < WORK_PER_SYMBOL * now.at + WORK_AT_START {
        if now.at == word.len() && automaton.accepts_in(now.state, now.stack.is_empty()) {
            return Some(true);
        }
        let candidates = now.stack.last().map_or(&[][..], |&top| moves.get(now.state, top));
        let applies = |transition: &&Move| {
            transition
                .reads
                .as_ref()
                .is_none_or(|set| word.get(now.at).is_some_and(|&c| set.contains(c)))
        };
        let Some(transition) =
            candidates.iter().map(|&number| &automaton.moves[number as usize]).find(applies)
        else {
            return Some(false);
        };
        now.make(transition);
        work += candidates.len() + PUSH_COST * transition.pushes.len();
    }
    None
}

/// Writes each configuration as its stack with the top first, the rest of the input, and its state.
/// Returns the last one.
fn write_configurations(
    automaton: &Automaton,
    word: &[Symbol],
    moves: &[u32],
    notation: &Notation,
    trace: &mut Trace,
    budget: &mut Budget,
) -> Result<Configuration, LimitExceeded> {
    let mut now = Configuration::first(automaton);
    let mut moves = moves.iter();
    loop {
        let mut stack = automaton.stack_text(now.stack.iter().rev().take(MAX_STACK_SHOWN));
        if now.stack.len() > MAX_STACK_SHOWN {
            stack += " …";
        }
        let state = &automaton.states[now.state as usize];
        trace.configuration(&[&stack, &notation.rest(&word[now.at..]), state], budget)?;
        let Some(&number) = moves.next() else { return Ok(now) };
        now.make(&automaton.moves[number as usize]);
    }
}
