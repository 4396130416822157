//! Moves through an input from one match to the next, and applies the requests of actions.

use super::engine;

pub mod buffer;
pub mod config;
pub mod dropped_openings;
pub mod edits;
pub mod extent;
pub mod lines;
pub mod location;
pub mod opening;
pub mod place;
pub mod requests;
pub mod resuming;
pub mod stack;
pub mod stalls;
pub mod stepping;
pub mod stream;
pub mod taking;
pub mod text;
pub mod unmatched;

#[cfg(test)]
mod tests;
