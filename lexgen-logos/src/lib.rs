//! The interface of [logos](https://crates.io/crates/logos) 0.16, on the scanners of lexgen. It is
//! not by logos's authors, and they do not endorse it.
//!
//! With `logos = { package = "lexgen-logos", .. }` among its dependencies, a crate's code stays as
//! it is:
//!
//! ```standalone_crate
//! # extern crate lexgen_logos as logos;
//! use logos::Logos;
//!
//! #[derive(Logos, Debug, PartialEq)]
//! #[logos(skip r"\s+")]
//! enum Token<'src> {
//!     #[token("let")]
//!     Let,
//!     #[regex("[a-z]+")]
//!     Name(&'src str),
//!     #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
//!     Number(u8),
//! }
//!
//! let tokens = Vec::from_iter(Token::lexer("let letter 7 300"));
//! assert_eq!(tokens, [Ok(Token::Let), Ok(Token::Name("letter")), Ok(Token::Number(7)), Err(())]);
//! ```
//!
//! The longest match wins, and of equally long ones the pattern with the highest priority.
//! [`Logos::lexer`] returns a [`Lexer`], which is an iterator over tokens and errors.
//!
//! | attribute | meaning |
//! |---|---|
//! | `#[token("+")]`, `#[regex("[0-9]+")]` | the variant matches literal text; a regex |
//! | a callback after the pattern | makes the variant's field from the [`Lexer`], fails, or skips the match |
//! | `priority = 3` or `ignore(case)` after the pattern | sets the priority; ignores case |
//! | `#[logos(skip "regex")]` | input to skip |
//! | `#[logos(subpattern name = "regex")]` | a definition, used as `(?&name)` |
//! | `#[logos(extras = Type, error = Type)]` | the type of `lex.extras`; the type of errors |
//! | `#[logos(utf8 = false)]` | the source is a `[u8]` |
//!
//! The page `docs/derive.md` in lexgen's sources has the other attributes, and what differs from logos.
#![no_std]
#![warn(missing_docs)]
#![cfg_attr(feature = "forbid_unsafe", forbid(unsafe_code))]
#![cfg_attr(not(feature = "forbid_unsafe"), deny(unsafe_code))]

#[doc(hidden)]
mod actions;
#[doc(hidden)]
mod automaton;
mod callbacks;
mod lexer;
mod position;
pub mod source;

/// What the derive's output uses. Anything here can change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::actions::{Actions, lex, with_text};
    pub use crate::automaton::Compiled;
    pub use crate::callbacks::{Outcome, SkipResult, outcome};

    /// The names in tables and direct code. They hide any of the user's that are spelled the same.
    pub mod generated {
        pub use core::prelude::v1::{From, None, Option, Some};
        pub use core::primitive::{u8, usize};

        pub use crate::automaton::{Compiled, LeadBytes, Simd};
        pub use lexgen_runtime::engine::ids::{ClassId, Match, RuleId};
        pub use lexgen_runtime::engine::lane_tables::LaneTables;
        pub use lexgen_runtime::engine::piece_tables::{MaskSet, PieceTables};
        pub use lexgen_runtime::engine::tables::{
            Numbers, Tables, Transitions, WideClasses, wide_length,
        };
        pub use lexgen_runtime::engine::vector::{ByteSet, Vector};

        pub mod engine {
            pub use lexgen_runtime::engine::{ids, key_table, lane_tables};
        }
    }

    /// Evaluated where an enum has `export_dir`, which logos heeds only with the feature `debug`.
    #[track_caller]
    pub const fn export_dir() {
        if cfg!(feature = "debug") {
            panic!("lexgen-logos draws no graphs: remove `export_dir`, or the feature `debug`");
        }
    }
}

pub use callbacks::{Filter, FilterResult, Skip, skip};
pub use lexer::{Lexer, Logos, Span, SpannedIter};
#[cfg(feature = "export_derive")]
pub use lexgen_macro::Logos;
pub use source::Source;
