//! Runs a pushdown automaton or a grammar on a word.

use lexgen_automata::limits::{Budget, LimitExceeded};

use super::{Automaton, Move, chart};
use crate::automaton::arguments::Run;
use crate::automaton::notation::{Notation, Symbol, shown};
use crate::automaton::operand::Operand;
use crate::automaton::trace::Trace;
use crate::console::Failure;

/// The most of a stack that a trace shows.
const SHOWN: usize = 30;

pub fn run(
    operand: Operand,
    word: &[Symbol],
    notation: &Notation,
    arguments: &Run,
    budget: &mut Budget,
) -> Result<(bool, Trace), Failure> {
    let is_grammar = matches!(operand, Operand::Grammar(_));
    if arguments.tree || (arguments.derivation && !is_grammar) {
        let help = "--trace shows an accepting run, and `to-grammar` makes a grammar";
        return Err(Failure::with_help(
            "--tree is for a finite automaton, and --derivation for a grammar",
            help,
        ));
    }
    let mut automaton = operand.into_pushdown(notation);
    if !is_grammar && let Some(by) = arguments.by {
        automaton.by = by;
    }
    let (mut trace, is_shown) = (Trace::default(), arguments.trace || arguments.derivation);
    if !is_shown
        && automaton.clashes().is_empty()
        && let Some(is_accepted) = follow_only_run(&automaton, word)
    {
        return Ok((is_accepted, trace));
    }
    let Some(accepted) = chart::search(&automaton, word, budget)? else {
        return Ok((false, trace));
    };
    let moves = if is_shown { accepted.moves(budget)? } else { Vec::new() };
    let moves = moves.iter().map(|&number| &automaton.moves[number as usize]);
    if arguments.trace {
        configurations(&automaton, word, notation, moves.clone(), &mut trace, budget)?;
    }
    if arguments.derivation {
        derivation(&automaton, word, notation, moves, &mut trace, budget)?;
    }
    Ok((true, trace))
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

/// Each as its stack with the top first, the rest of the input, and its state.
fn configurations<'a>(
    automaton: &Automaton,
    word: &[Symbol],
    notation: &Notation,
    mut moves: impl Iterator<Item = &'a Move>,
    trace: &mut Trace,
    budget: &mut Budget,
) -> Result<(), LimitExceeded> {
    let mut now = Configuration::first(automaton);
    loop {
        let stack = automaton.stack_text(now.stack.iter().rev().take(SHOWN))
            + if now.stack.len() > SHOWN { " …" } else { "" };
        trace.configuration(
            &[&stack, &notation.rest(&word[now.at..]), &automaton.states[now.state as usize]],
            budget,
        )?;
        let Some(step) = moves.next() else { return Ok(()) };
        now.make(step);
    }
}

/// After each production, a predictive automaton's form is what it has read and then its stack.
fn derivation<'a>(
    automaton: &Automaton,
    word: &[Symbol],
    notation: &Notation,
    moves: impl Iterator<Item = &'a Move>,
    trace: &mut Trace,
    budget: &mut Budget,
) -> Result<(), LimitExceeded> {
    let terminals: rustc_hash::FxHashSet<_> =
        automaton.moves.iter().filter(|step| step.reads.is_some()).map(|step| step.pops).collect();
    let mut nonterminals =
        (0..).zip(&automaton.stack_symbols).filter(|(symbol, _)| !terminals.contains(symbol));
    let has_long_names =
        notation.has_names() || nonterminals.any(|(_, name)| name.chars().count() > 1);
    let gap = if has_long_names { " " } else { "" };
    let mut now = Configuration::first(automaton);
    let mut forms = vec![automaton.stack_text([&automaton.bottom])];
    for step in moves {
        now.make(step);
        if step.reads.is_some() {
            continue;
        }
        // The terminals on top of the stack are the next in the word, which a class would not say.
        let known = now.stack.iter().rev().take_while(|symbol| terminals.contains(symbol)).count();
        let open = now
            .stack
            .iter()
            .rev()
            .skip(known)
            .map(|&symbol| automaton.stack_symbols[symbol as usize].clone());
        let mut form = Vec::new();
        for symbol in
            word[..now.at + known].iter().map(|&symbol| notation.symbol_text(symbol)).chain(open)
        {
            budget.spend(symbol.len() + 1)?;
            form.push(symbol);
        }
        forms.push(shown(&form.join(gap)));
    }
    let is_short = forms.iter().map(|form| form.chars().count() + 3).sum::<usize>() <= 100;
    trace.lines(forms.join(if is_short { " ⇒ " } else { "\n⇒ " }).lines().map(String::from), budget)
}
