//! Scanning takes steps in proportion to the input. They are counted, and nothing is timed.

use std::cell::Cell;
use std::ops::Range;

use lexgen_automata::shortcuts::Shortcuts;
use lexgen_automata::tables::Tables;
use lexgen_runtime::engine::automaton::{Automaton, LastRead, TrailingContext};
use lexgen_runtime::engine::batch::Batch;
use lexgen_runtime::engine::choices::ChoiceLists;
use lexgen_runtime::engine::heap::HeapMemoStorage;
use lexgen_runtime::engine::ids::{Absent, Match, ModeId};
use lexgen_runtime::engine::matcher::{MatchResult, Matcher};
use lexgen_runtime::engine::prefilter::Prefilter;
use lexgen_runtime::engine::search::TwoPassSearch;
use lexgen_runtime::engine::tables::{self, Accept};
use lexgen_runtime::engine::vector::{ByteSet, LANES, Portable, Vector};
use lexgen_runtime::engine::window::{Origin, Window, WindowEdge};
use lexgen_tests::loops::{shortcuts_for, tables_for};
use lexgen_tests::random::{Dice, Reach, Spec};
use lexgen_tests::shortcuts::Parts;

thread_local!(static STEPS: Cell<usize> = const { Cell::new(0) });

fn count() {
    STEPS.set(STEPS.get() + 1);
}

/// Counts each transition of an attempt or of the failure memo, each vector, and each byte that the
/// prefilter passes.
#[derive(Clone, Copy)]
struct Counting<'a>(&'a tables::Tables<'a>, Option<Prefilter<'a>>);

impl Automaton for Counting<'_> {
    type Vector = Self;
    type MemoStorage = HeapMemoStorage;
    type TrailingContext = Self;
    type Prescan = Absent;

    const IS_STREAMED: bool = true;

    fn tables(&self) -> &tables::Tables<'_> {
        count();
        self.0
    }

    fn candidates(&self, window: Window, at: usize, _: ModeId) -> Range<usize> {
        let Some(prefilter) = self.1 else { return at..usize::MAX };
        let candidates = prefilter.candidates::<Portable>(window.bytes, at, window.may_go_on());
        STEPS.set(STEPS.get() + candidates.end - at);
        candidates
    }
}

impl Vector for Counting<'_> {
    fn members(set: &ByteSet, chunk: &[u8; LANES]) -> u16 {
        count();
        Portable::members(set, chunk)
    }
}

impl TrailingContext for Counting<'_> {
    fn check_lookahead(
        tables: &tables::Tables,
        accept: Accept,
        bytes: &[u8],
        end: usize,
    ) -> Accept {
        count();
        ChoiceLists::<TwoPassSearch>::check_lookahead(tables, accept, bytes, end)
    }

    fn trim_match(
        tables: &tables::Tables,
        accept: Accept,
        bytes: &[u8],
        read: Range<usize>,
        last: LastRead,
    ) -> Match {
        ChoiceLists::<TwoPassSearch>::trim_match(tables, accept, bytes, read, last)
    }
}

