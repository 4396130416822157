//! Seeded property tests: every stage and every loop against a slower one.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use lexgen_automata::finite::NO_STATE;
use lexgen_automata::finite::determinize::KeepStates;
use lexgen_automata::finite::dfa::Dfa;
use lexgen_core::internal::{Job, Source, TablesOnly};
use lexgen_runtime::engine::ids::{ClassId, ModeId, RuleId, StateId};
use lexgen_runtime::engine::matcher::{MatchResult, Matcher};
use lexgen_runtime::engine::window::{Origin, Window, WindowEdge};
use lexgen_tests::loops::{
    check_loops, for_each_built, is_slow_to_cut, tables_for, with_dfa, with_nfa,
};
use lexgen_tests::random::{Dice, Reach, Regex, Spec};
use lexgen_tests::shortcuts::{InstructionSet, Parts, settled_by_masks};
use lexgen_tests::{languages, reference, scripted};
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input, MatchKind};

#[test]
fn nfa_dfa_minimal_dfa_and_loops_agree_with_the_reference() {
    let any_spec = |dice: &mut Dice| Spec::random(dice, Reach::Everything);
    for_each_built(0..1500, any_spec, |seed, spec, built, dice| {
        for length in [0, 3, 12, 20] {
            let text = spec.input(dice, length);
            let expected = reference::scan(spec, &text, |at, mode| {
                reference::next_match(spec, &text, at, mode)
            });
            let context = format!("seed {seed}\n{}{text:?}", spec.text());
            assert_eq!(with_nfa(spec, built, &text), expected, "{context}");
            assert_eq!(
                with_dfa(spec, built, &built.machine.subsets.dfa, &text),
                expected,
                "{context}"
            );
            assert_eq!(with_dfa(spec, built, &built.minimal.dfa, &text), expected, "{context}");
            check_loops(spec, built, &text, &expected, dice);
        }
    });
}

#[test]
fn the_loops_agree_with_the_textbook_on_long_inputs() {
    let any_spec = |dice: &mut Dice| {
        let reach = dice.pick(&[Reach::Everything, Reach::Regular, Reach::Regular]);
        Spec::random(dice, reach)
    };
    for_each_built(0..400, any_spec, |_, spec, built, dice| {
        let length = if is_slow_to_cut(built) { 150 } else { dice.pick(&[80, 600, 5000]) };
        let text = spec.input(dice, length);
        check_loops(spec, built, &text, &with_dfa(spec, built, &built.minimal.dfa, &text), dice);
    });
}

#[test]
fn the_shortcuts_agree_with_the_textbook_on_random_languages() {
    let (mut by_head, mut by_batch, mut by_shortcut, mut by_tables) = (0, 0, 0, 0);
    let mut by_masks = [0; 3];
    let mut kinds_of_table = BTreeSet::new();
    let mut tables_with_part = BTreeMap::new();
    for_each_built(0..400, languages::random, |_, spec, built, dice| {
        for length in [3, 40, 70, if is_slow_to_cut(built) { 200 } else { 1500 }] {
            let text = spec.input(dice, length);
            let usage = check_loops(
                spec,
                built,
                &text,
                &with_dfa(spec, built, &built.minimal.dfa, &text),
                dice,
            );
            *if built.shortcuts.head.is_empty() { &mut by_batch } else { &mut by_head } +=
                usage.inline;
            let parts = Parts::new(built.tables[0].view(), &built.shortcuts);
            for (count, set) in by_masks.iter_mut().zip(InstructionSet::available()) {
                set.choose();
                *count += settled_by_masks(&parts, &text);
            }
            by_shortcut += usage.by_shortcut;
            by_tables += usage.by_tables;
        }
        for words in &built.shortcuts.piece_tables {
            let tables = words.view();
            for (part, has_it) in [
                ("whole scripts of letters", !tables.word_lead_bytes.is_empty()),
                ("numbers", !tables.digit.is_empty()),
                ("operators", !tables.joins_next.is_empty()),
                ("spacing", !tables.spacing.is_empty()),
                ("two kinds of quote", !tables.quotes[1].is_empty()),
                ("line starts", !tables.anchored.is_empty()),
                ("rules that leave the mode", !tables.leaving_rules.is_empty()),
                ("keys in lanes", tables.lanes.keys.is_some()),
                ("keys outside lanes", tables.lanes.other_key_lengths.is_some()),
                ("rules past 255", tables.lanes.rule_high_bytes.is_some()),
            ] {
                *tables_with_part.entry(part).or_insert(0) += usize::from(has_it);
            }
        }
        for keywords in
            built.shortcuts.piece_tables.iter().filter_map(|words| words.view().keywords)
        {
            kinds_of_table.insert((
                keywords.case_bit,
                keywords.hash.has_long_keys,
                keywords.hash.bucket_bits > 0,
            ));
        }
    });
    let counts = [by_head, by_batch, by_shortcut, by_tables];
    let all: usize = counts.iter().sum();
    assert!(3 * by_batch > all && 50 * by_head > all && 20 * by_shortcut > all, "{counts:?}");
    let sets = InstructionSet::available();
    assert!(by_masks[..sets.len()].iter().all(|&count| count > 1000), "{sets:?}: {by_masks:?}");
    assert!(tables_with_part.values().all(|&count| count >= 10), "{tables_with_part:?}");
    assert!(kinds_of_table.len() >= 7, "only these kinds of hash were tried: {kinds_of_table:?}");
}

