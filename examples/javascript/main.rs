//! A complete lexer for JavaScript, with errors that point at the right characters.
//!
//!     cargo run --example javascript -- FILE
//!
//! `lexer.rs` has the rules, `escapes.rs` the values of strings, and `driver.rs` tells a regular
//! expression from a division.

mod driver;
mod escapes;
#[cfg(test)]
#[path = "../../tests/installed.rs"]
mod installed;
mod lexer;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::process::ExitCode;

use ariadne::{Config, IndexType, Label, Report, ReportKind, Source};
use driver::{Lexeme, Mistake, tokenize};

const SAMPLE: &str = "let half = 12px / 2;\nif (half) /a\\/b/gg.test(`${half}\\u{1F980}`)\n";

fn main() -> io::Result<ExitCode> {
    let source = std::env::args().nth(1).map_or(Ok(SAMPLE.into()), std::fs::read_to_string)?;
    let (lexemes, mistakes) = tokenize(&source);
    let mut out = io::stdout().lock();
    for Lexeme { token, span, location, follows_line_break } in lexemes {
        let mark = if follows_line_break { '↵' } else { ' ' };
        writeln!(out, "{mark} {location}\t{span:?}\t{token:?}")?;
    }
    let mut lines = Source::from(&source);
    for Mistake { span, message } in &mistakes {
        Report::build(ReportKind::Error, span.clone())
            .with_config(Config::new().with_index_type(IndexType::Byte))
            .with_message(message)
            .with_label(Label::new(span.clone()).with_message("here"))
            .finish()
            .eprint(&mut lines)?;
    }
    Ok(if mistakes.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
