//! Holds buffers of tokens to a fresh scan, through edits, chunks and threads.

use std::fmt::Write;

use crate::compile::generate;
use crate::languages;
use crate::loops::{build, is_slow_to_cut};
use crate::random::{Dice, Reach, Spec};

/// Its actions do all that a buffer allows.
pub mod busy {
    #[derive(Clone, Debug, PartialEq)]
    pub enum Token {
        Word(String),
        Number,
        Mark(char),
        Indent,
        Dedent,
        Text(usize),
        At(usize),
        End,
    }

    type Text = str;

    lexgen_macro::lexgen! {
        #[lexgen(incremental, skip_bom, tab_width = 4, extra = Vec<usize>)]
        pub struct Lexer -> Token;

        "if" | "do" | "in" | "of" | r"[-+=.;,]" => Token::Mark(lex.text().chars().next().unwrap()),
        r"\p{L}+" => Token::Word(lex.text().into()),
        r"[0-9]+(\.[0-9]+)?" /! "_" => Token::Number,
        r"[0-9]+" / r" *\(" => lex.more(),
        ^"#" r".*" $ => Token::Text(lex.text().len()),
        "/*" until("*/") | r"[ \r]+" => (),
        r#""[^"]*""# => Token::Text(0),
        r"\n(?<blanks> *)" => {
            while lex.extra.last().is_some_and(|&open| open > blanks.len()) {
                lex.extra.pop();
                lex.emit_after(Token::Dedent);
            }
            if lex.extra.last().copied().unwrap_or(0) < blanks.len() {
                lex.extra.push(blanks.len());
                lex.emit(Token::Indent);
            }
        }
        "@" => Token::At(lex.span().start),
        "`" => { lex.bump(lex.rest().find('`').ok_or("open")? + 1); Token::Text(1) }
        "\\" => lex.input().map(Token::Mark),
        r"<+>" => if lex.text().len() > 2 { lex.less(1); Token::Mark('<') } else { Err("empty") },
        "~" length @ r"[0-9]+" => lex.take(40 * length.parse::<usize>()?.min(99)),
        taken => { lex.report("taken"); Token::Text(lex.text().len()) }
        "__END__" => lex.stop(),
        eof => Token::End,
        mode * { "{" => { lex.push(Mode::Inner); Token::Mark('{') } }
        mode Inner {
            "}" => { lex.pop(); Token::Mark('}') }
            r"\b[a-z]{1,4}\b" => Token::Text(3),
            r"[^{}\n]{1,3}" => Token::Text(2),
            "\n" => lex.report_at(lex.opened_at(), "broken"),
            eof => { lex.pop(); Err("open") }
        }
    }

    include!("check.rs");
}

pub fn check_busy(dice: &mut Dice, longest: usize, edits: usize) {
    const USUAL: [&str; 23] = [
        "if ",
        "word ",
        "é🦀 ",
        "1",
        ".",
        "25 ",
        "(",
        "_",
        "\n",
        "\n",
        "\n  ",
        "\n    ",
        "\r\n",
        "\r",
        "# note",
        "+",
        " ",
        "\t",
        "/* a */",
        "\"s\"",
        "{ a {b} }",
        "<<>",
        "x=y;",
    ];
    const RARE: [&str; 12] =
        ["/*", "*/", "\"", "{", "}", "@", "`", "\\", "<>", "~25", "\u{FEFF}", "__END__"];
    let rarity = dice.pick(&[20, 500, 5000]);
    let mut text = String::new();
    let length = dice.below(longest);
    while text.len() < length {
        text += if dice.one_in(rarity) {
            dice.pick(&RARE[..RARE.len() - 2])
        } else {
            dice.pick(&USUAL)
        };
    }
    let pieces = [&USUAL[..], &USUAL, &USUAL, &RARE[..dice.pick(&[5, 10, 10, 12])]].concat();
    busy::check(text, &pieces, edits, &mut |bound| dice.below(bound));
}

/// A program that checks scanners of random specs, and prints how many.
pub fn program(seeds: std::ops::Range<u64>) -> String {
    let main = "fn main() {
        let mut state = 1_u64;
        let mut below = |bound: usize| {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1);
            (state >> 33) as usize % bound
        };
        CHECKS.iter().for_each(|check| check(60, &mut below));
        print!(\"{}\", CHECKS.len());
    }";
    scanners(seeds) + main
}

/// Scanners of random specs, and `CHECKS`: for each, a function that makes so many random edits.
pub fn scanners(seeds: std::ops::Range<u64>) -> String {
    const OPTIONS: [&str; 4] = ["", "stream", "safe", "optimize=size"];
    let mut out = String::new();
    let mut checks = String::new();
    for seed in seeds {
        let dice = &mut Dice::seeded(seed);
        let spec = if dice.one_in(2) {
            Spec::random(dice, Reach::Everything)
        } else {
            languages::random(dice)
        };
        if build(&spec).is_none_or(|built| is_slow_to_cut(&built)) {
            continue;
        }
        let code = generate(&spec_text(&spec, OPTIONS[seed as usize % OPTIONS.len()], dice));
        let pieces = Vec::from_iter(
            (0..60)
                .map(|length| spec.input(dice, 1 + length % 8))
                .filter(|piece| !piece.is_empty()),
        );
        let text = String::from_iter((0..30).map(|_| spec.input(dice, 400)));
        let ty = if spec.is_bytes { "[u8]" } else { "str" };
        writeln!(
            out,
            "mod seed_{seed} {{\n{code}\ntype Text = {ty};\n{}\n}}",
            include_str!("check.rs")
        )
        .unwrap();
        checks += &format!(
            "|edits, below| seed_{seed}::check({text:?}.into(), &{pieces:?}, edits, below),\n"
        );
    }
    out + &format!("const CHECKS: &[fn(usize, &mut dyn FnMut(usize) -> usize)] = &[\n{checks}];\n")
}

fn spec_text(spec: &Spec, options: &str, dice: &mut Dice) -> String {
    let bytes = if spec.is_bytes { "bytes" } else { "" };
    let unmatched = dice.pick(&["char", "run", "skip"]);
    let mut text = format!(
        "%option incremental extra=u8 allow=all unmatched={unmatched} {bytes} {options}\n{}%%\n",
        spec.modes_text()
    );
    for (number, rule) in (1..).zip(&spec.rules) {
        let request = match (rule.begins.map(Spec::mode_name), dice.below(24)) {
            (Some(mode), 0..6) => format!("lex.push(Mode::{mode});"),
            (Some(_), 6..10) => "lex.pop();".into(),
            (Some(mode), _) => format!("lex.begin(Mode::{mode});"),
            (None, 0) => {
                "lex.extra = (lex.extra + 1) % 3; lex.emit(Token(lex.extra.into()));".into()
            }
            (None, 1) => "lex.more();".into(),
            (None, 2) => "lex.less(1);".into(),
            (None, 3) => "if lex.text().len() == 2 { lex.reject() }".into(),
            _ => String::new(),
        };
        let action =
            if rule.is_skipped { ";".into() } else { format!("{{ {request} Token({number}) }}") };
        writeln!(text, "{} {action}", rule.text()).unwrap();
    }
    text + "<<EOF>> Token(0)\n%%\n#[derive(Clone, Debug, PartialEq)]\npub struct Token(usize);"
}
