//! Finds what the masks can settle in a mode: its words, its blanks and its one-character tokens.
//!
//! The spec does not say what a word is. The search guesses a *word state*, which is the state in
//! the middle of an identifier, takes the characters that it loops on as the letters, and then
//! proves from the automaton what each word of those letters matches.

use std::fmt;

use lexgen_runtime::engine::ids::{ClassId, RuleId, StateId};
use lexgen_runtime::engine::vector::ByteSet;
use lexgen_runtime::engine::word_tables::{MAX_WORD_LENGTH, WordTables};

use super::groups::{Groups, TokenOutcome};
use super::hash::OwnedKeywords;
use super::keywords::{CASE_BIT, Keyword, KeywordFinder, Letters};
use super::{blanks, wide};
use crate::tables::byte_sets::{self, ByteFlags, NO_BYTES};
use crate::tables::class_dfa::ClassDfa;
use crate::tables::numbers::OwnedNumbers;

/// A block of masks pays where it holds many short tokens of many kinds, whose branches would be
/// hard to predict. A mode with fewer keywords and one-character tokens than this is left to direct
/// code.
const MIN_TOKEN_KINDS: usize = 8;
const MAX_WORD_STATES_TRIED: usize = 4;

/// The characters with which the search for a word state starts.
const IDENTIFIER_STARTS: &[u8] = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_";
const ASCII_LETTERS: &[u8] = IDENTIFIER_STARTS.split_at(52).0;
const LOWER_CASE: &[u8] = ASCII_LETTERS.split_at(26).0;
const UPPER_CASE: &[u8] = ASCII_LETTERS.split_at(26).1;

/// What keeps a mode from having masks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoMasksReason {
    NoWords,
    IrregularWords,
    TooFewTokenKinds,
    TooManyModes,
}

impl fmt::Display for NoMasksReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            NoMasksReason::NoWords => {
                f.write_str("no plain rule repeats the letters but not the space")
            }
            NoMasksReason::IrregularWords => {
                f.write_str("most words take more than a list of keywords")
            }
            NoMasksReason::TooFewTokenKinds => {
                write!(f, "it has fewer than {MIN_TOKEN_KINDS} keywords and one-character tokens")
            }
            NoMasksReason::TooManyModes => f.write_str("earlier modes have all the room"),
        }
    }
}

/// Owns what a [`WordTables`] borrows. The private fields are explained there.
pub struct OwnedWordTables {
    word: ByteSet,
    blank: ByteSet,
    anchored: Option<ByteSet>,
    substitute_bytes: OwnedNumbers,
    word_lead_bytes: ByteSet,
    first_byte_rules: OwnedNumbers,
    extended_groups: OwnedNumbers,
    keywords: Option<OwnedKeywords>,
    pub keyword_count: usize,
    /// The first bytes of the words that the masks nearly always settle.
    pub(crate) settled_first_bytes: ByteFlags,
}

impl OwnedWordTables {
    pub fn view(&self) -> WordTables<'_> {
        WordTables {
            word: self.word,
            blank: self.blank,
            anchored: self.anchored,
            substitute_bytes: self.substitute_bytes.view(),
            word_lead_bytes: self.word_lead_bytes,
            first_byte_rules: self.first_byte_rules.view(),
            extended_groups: self.extended_groups.view(),
            keywords: self.keywords.as_ref().map(OwnedKeywords::view),
        }
    }
}

/// What the words of a mode match, for one choice of the word state and of the case bit.
struct WordAnalysis {
    word_state: StateId,
    case_bit: u8,
    /// The outcome of a word that is not a keyword, by its first byte. Other bytes are unsettled.
    first_byte_outcomes: [TokenOutcome; 256],
    keywords: Vec<Keyword>,
}

