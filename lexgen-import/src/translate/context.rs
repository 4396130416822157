//! What a translation is given.

use lexgen_automata::charset::CharSet;
use lexgen_core::internal::{Job, Source};

use crate::program::{Program, Surroundings};

/// All that is known before translation.
pub struct Context<'a> {
    pub job: &'a Job<'a>,
    pub source: &'a Source,
    pub program: &'a Program,
    pub surroundings: &'a Surroundings,
    /// The bytes that reach flex's default rule, unless an action rejects its match.
    pub unmatched: &'a CharSet,
}
