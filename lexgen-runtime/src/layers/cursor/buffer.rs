//! Text that a scanner owns: a stream's window, and what actions add to the input.

extern crate alloc;

use ::core::ops::{Deref, Range};
use ::core::prelude::v1::{Clone, Default, Iterator, None, Option, Ord, Sized};

use self::alloc::{string::String, vec::Vec};
use super::text::Text;

/// The longest prefix of some bytes that is valid text.
#[derive(Debug)]
pub struct Decoded<'a, T: ?Sized> {
    pub text: &'a T,
    /// The length of the invalid sequence after the text. If there is none, any further bytes are
    /// an incomplete character.
    pub invalid: Option<usize>,
}

/// A kind of text that has an owned form.
pub trait OwnableText: Text {
    /// `String` or `Vec<u8>`.
    type Buffer: Clone + Default + Deref<Target = Self>;

    fn replace(buffer: &mut Self::Buffer, range: Range<usize>, with: &Self);

    fn append(buffer: &mut Self::Buffer, text: &Self);

    fn decode(bytes: &[u8]) -> Decoded<'_, Self>;

    fn to_buffer(&self) -> Self::Buffer {
        let mut buffer = Self::Buffer::default();
        Self::append(&mut buffer, self);
        buffer
    }
}

impl OwnableText for str {
    type Buffer = String;

    fn replace(buffer: &mut String, range: Range<usize>, with: &str) {
        buffer.replace_range(range, with);
    }

    fn append(buffer: &mut String, text: &str) {
        buffer.push_str(text);
    }

    fn decode(bytes: &[u8]) -> Decoded<'_, str> {
        // Leaving out an incomplete last character beforehand saves validating all the rest twice.
        // The leading ones of a character's first byte give its length.
        let is_incomplete =
            |&present: &usize| bytes[bytes.len() - present].leading_ones() as usize > present;
        let incomplete = (1..=bytes.len().min(3)).find(is_incomplete).unwrap_or(0);
        let text = ::core::str::from_utf8(&bytes[..bytes.len() - incomplete])
            .or_else(|error| ::core::str::from_utf8(&bytes[..error.valid_up_to()]))
            .unwrap_or_default();
        let next = &bytes[text.len()..bytes.len().min(text.len() + 4)];
        let invalid = ::core::str::from_utf8(next).err().and_then(|error| error.error_len());
        Decoded { text, invalid }
    }
}

impl OwnableText for [u8] {
    type Buffer = Vec<u8>;

    fn replace(buffer: &mut Vec<u8>, range: Range<usize>, with: &[u8]) {
        buffer.splice(range, with.iter().copied());
    }

    fn append(buffer: &mut Vec<u8>, text: &[u8]) {
        buffer.extend_from_slice(text);
    }

    fn decode(bytes: &[u8]) -> Decoded<'_, [u8]> {
        Decoded { text: bytes, invalid: None }
    }
}
