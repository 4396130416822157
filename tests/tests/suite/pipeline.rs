//! Seeded property tests: every stage and every loop against a slower one.

use std::cell::Cell;
use std::collections::HashMap;

use lexgen_core::internal::automata::DEAD;
use lexgen_core::internal::automata::dfa::Dfa;
use lexgen_core::internal::driver::Job;
use lexgen_core::internal::runtime::lanes;
use lexgen_core::internal::runtime::matcher::{EXHAUSTED, Edge, Matcher, STARVED, Window};
use lexgen_core::internal::runtime::portable::{Portable, Primitives};
use lexgen_core::internal::runtime::tables::{Automaton, FIRST_ACTION, Skipper};
use lexgen_core::internal::source::Source;
use lexgen_core::internal::tables::{Plan, Tables};
use lexgen_tests::loops::{build, check_loops, is_slow_to_cut, with_dfa, with_nfa};
use lexgen_tests::random::{Dice, Reach, Spec};
use lexgen_tests::reference;
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input, MatchKind};

#[test]
fn nfa_dfa_minimal_dfa_and_loops_agree_with_the_reference() {
    for seed in 0..1500 {
        let dice = &mut Dice::seeded(seed);
        let spec = Spec::random(dice, Reach::Everything);
        let Some(built) = build(&spec) else { continue };
        for length in [0, 3, 12, 20] {
            let text = spec.input(dice, length);
            let expected = reference::scan(&spec, &text, |at, mode| {
                reference::next_match(&spec, &text, at, mode)
            });
            let context = format!("seed {seed}\n{}{text:?}", spec.text());
            assert_eq!(with_nfa(&spec, &built.machine.nfa.nfa, &text), expected, "{context}");
            assert_eq!(with_dfa(&spec, &built.machine.subsets.dfa, &text), expected, "{context}");
            assert_eq!(with_dfa(&spec, &built.minimal.dfa, &text), expected, "{context}");
            check_loops(&spec, &built, &text, &expected, dice);
        }
    }
}

#[test]
fn the_loops_agree_with_the_textbook_on_long_inputs() {
    let mut with_lanes = 0;
    for seed in 0..300 {
        let dice = &mut Dice::seeded(seed);
        let spec =
            Spec::random(dice, if seed % 3 == 0 { Reach::Everything } else { Reach::Regular });
        let Some(built) = build(&spec) else { continue };
        let length = if is_slow_to_cut(&built) { 150 } else { dice.pick(&[80, 600, 5000, 10_000]) };
        let text = spec.input(dice, length);
        check_loops(&spec, &built, &text, &with_dfa(&spec, &built.minimal.dfa, &text), dice);
        with_lanes += usize::from(built.tables[0].view().has_lanes && length > 4096);
    }
    assert!(with_lanes > 100, "only {with_lanes} inputs were long enough for the lanes");
}

/// Holds the lanes to one move after another, when all but the first start from `guess`.
fn check_lanes(tables: &Tables, text: &str, guess: u32, context: &str) {
    let automaton = tables.automaton();
    let (mut state, mut states) = (automaton.start(0, true), vec![0; text.len()]);
    lanes::run(&automaton, text.as_bytes(), [state, guess], &mut states);
    for (at, byte) in text.bytes().enumerate() {
        state = automaton.next(state, byte);
        // Within a character that a loop passes over, the loop's own state may stand.
        if text.is_char_boundary(at + 1) {
            assert_eq!(u32::from(states[at]), state, "{context}, at {at}");
        }
    }
}

#[test]
fn lanes_that_start_in_the_wrong_mode_are_mended() {
    for seed in 0..3000 {
        let dice = &mut Dice::seeded(seed);
        let mut spec = Spec::random(dice, Reach::Regular);
        // Nothing leads out of the second mode, so the lanes stay wrong to their ends.
        spec.modes = 2;
        for rule in &mut spec.rules {
            (rule.mode, rule.begins) = (Some(0), None);
        }
        let Some(built) = build(&spec) else { continue };
        let text = spec.input(dice, 600);
        let guess = built.tables[0].automaton().start(1, false);
        check_lanes(&built.tables[0], &text, guess, &format!("seed {seed}"));
    }
}

#[test]
fn mending_tells_a_repeated_match_from_a_loop() {
    let tables = tables_for("cb* ;\n\\\"[^\\\"]*\\\" ;");
    let automaton = tables.automaton();
    let in_string = automaton.next(automaton.start(0, true), b'"');
    check_lanes(&tables, &"ccbbbbbbbbbbbbbbbbbbbb".repeat(9), in_string, "cb*");
}

#[test]
fn the_reference_agrees_with_regex_automata() {
    for seed in 0..300 {
        let dice = &mut Dice::seeded(seed);
        let spec = Spec::random(dice, Reach::Regular);
        let (head, text) = (&spec.rules[0].head, spec.input(dice, 12));
        let config = PikeVM::config().match_kind(MatchKind::All);
        let oracle = PikeVM::builder().configure(config).build(&head.text()).unwrap();
        for (start, _) in text.char_indices() {
            let input = Input::new(&text).range(start..).anchored(Anchored::Yes);
            let expected = oracle.find(&mut oracle.create_cache(), input).map(|found| found.end());
            assert_eq!(
                reference::ends(head, &text, start).last().copied(),
                expected,
                "{} on {text:?}",
                head.text()
            );
        }
    }
}

