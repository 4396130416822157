//! Captures, against their references and together with all else.

use lexgen_macro::lexgen;
use lexgen_tests::captures::{check_against_regex, check_against_search, program};
use lexgen_tests::compile::{Scratch, generate, printed, try_generate};
use lexgen_tests::random::Dice;

#[test]
fn random_patterns_agree_with_the_regex_crate() {
    // The longest texts are cut into parts twice over.
    let longest = |seed| if seed % 50 == 0 { 40_000 } else { 1000 };
    let count: usize =
        (0..2000).map(|seed| check_against_regex(&mut Dice::seeded(seed), longest(seed))).sum();
    assert!(count > 15_000, "{count}");
}

#[test]
fn operators_take_the_longest_text_that_lets_the_rest_match() {
    let count: usize = (0..2000).map(|seed| check_against_search(&mut Dice::seeded(seed))).sum();
    assert!(count > 3000, "{count}");
}

#[test]
fn compiled_scanners_agree_with_the_regex_crate() {
    let scratch = Scratch::default();
    scratch.write("main.rs", program(0..10));
    scratch.tool("rustc", &["main.rs", "--edition=2024", "-Dwarnings"]);
    assert_eq!(printed(&scratch.path("main"), b""), "240");
}

fn all<T, E>(lexer: impl Iterator<Item = Result<T, E>>) -> Vec<T> {
    lexer.flatten().collect()
}

#[test]
fn a_capture_is_optional_only_where_the_pattern_makes_it_so() {
    lexgen! {
        #[lexgen(stream)]
        struct Lexer -> (&'src str, Option<&'src str>);

        let D = r"[0-9]";
        let DATE = year @ D{4} "-" _month @ D{2};

        DATE ("T" hour @ D+)? => (year, hour),
        mode @ r"[a-z]+" "=" value @ r"\S*" | r"(?<mode>\+)" => (mode, value),
        r"'(?<text>[^']*)'|<(?P<text>[^>]*)>" => (text, None),
        "[" (last @ D ","?)+ "]" => (last, None),
        "/*" body @ until("*/") => (body, None),
        " " => (),
    }
    let input = "2026-12T7 1999-01 é=x k= + 'a' <b> [1,2,3] /* é */";
    let expected = [
        ("2026", Some("7")),
        ("1999", None),
        ("k", Some("")),
        ("+", None),
        ("a", None),
        ("b", None),
        ("3", None),
        (" é */", None),
    ];
    assert_eq!(all(Lexer::new(input)), expected);

    let mut feeder = LexerFeeder::new();
    let mut fed = Vec::new();
    for byte in input.bytes().chain([b' ']) {
        feeder.feed([byte]);
        fed.extend(feeder.tokens().flatten().map(|token| format!("{token:?}")));
    }
    assert_eq!(fed, expected.map(|token| format!("{token:?}")));
}

#[test]
fn captures_are_of_the_rules_own_match() {
    lexgen! {
        struct Lexer -> String;

        before => if lex.text().starts_with('%') { lex.less(1) },
        "+" => lex.more(),
        r"(?<name>[a-z]+)(?<digits>[0-9]+)" => if digits == "0" { lex.reject() } else {
            format!("{} {name} {:?}", lex.text(), lex.span_of(digits))
        },
        r"(?<name>[a-z]+)(?<last>[a-z])" / r"[0-9]+" => format!("{name}.{last}"),
        "%" cut @ r"[A-Z]+" => format!("{cut} {:?}", lex.span_of("elsewhere")),
        _ => (),
    }
    assert_eq!(
        all(Lexer::new("++ab12 cd3 xyz0 %AB")),
        ["++ab12 ab 4..6", "cd3 cd 9..10", "xy.z", "AB 16..16"]
    );
}

#[test]
fn captures_can_be_of_text_that_an_action_has_added() {
    lexgen! {
        #[lexgen(bytes)]
        struct Lexer -> Vec<u8>;
        "$" name @ r"[a-z]" => { let pair = [name, b"=", name, b"\xff"].concat(); lex.unput(pair) }
        r"[a-z]=(?<value>[^ ]+)" => value.to_vec(),
    }
    assert_eq!(all(Lexer::new(b"$x")), [b"x\xff"]);
}

#[test]
fn a_macro_can_write_the_capture_and_another_the_action() {
    macro_rules! scanner {
        ($action:expr) => {
            lexgen! { struct Lexer -> usize; "#" digits @ r"[0-9]+" => $action, }
        };
    }
    scanner!(digits.len());
    assert_eq!(all(Lexer::new("#123")), [3]);
}

