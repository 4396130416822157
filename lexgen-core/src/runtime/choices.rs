//! Verdicts that take more than the state: trailing context, look-ahead, and `reject`.
//!
//! Such a verdict leads to a list of the rules that have matched, the strongest first.

use core::ops::Range;

use super::alloc::vec::Vec; // if search or reject
use super::matcher::Found;
use super::matcher::{Edge, Window}; // if reject
use super::plain::walk; // if reject
use super::portable::Primitives;
use super::tables::{Automaton, UNMATCHED};

/// A choice is: how many more follow it, its action, how it is cut, and two arguments of that.
pub const CHOICE_SIZE: usize = 5;

pub const WHOLE: u32 = 0;
pub const HEAD_LENGTH: u32 = 1;
pub const TAIL_LENGTH: u32 = 2;
/// The arguments are the start states for the head, and for the tail read backwards.
pub const SEARCH: u32 = 3;
pub const LINE_END: u32 = 4;
/// The argument is the start state for the characters that must not follow.
pub const NOT_BEFORE: u32 = 5;

fn choice<A: Automaton>(automaton: &A, verdict: u32) -> Option<[u32; CHOICE_SIZE]> {
    let tables = automaton.tables();
    let first = CHOICE_SIZE * verdict.checked_sub(tables.first_choice)? as usize;
    Some(core::array::from_fn(|part| A::Cpu::number(tables.choices, 4, first + part)))
}

fn accepts<A: Automaton>(automaton: &A, state: u32) -> bool {
    automaton.verdict(state) != UNMATCHED
}

/// A move of a helper automaton. `None` where it has none.
fn helper_step<A: Automaton>(
    automaton: &A,
    state: u32,
    bytes: &[u8],
    at: usize,
) -> Option<(u32, usize)> {
    bytes.get(at)?;
    let (next, end) = automaton.next_on_character(state, bytes, at);
    (next < automaton.tables().first_boundary).then_some((next, end))
}

/// The first choice from `verdict` on whose look-ahead holds at `end`.
#[inline]
pub fn first_allowed<A: Automaton>(
    automaton: &A,
    mut verdict: u32,
    bytes: &[u8],
    end: usize,
) -> u32 {
    while let Some([more, _, NOT_BEFORE, class, _]) = choice(automaton, verdict) {
        if helper_step(automaton, class, bytes, end).is_none() {
            break;
        }
        verdict = if more > 0 { verdict + 1 } else { UNMATCHED };
    }
    verdict
}

/// The match within all that a rule `read`. With `at_end`, its `$` read the end of input.
pub fn cut<A: Automaton>(
    automaton: &A,
    verdict: u32,
    bytes: &[u8],
    read: Range<usize>,
    at_end: bool,
) -> Found {
    let Range { start, end } = read;
    let Some([_, action, how, first, second]) = choice(automaton, verdict) else {
        return Found { start, end, action: verdict };
    };
    let end = match (how, second) {
        (HEAD_LENGTH, _) => start + first as usize,
        (TAIL_LENGTH, _) => end - first as usize,
        (SEARCH, tail) => start + search(automaton, first, tail, &bytes[start..end]), // if search
        (LINE_END, _) if at_end => end,
        (LINE_END, _) => end - if bytes[start..end].ends_with(b"\r\n") { 2 } else { 1 },
        _ => end,
    };
    Found { start, end, action }
}

// if search
/// The length of the longest head of `read` after which the tail matches the rest.
fn search<A: Automaton>(automaton: &A, head: u32, mut tail: u32, read: &[u8]) -> usize {
    // Most matches are short, and those need no allocation.
    let (mut few, mut many) = ([0_u64; 4], Vec::new());
    let head_ends = if read.len() < 256 {
        &mut few[..]
    } else {
        many.resize(read.len() / 64 + 1, 0);
        &mut many[..]
    };
    let mut reached = Some((head, 0));
    while let Some((state, at)) = reached {
        head_ends[at / 64] |= u64::from(accepts(automaton, state)) << (at % 64);
        reached = helper_step(automaton, state, read, at);
    }
    let mut at = read.len();
    while at > 0 && !(accepts(automaton, tail) && head_ends[at / 64] >> (at % 64) & 1 == 1) {
        at = automaton.character_start(read, at - 1);
        tail = automaton.next_on_character(tail, read, at).0;
    }
    at
}
// end

// if reject
/// The matches at one place that `reject` has yet to try.
#[derive(Clone)]
pub struct Alternatives {
    start: usize,
    /// The next choice at each length, the longest last, with whether it read the end of input.
    lengths: Vec<(u32, usize, bool)>,
    first_character_end: usize,
}

impl Alternatives {
    pub fn at<A: Automaton>(automaton: &A, window: Window<'_>, start: usize, state: u32) -> Self {
        let (mut lengths, mut reached) = (Vec::new(), (state, start));
        for (state, end) in walk(automaton, state, window.bytes, start) {
            lengths
                .extend(accepts(automaton, state).then(|| (automaton.verdict(state), end, false)));
            reached = (state, end);
        }
        if reached.1 == window.bytes.len() && window.edge == Edge::End {
            lengths.push((automaton.verdict_at_end(reached.0), reached.1, true));
        }
        let first_character_end = automaton.next_on_character(state, window.bytes, start).1;
        Alternatives { start, lengths, first_character_end }
    }

    /// The best match not yet given. After the last, the first character is unmatched.
    pub fn next_best<A: Automaton>(&mut self, automaton: &A, bytes: &[u8]) -> Found {
        while let Some((verdict, end, at_end)) = self.lengths.pop() {
            let verdict = first_allowed(automaton, verdict, bytes, end);
            if let Some([more, ..]) = choice(automaton, verdict) {
                self.lengths.extend((more > 0).then_some((verdict + 1, end, at_end)));
                return cut(automaton, verdict, bytes, self.start..end, at_end);
            }
        }
        Found { start: self.start, end: self.first_character_end, action: UNMATCHED }
    }
}
// end
