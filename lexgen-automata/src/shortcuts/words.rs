//! Finds what the masks can settle in a mode: its words, its blanks and its one-character tokens.

use std::fmt;

use lexgen_runtime::engine::ids::{RuleId, StateId};
use lexgen_runtime::engine::vector::ByteSet;
use lexgen_runtime::engine::word_tables::{MAX_WORD_LENGTH, WordTables};

use super::blanks;
use super::groups::{Groups, Outcome};
use super::hash::Table;
use super::keywords::{Explorer, FOLD, Keyword, Letters};
use super::wide;
use crate::tables::byte_sets::{self, Bytes};
use crate::tables::class_dfa::ClassDfa;
use crate::tables::numbers::OwnedNumbers;

/// A block of masks pays where it holds many short tokens of many kinds, whose branches would be
/// hard to predict. A mode with fewer keywords and marks than this is left to direct code.
const FEWEST_KINDS: usize = 8;
const MOST_CANDIDATES: usize = 4;
const LETTERS_IN_ALPHABET: usize = 26;

/// What keeps a mode from having masks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    NoWords,
    IrregularWords,
    FewKinds,
    TooManyModes,
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Obstacle::NoWords => f.write_str("no plain rule repeats the letters but not the space"),
            Obstacle::IrregularWords => f.write_str("most words take more than a list of keywords"),
            Obstacle::FewKinds => {
                write!(f, "it has fewer than {FEWEST_KINDS} keywords and one-character tokens")
            }
            Obstacle::TooManyModes => f.write_str("earlier modes have all the room"),
        }
    }
}

/// Owns what a [`WordTables`] borrows.
pub struct OwnedWordTables {
    word: ByteSet,
    blank: ByteSet,
    anchored: Option<ByteSet>,
    substitute_bytes: OwnedNumbers,
    word_lead_bytes: ByteSet,
    firsts: OwnedNumbers,
    extends: OwnedNumbers,
    keywords: Option<Table>,
    pub keyword_count: usize,
    /// The first bytes of the words that the masks nearly always settle.
    pub settled_first_bytes: Bytes,
}

impl OwnedWordTables {
    pub fn view(&self) -> WordTables<'_> {
        WordTables {
            word: self.word,
            blank: self.blank,
            anchored: self.anchored,
            substitute_bytes: self.substitute_bytes.view(),
            word_lead_bytes: self.word_lead_bytes,
            first_byte_rules: self.firsts.view(),
            extended_groups: self.extends.view(),
            keywords: self.keywords.as_ref().map(Table::view),
        }
    }
}

/// The words of a mode, as one word state and one way to fold them make them out.
struct Reading {
    word_state: StateId,
    fold: u8,
    /// By the first byte. It has none for a byte that is not a letter.
    firsts: Vec<Outcome>,
    keywords: Vec<Keyword>,
}

impl Reading {
    fn settled_letters(&self) -> usize {
        let letters = (0..=u8::MAX).filter(u8::is_ascii_alphabetic);
        letters.filter(|&byte| self.firsts[usize::from(byte)] != Outcome::UNSETTLED).count()
    }
}

/// `starts` are the mode's start states: within a line, and at its start.
pub fn find(automaton: &ClassDfa, starts: [StateId; 2]) -> Result<OwnedWordTables, Obstacle> {
    let mut best: Option<Reading> = None;
    let candidates = word_states(automaton, starts[0]);
    for &word_state in &candidates {
        let letters = letters(automaton, starts, word_state);
        for fold in [FOLD, 0] {
            let so_far = best.as_ref().map_or(LETTERS_IN_ALPHABET / 2, Reading::settled_letters);
            let possible = (0..=u8::MAX)
                .filter(|&b| b.is_ascii_alphabetic() && letters.narrow[usize::from(b)]);
            if so_far < possible.count() {
                let reading = read(automaton, &letters, starts[0], word_state, fold);
                best = if reading.settled_letters() > so_far { Some(reading) } else { best };
            }
        }
    }
    let obstacle = if candidates.is_empty() { Obstacle::NoWords } else { Obstacle::IrregularWords };
    assemble(automaton, starts, best.ok_or(obstacle)?)
}

/// The states that accept and loop on a whole alphabet. They are sought a letter or two from the
/// start, and then past any keyword, by repeating a letter.
fn word_states(automaton: &ClassDfa, start: StateId) -> Vec<StateId> {
    let after_letters = |state| {
        let bytes = (b'a'..=b'z').chain(b'A'..=b'Z').chain([b'_']);
        bytes.map(move |byte| automaton.next_on_byte(state, byte))
    };
    let mut firsts = Vec::from_iter(after_letters(start));
    firsts.dedup();
    let mut states = Vec::new();
    let seconds = firsts.iter().flat_map(|&first| after_letters(first));
    let repeated = [b'z', b'Z'].map(|byte| {
        (0..MAX_WORD_LENGTH).fold(start, |state, _| automaton.next_on_byte(state, byte))
    });
    for state in firsts.iter().copied().chain(seconds).chain(repeated) {
        let stays = |byte| automaton.next_on_byte(state, byte) == state;
        let is_word_state = automaton.unconditional_rule(state).is_some()
            && ((b'a'..=b'z').all(stays) || (b'A'..=b'Z').all(stays))
            && !stays(b' ');
        if is_word_state && !states.contains(&state) && states.len() < MOST_CANDIDATES {
            states.push(state);
        }
    }
    states
}

