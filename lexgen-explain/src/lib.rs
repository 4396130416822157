//! A part of lexgen, which promises nothing as a library: what the `lexgen` command and the
//! playground both show of a spec.
//!
//! Nothing here reads a file or prints, so that it all runs in a browser too.
#![forbid(unsafe_code)]

pub mod picture;
pub mod scan;
pub mod stages;
pub mod subsets;
pub mod trace;
