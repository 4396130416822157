//! Tests of the parts of the runtime's engine whose tables are too intricate to write by hand.

use std::ops::Range;

use lexgen_runtime::engine::alternatives::UntriedMatches;
use lexgen_runtime::engine::automaton::{Automaton, Prescan, RejectCandidates};
use lexgen_runtime::engine::batch::Batch;
use lexgen_runtime::engine::captures::UNSET;
use lexgen_runtime::engine::choices::ChoiceLists;
use lexgen_runtime::engine::filling::HasPieceTables;
use lexgen_runtime::engine::heap::HeapMemoStorage;
use lexgen_runtime::engine::ids::{ModeId, RuleId};
use lexgen_runtime::engine::instructions::Baseline;
use lexgen_runtime::engine::matcher::{MatchResult, Matcher};
use lexgen_runtime::engine::piece_tables::PieceTables;
use lexgen_runtime::engine::search::TwoPassSearch;
use lexgen_runtime::engine::tables::Tables;
use lexgen_runtime::engine::vector::Portable;
use lexgen_runtime::engine::window::{Origin, Window, WindowEdge};

use crate::charset::{CharSet, InputUnit};
use crate::grammar::assertion::Assertion;
use crate::grammar::pattern::Pattern;
use crate::grammar::requirements::Method;
use crate::grammar::{Ending, Grammar};
use crate::span::Span;
use crate::tables::TableOptions;
use crate::testing::{
    budget, capture, choice, grammar, literal, plus, range, repeat, rule_id, sequence, star,
    tables, tables_with,
};
use crate::{captures, shortcuts};

/// An automaton with one mode, and with every optional part of the engine.
#[derive(Clone, Copy)]
struct TestAutomaton<'a> {
    tables: Tables<'a>,
    piece_tables: &'a [PieceTables<'a>],
}

impl Automaton for TestAutomaton<'_> {
    type Vector = Portable;
    type MemoStorage = HeapMemoStorage;
    type TrailingContext = ChoiceLists<TwoPassSearch>;
    type Prescan = Batch;

    const IS_STREAMED: bool = false;

    fn tables(&self) -> &Tables<'_> {
        &self.tables
    }
}

impl HasPieceTables for TestAutomaton<'_> {
    type Instructions = Baseline<Portable>;

    const PIECE_TABLE_COUNT: usize = 1;

    fn piece_tables(&self) -> &[PieceTables<'_>] {
        self.piece_tables
    }

    fn piece_tables_index(&self, _: ModeId) -> Option<usize> {
        self.piece_tables.first().map(|_| 0)
    }
}

fn window(text: &str) -> Window<'_> {
    Window { bytes: text.as_bytes(), edge: WindowEdge::End, origin: Origin::TEXT_START }
}

fn letters() -> Pattern {
    plus(range('a', 'z'))
}

mod batches {
    use lexgen_runtime::engine::instructions::{
        BlockOutput, InstructionChoice, Instructions, Task,
    };
    use lexgen_runtime::engine::settling::settle_block;

    use super::*;

    const IF: RuleId = RuleId(2);
    const WORD: RuleId = RuleId(3);
    const OPERATOR: RuleId = RuleId(4);
    const PUNCTUATION: RuleId = RuleId(5);
    const NUMBER: RuleId = RuleId(6);
    const STRING: RuleId = RuleId(7);
    const LINE_BREAK: RuleId = RuleId(8);

    /// Calls `test` with the automaton of a small language.
    fn with_language<T>(test: impl FnOnce(&TestAutomaton) -> T) -> T {
        let string = |quote| {
            let body = choice([range('a', 'z'), literal(" "), literal("\\n")]);
            sequence([literal(quote), star(body), literal(quote)])
        };
        let later_letter = choice([range('a', 'z'), range('α', 'ω'), range('0', '9')]);
        let grammar = grammar(&[
            literal("if"),
            sequence([range('a', 'z'), star(later_letter)]),
            choice(["=", "==", "-", "-="].map(literal)),
            choice(["(", ")", "{", "}", ",", ";"].map(literal)),
            plus(range('0', '9')),
            choice([string("'"), string("\"")]),
            sequence([literal("\n"), star(literal(" "))]),
            plus(literal(" ")),
        ]);
        let mut options = TableOptions::one_id_per_rule(&grammar);
        options.rule_ids[7] = RuleId::SKIP;
        let tables = tables_with(&grammar, &options);
        let shortcuts = shortcuts::find(&tables.class_dfa, &[]);
        test(&TestAutomaton {
            tables: tables.view(),
            piece_tables: &[shortcuts.piece_tables[0].view()],
        })
    }

