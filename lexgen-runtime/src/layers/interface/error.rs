//! What a scanner yields in place of a token.

use ::core::fmt;
use ::core::ops::Range;
use ::core::prelude::v1::Clone;

use super::cursor::stepping::Fault;
use super::platform::{IoKind, IoMessage};

/// An error, and the bytes of input that it concerns.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LexerError<E> {
    /// What went wrong.
    pub kind: LexerErrorKind<E>,
    /// Where, in bytes from the start of the input.
    pub span: Range<usize>,
}

/// What went wrong. Scanning goes on after any of these, unless it says otherwise.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LexerErrorKind<E> {
    /// No rule matches here. The option `unmatched` says how much input one such error covers.
    Unmatched,
    /// An action failed, or called `report`.
    Action(E),
    /// An action asked `lex` for something impossible, such as popping an empty stack.
    Misuse(&'static str),
    /// The scanner would have looped without advancing. It skips one character.
    Stalled,
    /// A stream's bytes are not UTF-8.
    InvalidUtf8,
    /// On a stream, a match, or a try at one, is longer than the token limit.
    TooLong,
    /// The input has fewer bytes than `lex.take` has asked for. Only a scanner that calls it has this.
    #[cfg(true)]
    Truncated,
    /// Reading or echoing failed; this needs `std`. An iterator over a reader ends after this.
    Io {
        /// The kind of the `std::io::Error`.
        kind: IoKind,
        /// Its message.
        message: IoMessage,
    },
}

impl<E> LexerError<E> {
    /// An error of your own making, as a parser or a test may need.
    pub const fn new(kind: LexerErrorKind<E>, span: Range<usize>) -> Self {
        LexerError { kind, span }
    }

    /// What went wrong.
    pub const fn kind(&self) -> &LexerErrorKind<E> {
        &self.kind
    }

    /// Where, in bytes from the start of the input.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}

/// Returns the error for a fault of the cursor's.
pub(super) fn error_of_fault<E>(fault: Fault, span: Range<usize>) -> LexerError<E> {
    let kind = match fault {
        Fault::Unmatched => LexerErrorKind::Unmatched,
        Fault::Stalled => LexerErrorKind::Stalled,
        Fault::TooLong => LexerErrorKind::TooLong,
        Fault::InvalidUtf8 => LexerErrorKind::InvalidUtf8,
        #[cfg(true)]
        Fault::Truncated => LexerErrorKind::Truncated,
        // This is `TakeCutsCharacter`. The wildcard covers `Truncated` in a scanner that never takes.
        _ => LexerErrorKind::Misuse("`take` would cut a character"),
    };
    LexerError { kind, span }
}

impl<E: fmt::Display> fmt::Display for LexerErrorKind<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            LexerErrorKind::Unmatched => "no rule matches the input",
            LexerErrorKind::Action(error) => return error.fmt(f),
            LexerErrorKind::Misuse(what) => what,
            LexerErrorKind::Stalled => "the scanner is not advancing",
            LexerErrorKind::InvalidUtf8 => "the input is not valid UTF-8",
            LexerErrorKind::TooLong => "a token is longer than the limit",
            #[cfg(true)]
            LexerErrorKind::Truncated => "the input ends too soon",
            LexerErrorKind::Io { message, .. } => return fmt::Display::fmt(message, f),
        })
    }
}

impl<E: fmt::Display> fmt::Display for LexerError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        ::core::write!(f, "{} at {}..{}", self.kind, self.span.start, self.span.end)
    }
}

impl<E: fmt::Debug + fmt::Display> ::core::error::Error for LexerError<E> {}
