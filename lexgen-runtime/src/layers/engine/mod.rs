//! Finds the match at one offset of a text. This layer knows nothing of actions, the mode stack or
//! I/O.

// The format of the tables, which the generator needs too.
pub mod captures;
pub mod ids;
pub mod key_table;
pub mod lane_tables;
pub mod piece_tables;
pub mod prefilter;
pub mod simulation;
pub mod tables;
pub mod vector;

#[cfg(feature = "engine")]
pub mod attempt;
#[cfg(feature = "engine")]
pub mod automaton;
#[cfg(feature = "engine")]
pub mod batch;
#[cfg(feature = "engine")]
pub mod choices;
#[cfg(feature = "engine")]
pub mod failure;
#[cfg(feature = "engine")]
pub mod filling;
#[cfg(feature = "engine")]
pub mod instructions;
#[cfg(feature = "engine")]
pub mod masks;
#[cfg(feature = "engine")]
pub mod matcher;
#[cfg(feature = "engine")]
pub mod matches;
#[cfg(feature = "engine")]
pub mod memo;
#[cfg(feature = "engine")]
pub mod settling;
#[cfg(feature = "cursor")]
pub mod skipping;
#[cfg(feature = "cursor")]
pub mod tracking;
#[cfg(feature = "engine")]
pub mod window;

#[cfg(feature = "alloc")]
pub mod alternatives;
#[cfg(feature = "alloc")]
pub mod heap;
#[cfg(feature = "alloc")]
pub mod search;

#[cfg(all(feature = "engine", not(feature = "forbid_unsafe")))]
pub mod native;
/// Without `unsafe`, the portable code stands in for vector instructions.
#[cfg(all(feature = "engine", feature = "forbid_unsafe"))]
pub mod native {
    pub mod baseline {
        pub use super::super::vector::Portable as Native;
    }
    pub mod shuffles {
        pub use super::super::vector::Portable as Shuffles;
    }
    pub mod widest {
        pub type Widest = super::super::instructions::Baseline<super::baseline::Native>;
    }
}

#[cfg(all(test, feature = "alloc"))]
pub(super) mod tests;