    /// Lists the tokens that the masks settle in the first block of a text.
    struct FirstBlock<'a, 'text>(
        &'a TestAutomaton<'a>,
        &'text str,
        &'a mut Vec<(RuleId, &'text str)>,
    );

    impl Task for FirstBlock<'_, '_> {
        fn run<I: Instructions>(self, simd: I) {
            let FirstBlock(automaton, text, tokens) = self;
            let [rules, starts, ends] = &mut [[0; 32]; 3];
            let output = &mut BlockOutput { rules, starts, ends, offset: 0 };
            let tables = &automaton.piece_tables[0];
            for index in
                0..settle_block(simd, automaton, tables, window(text), 0, output, 32).tokens
            {
                tokens.push((
                    RuleId(rules[index].into()),
                    &text[starts[index].into()..ends[index].into()],
                ));
            }
        }
    }

    fn settled(text: &str) -> Vec<(RuleId, &str)> {
        let mut tokens = Vec::new();
        with_language(|automaton| {
            Baseline::<Portable>::run(FirstBlock(automaton, text, &mut tokens))
        });
        tokens
    }

    #[test]
    fn keywords_words_and_punctuation_are_found_between_blanks() {
        assert_eq!(
            settled("if  (iffy) "),
            [(IF, "if"), (PUNCTUATION, "("), (WORD, "iffy"), (PUNCTUATION, ")")]
        );
    }

    #[test]
    fn bytes_are_joined_up_to_the_first_that_are_no_operator() {
        assert_eq!(
            settled("== -= =-1 === a"),
            [(OPERATOR, "=="), (OPERATOR, "-="), (OPERATOR, "="), (OPERATOR, "-"), (NUMBER, "1")]
        );
    }

    #[test]
    fn a_number_that_goes_on_into_letters_is_not_settled() {
        assert_eq!(settled("12 a3 4b 5"), [(NUMBER, "12"), (WORD, "a3")]);
    }

    #[test]
    fn strings_are_settled_up_to_an_escape_or_a_quote_of_the_other_kind() {
        assert_eq!(settled(r#"'a b'"" 'c\n' d"#), [(STRING, "'a b'"), (STRING, "\"\"")]);
        assert_eq!(settled(r#"a 'b" c"#), [(WORD, "a")]);
    }

    #[test]
    fn a_line_break_takes_in_its_indentation() {
        assert_eq!(
            settled("a \n  \nb"),
            [(WORD, "a"), (LINE_BREAK, "\n  "), (LINE_BREAK, "\n"), (WORD, "b")]
        );
    }

    #[test]
    fn a_word_that_may_go_on_past_the_block_is_left_to_the_next_block() {
        assert_eq!(settled(&(" ".repeat(60) + "a iffy")), [(WORD, "a")]);
    }

    #[test]
    fn a_word_takes_in_all_the_bytes_of_its_wide_letters() {
        assert_eq!(settled("aβγ ifω;"), [(WORD, "aβγ"), (WORD, "ifω"), (PUNCTUATION, ";")]);
    }

    /// Makes the batch follow the scan at `at`, and returns where up to `most` of its matches start.
    fn starts(
        batch: &mut Batch,
        automaton: &TestAutomaton,
        text: &str,
        at: usize,
        most: usize,
    ) -> Vec<usize> {
        batch.sync_to(automaton, window(text), at, ModeId::INITIAL);
        let matches = std::iter::from_fn(|| batch.take(automaton, RuleId::SKIP));
        matches.take(most).map(|found| found.start).collect()
    }

    #[test]
    fn a_batch_goes_on_past_a_match_that_the_masks_leave_and_ends_before_an_error() {
        let found = with_language(|automaton| {
            starts(&mut Batch::default(), automaton, r"a 'b\n' c ? d", 0, 9)
        });
        assert_eq!(found, [0, 2, 8]);
    }

    #[test]
    fn a_batch_of_nothing_but_blanks_is_one_skipped_match() {
        with_language(|automaton| {
            let batch = &mut Batch::default();
            batch.sync_to(automaton, window("   "), 0, ModeId::INITIAL);
            let found = batch.take(automaton, RuleId::SKIP).unwrap();
            assert_eq!((found.rule, found.start..found.end), (RuleId::SKIP, 0..3));
        });
    }

    #[test]
    fn a_batch_ends_before_a_match_that_is_too_long_to_read_ahead() {
        let text = format!("a '{}' b", "c".repeat(10_000));
        let found =
            with_language(|automaton| starts(&mut Batch::default(), automaton, &text, 0, 9));
        assert_eq!(found, [0]);
    }

    /// The words of `"ab ".repeat(..)` that end within one block.
    const PER_BLOCK: usize = 21;

    #[test]
    fn a_batch_grows_while_it_is_used_up_and_shrinks_when_it_is_not() {
        let text = "ab ".repeat(200);
        with_language(|automaton| {
            let batch = &mut Batch::default();
            assert_eq!(starts(batch, automaton, &text, 0, 99).len(), 2 * PER_BLOCK);
            assert_eq!(starts(batch, automaton, &text, 125, 99).len(), 3 * PER_BLOCK);
            assert_eq!(starts(batch, automaton, &text, 314, 7).len(), 7);
            Prescan::<TestAutomaton>::lose_sync(batch);
            assert_eq!(starts(batch, automaton, &text, 1, 99).len(), 2 * 7);
        });
    }

    #[test]
    fn a_batch_is_taken_up_again_where_one_of_its_matches_ends() {
        let text = "ab ".repeat(200);
        with_language(|automaton| {
            let batch = &mut Batch::default();
            starts(batch, automaton, &text, 0, 1);
            Prescan::<TestAutomaton>::lose_sync(batch);
            assert_eq!(starts(batch, automaton, &text, 8, 99).len(), 2 * PER_BLOCK - 3);
        });
    }
}

/// Returns a grammar of `head` with this ending, and then a rule for any letter.
fn with_ending(head: Pattern, ending: Ending) -> Grammar {
    let mut grammar = grammar(&[head, range('a', 'z')]);
    grammar.rules[0].ending = ending;
    grammar
}

/// Returns the rule and the text of the first match.
fn first_match<'a>(grammar: &Grammar, text: &'a str) -> (RuleId, &'a str) {
    let tables = tables(grammar);
    let automaton = TestAutomaton { tables: tables.view(), piece_tables: &[] };
    match Matcher::new(0).find_by_tables(&automaton, window(text), 0, ModeId::INITIAL) {
        MatchResult::Match(found) => (found.rule, &text[..found.end]),
        other => panic!("expected a match, found {other:?}"),
    }
}

mod choices {
    use super::*;

    #[test]
    fn a_head_or_a_tail_of_fixed_length_gives_the_end_of_the_match() {
        let fixed_head = with_ending(literal("ab"), Ending::Context(plus(literal("!"))));
        assert_eq!(first_match(&fixed_head, "ab!!!"), (rule_id(0), "ab"));
        let fixed_tail = with_ending(letters(), Ending::Context(literal("€")));
        assert_eq!(first_match(&fixed_tail, "abc€"), (rule_id(0), "abc"));
    }

    #[test]
    fn a_line_end_is_cut_off_in_each_of_its_forms() {
        let grammar = with_ending(letters(), Ending::LineEnd);
        for text in ["ab\nc", "ab\r\nc", "ab"] {
            assert_eq!(first_match(&grammar, text), (rule_id(0), "ab"));
        }
        assert_eq!(first_match(&grammar, "ab c"), (rule_id(1), "a"));
    }

    #[test]
    fn a_rule_whose_lookahead_fails_gives_way_to_the_next() {
        let digit = Assertion::not_before(CharSet::range('0', '9'), InputUnit::Char);
        let grammar = with_ending(literal("a"), Ending::Assertion(digit));
        assert_eq!(first_match(&grammar, "a1"), (rule_id(1), "a"));
        assert_eq!(first_match(&grammar, "a;"), (rule_id(0), "a"));
        assert_eq!(first_match(&grammar, "a"), (rule_id(0), "a"));
    }
}

mod search {
    use super::*;

    /// The rule `[a-zé]+/é[a-z]*!`, in which the head could take most of the tail.
    fn overlapping() -> Grammar {
        let head = plus(choice([range('a', 'z'), literal("é")]));
        let tail = sequence([literal("é"), star(range('a', 'z')), literal("!")]);
        with_ending(head, Ending::Context(tail))
    }

    #[test]
    fn the_head_is_the_longest_that_leaves_a_match_for_the_tail() {
        assert_eq!(first_match(&overlapping(), "aébécd!"), (rule_id(0), "aéb"));
    }

    #[test]
    fn the_tail_has_to_start_where_the_head_can_end() {
        let grammar = with_ending(plus(literal("ab")), Ending::Context(letters()));
        assert_eq!(first_match(&grammar, "ababab"), (rule_id(0), "abab"));
    }

    #[test]
    fn a_match_may_be_too_long_for_the_marks_on_the_stack() {
        let text = "a".repeat(300) + "éb!";
        assert_eq!(first_match(&overlapping(), &text).1.len(), 300);
    }
}

mod alternatives {
    use super::*;

    /// Returns the rule and the end of each match that `reject` goes through after the winner.
    fn after_winner(mut grammar: Grammar, text: &str) -> Vec<(RuleId, usize)> {
        grammar.requirements.add(Method::Reject, Span::default());
        let tables = tables(&grammar);
        let automaton = TestAutomaton { tables: tables.view(), piece_tables: &[] };
        let mut untried = UntriedMatches::default();
        let mut matches = Vec::new();
        loop {
            let found = untried.next_best(&automaton, window(text), 0, ModeId::INITIAL);
            matches.push((found.rule, found.end));
            if found.rule == RuleId::NONE {
                return matches;
            }
        }
    }

    #[test]
    fn later_rules_come_before_shorter_matches() {
        let grammar = grammar(&[literal("ab"), letters(), literal("a")]);
        let expected = [(rule_id(1), 2), (rule_id(1), 1), (rule_id(2), 1), (RuleId::NONE, 1)];
        assert_eq!(after_winner(grammar, "ab;"), expected);
    }

    #[test]
    fn trailing_context_counts_for_the_order_and_is_then_cut_off() {
        let mut grammar = grammar(&[literal("abc"), literal("ab"), literal("a")]);
        grammar.rules[2].ending = Ending::Context(literal("bc"));
        let expected = [(rule_id(2), 1), (rule_id(1), 2), (RuleId::NONE, 1)];
        assert_eq!(after_winner(grammar, "abc"), expected);
    }
}

mod capture_walk {
    use super::*;

    /// Returns the range of the capture `x` in `text`, all of which `pattern` matches.
    fn captured(pattern: &Pattern, text: &str) -> Range<usize> {
        let program = captures::build(pattern, &["x"], InputUnit::Char, &mut budget()).unwrap();
        let mut output = [UNSET; 2];
        program.find::<Portable>(text.as_bytes(), 0..text.len(), &mut output);
        output[0]..output[1]
    }

    #[test]
    fn the_next_character_decides_whether_a_capture_takes_part() {
        let value = sequence([literal("→"), capture("x", letters())]);
        let pattern = sequence([letters(), repeat(value, 0, Some(1))]);
        assert_eq!(captured(&pattern, "key→ab"), 6..8);
        assert_eq!(captured(&pattern, "key"), UNSET..UNSET);
    }

    #[test]
    fn a_repeated_capture_keeps_its_last_match() {
        let pattern = plus(sequence([capture("x", letters()), literal(",")]));
        assert_eq!(captured(&pattern, "a,bc,def,"), 5..8);
    }

    #[test]
    fn the_backward_pass_finds_the_greedy_end_in_a_match_of_any_length() {
        let pattern = sequence([capture("x", letters()), literal("z"), star(range('a', 'y'))]);
        assert_eq!(captured(&pattern, "azbzcc"), 0..3);
        // This is long enough to be cut into parts, and those into parts again.
        let text = "az".repeat(10_000) + &"b".repeat(1000);
        assert_eq!(captured(&pattern, &text), 0..19_999);
    }
}
