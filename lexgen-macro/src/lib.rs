//! The [`lexgen!`] macro: lex-style rules become a fast, table-driven scanner.
#![forbid(unsafe_code)]
#![warn(missing_docs)]

use std::path::PathBuf;

use lexgen_core::internal::{expand, read_regular_file};
use proc_macro::TokenStream;

/// Generates a scanner from rules written in place, or from a spec file.
///
/// ```
/// #[derive(Debug, PartialEq)]
/// pub enum Token<'src> { Number(u32), Name(&'src str), Plus }
///
/// lexgen_macro::lexgen! {
///     pub struct Lexer -> Token<'src>;
///
///     let DIGIT = r"[0-9]";
///
///     DIGIT+ => Token::Number(lex.text().parse()?),
///     r"[a-z]+" => Token::Name(lex.text()),
///     "+" => Token::Plus,
///     r"\s+" => (),
/// }
///
/// let tokens: Result<Vec<_>, _> = Lexer::new("x + 12").collect();
/// assert_eq!(tokens.unwrap(), [Token::Name("x"), Token::Plus, Token::Number(12)]);
/// ```
///
/// `lexgen!("src/calc.l");` reads a spec file, by its path from the crate's manifest.
/// The manual's `docs/macro.md` has the whole syntax.
#[proc_macro]
pub fn lexgen(input: TokenStream) -> TokenStream {
    let folder = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or(".".into()));
    let folder = std::path::absolute(&folder).unwrap_or(folder);
    expand(input.into(), &folder, &read_regular_file).into()
}

/// Implements the trait `Logos` of `lexgen-logos` for an enum of tokens.
///
/// It takes the attributes of logos 0.16. The manual's `docs/from-logos.md` lists them.
#[cfg(feature = "logos")]
#[proc_macro_derive(Logos, attributes(logos, token, regex, error, extras, end))]
pub fn derive_logos(input: TokenStream) -> TokenStream {
    lexgen_core::internal::derive_logos(input.into()).into()
}