impl WordAnalysis {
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

/// Returns the tables for the mode with these start states: within a line, and at the start of one.
pub(crate) fn find(dfa: &ClassDfa, starts: [StateId; 2]) -> Result<OwnedWordTables, NoMasksReason> {
    let word_states = find_word_states(dfa, starts[0]);
    if word_states.is_empty() {
        return Err(NoMasksReason::NoWords);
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
            let analysis = analyze_words(dfa, &letters, starts[0], word_state, case_bit);
            if analysis.score() > score_to_beat {
                score_to_beat = analysis.score();
                best = Some(analysis);
            }
        }
    }
    match best {
        Some(analysis) => build_tables(dfa, starts, analysis),
        None => Err(NoMasksReason::IrregularWords),
    }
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

fn analyze_words(
    dfa: &ClassDfa,
    letters: &Letters,
    start: StateId,
    word_state: StateId,
    case_bit: u8,
) -> WordAnalysis {
    let mut finder = KeywordFinder::new(letters, case_bit);
    let mut first_byte_outcomes = [TokenOutcome::UNSETTLED; 256];
    let mut keywords = Vec::new();
    let mut one_letter_words = Vec::new();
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
        let Some(mut tree) = finder.explore(byte, state) else {
            let outcome = letters.word_outcome(state);
            if case_bit == 0 && outcome != TokenOutcome::UNSETTLED {
                one_letter_words.push(Keyword { key: vec![byte], outcome });
            }
            continue;
        };
        // A twin that is not a letter is a token of one byte, and is looked up by that key.
        let twin_could_match = |keyword: &Keyword| twin_is_letter || keyword.key.len() == 1;
        if twin_is_alike || !tree.keywords.iter().any(twin_could_match) {
            first_byte_outcomes[usize::from(byte)] = tree.default;
            keywords.append(&mut tree.keywords);
        }
    }
    // A one-letter word, such as a lone digit, is worth an entry but not a hash table of its own.
    if !keywords.is_empty() {
        keywords.append(&mut one_letter_words);
    }
    WordAnalysis { word_state, case_bit, first_byte_outcomes, keywords }
}

/// Adds the blanks, the one-character tokens and the wide characters to what is known of the words.
fn build_tables(
    dfa: &ClassDfa,
    starts: [StateId; 2],
    analysis: WordAnalysis,
) -> Result<OwnedWordTables, NoMasksReason> {
    let WordAnalysis { word_state, case_bit, first_byte_outcomes: mut outcomes, keywords } =
        analysis;
    let letters = letters_of(dfa, starts, word_state);
    let mut settled_first_bytes = NO_BYTES;
    for (byte, &outcome) in outcomes.iter().enumerate() {
        settled_first_bytes[byte] =
            outcome != TokenOutcome::UNSETTLED && !outcome.followers.has_ascii();
    }

    let mut blanks = blanks::find(dfa, starts);
    let mut token_kinds = keywords.len();
    for &(byte, state) in &dfa.narrow_row(starts[0]) {
        let byte = usize::from(byte);
        if letters.narrow[byte] {
            blanks[byte] = false;
        } else {
            outcomes[byte] = TokenOutcome::of_single_character(dfa, state);
            token_kinds += usize::from(outcomes[byte].rule >= RuleId::FIRST);
        }
    }
    if token_kinds < MIN_TOKEN_KINDS {
        return Err(NoMasksReason::TooFewTokenKinds);
    }
    let substitute_bytes = wide::substitute_bytes(dfa, &letters, starts[0], &mut outcomes);
    let word_lead_bytes = wide::word_lead_bytes(dfa, &substitute_bytes, &mut outcomes);

    let mut groups = Groups::default();
    let mut first_byte_rules = Vec::new();
    for &outcome in &outcomes {
        first_byte_rules.push(groups.encode(outcome));
    }
    let keyword_table = hash_keywords(&keywords, case_bit, &mut groups)?;
    let mut extended_groups = Vec::new();
    for byte in 0..=u8::MAX {
        extended_groups.push(groups.extended_by(byte));
    }
    Ok(OwnedWordTables {
        word: byte_sets::largest_subset(&letters.narrow),
        blank: byte_sets::largest_subset(&blanks),
        anchored: anchored_bytes(dfa, starts),
        substitute_bytes: OwnedNumbers::new(&substitute_bytes),
        word_lead_bytes,
        first_byte_rules: OwnedNumbers::new(&first_byte_rules),
        extended_groups: OwnedNumbers::new(&extended_groups),
        keywords: keyword_table,
        keyword_count: keywords.len(),
        settled_first_bytes,
    })
}

