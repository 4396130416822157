//! The constructions on finite automata.

use super::*;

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
