//! The hook `after`.

use lexgen_macro::lexgen;
use lexgen_tests::compile::{Scratch, generate, printed};

use crate::listing;

#[test]
fn the_hook_sees_each_token_that_stands_and_can_replace_it() {
    lexgen! {
        #[lexgen(extra = Vec<u8>)]
        struct L -> u8;
        use std::convert::identity;
        before => { let _ = identity(0); },
        after seen => {
            lex.extra.push(identity(*seen));
            match seen {
                5 => return 50,
                6 => return Err("six"),
                7 => lex.begin(Mode::Other),
                _ => {}
            }
        }
        "1" => { lex.reject(); 100 }
        r"[0-9]" => lex.text().parse::<u8>()?,
        "c" => 12,
        "e" => { lex.emit(13); Err("no") }
        " " => (),
        mode Other { _ => 20, eof => 21 }
    }
    let mut lexer = L::new("1 ce?567x");
    let expected = "0..1:1 2..3:12 3..4:13 !(no at 3..4) !(no rule matches the input at 4..5) \
                    5..6:50 !(six at 6..7) 7..8:7 8..9:20 9..9:21";
    assert_eq!(listing(std::iter::from_fn(|| lexer.next_spanned())), expected);
    assert_eq!(lexer.extra(), &[1, 12, 5, 6, 7, 20, 21]);
}

#[test]
fn a_definition_called_after_keeps_its_meaning() {
    lexgen! {
        struct L -> u8;
        after token => 1,
        after => 2,
        let after = "a";
        let token = "t";
    }
    assert_eq!(listing(L::new("ata").spanned()), "0..2:1 2..3:2");
}

#[test]
fn the_hook_of_a_spec_file_knows_the_token_on_a_stream() {
    let spec = "%option token=\"&str\" stream\n%after{ print!(\"{token}@{:?} \", lex.span()); }\n%%\n\
                [a-z]+ lex.text()\n\" \" ;\n%%\n\
                fn main() {\n    let mut feeder = LexerFeeder::new();\n    feeder.feed(\"ab c \");\n\
                print!(\"{}\", feeder.tokens().count());\n}";
    let scratch = Scratch::default();
    assert_eq!(printed(&scratch.program(&generate(spec), "2021"), b""), "ab@0..2 c@3..4 2");
}
