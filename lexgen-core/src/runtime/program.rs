//! `%option main`: a filter over the files named on the command line, or over standard input.

use core::fmt::Display;
use std::io::{self, Read, Write};
use std::process::ExitCode;

use super::error::LexerErrorKind;
use super::lexer::Lexer;
use super::location::LexerLocation;
use super::spec::Actions;
use super::spec::Text; // if whole_input

/// The files one after another, as one input.
struct Inputs {
    current: Box<dyn Read>,
    names: std::env::ArgsOs,
}

impl Inputs {
    fn new() -> Inputs {
        let mut names = std::env::args_os();
        names.next();
        let current: Box<dyn Read> =
            if names.len() == 0 { Box::new(io::stdin()) } else { Box::new(io::empty()) };
        Inputs { current, names }
    }
}

impl Read for Inputs {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let length = self.current.read(buffer)?;
            let next = if length == 0 && !buffer.is_empty() { self.names.next() } else { None };
            let Some(name) = next else { return Ok(length) };
            self.current = if name == "-" {
                Box::new(io::stdin())
            } else {
                let named = |error: io::Error| {
                    io::Error::new(error.kind(), std::format!("{name:?}: {error}"))
                };
                Box::new(std::fs::File::open(&name).map_err(named)?)
            };
        }
    }
}

fn complain(message: impl Display) -> ExitCode {
    // With standard error gone too, the status is all that is left to tell.
    core::writeln!(io::stderr(), "{message}").ok();
    ExitCode::FAILURE
}

/// Echoes unmatched input, as lex does, and reports any other error. It says whether to go on.
fn handle<E: Display>(
    kind: LexerErrorKind<E>,
    text: &[u8],
    place: impl FnOnce() -> LexerLocation,
    status: &mut ExitCode,
) -> bool {
    let kind = match kind {
        LexerErrorKind::Unmatched => match io::stdout().write_all(text) {
            Ok(()) => return true,
            Err(error) => LexerErrorKind::from(&error),
        },
        other => other,
    };
    if !core::matches!(kind, LexerErrorKind::Io { kind: io::ErrorKind::BrokenPipe, .. }) {
        *status = complain(core::format_args!("{}: {}", place(), kind));
    }
    !core::matches!(kind, LexerErrorKind::Io { .. })
}

// if stream
/// Scans the input as it arrives.
pub fn filter<S, E: Display>() -> ExitCode
where
    S: for<'a> Actions<'a, Error = E>,
    S::Extra: Default,
{
    let (mut lexer, mut status) = (Lexer::<S>::from_reader(Inputs::new()), ExitCode::SUCCESS);
    loop {
        let Some(error) = lexer.next_token().map(Result::err) else {
            io::stdout().flush().ok();
            match lexer.fill() {
                Ok(true) => continue,
                Ok(false) => return status,
                Err(error) => return complain(error.kind),
            }
        };
        if error.is_some_and(|e| {
            !handle(e.kind, lexer.text().as_ref(), || lexer.location(), &mut status)
        }) {
            return status;
        }
    }
}
// end

// if whole_input
/// Reads all the input first, for actions that look or move about in it.
pub fn filter_whole<'src, S: Actions<'src>>(input: &'src mut Vec<u8>) -> ExitCode
where
    S::Extra: Default,
    S::Error: Display,
{
    if let Err(error) = Inputs::new().read_to_end(input) {
        return complain(error);
    }
    let (text, _) = S::Text::decode(input);
    if text.as_ref().len() < input.len() {
        return complain(core::format_args!(
            "the input is not valid UTF-8 at byte {}",
            text.as_ref().len()
        ));
    }
    let (mut lexer, mut status) = (Lexer::<S>::new(text), ExitCode::SUCCESS);
    while let Some(item) = lexer.next() {
        if item.err().is_some_and(|e| {
            !handle(e.kind, lexer.text().as_ref(), || lexer.location(), &mut status)
        }) {
            break;
        }
    }
    io::stdout().flush().ok();
    status
}
// end
