//! `lexgen automaton`: the generator's passes as tools of their own, and pushdown automata.

mod arguments;
mod finite;
mod lines;
mod names;
mod operand;
mod pushdown;
#[cfg(test)]
mod tests;
mod trace;

use std::io::Write;

use lexgen_automata::finite::language::counterexample;
use lexgen_automata::limits::{Budget, LimitExceeded};
use lexgen_core::internal::{printable, quoted};

use crate::console::{self, Answer, BAD, Failure, GOOD};
pub use arguments::Arguments;
use arguments::{Command, Run};
use finite::operations::{self, Combination};
use operand::{Loader, Operand};
use pushdown::convert;
use trace::{Trace, shown};

impl From<LimitExceeded> for Failure {
    fn from(exceeded: LimitExceeded) -> Failure {
        Failure::with_help(exceeded.message("this automaton"), exceeded.help())
    }
}

pub fn automaton(arguments: &Arguments) -> Result<Answer, Failure> {
    let mut load = Loader::new(arguments)?;
    let budget = &mut Budget::new(&load.limits);
    let result: Operand = match &arguments.command {
        Command::Run(run) => return self::run(&mut load, run, budget),
        Command::Equiv(pair) => return equiv(&mut load, [&pair.first, &pair.second], budget),
        Command::Deterministic(one) => return deterministic(&mut load, &one.automaton, budget),
        Command::Words { one, count } => {
            let words = finite::words::first(&load.finite(&one.automaton)?, *count, budget)?;
            return load.deliver(&words.iter().map(|word| shown(word) + "\n").collect::<String>());
        }
        Command::Regex(one) => {
            let expression = finite::expression::to_pattern(&load.finite(&one.automaton)?, budget)?;
            return load.deliver(&(expression + "\n"));
        }
        Command::Determinize { one, steps } => {
            let automaton = load.finite(&one.automaton)?;
            let result = working(|| operations::determinize(&automaton, budget))?;
            if *steps {
                load.comments = finite::steps::explain_subset_construction(&automaton, budget)?;
            }
            result.into()
        }
        Command::Show(one) => load.any(&one.automaton)?,
        Command::RemoveEpsilon(one) => {
            operations::remove_epsilon(&load.finite(&one.automaton)?, budget)?.into()
        }
        Command::Complete(over) => operations::complete(load.over_alphabet(over)?, budget)?.into(),
        Command::Complement(over) => {
            operations::complement(load.over_alphabet(over)?, budget)?.into()
        }
        Command::Minimize(one) => {
            let automaton = load.finite(&one.automaton)?;
            working(|| operations::minimize(&automaton, budget))?.into()
        }
        Command::Union(pair) => combine(load.finite_pair(pair)?, Combination::Union, budget)?,
        Command::Difference(pair) => {
            combine(load.finite_pair(pair)?, Combination::Difference, budget)?
        }
        Command::Intersect(pair) => match (load.any(&pair.first)?, load.any(&pair.second)?) {
            (Operand::Finite(a), Operand::Finite(b)) => {
                combine([a, b], Combination::Intersection, budget)?
            }
            (Operand::Finite(finite), other) | (other, Operand::Finite(finite)) => {
                convert::intersect(&other.into_pushdown(), &finite, budget)?.into()
            }
            _ => {
                let why = "the intersection of two context-free languages need not be context-free";
                return Err(Failure::with_help("one of the two has to be a finite automaton", why));
            }
        },
        Command::Concat(pair) => {
            operations::concat(&load.finite_pair(pair)?.each_ref(), budget)?.into()
        }
        Command::Power { one, exponent } => {
            operations::power(&load.finite(&one.automaton)?, *exponent, budget)?.into()
        }
        Command::Star(one) => operations::star(&load.finite(&one.automaton)?).into(),
        Command::Reverse(one) => operations::reverse(&load.finite(&one.automaton)?).into(),
        Command::ToPda(one) => load.any(&one.automaton)?.into_pushdown().into(),
        Command::ToGrammar(one) => Operand::Grammar(convert::to_grammar(
            &load.any(&one.automaton)?.into_pushdown(),
            budget,
        )?),
        Command::Convert { one, to } => {
            convert::to_acceptance(&load.any(&one.automaton)?.into_pushdown(), *to, budget)?.into()
        }
    };
    load.deliver_automaton(result)
}

