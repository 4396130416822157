//! Tests of the cursor, on the rules `a` and `a+b`.

use ::core::ops::Range;
use ::std::prelude::v1::*;
use ::std::{assert, assert_eq, matches};

use super::config::{AddedText, Config, Edits};
use super::edits::SourceStack;
use super::engine::automaton::Prescan;
use super::engine::ids::{Absent, ModeId, RuleId};
use super::engine::tables::LeftContext;
use super::engine::tests::{A, A_PLUS_B, Tiny};
use super::location::{LexerColumns, LexerLocation};
use super::place::Place;
use super::stack::Stack;
use super::stepping::{Cursor, Fault, Phase, Step};
use super::stream::Stream;

impl<P: Prescan<Self>> Config for Tiny<P> {
    type Text = str;
    type Opening = Absent;
    type DroppedOpenings = Absent;
    type Stack = Stack<Absent>;
    type Edits = Absent;
    type RejectCandidates = Absent;
    type Taking = Absent;

    const COUNTS_LINES: bool = true;

    fn skips_byte_order_mark(&self) -> bool {
        false
    }

    fn stack_limit(&self) -> usize {
        4
    }

    fn eof_rule(&self, _: ModeId) -> Option<RuleId> {
        None
    }
}

/// Steps past all that is skipped, and returns the step and the span.
fn next(cursor: &mut Cursor<Tiny>, text: &str) -> (Step, Range<usize>) {
    loop {
        let step = cursor.step(text);
        if step != Step::Rule(RuleId::SKIP) {
            return (step, cursor.span());
        }
    }
}

#[test]
fn more_adds_the_next_match_to_this_one() {
    let text = "abaab";
    let mut cursor = Cursor::new(Tiny::NEW, text);
    assert_eq!(next(&mut cursor, text), (Step::Rule(A_PLUS_B), 0..2));
    let before = cursor.snapshot();
    cursor.more();
    cursor.apply(text, before);
    assert_eq!(cursor.phase, Phase::KeepingMatch);

    assert_eq!(next(&mut cursor, text), (Step::Rule(A_PLUS_B), 0..5));
    assert_eq!(cursor.rule_match_range(), 2..5);
    assert_eq!(next(&mut cursor, text), (Step::Nothing, 5..5));
    assert_eq!(cursor.phase, Phase::Finished);
}

#[test]
fn giving_back_the_whole_match_stalls_and_passes_over_one_character() {
    let text = "aab";
    let mut cursor = Cursor::new(Tiny::NEW, text);
    next(&mut cursor, text);
    let before = cursor.snapshot();
    cursor.less(text, 0);
    cursor.apply(text, before);
    assert_eq!(cursor.phase, Phase::Stalled);

    assert_eq!(next(&mut cursor, text), (Step::Fault(Fault::Stalled), 0..1));
    assert_eq!(next(&mut cursor, text), (Step::Rule(A_PLUS_B), 1..3));
}

#[test]
fn rolling_back_undoes_every_request() {
    let text = "aab a";
    let mut cursor = Cursor::new(Tiny::NEW, text);
    next(&mut cursor, text);
    let before = cursor.snapshot();
    assert!(cursor.push(ModeId(1)));
    cursor.less(text, 1);
    cursor.stop();
    cursor.roll_back(text, before);

    assert_eq!((cursor.mode(), cursor.depth(), cursor.span()), (ModeId::INITIAL, 0, 0..3));
    assert_eq!(next(&mut cursor, text), (Step::Rule(A), 4..5));
}

#[test]
fn a_stream_waits_for_the_rest_of_a_match_and_reports_invalid_bytes() {
    let mut cursor = Cursor::for_stream(Tiny::NEW);
    let mut stream = Stream::<String>::default();
    stream.feed(&mut cursor, b"aa");
    assert_eq!(next(&mut cursor, stream.window()).0, Step::Nothing);
    assert!(cursor.awaits_input());

    stream.feed(&mut cursor, b"b\xFFa");
    stream.finish(&mut cursor);
    assert_eq!(next(&mut cursor, stream.window()), (Step::Rule(A_PLUS_B), 0..3));
    assert_eq!(next(&mut cursor, stream.window()), (Step::Fault(Fault::InvalidUtf8), 3..4));
    stream.drop_reported_bytes(&mut cursor);
    assert_eq!(next(&mut cursor, stream.window()), (Step::Rule(A), 4..5));
}

#[test]
fn locations_can_be_asked_for_in_any_order_and_unit() {
    let text = "a\n😀é a";
    let cursor = Cursor::<Tiny>::new(Tiny::NEW, text);
    let location = |offset, unit| cursor.location(text, offset, unit);
    assert_eq!(location(9, LexerColumns::Bytes), LexerLocation { line: 2, column: 8 });
    assert_eq!(location(9, LexerColumns::Chars), LexerLocation { line: 2, column: 4 });
    assert_eq!(location(9, LexerColumns::Utf16), LexerLocation { line: 2, column: 5 });
    assert_eq!(location(1, LexerColumns::Bytes), LexerLocation { line: 1, column: 2 });
}

/// Returns the place just after a match.
fn place_after(span: Range<usize>) -> Place {
    Place { start: span.start, end: span.end, ..Place::at_text_start(0) }
}

fn unread<'a>(sources: &'a SourceStack<String>, input: &'a str, place: &Place) -> &'a str {
    &sources.text(input)[place.position()..]
}

#[test]
fn the_last_text_that_is_pushed_back_is_read_first() {
    let input = "ab cd";
    let mut place = place_after(0..2);
    let mut sources = SourceStack::default();
    sources.push_back("123".to_string());
    sources.push_back("é".to_string());
    assert!(matches!(sources.commit(input, &mut place, true), AddedText::Text));
    assert!(sources.has_text_to_enter());
    sources.enter(input, &mut place, LeftContext::WITHIN_LINE);
    assert_eq!(unread(&sources, input, &place), "é123 cd");
    assert_eq!(sources.original(input), "ab cd");
}

#[test]
fn pushing_back_what_was_just_read_only_steps_back() {
    let mut sources = SourceStack::default();
    sources.push_back("bc".to_string());
    let added = sources.commit("abc d", &mut place_after(0..3), true);
    assert!(matches!(added, AddedText::StepBackTo(1)));
}

#[test]
fn the_input_goes_on_after_an_included_text() {
    let input = "ab cd";
    let mut place = place_after(0..2);
    let mut sources = SourceStack::default();
    assert!(sources.include("inner".to_string(), 1));
    sources.commit(input, &mut place, true);
    sources.enter(input, &mut place, LeftContext::WITHIN_LINE);
    assert_eq!((sources.source(), unread(&sources, input, &place)), (1, "inner"));
    assert!(!sources.include("too deep".to_string(), 1));

    sources.roll_back();
    assert!(sources.leave(&mut place));
    assert_eq!((sources.source(), unread(&sources, input, &place)), (0, " cd"));
    assert!(!sources.leave(&mut place));
}

#[test]
fn pushing_back_without_progress_is_taken_for_a_cycle() {
    let mut sources = SourceStack::default();
    let mut push_back = || {
        sources.push_back("b".to_string());
        sources.commit("ab cd", &mut place_after(0..2), true)
    };
    // The first is free, and each of the others costs 257 of a budget of 2²⁴.
    for _ in 0..65_281 {
        assert!(matches!(push_back(), AddedText::StepBackTo(1)));
    }
    assert!(matches!(push_back(), AddedText::EndlessCycle(2)));
}
