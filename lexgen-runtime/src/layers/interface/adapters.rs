//! Tokens in the forms that parser generators take.

use ::core::fmt;
use ::core::ops::Range;
use ::core::prelude::v1::{Err, FnMut, Iterator, Ok, Option, Result, Some};

use super::engine::matcher::cold_path;

/// An iterator that knows where its last item is.
#[doc(hidden)]
pub trait Spans {
    fn span_of_last(&self) -> Range<usize>;
}

/// Returns the `item` that a call out of line has found, and marks that path as rare.
///
/// Taking the item apart keeps the call from writing straight to the caller's result, which would
/// then have to be in memory for every token.
#[inline(always)]
pub fn after_slow_path<T, E>(item: Option<Result<T, E>>) -> Option<Result<T, E>> {
    cold_path();
    let token = match item? {
        Ok(token) => token,
        Err(error) => return Some(Err(error)),
    };
    Some(Ok(token))
}

/// Puts a token between its start and its end, which is the form that LALRPOP takes.
#[inline(always)]
pub fn with_offsets<T, E>(item: Result<T, E>, span: Range<usize>) -> Result<(usize, T, usize), E> {
    item.map(|token| (span.start, token, span.end))
}

/// An iterator over triples of a start offset, a token and an end offset.
#[derive(Clone, Debug)]
pub struct Spanned<L>(L);

pub fn spanned<L>(lexer: L) -> Spanned<L> {
    Spanned(lexer)
}

impl<T, E, L: Iterator<Item = Result<T, E>> + Spans> Iterator for Spanned<L> {
    type Item = Result<(usize, T, usize), E>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        Some(with_offsets(self.0.next()?, self.0.span_of_last()))
    }
}

/// An iterator over tokens with their spans, which converts each error to a token.
#[derive(Clone)]
pub struct Recovering<L, F> {
    lexer: L,
    recover: F,
}

pub fn recovering<L, F>(lexer: L, recover: F) -> Recovering<L, F> {
    Recovering { lexer, recover }
}

impl<T, E, L, F> Iterator for Recovering<L, F>
where
    L: Iterator<Item = Result<T, E>> + Spans,
    F: FnMut(E) -> T,
{
    type Item = (T, Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let token = self.lexer.next()?.unwrap_or_else(&mut self.recover);
        Some((token, self.lexer.span_of_last()))
    }
}

impl<L: fmt::Debug, F> fmt::Debug for Recovering<L, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recovering").field("lexer", &self.lexer).finish_non_exhaustive()
    }
}

/// States that two types are equal. With it, a public `Iterator` can yield a token type that is
/// private.
pub trait Is {
    /// The type itself.
    type Type;

    /// Returns the value unchanged.
    fn itself(self) -> Self::Type;
}

impl<T> Is for T {
    type Type = T;

    #[inline(always)]
    fn itself(self) -> T {
        self
    }
}
