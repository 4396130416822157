//! A program that holds compiled scanners of random specs to the reference. It checks itself and
//! needs no input, so it can be built for any processor.

use std::fmt::Write;

use crate::compile::generate;
use crate::loops::{build, is_slow_to_cut, winner_by_dfa};
use crate::random::{Dice, Ending, Reach, Spec};
use crate::{Match, languages, reference};

const OPTIONS: [&str; 6] = ["", "stream", "safe", "no_std", "safe stream", "optimize=size"];

/// `check` panics on a difference, and gives the number of matches that it has compared.
const ROOT: &str = "
#[unsafe(no_mangle)]
pub extern \"C\" fn check() -> usize {
    CHECKS.iter().map(|check| check()).sum()
}

#[allow(dead_code)]
fn main() {
    println!(\"{} matches agree\", check());
}
";

const CHECK: &str = "
pub fn check() -> usize {
    let flat = |item: Result<(usize, Token, usize), LexerError>| match item {
        Ok((start, token, end)) => [token.0, start, end],
        Err(error) => [0, error.span.start, error.span.end],
    };
    for (input, expected) in CASES {
        let found = Vec::from_iter(Lexer::new(input.as_ref()).spanned().map(flat));
        assert_eq!(found.as_flattened(), *expected, \"{}: {input:?}\", module_path!());
        streamed!(input, expected, flat);
    }
    CASES.iter().map(|(_, expected)| expected.len() / 3).sum()
}
";

const WHOLE_ONLY: &str = "macro_rules! streamed { ($($unused:tt)*) => {} }";

/// With a limit on tokens there is no reference, but the chunks must still make no difference.
const STREAMED: &str = "
macro_rules! streamed {
    ($input:ident, $expected:ident, $flat:ident) => {
        let fed = |chunk: usize, limit: usize| {
            let mut feeder = LexerFeeder::new();
            feeder.set_token_limit(limit);
            let mut found = Vec::new();
            for piece in $input.as_bytes().chunks(chunk).map(Some).chain([None]) {
                match piece {
                    Some(piece) => feeder.feed(piece),
                    None => feeder.finish(),
                }
                found.extend(std::iter::from_fn(|| feeder.next_spanned()).flat_map($flat));
            }
            found
        };
        for chunk in [1, 7, 100, 5000] {
            assert_eq!(fed(chunk, 1 << 20), *$expected, \"{}: {:?}\", module_path!(), $input);
            for limit in [4, 9, 80] {
                assert_eq!(fed(chunk, limit), fed(1, limit), \"{}: {:?}\", module_path!(), $input);
            }
        }
    };
}";

pub fn program(seeds: std::ops::Range<u64>) -> String {
    let mut out = String::from(ROOT);
    let mut checks = Vec::new();
    for seed in seeds.clone() {
        if let Some(module) = module(seed) {
            writeln!(out, "mod seed_{seed} {{\n{module}\n}}").unwrap();
            checks.push(format!("seed_{seed}::check"));
        }
    }
    assert!(10 * checks.len() >= 9 * seeds.count(), "only {} specs were built", checks.len());
    out + &format!("const CHECKS: &[fn() -> usize] = &[{}];\n", checks.join(", "))
}

fn module(seed: u64) -> Option<String> {
    let dice = &mut Dice::seeded(seed);
    let mut spec = match dice.one_in(3) {
        true => Spec::random(dice, Reach::Everything),
        false => languages::random(dice),
    };
    // An empty match would stall, which the reference does not know of.
    for rule in spec.rules.iter_mut().filter(|rule| reference::ends(&rule.head, "", 0).contains(&0))
    {
        rule.ending = Ending::Anything;
    }
    let built = build(&spec)?;
    // A search has the same matches, and no errors. Only a spec with few rules gets a prefilter.
    let searches = spec.rules.len() < 8 && !dice.one_in(3);
    let mut options = OPTIONS[seed as usize % OPTIONS.len()].to_owned();
    options += if searches { " unmatched=skip" } else { "" };
    let mut out = generate(&spec_text(&spec, &options));
    out += if options.contains("stream") { STREAMED } else { WHOLE_ONLY };
    out += CHECK;
    out += "const CASES: &[(&str, &[usize])] = &[\n";
    let longest = if is_slow_to_cut(&built) { 200 } else { 2000 };
    for length in [0, 5, 14, 30, 60, 70, 130, longest] {
        let text = spec.input(dice, length);
        let mut expected = matches(&spec, &text, |at, mode| {
            winner_by_dfa(&spec, &built, &built.minimal.dfa, &text, at, mode)
        });
        expected.retain(|&(rule, ..)| rule > 0 || !searches);
        let numbers = Vec::from_iter(expected.into_iter().flat_map(<[usize; 3]>::from));
        writeln!(out, "({text:?}, &{numbers:?}),").unwrap();
    }
    Some(out + "];")
}

fn spec_text(spec: &Spec, options: &str) -> String {
    let bytes = if spec.is_bytes { "bytes" } else { "" };
    let mut text = format!("%option allow=all {bytes} {options}\n{}%%\n", spec.modes_text());
    for (number, rule) in (1..).zip(&spec.rules) {
        let action = match rule.begins.map(Spec::mode_name) {
            _ if rule.is_skipped => ";".into(),
            Some(mode) => format!("{{ lex.begin(Mode::{mode}); Token({number}) }}"),
            None => format!("Token({number})"),
        };
        writeln!(text, "{} {action}", rule.text()).unwrap();
    }
    text + "%%\npub struct Token(usize);"
}

/// What is not skipped, with each rule's change of mode made.
fn matches(
    spec: &Spec,
    text: &str,
    winner: impl Fn(usize, usize) -> Option<(usize, usize)>,
) -> Vec<Match> {
    let mut matches = Vec::new();
    let mut at = 0;
    let mut mode = 0;
    while let Some(first) = text[at..].chars().next() {
        let Some((rule, end)) = winner(at, mode) else {
            matches.push((0, at, at + first.len_utf8()));
            at += first.len_utf8();
            continue;
        };
        matches.extend((!spec.rules[rule].is_skipped).then_some((rule + 1, at, end)));
        mode = spec.rules[rule].begins.unwrap_or(mode);
        at = end;
    }
    matches
}
