//! Word boundaries, look-around and lazy repetition, beside the engines that people paste them from.

use lexgen_core::Scanner;
use lexgen_tests::random::{Dice, Reach, Regex};
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input, MatchKind};

const LETTERS: [char; 7] = ['a', 'b', ' ', '-', '\n', 'é', '→'];

fn random_text(dice: &mut Dice, length: usize) -> String {
    (0..length).map(|_| dice.pick(&LETTERS)).collect()
}

fn found<'a>(patterns: &[&str], text: &'a str) -> Vec<&'a str> {
    Scanner::new(patterns).unwrap().find_iter(text).map(|found| &text[found.span]).collect()
}

#[test]
fn boundaries_hold_where_they_do_for_the_regex_crate() {
    const BOUNDARIES: [&str; 9] =
        ["", r"\b", r"\b", r"\B", r"\<", r"\>", r"(?-u:\b)", r"\b{start-half}", r"\b{end-half}"];
    let mut match_count = 0;
    for seed in 0..120 {
        let dice = &mut Dice::seeded(seed);
        let body = Regex::random(dice, &LETTERS, 2, Reach::Regular).text();
        let start = if dice.one_in(8) { r"\A" } else { dice.pick(&BOUNDARIES) };
        let end = if dice.one_in(8) { r"\z" } else { dice.pick(&BOUNDARIES) };
        let pattern = format!("{start}({body}){end}");
        let text = random_text(dice, 60);

        // With `MatchKind::All`, an anchored search goes on to the longest match.
        let config = PikeVM::config().match_kind(MatchKind::All);
        let oracle = PikeVM::builder().configure(config).build(&pattern).unwrap();
        let mut cache = oracle.create_cache();
        let mut expected: Vec<std::ops::Range<usize>> = Vec::new();
        for (at, _) in text.char_indices() {
            if expected.last().is_none_or(|last| last.end <= at) {
                let longest =
                    oracle.find(&mut cache, Input::new(&text).range(at..).anchored(Anchored::Yes));
                expected.extend(longest.map(|found| found.range()).filter(|span| !span.is_empty()));
            }
        }
        let scanner = Scanner::new([&pattern]).unwrap();
        let spans = Vec::from_iter(scanner.find_iter(&text).map(|found| found.span));
        assert_eq!(spans, expected, "{pattern} on {text:?}");
        match_count += spans.len();
    }
    assert!(match_count > 300, "only {match_count} matches were compared");
}

/// The two agree if all but the lazy repetitions has a fixed length.
#[test]
fn lazy_repetitions_and_their_captures_agree_with_the_regex_crate() {
    let mut match_count = 0;
    for seed in 0..200 {
        let dice = &mut Dice::seeded(seed);
        let class = |dice: &mut Dice| Regex::random(dice, &LETTERS, 0, Reach::Regular).text();
        let lazy = |dice: &mut Dice, counts: &[&str]| {
            let repeated = if dice.one_in(2) { "(?s:.)".into() } else { class(dice) };
            repeated + dice.pick(counts)
        };
        let counts = ["*?", "+?", "??", "{1,3}?", "{2,}?"];
        let (opener, first, separator) = (class(dice), lazy(dice, &counts), class(dice));
        let rest = match dice.below(4) {
            0 => format!("(?<y>{}){}", lazy(dice, &counts), class(dice)),
            1 => format!("(?<y>{}){}", lazy(dice, &["+?"]), dice.pick(&[r"(?-u:\b)", r"\z", "$"])),
            _ => format!("(?<y>{})", class(dice)),
        };
        let pattern = format!("(?m){opener}(?<x>{first}){separator}{rest}");
        let text = random_text(dice, 80);

        let oracle = PikeVM::new(&pattern).unwrap();
        let mut cache = oracle.create_cache();
        let expected = oracle.captures_iter(&mut cache, &text).map(|found| {
            let group = |name| found.get_group_by_name(name).map(|span| span.range());
            (found.get_match().unwrap().range(), group("x"), group("y"))
        });
        let scanner = Scanner::new([&pattern]).unwrap();
        let matches = scanner
            .find_iter(&text)
            .map(|found| (found.span.clone(), found.capture("x"), found.capture("y")));
        let matches = Vec::from_iter(matches);
        assert_eq!(matches, Vec::from_iter(expected), "{pattern} on {text:?}");
        match_count += matches.len();
    }
    assert!(match_count > 300, "only {match_count} matches were compared");
}

