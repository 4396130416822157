//! Makes the piece tables of a mode: how the masks cut its text into pieces, and each piece's rule.
//!
//! The words come first. Then numbers, spacing, strings and operators each take bytes that nothing
//! before them has taken, so that a piece's first byte tells its shape. Every other byte is a piece
//! of its own.

use lexgen_runtime::engine::ids::{ClassId, RuleId, StateId};
use lexgen_runtime::engine::piece_tables::{MaskSet, PieceTables};
use lexgen_runtime::engine::vector::ByteSet;

use super::doubts::{Doubts, TokenOutcome};
use super::hash::{HashEntry, OwnedKeyTable};
use super::keywords::Keyword;
use super::lanes::OwnedLaneTables;
use super::operators::{self, Operators};
use super::runs::{self, DIGITS, Runs};
use super::strings::{self, Strings};
use super::words::{self, Words};
use super::{MIN_TOKEN_KINDS, NoBatchReason, blanks, wide};
use crate::tables::byte_sets::{self, ByteFlags, NO_BYTES};
use crate::tables::class_dfa::ClassDfa;
use crate::tables::numbers::OwnedNumbers;

/// Owns what a [`PieceTables`] borrows. The private fields are explained there.
pub struct OwnedPieceTables {
    word: MaskSet,
    blank: MaskSet,
    digit: MaskSet,
    joins_next: MaskSet,
    joins_previous: MaskSet,
    spacing_start: MaskSet,
    spacing: MaskSet,
    quotes: [MaskSet; 2],
    string_stop: MaskSet,
    anchored: MaskSet,
    word_lead_bytes: MaskSet,
    substitute_bytes: OwnedNumbers,
    rules: Vec<u8>,
    doubts_by_next_byte: [u8; 256],
    keywords: Option<OwnedKeyTable>,
    lanes: OwnedLaneTables,
    leaving_rules: Vec<u32>,
    pub keyword_count: usize,
    pub operator_count: usize,
    /// The first bytes of the words that the masks nearly always settle.
    pub(crate) settled_first_bytes: ByteFlags,
}

impl OwnedPieceTables {
    pub fn view(&self) -> PieceTables<'_> {
        PieceTables {
            word: self.word,
            blank: self.blank,
            digit: self.digit,
            joins_next: self.joins_next,
            joins_previous: self.joins_previous,
            spacing_start: self.spacing_start,
            spacing: self.spacing,
            quotes: self.quotes,
            string_stop: self.string_stop,
            anchored: self.anchored,
            word_lead_bytes: self.word_lead_bytes,
            substitute_bytes: self.substitute_bytes.view(),
            rules: &self.rules,
            doubts_by_next_byte: &self.doubts_by_next_byte,
            keywords: self.keywords.as_ref().map(OwnedKeyTable::view),
            lanes: self.lanes.view(),
            leaving_rules: &self.leaving_rules,
        }
    }
}

/// The kinds of piece in a mode, other than words and single characters.
struct Shapes {
    blanks: ByteFlags,
    numbers: Runs,
    spacing: Runs,
    strings: Strings,
    operators: Operators,
}

