//! Finds what each word matches.
//!
//! A *word* is a run of *letters*, which here means any characters that an identifier repeats. From
//! a word's first byte, the automaton has to be a tree whose leaves are *sinks*: states after which
//! every word matches one rule. The words that end inside the tree, with an outcome of their own,
//! are the keywords.

use lexgen_runtime::engine::ids::{ClassId, StateId};

use super::doubts::{Followers, TokenOutcome, settled_rule};
use super::hash::MAX_KEY_LENGTH;
use crate::interner::Interner;
use crate::tables::byte_sets::ByteFlags;
use crate::tables::class_dfa::ClassDfa;

/// The bit that makes an ASCII letter lower case.
pub(crate) const CASE_BIT: u8 = 0x20;

/// A pattern such as `[a-z]{5}` has too many words to list, and is left to the tables.
const MAX_PREFIXES_PER_FIRST_BYTE: usize = 5000;
const MAX_PREFIXES: usize = 40_000;
/// A state from which letters lead to more states than this does not count as a sink.
const MAX_SINK_STATES: usize = 16;

pub(crate) struct Keyword {
    /// The bytes of the word, each with the case bit set if case is ignored.
    pub(crate) key: Vec<u8>,
    pub(crate) outcome: TokenOutcome,
}

/// What is known of the words that start with one byte.
pub(crate) struct WordTree {
    /// The outcome of every such word that is not a keyword.
    pub(crate) default: TokenOutcome,
    pub(crate) keywords: Vec<Keyword>,
}

/// The characters that words are made of.
#[derive(Clone)]
pub(crate) struct Letters<'a> {
    dfa: &'a ClassDfa,
    /// The letters that are one byte long.
    pub(crate) narrow: ByteFlags,
    /// The classes of the other letters, in ascending order.
    pub(crate) wide: Vec<ClassId>,
    /// The classes that hold any letter.
    classes: Vec<ClassId>,
    /// The classes that hold any other character, each with the bytes of those characters.
    non_letters: Vec<(ClassId, Followers)>,
}

impl<'a> Letters<'a> {
    pub(crate) fn new(dfa: &'a ClassDfa, narrow: ByteFlags, wide: Vec<ClassId>) -> Letters<'a> {
        let mut holds_letter = vec![false; dfa.columns.len()];
        let mut non_letter_bytes = vec![Followers::NONE; dfa.columns.len()];
        for &class in &dfa.wide_classes {
            if wide.binary_search(&class).is_ok() {
                holds_letter[class.0 as usize] = true;
            } else {
                non_letter_bytes[class.0 as usize] = Followers::WIDE;
            }
        }
        for (byte, class) in dfa.narrow_classes.iter().enumerate() {
            if narrow[byte] {
                holds_letter[class.0 as usize] = true;
            } else {
                let bytes = &mut non_letter_bytes[class.0 as usize];
                *bytes = bytes.union(Followers::single(byte as u8));
            }
        }
        let mut classes = Vec::new();
        let mut non_letters = Vec::new();
        for class in dfa.classes() {
            if holds_letter[class.0 as usize] {
                classes.push(class);
            }
            let bytes = non_letter_bytes[class.0 as usize];
            if bytes != Followers::NONE {
                non_letters.push((class, bytes));
            }
        }
        Letters { dfa, narrow, wide, classes, non_letters }
    }

    /// Returns the outcome of a word that ends in `state`. No letter can follow a whole word.
    pub(crate) fn word_outcome(&self, state: StateId) -> TokenOutcome {
        let Some(rule) = settled_rule(self.dfa, state) else { return TokenOutcome::UNSETTLED };
        let mut followers = Followers::NONE;
        for &(class, bytes) in &self.non_letters {
            if self.dfa.next(state, class) != StateId::DEAD {
                followers = followers.union(bytes);
            }
        }
        TokenOutcome::new(rule, followers)
    }

    /// Returns `from` and the states that letters lead to from it, if they are few.
    pub(crate) fn states_from(&self, from: StateId) -> Option<Vec<StateId>> {
        self.dfa.reachable_states(from, &self.classes, MAX_SINK_STATES)
    }

    /// Returns the outcome of every word that passes through `state`, if they all have one rule.
    pub(crate) fn common_outcome(&self, state: StateId) -> Option<TokenOutcome> {
        let states = self.states_from(state)?;
        let mut common = self.word_outcome(state);
        if common == TokenOutcome::UNSETTLED {
            return None;
        }
        for &later in &states[1..] {
            common = common.merge(self.word_outcome(later))?;
        }
        Some(common)
    }

    /// Returns whether any letter leads from `state` to itself, as each does from the dead state.
    fn any_loops_at(&self, state: StateId) -> bool {
        self.classes.iter().any(|&class| self.dfa.next(state, class) == state)
    }
}

/// Lists the keywords of a mode, one first byte at a time.
pub(crate) struct KeywordFinder<'a> {
    letters: &'a Letters<'a>,
    case_bit: u8,
    /// Each byte that a key can hold, in ascending order, with the classes of the two letters that
    /// it stands for. They are the same class where it stands for only one.
    key_bytes: Vec<(u8, [ClassId; 2])>,
    /// The states that have been tested for being sinks, and the outcome of each that is one.
    tested_states: Interner<u32>,
    sink_outcomes: Vec<Option<TokenOutcome>>,
    prefixes_left: usize,
}

