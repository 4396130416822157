//! Tests of the engine, on an automaton that is small enough to write by hand.

use ::std::prelude::v1::*;
use ::std::{assert, assert_eq};

use super::automaton::{Automaton, Prescan};
use super::heap::HeapMemoStorage;
use super::ids::{Absent, ClassId, Match, ModeId, RuleId};
use super::matcher::{MatchResult, Matcher};
use super::tables::{Numbers, Tables, Transitions, WideClasses};
use super::vector::{ByteSet, Portable, Vector};
use super::window::{Origin, Window, WindowEdge};

/// The rule `a`.
pub const A: RuleId = RuleId(2);
/// The rule `a+b`.
pub const A_PLUS_B: RuleId = RuleId(3);

const fn numbers(bytes: &[u8]) -> Numbers<'_> {
    Numbers { bytes, width: 1 }
}

const CLASSES: [u8; 256] = {
    let mut classes = [0; 256];
    classes[b'a' as usize] = 1;
    classes[b'b' as usize] = 2;
    classes[b' ' as usize] = 3;
    classes
};

/// The states are: 0 dead, 1 the start, 2 after `a`, 3 after `aa+`, 4 after `a+b`, 5 after a blank.
const TRANSITIONS: [[u8; 6]; 4] = [
    [0, 0, 0, 0, 0, 0], // any other character
    [0, 2, 3, 3, 0, 0], // a
    [0, 0, 4, 4, 0, 0], // b
    [0, 5, 0, 0, 0, 0], // a blank
];

/// The rules `a` and `a+b`, and one that skips a blank. Two modes have the same rules.
pub const TABLES: Tables<'static> = Tables {
    is_text: true,
    narrow_classes: numbers(&CLASSES),
    wide_classes: WideClasses::One(ClassId(0)),
    transitions: Transitions::Dense { cells: numbers(TRANSITIONS.as_flattened()), state_count: 6 },
    starts: numbers(&[1, 1, 1, 1]),
    mode_count: 2,
    has_line_starts: false,
    look_behind_groups: numbers(&[]),
    group_count: 1,
    states: numbers(&[0, 0, A.0 as u8, 0, A_PLUS_B.0 as u8, RuleId::SKIP.0 as u8]),
    accepts_at_end: numbers(&[]),
    first_choice_accept: 4,
    choices: numbers(&[]),
    loops: &[],
    max_unmemoized_backup: 2,
};

/// The automaton of [`TABLES`], with the prescan `P`.
pub struct Tiny<P = Absent>(::core::marker::PhantomData<P>);

impl<P> Tiny<P> {
    pub const NEW: Self = Tiny(::core::marker::PhantomData);
}

impl<P> Copy for Tiny<P> {}

impl<P> Clone for Tiny<P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<P: Prescan<Self>> Automaton for Tiny<P> {
    type Vector = Portable;
    type MemoStorage = HeapMemoStorage;
    type TrailingContext = Absent;
    type Prescan = P;

    const IS_STREAMED: bool = true;

    fn tables(&self) -> &Tables<'_> {
        &TABLES
    }
}

fn find(matcher: &mut Matcher<Tiny>, text: &str, edge: WindowEdge, at: usize) -> MatchResult {
    let window = Window { bytes: text.as_bytes(), edge, origin: Origin::TEXT_START };
    matcher.find_by_tables(&Tiny::NEW, window, at, ModeId::INITIAL)
}

fn first_match(text: &str) -> MatchResult {
    find(&mut Matcher::new(text.len()), text, WindowEdge::End, 0)
}

fn matched(rule: RuleId, start: usize, end: usize) -> MatchResult {
    MatchResult::Match(Match { rule, start, end })
}

#[test]
fn the_longest_match_wins_and_a_failed_attempt_backs_up() {
    assert_eq!(first_match("aaab a"), matched(A_PLUS_B, 0, 4));
    assert_eq!(first_match("aaa b"), matched(A, 0, 1));
}

#[test]
fn unmatched_input_is_one_whole_character() {
    assert_eq!(first_match("€a"), matched(RuleId::NONE, 0, 3));
    assert_eq!(first_match(""), MatchResult::Exhausted);
}

#[test]
fn an_attempt_waits_for_input_and_then_goes_on() {
    let mut matcher = Matcher::new(0);
    assert_eq!(find(&mut matcher, "aa", WindowEdge::More, 0), MatchResult::NeedsInput);
    assert_eq!(find(&mut matcher, "aaab ", WindowEdge::More, 0), matched(A_PLUS_B, 0, 4));
}

#[test]
fn an_attempt_stops_one_character_past_the_limit() {
    let mut matcher = Matcher::new(0);
    matcher.set_limit(4);
    assert_eq!(find(&mut matcher, "aaab", WindowEdge::End, 0), matched(A_PLUS_B, 0, 4));
    assert_eq!(find(&mut matcher, "aaaaaab", WindowEdge::End, 0), MatchResult::TooLong { end: 5 });
}

#[test]
fn the_shortcuts_stay_off_until_the_scan_has_passed_a_failed_attempt() {
    let text = "aaaaaa ab";
    let mut matcher = Matcher::new(text.len());
    assert_eq!(find(&mut matcher, text, WindowEdge::End, 0), matched(A, 0, 1));
    matcher.enable_shortcuts(&Tiny::NEW, text.as_bytes(), 1);
    assert!(!matcher.has_shortcuts_enabled());

    assert_eq!(find(&mut matcher, text, WindowEdge::End, 7), matched(A_PLUS_B, 7, 9));
    matcher.enable_shortcuts(&Tiny::NEW, text.as_bytes(), 9);
    assert!(matcher.has_shortcuts_enabled());
}

#[test]
fn a_vector_finds_the_members_of_a_set_and_the_end_of_a_run() {
    let digits = ByteSet::within(&[(b'0', b'9')]);
    assert_eq!(Portable::members(&digits, b"12ab3...........").reverse_bits() >> 8, 0b1100_1000);
    assert_eq!(Portable::run_end(&digits, b"x01234567890123456789;", 1), 21);
    assert_eq!(Portable::run_end(&digits, b"x12", 1), 3);
}

/// A prescan that finds nothing, and records where each attempt by the tables stopped.
#[derive(Clone, Default)]
struct AttemptEnds(Vec<usize>);

impl<A> Prescan<A> for AttemptEnds {
    fn note_attempt(&mut self, end: usize, _: bool) {
        self.0.push(end);
    }
}

/// Makes an attempt at each of `starts`, and returns the offsets at which they stopped.
fn attempt_ends(text: &str, starts: &[usize]) -> Vec<usize> {
    let window =
        Window { bytes: text.as_bytes(), edge: WindowEdge::End, origin: Origin::TEXT_START };
    let mut matcher = Matcher::<Tiny<AttemptEnds>>::new(text.len());
    for &start in starts {
        matcher.find_by_tables(&Tiny::NEW, window, start, ModeId::INITIAL);
    }
    matcher.prescan.0
}

#[test]
fn the_memo_stops_an_attempt_that_joins_a_failed_one() {
    let text = "a".repeat(100);
    // Without the memo, each of these would read to the end in search of a `b`.
    assert_eq!(attempt_ends(&text, &[0, 1, 2, 50]), [100, 3, 4, 52]);
}

#[test]
fn the_memo_does_not_stop_an_attempt_past_the_failed_one() {
    assert_eq!(attempt_ends("aaaaaa aaaaaab", &[0, 1, 7]), [6, 3, 14]);
}
