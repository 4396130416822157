//! What an action can do with `lex`, and the whole pattern language, through the macro.

use lexgen_macro::lexgen;

use crate::listing;

#[derive(Clone, Debug, PartialEq)]
struct Text(String);

fn text(text: &str) -> Text {
    Text(text.into())
}

/// Requires a lexer to list an input so. `Text(..)` is left out.
macro_rules! check {
    ($lexer:ident, $input:expr, $expected:expr) => {{
        let found = listing($lexer::new($input).spanned());
        assert_eq!(
            found
                .replace("Text(", "<")
                .replace(") ", "> ")
                .replace("!(", "!<")
                .trim_end_matches(')'),
            $expected.trim_end_matches('>')
        );
    }};
}

#[test]
fn less_more_and_bump_move_the_match() {
    lexgen! {
        struct L -> Text;
        "abc" => { lex.less(1); text(lex.text()) }
        "+" => lex.more(),
        r"[0-9]" => { lex.bump(lex.text().parse()?); text(lex.text()) }
        "?" => text(lex.rest()),
        "é" => lex.less(1),
        "x" => lex.less(2),
        r"[bc]" => text(lex.text()),
    }
    check!(L, "abc", "0..1:<a> 1..2:<b> 2..3:<c>");
    check!(L, "++b2??c?", "0..3:<++b> 3..6:<2??> 6..7:<c> 7..8:<>");
    check!(L, "éb", "!<`less` would cut a character at 0..2> 2..3:<b>");
    check!(L, "x", "!<`less` was given more than the length of the match at 0..1>");
    check!(
        L,
        "3b",
        "!<`bump` would pass the end of the input or cut a character at 0..1> 1..2:<b>"
    );
}

#[test]
fn giving_back_text_after_more_is_progress_while_some_is_used_up() {
    lexgen! {
        struct L -> Text;
        r"[a-z]" => lex.more(),
        "," => { lex.less(1.max(lex.text().len() - 1)); text(lex.text()) }
        ";" => { lex.less(1); text(lex.text()) }
        #[allow(empty_loop)]
        "" / "!" => text(lex.text()),
        "=" => { lex.less(lex.text().len() - 1); lex.more() }
        eof => if !lex.text().is_empty() { lex.less(1); text(lex.text()) },
    }
    check!(L, "ab,cd,", "0..2:<ab> 2..3:<,> 3..5:<cd> 5..6:<,>");
    check!(L, "abcd;", "0..1:<a> 1..2:<b> 2..3:<c> 3..4:<d> 4..5:<;>");
    check!(L, "abcde", "0..1:<a> 1..2:<b> 2..3:<c> 3..4:<d> 4..5:<e>");
    check!(L, "ab?", "!<no rule matches the input at 0..3>");
    check!(L, "ab=", "!<the scanner is not advancing at 2..3>");
    assert_eq!(L::new("ab!").next(), Some(Ok(text("ab"))));
}

#[test]
fn reject_tries_later_rules_and_then_shorter_matches() {
    lexgen! {
        #[lexgen(extra = Vec<&'static str>)]
        struct L -> Text;
        "ab" => { lex.extra.push("first"); lex.reject(); }
        r"a[bc]" => { lex.extra.push("second"); lex.reject(); }
        "a" => text("a"),
        "b" => lex.reject(),
    }
    let mut lexer = L::new("ab");
    assert_eq!(lexer.next(), Some(Ok(text("a"))));
    assert_eq!(lexer.extra(), &["first", "second"]);
    assert_eq!(lexer.next(), Some(Err(LError::new(LErrorKind::Unmatched, 1..2))));
}

#[test]
fn input_unput_and_include_change_what_comes_next() {
    lexgen! {
        struct L -> Text;
        "\\" => Text(format!("{:?}", lex.input())),
        "m" => { lex.unput("b"); lex.unput("aé"); }
        "i" => lex.include("a\n j"),
        "j" => lex.include(String::from("b")),
        "loop" => lex.include("loop"),
        "again" => lex.unput("again"),
        r"[abé]+" => Text(format!("{}@{}:{}", lex.text(), lex.source(), lex.location())),
        r"\s" => (),
    }
    let all = |input| {
        L::new(input)
            .map(|item| item.map_or_else(|e| e.kind.to_string(), |t| t.0))
            .collect::<Vec<_>>()
    };
    assert_eq!(all("\\éa\\"), ["Some('é')", "a@0:1:4", "None"]);
    assert_eq!(all("mb"), ["aébb@0:1:1"]);
    assert_eq!(all("\n i a"), ["a@1:1:1", "b@2:1:1", "a@0:2:4"]);
    assert_eq!(all("loop a"), ["includes are nested deeper than `max-include-depth`", "a@0:1:6"]);
    assert_eq!(all("again").first().unwrap(), "the scanner is not advancing");
}

#[test]
fn emit_comes_before_the_value_and_stop_ends_the_scan() {
    lexgen! {
        struct L -> Text;
        "a" => { lex.emit(text("1")); lex.emit_at(text("2"), 7..9); text("3") }
        "b" => { lex.emit(text("4")); Err("no") }
        "." => { lex.stop(); text("last") }
        eof => text("end"),
    }
    check!(L, "ab", "0..1:<1> 7..9:<2> 0..1:<3> 1..2:<4> !<no at 1..2> 2..2:<end>");
    check!(L, ".a", "0..1:<last>");
}

