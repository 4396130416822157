//! The trait of an enum of tokens, and the lexer that yields them.

use core::fmt::{self, Debug};
use core::ops::{Deref, DerefMut, Range};

use lexgen_runtime::engine::ids::Match;
use lexgen_runtime::engine::window::WindowEdge;

use crate::automaton::Compiled;
use crate::position::Position;
use crate::source::Source;

/// Where a token is in its source, in bytes.
pub type Span = Range<usize>;

/// An enum of tokens. `#[derive(Logos)]` implements it.
pub trait Logos<'source>: Sized {
    /// State for the callbacks: the type in `#[logos(extras = ..)]`, or `()`.
    type Extras;

    /// `str`, or with `#[logos(utf8 = false)]` `[u8]`.
    type Source: Source + ?Sized + 'source;

    /// The type in `#[logos(error = ..)]`, or `()`. Its default stands for unmatched input.
    type Error: Default + Clone + PartialEq + Debug + 'source;

    /// Scans one token, from the start of the lexer's span. [`Lexer::next`] calls it.
    fn lex(lexer: &mut Lexer<'source, Self>) -> Option<Result<Self, Self::Error>>;

    /// The same as [`Lexer::new`].
    #[inline]
    fn lexer(source: &'source Self::Source) -> Lexer<'source, Self>
    where
        Self::Extras: Default,
    {
        Lexer::new(source)
    }

    /// The same as [`Lexer::with_extras`].
    #[inline]
    fn lexer_with_extras(
        source: &'source Self::Source,
        extras: Self::Extras,
    ) -> Lexer<'source, Self> {
        Lexer::with_extras(source, extras)
    }

    #[doc(hidden)]
    fn __compiled() -> &'static Compiled {
        unreachable!("only a derived `lex` reads tables")
    }

    #[doc(hidden)]
    fn __direct(_bytes: &[u8], _start: usize) -> Option<Match> {
        None
    }

    #[doc(hidden)]
    fn __head(_bytes: &[u8], _start: usize) -> Option<Match> {
        None
    }
}

/// An iterator over the tokens of a source. Each callback receives it too.
pub struct Lexer<'source, Token: Logos<'source>> {
    source: &'source Token::Source,
    pub(crate) position: Position<'source, Token>,
    /// The user's state, which the lexer itself never touches.
    pub extras: Token::Extras,
}

impl<'source, Token: Logos<'source>> Lexer<'source, Token> {
    /// Returns a lexer at the start of `source`, with the default extras.
    #[inline]
    pub fn new(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Lexer::with_extras(source, Token::Extras::default())
    }

    /// Returns a lexer at the start of `source`.
    #[inline]
    pub fn with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Lexer { source, position: Position::new(source.len(), WindowEdge::End), extras }
    }

    /// Like [`partial_with_extras`](Lexer::partial_with_extras), with the default extras.
    pub fn new_partial(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Lexer::partial_with_extras(source, Token::Extras::default())
    }

    /// Returns a lexer for a source that is only the beginning of the input. It ends before the
    /// first match that further input could change, and [`remainder`](Lexer::remainder) then starts
    /// there.
    pub fn partial_with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Lexer { source, position: Position::new(source.len(), WindowEdge::More), extras }
    }

    /// Returns the whole source.
    #[inline]
    pub fn source(&self) -> &'source Token::Source {
        self.source
    }

    /// Returns the byte range of the last token or error.
    #[inline]
    pub fn span(&self) -> Span {
        self.position.start..self.position.end()
    }

    #[doc(hidden)]
    #[deprecated = "it is called `span`"]
    pub fn range(&self) -> Span {
        self.span()
    }

    /// Returns the text of the last token or error.
    #[inline]
    pub fn slice(&self) -> <Token::Source as Source>::Slice<'source> {
        self.slice_at(self.span())
    }

    /// Returns the part of the source that comes after the span.
    #[inline]
    pub fn remainder(&self) -> <Token::Source as Source>::Slice<'source> {
        self.slice_at(self.position.end()..self.source.len())
    }

    #[inline]
    fn slice_at(&self, span: Span) -> <Token::Source as Source>::Slice<'source> {
        self.source.slice(span).expect("a lexer stops only between characters")
    }

    /// Adds the next `length` bytes to the span, so that they are not scanned.
    ///
    /// # Panics
    ///
    /// If that would end past the source, or inside a character. The lexer is then as it was.
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, length: usize) {
        match self.position.end().checked_add(length) {
            Some(end) if self.source.is_boundary(end) => self.position.end_at(end),
            _ => panic!("Invalid Lexer bump: it ends past the source, or inside a character"),
        }
    }

    /// Returns an iterator over each token or error with its span.
    #[inline]
    pub fn spanned(self) -> SpannedIter<'source, Token> {
        SpannedIter(self)
    }

    /// Goes on from the same span with the tokens of another enum, and converts the extras.
    #[inline]
    pub fn morph<Token2>(self) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        Token::Extras: Into<Token2::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// Like [`morph`](Lexer::morph), with other extras.
    #[inline]
    pub fn morph_with_extras<Token2>(self, extras: Token2::Extras) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
    {
        self.morph_map_extras(|_| extras)
    }

    /// Like [`morph`](Lexer::morph), with the default extras.
    #[inline]
    pub fn morph_default_extras<Token2>(self) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source, Extras: Default>,
    {
        self.morph_with_extras(Token2::Extras::default())
    }

    /// Like [`morph`](Lexer::morph), with a function to convert the extras.
    #[inline]
    pub fn morph_map_extras<Token2, F>(self, convert: F) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        F: FnOnce(Token::Extras) -> Token2::Extras,
    {
        let Lexer { source, position, extras } = self;
        let extras = convert(extras);
        Lexer { source, position: position.morph(source.len()), extras }
    }
}

impl<'source, Token: Logos<'source>> Iterator for Lexer<'source, Token> {
    type Item = Result<Token, Token::Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.position.start = self.position.end();
        Token::lex(self)
    }
}

impl<'source, Token: Logos<'source, Extras: Clone> + Clone> Clone for Lexer<'source, Token> {
    #[inline]
    fn clone(&self) -> Self {
        Lexer { source: self.source, position: self.position.clone(), extras: self.extras.clone() }
    }
}

impl<'source, Token: Logos<'source, Source: Debug, Extras: Debug>> Debug for Lexer<'source, Token> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Lexer { source, extras, .. } = self;
        f.debug_struct("Lexer")
            .field("source", source)
            .field("extras", extras)
            .finish_non_exhaustive()
    }
}

/// The iterator that [`Lexer::spanned`] returns. It dereferences to the lexer.
pub struct SpannedIter<'source, Token: Logos<'source>>(Lexer<'source, Token>);

impl<'source, Token: Logos<'source>> Iterator for SpannedIter<'source, Token> {
    type Item = (Result<Token, Token::Error>, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let item = self.0.next()?;
        Some((item, self.0.span()))
    }
}

impl<'source, Token: Logos<'source, Extras: Clone> + Clone> Clone for SpannedIter<'source, Token> {
    fn clone(&self) -> Self {
        SpannedIter(self.0.clone())
    }
}

impl<'source, Token: Logos<'source>> Deref for SpannedIter<'source, Token> {
    type Target = Lexer<'source, Token>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'source, Token: Logos<'source>> DerefMut for SpannedIter<'source, Token> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}
