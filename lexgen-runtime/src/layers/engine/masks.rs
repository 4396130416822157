//! The masks: a prescan that finds words and one-character tokens with no branch on the text.
//!
//! For a block of 64 bytes, it makes one bit mask of the bytes that belong in words and one of the
//! blanks. From these follow a mask of each token's first byte, and one of its last:
//! ```text
//! input     if (n1 == 0)
//! word      11..11....1.
//! blank     ..1...1..1..
//! starts    1..11..11.11
//! lasts     .1.1.1.11.11
//! ```
//! The first `=` may be extended by the second, so it is left to the direct code or the tables. The
//! masks then go on from wherever that match ends.
//!
//! Scanning by masks of 64 bytes follows simdjson (Langdale and Lemire, 2019).

use ::core::prelude::v1::{Default, From, None, Option, Ord, Some};

use super::automaton::{Automaton, Prescan};
use super::ids::{Match, ModeId, RuleId};
use super::vector::{ByteSet, LANES, Vector};
use super::window::{Window, WindowEdge};
use super::word_tables::{TentativeRule, WordTables};

const BLOCK_BYTES: usize = 64;

const NEWLINE: ByteSet = ByteSet::within(&[(b'\n', b'\n')]);
const LEAD_BYTES: ByteSet = ByteSet::within(&[(0xC0, 0xFF)]);
const HIGH_BYTES: ByteSet = ByteSet::within(&[(0x80, 0xFF)]);

/// The start of the upcoming token while the masks are not following the scan.
const NOT_IN_SYNC: usize = usize::MAX;

/// An automaton that has the tables for masks.
pub trait HasWordTables: Automaton {
    fn word_tables(&self) -> &[WordTables<'_>];

    /// Returns the index of a mode's tables in `word_tables`, if it has any.
    fn word_tables_index(&self, mode: ModeId) -> Option<usize>;
}

/// The prescan for words and one-character tokens.
///
/// # Invariants
///
/// 1. If `upcoming.start` is `NOT_IN_SYNC`, then `upcoming` has no rule, and `starts` and `lasts` mean
///    nothing until the masks join the scan again.
/// 2. Otherwise each bit of `starts` has a bit of `lasts` to end its token, and they pair up from
///    the lowest.
/// 3. The masks join the scan only at an offset within their block.
///
/// These are asserted in debug builds.
#[derive(Clone)]
pub struct Masks {
    /// The token that `take` returns next. It is worked out one token early, so that it is ready by
    /// the time that a parser has branched on the last one. Its rule is `RuleId::NONE` if the masks
    /// cannot be sure of it.
    upcoming: Match,
    /// The first and the last bytes of the tokens after `upcoming`, as bits of the block.
    starts: u64,
    lasts: u64,
    block: MaskBlock,
}

/// Up to 64 bytes of the window, and their masks.
#[derive(Clone)]
struct MaskBlock {
    /// The offset of the block in the window.
    base: usize,
    /// The index of the word tables that the masks were made with.
    tables: usize,
    /// The first and the last bytes of the tokens that are known to end in the block.
    starts: u64,
    lasts: u64,
    words: u64,
    /// The line starts at which a rule with `^` may match.
    anchored: u64,
    /// A copy of the text, which can be read without bounds checks. It has substitutes for the
    /// first bytes of multi-byte characters, and room to read a whole key at the last byte.
    bytes: [u8; BLOCK_BYTES + LANES],
}

impl Default for Masks {
    #[inline(always)]
    fn default() -> Masks {
        let bytes = [0; BLOCK_BYTES + LANES];
        let block =
            MaskBlock { base: 0, tables: 0, starts: 0, lasts: 0, words: 0, anchored: 0, bytes };
        let upcoming = Match { rule: RuleId::NONE, start: NOT_IN_SYNC, end: 0 };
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
        ::core::debug_assert!(found.start != NOT_IN_SYNC, "a token has a rule but no start");
        self.prepare_next(automaton);
        Some(found)
    }

    #[inline(always)]
    fn sync_to(&mut self, automaton: &A, window: Window<'_>, at: usize, mode: ModeId) -> usize {
        if self.upcoming.start != NOT_IN_SYNC {
            return self.upcoming.start;
        }
        let Some(tables) = automaton.word_tables_index(mode) else { return at };
        if !self.block.covers(at, tables) {
            self.block.fill(automaton, window, at, tables);
        }
        self.seek(automaton, at)
    }

    #[inline(always)]
    fn resync_to(&mut self, automaton: &A, at: usize, mode: ModeId) {
        if automaton.word_tables_index(mode).is_some_and(|tables| self.block.covers(at, tables)) {
            self.seek(automaton, at);
        } else {
            self.clear_upcoming();
        }
    }

    #[inline(always)]
    fn lose_sync(&mut self) {
        self.clear_upcoming();
    }

    fn invalidate(&mut self) {
        self.clear_upcoming();
        self.block.lasts = 0;
    }
}

impl Masks {
    #[inline(always)]
    fn clear_upcoming(&mut self) {
        self.upcoming.rule = RuleId::NONE;
        self.upcoming.start = NOT_IN_SYNC;
    }

    /// Makes the first token from `at` on the upcoming one, and returns where it starts.
    #[inline(always)]
    fn seek<A: HasWordTables>(&mut self, automaton: &A, at: usize) -> usize {
        let block = &self.block;
        ::core::debug_assert!(
            at.wrapping_sub(block.base) < BLOCK_BYTES,
            "the offset is outside the block"
        );
        let here = 1_u64 << ((at - block.base) % BLOCK_BYTES);
        let from_here = here.wrapping_neg();
        self.lasts = block.lasts & from_here;
        if self.lasts == 0 {
            return at;
        }
        // Another match may have ended inside a word, whose rest is then a word too.
        self.starts = (block.starts | block.words & here) & from_here;
        let first = block.base + self.starts.trailing_zeros() as usize;
        if block.word_tables(automaton).anchored.is_some() {
            // A rule with `^` may match at an anchored start, so only the tokens before the first
            // of those are kept.
            let anchored = self.starts & block.anchored;
            self.starts &= !anchored & anchored.wrapping_sub(1);
        }
        self.prepare_next(automaton);
        first
    }