#[test]
fn the_hook_runs_before_every_action_but_those_at_the_end() {
    lexgen! {
        #[lexgen(extra = String)]
        struct L -> Text;
        before => { let seen = format!("[{}]", lex.text()); lex.extra += &seen; }
        r"a+" => text("a"),
        " " => (),
        eof => Text(lex.extra.clone()),
    }
    check!(L, "aa a", "0..2:<a> 3..4:<a> 4..4:<[aa][ ][a]>");
}

#[test]
fn modes_nest_and_each_runs_its_own_action_at_the_end() {
    lexgen! {
        #[lexgen(max_stack_depth = 2)]
        struct L -> Text;
        "(" => lex.push(Mode::Inner),
        ")" => lex.pop(),
        "s" => { lex.begin(Mode::Shared); text("s") }
        inclusive mode Shared { "x" => text("shared") }
        mode Inner {
            "(" => lex.push(Mode::Inner),
            eof => { lex.pop(); Text(format!("closed to {}", lex.depth())) }
        }
        mode INITIAL { eof => text("end") }
    }
    check!(L, "((", "2..2:<closed to 1> 2..2:<closed to 0> 2..2:<end>");
    check!(L, ")", "!<`pop` was called with an empty mode stack at 0..1> 1..1:<end>");
    check!(L, "xsxs", "!<no rule matches the input at 0..1> 1..2:<s> 2..3:<shared> 3..4:<s>");
    let error = L::new("(((").find_map(Result::err).unwrap();
    assert_eq!(error.to_string(), "the mode stack is deeper than `max-stack-depth` at 2..3");
}

#[test]
fn a_scanner_that_goes_round_says_so_and_moves_on() {
    lexgen! {
        struct L -> Text;
        #[allow(empty_loop)]
        "a" => lex.less(0),
        "b" => { lex.less(0); lex.begin(Mode::Other); }
        "c" => { lex.less(0); lex.push(Mode::INITIAL); }
        mode * { "d" => text("d") }
        mode Other { "b" => { lex.less(0); lex.begin(Mode::INITIAL); } }
    }
    for input in ["ad", "bd", "cd"] {
        check!(L, input, "!<the scanner is not advancing at 0..1> 1..2:<d>");
    }
}

#[test]
fn the_macro_has_the_whole_pattern_language() {
    lexgen! {
        struct L -> Text;
        let LETTER = r"[a-z]";
        ^"#" => text("first"),
        ";" $ => text("last"),
        "z" "x"* / "x" "y"* => text(lex.text()),
        "/*" until("*/") => text("comment"),
        r"[0-9]+" "." /! r"[.a-z]" => text("float"),
        r"[0-9]"{2,3} => text("digits"),
        caseless("If") => text("if"),
        "<" (LETTER+ & not("no") - "never") ">" => text("tag"),
        _ => (),
    }
    check!(L, "# #\n#; ;\r\n;", "0..1:<first> 4..5:<first> 7..8:<last> 10..11:<last>");
    check!(L, "zxxy", "0..2:<zx>");
    check!(L, "/* * */ */", "0..7:<comment>");
    check!(L, "1..2 1234 3.", "5..8:<digits> 10..12:<float>");
    check!(L, "iF<no><never><not>", "0..2:<if> 13..18:<tag>");
}

#[test]
fn actions_that_only_name_a_token_do_what_they_say() {
    #[derive(Debug, PartialEq)]
    enum Token<'src> {
        Plain,
        Sign(i8, bool),
        Both(&'src str, char),
    }
    impl Token<'_> {
        fn checked(text: &str) -> Result<Self, &'static str> {
            text.is_empty().then_some(Token::Plain).ok_or("checked")
        }
    }
    const FAILURE: Result<Token, &str> = Err("constant");
    lexgen! {
        struct L -> Token<'src>;
        use Token::*;
        "a" => Plain,
        "b" => { lex.begin(Mode::Other); return Token::Sign(-1, true); }
        "c" => Token::checked(lex.text()),
        "d" => FAILURE,
        "e" => None,
        mode * { "f" => Token::Both(lex.text(), ')') }
        mode Other { "a" => { lex.begin(Mode::INITIAL); Token::Sign(1, false) } }
    }
    let failure = |message: &str| Err(LErrorKind::Action(message.into()));
    let (both, sign) = (|| Ok(Token::Both("f", ')')), |n| Ok(Token::Sign(n, n < 0)));
    let expected = [
        Ok(Token::Plain),
        both(),
        sign(-1),
        both(),
        sign(1),
        failure("checked"),
        failure("constant"),
    ];
    // The longer input is long enough for the lanes.
    for count in [1, 1000] {
        let input = "afbfacde".repeat(count);
        let items: Vec<_> = L::new(&input).map(|item| item.map_err(|error| error.kind)).collect();
        assert_eq!(Vec::from_iter(items.chunks(7)), vec![&expected; count]);
    }
}

#[test]
fn bytes_need_not_be_text_and_errors_convert() {
    #[derive(Debug, PartialEq)]
    struct Code(u8);
    impl From<u8> for Code {
        fn from(code: u8) -> Code {
            Code(code)
        }
    }
    lexgen! {
        #[lexgen(bytes, error = Code)]
        struct L -> Text;
        r"\xFF\x00+" => Text(format!("{:?}", lex.text())),
        r"[\x80-\x8F]" => Err(lex.text()[0]),
    }
    let items: Vec<_> =
        L::new(b"\xFF\0\0\x81\xC3\xA9").map(|item| item.map_err(|error| error.kind)).collect();
    let unmatched = || Err(LErrorKind::Unmatched);
    assert_eq!(
        items,
        [Ok(text("[255, 0, 0]")), Err(LErrorKind::Action(Code(0x81))), unmatched(), unmatched()]
    );
}
