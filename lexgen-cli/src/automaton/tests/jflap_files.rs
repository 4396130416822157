//! JFLAP's files, against its own way of running an automaton.

use super::*;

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