/// Returns the tables for the mode with these start states: within a line, and at the start of one.
/// The actions of `leaving_rules` always go to another mode.
pub(crate) fn find(
    dfa: &ClassDfa,
    starts: [StateId; 2],
    leaving_rules: Vec<u32>,
) -> Result<OwnedPieceTables, NoBatchReason> {
    let mut words = words::find(dfa, starts)?;
    if token_kinds(dfa, starts[0], &words) < MIN_TOKEN_KINDS {
        return Err(NoBatchReason::TooFewTokenKinds);
    }
    let settled_first_bytes = settled_first_bytes(&words, &leaving_rules);
    let mut shapes = find_shapes(dfa, starts, &words);
    let mut outcomes = first_byte_outcomes(dfa, starts[0], &words, &shapes);
    let substitute_bytes = wide::substitute_bytes(dfa, &words.letters, starts[0], &mut outcomes);
    let word_lead_bytes = wide::word_lead_bytes(dfa, &substitute_bytes, &mut outcomes);

    let keyword_count = words.keywords.len();
    let operator_count = shapes.operators.keys.len();
    let mut keys = std::mem::take(&mut words.keywords);
    keys.append(&mut shapes.operators.keys);

    let mut doubts = Doubts::new(&leaving_rules);
    let mut tentative_rules = Vec::new();
    for &outcome in &outcomes {
        tentative_rules.push(doubts.encode(outcome));
    }
    let mut entries = Vec::new();
    for Keyword { key, outcome } in &keys {
        entries.push(HashEntry { key, rule: doubts.encode(*outcome) });
    }
    let doubts_by_next_byte = doubts.by_next_byte();
    let lanes = OwnedLaneTables::new(&tentative_rules, &entries, words.case_bit);
    let mut keywords = None;
    if !entries.is_empty() {
        let table =
            OwnedKeyTable::new(&entries, words.case_bit).ok_or(NoBatchReason::IrregularWords)?;
        tentative_rules.extend_from_slice(&table.rules);
        keywords = Some(table);
    }
    let mut rules = Vec::new();
    for tentative in &tentative_rules {
        rules.extend_from_slice(&tentative.0.to_le_bytes());
    }

    let mut quotes = [mask_set(&NO_BYTES); 2];
    for (set, &(quote, _)) in quotes.iter_mut().zip(&shapes.strings.quotes) {
        *set = mask_set(&byte_sets::flags(&[quote]));
    }
    Ok(OwnedPieceTables {
        word: mask_set(&words.letters.narrow),
        // A blank that is left out is only skipped more slowly.
        blank: MaskSet::new(byte_sets::largest_subset(&shapes.blanks)),
        digit: mask_set(&shapes.numbers.body),
        joins_next: MaskSet::new(shapes.operators.joins_next),
        joins_previous: MaskSet::new(shapes.operators.joins_previous),
        spacing_start: mask_set(&shapes.spacing.first_bytes()),
        spacing: mask_set(&shapes.spacing.body),
        quotes,
        string_stop: MaskSet::new(shapes.strings.stops),
        anchored: MaskSet::new(anchored_bytes(dfa, starts)),
        word_lead_bytes: MaskSet::new(word_lead_bytes),
        substitute_bytes: OwnedNumbers::new(&substitute_bytes),
        rules,
        doubts_by_next_byte,
        keywords,
        lanes,
        leaving_rules,
        keyword_count,
        operator_count,
        settled_first_bytes,
    })
}

/// Returns the set of exactly these bytes. The letters have been cut down to fit one already.
fn mask_set(bytes: &ByteFlags) -> MaskSet {
    MaskSet::new(byte_sets::exact_set(bytes).expect("the bytes of a shape fit in one set"))
}

/// Returns the number of keywords and of tokens that are one character other than a letter.
fn token_kinds(dfa: &ClassDfa, start: StateId, words: &Words) -> usize {
    let mut count = words.keywords.len();
    for &(byte, state) in &dfa.narrow_row(start) {
        let is_token = TokenOutcome::of_state(dfa, state).rule >= RuleId::FIRST;
        count += usize::from(is_token && !words.letters.narrow[usize::from(byte)]);
    }
    count
}

/// Returns the first bytes of the words that need no direct code.
fn settled_first_bytes(words: &Words, leaving_rules: &[u32]) -> ByteFlags {
    let mut settled = NO_BYTES;
    for (byte, &outcome) in words.first_byte_outcomes.iter().enumerate() {
        settled[byte] = outcome != TokenOutcome::UNSETTLED
            && !outcome.followers.has_ascii()
            && !leaving_rules.contains(&outcome.rule.0);
    }
    for Keyword { key, outcome } in &words.keywords {
        if outcome.followers.has_ascii() || leaving_rules.contains(&outcome.rule.0) {
            settled[usize::from(key[0])] = false;
            settled[usize::from(key[0] ^ words.case_bit)] = false;
        }
    }
    settled
}