    /// Moves the first token of `starts` and `lasts` to `upcoming`, and looks up its rule.
    #[inline(always)]
    fn prepare_next<A: HasWordTables>(&mut self, automaton: &A) {
        if self.starts == 0 {
            return self.clear_upcoming();
        }
        ::core::debug_assert!(
            self.lasts != 0,
            "a token starts in the block but does not end there"
        );
        let block = &self.block;
        let tables = block.word_tables(automaton);
        let start = self.starts.trailing_zeros() as usize;
        // The extra bit shows the compiler that `end` is within the block.
        let end = (self.lasts | 1 << (BLOCK_BYTES - 1)).trailing_zeros() as usize + 1;
        self.starts &= self.starts - 1;
        self.lasts &= self.lasts.wrapping_sub(1);

        let mut tentative =
            TentativeRule(tables.first_byte_rules.get(usize::from(block.bytes[start])));
        if let (Some(keywords), Some(text)) = (&tables.keywords, block.bytes[start..].first_chunk())
        {
            tentative = keywords.look_up(text, end.wrapping_sub(start), tentative);
        }
        let rule = tentative.rule(tables.extended_groups.get(usize::from(block.bytes[end])));
        self.upcoming = Match { rule, start: block.base + start, end: block.base + end };
    }
}

impl MaskBlock {
    #[inline(always)]
    fn word_tables<'a, A: HasWordTables>(&self, automaton: &'a A) -> &'a WordTables<'a> {
        match automaton.word_tables() {
            [only] => only,
            all => &all[self.tables],
        }
    }

    /// Returns whether the block was made with these tables, and has a token that ends after `at`.
    #[inline(always)]
    fn covers(&self, at: usize, tables: usize) -> bool {
        let offset = at.wrapping_sub(self.base);
        offset < BLOCK_BYTES && self.lasts >> offset != 0 && self.tables == tables
    }

    /// Makes the masks for the 64 bytes from `at` on.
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
        self.bytes[..BLOCK_BYTES].copy_from_slice(&bytes);

        let mut words = member_mask::<A::Vector>(&tables.word, &bytes);
        let blanks = member_mask::<A::Vector>(&tables.blank, &bytes);
        let mut continuations = 0;
        if !tables.substitute_bytes.bytes.is_empty() && !bytes.is_ascii() {
            let leads = member_mask::<A::Vector>(&LEAD_BYTES, &bytes);
            continuations = member_mask::<A::Vector>(&HIGH_BYTES, &bytes) & !leads;
            let mut letters = member_mask::<A::Vector>(&tables.word_lead_bytes, &bytes);
            letters |= self.substitute_lead_bytes(automaton, rest, leads & !letters);
            // A letter's continuation bytes belong in the word too. Adding a bit at the first of
            // them carries through the run and clears it, which picks out those bytes. This is the
            // `ScanThru` operation of Parabix (Cameron and others, 2011).
            words |= letters | continuations & !continuations.wrapping_add(letters << 1);
        }
        // These bytes continue a word or a character, so no token starts at them.
        let non_first = words & words << 1 | continuations;

        // A token is known to end where the byte after it is in the block, or where the input ends.
        let ends_input = rest.len() < BLOCK_BYTES && window.edge == WindowEdge::End;
        let known = if ends_input { rest.len() } else { rest.len().min(BLOCK_BYTES) - 1 };
        self.lasts = !(blanks | non_first >> 1) & ((1 << known) - 1);
        self.starts = !(blanks | non_first);
        if let Some(anchored) = &tables.anchored {
            let newlines = member_mask::<A::Vector>(&NEWLINE, &bytes);
            let line_starts = newlines << 1 | u64::from(window.is_line_start(at));
            self.anchored = line_starts & member_mask::<A::Vector>(anchored, &bytes);
            self.starts |= self.anchored;
        }
        // A token that starts after the last known end is left to the next block.
        self.starts &= u64::MAX.unbounded_shr(self.lasts.leading_zeros());
        self.words = words;
    }

    /// Replaces the first bytes of the multi-byte characters at `leads` by their substitutes.
    /// Returns the mask of those that belong in words.
    #[inline(always)]
    fn substitute_lead_bytes<A: HasWordTables>(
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
            let Some(character) = automaton.tables().wide_classes.classify(&rest[at..]) else {
                break;
            };
            let substitute = substitute_bytes.get(character.class.0 as usize);
            self.bytes[at] = substitute as u8;
            letters |= u64::from(substitute & 1) << at;
        }
        letters
    }
}

/// Returns a bit for each byte of the block that is in `set`.
#[inline(always)]
fn member_mask<V: Vector>(set: &ByteSet, bytes: &[u8; BLOCK_BYTES]) -> u64 {
    let chunks = bytes.as_chunks().0;
    let part = |number: usize| u64::from(V::members(set, &chunks[number])) << (LANES * number);
    part(0) | part(1) | part(2) | part(3)
}

#[inline(always)]
fn padded(rest: &[u8]) -> [u8; BLOCK_BYTES] {
    let mut bytes = [0; BLOCK_BYTES];
    bytes[..rest.len()].copy_from_slice(rest);
    bytes
}
