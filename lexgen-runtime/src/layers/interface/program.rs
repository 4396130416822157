//! The program that `%option main` makes: a filter over the files named on the command line, or
//! over standard input.

use ::core::fmt::Display;
use ::core::prelude::v1::{
    Default, Err, ExactSizeIterator, FnOnce, Iterator, None, Ok, Option, Result, Sized, Some,
};
use ::std::boxed::Box;
use ::std::io::{self, Read, Write};
use ::std::process::ExitCode;
use ::std::string::ToString;
use ::std::vec::Vec;

use super::cursor::buffer::OwnableText;
use super::cursor::config::Config;
use super::cursor::location::LexerLocation;
use super::error::{LexerError, LexerErrorKind};
use super::state::ParserControls;

impl<Cfg: Config> ParserControls<'_, Cfg> {
    /// Lets the scanner give unmatched input in large pieces, since the program only copies it.
    pub fn allow_split_unmatched(self) {
        self.0.allow_split_unmatched();
    }
}

/// Reads the files one after another, as one input.
pub struct InputFiles {
    current: Box<dyn Read>,
    names: ::std::env::ArgsOs,
}

impl Default for InputFiles {
    fn default() -> InputFiles {
        let mut names = ::std::env::args_os();
        names.next();
        let current: Box<dyn Read> =
            if names.len() == 0 { Box::new(io::stdin()) } else { Box::new(io::empty()) };
        InputFiles { current, names }
    }
}

impl Read for InputFiles {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let length = self.current.read(buffer)?;
            let next = if length == 0 && !buffer.is_empty() { self.names.next() } else { None };
            let Some(name) = next else { return Ok(length) };
            self.current = if name == "-" {
                Box::new(io::stdin())
            } else {
                let named = |error: io::Error| {
                    io::Error::new(error.kind(), ::std::format!("{name:?}: {error}"))
                };
                Box::new(::std::fs::File::open(&name).map_err(named)?)
            };
        }
    }
}

/// Reports the program's errors, and remembers them for its exit status.
#[derive(Default)]
pub struct FilterProgram {
    has_failed: bool,
    has_ended: bool,
}

impl FilterProgram {
    fn report(&mut self, message: impl Display) {
        // If standard error fails too, only the exit status can report the error.
        ::core::writeln!(io::stderr(), "{message}").ok();
        self.has_failed = true;
    }

    /// Reads all the input into `bytes`, for actions that cannot run on a stream.
    pub fn read_all<'a, T: OwnableText + ?Sized>(
        &mut self,
        bytes: &'a mut Vec<u8>,
    ) -> Option<&'a T> {
        if let Err(error) = InputFiles::default().read_to_end(bytes) {
            self.report(error);
            return None;
        }
        let text = T::decode(bytes).text;
        if text.length() < bytes.len() {
            let at = text.length();
            self.report(::core::format_args!("the input is not valid UTF-8 at byte {at}"));
            return None;
        }
        Some(text)
    }

    /// Calls `fill`, and returns whether there is more to scan. The output is flushed first, since
    /// `fill` may wait for input.
    pub fn refill<E: Display>(
        &mut self,
        fill: impl FnOnce() -> Result<bool, LexerError<E>>,
    ) -> bool {
        io::stdout().flush().ok();
        if self.has_ended {
            return false;
        }
        fill().unwrap_or_else(|error| {
            self.report(error.kind);
            false
        })
    }

    /// Echoes unmatched input, as lex does, and reports any other error. Returns whether to go on.
    pub fn handle<E: Display>(
        &mut self,
        mut kind: LexerErrorKind<E>,
        text: &[u8],
        location: impl FnOnce() -> LexerLocation,
    ) -> bool {
        if let LexerErrorKind::Unmatched = kind {
            let Err(error) = io::stdout().write_all(text) else { return true };
            kind = LexerErrorKind::Io { kind: error.kind(), message: error.to_string() };
        }
        if !::core::matches!(kind, LexerErrorKind::Io { kind: io::ErrorKind::BrokenPipe, .. }) {
            self.report(::core::format_args!("{}: {}", location(), kind));
        }
        self.has_ended = ::core::matches!(kind, LexerErrorKind::Io { .. });
        !self.has_ended
    }

    pub fn status(self) -> ExitCode {
        io::stdout().flush().ok();
        if self.has_failed { ExitCode::FAILURE } else { ExitCode::SUCCESS }
    }
}
