//! The arrays that hold the rules and the spans of a batch.

use ::core::prelude::v1::{From, Option, Some};

use super::ids::{Match, RuleId};
use super::instructions::BlockOutput;

/// The most matches in a batch.
pub const CAPACITY: usize = 128;

const NO_RULE: u16 = RuleId::NONE.0 as u16;

/// The matches of one batch.
///
/// The first `count` are in the order of the text. None is empty, and all are within the window.
#[derive(Clone)]
pub struct Matches {
    pub count: usize,
    /// The offset in the window from which the starts and the ends are counted.
    base: usize,
    /// The rule after the last match is `NO_RULE`.
    rules: [u16; CAPACITY + 1],
    starts: [u16; CAPACITY],
    ends: [u16; CAPACITY],
}

impl Matches {
    #[inline(always)]
    pub fn empty() -> Matches {
        Matches {
            count: 0,
            base: 0,
            rules: [NO_RULE; CAPACITY + 1],
            starts: [0; CAPACITY],
            ends: [0; CAPACITY],
        }
    }

    /// Makes the offsets of the matches to come count from `base`.
    #[inline(always)]
    pub fn set_base(&mut self, base: usize) {
        self.base = base;
    }

    /// Drops all but the first `count` matches.
    #[inline(always)]
    pub fn truncate(&mut self, count: usize) {
        self.count = count;
        self.rules[count] = NO_RULE;
    }

    /// Returns the rule of the match at `index`, or `RuleId::NONE` just after the last match.
    #[inline(always)]
    pub fn rule(&self, index: usize) -> RuleId {
        RuleId(u32::from(self.rules[index]))
    }

    #[inline(always)]
    pub fn start(&self, index: usize) -> usize {
        self.base + self.starts[index] as usize
    }

    #[inline(always)]
    pub fn end(&self, index: usize) -> usize {
        self.base + self.ends[index] as usize
    }

    /// Returns the room from `index` on, for a block at `at` in the window, if it is enough.
    #[inline(always)]
    pub fn output(&mut self, index: usize, at: usize) -> Option<BlockOutput<'_>> {
        Some(BlockOutput {
            rules: self.rules.get_mut(index..)?.first_chunk_mut()?,
            starts: self.starts.get_mut(index..)?.first_chunk_mut()?,
            ends: self.ends.get_mut(index..)?.first_chunk_mut()?,
            offset: (at - self.base) as u16,
        })
    }

    #[inline(always)]
    pub fn put(&mut self, index: usize, found: Match) {
        self.rules[index] = found.rule.0 as u16;
        self.starts[index] = (found.start - self.base) as u16;
        self.ends[index] = (found.end - self.base) as u16;
    }
}
