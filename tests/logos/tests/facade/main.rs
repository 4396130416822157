//! The tests of lexgen-logos, which this crate calls `logos`.

mod attributes;
mod callbacks;
mod differences;
mod differential;
mod lexer;
mod names;
mod punctuation;
