//! Seeded property tests: each construction against brute force on all short words.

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

fn joined(a: &Language, b: &Language) -> Language {
    a.iter()
        .flat_map(|a| b.iter().map(move |b| format!("{a}{b}")))
        .filter(|word| word.len() <= LONGEST)
        .collect()
}

#[test]
fn finite_constructions_have_the_languages_that_define_them() {
    for seed in 0..400 {
        let (rng, budget) = (&mut Rng::with_seed(seed), &mut budget());
        let (a, b) = (random_finite(rng), random_finite(rng));
        let (a_words, b_words) = (language(&a), language(&b));
        let starred = (0..LONGEST)
            .fold(Language::from([String::new()]), |all, _| &all | &joined(&all, &a_words));
        let results = [
            (operations::determinize(&a, budget), a_words.clone()),
            (operations::minimize(&a, budget), a_words.clone()),
            (operations::remove_epsilon(&a, budget), a_words.clone()),
            (operations::complete(a.clone(), budget), a_words.clone()),
            (operations::complement(a.clone(), budget), &all_words().collect() - &a_words),
            (operations::combine(&a, &b, Combination::Union, budget), &a_words | &b_words),
            (operations::combine(&a, &b, Combination::Intersection, budget), &a_words & &b_words),
            (operations::combine(&a, &b, Combination::Difference, budget), &a_words - &b_words),
            (operations::concat(&[&a, &b], budget), joined(&a_words, &b_words)),
            (operations::power(&a, 3, budget), joined(&a_words, &joined(&a_words, &a_words))),
            (Ok(operations::star(&a)), starred),
            (
                Ok(operations::reverse(&a)),
                a_words.iter().map(|word| word.chars().rev().collect()).collect(),
            ),
        ];
        for (number, (result, expected)) in results.into_iter().enumerate() {
            let result = finite(saved(result.unwrap()));
            assert_eq!(language(&result), expected, "seed {seed}, construction {number}");
            assert!(result.is_deterministic() || ![0, 1, 3, 4].contains(&number));
        }

        let first = words::first(&a, 100, budget)
            .unwrap()
            .into_iter()
            .map(|word| NOTATION.word_text(&word))
            .filter(|word| word.len() <= LONGEST);
        assert_eq!(
            Vec::from_iter(first),
            Vec::from_iter(all_words().filter(|word| a_words.contains(word))),
            "seed {seed}"
        );
        for word in all_words() {
            let report =
                finite::run::run(&a, &symbols(&word), Default::default(), &NOTATION, budget);
            let is_accepted = report.unwrap().is_accepted;
            assert_eq!(is_accepted, a_words.contains(&word), "seed {seed}");
        }

        for is_math in [false, true] {
            let text =
                ExpressionWriter { notation: &NOTATION, is_math }.shortest(&a, budget).unwrap();
            let source = Source::new("pattern", text.as_bytes());
            let pattern = if is_math {
                math::read(&source, &NOTATION, &Limits::default()).unwrap()
            } else {
                patterns::read(&source, Span::new(0, text.len()), &Default::default()).unwrap()
            };
            let automaton = finite::Automaton::numbered(build_nfa(&pattern, budget).unwrap());
            assert_eq!(language(&automaton), a_words, "{text}");
        }
    }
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

/// Tries every run whose stack stays low. It can miss a word, but never accepts a wrong one.
fn accepts_by_trying(automaton: &pushdown::Automaton, word: &[Symbol]) -> bool {
    let (mut seen, mut pending) = (HashSet::new(), vec![Configuration::first(automaton)]);
    while let Some(now) = pending.pop() {
        if now.at == word.len() && automaton.accepts_in(now.state, now.stack.is_empty()) {
            return true;
        }
        if now.stack.len() <= 7 && seen.insert(now.clone()) {
            for step in automaton.moves.iter().filter(|step| applies(step, &now, word)) {
                pending.push(now.clone());
                pending.last_mut().unwrap().make(step);
            }
        }
    }
    false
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
        let runs = chart::search(automaton, &word, Wanted::OneRun, &mut budget()).unwrap();
        let now = replay(automaton, &word, &runs.moves(&mut budget()).unwrap());
        let accepts = now.at == word.len() && automaton.accepts_in(now.state, now.stack.is_empty());
        assert_eq!(accepts, runs.is_accepted);
        accepts
    };
    all_words().filter(accepts).collect()
}

