//! A shortcut that settles words and one-character tokens with no branch on the text.
//!
//! For a block of input it makes a mask of the bytes of words, and one of the blanks. Those give a
//! bit for each token's first byte, and one for its last:
//! ```text
//! input     if (n1 == 0)
//! word      11..11....1.
//! blank     ..1...1..1..
//! starts    1..11..11.11
//! lasts     .1.1.1.11.11
//! ```
//! The first `=` may be extended by the second, so it is left to the direct code or the tables.
//! The masks then go on from wherever that match ends.

use ::core::prelude::v1::{Default, From, None, Option, Ord, Some};

use super::automaton::{Automaton, Prescan};
use super::ids::{Match, ModeId, RuleId};
use super::vector::{ByteSet, LANES, Vector};
use super::window::{Window, WindowEdge};
use super::word_tables::{TentativeRule, WordTables};

const BLOCK: usize = 64;

const NEWLINE: ByteSet = ByteSet::within(&[(b'\n', b'\n')]);
const LEAD_BYTES: ByteSet = ByteSet::within(&[(0xC0, 0xFF)]);
const HIGH_BYTES: ByteSet = ByteSet::within(&[(0x80, 0xFF)]);

/// In place of the upcoming token's start, when that is not known.
const NOWHERE: usize = usize::MAX;

pub trait HasWordTables: Automaton {
    fn word_tables(&self) -> &[WordTables<'_>];

    /// The place of a mode's tables among those.
    fn word_tables_index(&self, mode: ModeId) -> Option<usize>;
}

/// The prescan for words and one-character tokens.
///
/// # Invariants
///
/// 1. If `upcoming.start` is `NOWHERE`, then `upcoming` has no rule, and `starts` and `lasts` mean
///    nothing until the masks join the scan again.
/// 2. Otherwise each bit of `starts` has a bit of `lasts` to end its token, and they pair up from
///    the lowest.
/// 3. The masks join the scan only at an offset within their block.
///
/// These are asserted in debug builds.
#[derive(Clone)]
pub struct Masks {
    /// The token after the last one taken. Settled one token early, it is ready by the time that a
    /// parser has branched on the last. It has no rule if it is not settled.
    upcoming: Match,
    /// The tokens after that.
    starts: u64,
    lasts: u64,
    block: Block,
}

#[derive(Clone)]
struct Block {
    /// Its offset in the window.
    base: usize,
    tables: usize,
    /// These two have a bit for each token that is known to end in the block.
    starts: u64,
    lasts: u64,
    words: u64,
    /// The line starts at which a rule with `^` may match.
    anchored: u64,
    /// A copy that can be read without checks, with stand-ins, and with room to read a last key.
    bytes: [u8; BLOCK + LANES],
}

impl Default for Masks {
    #[inline(always)]
    fn default() -> Masks {
        let bytes = [0; BLOCK + LANES];
        let block = Block { base: 0, tables: 0, starts: 0, lasts: 0, words: 0, anchored: 0, bytes };
        let upcoming = Match { rule: RuleId::NONE, start: NOWHERE, end: 0 };
        Masks { upcoming, starts: 0, lasts: 0, block }
    }
}

impl<A: HasWordTables> Prescan<A> for Masks {
    const FINDS_MATCHES: bool = true;

    #[inline(always)]
    fn take(&mut self, automaton: &A) -> Option<Match> {
        let found = self.upcoming;
        if found.rule == RuleId::NONE {
            return None;
        }
        ::core::debug_assert!(found.start != NOWHERE, "a token has a rule but no start");
        self.settle_next(automaton);
        Some(found)
    }

    #[inline(always)]
    fn join(&mut self, automaton: &A, window: Window<'_>, at: usize, mode: ModeId) -> usize {
        if self.upcoming.start != NOWHERE {
            return self.upcoming.start;
        }
        let Some(tables) = automaton.word_tables_index(mode) else { return at };
        if !self.block.reaches(at, tables) {
            self.block.fill(automaton, window, at, tables);
        }
        self.go_on_from(automaton, at)
    }

    #[inline(always)]
    fn rejoin(&mut self, automaton: &A, at: usize, mode: ModeId) {
        if automaton.word_tables_index(mode).is_some_and(|tables| self.block.reaches(at, tables)) {
            self.go_on_from(automaton, at);
        } else {
            self.step_out();
        }
    }

    #[inline(always)]
    fn leave(&mut self) {
        self.step_out();
    }

    fn forget(&mut self) {
        self.step_out();
        self.block.lasts = 0;
    }
}

impl Masks {
    #[inline(always)]
    fn step_out(&mut self) {
        self.upcoming.rule = RuleId::NONE;
        self.upcoming.start = NOWHERE;
    }

    /// Settles the first token from `at` on, and says where it starts.
    #[inline(always)]
    fn go_on_from<A: HasWordTables>(&mut self, automaton: &A, at: usize) -> usize {
        let block = &self.block;
        ::core::debug_assert!(
            at.wrapping_sub(block.base) < BLOCK,
            "the offset is outside the block"
        );
        let here = 1_u64 << ((at - block.base) % BLOCK);
        let from_here = here.wrapping_neg();
        self.lasts = block.lasts & from_here;
        if self.lasts == 0 {
            return at;
        }
        // Another match may have ended inside a word, whose rest is then a word too.
        self.starts = (block.starts | block.words & here) & from_here;
        let first = block.base + self.starts.trailing_zeros() as usize;
        if block.word_tables(automaton).anchored.is_some() {
            let anchored = self.starts & block.anchored;
            self.starts &= !anchored & anchored.wrapping_sub(1);
        }
        self.settle_next(automaton);
        first
    }

