//! What the masks know of a token: its rule, and the bytes that might make it longer.
//!
//! Each set of such bytes is one *doubt*. A scanner then needs only one bit for each doubt to tell
//! whether a token is finished.

use lexgen_runtime::engine::ids::{RuleId, StateId};
use lexgen_runtime::engine::piece_tables::TentativeRule;
use lexgen_runtime::engine::vector::ByteSet;

use crate::tables::class_dfa::ClassDfa;

/// The bytes that might extend a token, with a bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Followers {
    ascii: u128,
    non_ascii: u128,
}

impl Followers {
    pub(crate) const NONE: Followers = Followers { ascii: 0, non_ascii: 0 };
    /// The bytes of every wide character.
    pub(crate) const WIDE: Followers = Followers { ascii: 0, non_ascii: u128::MAX };

    pub(crate) fn single(byte: u8) -> Followers {
        match byte {
            0..0x80 => Followers { ascii: 1 << byte, non_ascii: 0 },
            _ => Followers { ascii: 0, non_ascii: 1 << (byte - 0x80) },
        }
    }

    pub(crate) fn union(self, other: Followers) -> Followers {
        Followers { ascii: self.ascii | other.ascii, non_ascii: self.non_ascii | other.non_ascii }
    }

    /// Returns these followers without the ASCII bytes of `set`.
    pub(crate) fn without(mut self, set: &ByteSet) -> Followers {
        for byte in 0..0x80 {
            if set.contains(byte) {
                self.ascii &= !(1 << byte);
            }
        }
        self
    }

    pub(crate) fn contains(self, byte: u8) -> bool {
        self.union(Followers::single(byte)) == self
    }

    /// Returns the number of bytes that are in only one of the two sets.
    fn distance(self, other: Followers) -> u32 {
        (self.ascii ^ other.ascii).count_ones() + (self.non_ascii ^ other.non_ascii).count_ones()
    }

    pub(crate) fn has_ascii(self) -> bool {
        self.ascii != 0
    }
}

/// A token matches `rule`, unless one of the `followers` comes after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TokenOutcome {
    pub(crate) rule: RuleId,
    pub(crate) followers: Followers,
    /// Whether this holds only for a piece of one byte.
    pub(crate) is_one_byte: bool,
}

impl TokenOutcome {
    /// The token is left to the direct code and the tables.
    pub(crate) const UNSETTLED: TokenOutcome = TokenOutcome::new(RuleId::NONE, Followers::NONE);

    pub(crate) const fn new(rule: RuleId, followers: Followers) -> TokenOutcome {
        TokenOutcome { rule, followers, is_one_byte: false }
    }

    /// Returns the outcome of a token that ends in `state`, and that any character might extend.
    pub(crate) fn of_state(dfa: &ClassDfa, state: StateId) -> TokenOutcome {
        let Some(rule) = settled_rule(dfa, state) else { return TokenOutcome::UNSETTLED };
        let mut followers = Followers::NONE;
        if dfa.wide_target(state) != Some(StateId::DEAD) {
            followers = Followers::WIDE;
        }
        for &(byte, next) in &dfa.narrow_row(state) {
            if next != StateId::DEAD {
                followers = followers.union(Followers::single(byte));
            }
        }
        TokenOutcome::new(rule, followers)
    }

    /// Returns an outcome that is true of both tokens, if they have the same rule.
    pub(crate) fn merge(self, other: TokenOutcome) -> Option<TokenOutcome> {
        if self.rule != other.rule {
            return None;
        }
        Some(TokenOutcome {
            rule: self.rule,
            followers: self.followers.union(other.followers),
            is_one_byte: self.is_one_byte || other.is_one_byte,
        })
    }
}

/// Returns the rule of a token that ends in `state`, if the masks can report it. They cannot cut
/// trailing context, or tell the end of input from any other place.
pub(crate) fn settled_rule(dfa: &ClassDfa, state: StateId) -> Option<RuleId> {
    if dfa.accepts_at_end(state) { None } else { dfa.unconditional_rule(state) }
}

/// Gives each set of followers a bit of a [`TentativeRule`]'s doubts.
pub(crate) struct Doubts<'a> {
    followers: Vec<Followers>,
    /// The masks leave these rules to the direct code, after which a batch can be ended.
    leaving_rules: &'a [u32],
}

