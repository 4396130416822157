//! Runs a pushdown automaton or a grammar on a word.

use lexgen_automata::limits::{Budget, LimitExceeded};
use lexgen_core::internal::quoted;
use rustc_hash::FxHashSet;

use super::chart::{self, Wanted};
use super::derivation::{add_parse_tree, write_derivation};
use super::{Automaton, Move};
use crate::automaton::notation::{Notation, Symbol};
use crate::automaton::trace::{Report, Shown, Trace};

/// The most of a stack that a trace shows.
const MAX_STACK_SHOWN: usize = 30;

/// An automaton that is ready to run on many words.
pub struct Runner {
    automaton: Automaton,
    is_deterministic: bool,
}

impl Runner {
    pub fn new(mut automaton: Automaton) -> Runner {
        // A production that is written twice does not make a second parse tree.
        let mut seen = FxHashSet::default();
        automaton.moves.retain(|step| {
            seen.insert((step.from, step.reads.clone(), step.pops, step.to, step.pushes.clone()))
        });
        Runner { is_deterministic: automaton.clashes().is_empty(), automaton }
    }

    /// A derivation or a tree can be `shown` only if the automaton is a grammar's predictive one.
    pub fn run(
        &self,
        word: &[Symbol],
        shown: Shown,
        notation: &Notation,
        budget: &mut Budget,
    ) -> Result<Report, LimitExceeded> {
        let automaton = &self.automaton;
        budget.spend(automaton.moves.len())?;
        let needs_moves = shown != Shown::default();
        if !needs_moves
            && self.is_deterministic
            && let Some(is_accepted) = follow_only_run(automaton, word)
        {
            return Ok(Report { is_accepted, ..Report::default() });
        }
        let wanted = if shown.tree { Wanted::TwoRuns } else { Wanted::OneRun };
        let runs = chart::search(automaton, word, wanted, budget)?;
        let mut report = Report { is_accepted: runs.is_accepted, ..Report::default() };
        let moves = if needs_moves { runs.moves(budget)? } else { Vec::new() };
        if shown.configurations {
            let last =
                write_configurations(automaton, word, &moves, notation, &mut report.trace, budget)?;
            if !runs.is_accepted {
                report.trace.lines([reason_for_rejection(word, last.at, notation)], budget)?;
            }
        }
        if shown.derivation && runs.is_accepted {
            write_derivation(automaton, word, &moves, notation, &mut report.trace, budget)?;
        }
        if shown.tree && runs.is_accepted {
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

    pub fn make(&mut self, step: &Move) {
        self.stack.pop();
        self.stack.extend(step.pushes.iter().rev());
        (self.state, self.at) = (step.to, self.at + usize::from(step.reads.is_some()));
    }
}

/// For a deterministic automaton this needs only its stack. It gives up, and leaves the word to the
/// chart, on so many spontaneous moves that they may be a cycle.
pub fn follow_only_run(automaton: &Automaton, word: &[Symbol]) -> Option<bool> {
    let (moves, mut now) = (automaton.moves_by_top(), Configuration::first(automaton));
    let mut work = 0;
    while work < 32 * now.at + 10_000 {
        if now.at == word.len() && automaton.accepts_in(now.state, now.stack.is_empty()) {
            return Some(true);
        }
        let candidates = now.stack.last().and_then(|&top| moves.get(&(now.state, top)));
        let applies = |step: &&Move| {
            step.reads.as_ref().is_none_or(|set| word.get(now.at).is_some_and(|&c| set.contains(c)))
        };
        let Some(step) =
            candidates.into_iter().flatten().map(|&n| &automaton.moves[n as usize]).find(applies)
        else {
            return Some(false);
        };
        now.make(step);
        work += 1 + step.pushes.len();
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