#[test]
fn pushdown_constructions_keep_the_language() {
    let mut interesting = 0;
    for seed in 0..400 {
        let (rng, budget) = (&mut Rng::with_seed(seed), &mut budget());
        let automaton = random_pushdown(rng);
        let expected = accepted_words(&automaton);
        interesting += usize::from((2..60).contains(&expected.len()));
        for word in all_words() {
            let (is_accepted, word) = (expected.contains(&word), symbols(&word));
            assert!(is_accepted || !accepts_by_trying(&automaton, &word), "seed {seed}");
            let direct = automaton
                .clashes()
                .is_empty()
                .then(|| follow_only_run(&automaton, &word))
                .flatten();
            assert_ne!(direct, Some(!is_accepted), "seed {seed}");
        }
        for by in [Acceptance::FinalState, Acceptance::EmptyStack, Acceptance::Both] {
            let converted = saved(convert::to_acceptance(&automaton, by, budget).unwrap())
                .into_pushdown(&NOTATION);
            assert_eq!(
                (converted.by, accepted_words(&converted)),
                (by, expected.clone()),
                "seed {seed}"
            );
        }
        let grammar = saved(Operand::Grammar(triples::to_grammar(&automaton, budget).unwrap()));
        assert_eq!(
            accepted_words(&saved(grammar.into_pushdown(&NOTATION)).into_pushdown(&NOTATION)),
            expected,
            "seed {seed}"
        );
        let other = random_finite(rng);
        let both =
            saved(convert::intersect(&automaton, &other, budget).unwrap()).into_pushdown(&NOTATION);
        assert_eq!(accepted_words(&both), &expected & &language(&other), "seed {seed}");
    }
    assert!(interesting > 100, "{interesting}");
}

