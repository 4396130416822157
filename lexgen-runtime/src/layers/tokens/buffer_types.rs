//! What a buffer has to know of its scanner, whatever the lifetime of the text.

use ::core::prelude::v1::{PartialEq, Sized};

use super::cursor::buffer::OwnableText;
use super::cursor::config::Config;
use super::engine::automaton::Automaton;
use super::engine::tracking::ReadTracker;
use super::interface::actions::Actions;
use super::interface::state::StateStorage;

/// The generated `LexerTokens` implements it. Like `Actions`, it can name private types.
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

    /// These two say `false` of a type that cannot be compared.
    fn same_token(a: &Self::Token, b: &Self::Token) -> bool;

    fn same_error(a: &Self::Error, b: &Self::Error) -> bool;
}

/// Its `are_same` is that of [`Incomparable`], unless `T` can be compared.
pub struct Pair<'a, T>(pub &'a T, pub &'a T);

pub struct Incomparable;

impl<T: PartialEq> Pair<'_, T> {
    pub fn are_same(&self) -> bool {
        self.0 == self.1
    }
}

impl<T> ::core::ops::Deref for Pair<'_, T> {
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
