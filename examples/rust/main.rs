//! Lists the tokens of a Rust file.
//!
//!     cargo run --example rust -- src/main.rs

#[cfg(test)]
mod compare;
#[cfg(test)]
#[path = "../random_edits.rs"]
mod random_edits;

lexgen_macro::lexgen!("rust/rust.l");

const SAMPLE: &str =
    r##"fn größe<'a>(s: &'a str) /* a /* nested */ note */ { r#"x"y"#; 1..2; 'a' }"##;

fn main() -> std::io::Result<()> {
    let source = std::env::args_os().nth(1).map_or(Ok(SAMPLE.into()), std::fs::read_to_string)?;
    let mut lexer = Lexer::new(&source);
    while let Some(item) = lexer.next() {
        match item {
            Ok(Token::Space) => {}
            Ok(token) => println!("{}\t{token:?}\t{:?}", lexer.location(), lexer.text()),
            Err(error) => eprintln!("{}: {}", lexer.location(), error.kind),
        }
    }
    Ok(())
}
