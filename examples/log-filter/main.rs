//! Turns a web server's access log, or syslog's lines, into JSON lines as they arrive.
//!
//!     cargo run --example log-filter examples/log-filter/sample.log
//!     tail -f /var/log/syslog | cargo run --example log-filter
//!
//! A bad record is reported with the line and column at which it goes wrong, and the status is 1.

mod records;

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::process::ExitCode;

use records::{Lexer, LexerColumns, LexerErrorKind, LexerMode};

/// No more of the input than about this is ever in memory.
const LONGEST_LINE: usize = 1 << 20;

/// It says whether every record was good.
fn convert(
    name: &str,
    log: impl Read,
    out: &mut impl Write,
    errors: &mut impl Write,
) -> io::Result<bool> {
    let mut lexer = Lexer::from_reader(log);
    lexer.set_token_limit(LONGEST_LINE);
    let mut all_good = true;
    while lexer.fill().map_err(|error| io::Error::other(error.kind.to_string()))? {
        while let Some(item) = lexer.next_token() {
            let why = match item.map_err(|error| error.kind) {
                Ok(record) => {
                    writeln!(out, "{record}")?;
                    continue;
                }
                Err(LexerErrorKind::TooLong) if lexer.mode() == LexerMode::RestOfLine => continue,
                Err(LexerErrorKind::TooLong) => {
                    lexer.begin(LexerMode::RestOfLine);
                    format!("this line has more than {LONGEST_LINE} bytes")
                }
                Err(other) => other.to_string(),
            };
            all_good = false;
            writeln!(errors, "{name}:{}: {why}", lexer.location_in(LexerColumns::Chars))?;
        }
        // The next read may have to wait.
        out.flush()?;
    }
    Ok(all_good)
}

fn main() -> ExitCode {
    let mut names = Vec::from_iter(std::env::args_os().skip(1));
    if names.is_empty() {
        names.push("-".into());
    }
    let mut out = BufWriter::new(io::stdout().lock());
    let mut status = ExitCode::SUCCESS;
    for path in names {
        let name = path.to_string_lossy();
        let mut read = |log: &mut dyn Read| convert(&name, log, &mut out, &mut io::stderr());
        let outcome = match &*name {
            "-" => read(&mut io::stdin()),
            _ => File::open(&path).and_then(|mut file| read(&mut file)),
        };
        match outcome {
            Ok(true) => {}
            Ok(false) => status = ExitCode::FAILURE,
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => break,
            Err(error) => {
                eprintln!("{name}: {error}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}

#[cfg(test)]
fn converted(log: impl Read) -> [String; 2] {
    let (mut out, mut errors) = (Vec::new(), Vec::new());
    let all_good = convert("log", log, &mut out, &mut errors).unwrap();
    assert_eq!(all_good, errors.is_empty());
    [out, errors].map(|bytes| String::from_utf8(bytes).unwrap())
}

#[test]
fn converts_both_formats_and_places_the_bad_records() {
    let sample = include_str!("sample.log");
    for log in
        [sample.to_owned(), sample.replace('\n', "\r\n"), format!("\u{FEFF}{}", sample.trim_end())]
    {
        let [out, errors] = converted(log.as_bytes());
        assert_eq!(out, include_str!("sample.jsonl"));
        let expected = "log:3:45: expected a request in quotes\nlog:5:62: expected a status of three digits\n\
                        log:9:21: expected a program's name and a colon\n";
        assert_eq!(errors, expected);
    }
}

#[test]
fn a_line_that_never_ends_costs_one_error() {
    let endless = io::repeat(b'x').take(5 * LONGEST_LINE as u64);
    let [out, errors] =
        converted(endless.chain(&b"\nMar  1 10:00:00 a b: caf\xE9\nMar  1 10:00:00"[..]));
    assert!(out.ends_with("\"message\":\"caf\u{FFFD}\"}\n"), "{out}");
    assert_eq!(
        errors,
        "log:1:1: this line has more than 1048576 bytes\nlog:3:16: expected a host\n"
    );
}
