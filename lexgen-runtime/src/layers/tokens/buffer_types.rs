//! The types of a buffer's scanner, for any lifetime of the text.

use ::core::prelude::v1::{PartialEq, Sized};

use super::cursor::buffer::OwnableText;
use super::cursor::config::Config;
use super::engine::automaton::Automaton;
use super::engine::tracking::ReadTracker;
use super::interface::actions::Actions;
use super::interface::state::StateStorage;

/// The generated `LexerTokens` implements this trait. Like `Actions`, it is private enough to name
/// the user's private types.
pub(in super::super::super) trait BufferTypes {
    type Token;
    type Error;
    type Extra;
    type Text: OwnableText + ?Sized;
    type InnerPrescan;
    type Config: Config<Text = Self::Text> + Automaton<Prescan = ReadTracker<Self::InnerPrescan>>;
    type Storage: StateStorage<Config = Self::Config>;
    type Context<'src>: Actions<
            'src,
            Storage = Self::Storage,
            Token = Self::Token,
            Error = Self::Error,
            Extra = Self::Extra,
        >;

    const CONFIG: Self::Config;
    /// Whether actions can read past their match, and so need the rest of the text in one piece.
    const READS_PAST_MATCH: bool;

    /// Compares two tokens. Returns `false` if their type has no `PartialEq`.
    fn same_token(a: &Self::Token, b: &Self::Token) -> bool;

    /// Compares two errors. Returns `false` if their type has no `PartialEq`.
    fn same_error(a: &Self::Error, b: &Self::Error) -> bool;
}

/// Compares two values if their type allows it. If `T` has no `PartialEq`, a call of `are_same`
/// resolves through `Deref` to that of [`Incomparable`].
pub struct MaybeComparable<'a, T>(pub &'a T, pub &'a T);

pub struct Incomparable;

impl<T: PartialEq> MaybeComparable<'_, T> {
    pub fn are_same(&self) -> bool {
        self.0 == self.1
    }
}

impl<T> ::core::ops::Deref for MaybeComparable<'_, T> {
    type Target = Incomparable;

    fn deref(&self) -> &Incomparable {
        &Incomparable
    }
}

impl Incomparable {
    pub fn are_same(&self) -> bool {
        false
    }
}