fn find_shapes(dfa: &ClassDfa, starts: [StateId; 2], words: &Words) -> Shapes {
    let start = starts[0];
    let mut blanks = blanks::find(dfa, starts);
    let mut taken = TakenBytes { bytes: NO_BYTES, case_bit: words.case_bit };
    taken.add(&words.letters.narrow);
    for (is_blank, &is_letter) in blanks.iter_mut().zip(&words.letters.narrow) {
        *is_blank &= !is_letter;
    }

    let numbers =
        if needs_numbers(words, &blanks, &taken) { runs::numbers(dfa, start) } else { Runs::NONE };
    taken.add(&numbers.body);
    let spacing = runs::spacing(dfa, start, &blanks, &taken.bytes);
    taken.add(&spacing.first_bytes());
    taken.add(&spacing.body);

    // A blank starts no piece, so no key can be mistaken for it, and its twin stays free.
    for (is_taken, &is_blank) in taken.bytes.iter_mut().zip(&blanks) {
        *is_taken |= is_blank;
    }
    let strings = strings::find(dfa, start, &taken.bytes);
    for &(quote, _) in &strings.quotes {
        taken.add(&byte_sets::flags(&[quote]));
    }

    // A key has the case bit set in each byte, so only bytes that have it already are told apart.
    let mut punctuation = NO_BYTES;
    for byte in 1..0x80_u8 {
        punctuation[usize::from(byte)] =
            !taken.bytes[usize::from(byte)] && byte | words.case_bit == byte;
    }
    let operators = operators::find(dfa, start, &punctuation);
    Shapes { blanks, numbers, spacing, strings, operators }
}

/// The bytes that belong to some shape of piece.
struct TakenBytes {
    bytes: ByteFlags,
    case_bit: u8,
}

impl TakenBytes {
    /// Takes `bytes`, and their twins that differ only in the case bit. A piece of twins would be
    /// looked up by the same key.
    fn add(&mut self, bytes: &ByteFlags) {
        for (byte, &is_member) in bytes.iter().enumerate() {
            self.bytes[byte] |= is_member;
            self.bytes[byte ^ usize::from(self.case_bit)] |= is_member;
        }
    }
}

/// Returns whether runs of digits are worth a mask, and can have one. The digits have to be all
/// letters, or all free.
fn needs_numbers(words: &Words, blanks: &ByteFlags, taken: &TakenBytes) -> bool {
    let mut are_letters = true;
    let mut are_free = true;
    let mut are_settled_as_words = true;
    for &digit in DIGITS {
        let digit = usize::from(digit);
        are_letters &= words.letters.narrow[digit];
        are_free &= !taken.bytes[digit] && !blanks[digit];
        are_settled_as_words &= words.first_byte_outcomes[digit] != TokenOutcome::UNSETTLED;
    }
    (are_letters || are_free) && !are_settled_as_words
}

/// Returns the outcome of a piece that is not among the keys, by its first byte.
fn first_byte_outcomes(
    dfa: &ClassDfa,
    start: StateId,
    words: &Words,
    shapes: &Shapes,
) -> [TokenOutcome; 256] {
    let mut outcomes = words.first_byte_outcomes;
    for &(byte, state) in &dfa.narrow_row(start) {
        let outcome = &mut outcomes[usize::from(byte)];
        if *outcome != TokenOutcome::UNSETTLED {
            continue;
        }
        let alone = if words.letters.narrow[usize::from(byte)] {
            words.letters.word_outcome(state)
        } else {
            shapes.operators.after_joining(byte, TokenOutcome::of_state(dfa, state))
        };
        *outcome = TokenOutcome { is_one_byte: true, ..alone };
    }
    for starts in [&shapes.numbers.starts, &shapes.spacing.starts, &shapes.strings.quotes] {
        for &(byte, outcome) in starts {
            outcomes[usize::from(byte)] = outcome;
        }
    }
    outcomes
}

