//! Random enums, which `build/` writes, give the same items and spans with both derives.

use fastrand::Rng;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Failure(usize);

struct Verdict {
    source: &'static str,
    is_refused_by_ours: bool,
    is_refused_by_real: bool,
}

struct Case {
    seed: u64,
    source: &'static str,
    is_bytes: bool,
    has_assertions: bool,
    pieces: &'static [&'static str],
    ours: fn(&[u8], Script) -> Vec<String>,
    real: fn(&[u8], Script) -> Vec<String>,
}

/// How a lexer is driven.
#[derive(Clone, Copy, Debug)]
pub struct Script {
    is_partial: bool,
    /// With a seed, the lexer is now and then bumped, cloned or morphed between two tokens.
    meddling: Option<u64>,
}

/// Defines `scan`, which tells all that can be seen of a lexer after each item, and twice at its end.
macro_rules! scan_with {
    ($logos:ident, $is_bytes:tt) => {
        pub fn scan(input: &[u8], script: super::Script) -> Vec<String> {
            use $logos::{Lexer, Logos, Source};
            let source = source_of!(input, $is_bytes);
            let mut lexer: Lexer<Token> =
                if script.is_partial { Lexer::new_partial(source) } else { Lexer::new(source) };
            let mut dice = script.meddling.map(fastrand::Rng::with_seed);
            let (mut seen, mut ends) = (Vec::new(), 0);
            while ends < 2 {
                let item = lexer.next();
                ends += usize::from(item.is_none());
                seen.push(format!(
                    "{item:?} {:?} {:?} {}",
                    lexer.span(),
                    lexer.slice(),
                    lexer.extras
                ));
                match dice.as_mut().map(|dice| dice.usize(..12)) {
                    Some(length @ 0..3) if source.is_boundary(lexer.span().end + length) => {
                        lexer.bump(length)
                    }
                    Some(3) => lexer = lexer.clone(),
                    Some(4) => lexer = lexer.morph(),
                    Some(5) => {
                        seen.push(format!("{:?} {:?}", Token::lex(&mut lexer), lexer.span()))
                    }
                    _ => {}
                }
            }
            seen
        }
    };
}

macro_rules! source_of {
    ($input:ident, true) => {
        $input
    };
    ($input:ident, false) => {
        str::from_utf8($input).unwrap()
    };
}

#[allow(dead_code, unreachable_code, clippy::all, reason = "the enums are random")]
mod enums {
    use super::{Case, Failure, Script, Verdict};

    include!(concat!(env!("OUT_DIR"), "/enums.rs"));
}

fn random_input(case: &Case, dice: &mut Rng) -> Vec<u8> {
    // With few pieces, long matches are likelier.
    let pieces = Vec::from_iter((0..dice.usize(1..20)).map(|_| dice.choice(case.pieces).unwrap()));
    let most = if dice.bool() { 8 } else { 120 };
    let mut input = Vec::new();
    for _ in 0..dice.usize(..most) {
        match dice.u8(..20) {
            0 if case.is_bytes => input.push(dice.choice([0, 0x80, 0xC3, 0xFF]).unwrap()),
            _ => input.extend(dice.choice(&pieces).unwrap().bytes()),
        }
    }
    input
}

#[test]
fn both_refuse_the_same_enums() {
    for Verdict { source, is_refused_by_ours, is_refused_by_real } in enums::VERDICTS {
        assert_eq!(is_refused_by_ours, is_refused_by_real, "{source}");
    }
    let refused = enums::VERDICTS.len() - enums::CASES.len();
    assert!(refused > 0 && refused < 2 * enums::CASES.len(), "{refused} were refused");
}

#[test]
fn both_give_the_same_tokens_spans_and_errors() {
    let (mut tokens, mut errors) = (0, 0);
    for case in enums::CASES {
        let mut dice = Rng::with_seed(case.seed);
        for _ in 0..300 {
            let input = random_input(case, &mut dice);
            let script = Script {
                // There logos is at fault; `differences` has the right answers.
                is_partial: !case.has_assertions && dice.u8(..3) == 0,
                meddling: dice.bool().then(|| dice.u64(..)),
            };
            let (ours, real) = ((case.ours)(&input, script), (case.real)(&input, script));
            let first_difference = ours.iter().zip(&real).find(|(ours, real)| ours != real);
            let input = input.escape_ascii();
            assert_eq!(
                first_difference, None,
                "seed {}, {script:?}: \"{input}\"\n{}",
                case.seed, case.source
            );
            tokens += ours.iter().filter(|seen| seen.starts_with("Some(Ok")).count();
            errors += ours.iter().filter(|seen| seen.starts_with("Some(Err")).count();
        }
    }
    assert!(tokens.min(errors) > 200 * enums::CASES.len(), "{tokens} tokens, {errors} errors");
}
