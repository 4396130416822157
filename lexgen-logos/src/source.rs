//! The two kinds of input, `str` and `[u8]`, and whatever dereferences to one.

use core::fmt::Debug;
use core::ops::{Deref, Range};

/// Input that a lexer can scan and cut. Offsets are in bytes.
#[allow(clippy::len_without_is_empty, reason = "the methods are those of logos")]
pub trait Source {
    /// A part of the input.
    type Slice<'a>: Eq + Debug
    where
        Self: 'a;

    /// Returns the number of bytes.
    fn len(&self) -> usize;

    /// Returns the byte or the bytes at `offset`, if all of them are there.
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C>;

    /// Returns a part of the input, or `None` if the range is not in the input or cuts a character.
    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>>;

    /// Like [`slice`](Source::slice), for a range that is known to be valid.
    ///
    /// # Safety
    ///
    /// `slice` must not return `None` for the range. The sources of this crate check it anyway.
    #[cfg(not(feature = "forbid_unsafe"))]
    #[allow(unsafe_code, reason = "the signature is that of logos, and the body is safe")]
    unsafe fn slice_unchecked(&self, range: Range<usize>) -> Self::Slice<'_> {
        self.slice(range).expect("the range is not in the source")
    }

    /// Returns the first offset from `index` on that is not inside a character.
    fn find_boundary(&self, index: usize) -> usize {
        index
    }

    /// Returns whether the input can be cut at `index`.
    fn is_boundary(&self, index: usize) -> bool;
}

/// What [`Source::read`] can return: a `u8`, or a reference to an array of them.
pub trait Chunk<'source>: Copy + Eq {
    /// The number of bytes.
    const SIZE: usize;

    /// Returns the first bytes of `bytes`, if there are enough.
    fn from_slice(bytes: &'source [u8]) -> Option<Self>;
}

impl Chunk<'_> for u8 {
    const SIZE: usize = 1;

    #[inline]
    fn from_slice(bytes: &[u8]) -> Option<u8> {
        bytes.first().copied()
    }
}

impl<'source, const N: usize> Chunk<'source> for &'source [u8; N] {
    const SIZE: usize = N;

    #[inline]
    fn from_slice(bytes: &'source [u8]) -> Option<Self> {
        bytes.first_chunk()
    }
}

impl Source for [u8] {
    type Slice<'a> = &'a [u8];

    #[inline]
    fn len(&self) -> usize {
        <[u8]>::len(self)
    }

    #[inline]
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        C::from_slice(self.get(offset..)?)
    }

    #[inline]
    fn slice(&self, range: Range<usize>) -> Option<&[u8]> {
        self.get(range)
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        index <= self.len()
    }
}

impl Source for str {
    type Slice<'a> = &'a str;

    #[inline]
    fn len(&self) -> usize {
        str::len(self)
    }

    #[inline]
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        self.as_bytes().read(offset)
    }

    #[inline]
    fn slice(&self, range: Range<usize>) -> Option<&str> {
        self.get(range)
    }

    fn find_boundary(&self, index: usize) -> usize {
        (index..self.len()).find(|&at| self.is_char_boundary(at)).unwrap_or(self.len())
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        self.is_char_boundary(index)
    }
}

impl<P: Deref<Target: Source>> Source for P {
    type Slice<'a>
        = <P::Target as Source>::Slice<'a>
    where
        P: 'a;

    fn len(&self) -> usize {
        P::Target::len(self)
    }

    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        P::Target::read(self, offset)
    }

    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>> {
        P::Target::slice(self, range)
    }

    fn find_boundary(&self, index: usize) -> usize {
        P::Target::find_boundary(self, index)
    }

    fn is_boundary(&self, index: usize) -> bool {
        P::Target::is_boundary(self, index)
    }
}
