//! Patterns to a minimal DFA: Thompson's construction, the subset construction, and Hopcroft's
//! minimisation. All of it works on the symbols of an [`alphabet::Alphabet`], and knows no bytes.

pub mod alphabet;
pub mod determinize;
pub mod dfa;
#[cfg(feature = "languages")]
pub mod elimination;
#[cfg(feature = "languages")]
pub mod language;
pub mod minimize;
pub mod nfa;
pub mod paths;
pub mod product;
pub mod scanner;
mod simulation;
mod starts;
pub mod thompson;

/// The index of a state in an NFA or a DFA.
pub type StateIndex = u32;

/// The target of a missing transition.
pub const NO_STATE: StateIndex = StateIndex::MAX;