#[test]
fn rules_that_share_an_action_share_its_variables() {
    let spec = "%option token=String\n%x B\nN (?<number>[0-9]+)\n%%\n\
        {N}(?<unit>[a-z]+) |\n#{N} |\n<B>(?<number>.) { lex.begin(Mode::B); format!(\"{} {unit:?}\", number.len()) }\n\
        !(?<word>[a-z]+) |\n\\? |\n<B><<EOF>> { lex.begin(Mode::INITIAL); format!(\"{word:?}\") }\n%%\n\
        fn main() { for text in [\"12kg\", \"#345é\", \"!ab?\"] { Lexer::new(text).for_each(|item| print!(\"{}, \", item.unwrap())) } }";
    let scratch = Scratch::default();
    let expected = r#"2 Some("kg"), None, 3 None, 2 None, None, Some("ab"), None, "#;
    assert_eq!(printed(&scratch.program(&generate(spec), "2024"), b""), expected);
}

#[test]
fn a_capture_that_cannot_work_is_an_error_at_its_place() {
    let many = String::from_iter((0..251).map(|number| format!("(?<c{number}>a)")));
    for (pattern, place, cause) in [
        ("(?<type>a)", "4:4", "keyword"),
        ("(?<lex>a)", "4:4", "scanner's own"),
        ("(?<a-b>a)", "4:4", "name that Rust allows"),
        ("(?<>a)", "4:4", "name that Rust allows"),
        ("(?<x a)", "4:1", "never closed"),
        ("(?<x>a)b(?<x>c)?", "4:12", "twice"),
        ("(?<x>(?<x>a))", "4:9", "twice"),
        ("{D}-{D}", "4:5", "twice"),
        ("a/(?<x>b)", "4:6", "trailing context"),
        ("a(?!{D})", "4:5", "look-around"),
        ("(?not:(?<x>a))", "4:10", "inside `not`"),
        ("(?until:a{D})", "4:9", "inside `until`"),
        ("[a-z]{-}(?<x>a)", "4:12", "difference"),
        ("a(?<x>a){0}", "4:5", "zero times"),
        (&many, "4:1", "at most 250"),
        ("c?(?<x>[bc]{30})b[bc]*d{1100}e*", "4:1", "finding this rule's captures"),
    ] {
        let spec = format!("D (?<digit>[0-9])\n%option max-work=2000000\n%%\n{pattern} x");
        let error = try_generate(&spec).unwrap_err();
        assert!(error.contains(&format!("spec.l:{place}\n")) && error.contains(cause), "{error}");
    }
}

#[test]
fn a_field_of_fixed_width_can_stand_anywhere() {
    // The second rule's threads have room for only three slots at a time.
    lexgen! {
        struct Lexer -> [&'src str; 3];
        r"(?<a>[a-z]+) +(?<b>.{19}) (?<c>.*)" | r"(?<a>-?)(?<b>[^a-z]{300}) (?<c>.*)" => [a, b, c],
    }
    let line = "inf  2026-12-31 10:00:é0 a b";
    assert_eq!(all(Lexer::new(line)), [["inf", "2026-12-31 10:00:é0", "a b"]]);
    let zeros = "0".repeat(299);
    assert_eq!(all(Lexer::new(&format!("-{zeros}  x"))), [["-", &format!("{zeros} "), "x"]]);
    assert_eq!(all(Lexer::new(&format!("-{zeros} x"))), [["", &format!("-{zeros}"), "x"]]);
}

#[test]
fn a_scanner_pays_only_for_the_captures_that_it_uses() {
    let code = |pattern: &str| generate(&format!("%option token=u8\n%%\n{pattern} 1\nb 2"));
    let without_comments =
        |code: String| code.parse::<proc_macro2::TokenStream>().unwrap().to_string();
    assert!(without_comments(code("(?<x>a+)c")) == without_comments(code("a+c")));
    assert!(!code("a+c").contains("mod captures"));
}

#[test]
fn captures_need_no_allocator() {
    let code = generate("%option no_std token=usize\n%%\n(?<x>.*):(?<y>.*) x.len() + y.len()");
    let scratch = Scratch::default();
    let handler = "#[panic_handler] fn halt(_: &core::panic::PanicInfo) -> ! { loop {} }";
    scratch.write("lib.rs", format!("#![no_std]\n{code}{handler}"));
    scratch.tool("rustc", &["lib.rs", "--crate-type=staticlib", "--edition=2024", "-Cpanic=abort"]);
}