/// Returns a set that holds every byte on which the two start states differ.
fn anchored_bytes(dfa: &ClassDfa, [within_line, at_line_start]: [StateId; 2]) -> ByteSet {
    let differs =
        |class: &ClassId| dfa.next(within_line, *class) != dfa.next(at_line_start, *class);
    let any_wide_differs = dfa.wide_classes.iter().any(differs);
    let mut bytes = [any_wide_differs; 256];
    for (byte, class) in dfa.narrow_classes.iter().enumerate() {
        bytes[byte] = differs(class);
    }
    let all_bytes = ByteSet::outside(&[]);
    byte_sets::exact_set(&bytes).unwrap_or(all_bytes)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::pattern::Pattern;
    use crate::shortcuts::keywords::CASE_BIT;
    use crate::testing::{choice, class_dfa, literal, plus, range, rule_id, sequence};

    /// Returns the tables for `rules`, followed by a rule for each character of `punctuation`.
    fn piece_tables(
        rules: &[Pattern],
        punctuation: &str,
    ) -> Result<OwnedPieceTables, NoBatchReason> {
        let mut rules = rules.to_vec();
        rules.extend(punctuation.chars().map(|only| range(only, only)));
        let dfa = class_dfa(&rules);
        find(&dfa, [dfa.starts[0], dfa.starts[1]], Vec::new())
    }

    /// Returns the rule of `piece` where `next` follows it.
    fn rule_of(tables: &OwnedPieceTables, piece: &str, next: u8) -> Option<RuleId> {
        let mut text = [next; _];
        text[..piece.len()].copy_from_slice(piece.as_bytes());
        let rule = tables.view().rule_of_piece(&text, 0, piece.len())?;
        Some(RuleId(rule.into()))
    }

    fn identifier() -> Pattern {
        plus(choice([range('a', 'z'), range('A', 'Z')]))
    }

    #[test]
    fn letters_and_keywords_are_found_from_the_automaton() {
        let tables = piece_tables(&[literal("if"), identifier()], "(){},;=").unwrap();
        assert_eq!(tables.word.bytes.ranges(), [(b'A', b'Z'), (b'a', b'z')]);
        assert_eq!(tables.keyword_count, 1);
        assert_eq!(rule_of(&tables, "if", b' '), Some(rule_id(0)));
        assert_eq!(rule_of(&tables, "If", b' '), Some(rule_id(1)));
    }

    #[test]
    fn a_keyword_in_any_case_is_stored_once() {
        let either = |lower, upper| choice([literal(lower), literal(upper)]);
        let keyword = sequence([either("i", "I"), either("f", "F")]);
        let tables = piece_tables(&[keyword, identifier()], "(){},;=").unwrap();
        assert_eq!(tables.keyword_count, 1);
        assert_eq!(tables.view().keywords.unwrap().case_bit, CASE_BIT);
    }

    #[test]
    fn joined_bytes_are_settled_only_if_they_are_an_operator() {
        let tables =
            piece_tables(&[identifier(), literal("<="), literal("=>")], "<(){},;=").unwrap();
        assert_eq!(rule_of(&tables, "<=", b' '), Some(rule_id(1)));
        assert_eq!(rule_of(&tables, "<>", b' '), None);
    }

    #[test]
    fn punctuation_is_settled_unless_the_next_byte_extends_it() {
        let tables = piece_tables(&[identifier(), literal("<a")], "<(){},;=").unwrap();
        assert_eq!(rule_of(&tables, "<", b'b'), Some(rule_id(2)));
        assert_eq!(rule_of(&tables, "<", b'a'), None);
    }

    #[test]
    fn a_mode_without_batches_has_a_reason() {
        let obstacle = |rules: &[Pattern]| piece_tables(rules, "()").err();
        assert_eq!(obstacle(&[literal("if")]), Some(NoBatchReason::NoWords));
        assert_eq!(obstacle(&[identifier()]), Some(NoBatchReason::TooFewTokenKinds));
    }
}
