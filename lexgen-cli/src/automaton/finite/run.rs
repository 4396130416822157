//! Runs a finite automaton on a word.

use lexgen_automata::charset::CharSet;
use lexgen_automata::finite::nfa::EpsilonClosure;
use lexgen_automata::limits::{Budget, LimitExceeded};
use rustc_hash::FxHashSet;

use super::Automaton;
use crate::automaton::arguments::Run;
use crate::automaton::notation::{Notation, Symbol};
use crate::automaton::trace::Trace;
use crate::console::Failure;

pub fn run(
    automaton: &Automaton,
    word: &[Symbol],
    notation: &Notation,
    arguments: &Run,
    budget: &mut Budget,
) -> Result<(bool, Trace), Failure> {
    if arguments.derivation || arguments.by.is_some() {
        return Err(Failure::new("--derivation and --by are not for a finite automaton"));
    }
    let mut trace =
        if arguments.tree { tree(automaton, word, notation, budget)? } else { Trace::default() };
    let is_traced = arguments.trace && !arguments.tree;
    let has_one_run = is_traced && automaton.is_deterministic();
    let mut closure = EpsilonClosure::new(&automaton.nfa);
    let mut states = closure.compute(&[automaton.start()]);
    for at in 0..=word.len() {
        if is_traced {
            let name = match states[..] {
                [only] if has_one_run => automaton.name(only).into(),
                [] if has_one_run => "error".into(),
                _ => automaton.set_name(&states, budget)?,
            };
            trace.configuration(&[&name, &notation.rest(&word[at..])], budget)?;
        }
        if states.is_empty() {
            break;
        }
        let Some(&symbol) = word.get(at) else { break };
        // Following a few states is linear in the word, and so needs no limit.
        budget
            .spend(states.iter().skip(32).map(|&state| 1 + automaton.moves(state).count()).sum())?;
        states = closure.compute(&automaton.nfa.step(&states, symbol));
    }
    Ok((states.iter().any(|&state| automaton.is_accepting(state)), trace))
}

/// Every run. A configuration is followed only where it first appears, so cycles end.
fn tree(
    automaton: &Automaton,
    word: &[Symbol],
    notation: &Notation,
    budget: &mut Budget,
) -> Result<Trace, LimitExceeded> {
    let (mut trace, mut seen) = (Trace::default(), FxHashSet::default());
    let mut pending = vec![(automaton.start(), 0, String::new(), "")];
    while let Some((state, at, mut indent, branch)) = pending.pop() {
        let next = |(set, to): (Option<&CharSet>, _)| match set {
            None => Some((to, at)),
            Some(set) => word.get(at).filter(|&&symbol| set.contains(symbol)).map(|_| (to, at + 1)),
        };
        let is_new = seen.insert((state, at));
        let children: Vec<_> =
            if is_new { automaton.moves(state).filter_map(next).collect() } else { Vec::new() };
        let remark = match () {
            _ if !is_new => "  as above",
            _ if at == word.len() && automaton.is_accepting(state) => "  accepts",
            _ if children.is_empty() => "  fails",
            _ => "",
        };
        trace.lines(
            [format!(
                "{indent}{branch}({}, {}){remark}",
                automaton.name(state),
                notation.rest(&word[at..])
            )],
            budget,
        )?;
        indent += match branch {
            "" => "",
            "└ " => "  ",
            _ => "│ ",
        };
        budget.spend(children.len() * indent.len())?;
        for (number, &(to, at)) in children.iter().rev().enumerate() {
            pending.push((to, at, indent.clone(), if number == 0 { "└ " } else { "├ " }));
        }
    }
    Ok(trace)
}
