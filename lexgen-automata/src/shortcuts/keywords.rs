//! Finds what each word matches. From a word's first byte, the automaton has to be a tree whose
//! leaves are *sinks*: states after which any word matches one rule. The words that end inside the
//! tree, with an outcome of their own, are the keywords.

use lexgen_runtime::engine::ids::{ClassId, StateId};
use rustc_hash::FxHashMap;

use super::groups::{Followers, Outcome};
use crate::tables::byte_sets::Bytes;
use crate::tables::class_dfa::ClassDfa;

/// The bytes in a key. Words that start with so many bytes of a longer keyword are not settled.
const LONGEST_KEY: usize = 16;
/// What is joined to a byte to fold its case.
pub const FOLD: u8 = 0x20;

/// A pattern such as `[a-z]{5}` has too many words to list, and is left to the tables.
const MOST_PREFIXES_OF_A_BYTE: usize = 5000;
const MOST_PREFIXES: usize = 40_000;
const LARGEST_SINK: usize = 16;

pub struct Keyword {
    pub key: Vec<u8>,
    pub outcome: Outcome,
}

/// What is known of the words that start with one byte.
pub struct Tree {
    pub usual: Outcome,
    pub keywords: Vec<Keyword>,
}

/// What words are made of.
pub struct Letters<'a> {
    automaton: &'a ClassDfa,
    pub narrow: Bytes,
    pub wide: Vec<ClassId>,
    /// The classes of all those, and each other class with its bytes.
    classes: Vec<ClassId>,
    others: Vec<(ClassId, Followers)>,
}

impl<'a> Letters<'a> {
    pub fn new(automaton: &'a ClassDfa, narrow: Bytes, wide: Vec<ClassId>) -> Letters<'a> {
        let mut classes = wide.clone();
        let mut others = FxHashMap::<u32, Followers>::default();
        let mut add_other = |class: ClassId, bytes| {
            let known = others.entry(class.0).or_default();
            *known = known.with(bytes);
        };
        for (byte, &class) in (0..=u8::MAX).zip(&automaton.narrow_classes) {
            if narrow[usize::from(byte)] {
                classes.push(class);
            } else {
                add_other(class, Followers::only(byte));
            }
        }
        for &class in
            automaton.wide_classes.iter().filter(|class| wide.binary_search(class).is_err())
        {
            add_other(class, Followers::WIDE);
        }
        classes.sort_unstable();
        classes.dedup();
        let others = others.into_iter().map(|(class, bytes)| (ClassId(class), bytes)).collect();
        Letters { automaton, narrow, wide, classes, others }
    }

    /// The outcome of a word that ends in this state. No letter can follow it.
    pub fn outcome(&self, state: StateId) -> Outcome {
        let automaton = self.automaton;
        let rule = automaton.unconditional_rule(state).filter(|_| !automaton.accepts_at_end(state));
        let Some(rule) = rule else { return Outcome::UNSETTLED };
        let going_on =
            self.others.iter().filter(|(class, _)| automaton.next(state, *class) != StateId::DEAD);
        Outcome {
            rule,
            followers: going_on.fold(Followers::default(), |all, (_, bytes)| all.with(*bytes)),
        }
    }

    /// The outcome of every word that passes through this state, if they have one.
    pub fn sink(&self, state: StateId) -> Option<Outcome> {
        let states = self.automaton.closure(state, &self.classes, LARGEST_SINK)?;
        let mut outcomes = states.into_iter().map(|state| self.outcome(state));
        let first = outcomes.next().filter(|&first| first != Outcome::UNSETTLED)?;
        outcomes.try_fold(first, merged)
    }
}

fn merged(a: Outcome, b: Outcome) -> Option<Outcome> {
    (a.rule == b.rule).then(|| Outcome { rule: a.rule, followers: a.followers.with(b.followers) })
}

pub struct Explorer<'a> {
    letters: &'a Letters<'a>,
    /// Each byte of a key, with the classes of the letters that it stands for.
    key_bytes: Vec<(u8, Vec<ClassId>)>,
    fold: u8,
    sinks: FxHashMap<StateId, Option<Outcome>>,
    prefixes_left: usize,
}

impl<'a> Explorer<'a> {
    /// `fold` is [`FOLD`] or zero.
    pub fn new(letters: &'a Letters<'a>, fold: u8) -> Explorer<'a> {
        let mut key_bytes = std::collections::BTreeMap::<u8, Vec<ClassId>>::new();
        for (byte, &class) in (0..=u8::MAX).zip(&letters.automaton.narrow_classes) {
            if letters.narrow[usize::from(byte)] {
                key_bytes.entry(byte | fold).or_default().push(class);
            }
        }
        let key_bytes = key_bytes.into_iter().collect();
        Explorer {
            letters,
            key_bytes,
            fold,
            sinks: FxHashMap::default(),
            prefixes_left: MOST_PREFIXES,
        }
    }

    /// `None` if the words that start with `byte`, and so lead to `state`, are not a tree.
    pub fn tree(&mut self, byte: u8, state: StateId) -> Option<Tree> {
        let mut usual = None;
        let mut prefixes = Vec::new();
        let mut pending = vec![(vec![byte | self.fold], state)];
        while let Some((key, state)) = pending.pop() {
            if let Some(sink) = self.sink(state) {
                usual = Some(merged(usual.unwrap_or(sink), sink)?);
                continue;
            }
            self.prefixes_left = self.prefixes_left.checked_sub(1)?;
            if prefixes.len() == MOST_PREFIXES_OF_A_BYTE || self.loops(state) {
                return None;
            }
            if key.len() == LONGEST_KEY {
                prefixes.push(Keyword { key, outcome: Outcome::UNSETTLED });
                continue;
            }
            let mut last_sink = None;
            for (next_byte, next) in self.successors(state)? {
                // Most letters lead to the one sink, and it needs no key.
                if Some(next) == last_sink {
                    continue;
                }
                match (self.sink(next), next_byte) {
                    (Some(_), _) => last_sink = Some(next),
                    (None, None) => return None,
                    (None, Some(_)) => {}
                }
                pending.push(([&key[..], next_byte.as_slice()].concat(), next));
            }
            prefixes.push(Keyword { key, outcome: self.letters.outcome(state) });
        }
        let usual: Outcome = usual?;
        prefixes.retain(|prefix| merged(usual, prefix.outcome) != Some(usual));
        Some(Tree { usual, keywords: prefixes })
    }

    /// Where each byte of a key leads, and with `None` each wide letter, which no key holds.
    fn successors(&self, state: StateId) -> Option<Vec<(Option<u8>, StateId)>> {
        let next = |class: &ClassId| self.letters.automaton.next(state, *class);
        let mut successors =
            Vec::from_iter(self.letters.wide.iter().map(|class| (None, next(class))));
        for (byte, classes) in &self.key_bytes {
            let target = next(&classes[0]);
            if classes[1..].iter().any(|class| next(class) != target) {
                return None;
            }
            successors.push((Some(*byte), target));
        }
        Some(successors)
    }

    /// The dead state loops too.
    fn loops(&self, state: StateId) -> bool {
        self.letters.classes.iter().any(|&class| self.letters.automaton.next(state, class) == state)
    }

    fn sink(&mut self, state: StateId) -> Option<Outcome> {
        if let Some(&known) = self.sinks.get(&state) {
            return known;
        }
        let sink = self.loops(state).then(|| self.letters.sink(state)).flatten();
        self.sinks.insert(state, sink);
        sink
    }
}
