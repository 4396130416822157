//! Seeded property tests: each construction against brute force on all short words.

mod context_free;
mod finite_automata;
mod jflap_files;

use std::collections::{BTreeSet, HashSet};
use std::sync::LazyLock;

use fastrand::Rng;
use lexgen_automata::finite::thompson::build_nfa;
use lexgen_automata::limits::{Budget, Limits};
use lexgen_automata::span::Span;
use lexgen_core::internal::Source;

use super::finite::expression::ExpressionWriter;
use super::finite::minimization_steps::explain_minimization;
use super::finite::operations::{self, Combination};
use super::finite::{self, words};
use super::notation::{Notation, Symbol};
use super::operand::Operand;
use super::pushdown::chart::Wanted;
use super::pushdown::grammar::Grammar;
use super::pushdown::run::{Configuration, follow_only_run};
use super::pushdown::{self, Acceptance, chart, convert, triples};
use super::{jflap, math, patterns};

const LONGEST: usize = 5;
type Language = BTreeSet<String>;

static NOTATION: LazyLock<Notation> = LazyLock::new(Notation::default);

fn symbols(word: &str) -> Vec<Symbol> {
    word.chars().map(Symbol::from).collect()
}

fn budget() -> Budget {
    Budget::new(&Limits::default())
}

fn all_words() -> impl Iterator<Item = String> {
    let word =
        |length, bits: usize| (0..length).rev().map(|at| ['a', 'b'][bits >> at & 1]).collect();
    (0..=LONGEST).flat_map(move |length| (0..1 << length).map(move |bits| word(length, bits)))
}

fn read(text: &str) -> Operand {
    Operand::read(
        &Source::new("test", text.as_bytes()),
        &Limits::default(),
        &mut Notation::default(),
    )
    .unwrap_or_else(|errors| panic!("{text}{errors:?}"))
}

/// Every result is checked as it comes back from its file.
fn saved(operand: impl Into<Operand>) -> Operand {
    read(&operand.into().file(&NOTATION, &mut budget()).unwrap())
}

fn finite(operand: Operand) -> finite::Automaton {
    let Operand::Finite(automaton) = operand else { panic!("not finite") };
    automaton
}

fn random_finite(rng: &mut Rng) -> finite::Automaton {
    let states = &["q", "accept", "start", "a,b", "a", "b"][..rng.usize(1..=6)];
    let mut text = format!("start q\nalphabet a b\naccept {}\n", rng.choice(states).unwrap());
    for _ in 0..rng.usize(..12) {
        let [from, to] = [(); 2].map(|()| rng.choice(states).unwrap());
        // A keyword is known for a state only if some move leads to it.
        text += &format!(
            "{from} {} {to}\n{from} ε {from}\n",
            rng.choice(["a", "b", "a", "b", "[ab]", "ε"]).unwrap()
        );
    }
    finite(read(&text))
}

/// Tries every path.
fn language(automaton: &finite::Automaton) -> Language {
    let (mut seen, mut pending) = (HashSet::new(), vec![(automaton.start(), String::new())]);
    while let Some((state, word)) = pending.pop() {
        if word.len() <= LONGEST && seen.insert((state, word.clone())) {
            for (set, to) in automaton.moves(state) {
                let read = set.map_or(vec![""], |set| {
                    ["a", "b"].into_iter().filter(|c| set.contains(c.as_bytes()[0])).collect()
                });
                pending.extend(read.into_iter().map(|symbol| (to, word.clone() + symbol)));
            }
        }
    }
    seen.into_iter()
        .filter(|(state, _)| automaton.is_accepting(*state))
        .map(|(_, word)| word)
        .collect()
}

fn random_pushdown(rng: &mut Rng) -> pushdown::Automaton {
    let mut text = format!(
        "start p\nstack Z\naccept q\nby {}\n",
        rng.choice(["final-state", "empty-stack", "both"]).unwrap()
    );
    for _ in 0..rng.usize(2..9) {
        let [from, to] = [(); 2].map(|()| rng.choice(["p", "q"]).unwrap());
        let (reads, pops) =
            (rng.choice(["a", "b", "[ab]", "ε"]).unwrap(), rng.choice(["Z", "Z", "A"]).unwrap());
        text += &format!(
            "{from} {reads} {pops} -> {to} {}\n",
            rng.choice(["", "ε", "Z", "A", "A Z", "Z Z", "A A"]).unwrap()
        );
    }
    read(&text).into_pushdown(&NOTATION)
}

fn applies(step: &pushdown::Move, now: &Configuration, word: &[Symbol]) -> bool {
    let reads =
        step.reads.as_ref().is_none_or(|set| word.get(now.at).is_some_and(|&c| set.contains(c)));
    step.from == now.state && now.stack.last() == Some(&step.pops) && reads
}

fn replay(automaton: &pushdown::Automaton, word: &[Symbol], moves: &[u32]) -> Configuration {
    let mut now = Configuration::first(automaton);
    for step in moves.iter().map(|&number| &automaton.moves[number as usize]) {
        assert!(applies(step, &now, word));
        now.make(step);
    }
    now
}

/// By the chart, with each run that it gives replayed.
fn accepted_words(automaton: &pushdown::Automaton) -> Language {
    let accepts = |word: &String| {
        let word = symbols(word);
        let runs = chart::search(
            automaton,
            &automaton.moves_by_top(),
            &word,
            Wanted::OneRun,
            &mut budget(),
        )
        .unwrap();
        let now = replay(automaton, &word, &runs.moves(&mut budget()).unwrap());
        let accepts = now.at == word.len() && automaton.accepts_in(now.state, now.stack.is_empty());
        assert_eq!(accepts, runs.is_accepted);
        accepts
    };
    all_words().filter(accepts).collect()
}

#[test]
fn awkward_symbols_survive_every_kind_of_file() {
    let symbols = [
        "#", "[", "]", "\"", "'", "|", "\\", "[ ]", "' '", "\\n", "[ε]", "[λ]", "[ϵ]", "S", "→",
        "é", "[^a]", "\\p{L}", "[-a]", "\\x1b",
    ];
    for symbol in symbols {
        let automaton = finite(read(&format!("start 0\naccept 1\n0 {symbol} 1 # a note\n")));
        let grammar = saved(Operand::Grammar(
            triples::to_grammar(&convert::from_finite(&automaton), &mut budget()).unwrap(),
        ));
        let expected = automaton.alphabet.clone();
        let writer = ExpressionWriter { notation: &NOTATION, is_math: true };
        let text = writer.shortest(&automaton, &mut budget()).unwrap();
        let pattern = math::read(&Source::new("", text.as_bytes()), &NOTATION, &Limits::default());
        assert_eq!(pattern.unwrap().as_set().as_ref(), Some(&expected), "{text}");
        assert_eq!(
            (saved(automaton).alphabet(), grammar.alphabet()),
            (expected.clone(), expected.clone()),
            "{symbol}"
        );
        assert_eq!(saved(grammar.into_pushdown(&NOTATION)).alphabet(), expected, "{symbol}");
    }
}
