//! Feeds a stream from an `io::Read`.

use ::core::prelude::v1::{Default, Err, None, Ok, Option, Ord, Result, Sized};
use ::std::io;
use ::std::string::ToString;
use ::std::vec::Vec;

use super::cursor::buffer::OwnableText;
use super::cursor::config::Config;
use super::error::{LexerError, LexerErrorKind};
use super::feeder::{Feeder, Peeked};
use super::state::StateStorage;

/// The buffer grows with the reads, so that a short input costs little.
const FIRST_CHUNK: usize = 3000;
/// Large enough to spread the cost of a refill, and small enough to stay in the cache with its copy.
/// It is no whole number of pages: a copy between buffers that lie that far apart can be very slow.
const LARGEST_CHUNK: usize = 60_000;

#[derive(Clone)]
pub struct Source<R> {
    reader: R,
    chunk: Vec<u8>,
    /// Whether the last read failed, and its error was an iterator's item.
    has_failed: bool,
}

impl<R> Source<R> {
    pub fn new(reader: R) -> Self {
        Source { reader, chunk: Vec::new(), has_failed: false }
    }

    pub fn into_inner(self) -> R {
        self.reader
    }
}

impl<R: io::Read> Source<R> {
    /// Reads once, if all that was read has been scanned. It says whether any item may be left.
    #[inline(never)]
    pub fn fill<T, B, H, X, P, E>(
        &mut self,
        feeder: &mut Feeder<B, H, X, P>,
    ) -> Result<bool, LexerError<E>>
    where
        T: OwnableText<Buffer = B> + ?Sized,
        B: ::core::ops::Deref<Target = T> + Default,
        H: StateStorage<Config: Config<Text = T>>,
        P: Peeked,
    {
        self.has_failed = false;
        while feeder.is_hungry() {
            let size = feeder.received().saturating_mul(2).clamp(FIRST_CHUNK, LARGEST_CHUNK);
            self.chunk.resize(size, 0);
            match self.reader.read(&mut self.chunk) {
                Ok(0) => feeder.finish(),
                Ok(length) => feeder.feed(&self.chunk[..length.min(size)]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => {
                    let at = feeder.received();
                    return Err(LexerError { kind: io_error(&error), span: at..at });
                }
            }
        }
        Ok(!feeder.is_done())
    }

    /// `None` when an iterator has to end: at the end of input, or after it has yielded an error.
    pub fn fill_for_iterator<T, B, H, X, P, E>(
        &mut self,
        feeder: &mut Feeder<B, H, X, P>,
    ) -> Option<Result<(), LexerError<E>>>
    where
        T: OwnableText<Buffer = B> + ?Sized,
        B: ::core::ops::Deref<Target = T> + Default,
        H: StateStorage<Config: Config<Text = T>>,
        P: Peeked,
    {
        if self.has_failed {
            return None;
        }
        let outcome = self.fill(feeder);
        self.has_failed = outcome.is_err();
        outcome.map(|goes_on| goes_on.then_some(())).transpose()
    }
}

fn io_error<E>(error: &io::Error) -> LexerErrorKind<E> {
    LexerErrorKind::Io { kind: error.kind(), message: error.to_string() }
}
