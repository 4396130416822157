//! One scanner, made by `build.rs` and by the macro. `by-command.sh` makes it with `lexgen` itself.
//!
//!     cargo run --example float -- 'x = -1.5E3 /* note */'

/// By `build.rs`.
mod built {
    include!(concat!(env!("OUT_DIR"), "/float.rs"));
}

/// By the macro, from the same file.
mod from_file {
    lexgen_macro::lexgen!("float/float.l");
}

/// By the macro, with the rules in place.
mod inline {
    #[derive(Debug, Clone, PartialEq)]
    pub enum Token<'src> {
        Float(f64),
        Name(&'src str),
        Equals,
    }

    lexgen_macro::lexgen! {
        pub struct Lexer -> Token<'src>;

        let NZD = r"[1-9]";
        let D = "0" | NZD;
        let IP = NZD D* | "0";
        let OPS = ("-" | "+")?;
        let M = OPS IP "." D*;
        let FLOAT = M | M "E" OPS IP;

        FLOAT => Token::Float(lex.text().parse()?),
        r"\p{XID_Start}\p{XID_Continue}*" => Token::Name(lex.text()),
        "=" => Token::Equals,
        r"\s+" => (),
        mode * { "/*" => lex.push(Mode::Comment) }
        mode Comment {
            "*/" => lex.pop(),
            _ => (),
            eof => Err("unterminated comment"),
        }
    }
}

fn listings(text: &str) -> [(&'static str, String); 3] {
    [
        ("build.rs", format!("{:?}", Vec::from_iter(built::Lexer::new(text)))),
        ("macro, file", format!("{:?}", Vec::from_iter(from_file::Lexer::new(text)))),
        ("macro, inline", format!("{:?}", Vec::from_iter(inline::Lexer::new(text)))),
    ]
}

fn main() {
    let text = std::env::args().nth(1).unwrap_or("x = -1.5E3 /* a /* nested */ note */".into());
    for (way, tokens) in listings(&text) {
        println!("{way:<14} {tokens}");
    }
}

#[test]
fn every_way_gives_the_same_tokens() {
    for (_, tokens) in listings("größe = -1.5E3 /* a /* b */ */ ? /*") {
        let expected = "[Ok(Name(\"größe\")), Ok(Equals), Ok(Float(-1500.0)), \
            Err(LexerError { kind: Unmatched, span: 33..34 }), \
            Err(LexerError { kind: Action(\"unterminated comment\"), span: 37..37 })]";
        assert_eq!(tokens, expected);
    }
}
