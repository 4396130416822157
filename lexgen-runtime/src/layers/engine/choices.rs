//! Accepting states that take more than the state: trailing context, look-ahead, and `reject`.
//!
//! Such a state leads to a list of the rules that have matched, the strongest first.

use ::core::marker::PhantomData;
use ::core::ops::Range;
use ::core::prelude::v1::{None, Option, Some};

use super::automaton::{LastRead, TrailingContext};
use super::ids::{Absent, Match, RuleId, StateId};
use super::tables::{Accept, CHOICE_SIZE, Tables, cut};

pub struct Choice {
    /// The next in its list.
    pub next: Accept,
    rule: RuleId,
    cut: u32,
    arguments: [u32; 2],
}

impl Choice {
    /// `None` if `accept` is not a list.
    #[inline(always)]
    pub fn first_of(tables: &Tables<'_>, accept: Accept) -> Option<Choice> {
        let first = CHOICE_SIZE * accept.0.checked_sub(tables.first_choice)? as usize;
        let part = |number: usize| tables.choices.get(first + number);
        Some(Choice {
            next: if part(0) > 0 { Accept(accept.0 + 1) } else { Accept::NONE },
            rule: RuleId(part(1)),
            cut: part(2),
            arguments: [part(3), part(4)],
        })
    }
}

/// Splits a match whose head and tail both vary in length.
pub trait Search {
    /// The length of the longest head of `read` after which the tail matches the rest.
    fn head_length(_: &Tables<'_>, _head: StateId, _tail: StateId, read: &[u8]) -> usize {
        read.len()
    }
}

impl Search for Absent {}

pub struct Choices<S>(PhantomData<S>);

impl<S: Search> TrailingContext for Choices<S> {
    #[inline(always)]
    fn check_lookahead(
        tables: &Tables<'_>,
        mut accept: Accept,
        bytes: &[u8],
        end: usize,
    ) -> Accept {
        while let Some(choice) = Choice::first_of(tables, accept) {
            let forbidden = StateId(choice.arguments[0]);
            let is_refused = choice.cut == cut::NOT_BEFORE
                && match tables.symbol_at(bytes, end) {
                    Some(next) => tables.next(forbidden, next.class) != StateId::DEAD,
                    None => tables.accept_at_end(forbidden) != Accept::NONE,
                };
            if !is_refused {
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
        let Some(choice) = Choice::first_of(tables, accept) else {
            return Match { rule: RuleId(accept.0), start, end };
        };
        let [first, second] = choice.arguments;
        let read = &bytes[start..end];
        let length = match choice.cut {
            cut::HEAD_LENGTH => first as usize,
            cut::TAIL_LENGTH => read.len() - first as usize,
            cut::SEARCH => S::head_length(tables, StateId(first), StateId(second), read),
            cut::LINE_END if last_read == LastRead::EndOfInput => read.len(),
            cut::LINE_END if read.ends_with(b"\r\n") => read.len() - 2,
            cut::LINE_END => read.len() - 1,
            _ => read.len(),
        };
        Match { rule: choice.rule, start, end: start + length }
    }
}