fn working<T>(work: impl FnOnce() -> T) -> T {
    console::with_progress("working", None, |_| work())
}

fn combine(
    pair: [finite::Automaton; 2],
    how: Combination,
    budget: &mut Budget,
) -> Result<Operand, LimitExceeded> {
    working(|| operations::combine(&pair[0], &pair[1], how, budget)).map(Operand::from)
}

fn run(load: &mut Loader, arguments: &Run, budget: &mut Budget) -> Result<Answer, Failure> {
    let operand = load.any(&arguments.automaton)?;
    let word = operand::word(arguments, &operand.alphabet())?;
    load.files.extend(arguments.input.clone());
    let (is_accepted, trace) = working(|| match operand {
        Operand::Finite(automaton) => finite::run::run(&automaton, &word, arguments, budget),
        other => pushdown::run::run(other, &word, arguments, budget),
    })?;
    let (style, verdict) = if is_accepted { (GOOD, "accept") } else { (BAD, "reject") };
    if load.has_output() {
        load.deliver(&format!("{}{verdict}\n", trace.text))?;
    } else {
        let style = if console::has_colour() { style } else { Default::default() };
        let mut out = console::output();
        writeln!(out, "{}{style}{verdict}{style:#}", trace.text)?;
        out.flush()?;
    }
    Ok(is_accepted.into())
}

fn equiv(load: &mut Loader, names: [&String; 2], budget: &mut Budget) -> Result<Answer, Failure> {
    let [a, b] = [load.finite(names[0])?, load.finite(names[1])?];
    let difference = working(|| {
        let (a, b) = (a.minimal(budget)?, b.minimal(budget)?);
        let word = counterexample(&a, &b, budget)?;
        Ok::<_, LimitExceeded>(word.map(|word| (a.matches(&word), word)))
    })?;
    let Some((in_first, word)) = difference else {
        return load.deliver("the languages are equal\n");
    };
    let word: String = word.into_iter().filter_map(char::from_u32).collect();
    let [yes, no] =
        (if in_first { names } else { [names[1], names[0]] }).map(|name| printable(name));
    let empty = if word.is_empty() { " (ε, the empty word)" } else { "" };
    let word = quoted(word.as_bytes());
    load.deliver(&format!(
        "the languages differ on {word}{empty}: {yes} accepts it, and {no} does not\n"
    ))?;
    Ok(Answer::No)
}

fn deterministic(load: &mut Loader, name: &str, budget: &mut Budget) -> Result<Answer, Failure> {
    let operand = load.any(name)?;
    let has_stack = !matches!(operand, Operand::Finite(_));
    let (automaton, mut report) = (operand.into_pushdown(), Trace::default());
    let notation = lines::notation();
    let described = |number: usize| {
        let step = &automaton.moves[number];
        let line = step.line.map_or(String::new(), |line| format!("  (line {line})"));
        format!("    {}{line}", automaton.move_text(&notation, step, has_stack))
    };
    for [first, second] in automaton.clashes().into_iter().take(50) {
        report.lines(["these moves clash:".into(), described(first), described(second)], budget)?;
    }
    // A finite automaton with any ε-move is not a DFA, clash or no clash.
    let spontaneous = automaton.moves.iter().position(|step| !has_stack && step.reads.is_none());
    if report.text.is_empty()
        && let Some(number) = spontaneous
    {
        report.lines(["this move reads nothing:".into(), described(number)], budget)?;
    }
    let verdict = if report.text.is_empty() { "deterministic" } else { "not deterministic" };
    load.deliver(&format!("{}{verdict}\n", report.text))?;
    Ok(report.text.is_empty().into())
}
