//! Accepting states in which the state alone does not give the match, because of trailing context,
//! look-ahead or `reject`.
//!
//! Such a state has a list of the rules that have matched, in order of priority.

use ::core::marker::PhantomData;
use ::core::ops::Range;
use ::core::prelude::v1::{None, Option, Some};

use super::automaton::{LastRead, TrailingContext};
use super::ids::{Absent, Match, RuleId, StateId};
use super::tables::{Accept, CHOICE_SIZE, Tables, cut};

/// One rule in an accepting state's list.
pub struct Choice {
    /// The rest of the list.
    pub next: Accept,
    rule: RuleId,
    /// How the match is found within what the rule has read: a constant of the module `cut`.
    cut: u32,
    arguments: [u32; 2],
}

impl Choice {
    /// Returns the first choice of the list `accept`, or `None` if `accept` is not a list.
    #[inline(always)]
    pub fn first_in(tables: &Tables<'_>, accept: Accept) -> Option<Choice> {
        let first = CHOICE_SIZE * accept.0.checked_sub(tables.first_choice_accept)? as usize;
        let part = |number: usize| tables.choices.get(first + number);
        Some(Choice {
            next: if part(0) > 0 { Accept(accept.0 + 1) } else { Accept::NONE },
            rule: RuleId(part(1)),
            cut: part(2),
            arguments: [part(3), part(4)],
        })
    }

    /// Returns whether the rule's look-ahead or word boundary, if it has one, holds at `end`.
    #[inline(always)]
    fn may_end_at(&self, tables: &Tables<'_>, bytes: &[u8], end: usize) -> bool {
        let mut forbidden = StateId(self.arguments[0]);
        if self.cut == cut::NOT_BETWEEN {
            let Some(last) = tables.classify_before(bytes, end) else { return true };
            forbidden = tables.next(forbidden, last);
        } else if self.cut != cut::NOT_BEFORE {
            return true;
        }
        match tables.classify_at(bytes, end) {
            Some(next) => tables.next(forbidden, next.class) == StateId::DEAD,
            None => tables.accept_at_end(forbidden) == Accept::NONE,
        }
    }
}

/// Splits a match of `head/tail` in which both parts vary in length.
pub trait HeadSearch {
    /// Returns the length of the longest head of `read` after which the tail matches the rest.
    fn head_length(_: &Tables<'_>, _head: StateId, _tail: StateId, read: &[u8]) -> usize {
        read.len()
    }
}

impl HeadSearch for Absent {}

/// The `TrailingContext` of an automaton that has lists. `H` is its [`HeadSearch`].
pub struct ChoiceLists<H>(PhantomData<H>);

impl<H: HeadSearch> TrailingContext for ChoiceLists<H> {
    #[inline(always)]
    fn check_lookahead(
        tables: &Tables<'_>,
        mut accept: Accept,
        bytes: &[u8],
        end: usize,
    ) -> Accept {
        while let Some(choice) = Choice::first_in(tables, accept) {
            if choice.may_end_at(tables, bytes, end) {
                break;
            }
            accept = choice.next;
        }
        accept
    }

    #[inline(always)]
    fn trim_match(
        tables: &Tables<'_>,
        accept: Accept,
        bytes: &[u8],
        read: Range<usize>,
        last_read: LastRead,
    ) -> Match {
        let Range { start, end } = read;
        let Some(choice) = Choice::first_in(tables, accept) else {
            return Match { rule: RuleId(accept.0), start, end };
        };
        let [first, second] = choice.arguments;
        let read = &bytes[start..end];
        let length = match choice.cut {
            cut::HEAD_LENGTH => first as usize,
            cut::TAIL_LENGTH => read.len() - first as usize,
            cut::SEARCH => H::head_length(tables, StateId(first), StateId(second), read),
            cut::LINE_END if last_read == LastRead::EndOfInput => read.len(),
            cut::LINE_END if read.ends_with(b"\r\n") => read.len() - 2,
            cut::LINE_END => read.len() - 1,
            _ => read.len(),
        };
        Match { rule: choice.rule, start, end: start + length }
    }
}
