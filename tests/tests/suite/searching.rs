//! Searching gives the matches that scanning one character at a time does.

use lexgen_automata::prefilter;
use lexgen_core::Spec;
use lexgen_core::internal::{ActionlessScan, Job, RuleSet, Settings, Source};
use lexgen_runtime::cursor::stepping::Fault;
use lexgen_runtime::cursor::stream::Stream;
use lexgen_runtime::engine::native::shuffles::Shuffles;
use lexgen_runtime::engine::prefilter::{NeedleSearch, Prefilter};
use lexgen_runtime::engine::vector::Portable;
use lexgen_tests::Match;
use lexgen_tests::random::{self, Dice, Reach};

use crate::library::matches;
use crate::listing;

/// A spec without the rule for any character that half of all random ones end with.
fn sparse_spec(dice: &mut Dice) -> random::Spec {
    let mut spec = random::Spec::random(dice, Reach::Everything);
    spec.rules.truncate(spec.rules.len().saturating_sub(1).clamp(1, 3));
    spec
}

/// Matches and near misses, with gaps that are long enough for the vectors.
fn sparse_text(spec: &random::Spec, dice: &mut Dice) -> String {
    let mut text = String::new();
    for _ in 0..8 {
        let gap = dice.pick(&[0, 3, 70, 150]);
        let filler = dice.pick(&[&['z', ' '][..], &spec.letters[..2], &spec.letters]);
        text.extend((0..gap).map(|_| dice.pick(filler)));
        text += &spec.input(dice, 10);
    }
    text
}

fn with_job<T>(spec: &random::Spec, unmatched: &str, work: impl FnOnce(&mut Job) -> T) -> T {
    let source = Source::new("random.l", spec.text().as_bytes());
    let settings = Settings { dialect: None, options: vec![format!("unmatched={unmatched}")] };
    work(&mut Job::read(&source, &settings))
}

/// Tries the buckets at each offset in turn.
fn first_needle(prefilter: &Prefilter, bytes: &[u8], from: usize) -> usize {
    let allows = |bucket: u8, at: usize| {
        let mut needle = bytes[at..].iter().take(4).enumerate();
        needle.all(|(offset, &byte)| {
            prefilter.buckets[4 * usize::from(byte) + offset] >> bucket & 1 == 1
        })
    };
    (from..=bytes.len()).find(|&at| (0..8).any(|bucket| allows(bucket, at))).unwrap()
}

#[test]
fn a_search_finds_what_a_scan_does() {
    let (mut without_lead, mut with_lead) = (0, 0);
    for seed in 0..600 {
        let dice = &mut Dice::seeded(seed);
        let spec = sparse_spec(dice);
        let text = sparse_text(&spec, dice);
        let scanner = Spec::parse("random.l", spec.text()).unwrap().scanner().unwrap();
        let mut expected = matches(scanner.scan(&text));
        expected.retain(|&(rule, ..)| rule > 0);
        assert_eq!(
            matches(scanner.find_iter(&text)),
            expected,
            "seed {seed}\n{}{text:?}",
            spec.text()
        );

        for owned in with_job(&spec, "skip", |job| prefilter::build(&job.grammar)).iter().flatten()
        {
            let prefilter = owned.view();
            if prefilter.max_lead > 0 {
                with_lead += 1;
            } else {
                without_lead += 1;
            }
            let from = dice.below(text.len() + 1);
            let expected = first_needle(&prefilter, text.as_bytes(), from);
            assert_eq!(Portable::find(&prefilter, text.as_bytes(), from), expected, "seed {seed}");
            assert_eq!(Shuffles::find(&prefilter, text.as_bytes(), from), expected, "seed {seed}");
        }
    }
    assert!(without_lead > 200 && with_lead > 20, "{without_lead} and {with_lead} prefilters");
}

#[test]
fn a_rare_first_byte_is_found_at_every_offset() {
    let scanner = lexgen_core::Scanner::new(["[a-z]@[a-z]+"]).unwrap();
    for gap in 0..300 {
        let text = format!("{0}@{0}a@b{0}", " ".repeat(gap));
        assert_eq!(matches(scanner.find_iter(&text)), [(1, 2 * gap + 1, 2 * gap + 4)]);
    }
}

