//! Provides `lex.opened_at()`: the span of the match that entered the current mode.

use ::core::ops::Range;
use ::core::prelude::v1::{Option, Some};

use super::config::{Config, Opening};
use super::stepping::Cursor;

/// The start and the end of a match in the whole input. Unlike a `Range`, it is `Copy`.
#[derive(Clone, Copy, Default)]
pub struct OpeningSpan(Option<(usize, usize)>);

impl Opening for OpeningSpan {
    #[inline(always)]
    fn at(span: Range<usize>) -> OpeningSpan {
        OpeningSpan(Some((span.start, span.end)))
    }

    #[inline(always)]
    fn span(self) -> Option<Range<usize>> {
        self.0.map(|(start, end)| start..end)
    }
}

impl<Cfg: Config<Opening = OpeningSpan>> Cursor<Cfg> {
    pub fn opened_at(&self) -> Range<usize> {
        self.opening.span().unwrap_or(0..0)
    }
}
