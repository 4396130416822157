//! What a translation is given.

use lexgen_automata::charset::CharSet;
use lexgen_core::internal::{Job, Source};

use crate::program::{Program, Surroundings};

/// All that is known before translation.
pub(crate) struct Context<'a> {
    pub(crate) job: &'a Job<'a>,
    pub(crate) source: &'a Source,
    pub(crate) program: &'a Program,
    pub(crate) surroundings: &'a Surroundings,
    /// The bytes that reach flex's default rule, unless an action rejects its match.
    pub(crate) unmatched: &'a CharSet,
}