#[test]
fn a_pre_tokeniser_splits_text_as_gpt_2_does() {
    let shared =
        ["'s|'t|'re|'ve|'m|'ll|'d", r" ?\p{L}+", r" ?\p{N}+", r" ?[^\s\p{L}\p{N}]+", r"\s+(?!\S)"];
    // The original's last branch is `\s+`, which as the longest match would beat the one before it.
    let scanner = Scanner::new(shared.into_iter().chain([r"\s"])).unwrap();
    let original = fancy_regex::Regex::new(&(shared.join("|") + r"|\s+")).unwrap();
    let texts = [
        include_str!("../../../README.md"),
        include_str!("../../../docs/spec.md"),
        include_str!("../../../examples/javascript/corners.js"),
        "I'll  say\u{A0}it: ½ 'tis  \n\n\tnaïve 日本語  ",
    ];
    for text in texts {
        let expected = original.find_iter(text).map(|found| found.unwrap().range());
        assert_eq!(
            Vec::from_iter(scanner.scan(text).map(|found| found.span)),
            Vec::from_iter(expected)
        );
    }
}

#[test]
fn patterns_as_people_write_them() {
    assert_eq!(found(&[r"\bTODO\b|\bFIXME\b"], "MASTODON TODO éFIXME FIXME"), ["TODO", "FIXME"]);
    assert_eq!(found(&[r"(?i)\btodo\b"], "ToDo todos"), ["ToDo"]);
    assert_eq!(found(&[r"(?s)/\*.*?\*/"], "/* a\n*/ b /**/"), ["/* a\n*/", "/**/"]);
    assert_eq!(found(&[r"(?U)<.+>"], "<a><b>"), ["<a>", "<b>"]);
    assert_eq!(found(&[r"#.*?$"], "#a\r\n#b"), ["#a", "#b"]);
    assert_eq!(found(&[r"(?<=\$)\d+"], "1 $23"), ["23"]);
    assert_eq!(found(&[r"http\S+(?<![.,])"], "http://a.b, http://c."), ["http://a.b", "http://c"]);
}

#[test]
fn a_list_of_patterns_gets_only_advice_that_it_can_follow() {
    let not_for_a_list =
        ["/! ", "until(", "lexgen(", "mode", "action", "trailing context", "bare name"];
    for pattern in
        [r"a(?!bc)", r"a(?=bc)", "{NAME}", r"(?-u)\xFF", "(?R)a$", "a{999999}", "[ab]*a[ab]{18}"]
    {
        let said = Scanner::new([pattern]).unwrap_err().to_string();
        assert!(
            said.contains("help") && !not_for_a_list.iter().any(|&advice| said.contains(advice)),
            "{said}"
        );
        assert!(!said.contains("option") || said.contains("`Spec`"), "{said}");
    }
}

#[test]
fn a_list_of_patterns_has_warnings_and_any_name_for_a_capture() {
    let scanner = Scanner::new([r"(?<type>\w+)=(?<lex>.*?)\d+", "[a-z]+", "if"]).unwrap();
    assert_eq!(scanner.scan("id=7").next().unwrap().capture("type"), Some(0..2));
    let names = Vec::from_iter(scanner.warnings().iter().map(|warning| warning.name.unwrap()));
    assert_eq!(names, ["lazy-repetition", "dead-rule"]);
}
