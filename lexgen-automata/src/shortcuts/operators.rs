//! Finds the operators of several bytes, such as `->` and `<<=`.
//!
//! The masks join two bytes if the first has a byte after it in some operator, and the second has
//! a byte before it in some operator. What they have joined is looked up among the keys. They may
//! join too much, as in `=-`: that text is then not found, and is left to the direct code.

use lexgen_runtime::engine::ids::StateId;
use lexgen_runtime::engine::vector::ByteSet;

use super::doubts::TokenOutcome;
use super::keywords::Keyword;
use crate::tables::byte_sets::{self, ByteFlags, NO_BYTES};
use crate::tables::class_dfa::ClassDfa;

const MAX_OPERATOR_LENGTH: usize = 4;
const MAX_OPERATORS: usize = 200;
/// A state that more bytes of punctuation than this lead on from is taken to be inside a literal
/// or a comment.
const MAX_BRANCHES: usize = 8;

pub(crate) struct Operators {
    pub(crate) keys: Vec<Keyword>,
    pub(crate) joins_next: ByteSet,
    pub(crate) joins_previous: ByteSet,
}

impl Operators {
    /// Returns `outcome` for a piece that ends with the byte `last`. A byte that would have been
    /// joined to `last` cannot follow the piece.
    pub(crate) fn after_joining(&self, last: u8, mut outcome: TokenOutcome) -> TokenOutcome {
        if self.joins_next.contains(last) {
            outcome.followers = outcome.followers.without(&self.joins_previous);
        }
        outcome
    }
}

/// Returns the operators that are made of `punctuation`, from the state `start`.
pub(crate) fn find(dfa: &ClassDfa, start: StateId, punctuation: &ByteFlags) -> Operators {
    let mut found = Vec::new();
    let mut pending = Vec::new();
    for (byte, state) in branches(dfa, start, punctuation) {
        pending.push((vec![byte], state));
    }
    while let Some((text, state)) = pending.pop() {
        let branches = branches(dfa, state, punctuation);
        if branches.len() > MAX_BRANCHES || found.len() == MAX_OPERATORS {
            continue;
        }
        if text.len() < MAX_OPERATOR_LENGTH {
            for (byte, next) in branches {
                pending.push(([&text[..], &[byte]].concat(), next));
            }
        }
        let outcome = TokenOutcome::of_state(dfa, state);
        if text.len() > 1 && outcome != TokenOutcome::UNSETTLED {
            found.push(Keyword { key: text, outcome });
        }
    }

    let mut joins_next = NO_BYTES;
    let mut joins_previous = NO_BYTES;
    for operator in &found {
        for pair in operator.key.windows(2) {
            joins_next[usize::from(pair[0])] = true;
            joins_previous[usize::from(pair[1])] = true;
        }
    }
    let mut operators = Operators {
        keys: Vec::new(),
        joins_next: byte_sets::largest_subset(&joins_next),
        joins_previous: byte_sets::largest_subset(&joins_previous),
    };
    for Keyword { key, outcome } in found {
        let outcome = operators.after_joining(key[key.len() - 1], outcome);
        operators.keys.push(Keyword { key, outcome });
    }
    operators
}

/// Returns each byte of `punctuation` that has a transition from `state`, with the state that it leads to.
fn branches(dfa: &ClassDfa, state: StateId, punctuation: &ByteFlags) -> Vec<(u8, StateId)> {
    let mut branches = Vec::new();
    for &(byte, next) in &dfa.narrow_row(state) {
        if punctuation[usize::from(byte)] && next != StateId::DEAD {
            branches.push((byte, next));
        }
    }
    branches
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::pattern::Pattern;
    use crate::shortcuts::doubts::Followers;
    use crate::testing::{class_dfa, literal, range, sequence, star};

    fn operators(rules: &[Pattern]) -> Operators {
        let dfa = class_dfa(rules);
        find(&dfa, dfa.starts[0], &byte_sets::flags(b"!#$%&*+-./<=>"))
    }

    fn texts(operators: &Operators) -> Vec<&[u8]> {
        operators.keys.iter().map(|operator| &operator.key[..]).collect()
    }

    #[test]
    fn the_bytes_that_join_come_from_the_operators() {
        let found = operators(&["-", "->", "..."].map(literal));
        assert_eq!(texts(&found), [&b"..."[..], b"->"]);
        assert_eq!(byte_sets::members(&found.joins_next), byte_sets::flags(b"-."));
        assert_eq!(byte_sets::members(&found.joins_previous), byte_sets::flags(b">."));
    }

    #[test]
    fn a_byte_that_is_always_joined_is_no_follower() {
        let found = operators(&["<<", "<<=", "<<a"].map(literal));
        assert_eq!(found.keys[0].key, b"<<");
        assert_eq!(found.keys[0].outcome.followers, Followers::single(b'a'));
    }

    #[test]
    fn a_comment_is_no_operator() {
        let comment = sequence([literal("//"), star(range(' ', '~'))]);
        assert_eq!(texts(&operators(&[comment, literal("/=")])), [b"/="]);
    }
}
