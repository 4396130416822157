//! Finds the match at one place. It knows no actions, no stack and no I/O.

pub mod ids;
pub mod tables;
pub mod vector;
pub mod word_tables;

#[cfg(feature = "files")]
pub mod alternatives;
#[cfg(feature = "files")]
pub mod attempt;
#[cfg(feature = "files")]
pub mod automaton;
pub mod captures;
#[cfg(feature = "files")]
pub mod choices;
#[cfg(feature = "files")]
pub mod heap;
#[cfg(feature = "files")]
pub mod matcher;
#[cfg(feature = "files")]
pub mod memo;
#[cfg(feature = "files")]
pub mod native;
#[cfg(feature = "files")]
pub mod search;
#[cfg(feature = "files")]
pub mod watching;
#[cfg(feature = "files")]
pub mod window;
#[cfg(feature = "files")]
pub mod words;
