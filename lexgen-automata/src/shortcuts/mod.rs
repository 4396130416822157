//! Derives from the tables what can go in front of them. A shortcut gives the same match as the
//! tables, or gives up and leaves the match to them.
//!
//! `words` finds what masks can settle, with `keywords` in a perfect `hash` table. `direct` picks
//! the states that become Rust `code`, and `structure` nests them in blocks and loops.

mod blanks;
pub mod code;
mod direct;
mod groups;
mod hash;
mod keywords;
mod structure;
mod wide;
pub mod words;

use lexgen_runtime::engine::ids::StateId;

use crate::tables::class_dfa::ClassDfa;
use code::DirectFunction;
use words::{Obstacle, OwnedWordTables};

/// Each set of tables for words takes a few kilobytes, and a search for its hash.
const MOST_WORD_TABLES: usize = 4;

#[derive(Default)]
pub struct Shortcuts {
    pub words: Vec<OwnedWordTables>,
    /// For each mode, the place of its tables in `words`, or what kept it from any.
    pub words_of_mode: Vec<Result<usize, Obstacle>>,
    pub direct: Vec<DirectFunction>,
    /// The states that are written as code, and those left to the tables for want of room.
    pub direct_state_count: usize,
    pub states_past_budget: usize,
}

pub fn find(automaton: &ClassDfa) -> Shortcuts {
    let mut shortcuts = Shortcuts::default();
    let mut tried = rustc_hash::FxHashMap::<[StateId; 2], _>::default();
    for &starts in automaton.starts.as_chunks().0 {
        let is_full = shortcuts.words.len() == MOST_WORD_TABLES;
        let outcome = *tried.entry(starts).or_insert_with(|| {
            let found =
                if is_full { Err(Obstacle::TooManyModes) } else { words::find(automaton, starts) };
            shortcuts.words.push(found?);
            Ok(shortcuts.words.len() - 1)
        });
        shortcuts.words_of_mode.push(outcome);
    }

    let settled_in = |mode: usize| {
        Some(&shortcuts.words[shortcuts.words_of_mode[mode].ok()?].settled_first_bytes)
    };
    let chosen = direct::choose(automaton, settled_in);
    shortcuts.direct_state_count = chosen.graphs.iter().map(|graph| graph.nodes.len()).sum();
    shortcuts.states_past_budget = chosen.past_budget;
    shortcuts.direct = chosen.graphs.into_iter().map(structure::entry).collect();
    shortcuts
}
