//! Groups tokens by the bytes that may extend them.

use lexgen_runtime::engine::ids::{RuleId, StateId};
use lexgen_runtime::engine::word_tables::TentativeRule;

use crate::tables::class_dfa::ClassDfa;

/// A set of bytes, as bits.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Followers([u128; 2]);

impl Followers {
    pub const WIDE: Followers = Followers([0, u128::MAX]);

    pub fn only(byte: u8) -> Followers {
        let mut bits = [0; 2];
        bits[usize::from(byte / 128)] = 1 << (byte % 128);
        Followers(bits)
    }

    pub fn with(self, other: Followers) -> Followers {
        Followers([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    pub fn holds(self, other: Followers) -> bool {
        self.with(other) == self
    }

    pub fn has_ascii(self) -> bool {
        self.0[0] != 0
    }
}

/// A token has this rule, unless one of the followers comes after it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Outcome {
    pub rule: RuleId,
    pub followers: Followers,
}

impl Outcome {
    /// The token is left to the direct code and the tables.
    pub const UNSETTLED: Outcome = Outcome { rule: RuleId::NONE, followers: Followers([0; 2]) };

    /// The outcome of a token that is one character long, and not a word.
    pub fn of_single(automaton: &ClassDfa, state: StateId) -> Outcome {
        let rule = automaton.unconditional_rule(state).filter(|_| !automaton.accepts_at_end(state));
        let Some(rule) = rule else { return Outcome::UNSETTLED };
        let is_wide_dead = automaton.wide_target(state) == Some(StateId::DEAD);
        let wide = if is_wide_dead { Followers::default() } else { Followers::WIDE };
        let going_on = automaton.narrow_row(state).filter(|(_, next)| *next != StateId::DEAD);
        Outcome {
            rule,
            followers: going_on.fold(wide, |all, (byte, _)| all.with(Followers::only(byte))),
        }
    }
}

#[derive(Default)]
pub struct Groups(Vec<Followers>);

impl Groups {
    /// A verdict has a bit for each. Any further tokens join the last, which is only less exact.
    const MOST: usize = (u32::BITS - TentativeRule::GROUP_SHIFT) as usize;

    pub fn verdict(&mut self, Outcome { rule, followers }: Outcome) -> u32 {
        if rule.0 >> TentativeRule::GROUP_SHIFT != 0 {
            return RuleId::NONE.0;
        }
        if followers == Followers::default() {
            return rule.0;
        }
        let group = self.0.iter().position(|&known| known == followers).unwrap_or_else(|| {
            if self.0.len() < Groups::MOST {
                self.0.push(Followers::default());
            }
            self.0.len() - 1
        });
        self.0[group] = self.0[group].with(followers);
        rule.0 | 1 << (TentativeRule::GROUP_SHIFT + group as u32)
    }

    /// A bit for each group that a byte may extend.
    pub fn extended_by(&self, byte: u8) -> u32 {
        let groups = self.0.iter().enumerate().filter(|(_, set)| set.holds(Followers::only(byte)));
        groups.map(|(group, _)| 1 << group).sum()
    }
}
