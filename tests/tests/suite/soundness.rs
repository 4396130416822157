//! Every loop, and every method of `lex`, on inputs that are small enough for Miri.

use lexgen_runtime::engine::instructions::{Baseline, InstructionChoice, Instructions, Task};
use lexgen_runtime::engine::native::baseline::Native;
use lexgen_runtime::engine::piece_tables::{BlockText, MaskSet};
use lexgen_runtime::engine::vector::{ByteSet, Portable, Vector};
use lexgen_tests::random::Dice;
use lexgen_tests::scripted;
use lexgen_tests::shortcuts::{Chosen, InstructionSet};

use crate::listing;

const ROUNDS: u64 = if cfg!(miri) { 16 } else { 600 };

#[test]
fn each_kind_of_vector_finds_the_end_of_a_run() {
    for seed in 0..ROUNDS {
        let dice = &mut Dice::seeded(seed);
        let ranges = Vec::from_iter((0..dice.below(ByteSet::MAX_RANGES + 1)).map(|_| {
            let first = dice.below(256) as u8;
            (first, first.saturating_add(dice.pick(&[0, 9, 130])))
        }));
        let set = if dice.one_in(2) { ByteSet::within(&ranges) } else { ByteSet::outside(&ranges) };
        let member = (0..=u8::MAX).find(|&byte| set.contains(byte)).unwrap_or(0);
        let length = dice.below(50);
        let byte = |_| if dice.one_in(9) { dice.below(256) as u8 } else { member };
        let bytes = Vec::from_iter((0..length).map(byte));
        for at in 0..=length {
            let end = at + bytes[at..].iter().take_while(|&&byte| set.contains(byte)).count();
            assert_eq!(Native::run_end(&set, &bytes, at), end, "{set:?} {bytes:?} {at}");
            assert_eq!(Portable::run_end(&set, &bytes, at), end, "{set:?} {bytes:?} {at}");
        }
    }
}

/// Checks each primitive of a set of instructions against a loop over bits or bytes.
struct CheckPrimitives;

impl Task for CheckPrimitives {
    fn run<I: Instructions>(self, simd: I) {
        let every_byte: [u8; 256] = std::array::from_fn(|byte| byte as u8);
        let ranges = [(0, 0), (b'a', b'z'), (0x7F, 0x81), (0xFE, 0xFF)];
        for set in
            [ByteSet::within(&ranges[..2]), ByteSet::within(&ranges), ByteSet::outside(&ranges)]
        {
            for block in every_byte.as_chunks().0 {
                let expected = bits_where(|at| set.contains(block[at]));
                assert_eq!(simd.members(&MaskSet::new(set), block), expected, "{set:?} {block:?}");
            }
        }

        for bits in [0, 1, 1 << 63, u64::MAX, 0x8000_0F00_0010_0081, 0x0123_4567_89AB_CDEF] {
            let expected = bits_where(|at| (bits << (63 - at)).count_ones() % 2 == 1);
            assert_eq!(simd.prefix_xor(bits), expected, "{bits:#x}");
        }

        for length in 1..size_of::<BlockText>() {
            let mut text: BlockText = [0; _];
            let rest = every_byte[1..=length].to_vec();
            simd.pad(&rest, &mut text);
            assert!(text.starts_with(&rest) && text[length..].iter().all(|&byte| byte == 0));
        }
    }
}

fn bits_where(holds: impl Fn(usize) -> bool) -> u64 {
    (0..64).map(|at| u64::from(holds(at)) << at).sum()
}

#[test]
fn each_set_of_instructions_has_the_same_primitives() {
    for set in InstructionSet::available() {
        println!("checking {set:?}");
        set.choose();
        Chosen::<Native>::run(CheckPrimitives);
    }
    Baseline::<Portable>::run(CheckPrimitives);
}

#[test]
fn actions_make_every_request_and_panic() {
    let run = |seed| scripted::check_without_model(&mut Dice::seeded(seed));
    let events: usize = (0..ROUNDS).map(run).sum();
    assert!(events > 400, "there were only {events} events");
}

/// The methods that the scripted actions leave out.
#[test]
fn actions_describe_and_echo_their_match() {
    lexgen_macro::lexgen! {
        struct Lexer -> String;
        "\n" => lex.echo(),
        r"\w+" => {
            lex.emit_at(lex.source_text().to_owned(), 0..1);
            let column = lex.location_in(LexerColumns::Chars).column;
            format!("{:?} {} {column}", lex.span(), lex.location())
        }
        " " => (),
    }

    let found = Vec::from_iter(Lexer::new("\né x").flatten());
    assert_eq!(found, ["\né x", "1..3 2:1 1", "\né x", "4..5 2:4 3"]);
}

/// The rules need batches, a keyword hash, direct code, the trie of wide characters, the memo of
/// failures, and both ways to cut trailing context.
macro_rules! scanner {
    ($name:ident, $($option:tt)*) => {
        mod $name {
            lexgen_macro::lexgen! {
                #[lexgen(stream, locations, $($option)*)]
                pub struct Lexer -> usize;
                "if" | "else" | "while" | "for" | "continue_for_ever" => 1,
                r"\p{L}[\p{L}_]*" => 2,
                r"[(),;<]" => 3,
                r#""[^"]*""# => 4,
                r"<+>" => 5,
                r"[0-9]+" / r"[0-9]* *\(" => 6,
                r"[0-9]+" /! r"\." => lex.location().line,
                ^"#" r".*" / "\n" => 8,
                r"[ \n]+" => (),
            }
        }
    };
}

scanner!(shortcuts,);
scanner!(tables, safe, optimize = "size");

#[test]
fn every_loop_agrees_with_the_plain_tables_at_every_end_of_input() {
    let text = format!(
        "if naïve(語, 🦀); \"a string of more than one vector\" continue_for_ever 123 (4\n# x\n{} else",
        "<".repeat(40)
    );
    let step = if cfg!(miri) { 17 } else { 1 };
    for end in (0..=text.len()).rev().step_by(step).filter(|&end| text.is_char_boundary(end)) {
        let text = &text[..end];
        let expected = listing(tables::Lexer::new(text).spanned());
        assert_eq!(listing(shortcuts::Lexer::new(text).spanned()), expected);
        let (first, second) = text.as_bytes().split_at(end / 3);
        let reader = shortcuts::Lexer::from_reader(std::io::Read::chain(first, second));
        assert_eq!(listing(reader.spanned()), expected);
    }
}