impl Doubts<'_> {
    /// The bits below this one have fixed meanings.
    const FIRST_BIT: usize = 2;
    /// Any further set joins the one that is most like it, which only leaves more tokens unsettled.
    const MAX_SETS: usize = u8::BITS as usize - Doubts::FIRST_BIT;

    pub(crate) fn new(leaving_rules: &[u32]) -> Doubts<'_> {
        Doubts { followers: Vec::new(), leaving_rules }
    }

    /// Returns an outcome as the scanner reads it. Its rule has to fit in 16 bits.
    pub(crate) fn encode(&mut self, outcome: TokenOutcome) -> TentativeRule {
        if outcome.rule == RuleId::NONE || self.leaving_rules.contains(&outcome.rule.0) {
            return TentativeRule::new(0, TentativeRule::ALWAYS);
        }
        let mut doubts = 0;
        if outcome.is_one_byte {
            doubts |= TentativeRule::LONG;
        }
        if outcome.followers != Followers::NONE {
            doubts |= 1 << (Doubts::FIRST_BIT + self.index_for(outcome.followers));
        }
        TentativeRule::new(outcome.rule.0 as u16, doubts)
    }

    fn index_for(&mut self, followers: Followers) -> usize {
        if !self.followers.contains(&followers) && self.followers.len() < Doubts::MAX_SETS {
            self.followers.push(followers);
        }
        let mut nearest = 0;
        for (index, known) in self.followers.iter().enumerate() {
            if known.distance(followers) < self.followers[nearest].distance(followers) {
                nearest = index;
            }
        }
        self.followers[nearest] = self.followers[nearest].union(followers);
        nearest
    }

    /// Returns for each byte the doubts that are met if it follows a piece.
    pub(crate) fn by_next_byte(&self) -> [u8; 256] {
        let mut table = [0; 256];
        for (byte, doubts) in table.iter_mut().enumerate() {
            for (index, followers) in self.followers.iter().enumerate() {
                if followers.contains(byte as u8) {
                    *doubts |= 1 << (Doubts::FIRST_BIT + index);
                }
            }
        }
        table
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{class_dfa, literal, rule_id, state_after};

    fn outcome(rule: u32, follower: u8) -> TokenOutcome {
        TokenOutcome::new(RuleId(rule), Followers::single(follower))
    }

    #[test]
    fn the_followers_of_a_token_are_the_bytes_that_lead_on_from_its_state() {
        let dfa = class_dfa(&["<", "<=", ";", "!=", "-", "-é"].map(literal));
        let after = |text| TokenOutcome::of_state(&dfa, state_after(&dfa, text));
        assert_eq!(after("<"), outcome(rule_id(0).0, b'='));
        assert_eq!(after(";"), TokenOutcome::new(rule_id(2), Followers::NONE));
        assert_eq!(after("!"), TokenOutcome::UNSETTLED);
        assert_eq!(after("-"), TokenOutcome::new(rule_id(4), Followers::WIDE));
    }

    #[test]
    fn tokens_with_the_same_followers_share_a_doubt() {
        let mut doubts = Doubts::new(&[]);
        assert_eq!(doubts.encode(outcome(5, b'=')), TentativeRule::new(5, 0b0100));
        assert_eq!(doubts.encode(outcome(6, b'>')), TentativeRule::new(6, 0b1000));
        assert_eq!(doubts.encode(outcome(7, b'=')), TentativeRule::new(7, 0b0100));
        let met = b"=>;".map(|byte| doubts.by_next_byte()[usize::from(byte)]);
        assert_eq!(met, [0b0100, 0b1000, 0]);
    }

    #[test]
    fn followers_that_have_no_room_join_the_set_that_is_most_like_them() {
        let mut doubts = Doubts::new(&[]);
        for follower in b'a'..=b'f' {
            doubts.encode(outcome(5, follower));
        }
        let like_c = outcome(5, b'c').merge(outcome(5, b'z')).unwrap();
        assert_eq!(doubts.encode(like_c).doubts(), 0x10);
        assert_eq!(b"bcz".map(|byte| doubts.by_next_byte()[usize::from(byte)]), [0x08, 0x10, 0x10]);
    }

    #[test]
    fn a_rule_that_leaves_the_mode_is_always_in_doubt() {
        assert_eq!(Doubts::new(&[5]).encode(outcome(5, b'=')).doubts(), TentativeRule::ALWAYS);
    }
}
