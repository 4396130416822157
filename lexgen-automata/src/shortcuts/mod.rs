//! Derives from the tables what can go in front of them. A shortcut gives the same match as the
//! tables, or else leaves the match to them.
//!
//! There are two kinds:
//! - `pieces` makes the tables by which a batch is filled. It asks `words`, `runs`, `strings`,
//!   `operators`, `blanks` and `wide` what bit masks can settle, and puts the `keywords` in a perfect
//!   `hash` table. `lanes` lays those tables out again for AVX-512.
//! - `direct` picks the states that become Rust `code`, and `structure` nests them in blocks and
//!   loops by their `dominators`. `head` picks the few of them that are inlined.

mod blanks;
pub mod code;
mod direct;
mod dominators;
mod doubts;
mod hash;
mod head;
mod keywords;
mod lanes;
mod operators;
pub mod pieces;
mod runs;
mod strings;
mod structure;
mod wide;
mod words;

use std::fmt;

use lexgen_runtime::engine::ids::{RuleId, StateId};
use lexgen_runtime::engine::piece_tables::MAX_PIECE_TABLES;

use crate::interner::Interner;
use crate::prefilter::OwnedPrefilter;
use crate::tables::byte_sets::NO_BYTES;
use crate::tables::class_dfa::ClassDfa;
use code::DirectFunction;
use direct::CodeLimits;
use pieces::OwnedPieceTables;

/// A batch pays where there are many short tokens of many kinds, whose branches would be hard to
/// predict. A mode with fewer keywords and one-character tokens than this has none.
const MIN_TOKEN_KINDS: usize = 8;

/// The most rules that end a batch by changing the mode. The scanner searches them one by one. A rule
/// that is left out only makes it scan further ahead in vain.
const MAX_LEAVING_RULES: usize = 32;

/// What keeps a mode from being scanned in batches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoBatchReason {
    LookBehind,
    NoWords,
    IrregularWords,
    TooFewTokenKinds,
    TooManyModes,
    /// A batch holds the number of a rule in 16 bits.
    TooManyRules,
}

impl fmt::Display for NoBatchReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            NoBatchReason::LookBehind => f.write_str("a rule starts with look-behind or a word boundary"),
            NoBatchReason::NoWords => {
                f.write_str("it has no rule for words, such as `[a-z]+`, that stops at a space and has no look-ahead")
            }
            NoBatchReason::IrregularWords => {
                f.write_str("its words cannot be told apart by their first letter and a list of keywords")
            }
            NoBatchReason::TooFewTokenKinds => {
                write!(f, "it has fewer than {MIN_TOKEN_KINDS} keywords and one-character tokens in all")
            }
            NoBatchReason::TooManyModes => write!(f, "only {MAX_PIECE_TABLES} modes with different rules can have them"),
            NoBatchReason::TooManyRules => f.write_str("the spec has too many rules"),
        }
    }
}

/// A rule whose action always ends in one mode.
#[derive(Clone, Copy)]
pub struct ModeSwitch {
    pub rule: RuleId,
    pub to_mode: usize,
}

/// The shortcuts of one scanner. The default is to have none.
#[derive(Default)]
pub struct Shortcuts {
    pub piece_tables: Vec<OwnedPieceTables>,
    /// For each mode, the index of its tables in `piece_tables`, or the reason why it has none.
    pub piece_tables_of_mode: Vec<Result<usize, NoBatchReason>>,
    pub direct: Vec<DirectFunction>,
    /// The part of the direct code that is inlined. A scanner with batches has none.
    pub head: Vec<DirectFunction>,
    /// The number of states that are written as code.
    pub direct_state_count: usize,
    /// The number of states that the code leaves to the tables for want of room.
    pub states_past_budget: usize,
    /// The prefilter of each mode. The list is empty unless the scanner searches.
    pub prefilters: Vec<Option<OwnedPrefilter>>,
}

/// Returns the shortcuts for every mode of a scanner.
pub fn find(dfa: &ClassDfa, switches: &[ModeSwitch]) -> Shortcuts {
    let mut shortcuts = Shortcuts::default();
    add_piece_tables(dfa, switches, &mut shortcuts);

    let mut settled_of_mode = Vec::new();
    for &words in &shortcuts.piece_tables_of_mode {
        settled_of_mode.push(match words {
            Ok(index) => &shortcuts.piece_tables[index].settled_first_bytes,
            Err(_) => &NO_BYTES,
        });
    }
    let selection = direct::select_states(dfa, &settled_of_mode, CodeLimits::DIRECT_CODE);
    shortcuts.states_past_budget = selection.states_past_budget;
    for graph in selection.graphs {
        shortcuts.direct_state_count += graph.nodes.len();
        shortcuts.direct.push(structure::to_function(graph));
    }
    if shortcuts.piece_tables.is_empty() {
        for graph in head::select_states(dfa) {
            shortcuts.head.push(structure::to_function(graph));
        }
    }
    shortcuts
}

/// Finds the tables for the words of each mode. Modes with the same start states share them.
fn add_piece_tables(dfa: &ClassDfa, switches: &[ModeSwitch], shortcuts: &mut Shortcuts) {
    let mut start_pairs = Interner::default();
    let mut tables_of_pair = Vec::new();
    for mode in 0..dfa.mode_count() {
        let Some(starts @ [within_line, at_line_start]) = dfa.start_pair(mode) else {
            shortcuts.piece_tables_of_mode.push(Err(NoBatchReason::LookBehind));
            continue;
        };
        let pair = start_pairs.intern((within_line.0, at_line_start.0)) as usize;
        if pair == tables_of_pair.len() {
            let index = shortcuts.piece_tables.len();
            let found = if index == MAX_PIECE_TABLES {
                Err(NoBatchReason::TooManyModes)
            } else if dfa.accepts.first_choice_accept > u32::from(u16::MAX) {
                Err(NoBatchReason::TooManyRules)
            } else {
                pieces::find(dfa, starts, leaving_rules(dfa, starts, switches))
            };
            match found {
                Ok(tables) => {
                    shortcuts.piece_tables.push(tables);
                    tables_of_pair.push(Ok(index));
                }
                Err(obstacle) => tables_of_pair.push(Err(obstacle)),
            }
        }
        shortcuts.piece_tables_of_mode.push(tables_of_pair[pair]);
    }
}

/// Returns the rules that go to a mode whose start states are not `starts`.
fn leaving_rules(dfa: &ClassDfa, starts: [StateId; 2], switches: &[ModeSwitch]) -> Vec<u32> {
    let mut rules = Vec::new();
    for &ModeSwitch { rule, to_mode } in switches {
        if dfa.start_pair(to_mode) != Some(starts) && rules.len() < MAX_LEAVING_RULES {
            rules.push(rule.0);
        }
    }
    rules
}
