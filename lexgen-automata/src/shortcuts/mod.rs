//! Derives from the tables what can go in front of them. A shortcut gives the same match as the
//! tables, or else leaves the match to them.
//!
//! There are two kinds. `words` finds what bit masks can settle, with the `keywords` in a perfect
//! `hash` table. `direct` picks the states that become Rust `code`, and `structure` nests them in
//! blocks and loops by their `dominators`.

mod blanks;
pub mod code;
mod direct;
mod dominators;
mod groups;
mod hash;
mod keywords;
mod structure;
mod wide;
pub mod words;

use crate::interner::Interner;
use crate::tables::byte_sets::NO_BYTES;
use crate::tables::class_dfa::ClassDfa;
use code::DirectFunction;
use words::{NoMasksReason, OwnedWordTables};

/// Each set of tables for words takes a few kilobytes, and a search for its hash function.
const MAX_WORD_TABLES: usize = 4;

/// The shortcuts of one scanner. The default is to have none.
#[derive(Default)]
pub struct Shortcuts {
    pub words: Vec<OwnedWordTables>,
    /// For each mode, the index of its tables in `words`, or the reason why it has none.
    pub words_of_mode: Vec<Result<usize, NoMasksReason>>,
    pub direct: Vec<DirectFunction>,
    /// The number of states that are written as code.
    pub direct_state_count: usize,
    /// The number of states that the code leaves to the tables for want of room.
    pub states_past_budget: usize,
}

/// Returns the shortcuts for every mode of a scanner.
pub fn find(dfa: &ClassDfa) -> Shortcuts {
    let mut shortcuts = Shortcuts::default();
    add_word_tables(dfa, &mut shortcuts);

    let mut settled_of_mode = Vec::new();
    for &words in &shortcuts.words_of_mode {
        settled_of_mode.push(match words {
            Ok(index) => &shortcuts.words[index].settled_first_bytes,
            Err(_) => &NO_BYTES,
        });
    }
    let selection = direct::select_states(dfa, &settled_of_mode);
    shortcuts.states_past_budget = selection.states_past_budget;
    for graph in selection.graphs {
        shortcuts.direct_state_count += graph.nodes.len();
        shortcuts.direct.push(structure::to_function(graph));
    }
    shortcuts
}

/// Finds the tables for the words of each mode. Modes with the same start states share them.
fn add_word_tables(dfa: &ClassDfa, shortcuts: &mut Shortcuts) {
    let mut start_pairs = Interner::default();
    let mut words_of_pair = Vec::new();
    for &starts @ [within_line, at_line_start] in dfa.starts.as_chunks().0 {
        let pair = start_pairs.intern((within_line.0, at_line_start.0)) as usize;
        if pair == words_of_pair.len() {
            let index = shortcuts.words.len();
            let found = match index {
                MAX_WORD_TABLES => Err(NoMasksReason::TooManyModes),
                _ => words::find(dfa, starts),
            };
            match found {
                Ok(tables) => {
                    shortcuts.words.push(tables);
                    words_of_pair.push(Ok(index));
                }
                Err(obstacle) => words_of_pair.push(Err(obstacle)),
            }
        }
        shortcuts.words_of_mode.push(words_of_pair[pair]);
    }
}
