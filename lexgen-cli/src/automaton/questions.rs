//! The commands that answer yes or no about automata: `equiv` and `deterministic`.

use lexgen_automata::finite::language::counterexample;
use lexgen_automata::limits::{Budget, LimitExceeded};
use lexgen_core::internal::{printable, quoted};

use super::arguments::Two;
use super::loader::{Loaded, Loader};
use super::notation::named_part;
use super::operand::Operand;
use super::trace::Trace;
use super::{delivery, jflap, working};
use crate::console::{self, Answer, Failure};

/// The most pairs of clashing moves that are listed.
const MAX_CLASHES: usize = 50;

pub fn equiv(loader: &mut Loader, pair: &Two, budget: &mut Budget) -> Result<Answer, Failure> {
    let [first, second] = loader.finite_pair(pair)?;
    let difference = working(|| {
        let first = first.minimal(budget)?;
        let word = counterexample(&first, &second.minimal(budget)?, budget)?;
        Ok::<_, LimitExceeded>(word.map(|word| (first.matches(&word), word)))
    })?;
    let Some((is_in_first, word)) = difference else {
        return delivery::text(loader, "the languages are equal\n");
    };
    let names = if is_in_first { [&pair.first, &pair.second] } else { [&pair.second, &pair.first] };
    let [yes, no] = names.map(|name| printable(name));
    let empty = if word.is_empty() { " (ε, the empty word)" } else { "" };
    let word = quoted(loader.notation.word_text(&word).as_bytes());
    let answer =
        format!("the languages differ on {word}{empty}: {yes} accepts it, and {no} does not\n");
    delivery::text(loader, &answer)?;
    if named_part(&first.alphabet) != named_part(&second.alphabet) {
        console::note(
            "the two do not use the same names for symbols. A name is a symbol only in a file that declares it, \
             and after `math:` beside such a file",
        );
    }
    Ok(Answer::No)
}

pub fn deterministic(
    loader: &mut Loader,
    name: &str,
    budget: &mut Budget,
) -> Result<Answer, Failure> {
    let Loaded { operand, jflap_pushdown } = loader.load(name)?;
    let has_stack = !matches!(operand, Operand::Finite(_));
    let is_grammar = matches!(operand, Operand::Grammar(_));
    let automaton = operand.into_pushdown(&loader.notation);
    let described = |number: usize| {
        let transition = &automaton.moves[number];
        let line = transition.line.map_or(String::new(), |line| format!("  (line {line})"));
        format!("{}{line}", automaton.move_text(&loader.notation, transition, has_stack))
    };
    let mut report = Trace::default();
    let clashes: Vec<[String; 2]> = match &jflap_pushdown {
        Some(diagram) => jflap::clashes(diagram).take(MAX_CLASHES).collect(),
        None => {
            automaton.clashes().iter().take(MAX_CLASHES).map(|pair| pair.map(described)).collect()
        }
    };
    for [first, second] in clashes {
        let lines = ["these moves clash:".into(), format!("    {first}"), format!("    {second}")];
        report.lines(lines, budget)?;
    }
    // A finite automaton with any ε-move is not a DFA, clash or no clash.
    if report.text.is_empty()
        && !has_stack
        && let Some(number) =
            automaton.moves.iter().position(|transition| transition.reads.is_none())
    {
        report.lines(
            ["this move reads nothing:".into(), format!("    {}", described(number))],
            budget,
        )?;
    }
    let is_deterministic = report.text.is_empty();
    let verdict = if is_deterministic { "deterministic" } else { "not deterministic" };
    delivery::text(loader, &format!("{}{verdict}\n", report.text))?;
    if is_grammar && !is_deterministic {
        console::note(
            "this is about the automaton that `to-pda` makes, which picks a production without look-ahead. \
             A parser that sees the next symbol may still have only one choice",
        );
    }
    Ok(is_deterministic.into())
}