fn letters(automaton: &ClassDfa, starts: [StateId; 2], word_state: StateId) -> Letters<'_> {
    let mut narrow = [false; 256];
    for (byte, next) in automaton.narrow_row(word_state) {
        // NUL pads keys and blocks, and where `^` matters no word may hide a line start.
        let is_excluded = byte == 0 || (byte == b'\n' && starts[0] != starts[1]);
        narrow[usize::from(byte)] = next == word_state && !is_excluded;
    }
    let narrow = byte_sets::members(&byte_sets::largest_subset(&narrow));
    let wide = automaton
        .wide_classes
        .iter()
        .filter(|&&class| automaton.next(word_state, class) == word_state);
    Letters::new(automaton, narrow, wide.copied().collect())
}

fn read(
    automaton: &ClassDfa,
    letters: &Letters,
    start: StateId,
    word_state: StateId,
    fold: u8,
) -> Reading {
    let mut explorer = Explorer::new(letters, fold);
    let mut firsts = vec![Outcome::UNSETTLED; 256];
    let mut keywords = Vec::new();
    let mut lone_letters = Vec::new();
    let is_letter = |byte: u8| letters.narrow[usize::from(byte)];
    for (byte, state) in automaton.narrow_row(start).filter(|(byte, _)| is_letter(*byte)) {
        // Its keys are also those of the byte that folds as it does.
        let twin = byte ^ fold;
        let is_alike = is_letter(twin) && automaton.next_on_byte(start, twin) == state;
        if is_alike && twin < byte {
            firsts[usize::from(byte)] = firsts[usize::from(twin)];
            continue;
        }
        let Some(tree) = explorer.tree(byte, state) else {
            let outcome = letters.outcome(state);
            lone_letters.extend(
                (fold == 0 && outcome != Outcome::UNSETTLED)
                    .then(|| Keyword { key: vec![byte], outcome }),
            );
            continue;
        };
        let is_mistakable = |keyword: &Keyword| is_letter(twin) || keyword.key.len() == 1;
        if is_alike || !tree.keywords.iter().any(is_mistakable) {
            firsts[usize::from(byte)] = tree.usual;
            keywords.extend(tree.keywords);
        }
    }
    // Numbers are not settled as words are, but a table that is there anyway can hold a lone digit.
    if !keywords.is_empty() {
        keywords.append(&mut lone_letters);
    }
    Reading { word_state, fold, firsts, keywords }
}

fn assemble(
    automaton: &ClassDfa,
    starts: [StateId; 2],
    reading: Reading,
) -> Result<OwnedWordTables, Obstacle> {
    let Reading { word_state, fold, mut firsts, keywords } = reading;
    let letters = letters(automaton, starts, word_state);
    let settled = std::array::from_fn(|byte| {
        firsts[byte] != Outcome::UNSETTLED && !firsts[byte].followers.has_ascii()
    });
    let mut blank = blanks::find(automaton, starts);
    let mut kinds = keywords.len();
    for (byte, state) in automaton.narrow_row(starts[0]) {
        let byte = usize::from(byte);
        blank[byte] &= !letters.narrow[byte];
        if !letters.narrow[byte] {
            firsts[byte] = Outcome::of_single(automaton, state);
            kinds += usize::from(firsts[byte].rule >= RuleId::FIRST);
        }
    }
    if kinds < FEWEST_KINDS {
        return Err(Obstacle::FewKinds);
    }
    let substitute_bytes = wide::substitute_bytes(automaton, &letters, starts[0], &mut firsts);
    let word_lead_bytes = wide::word_lead_bytes(automaton, &substitute_bytes, &mut firsts);

    let mut groups = Groups::default();
    let firsts = Vec::from_iter(firsts.into_iter().map(|outcome| groups.verdict(outcome)));
    let keywords =
        keywords.into_iter().map(|keyword| (keyword.key, groups.verdict(keyword.outcome)));
    let keywords = Vec::from_iter(keywords);
    let table =
        (!keywords.is_empty()).then(|| Table::of(&keywords, fold).ok_or(Obstacle::IrregularWords));
    Ok(OwnedWordTables {
        word: byte_sets::largest_subset(&letters.narrow),
        blank: byte_sets::largest_subset(&blank),
        anchored: (starts[0] != starts[1]).then(|| anchored(automaton, starts)),
        substitute_bytes: OwnedNumbers::new(&substitute_bytes),
        word_lead_bytes,
        firsts: OwnedNumbers::new(&firsts),
        extends: OwnedNumbers::new(&Vec::from_iter(
            (0..=u8::MAX).map(|byte| groups.extended_by(byte)),
        )),
        keywords: table.transpose()?,
        keyword_count: keywords.len(),
        settled_first_bytes: settled,
    })
}

/// At least the bytes on which the two start states differ.
fn anchored(automaton: &ClassDfa, [within_line, at_line_start]: [StateId; 2]) -> ByteSet {
    let differs =
        |class: &_| automaton.next(within_line, *class) != automaton.next(at_line_start, *class);
    let wide_differs = automaton.wide_classes.iter().any(differs);
    let bytes = std::array::from_fn(|byte| {
        automaton.narrow_classes.get(byte).map_or(wide_differs, differs)
    });
    byte_sets::exact_set(&bytes).unwrap_or(ByteSet::outside(&[]))
}