/// Unmatched input has the rule 0, and any other fault the rule `usize::MAX`.
fn streamed(rules: &RuleSet, text: &str, chunk: usize, limit: usize) -> Vec<Match> {
    let mut scan = ActionlessScan::<str, true>::for_stream(rules, true);
    scan.cursor.set_token_limit(limit);
    let mut stream = Stream::<String>::default();
    let mut found = Vec::new();
    for piece in text.as_bytes().chunks(chunk).map(Some).chain([None]) {
        match piece {
            Some(piece) => stream.feed(&mut scan.cursor, piece),
            None => stream.finish(&mut scan.cursor),
        }
        while let Some(step) = scan.step(stream.window()) {
            let rule = match step.rule {
                Ok(index) => index + 1,
                Err(Fault::Unmatched) => 0,
                Err(_) => usize::MAX,
            };
            found.push((rule, step.span.start, step.span.end));
        }
    }
    found
}

/// Joins unmatched characters into runs, each of which ends once it has `limit` bytes.
fn runs(by_character: &[Match], limit: usize) -> Vec<Match> {
    let mut joined: Vec<Match> = Vec::new();
    for &found in by_character {
        match joined.last_mut() {
            Some((0, start, end)) if found.0 == 0 && *end - *start < limit => *end = found.2,
            _ => joined.push(found),
        }
    }
    joined
}

#[test]
fn a_search_on_a_stream_finds_what_a_scan_does() {
    for seed in 0..250 {
        let dice = &mut Dice::seeded(seed);
        let spec = random::Spec { is_bytes: false, ..sparse_spec(dice) };
        let text = sparse_text(&spec, dice);
        let [by_character, by_run, searching] = ["char", "run", "skip"].map(|unmatched| {
            with_job(&spec, unmatched, |job| {
                job.minimal_dfa().and_then(|dfa| RuleSet::new(job, &dfa)).unwrap()
            })
        });
        for limit in [1 << 20, dice.pick(&[4, 9, 80])] {
            let all = streamed(&by_character, &text, text.len().max(1), limit);
            let matched = Vec::from_iter(all.iter().copied().filter(|&(rule, ..)| rule > 0));
            for chunk in [1, dice.pick(&[7, 100]), 5000] {
                let context = format!(
                    "seed {seed}, chunks of {chunk}, limit {limit}\n{}{text:?}",
                    spec.text()
                );
                assert_eq!(streamed(&by_character, &text, chunk, limit), all, "{context}");
                assert_eq!(streamed(&searching, &text, chunk, limit), matched, "{context}");
                assert_eq!(streamed(&by_run, &text, chunk, limit), runs(&all, limit), "{context}");
            }
        }
    }
}

lexgen_macro::lexgen! {
    #[lexgen(unmatched = "skip", skip_bom, extra = usize)]
    struct Lexer -> String;
    before => lex.extra += 1,
    r"\bTODO\b" => lex.text().to_owned(),
    "<" body @ _*? ">" => body.to_owned(),
    "no" => lex.reject(),
    "a+" => lex.unput("TODO"),
    "x+" => { lex.less(1); lex.unput("TODO") }
    "[" => lex.include("TODO"),
}

#[test]
fn a_generated_scanner_looks_behind_at_the_text_that_it_has_passed() {
    assert_eq!(
        listing(Lexer::new("\u{FEFF}TODO MASTODO <a> <b>").spanned()),
        "3..7:TODO 16..19:a 20..23:b"
    );
    assert_eq!(Lexer::new("xTODO").starting_at(1, LexerMode::INITIAL).unwrap().count(), 0);
    // Pushed-back text follows the last character that was taken, and included text follows none.
    assert_eq!(["   a+", "   x+", "a[a"].map(|text| Lexer::new(text).count()), [1, 0, 1]);
}

#[test]
fn a_rejected_match_is_passed_over_like_any_other_text() {
    let mut lexer = Lexer::new("... no TODO ...");
    assert_eq!(Vec::from_iter(&mut lexer), [Ok("TODO".into())]);
    assert_eq!(*lexer.extra(), 2);
}
