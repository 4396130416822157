//! Buffers of tokens, and states to resume from.

use std::cell::Cell;
use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

use lexgen_macro::lexgen;
use lexgen_tests::buffers::{busy, check_busy, program};
use lexgen_tests::compile::{Scratch, printed, try_generate};
use lexgen_tests::random::Dice;

#[test]
fn edits_chunks_and_threads_give_what_a_fresh_scan_does() {
    for seed in 0..24 {
        check_busy(&mut Dice::seeded(seed), [100, 5000, 20_000, 40_000][seed as usize % 4], 40);
    }
}

#[test]
fn so_they_do_for_random_specs() {
    let scratch = Scratch::default();
    crate::compile_scanners(&scratch, &program(0..18), "-Dwarnings");
    assert!(printed(&scratch.path("main"), b"").parse::<usize>().unwrap() >= 8);
}

thread_local!(static ACTIONS: Cell<usize> = const { Cell::new(0) });

lexgen! {
    #[lexgen(incremental)]
    struct Lexer -> u8;
    r"[a-z]+" => { ACTIONS.set(ACTIONS.get() + 1); 0 }
    r"[0-9]+(\.[0-9]+)?" => 1,
    r"[./*]" => 2,
    "!" => panic!("an action fails"),
    "/*" until("*/") | r"\s+" => (),
    "<" => lex.begin(Mode::Tag),
    mode Tag { ">" => lex.begin(Mode::INITIAL), r"[^>]" => 3 }
}

/// Makes an edit, and gives the change and how many words were scanned for it.
fn edit(
    tokens: &mut LexerTokens,
    text: &mut String,
    at: usize,
    removed: usize,
    put: &str,
) -> (String, usize) {
    text.replace_range(at..at + removed, put);
    ACTIONS.set(0);
    let change = tokens.edit(text, at..at + removed, put.len());
    (format!("{:?} {:?}", change.removed, change.inserted), ACTIONS.get())
}

#[test]
fn an_edit_changes_and_scans_little() {
    let mut text = "word 1. ".repeat(100_000);
    let mut tokens = LexerTokens::new(&text);
    for (at, removed, put, expected) in [
        (400_007, 0, "1", "150001..150003 150001..150002"),
        (1, 1, "a", "0..1 0..1"),
        (4, 1, "  \n", "1..1 1..1"),
        (800_003, 0, "end", "299999..299999 299999..300000"),
    ] {
        let (change, scanned) = edit(&mut tokens, &mut text, at, removed, put);
        assert!(change == expected && scanned < 500, "{change} after {scanned} words");
    }
    // Only the opener's block has to look at the rest again, for as long as nothing closes it.
    edit(&mut tokens, &mut text, 0, 0, "/*");
    assert!(edit(&mut tokens, &mut text, 700_000, 0, " ").1 < 1000);
    assert_eq!(edit(&mut tokens, &mut text, 700_000, 0, "*/").0, "0..262499 0..0");
}

#[test]
fn blocks_come_and_go_by_the_thousand() {
    let mut text = String::new();
    let mut tokens = LexerTokens::new(&text);
    let dice = &mut Dice::seeded(1);
    for _ in 0..60 {
        let at = dice.below(text.len() + 1);
        let removed = if dice.one_in(3) { dice.below(text.len() - at + 1) } else { 0 };
        let put = format!("a{}", " ".repeat(600)).repeat(dice.pick(&[0, 1, 40, 2000]));
        edit(&mut tokens, &mut text, at, removed, &put);
        let spans = Lexer::new(&text).spanned().flatten().map(|(start, _, end)| start..end);
        assert!(tokens.iter().map(|(_, span)| span).eq(spans));
        assert_eq!(tokens.iter().rev().count(), tokens.iter().len());
    }
}

#[test]
fn a_token_can_be_longer_than_a_block() {
    let text = format!("1 {} 2", "a".repeat(200_000));
    let tokens = LexerTokens::new(&text);
    assert_eq!(tokens.get(1), Some((Ok(&0), 2..200_002)));
    assert_eq!(
        [1, 2, 150_000, 200_003, 200_004].map(|at| tokens.index_at(at)),
        [None, Some(1), Some(1), Some(2), None]
    );
    assert_eq!([1, 200_002, 200_004].map(|at| tokens.index_from(at)), [1, 2, 3]);
}

