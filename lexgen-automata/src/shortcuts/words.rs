//! Finds the words of a mode, and what each of them matches.
//!
//! The spec does not say what a word is. The search guesses a *word state*, which is the state in
//! the middle of an identifier, takes the characters that it loops on as the letters, and then
//! proves from the automaton what each word of those letters matches.

use lexgen_runtime::engine::ids::StateId;
use lexgen_runtime::engine::key_table::MAX_WORD_LENGTH;

use super::NoBatchReason;
use super::doubts::TokenOutcome;
use super::keywords::{CASE_BIT, Keyword, KeywordFinder, Letters};
use crate::tables::byte_sets::{self, NO_BYTES};
use crate::tables::class_dfa::ClassDfa;

const MAX_WORD_STATES_TRIED: usize = 4;

/// The characters with which the search for a word state starts.
const IDENTIFIER_STARTS: &[u8] = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_";
const ASCII_LETTERS: &[u8] = IDENTIFIER_STARTS.split_at(52).0;
const LOWER_CASE: &[u8] = ASCII_LETTERS.split_at(26).0;
const UPPER_CASE: &[u8] = ASCII_LETTERS.split_at(26).1;

/// What the words of a mode match, for one choice of the letters and of the case bit.
pub(crate) struct Words<'a> {
    pub(crate) letters: Letters<'a>,
    pub(crate) case_bit: u8,
    /// The outcome of a word that is not a keyword, by its first byte. Other bytes are unsettled.
    pub(crate) first_byte_outcomes: [TokenOutcome; 256],
    pub(crate) keywords: Vec<Keyword>,
}

impl Words<'_> {
    /// Returns how many of the ASCII letters start words that are settled.
    fn score(&self) -> usize {
        let mut count = 0;
        for &byte in ASCII_LETTERS {
            count +=
                usize::from(self.first_byte_outcomes[usize::from(byte)] != TokenOutcome::UNSETTLED);
        }
        count
    }
}

/// Returns the words of the mode with these start states: within a line, and at the start of one.
pub(crate) fn find(dfa: &ClassDfa, starts: [StateId; 2]) -> Result<Words<'_>, NoBatchReason> {
    let word_states = find_word_states(dfa, starts[0]);
    if word_states.is_empty() {
        return Err(NoBatchReason::NoWords);
    }
    let mut best = None;
    // Masks that settle no more than half of an alphabet are not worth having.
    let mut score_to_beat = LOWER_CASE.len() / 2;
    for &word_state in &word_states {
        let letters = letters_of(dfa, starts, word_state);
        let mut best_possible_score = 0;
        for &byte in ASCII_LETTERS {
            best_possible_score += usize::from(letters.narrow[usize::from(byte)]);
        }
        for &case_bit in &[CASE_BIT, 0] {
            if best_possible_score <= score_to_beat {
                break;
            }
            let words = analyze_words(dfa, letters.clone(), starts[0], case_bit);
            if words.score() > score_to_beat {
                score_to_beat = words.score();
                best = Some(words);
            }
        }
    }
    best.ok_or(NoBatchReason::IrregularWords)
}

/// Returns a few states that could be the word state. They are sought one and two letters from the
/// start, and then past any keyword, by repeating a letter.
fn find_word_states(dfa: &ClassDfa, start: StateId) -> Vec<StateId> {
    let mut after_one_letter = Vec::new();
    for &byte in IDENTIFIER_STARTS {
        let state = dfa.next_on_byte(start, byte);
        if after_one_letter.last() != Some(&state) {
            after_one_letter.push(state);
        }
    }
    let mut candidates = after_one_letter.clone();
    for &state in &after_one_letter {
        for &byte in IDENTIFIER_STARTS {
            candidates.push(dfa.next_on_byte(state, byte));
        }
    }
    for &byte in b"zZ" {
        let mut state = start;
        for _ in 0..MAX_WORD_LENGTH {
            state = dfa.next_on_byte(state, byte);
        }
        candidates.push(state);
    }

    let mut word_states = Vec::new();
    for &state in &candidates {
        if word_states.len() == MAX_WORD_STATES_TRIED {
            break;
        }
        if !word_states.contains(&state) && looks_like_word_state(dfa, state) {
            word_states.push(state);
        }
    }
    word_states
}

/// Returns whether a state accepts, and loops on a whole alphabet but not on the space.
fn looks_like_word_state(dfa: &ClassDfa, state: StateId) -> bool {
    let loops_on = |bytes: &[u8]| bytes.iter().all(|&byte| dfa.next_on_byte(state, byte) == state);
    dfa.unconditional_rule(state).is_some()
        && (loops_on(LOWER_CASE) || loops_on(UPPER_CASE))
        && !loops_on(b" ")
}

/// Returns the characters that `word_state` loops on, as far as vector instructions can test them.
fn letters_of(dfa: &ClassDfa, starts: [StateId; 2], word_state: StateId) -> Letters<'_> {
    let mut narrow = NO_BYTES;
    for &(byte, next) in &dfa.narrow_row(word_state) {
        // NUL pads keys and blocks, and where `^` matters no word may hide a line start.
        let is_excluded = byte == 0 || (byte == b'\n' && starts[0] != starts[1]);
        narrow[usize::from(byte)] = next == word_state && !is_excluded;
    }
    let narrow = byte_sets::members(&byte_sets::largest_subset(&narrow));
    let mut wide = Vec::new();
    for &class in &dfa.wide_classes {
        if dfa.next(word_state, class) == word_state {
            wide.push(class);
        }
    }
    Letters::new(dfa, narrow, wide)
}

fn analyze_words<'a>(
    dfa: &ClassDfa,
    letters: Letters<'a>,
    start: StateId,
    case_bit: u8,
) -> Words<'a> {
    let mut finder = KeywordFinder::new(&letters, case_bit);
    let mut first_byte_outcomes = [TokenOutcome::UNSETTLED; 256];
    let mut keywords = Vec::new();
    for &(byte, state) in &dfa.narrow_row(start) {
        if !letters.narrow[usize::from(byte)] {
            continue;
        }
        // The words that start with this byte have the same keys as those that start with its twin.
        // Where case counts, a byte is its own twin.
        let twin = byte ^ case_bit;
        let twin_is_letter = letters.narrow[usize::from(twin)];
        let twin_is_alike = twin_is_letter && dfa.next_on_byte(start, twin) == state;
        if twin_is_alike && twin < byte {
            first_byte_outcomes[usize::from(byte)] = first_byte_outcomes[usize::from(twin)];
            continue;
        }
        let Some(mut tree) = finder.explore(byte, state) else { continue };
        // A twin that is not a letter is a token of one byte, and is looked up by that key.
        let twin_could_match = |keyword: &Keyword| twin_is_letter || keyword.key.len() == 1;
        if twin_is_alike || !tree.keywords.iter().any(twin_could_match) {
            first_byte_outcomes[usize::from(byte)] = tree.default;
            keywords.append(&mut tree.keywords);
        }
    }
    // Without keywords there is no case to ignore, and more punctuation can be told apart.
    let case_bit = if keywords.is_empty() { 0 } else { case_bit };
    Words { letters, case_bit, first_byte_outcomes, keywords }
}