    #[inline(always)]
    fn settle_next<A: HasWordTables>(&mut self, automaton: &A) {
        if self.starts == 0 {
            return self.step_out();
        }
        ::core::debug_assert!(
            self.lasts != 0,
            "a token starts in the block but does not end there"
        );
        let block = &self.block;
        let tables = block.word_tables(automaton);
        let start = self.starts.trailing_zeros() as usize;
        let end = (self.lasts | 1 << (BLOCK - 1)).trailing_zeros() as usize + 1;
        self.starts &= self.starts - 1;
        self.lasts &= self.lasts.wrapping_sub(1);

        let mut verdict =
            TentativeRule(tables.first_byte_rules.get(usize::from(block.bytes[start])));
        if let (Some(keywords), Some(text)) = (&tables.keywords, block.bytes[start..].first_chunk())
        {
            verdict = keywords.verdict(text, end.wrapping_sub(start), verdict);
        }
        let rule = verdict.rule(tables.extended_groups.get(usize::from(block.bytes[end])));
        self.upcoming = Match { rule, start: block.base + start, end: block.base + end };
    }
}

impl Block {
    #[inline(always)]
    fn word_tables<'a, A: HasWordTables>(&self, automaton: &'a A) -> &'a WordTables<'a> {
        match automaton.word_tables() {
            [only] => only,
            all => &all[self.tables],
        }
    }

    /// Whether it knows of a token that ends after `at`.
    #[inline(always)]
    fn reaches(&self, at: usize, tables: usize) -> bool {
        let offset = at.wrapping_sub(self.base);
        offset < BLOCK && self.lasts >> offset != 0 && self.tables == tables
    }

    #[inline(always)]
    fn fill<A: HasWordTables>(
        &mut self,
        automaton: &A,
        window: Window<'_>,
        at: usize,
        tables: usize,
    ) {
        self.base = at;
        self.tables = tables;
        let tables = self.word_tables(automaton);
        let rest = &window.bytes[at..];
        let bytes = rest.first_chunk().copied().unwrap_or_else(|| padded(rest));
        self.bytes[..BLOCK].copy_from_slice(&bytes);

        let mut words = members::<A::Vector>(&tables.word, &bytes);
        let blanks = members::<A::Vector>(&tables.blank, &bytes);
        let mut continuations = 0;
        if !tables.substitute_bytes.bytes.is_empty() && !bytes.is_ascii() {
            let leads = members::<A::Vector>(&LEAD_BYTES, &bytes);
            continuations = members::<A::Vector>(&HIGH_BYTES, &bytes) & !leads;
            let mut letters = members::<A::Vector>(&tables.word_lead_bytes, &bytes);
            letters |= self.put_stand_ins(automaton, rest, leads & !letters);
            // The carry from a letter's first byte clears the bits of its other bytes.
            words |= letters | continuations & !continuations.wrapping_add(letters << 1);
        }
        let inner = words & words << 1 | continuations;

        // A token is known to end where the byte after it is in the block, or where the input ends.
        let is_closed = rest.len() < BLOCK && window.edge == WindowEdge::End;
        let known = if is_closed { rest.len() } else { rest.len().min(BLOCK) - 1 };
        self.lasts = !(blanks | inner >> 1) & ((1 << known) - 1);
        self.starts = !(blanks | inner);
        if let Some(anchored) = &tables.anchored {
            let newlines = members::<A::Vector>(&NEWLINE, &bytes);
            let line_starts = newlines << 1 | u64::from(window.is_line_start(at));
            self.anchored = line_starts & members::<A::Vector>(anchored, &bytes);
            self.starts |= self.anchored;
        }
        self.starts &= u64::MAX.unbounded_shr(self.lasts.leading_zeros());
        self.words = words;
    }

    /// Replaces these first bytes of wide characters, and gives those that belong in words.
    #[inline(always)]
    fn put_stand_ins<A: HasWordTables>(
        &mut self,
        automaton: &A,
        rest: &[u8],
        mut leads: u64,
    ) -> u64 {
        let substitute_bytes = self.word_tables(automaton).substitute_bytes;
        let mut letters = 0;
        while leads != 0 {
            let at = leads.trailing_zeros() as usize;
            leads &= leads - 1;
            let Some(symbol) = automaton.tables().wide_classes.symbol(&rest[at..]) else { break };
            let stand_in = substitute_bytes.get(symbol.class.0 as usize);
            self.bytes[at] = stand_in as u8;
            letters |= u64::from(stand_in & 1) << at;
        }
        letters
    }
}

#[inline(always)]
fn members<V: Vector>(set: &ByteSet, bytes: &[u8; BLOCK]) -> u64 {
    let chunks = bytes.as_chunks().0;
    let part = |number: usize| u64::from(V::members(set, &chunks[number])) << (LANES * number);
    part(0) | part(1) | part(2) | part(3)
}

#[inline(always)]
fn padded(rest: &[u8]) -> [u8; BLOCK] {
    let mut bytes = [0; BLOCK];
    bytes[..rest.len()].copy_from_slice(rest);
    bytes
}