impl<'a> KeywordFinder<'a> {
    /// `case_bit` is [`CASE_BIT`] for keys that ignore case, and otherwise zero.
    pub(crate) fn new(letters: &'a Letters<'a>, case_bit: u8) -> KeywordFinder<'a> {
        let classes = &letters.dfa.narrow_classes;
        let mut key_bytes = Vec::new();
        for byte in 0..classes.len() {
            let other_case = byte & !usize::from(case_bit);
            if byte | usize::from(case_bit) != byte {
                continue;
            }
            let pair = match (letters.narrow[byte], letters.narrow[other_case]) {
                (true, true) => [classes[byte], classes[other_case]],
                (true, false) => [classes[byte]; 2],
                (false, true) => [classes[other_case]; 2],
                (false, false) => continue,
            };
            key_bytes.push((byte as u8, pair));
        }
        KeywordFinder {
            letters,
            case_bit,
            key_bytes,
            tested_states: Interner::default(),
            sink_outcomes: Vec::new(),
            prefixes_left: MAX_PREFIXES,
        }
    }

    /// Explores the words that start with `first_byte`, which leads to `state`. Returns `None` if
    /// they are not a tree whose sinks all have one rule, or if the tree is too large.
    pub(crate) fn explore(&mut self, first_byte: u8, state: StateId) -> Option<WordTree> {
        let mut default = None;
        let mut prefixes = Vec::new();
        let mut pending = vec![(vec![first_byte | self.case_bit], state)];
        while let Some((key, state)) = pending.pop() {
            if let Some(sink) = self.sink_outcome(state) {
                default = Some(sink.merge(default.unwrap_or(sink))?);
                continue;
            }
            self.prefixes_left = self.prefixes_left.checked_sub(1)?;
            if prefixes.len() == MAX_PREFIXES_PER_FIRST_BYTE || self.letters.any_loops_at(state) {
                return None;
            }
            if key.len() == MAX_KEY_LENGTH {
                prefixes.push(Keyword { key, outcome: TokenOutcome::UNSETTLED });
                continue;
            }
            let mut last_sink = None;
            for &(next_byte, next) in &self.successors(state)? {
                // Most letters lead to the same sink, and one visit to it is enough.
                if Some(next) == last_sink {
                    continue;
                }
                if self.sink_outcome(next).is_some() {
                    last_sink = Some(next);
                    pending.push((Vec::new(), next));
                    continue;
                }
                // A key cannot hold a wide letter, so those must lead straight to a sink.
                let mut longer_key = key.clone();
                longer_key.push(next_byte?);
                pending.push((longer_key, next));
            }
            prefixes.push(Keyword { key, outcome: self.letters.word_outcome(state) });
        }

        let default = default?;
        let mut keywords = Vec::new();
        for prefix in prefixes {
            let is_covered_by_default = default.merge(prefix.outcome) == Some(default);
            if !is_covered_by_default {
                keywords.push(prefix);
            }
        }
        Some(WordTree { default, keywords })
    }

    /// Returns the state that each letter leads to, after its byte in a key. A wide letter has no
    /// such byte. Returns `None` if two letters that share a byte lead to different states.
    fn successors(&self, state: StateId) -> Option<Vec<(Option<u8>, StateId)>> {
        let dfa = self.letters.dfa;
        let mut successors = Vec::new();
        for &class in &self.letters.wide {
            successors.push((None, dfa.next(state, class)));
        }
        for &(byte, [class, other_case]) in &self.key_bytes {
            let next = dfa.next(state, class);
            if dfa.next(state, other_case) != next {
                return None;
            }
            successors.push((Some(byte), next));
        }
        Some(successors)
    }

    /// Returns the outcome of every word that passes through `state`, if that state is a sink.
    fn sink_outcome(&mut self, state: StateId) -> Option<TokenOutcome> {
        let index = self.tested_states.intern(state.0) as usize;
        if index == self.sink_outcomes.len() {
            let has_loop = self.letters.any_loops_at(state);
            let outcome = if has_loop { self.letters.common_outcome(state) } else { None };
            self.sink_outcomes.push(outcome);
        }
        self.sink_outcomes[index]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::pattern::Pattern;
    use crate::testing::{class_dfa, literal, plus, range, repeat, rule_id, sequence};

    /// Explores the words that start with `i`, for `rules` followed by the rule `[a-z]+`.
    fn explore(rules: &[Pattern]) -> Option<WordTree> {
        let dfa = class_dfa(&[rules, &[plus(range('a', 'z'))]].concat());
        let narrow = std::array::from_fn(|byte| (byte as u8).is_ascii_lowercase());
        let letters = Letters::new(&dfa, narrow, Vec::new());
        KeywordFinder::new(&letters, 0).explore(b'i', dfa.next_on_byte(dfa.starts[0], b'i'))
    }

    #[test]
    fn only_the_words_with_rules_of_their_own_are_keywords() {
        let tree = explore(&[literal("if"), literal("int")]).unwrap();
        assert_eq!(tree.default, TokenOutcome::new(rule_id(2), Followers::NONE));
        let keywords = tree.keywords.iter().map(|word| (&word.key[..], word.outcome.rule));
        assert_eq!(Vec::from_iter(keywords), [(&b"int"[..], rule_id(1)), (b"if", rule_id(0))]);
    }

    #[test]
    fn a_word_that_starts_a_longer_token_has_followers() {
        let tree = explore(&[literal("is?")]).unwrap();
        let [Keyword { key, outcome }] = &tree.keywords[..] else { panic!() };
        assert_eq!(key, b"is");
        assert_eq!(*outcome, TokenOutcome::new(rule_id(1), Followers::single(b'?')));
    }

    #[test]
    fn a_rule_that_depends_on_the_end_of_a_word_is_not_a_tree() {
        assert!(explore(&[sequence([plus(range('a', 'z')), literal("ing")])]).is_none());
    }

    #[test]
    fn too_many_words_are_not_listed() {
        assert!(explore(&[repeat(range('a', 'z'), 5, Some(5))]).is_none());
    }
}
