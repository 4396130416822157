//! The places that generated text leaves for the user's own code. That code is never reformatted,
//! and in the macro it keeps its spans.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};

use crate::actions::record::ActionBody;
use crate::source::Span;

const PREFIX: &str = "__lexgen_hole_";

pub(crate) enum Hole<'a> {
    /// An action, `%before` or `%after`, to be put in braces unless it has them.
    Block(&'a ActionBody),
    /// Code before the first rule, whose variables the actions see.
    Statements(&'a ActionBody),
    /// The names of the captures that the action at a span uses, as a tuple.
    CaptureNames(Span, Vec<Ident>),
    /// The variable `lex`, which macro hygiene would hide from the user if it were generated.
    Lex,
    /// The variable for the token in `%after`, likewise.
    AfterVariable(Ident),
    /// The lexer's name, its visibility, or attributes.
    Tokens(TokenStream),
}

#[derive(Default)]
pub(crate) struct Holes<'a>(Vec<Hole<'a>>);

impl<'a> Holes<'a> {
    /// Adds a hole, and returns the name that stands for it until it is filled.
    pub(crate) fn add(&mut self, hole: Hole<'a>) -> String {
        self.0.push(hole);
        format!("{PREFIX}{}_", self.0.len() - 1)
    }

    #[cfg(feature = "library")]
    pub(crate) fn all(&self) -> &[Hole<'a>] {
        &self.0
    }

    /// Reads the rest of a hole's name, after its prefix. Returns the hole's number, and the text
    /// that follows the name.
    fn read_number<'t>(&self, after_prefix: &'t str) -> Option<(usize, &'t str)> {
        let (digits, rest) = after_prefix.split_once('_')?;
        let number = digits.parse().ok()?;
        (number < self.0.len()).then_some((number, rest))
    }

    /// Replaces each hole's name in `text` by what `fill` returns for its number and the hole.
    #[cfg(feature = "library")]
    pub(crate) fn fill_text(&self, text: &str, fill: &dyn Fn(usize, &Hole) -> String) -> String {
        let mut pieces = text.split(PREFIX);
        let mut out = String::from(pieces.next().unwrap_or_default());
        for piece in pieces {
            match self.read_number(piece) {
                Some((number, rest)) => out.extend([&fill(number, &self.0[number]), rest]),
                None => out.extend([PREFIX, piece]),
            }
        }
        out
    }

    /// Replaces each hole's name among `tokens` by what `fill` returns for the hole.
    pub(crate) fn fill_tokens(
        &self,
        tokens: TokenStream,
        fill: &dyn Fn(&Hole) -> TokenStream,
    ) -> TokenStream {
        let mut out = Vec::new();
        for token in tokens {
            match &token {
                TokenTree::Group(group) => {
                    let inside = self.fill_tokens(group.stream(), fill);
                    out.push(Group::new(group.delimiter(), inside).into());
                }
                TokenTree::Ident(name) => {
                    let name = name.to_string();
                    match name.strip_prefix(PREFIX).and_then(|rest| self.read_number(rest)) {
                        Some((number, _)) => out.extend(fill(&self.0[number])),
                        None => out.push(token),
                    }
                }
                _ => out.push(token),
            }
        }
        TokenStream::from_iter(out)
    }
}