#[test]
fn the_clashes_are_those_of_comparing_every_pair() {
    for seed in 0..400 {
        let automaton = random_pushdown(&mut Rng::with_seed(seed));
        let clash = |a: &pushdown::Move, b: &pushdown::Move| {
            let overlap = a
                .reads
                .as_ref()
                .zip(b.reads.as_ref())
                .is_none_or(|(a, b)| !a.intersection(b).is_empty());
            let differ =
                (a.to, &a.pushes, a.reads.is_some()) != (b.to, &b.pushes, b.reads.is_some());
            (a.from, a.pops) == (b.from, b.pops) && overlap && differ
        };
        let (moves, clashes) = (&automaton.moves, automaton.clashes());
        assert_eq!(
            clashes.is_empty(),
            !moves.iter().any(|a| moves.iter().any(|b| clash(a, b))),
            "seed {seed}"
        );
        assert!(clashes.iter().all(|&[a, b]| clash(&moves[a], &moves[b])));
    }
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

#[test]
fn right_recursion_takes_linear_work() {
    for (grammar, unit, end) in [
        ("S -> aS | bS | b", "ab", ""),
        ("S -> aS | ε | a", "a", ""),
        ("S -> aA | b\nA -> bS | bB\nB -> aA | b", "ab", "b"),
        ("S -> aS | bS | aA\nA -> bS | b", "ab", ""),
        ("E -> T+E | T\nT -> a | (E)", "(a+a)+", "a"),
        ("S -> A\nA -> aS | a", "a", ""),
    ] {
        let automaton = read(grammar).into_pushdown(&NOTATION);
        let word = symbols(&(unit.repeat(10_000) + end));
        let mut limits = lexgen_automata::limits::Limits::default();
        limits.set(lexgen_automata::limits::Limit::Work, &(1000 * word.len()).to_string()).unwrap();
        let runs = chart::search(&automaton, &word, Wanted::OneRun, &mut Budget::new(&limits));
        let now = replay(&automaton, &word, &runs.expect(grammar).moves(&mut budget()).unwrap());
        assert_eq!((now.at, now.stack.len()), (word.len(), 0), "{grammar}");
    }
}

#[test]
fn the_rounds_on_paper_end_with_a_group_for_each_state_of_the_minimal_dfa() {
    for seed in 0..400 {
        let automaton = random_finite(&mut Rng::with_seed(seed));
        let steps = explain_minimization(&automaton, &NOTATION, &mut budget()).unwrap();
        let states = steps.lines().filter_map(|line| line.split_once(" becomes state "));
        let mut states = Vec::from_iter(states.map(|(_, state)| state.parse::<u32>().unwrap()));
        states.sort_unstable();
        let expected = Vec::from_iter(automaton.minimal(&mut budget()).unwrap().states());
        assert_eq!(states, expected, "seed {seed}\n{steps}");
    }
}

/// Counts each symbol's parse trees for each part of the word, up to two, until nothing changes.
fn count_trees(grammar: &Grammar, word: &[Symbol]) -> usize {
    let ends = word.len() + 1;
    let first_terminal = grammar.nonterminals.len();
    let mut counts = vec![vec![vec![0; ends]; ends]; first_terminal + grammar.terminals.len()];
    for (terminal, set) in grammar.terminals.iter().enumerate() {
        for (at, &symbol) in word.iter().enumerate() {
            counts[first_terminal + terminal][at][at + 1] = usize::from(set.contains(symbol));
        }
    }
    loop {
        let mut next = counts.clone();
        next[..first_terminal].fill(vec![vec![0; ends]; ends]);
        for (production, start) in
            grammar.productions.iter().flat_map(|p| (0..ends).map(move |at| (p, at)))
        {
            let mut ways = Vec::from_iter((0..ends).map(|end| usize::from(end == start)));
            for &symbol in &production.right {
                let to =
                    |end| (0..ends).map(|at| ways[at] * counts[symbol as usize][at][end]).sum();
                ways = (0..ends).map(to).collect();
            }
            for (count, more) in next[production.left as usize][start].iter_mut().zip(ways) {
                *count = (*count + more).min(2);
            }
        }
        if next == counts {
            return counts[0][0][word.len()];
        }
        counts = next;
    }
}

#[test]
fn a_word_gets_a_second_run_just_if_it_has_two_parse_trees() {
    let mut tally = [0; 3];
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let mut alternatives = || {
            let right = |_| {
                String::from_iter(
                    (0..rng.usize(..4))
                        .map(|_| rng.choice("abSA".chars().collect::<Vec<_>>()).unwrap()),
                )
            };
            Vec::from_iter((0..3).map(right)).join(" | ")
        };
        let text = format!("S -> {}\nA -> {}", alternatives(), alternatives());
        let Operand::Grammar(grammar) = read(&text) else { panic!("{text}") };
        let automaton = grammar.predictive(&NOTATION);
        for word in all_words().take(15).map(|word| symbols(&word)) {
            let runs = chart::search(&automaton, &word, Wanted::TwoRuns, &mut budget()).unwrap();
            let expected = count_trees(&grammar, &word);
            tally[expected] += 1;
            assert_eq!(runs.is_accepted, expected > 0, "{text} on {word:?}");
            if runs.is_accepted {
                let other = runs.other_moves(&mut budget()).unwrap();
                assert_eq!(other.is_some(), expected == 2, "{text} on {word:?}");
                if let Some(other) = other {
                    assert_ne!(other, runs.moves(&mut budget()).unwrap());
                    let end = replay(&automaton, &word, &other);
                    assert_eq!((end.at, end.stack.len()), (word.len(), 0));
                }
            }
        }
    }
    assert!(tally.iter().all(|&count| count > 100), "{tally:?}");
}

