//! The macro [`lexgen!`] turns patterns and actions into a lexer, which cuts text into tokens.
//!
//! ```
//! #[derive(Debug, PartialEq)]
//! pub enum Token<'src> { Number(u32), Name(&'src str), Plus }
//!
//! lexgen_macro::lexgen! {
//!     pub struct Lexer -> Token<'src>;
//!
//!     r"[0-9]+" => Token::Number(lex.text().parse()?),
//!     r"[a-z]+" => Token::Name(lex.text()),
//!     "+" => Token::Plus,
//!     r"\s+" => (),
//! }
//!
//! let tokens: Result<Vec<_>, _> = Lexer::new("x + 12").collect();
//! assert_eq!(tokens.unwrap(), [Token::Name("x"), Token::Plus, Token::Number(12)]);
//! ```
//!
//! The longest match wins, and of equally long ones the first rule. The lexer is an iterator over
//! `Result<Token, LexerError>`, and goes on after an error. It needs no crate at run time.
//!
//! The page of [`lexgen!`] has the syntax. The generated types are documented too, so `cargo doc`
//! in your own crate shows all that your lexer can do.
#![forbid(unsafe_code)]
#![warn(missing_docs)]

use std::path::PathBuf;

use lexgen_core::internal::{expand, read_regular_file};
use proc_macro::TokenStream;

/// Generates a lexer from rules that are written in the call, or from a spec file.
///
/// ```
/// #[derive(Debug, PartialEq)]
/// pub enum Token<'src> { Let, Length(u32, &'src str) }
///
/// lexgen_macro::lexgen! {
///     // Options go above the `struct`. This one gives `lex.extra` a type.
///     #[lexgen(extra = usize)]
///     pub struct Lexer -> Token<'src>;
///
///     let DIGIT = r"[0-9]";
///
///     caseless("let") => Token::Let,
///     digits @ DIGIT+ unit @ r"[a-z]*" => Token::Length(digits.parse()?, unit),
///     r"\s+" => (),
///
///     // A mode is another set of rules. `mode *` applies in all of them.
///     mode * { "/*" => { lex.extra += 1; lex.push(Mode::Comment) } }
///     mode Comment {
///         "*/" => lex.pop(),
///         _ => (),
///         eof => lex.report_at(lex.opened_at(), "this comment is never closed"),
///     }
/// }
///
/// let mut lexer = Lexer::new("LET /* a /* b */ */ 12px /*");
/// assert_eq!(lexer.next(), Some(Ok(Token::Let)));
/// assert_eq!(lexer.next_spanned(), Some(Ok((20, Token::Length(12, "px"), 24))));
/// assert_eq!(lexer.next().unwrap().unwrap_err().span, 25..27);
/// assert_eq!(*lexer.extra(), 3);
/// ```
///
/// `lexgen!("src/calc.l");` reads a spec in the layout of lex, by its path from the folder of
/// `Cargo.toml`.
///
/// # Patterns
///
/// | pattern | matches |
/// |---|---|
/// | `"text"`, `'c'`, `'a'..='z'` | literal text; a character in a range |
/// | `r"[a-z]+"` | a regex, in the syntax of the `regex` crate |
/// | `NAME`, `_` | a definition; any one character |
/// | `r s`, `r \| s`, `(r)` | `r` and then `s`; `r` or `s`; a group |
/// | `r*`, `r+`, `r?`, `r{2,3}`, `r*?` | a repetition; the last is lazy |
/// | `name @ r` | `r`, with its text in the variable `name` |
/// | `caseless(r)`, `until(r)`, `not(r)` | `r` in any case; all up to and including `r`; all but `r` |
/// | `r & s`, `r - s` | what both match; what only `r` matches |
/// | `^r`, `r $`, `r / s` | `r` at the start of a line; at its end; before `s` |
///
/// # Actions
///
/// An action's value is a token, `()` to skip the match, or an `Option` of a token. It can fail with
/// `Err` or `?`. These are the commonest methods of its variable `lex`:
///
/// | method | what it does |
/// |---|---|
/// | `text()`, `span()`, `location()` | returns the match, its bytes, and its line and column |
/// | `begin(mode)`, `push(mode)`, `pop()` | changes the mode |
/// | `emit(token)`, `report(error)` | makes the lexer return a further token or error |
/// | `less(n)`, `more()` | keeps only `n` bytes of the match; joins it to the next match |
///
/// # Options
///
/// | option | meaning |
/// |---|---|
/// | `extra = Type`, `error = Type` | the type of `lex.extra`; what actions fail with |
/// | `bytes`, `caseless` | the input is a `&[u8]`; every pattern ignores case |
/// | `unmatched = "run"`, `"attempt"` or `"skip"` | unmatched input gives fewer errors, or none |
/// | `stream`, `incremental` | adds types for input in chunks; for text that is edited |
/// | `no_std`, `safe` | the code needs no `std`; has no `unsafe` |
///
/// The manual, in the folder `docs` of lexgen's sources, has the rest. Start at `macro.md`.
#[proc_macro]
pub fn lexgen(input: TokenStream) -> TokenStream {
    let folder = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or(".".into()));
    let folder = std::path::absolute(&folder).unwrap_or(folder);
    expand(input.into(), &folder, &read_regular_file).into()
}

/// Implements the trait `Logos` of `lexgen-logos` for an enum of tokens.
///
/// It takes the attributes of logos 0.16. The documentation of `lexgen-logos` has an example.
#[cfg(feature = "logos")]
#[proc_macro_derive(Logos, attributes(logos, token, regex, error, extras, end))]
pub fn derive_logos(input: TokenStream) -> TokenStream {
    lexgen_core::internal::derive_logos(input.into()).into()
}