/// Moore's algorithm: the number of classes of states that no input tells apart, the dead one too.
fn distinguishable(dfa: &Dfa) -> usize {
    let states = || dfa.states().chain([DEAD]);
    let mut class: HashMap<_, _> = states().map(|state| (state, 0)).collect();
    let mut count = 0;
    loop {
        let mut classes = HashMap::new();
        let mut refine = |state| {
            let targets: Vec<usize> =
                (0..dfa.alphabet.size()).map(|symbol| class[&dfa.next(state, symbol)]).collect();
            let next = classes.len();
            *classes.entry((dfa.accepted(state), targets)).or_insert(next)
        };
        class = states().map(|state| (state, refine(state))).collect();
        if std::mem::replace(&mut count, classes.len()) == classes.len() {
            return count;
        }
    }
}

#[test]
fn no_two_states_or_byte_classes_are_alike() {
    for seed in 0..300 {
        let Some(built) = build(&Spec::random(&mut Dice::seeded(seed), Reach::Everything)) else {
            continue;
        };
        let dfa = &built.minimal.dfa;
        assert_eq!(distinguishable(dfa), dfa.state_count() + 1, "seed {seed}");

        let automaton = built.tables[2].automaton();
        let (tables, mut columns) = (automaton.tables(), HashMap::new());
        for byte in 0..if tables.is_text { 0x7F } else { 0xFF } {
            let moves: Vec<_> =
                (0..tables.traits.len() as u32).map(|state| automaton.next(state, byte)).collect();
            let column = tables.columns[usize::from(byte)];
            assert_eq!(*columns.entry(moves).or_insert(column), column, "seed {seed}");
        }
    }
}

fn tables_for(rules: &str) -> Tables {
    let source = Source::new("spec.l", format!("%%\n{rules}").as_bytes());
    let mut job = Job::read(&source, &Default::default());
    let minimal = job.minimal().unwrap();
    job.tables(&minimal, &Plan::by_rule(&job.grammar)).unwrap()
}

#[test]
fn every_character_is_in_the_classes_that_regex_automata_puts_it_in() {
    let classes = [r"\p{Greek}", r"\d", r"\p{XID_Start}", r"\W", r"[^\u{D7FF}\u{E000}]"];
    let tables = tables_for(&classes.map(|class| format!("{class} ;\n")).concat());
    let oracle = regex_automata::meta::Regex::new_many(&classes).unwrap();
    let text: String = ('\0'..=char::MAX).collect();
    let (automaton, mut matcher) = (tables.automaton(), Matcher::new(0));
    let window = Window { bytes: text.as_bytes(), edge: Edge::End, starts_line: true };
    for (at, c) in text.char_indices() {
        let found = matcher.next(&automaton, window, at, 0);
        let expected = oracle.find(Input::new(&text).range(at..).anchored(Anchored::Yes)).unwrap();
        assert_eq!(
            (found.action - FIRST_ACTION, found.end),
            (expected.pattern().as_u32(), expected.end()),
            "{c:?}"
        );
    }
}

thread_local!(static STEPS: Cell<usize> = const { Cell::new(0) });

/// Counts each read of a table, and each byte skipped.
struct Counting;

impl Primitives for Counting {
    fn number(table: &[u8], width: usize, index: usize) -> u32 {
        STEPS.set(STEPS.get() + 1);
        Portable::number(table, width, index)
    }

    fn skip(skipper: &Skipper, bytes: &[u8], at: usize) -> usize {
        let end = Portable::skip(skipper, bytes, at);
        STEPS.set(STEPS.get() + end - at);
        end
    }
}

/// The steps that scanning takes when the text arrives `chunk` bytes at a time.
fn steps(tables: &Tables, text: &str, chunk: usize) -> usize {
    let (automaton, mut matcher) = (tables.automaton_with::<Counting>(), Matcher::new(0));
    let (mut at, mut arrived) = (0, 0);
    STEPS.set(0);
    loop {
        let edge = if arrived == text.len() { Edge::End } else { Edge::More };
        let window = Window { bytes: &text.as_bytes()[..arrived], edge, starts_line: true };
        let found = matcher.next(&automaton, window, at, 0);
        at = found.end;
        match found.action {
            EXHAUSTED if edge == Edge::End => return STEPS.get(),
            EXHAUSTED | STARVED => arrived = arrived.saturating_add(chunk).min(text.len()),
            _ => {}
        }
    }
}

fn assert_linear(rules: &str, unit: &str) {
    let tables = tables_for(rules);
    for chunk in [1, usize::MAX] {
        let [short, long] =
            [10_000, 80_000].map(|bytes| steps(&tables, &unit.repeat(bytes / unit.len()), chunk));
        assert!(
            long < 11 * short,
            "{short} steps, then {long} on 8 times as much {unit:?}:\n{rules}"
        );
    }
}

#[test]
fn scanning_is_linear_where_backing_up_would_make_it_quadratic() {
    assert_linear("a ;\na+b ;", "a");
    assert_linear("a+b ;", "a");
    assert_linear("a ;\n(aaa)+b ;\n(aaaaa)+c ;", "a");
    assert_linear("\"/*\"(?until:\"*/\") ;\n[/* ] ;", "/* ");
    assert_linear("g(.*h)? ;", "g");
    assert_linear("a ;\na+(?![ab]) ;\nb ;", &("a".repeat(9999) + "b"));
    assert_linear("a+ ;", "a");
}

#[test]
fn scanning_is_linear_on_random_specs() {
    for seed in 0..150 {
        let dice = &mut Dice::seeded(seed);
        let spec = Spec::random(dice, Reach::Ascii);
        let rules: String =
            spec.rules.iter().map(|rule| format!("{}z? ;\n{0}z ;\n", rule.head.text())).collect();
        let length = 1 + dice.below(4);
        assert_linear(&rules, &spec.input(dice, length));
    }
}
