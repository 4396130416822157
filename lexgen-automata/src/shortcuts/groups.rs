//! What the masks know of a token: its rule, and the bytes that might make it longer.
//!
//! Tokens that the same bytes might extend form a *group*. A scanner then needs only one bit for
//! each group to tell whether a token is finished.

use lexgen_runtime::engine::ids::{RuleId, StateId};
use lexgen_runtime::engine::word_tables::TentativeRule;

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

    pub(crate) fn contains(self, byte: u8) -> bool {
        self.union(Followers::single(byte)) == self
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
}

impl TokenOutcome {
    /// The token is left to the direct code and the tables.
    pub(crate) const UNSETTLED: TokenOutcome =
        TokenOutcome { rule: RuleId::NONE, followers: Followers::NONE };

    /// Returns the outcome of a token that ends in `state`, and that any character might extend.
    pub(crate) fn of_single_character(dfa: &ClassDfa, state: StateId) -> TokenOutcome {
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
        TokenOutcome { rule, followers }
    }

    /// Returns an outcome that is true of both tokens, if they have the same rule.
    pub(crate) fn merge(self, other: TokenOutcome) -> Option<TokenOutcome> {
        if self.rule != other.rule {
            return None;
        }
        Some(TokenOutcome { rule: self.rule, followers: self.followers.union(other.followers) })
    }
}

/// Returns the rule of a token that ends in `state`, if the masks can report it. They cannot cut
/// trailing context, or tell the end of input from any other place.
pub(crate) fn settled_rule(dfa: &ClassDfa, state: StateId) -> Option<RuleId> {
    if dfa.accepts_at_end(state) { None } else { dfa.unconditional_rule(state) }
}

/// The followers of each group.
#[derive(Default)]
pub(crate) struct Groups(Vec<Followers>);

impl Groups {
    /// A [`TentativeRule`] has a bit for each group. Any further tokens join the last group, which
    /// only leaves more of them unsettled.
    const MAX_GROUPS: usize = (u32::BITS - TentativeRule::GROUP_SHIFT) as usize;

    /// Puts a token in a group, and returns its outcome as the bits of a [`TentativeRule`].
    pub(crate) fn encode(&mut self, TokenOutcome { rule, followers }: TokenOutcome) -> u32 {
        let rule_fits = rule.0 < 1 << TentativeRule::GROUP_SHIFT;
        if !rule_fits {
            return RuleId::NONE.0;
        }
        if followers == Followers::NONE {
            return rule.0;
        }
        let group_bit = 1 << self.group_for(followers);
        rule.0 | group_bit << TentativeRule::GROUP_SHIFT
    }

    fn group_for(&mut self, followers: Followers) -> usize {
        if let Some(group) = self.0.iter().position(|&known| known == followers) {
            return group;
        }
        if self.0.len() < Groups::MAX_GROUPS {
            self.0.push(Followers::NONE);
        }
        let last = self.0.len() - 1;
        self.0[last] = self.0[last].union(followers);
        last
    }

    /// Returns a bit for each group whose tokens `byte` might extend.
    pub(crate) fn extended_by(&self, byte: u8) -> u32 {
        let mut bits = 0;
        for (group, followers) in self.0.iter().enumerate() {
            if followers.contains(byte) {
                bits |= 1 << group;
            }
        }
        bits
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{class_dfa, literal, rule_id, state_after};

    fn outcome(rule: u32, follower: u8) -> TokenOutcome {
        TokenOutcome { rule: RuleId(rule), followers: Followers::single(follower) }
    }

    #[test]
    fn the_followers_of_a_token_are_the_bytes_that_lead_on_from_its_state() {
        let dfa = class_dfa(&["<", "<=", ";", "!=", "-", "-é"].map(literal));
        let after = |text| TokenOutcome::of_single_character(&dfa, state_after(&dfa, text));
        assert_eq!(after("<"), outcome(rule_id(0).0, b'='));
        assert_eq!(after(";"), TokenOutcome { rule: rule_id(2), followers: Followers::NONE });
        assert_eq!(after("!"), TokenOutcome::UNSETTLED);
        assert_eq!(after("-"), TokenOutcome { rule: rule_id(4), followers: Followers::WIDE });
    }

    #[test]
    fn tokens_with_the_same_followers_share_a_group() {
        let mut groups = Groups::default();
        assert_eq!(groups.encode(outcome(5, b'=')), 0x1_0005);
        assert_eq!(groups.encode(outcome(6, b'>')), 0x2_0006);
        assert_eq!(groups.encode(outcome(7, b'=')), 0x1_0007);
        assert_eq!(b"=>;".map(|byte| groups.extended_by(byte)), [0b01, 0b10, 0]);
    }

    #[test]
    fn the_last_group_takes_all_the_tokens_that_have_no_room() {
        let mut groups = Groups::default();
        for follower in b'a'..=b'z' {
            groups.encode(outcome(5, follower));
        }
        assert_eq!(b"opz".map(|byte| groups.extended_by(byte)), [0x4000, 0x8000, 0x8000]);
    }

    #[test]
    fn a_rule_whose_id_does_not_fit_is_unsettled() {
        assert_eq!(Groups::default().encode(outcome(0x1_0000, b'=')), RuleId::NONE.0);
    }
}
