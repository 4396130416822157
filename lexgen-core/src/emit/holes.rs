//! The places that generated text leaves for the user's own code. That code is never reformatted,
//! and in the macro it keeps its spans.

use proc_macro2::{Group, TokenStream, TokenTree};

use crate::actions::record::Statements;
use crate::actions::signature::Written;

const PREFIX: &str = "__lexgen_hole_";

pub enum Hole<'a> {
    Written(&'a Written),
    Statements(&'a Statements),
    /// The lexer's name, or its attributes.
    Tokens(TokenStream),
}

#[derive(Default)]
pub struct Holes<'a>(Vec<Hole<'a>>);

impl<'a> Holes<'a> {
    /// The name that stands for a hole until it is filled.
    pub fn add(&mut self, hole: Hole<'a>) -> String {
        self.0.push(hole);
        format!("{PREFIX}{}_", self.0.len() - 1)
    }

    /// The hole whose name is the prefix and then the start of `text`, and what follows that name.
    fn leading<'t>(&self, text: &'t str) -> Option<(&Hole<'a>, &'t str)> {
        let (number, rest) = text.split_once('_')?;
        Some((self.0.get(number.parse::<usize>().ok()?)?, rest))
    }

    /// `fill` adds a hole's code to the text so far.
    #[cfg(feature = "files")]
    pub fn fill_text(&self, text: &str, mut fill: impl FnMut(&Hole, &mut String)) -> String {
        let mut pieces = text.split(PREFIX);
        let mut out = String::from(pieces.next().unwrap_or_default());
        for piece in pieces {
            match self.leading(piece) {
                Some((hole, rest)) => {
                    fill(hole, &mut out);
                    out += rest;
                }
                None => out.extend([PREFIX, piece]),
            }
        }
        out
    }

    pub fn fill_tokens(&self, tokens: TokenStream) -> TokenStream {
        let mut out = Vec::new();
        for token in tokens {
            match &token {
                TokenTree::Group(group) => {
                    out.push(
                        Group::new(group.delimiter(), self.fill_tokens(group.stream())).into(),
                    );
                }
                TokenTree::Ident(name) => {
                    let name = name.to_string();
                    match name.strip_prefix(PREFIX).and_then(|rest| self.leading(rest)) {
                        Some((hole, _)) => out.extend(hole.tokens().clone()),
                        None => out.push(token),
                    }
                }
                _ => out.push(token),
            }
        }
        TokenStream::from_iter(out)
    }
}

impl Hole<'_> {
    fn tokens(&self) -> &TokenStream {
        match self {
            Hole::Written(Written { tokens, .. })
            | Hole::Statements(Statements { tokens, .. })
            | Hole::Tokens(tokens) => tokens,
        }
    }
}
