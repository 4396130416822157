//! What the tests and the fuzz targets share: random specs, slow references, and ways to run the
//! scanning loops and to compile a scanner.

pub mod buffers;
pub mod captures;
pub mod compile;
pub mod differential;
pub mod languages;
pub mod loops;
pub mod random;
pub mod reference;
pub mod scripted;
pub mod shortcuts;

/// A rule (from 1, or 0 for unmatched input), and where its match starts and ends.
pub type Match = (usize, usize, usize);

/// The Rust examples in the manual, as doctests.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($name:ident $path:literal)*) => { $(#[doc = include_str!($path)] struct $name;)* };
    }

    pages! {
        Readme "../../README.md"
        Recipes "../../docs/recipes.md"
        Macro "../../docs/macro.md"
        Actions "../../docs/actions.md"
        Errors "../../docs/errors.md"
        Positions "../../docs/positions.md"
        Parsers "../../docs/parsers.md"
        Streams "../../docs/streams.md"
        Captures "../../docs/captures.md"
        Kinds "../../docs/kinds.md"
        Scanner "../../docs/scanner.md"
        Searching "../../docs/searching.md"
        Editors "../../docs/editors.md"
        Library "../../docs/library.md"
        FromLogos "../../docs/from-logos.md"
        Derive "../../docs/derive.md"
    }
}