fn read_jflap(text: &str) -> Operand {
    let source = Source::new("test", text.as_bytes());
    assert!(jflap::is_jflap(&source));
    jflap::read(&jflap::parse(&source).unwrap(), &Limits::default()).unwrap()
}

fn through_jflap(operand: &Operand) -> Option<Operand> {
    Some(read_jflap(&jflap::write(operand, &NOTATION, &mut budget()).ok()?))
}

#[test]
fn a_language_survives_the_way_through_a_jflap_file() {
    let mut grammars = 0;
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let automaton = random_finite(rng);
        assert_eq!(
            language(&finite(through_jflap(&automaton.clone().into()).unwrap())),
            language(&automaton)
        );
        let automaton = random_pushdown(rng);
        let expected = accepted_words(&automaton);
        let grammar = Operand::Grammar(triples::to_grammar(&automaton, &mut budget()).unwrap());
        // JFLAP has too few nonterminals for some of the grammars.
        let grammar = through_jflap(&grammar).inspect(|_| grammars += 1);
        for copy in grammar.into_iter().chain([through_jflap(&automaton.into()).unwrap()]) {
            assert_eq!(
                accepted_words(&saved(copy).into_pushdown(&NOTATION)),
                expected,
                "seed {seed}"
            );
        }
    }
    assert!(grammars > 100, "{grammars}");
}

#[test]
fn a_jflap_transition_reads_and_pops_strings_even_on_an_empty_stack() {
    let mut interesting = 0;
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        // No transition pushes more than it reads and pops, so trying every run comes to an end.
        let transition = |_| {
            let read = rng.choice(["", "a", "b", "ab", "baa"]).unwrap();
            let pop = rng.choice(["", "", "Z", "A", "AZ", "ZA"]).unwrap();
            let push = rng.choice(["", "A", "Z", "AZ", "ZA"]).unwrap();
            (
                rng.usize(..2),
                rng.usize(..2),
                read,
                pop,
                &push[..push.len().min(read.len() + pop.len())],
            )
        };
        let transitions = Vec::from_iter((0..5).map(transition));
        let mut text = r#"<structure><type>pda</type><state id="0"><initial/></state><state id="1"><final/></state>"#.to_owned();
        for (from, to, read, pop, push) in &transitions {
            text += &format!(
                "<transition><from>{from}</from><to>{to}</to><read>{read}</read><pop>{pop}</pop><push>{push}</push></transition>"
            );
        }
        let mut automaton = saved(read_jflap(&(text + "</structure>"))).into_pushdown(&NOTATION);

        let mut seen = HashSet::new();
        let mut pending = vec![(0, String::new(), "Z".to_owned())];
        while let Some(now) = pending.pop() {
            if now.1.len() <= LONGEST && seen.insert(now.clone()) {
                for &(_, to, read, pop, push) in transitions.iter().filter(|step| step.0 == now.0) {
                    let below = now.2.strip_prefix(pop);
                    pending.extend(
                        below.map(|below| (to, now.1.clone() + read, push.to_owned() + below)),
                    );
                }
            }
        }
        for by in [Acceptance::FinalState, Acceptance::EmptyStack] {
            automaton.by = by;
            let accepting = seen.iter().filter(|now| {
                if by == Acceptance::FinalState { now.0 == 1 } else { now.2.is_empty() }
            });
            let expected = Language::from_iter(accepting.map(|now| now.1.clone()));
            interesting += usize::from(expected.len() > 1);
            assert_eq!(accepted_words(&automaton), expected, "seed {seed}, {by:?}");
        }
    }
    assert!(interesting > 150, "{interesting}");
}
