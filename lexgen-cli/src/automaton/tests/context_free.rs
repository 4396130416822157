//! Pushdown automata and grammars.

use super::*;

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
                .then(|| follow_only_run(&automaton, &automaton.moves_by_top(), &word))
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
fn a_grammar_needs_a_production() {
    let source = Source::new("test", "alphabet '→'".as_bytes());
    let errors = Operand::read(&source, &Limits::default(), &mut Notation::default()).err();
    assert_eq!(errors.unwrap()[0].message, "this grammar has no productions");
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
        let runs = chart::search(
            &automaton,
            &automaton.moves_by_top(),
            &word,
            Wanted::OneRun,
            &mut Budget::new(&limits),
        );
        let now = replay(&automaton, &word, &runs.expect(grammar).moves(&mut budget()).unwrap());
        assert_eq!((now.at, now.stack.len()), (word.len(), 0), "{grammar}");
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
            let runs = chart::search(
                &automaton,
                &automaton.moves_by_top(),
                &word,
                Wanted::TwoRuns,
                &mut budget(),
            )
            .unwrap();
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
