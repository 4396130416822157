//! `lexgen automaton`: the generator's passes as tools of their own, and pushdown automata.

mod arguments;
mod delivery;
mod file_kind;
mod finite;
mod jflap;
mod lines;
mod loader;
mod math;
mod names;
mod notation;
mod operand;
mod patterns;
mod pushdown;
mod questions;
mod run;
mod symbols;
#[cfg(test)]
mod tests;
mod trace;

use lexgen_automata::limits::{Budget, LimitExceeded};

use crate::console::{self, Answer, Failure};
pub use arguments::Arguments;
use arguments::Command;
use finite::expression::ExpressionWriter;
use finite::minimization_steps::explain_minimization;
use finite::operations::{self, Combination};
use finite::subset_steps::explain_subset_construction;
use loader::Loader;
use notation::display_word;
use operand::Operand;
use pushdown::{convert, triples};

impl From<LimitExceeded> for Failure {
    fn from(exceeded: LimitExceeded) -> Failure {
        Failure::with_help(exceeded.message("this automaton"), exceeded.help())
    }
}

pub fn automaton(arguments: &Arguments) -> Result<Answer, Failure> {
    let mut load = Loader::new(arguments)?;
    let budget = &mut Budget::new(&load.limits);
    let mut comments = String::new();
    let result: Operand = match &arguments.command {
        Command::Run(run) => return run::run(&mut load, run, budget),
        Command::Equiv(pair) => return questions::equiv(&mut load, pair, budget),
        Command::Deterministic(one) => {
            return questions::deterministic(&mut load, &one.automaton, budget);
        }
        Command::Words { one, count } => {
            let words = finite::words::first(&load.finite(&one.automaton)?, *count, budget)?;
            let lines =
                words.iter().map(|word| display_word(&load.notation.word_text(word)) + "\n");
            return delivery::text(&load, &lines.collect::<String>());
        }
        Command::Regex { one, math, steps } => {
            let automaton = load.finite(&one.automaton)?;
            let writer = ExpressionWriter { notation: &load.notation, is_math: *math };
            let expression = if *steps {
                writer.with_steps(&automaton, budget)?
            } else {
                writer.shortest(&automaton, budget)?
            };
            if !automaton.states().any(|state| automaton.is_accepting(state)) {
                console::note("there is no accepting state, so the language is empty");
            }
            return delivery::text(&load, &(expression + "\n"));
        }
        Command::Determinize { one, steps } => {
            let automaton = load.finite(&one.automaton)?;
            let result = working(|| operations::determinize(&automaton, budget))?;
            if *steps {
                comments = explain_subset_construction(&automaton, &load.notation, budget)?;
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
        Command::Minimize { one, steps } => {
            let automaton = load.finite(&one.automaton)?;
            if *steps {
                comments = working(|| explain_minimization(&automaton, &load.notation, budget))?;
            }
            working(|| operations::minimize(&automaton, budget))?.into()
        }
        Command::Union(pair) => combine(load.finite_pair(pair)?, Combination::Union, budget)?,
        Command::Difference(pair) => {
            combine(load.finite_pair(pair)?, Combination::Difference, budget)?
        }
        Command::Intersect(pair) => match load.pair(pair)? {
            [Operand::Finite(a), Operand::Finite(b)] => {
                combine([a, b], Combination::Intersection, budget)?
            }
            [Operand::Finite(finite), other] | [other, Operand::Finite(finite)] => {
                convert::intersect(&other.into_pushdown(&load.notation), &finite, budget)?.into()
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
        Command::ToPda(one) => load.pushdown(&one.automaton)?.into(),
        Command::ToGrammar(one) => {
            Operand::Grammar(triples::to_grammar(&load.pushdown(&one.automaton)?, budget)?)
        }
        Command::Convert { one, to } => {
            convert::to_acceptance(&load.pushdown(&one.automaton)?, *to, budget)?.into()
        }
    };
    delivery::automaton(&load, result, &comments)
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
