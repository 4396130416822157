//! Prints the failed requests in a web server's access log, as the lines arrive.
//!
//!     cargo run --example log-filter < examples/log-filter/access.log

use std::io::{self, Read, Write};

enum Token<'src> {
    Client(&'src str),
    Request(&'src str),
    Status(u16),
}

lexgen_macro::lexgen! {
    #[lexgen(stream)]
    struct Lexer -> Token<'src>;

    r"[^ \n]+" => { lex.begin(Mode::Fields); Token::Client(lex.text()) }
    r"[ \n]" => (),

    mode Fields {
        r#""([^"\\\n]|\\.)*""# => { lex.begin(Mode::Status); Token::Request(lex.text()) }
        r#"[^"\n]+"# => (),
    }
    mode Status {
        " " r"[0-9]{3}" => { lex.begin(Mode::Rest); Token::Status(lex.text()[1..].parse()?) }
    }
    mode Rest { r".+" => () }
    mode Fields, Status, Rest {
        "\n" => lex.begin(Mode::INITIAL),
        eof => (),
    }
}

fn filter(log: impl Read, out: &mut impl Write) -> Result<(), Box<dyn std::error::Error>> {
    // A token borrows the reader's buffer, so what has to last is copied.
    let (mut client, mut request) = (String::new(), String::new());
    let mut lexer = Lexer::from_reader(log);
    while lexer.fill()? {
        while let Some(item) = lexer.next_token() {
            match item {
                Ok(Token::Client(text)) => text.clone_into(&mut client),
                Ok(Token::Request(text)) => text.clone_into(&mut request),
                Ok(Token::Status(status @ 400..)) => writeln!(out, "{status} {client} {request}")?,
                Ok(Token::Status(_)) => {}
                Err(error) => {
                    eprintln!("skipping a line: {error}");
                    lexer.begin(LexerMode::Rest);
                }
            }
        }
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    filter(io::stdin(), &mut io::stdout())
}

#[test]
fn keeps_the_failures() {
    let mut out = Vec::new();
    filter(&include_bytes!("access.log")[..], &mut out).unwrap();
    let expected = [
        r#"404 198.51.100.7 "GET /say\"hi\" HTTP/1.1""#,
        r#"503 2001:db8::1 "POST /api HTTP/2.0""#,
    ];
    assert_eq!(Vec::from_iter(String::from_utf8(out).unwrap().lines()), expected);
}
