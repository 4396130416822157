//! What a generated scanner supplies to the rest of this code.

use core::convert::Infallible;
use core::ops::Range;

use super::alloc::{borrow::ToOwned, string::String, vec::Vec}; // if alloc
use super::context::{Glance, LexerContext};
use super::error::LexerError;
use super::outcome::Yield;
use super::portable::Primitives;
use super::tables::Automaton;

/// The part of a spec that outlasts any one buffer of input.
pub trait Spec: Sized {
    type Automaton: Automaton + 'static;
    type Text: Text + ?Sized + 'static;
    type Mode: Copy + Eq + 'static;
    type Extra;
    /// The lexer's `Item`, named without the input's lifetime. // if emit
    type Queued; // if emit

    const AUTOMATON: &'static Self::Automaton;
    const MODES: &'static [Self::Mode];
    /// The action at the end of input, for each mode.
    const EOF_ACTIONS: &'static [Option<u32>];
    const SKIPS_BOM: bool;
    const STACK_LIMIT: usize; // if stack
    const INCLUDE_LIMIT: usize; // if edits

    fn mode_number(mode: Self::Mode) -> u32;
}

/// A spec's actions, on input that lives for `'src`.
pub trait Actions<'src>: Spec {
    type Token;
    type Error;

    /// How many actions, from `FIRST_ACTION` on, are *simple*: they only name a token, first without
    /// its text and then with it. Each group compiles to a table, in place of a jump that is hard
    /// to predict.
    const WITHOUT_TEXT: u32;
    const WITH_TEXT: u32;
    /// The mode that each simple action begins. It is empty if none does.
    const BEGINS: &'static [Option<Self::Mode>];

    fn without_text(action: u32, lex: &Glance<'src, Self>) -> Yield<Self::Token, Infallible>;

    fn with_text(action: u32, lex: &Glance<'src, Self>) -> Yield<Self::Token, Infallible>;

    fn act(action: u32, lex: &mut LexerContext<'src, Self>) -> Yield<Self::Token, Self::Error>;

    // if emit
    fn queued(item: Item<'src, Self>) -> Self::Queued;

    fn unqueued(item: Self::Queued) -> Item<'src, Self>;
    // end
}

pub type Item<'src, S> =
    Result<<S as Actions<'src>>::Token, LexerError<<S as Actions<'src>>::Error>>;

/// `str` or `[u8]`.
pub trait Text: AsRef<[u8]> {
    /// `char` or `u8`.
    type Unit;

    /// The first character, and its length.
    fn first(&self) -> Option<(Self::Unit, usize)>;

    fn get(&self, range: Range<usize>) -> Option<&Self>;

    fn empty<'a>() -> &'a Self;

    /// A range that a scanning loop has found, or that has been checked.
    fn matched<P: Primitives>(&self, range: Range<usize>) -> &Self;

    // if alloc
    type Buffer: Clone + Default + core::ops::Deref<Target = Self>;

    fn to_buffer(&self) -> Self::Buffer;

    fn replace(buffer: &mut Self::Buffer, range: Range<usize>, with: &Self);

    /// The valid start of `bytes`, and the length of an invalid sequence after it. Without one,
    /// whatever is left is the beginning of a character.
    fn decode(bytes: &[u8]) -> (&Self, Option<usize>);
    // end
}

impl Text for str {
    type Unit = char;

    fn first(&self) -> Option<(char, usize)> {
        self.chars().next().map(|c| (c, c.len_utf8()))
    }

    fn get(&self, range: Range<usize>) -> Option<&str> {
        str::get(self, range)
    }

    fn empty<'a>() -> &'a str {
        ""
    }

    #[inline(always)]
    fn matched<P: Primitives>(&self, range: Range<usize>) -> &str {
        P::text(self, range.start, range.end)
    }

    // if alloc
    type Buffer = String;

    fn to_buffer(&self) -> String {
        self.to_owned()
    }

    fn replace(buffer: &mut String, range: Range<usize>, with: &str) {
        if range.start == buffer.len() {
            buffer.push_str(with);
        } else {
            buffer.replace_range(range, with);
        }
    }

    fn decode(bytes: &[u8]) -> (&str, Option<usize>) {
        // Leaving a cut character out beforehand saves checking all the rest twice.
        let is_cut = |(back, &byte): (usize, &u8)| {
            (byte.leading_ones() as usize > back + 1).then_some(back + 1)
        };
        let cut = bytes.iter().rev().take(3).enumerate().find_map(is_cut).unwrap_or(0);
        let valid = core::str::from_utf8(&bytes[..bytes.len() - cut])
            .or_else(|error| core::str::from_utf8(&bytes[..error.valid_up_to()]))
            .unwrap_or_default();
        let next = &bytes[valid.len()..bytes.len().min(valid.len() + 4)];
        (valid, core::str::from_utf8(next).err().and_then(|error| error.error_len()))
    }
    // end
}

impl Text for [u8] {
    type Unit = u8;

    fn first(&self) -> Option<(u8, usize)> {
        self.iter().next().map(|&byte| (byte, 1))
    }

    fn get(&self, range: Range<usize>) -> Option<&[u8]> {
        <[u8]>::get(self, range)
    }

    fn empty<'a>() -> &'a [u8] {
        &[]
    }

    #[inline(always)]
    fn matched<P: Primitives>(&self, range: Range<usize>) -> &[u8] {
        &self[range]
    }

    // if alloc
    type Buffer = Vec<u8>;

    fn to_buffer(&self) -> Vec<u8> {
        self.to_owned()
    }

    fn replace(buffer: &mut Vec<u8>, range: Range<usize>, with: &[u8]) {
        if range.start == buffer.len() {
            buffer.extend_from_slice(with);
        } else {
            buffer.splice(range, with.iter().copied());
        }
    }

    fn decode(bytes: &[u8]) -> (&[u8], Option<usize>) {
        (bytes, None)
    }
    // end
}