/// The steps that scanning takes when the text arrives `chunk` bytes at a time.
fn steps(tables: &Tables, text: &str, chunk: usize) -> usize {
    let view = tables.view();
    let automaton = Counting(&view, None);
    let mut matcher = Matcher::new(0);
    let (mut at, mut arrived) = (0, 0);
    STEPS.set(0);
    loop {
        let edge = if arrived == text.len() { WindowEdge::End } else { WindowEdge::More };
        let window =
            Window { bytes: &text.as_bytes()[..arrived], edge, origin: Origin::TEXT_START };
        match matcher.find_by_tables(&automaton, window, at, ModeId::INITIAL) {
            MatchResult::Match(found) => at = found.end,
            MatchResult::Exhausted if edge == WindowEdge::End => return STEPS.get(),
            _ => arrived = arrived.saturating_add(chunk).min(text.len()),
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
fn a_line_end_or_a_context_of_fixed_length_keeps_it_linear() {
    assert_linear("\\n$ ;\n\\n+x ;", "\n");
    assert_linear("\\r?\\n$ ;\n[\\r\\n]+x ;", "\r\n");
    assert_linear("a/aaa ;\na+x ;\na ;", "a");
    assert_linear("a/a?a ;\n(aa)+x ;\na ;", "a");
}

#[test]
fn remembering_failures_never_costs_much_more_than_backing_up() {
    for (period, length) in [(3, 300), (50, 400), (200, 1000), (1000, 2500)] {
        let tables = tables_for(&format!("c ;\n(c{{{period}}})+b ;"));
        let backing_up = length * (length + 1) / 2;
        let taken = steps(&tables, &"c".repeat(length), usize::MAX);
        assert!(taken < 5 * backing_up, "{taken} steps for {backing_up}, with period {period}");
    }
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

/// The steps that a search takes to get through a text without a match.
fn search_steps(automaton: Counting, text: &str, chunk: usize) -> usize {
    let mut matcher = Matcher::new(0);
    let (mut at, mut arrived) = (0, 0_usize);
    STEPS.set(0);
    while at < text.len() {
        arrived = arrived.saturating_add(chunk).min(text.len());
        let edge = if arrived == text.len() { WindowEdge::End } else { WindowEdge::More };
        let window =
            Window { bytes: &text.as_bytes()[..arrived], edge, origin: Origin::TEXT_START };
        let end = matcher.skip_unmatched(&automaton, window, at, usize::MAX, ModeId::INITIAL);
        assert!(end.needs_input || end.offset == text.len());
        at = end.offset;
    }
    STEPS.get()
}

#[test]
fn a_search_is_linear_however_often_the_prefilter_is_wrong() {
    for (rule, unit, end) in [
        ("[a-z]+@[0-9]{5}", "a", "@1234"),
        ("[a-z@]+@@@@!", "a@@@", ""),
        ("(?<![0-9])[a-z]+@@", "a", ""),
        ("\"/*\".*?\"*/\"", "/* ", ""),
        ("(aa)+@!|(aaa)+@#", "a", "@"),
    ] {
        let (tables, shortcuts) = shortcuts_for(&format!("%option unmatched=skip\n%%\n{rule} ;"));
        let view = tables.view();
        let automaton = Counting(&view, Some(shortcuts.prefilters[0].as_ref().unwrap().view()));
        for chunk in [1, usize::MAX] {
            let [short, long] = [3000, 24_000]
                .map(|count| search_steps(automaton, &(unit.repeat(count) + end), chunk));
            assert!(long < 11 * short, "{short} steps, then {long} on 8 times as much: {rule}");
        }
    }
}

/// Counts vectors, in a scan whose parser leaves the first mode after every word and comes back.
fn vectors_under_a_parser(tables: &Tables, shortcuts: &Shortcuts, text: &str) -> usize {
    let parts = Parts::new(tables.view(), shortcuts);
    let automaton = parts.with::<Counting, Batch, false>();
    let window =
        Window { bytes: text.as_bytes(), edge: WindowEdge::End, origin: Origin::TEXT_START };
    let mut matcher = Matcher::new(text.len());
    let (mut at, mut mode) = (0, 0);
    STEPS.set(0);
    while let Some(found) = matcher.find_by_shortcut(&automaton, window, at, ModeId(mode)) {
        (at, mode) = (found.end, 1 - mode);
        matcher.pause_prescan();
    }
    assert_eq!(at, text.len());
    STEPS.get()
}

#[test]
fn a_batch_does_not_read_far_ahead_for_a_parser_that_keeps_changing_the_mode() {
    let (tables, shortcuts) =
        shortcuts_for("%x OTHER\n%%\n[a-z]+ ;\n[-+*/(),;] 1\n#.* 2\n<OTHER>#+ 3\n");
    assert_eq!(shortcuts.piece_tables.len(), 1);
    // In the first mode, each `#` would start a comment that runs to the end of the text.
    let [short, long] = [5000, 40_000]
        .map(|count| vectors_under_a_parser(&tables, &shortcuts, &"ab##".repeat(count)));
    assert!(long < 9 * short, "{short} vectors, then {long} on 8 times as much");
    // The smallest quota lets an attempt read 24 vectors, and the masks take a few more.
    assert!(short < 50 * 5000, "{short} vectors for 5,000 batches");
}
