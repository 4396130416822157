//! Lists the tokens of a Python file: the kind, the line and column, and the length.
//!
//!     cargo run --example python -- script.py

#[cfg(test)]
mod compare;
#[cfg(test)]
#[path = "../../tests/installed.rs"]
mod installed;
#[cfg(test)]
#[path = "../random_edits.rs"]
mod random_edits;

lexgen_macro::lexgen!("python/python.l");

const SAMPLE: &str = "def f(x,\n      y):  # add\n    if x:\n        return 'é'\n\nf(1, 2.5e3)\n";

/// Columns count characters from 0, as `tokenize` has them. An empty token is only a kind.
fn listing(source: &str) -> Vec<String> {
    let (mut lexer, mut lines) = (Lexer::new(source), Vec::new());
    while let Some(item) = lexer.next() {
        let kind = item.map_or("ERRORTOKEN".into(), |token| format!("{token:?}").to_uppercase());
        let start = lexer.location_in(LexerColumns::Chars);
        lines.push(match lexer.text().chars().count() {
            0 => kind,
            length => format!("{kind} {}:{} {length}", start.line, start.column - 1),
        });
    }
    lines
}

fn main() -> std::io::Result<()> {
    let source = std::env::args_os().nth(1).map_or(Ok(SAMPLE.into()), std::fs::read_to_string)?;
    println!("{}", listing(&source).join("\n"));
    Ok(())
}
