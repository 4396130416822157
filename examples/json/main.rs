//! Minifies JSON, by dropping the white space between its tokens.
//!
//!     cargo run --example json -- file.json

#[derive(Debug, Clone, Copy, PartialEq)]
enum Token<'src> {
    Open,
    Close,
    Colon,
    Comma,
    Word(&'src str),
    Number(f64),
    String(&'src str),
}

lexgen_macro::lexgen! {
    #[lexgen(skip_bom)]
    struct Lexer -> Token<'src>;

    let INTEGER = "-"? r"0|[1-9][0-9]*";
    let ESCAPE = "\\" r#"["\\/bfnrt]|u[0-9A-Fa-f]{4}"#;

    "{" | "[" => Token::Open,
    "}" | "]" => Token::Close,
    ":" => Token::Colon,
    "," => Token::Comma,
    "true" | "false" | "null" => Token::Word(lex.text()),
    INTEGER r"(\.[0-9]+)?([eE][-+]?[0-9]+)?" => Token::Number(lex.text().parse()?),
    '"' (r#"[^"\\\x00-\x1F]"# | ESCAPE)* '"' => Token::String(lex.text()),
    r"[ \t\r\n]+" => (),
}

const SAMPLE: &str = "{ \"a b\": [1, -2.5e3, true],\n  \"é\": null }";

fn minify(json: &str) -> Result<String, String> {
    let (mut lexer, mut out) = (Lexer::new(json), String::new());
    while let Some(item) = lexer.next() {
        item.map_err(|error| format!("{}: {}", lexer.location(), error.kind))?;
        out += lexer.text();
    }
    Ok(out)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let json = std::env::args_os().nth(1).map_or(Ok(SAMPLE.into()), std::fs::read_to_string)?;
    println!("{}", minify(&json)?);
    Ok(())
}

#[test]
fn minifies_or_says_where_it_cannot() {
    assert_eq!(minify(SAMPLE).unwrap(), "{\"a b\":[1,-2.5e3,true],\"é\":null}");
    assert_eq!(minify("[\n nul ]").unwrap_err(), "2:2: no rule matches the input");
}
