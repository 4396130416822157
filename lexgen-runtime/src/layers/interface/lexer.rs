//! The scanner over input that is all in memory.

use ::core::marker::PhantomData;
use ::core::mem;
use ::core::prelude::v1::{AsRef, None, Option, Result, Some};

use super::actions::{self, Actions};
use super::context::Context;
use super::cursor::stepping::Cursor;
use super::engine::ids::ModeId;
use super::error::LexerError;
use super::state::{ParserControls, ScannerView, StateStorage, TextOf};

/// An iterator over the items of a text. `C` is the generated context, and `I` is the type of an
/// item.
#[derive(Clone)]
pub struct Lexer<'src, C, I> {
    pub(super) lex: C,
    peeked: Option<I>,
    input: PhantomData<&'src ()>,
}

impl<'src, C, S, T, E> Lexer<'src, C, Result<T, LexerError<E>>>
where
    C: Actions<'src, Storage = S, Token = T, Error = E>,
    S: StateStorage,
{
    #[inline(always)]
    pub fn new(config: S::Config, input: &'src TextOf<S>, extra: C::Extra) -> Self {
        Self::with_cursor(Cursor::new(config, input), input, extra)
    }

    #[inline(always)]
    pub(super) fn with_cursor(
        cursor: Cursor<S::Config>,
        input: &'src TextOf<S>,
        extra: C::Extra,
    ) -> Self {
        let lex = C::from_parts(extra, Context { input, storage: S::new(cursor) });
        Lexer { lex, peeked: None, input: PhantomData }
    }

    /// Restarts the scan at `offset`. Returns `None` if that is past the end or inside a character.
    pub fn starting_at(self, offset: usize, mode: ModeId) -> Option<Self> {
        let (extra, Context { input, mut storage }) = self.lex.into_parts();
        let cursor = storage.state_mut().cursor.restarted(input, offset, mode)?;
        Some(Self::with_cursor(cursor, input, extra))
    }

    #[inline(always)]
    pub fn next_item(&mut self) -> Option<Result<T, LexerError<E>>> {
        if self.peeked.is_some() {
            return self.peeked.take();
        }
        let input = self.lex.context().input;
        actions::next::<C>(&mut self.lex, input)
    }

    #[inline]
    pub fn peek(&mut self) -> Option<&Result<T, LexerError<E>>> {
        if self.peeked.is_none() {
            self.peeked = self.next_item();
        }
        self.peeked.as_ref()
    }

    #[inline(always)]
    pub fn view<'a>(&'a self) -> ScannerView<'a, 'src, S>
    where
        'src: 'a,
    {
        self.lex.context().view()
    }

    #[inline(always)]
    pub fn controls<'a>(&'a mut self) -> ParserControls<'a, S::Config>
    where
        'src: 'a,
        S: 'a,
    {
        ParserControls(self.lex.context_mut().cursor())
    }

    pub fn bump(&mut self, length: usize) -> bool {
        let input = self.lex.context().input;
        self.controls().request(|cursor| cursor.bump(input, length))
    }

    pub fn rescan(&mut self, mode: ModeId) -> bool {
        let Context { input, storage } = self.lex.context_mut();
        let was_possible = storage.state_mut().rescan(input, mode);
        if was_possible {
            self.peeked = None;
        }
        was_possible
    }

    /// Goes back to `checkpoint`, and keeps the lines that have been counted since.
    #[track_caller]
    pub fn rewind(&mut self, checkpoint: Self) {
        let own = self.lex.context().input.as_ref();
        let saved = checkpoint.lex.context().input.as_ref();
        let is_same_input = ::core::ptr::eq(own, saved) || own == saved;
        ::core::assert!(is_same_input, "a lexer cannot be rewound to a checkpoint of another text");
        let mut later = mem::replace(self, checkpoint);
        self.lex.context_mut().cursor().reuse_line_count(later.lex.context_mut().cursor());
    }

    #[inline(always)]
    pub fn extra(&self) -> &C::Extra {
        self.lex.extra()
    }

    #[inline(always)]
    pub fn extra_mut(&mut self) -> &mut C::Extra {
        self.lex.extra_mut()
    }

    pub fn into_extra(self) -> C::Extra {
        self.lex.into_parts().0
    }
}
