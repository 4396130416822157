//! What the tests and the fuzz targets share: random specs, slow references, and ways to run the
//! scanning loops and to compile a scanner.

pub mod compile;
pub mod loops;
pub mod random;
pub mod reference;

/// A rule (from 1, or 0 for unmatched input), and where its match starts and ends.
pub type Match = (usize, usize, usize);
