//! What shows only late in a pass, and is needed early.

use std::collections::{BTreeMap, BTreeSet};

use super::types::Type;

/// What one pass learns for the next.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Knowledge {
    /// The types of variables that have no declaration, by what is assigned to them.
    pub(crate) guesses: BTreeMap<String, Type>,
    /// The parts of `yylval` that each token carries.
    pub(crate) payloads: BTreeMap<String, BTreeSet<String>>,
    /// The parts of `yylval` that each helper sets.
    pub(crate) set_by_helper: BTreeMap<String, BTreeSet<String>>,
    /// The parts of `yylval` that have to be stored, since they do not go straight into a token.
    pub(crate) stored_values: BTreeSet<String>,
    /// The functions that could not be translated, and get a stub with a `todo!`.
    pub(crate) stubbed_helpers: BTreeSet<String>,
    /// What each function that is left to port is used as giving.
    pub(crate) results: BTreeMap<String, Type>,
    pub(crate) shapes: BTreeMap<String, Shape>,
    /// The types of other files that are used as numbers.
    pub(crate) number_types: BTreeSet<String>,
    /// Whether text is added to the input, so that `lex.text()` borrows from `lex`.
    pub(crate) adds_text: bool,
    /// Whether an action reads the input on its own, which rules out streams.
    pub(crate) reads_past_match: bool,
    /// Whether actions give text back in a way that lexgen could take for a stall.
    pub(crate) repeats_in_place: bool,
}

/// Some C that comes up more than once, with its constants left open.
#[derive(Clone, PartialEq)]
pub(crate) struct Shape {
    /// The text of each token, where it was first met.
    pub(crate) first: Vec<String>,
    /// The positions of the tokens that are not the same everywhere.
    pub(crate) varying: BTreeSet<usize>,
}
