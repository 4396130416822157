//! The text that a buffer is made from, either in one piece or in the chunks of a rope.

use ::core::marker::PhantomData;
use ::core::ops::Range;
use ::core::prelude::v1::{Default, FnMut, Iterator, Ord, Sized};

use super::cursor::buffer::OwnableText;

/// A text that can be read piece by piece.
pub trait TextSource<T: OwnableText + ?Sized> {
    fn length(&self) -> usize;

    /// Returns the chunk that holds the byte at `at`, and the offset at which it starts.
    fn chunk(&mut self, at: usize) -> (&T, usize);

    /// Returns at least `wanted` bytes from `start` on, unless the text ends first. They may be a
    /// copy.
    fn window(&mut self, start: usize, wanted: usize) -> &T;

    /// Returns how many bytes `window` has copied since this was last called.
    fn take_copied_bytes(&mut self) -> usize {
        0
    }

    fn is_boundary(&mut self, at: usize) -> bool {
        if at == self.length() {
            return true;
        }
        let (chunk, start) = self.chunk(at);
        chunk.slice(at - start..at - start).is_some()
    }

    /// Calls `visit` with each piece of `range`, in order.
    fn visit(&mut self, range: Range<usize>, mut visit: impl FnMut(&[u8])) {
        let mut at = range.start;
        while at < range.end {
            let (chunk, start) = self.chunk(at);
            let end = range.end.min(start + chunk.length());
            visit(&chunk.as_ref()[at - start..end - start]);
            at = end;
        }
    }
}

/// Returns a chunk from the offset `at` in the text on. Panics if that is inside a character, since
/// a scan from there could never advance.
fn rest_of_chunk<T: OwnableText + ?Sized>(chunk: &T, chunk_start: usize, at: usize) -> &T {
    let rest = chunk.after(at - chunk_start);
    ::core::assert!(
        at + rest.length() == chunk_start + chunk.length(),
        "the text is not that of the tokens: byte {} is inside a character",
        at
    );
    rest
}

/// A text in one piece.
pub struct WholeText<'a, T: ?Sized>(pub &'a T);

impl<T: OwnableText + ?Sized> TextSource<T> for WholeText<'_, T> {
    fn length(&self) -> usize {
        self.0.length()
    }

    fn chunk(&mut self, _: usize) -> (&T, usize) {
        (self.0, 0)
    }

    fn window(&mut self, start: usize, _: usize) -> &T {
        rest_of_chunk(self.0, 0, start)
    }
}

/// A text whose chunks come from the user's function `F`. A window that spans several is copied to
/// a buffer of type `B`.
pub struct Chunks<'t, F, B> {
    length: usize,
    chunk_at: F,
    copy: B,
    copied_bytes: usize,
    chunks: PhantomData<&'t ()>,
}

impl<F, B: Default> Chunks<'_, F, B> {
    pub fn new(length: usize, chunk_at: F) -> Self {
        Chunks { length, chunk_at, copy: B::default(), copied_bytes: 0, chunks: PhantomData }
    }
}

/// Returns the user's chunk, or panics if it does not hold the byte at `at`.
fn checked_chunk<T: OwnableText + ?Sized>(
    (chunk, start): (&T, usize),
    at: usize,
    length: usize,
) -> (&T, usize) {
    let end = start.saturating_add(chunk.length());
    ::core::assert!(
        start <= at && at < end && end <= length,
        "the chunk for byte {} of {} was given as {}..{}",
        at,
        length,
        start,
        end
    );
    (chunk, start)
}

impl<'t, T, B, F> TextSource<T> for Chunks<'t, F, B>
where
    T: OwnableText<Buffer = B> + ?Sized,
    B: ::core::ops::Deref<Target = T>,
    F: FnMut(usize) -> (&'t T, usize),
{
    fn length(&self) -> usize {
        self.length
    }

    fn chunk(&mut self, at: usize) -> (&T, usize) {
        checked_chunk((self.chunk_at)(at), at, self.length)
    }

    fn window(&mut self, start: usize, wanted: usize) -> &T {
        let end = self.length.min(start.saturating_add(wanted));
        let old_length = self.copy.length();
        T::replace(&mut self.copy, 0..old_length, T::EMPTY);
        let mut at = start;
        while at < end {
            let (chunk, chunk_start) = checked_chunk((self.chunk_at)(at), at, self.length);
            let rest = rest_of_chunk(chunk, chunk_start, at);
            if at == start && start + rest.length() >= end {
                return rest;
            }
            // A chunk can be much longer than is wanted, so it is cut at the first boundary that
            // gives enough.
            let part =
                (end - at..rest.length()).find_map(|length| rest.slice(0..length)).unwrap_or(rest);
            T::append(&mut self.copy, part);
            at += part.length();
        }
        self.copied_bytes += self.copy.length();
        &self.copy
    }

    fn take_copied_bytes(&mut self) -> usize {
        ::core::mem::take(&mut self.copied_bytes)
    }
}
