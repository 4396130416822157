//! The one-token loop. It runs until the automaton can go no further, and keeps no note of where
//! it accepted on the way: nearly always the last state accepts, and `careful` takes the rest.

use super::tables::{Automaton, CERTAIN};

/// Moves on the character at `at`, if there is one, and says where it ends.
#[inline(always)]
pub fn step<A: Automaton>(
    automaton: &A,
    state: u32,
    bytes: &[u8],
    at: usize,
) -> Option<(u32, usize)> {
    let &byte = bytes.get(at)?;
    Some(if automaton.tables().is_text && byte >= 0x80 {
        automaton.next_on_character(state, bytes, at)
    } else {
        (automaton.next(state, byte), at + 1)
    })
}

/// The last state reached from `state` at `at`, and where.
#[inline(always)]
pub fn run<A: Automaton>(
    automaton: &A,
    mut state: u32,
    bytes: &[u8],
    mut at: usize,
) -> (u32, usize) {
    loop {
        match automaton.traits(state) {
            0 => {}
            CERTAIN => return (state, at),
            _ => at = automaton.skip(state, bytes, at),
        }
        match step(automaton, state, bytes, at) {
            Some(next) if next.0 < automaton.tables().first_boundary => (state, at) = next,
            _ => return (state, at),
        }
    }
}

/// Each state that the automaton passes through from `at`, with where its character ends.
pub fn walk<'a, A: Automaton>(
    automaton: &'a A,
    mut state: u32,
    bytes: &'a [u8],
    start: usize,
) -> impl Iterator<Item = (u32, usize)> + 'a {
    let mut at = start;
    core::iter::from_fn(move || {
        bytes.get(at)?;
        let (next, end) = automaton.next_on_character(state, bytes, at);
        // The first character of a match always leads to a boundary.
        if at > start && next >= automaton.tables().first_boundary {
            return None;
        }
        (state, at) = (next, end);
        Some((state, at))
    })
}
