//! Random enums, which `build/` writes, give the same items and spans with both derives.

use fastrand::Rng;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Failure(usize);

/// Whether each derive refuses one random enum.
struct Verdict {
    source: &'static str,
    is_refused_by_ours: bool,
    is_refused_by_real: bool,
}

/// A random enum that both derives accept, with a function that scans with each.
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
    interference_seed: Option<u64>,
}

/// Defines `scan`, which returns all that can be seen of a lexer after each item, and twice at its end.
macro_rules! scan_with {
    ($logos:ident, $is_bytes:tt) => {
        pub fn scan(input: &[u8], script: super::Script) -> Vec<String> {
            use $logos::{Lexer, Logos, Source};
            let source = source_of!(input, $is_bytes);
            let mut lexer: Lexer<Token> =
                if script.is_partial { Lexer::new_partial(source) } else { Lexer::new(source) };
            let mut rng = script.interference_seed.map(fastrand::Rng::with_seed);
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
                match rng.as_mut().map(|rng| rng.usize(..12)) {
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

fn random_input(case: &Case, rng: &mut Rng) -> Vec<u8> {
    // With few pieces, long matches are likelier.
    let pieces = Vec::from_iter((0..rng.usize(1..20)).map(|_| rng.choice(case.pieces).unwrap()));
    let max_pieces = if rng.bool() { 8 } else { 120 };
    let mut input = Vec::new();
    for _ in 0..rng.usize(..max_pieces) {
        match rng.u8(..20) {
            0 if case.is_bytes => input.push(rng.choice([0, 0x80, 0xC3, 0xFF]).unwrap()),
            _ => input.extend(rng.choice(&pieces).unwrap().bytes()),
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
        let mut rng = Rng::with_seed(case.seed);
        for _ in 0..300 {
            let input = random_input(case, &mut rng);
            let script = Script {
                // logos gets assertions wrong on partial input. `differences` has the right answers.
                is_partial: !case.has_assertions && rng.u8(..3) == 0,
                interference_seed: rng.bool().then(|| rng.u64(..)),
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