#[test]
#[allow(clippy::reversed_empty_ranges)]
fn a_bad_edit_or_a_panic_leaves_the_buffer_whole() {
    let text = "one two ".repeat(500);
    let mut tokens = LexerTokens::new(&text);
    let with = |start: &str| format!("{start}{}", &text[2..]);
    for (new, removed, inserted, message) in [
        (with("on"), 3999..4001, 2, "outside the old text, which has 4000"),
        (with("on"), 2..1, 0, "outside"),
        (with("on"), 0..1, 2, "4001 bytes long, but the new text has 4000"),
        (with("on"), 0..1, usize::MAX, "but the new text has"),
        (with("é"), 0..1, 1, "byte 1, which is inside a character"),
    ] {
        let error = tokens.try_edit(&new, removed.clone(), inserted).unwrap_err();
        let panic =
            catch_unwind(AssertUnwindSafe(|| tokens.edit(&new, removed, inserted))).unwrap_err();
        assert!(
            error.to_string().contains(message) && panic.downcast_ref() == Some(&error.to_string())
        );
    }
    assert!(catch_unwind(AssertUnwindSafe(|| tokens.edit(&with("!!"), 0..2, 2))).is_err());
    assert!(
        catch_unwind(AssertUnwindSafe(|| tokens.edit_chunks(4000, |_| ("", 0), 0..1, 1))).is_err()
    );
    assert!(tokens.iter().eq(LexerTokens::new(&text).iter()));
}

#[test]
fn a_panic_on_a_wrong_guess_is_no_failure() {
    let text = format!("a <{}> b", "!\n".repeat(10_000));
    assert!(LexerTokens::with_threads(&text, 3).iter().eq(LexerTokens::new(&text).iter()));
    let late = format!("{}!", "a ".repeat(10_000));
    assert!(catch_unwind(|| LexerTokens::with_threads(&late, 3)).is_err());
}

#[test]
fn an_edit_reads_the_text_a_few_times_though_many_matches_looked_to_its_end() {
    lexgen! {
        #[lexgen(incremental)]
        struct Globs -> u8;
        r"[a-z]+" => 1,
        "/*" until("*/") => 2,
        r"[/*;\s]" => 3,
    }
    let mut text = format!("/* {}", "abc def;\n".repeat(400)).repeat(40);
    let mut tokens = GlobsTokens::with_threads(&text, 3);
    let end = text.len();
    text.push('x');
    let mut bytes_read = 0;
    let chunk_at = |at: usize| {
        let chunk = &text[at..text.len().min(at + 100)];
        bytes_read += chunk.len();
        (chunk, at)
    };
    tokens.edit_chunks(text.len(), chunk_at, end..end, 1);
    assert!(bytes_read < 10 * text.len(), "{} passes", bytes_read / text.len());
    assert!(tokens.iter().eq(GlobsTokens::new(&text).iter()));
}

#[test]
fn a_lexer_resumes_from_any_state_that_says_it_can() {
    let text = "\u{FEFF}a\n  b {c{d}\n} 12 (\n    e\nf\n# g";
    let all = Vec::from_iter(busy::Lexer::new(text).spanned());
    let (mut lexer, mut states, mut resumed) = (busy::Lexer::new(text), HashSet::new(), 0);
    for taken in 0..all.len() {
        if lexer.can_resume() {
            let state = lexer.state();
            let rest = busy::Lexer::resume(text, text.len() - lexer.rest().len(), &state).unwrap();
            assert_eq!(Vec::from_iter(rest.spanned()), all[taken..]);
            states.insert(state);
            resumed += 1;
        }
        lexer.next();
    }
    assert!(states.len() > 4 && (10..all.len()).contains(&resumed), "{} {resumed}", states.len());
    assert!(busy::Lexer::resume("é", 1, &lexer.state()).is_none());
}

#[test]
fn tokens_need_not_be_comparable_and_can_borrow_from_extra() {
    struct Name<'pool>(&'pool str);
    lexgen! {
        #[lexgen(incremental, extra = &'pool str)]
        struct Pooled<'src, 'pool> -> Name<'pool>;
        _ => Name(lex.extra),
    }
    let pool = String::from("name");
    let mut tokens = PooledTokens::with_extra("ab", &pool);
    assert_eq!(tokens.edit("abc", 2..2, 1).inserted.end, 3);
    assert_eq!(tokens.get(2).unwrap().0.unwrap().0, "name");
}

#[test]
fn what_cannot_work_in_a_buffer_is_refused() {
    for (options, action, reason) in [
        ("", "lex.location();", "location_of"),
        ("", "lex.source_text();", "every token"),
        ("", "lex.unput(\"a\")", "rewrites"),
        ("", "lex.include(\"a\")", "no other"),
        ("", "lex.echo()", "run again"),
        ("token=\"&str\"", "lex.text()", "outlasts its text"),
    ] {
        let error =
            try_generate(&format!("%option incremental {options}\n%%\na {action}")).unwrap_err();
        assert!(error.contains(reason), "{error}");
    }
}