#[test]
fn requests_and_panics_do_what_the_model_does() {
    let actions: usize = (0..6000).map(|seed| scripted::check(&mut Dice::seeded(seed))).sum();
    assert!(actions > 100_000, "only {actions} actions ran");
}

#[test]
fn redundant_states_are_dropped_and_the_language_stays() {
    for (pattern, states) in [
        ("[pq]{0,20}p[pq]{0,20}", 252),
        ("(p|q){0,30}p(p|q){0,30}", 527),
        ("[pq]*p[pq]{40,}", 42),
        ("[pq]*p[pq]{25}[pq]*", 27),
        (".*(ab|c)(.|xy){0,30}", 93),
        ("[a-z]{1,64}e[a-z]{2,40}", 2080),
    ] {
        let tables = tables_for(&format!("{pattern} ;"));
        assert_eq!(tables.class_dfa.state_count() - 1, states, "{pattern}");
    }

    // Each of these has too many subsets to go without the search, and few enough to compare.
    for seed in 0..40 {
        let dice = &mut Dice::seeded(seed);
        let mut part = || Regex::random(dice, &['a', 'b', 'c'], 2, Reach::Regular).text();
        let spec = format!(
            "%%\n[abc]*a[abc]{{0,10}}({})? ;\n({})*b(.|{}){{2,3}} ;",
            part(),
            part(),
            part()
        );
        let source = Source::new("spec.l", spec.as_bytes());
        let [pruned, whole] = [KeepStates::Important, KeepStates::All].map(|keep| {
            let mut job = Job::read(&source, &Default::default());
            let machine = job.determinize(keep).unwrap();
            (machine.subsets.sets.len(), job.minimize(&machine).dfa)
        });
        assert_eq!(pruned.1, whole.1, "{spec}");
        assert!(pruned.0 < whole.0, "{spec}");
    }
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
    let states = || dfa.states().chain([NO_STATE]);
    let mut class: HashMap<_, _> = states().map(|state| (state, 0)).collect();
    let mut count = 0;
    loop {
        let mut classes = HashMap::new();
        let mut refine = |state| {
            let targets: Vec<usize> = (0..dfa.alphabet.symbol_count())
                .map(|symbol| class[&dfa.next(state, symbol)])
                .collect();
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
fn no_two_states_or_classes_are_alike() {
    let any_spec = |dice: &mut Dice| Spec::random(dice, Reach::Everything);
    for_each_built(0..300, any_spec, |seed, _, built, _| {
        let dfa = &built.minimal.dfa;
        assert_eq!(distinguishable(dfa), dfa.state_count() + 1, "seed {seed}");

        let tables = &built.tables[0];
        let class_count = tables.class_dfa.columns.len();
        let column = |class: usize| {
            let next =
                |state: usize| tables.view().next(StateId(state as u32), ClassId(class as u32));
            let view = tables.view();
            let group = if view.group_count > 1 { view.look_behind_groups.get(class) } else { 0 };
            (
                Vec::from_iter((0..tables.class_dfa.state_count()).map(next).map(|state| state.0)),
                group,
            )
        };
        let columns = BTreeSet::from_iter((0..class_count).map(column));
        assert_eq!(columns.len(), class_count, "seed {seed}");
    });
}

#[test]
fn every_character_is_in_the_classes_that_regex_automata_puts_it_in() {
    let classes = [r"\p{Greek}", r"\d", r"\p{XID_Start}", r"\W", r"[^\u{D7FF}\u{E000}]"];
    let tables = tables_for(&classes.map(|class| format!("{class} ;\n")).concat());
    let oracle = regex_automata::meta::Regex::new_many(&classes).unwrap();
    let text: String = ('\0'..=char::MAX).collect();
    let view = tables.view();
    let automaton: TablesOnly = TablesOnly::new(&view);
    let mut matcher = Matcher::new(0);
    let window =
        Window { bytes: text.as_bytes(), edge: WindowEdge::End, origin: Origin::TEXT_START };
    for (at, c) in text.char_indices() {
        let MatchResult::Match(found) =
            matcher.find_by_tables(&automaton, window, at, ModeId::INITIAL)
        else {
            panic!("{c:?} was not scanned");
        };
        let expected = oracle.find(Input::new(&text).range(at..).anchored(Anchored::Yes)).unwrap();
        assert_eq!(
            (found.rule.0 - RuleId::FIRST.0, found.end),
            (expected.pattern().as_u32(), expected.end()),
            "{c:?}"
        );
    }
}
