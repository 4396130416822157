//! Counts the tokens of a C file by kind.
//!
//!     cargo run --release --example c -- sqlite3.c

use std::collections::BTreeMap;

lexgen_macro::lexgen!("c/c.l");

const SAMPLE: &str = "int main(void) { /* hello */ return puts(\"hi\\n\") >= 0x1F; }";

fn count(source: &str) -> BTreeMap<Token, usize> {
    let (mut lexer, mut counts) = (Lexer::new(source), BTreeMap::new());
    while let Some(item) = lexer.next() {
        match item {
            Ok(token) => *counts.entry(token).or_default() += 1,
            Err(error) => eprintln!("{}: {}: {:?}", lexer.location(), error.kind, lexer.text()),
        }
    }
    counts
}

fn main() -> std::io::Result<()> {
    let source = std::env::args_os().nth(1).map_or(Ok(SAMPLE.into()), std::fs::read_to_string)?;
    for (kind, count) in count(&source) {
        println!("{count:>9} {kind:?}");
    }
    Ok(())
}

#[test]
fn counts_the_sample() {
    use Token::*;
    let expected = [(Keyword, 3), (Name, 2), (Number, 1), (String, 1), (Operator, 8)];
    assert_eq!(count(SAMPLE), BTreeMap::from(expected));
}
