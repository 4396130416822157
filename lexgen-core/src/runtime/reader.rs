//! A stream that pulls its own input from an `io::Read`.

use core::ops::{Deref, DerefMut};
use std::io;

use super::alloc::vec::Vec;
use super::error::LexerError;
use super::lexer::{Lexer, SpannedItem};
use super::spec::{Actions, Spec};
use super::stream::LexerFeeder;

/// Large enough to spread the cost of a refill, and small enough to stay in the cache with its copy.
const CHUNK: usize = 64 << 10;

/// A scanner over a reader. It has the methods of the feeder, such as `next_token` and `span`.
/// If tokens own their data, it is an iterator too.
pub struct LexerReader<S: Spec, R> {
    feeder: LexerFeeder<S>,
    reader: R,
    chunk: Vec<u8>,
    has_failed: bool,
}

impl<S: Actions<'static>> Lexer<'static, S> {
    /// A scanner over `reader`, with the default `extra`. The reader needs no buffering.
    pub fn from_reader<R: io::Read>(reader: R) -> LexerReader<S, R>
    where
        S::Extra: Default,
    {
        Self::from_reader_with_extra(reader, S::Extra::default())
    }

    /// A scanner over `reader`.
    pub fn from_reader_with_extra<R: io::Read>(reader: R, extra: S::Extra) -> LexerReader<S, R> {
        LexerReader {
            feeder: LexerFeeder::with_extra(extra),
            reader,
            chunk: Vec::new(),
            has_failed: false,
        }
    }
}

impl<S: Spec, R: io::Read> LexerReader<S, R> {
    /// Reads once, if all that was read has been scanned. It is `false` when no item is left.
    /// After an error it may be called again.
    pub fn fill(&mut self) -> Result<bool, LexerError<S::Error>>
    where
        S: Actions<'static>,
    {
        self.read()
    }

    #[inline(never)]
    fn read<E>(&mut self) -> Result<bool, LexerError<E>> {
        while self.feeder.is_hungry() {
            // The buffer grows with the reads, so that a short input costs little.
            let size = self.feeder.received().saturating_mul(2).clamp(4096, CHUNK);
            self.chunk.resize(size, 0);
            match self.reader.read(&mut self.chunk) {
                Ok(0) => self.feeder.finish(),
                Ok(length) => self.feeder.feed(&self.chunk[..length.min(size)]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => {
                    let at = self.feeder.received();
                    return Err(LexerError { kind: (&error).into(), span: at..at });
                }
            }
        }
        Ok(!self.feeder.is_done())
    }

    /// Each token between its two offsets, as lalrpop takes them.
    pub fn spanned(self) -> SpannedReader<S, R> {
        SpannedReader(self)
    }

    /// The next token between its two offsets, reading as much as that takes.
    #[inline(always)]
    pub fn next_spanned<T, E>(&mut self) -> Option<SpannedItem<T, E>>
    where
        S: for<'a> Actions<'a, Token = T, Error = E>,
    {
        loop {
            if let Some(item) = self.feeder.next_spanned() {
                return Some(item);
            }
            if self.has_failed {
                return None;
            }
            match self.read() {
                Ok(true) => {}
                Ok(false) => return None,
                Err(error) => {
                    self.has_failed = true;
                    return Some(Err(error));
                }
            }
        }
    }
}

impl<S: Spec, R> Deref for LexerReader<S, R> {
    type Target = LexerFeeder<S>;

    fn deref(&self) -> &LexerFeeder<S> {
        &self.feeder
    }
}

impl<S: Spec, R> DerefMut for LexerReader<S, R> {
    fn deref_mut(&mut self) -> &mut LexerFeeder<S> {
        &mut self.feeder
    }
}

impl<S, R: io::Read, T, E> Iterator for LexerReader<S, R>
where
    S: for<'a> Actions<'a, Token = T, Error = E>,
{
    type Item = Result<T, LexerError<E>>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.next_spanned().map(|item| item.map(|(_, token, _)| token))
    }
}

/// An iterator over a reader's tokens between their offsets.
pub struct SpannedReader<S: Spec, R>(LexerReader<S, R>);

impl<S, R: io::Read, T, E> Iterator for SpannedReader<S, R>
where
    S: for<'a> Actions<'a, Token = T, Error = E>,
{
    type Item = SpannedItem<T, E>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next_spanned()
    }
}