/// Returns the hash table of the keywords, if there are any, and puts each keyword in a group.
fn hash_keywords(
    keywords: &[Keyword],
    case_bit: u8,
    groups: &mut Groups,
) -> Result<Option<OwnedKeywords>, NoMasksReason> {
    if keywords.is_empty() {
        return Ok(None);
    }
    let mut entries = Vec::new();
    for keyword in keywords {
        entries.push((keyword.key.as_slice(), groups.encode(keyword.outcome)));
    }
    match OwnedKeywords::new(&entries, case_bit) {
        Some(table) => Ok(Some(table)),
        None => Err(NoMasksReason::IrregularWords),
    }
}

/// Returns a set that holds every byte on which the two start states differ, or `None` if they are
/// the same state.
fn anchored_bytes(dfa: &ClassDfa, [within_line, at_line_start]: [StateId; 2]) -> Option<ByteSet> {
    if within_line == at_line_start {
        return None;
    }
    let differs =
        |class: &ClassId| dfa.next(within_line, *class) != dfa.next(at_line_start, *class);
    let any_wide_differs = dfa.wide_classes.iter().any(differs);
    let mut bytes = [any_wide_differs; 256];
    for (byte, class) in dfa.narrow_classes.iter().enumerate() {
        bytes[byte] = differs(class);
    }
    let all_bytes = ByteSet::outside(&[]);
    Some(byte_sets::exact_set(&bytes).unwrap_or(all_bytes))
}

#[cfg(test)]
mod tests {
    use lexgen_runtime::engine::word_tables::TentativeRule;

    use super::*;
    use crate::grammar::pattern::Pattern;
    use crate::testing::{choice, class_dfa, literal, plus, range, rule_id, sequence};

    /// Returns the tables for `rules`, followed by a rule for each character of `punctuation`.
    fn word_tables(rules: &[Pattern], punctuation: &str) -> Result<OwnedWordTables, NoMasksReason> {
        let mut rules = rules.to_vec();
        rules.extend(punctuation.chars().map(|mark| range(mark, mark)));
        let dfa = class_dfa(&rules);
        find(&dfa, [dfa.starts[0], dfa.starts[1]])
    }

    fn identifier() -> Pattern {
        plus(choice([range('a', 'z'), range('A', 'Z')]))
    }

    #[test]
    fn letters_and_keywords_are_found_from_the_automaton() {
        let tables = word_tables(&[literal("if"), identifier()], "(){},;=").unwrap();
        assert_eq!(tables.word.ranges(), [(b'A', b'Z'), (b'a', b'z')]);
        assert_eq!(tables.keyword_count, 1);
        assert_eq!(tables.view().keywords.unwrap().case_bit, 0);
        assert_eq!(tables.view().first_byte_rules.get(usize::from(b'i')), rule_id(1).0);
    }

    #[test]
    fn a_keyword_in_any_case_is_stored_once() {
        let either = |lower, upper| choice([literal(lower), literal(upper)]);
        let keyword = sequence([either("i", "I"), either("f", "F")]);
        let tables = word_tables(&[keyword, identifier()], "(){},;=").unwrap();
        assert_eq!(tables.keyword_count, 1);
        assert_eq!(tables.view().keywords.unwrap().case_bit, CASE_BIT);
    }

    #[test]
    fn an_operator_is_settled_unless_the_next_byte_extends_it() {
        let tables = word_tables(&[identifier(), literal("<=")], "<(){},;=").unwrap();
        let view = tables.view();
        let less_than = TentativeRule(view.first_byte_rules.get(usize::from(b'<')));
        let rule_before = |next: u8| less_than.rule(view.extended_groups.get(usize::from(next)));
        assert_eq!([rule_before(b'('), rule_before(b'=')], [rule_id(2), RuleId::NONE]);
    }

    #[test]
    fn a_mode_without_masks_has_a_reason() {
        let obstacle = |rules: &[Pattern]| word_tables(rules, "()").err();
        assert_eq!(obstacle(&[literal("if")]), Some(NoMasksReason::NoWords));
        assert_eq!(obstacle(&[identifier()]), Some(NoMasksReason::TooFewTokenKinds));
    }
}
