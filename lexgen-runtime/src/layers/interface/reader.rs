//! Feeds a stream from an `io::Read`.

use ::core::prelude::v1::{Default, Err, None, Ok, Option, Ord, Result, Sized};
use ::std::io;
use ::std::string::ToString;
use ::std::vec::Vec;

use super::cursor::buffer::OwnableText;
use super::cursor::config::Config;
use super::error::{LexerError, LexerErrorKind};
use super::feeder::{Feeder, PeekSlot};
use super::state::StateStorage;

/// The size of the first read. Later ones grow, so that a short input costs little.
const FIRST_CHUNK: usize = 3000;
/// This is large enough to spread the cost of a read, and small enough to stay in the cache with
/// its copy. It is not a multiple of the page size, because a copy between buffers that lie a whole
/// number of pages apart can be very slow.
const LARGEST_CHUNK: usize = 60_000;

/// A reader, and the buffer that it reads into.
#[derive(Clone)]
pub struct ChunkReader<R> {
    reader: R,
    chunk: Vec<u8>,
    /// Whether an iterator has just yielded the error of a read, and so has to end.
    has_failed: bool,
}

impl<R> ChunkReader<R> {
    pub fn new(reader: R) -> Self {
        ChunkReader { reader, chunk: Vec::new(), has_failed: false }
    }

    pub fn into_inner(self) -> R {
        self.reader
    }
}

impl<R: io::Read> ChunkReader<R> {
    /// Reads once, if all that was read before has been scanned. Returns whether any item may be
    /// left.
    #[inline(never)]
    pub fn fill<T, B, S, X, P, E>(
        &mut self,
        feeder: &mut Feeder<B, S, X, P>,
    ) -> Result<bool, LexerError<E>>
    where
        T: OwnableText<Buffer = B> + ?Sized,
        B: ::core::ops::Deref<Target = T> + Default,
        S: StateStorage<Config: Config<Text = T>>,
        P: PeekSlot,
    {
        self.has_failed = false;
        while feeder.needs_input() {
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

    /// Like `fill`, but returns `None` when an iterator has to end: at the end of input, or after
    /// it has yielded an error.
    pub fn fill_for_iterator<T, B, S, X, P, E>(
        &mut self,
        feeder: &mut Feeder<B, S, X, P>,
    ) -> Option<Result<(), LexerError<E>>>
    where
        T: OwnableText<Buffer = B> + ?Sized,
        B: ::core::ops::Deref<Target = T> + Default,
        S: StateStorage<Config: Config<Text = T>>,
        P: PeekSlot,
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
