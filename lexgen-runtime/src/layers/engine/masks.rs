//! The masks, which cut a block of 64 bytes into *pieces* with no branch on the text.
//!
//! A piece is a guess at a token: a word, a number, an operator, a string, a run of spacing or one
//! character. Each kind of byte has a mask, with a bit for each byte of the block. From these follow
//! a mask of each piece's first byte, and one of the byte after its last:
//! ```text
//! input     if (n1 == "a b")
//! word      11..11.....1.1..
//! blank     ..1...1..1..1...
//! string    ..........11111.
//! starts    1..11..1..1....1
//! ends      ..1.1.1..1.....11
//! ```
//! The piece tables then say which rule a piece has, or that it may not be a whole token. Where the
//! masks themselves see that a piece has the wrong shape, such as a string with an escape, they mark
//! a *hazard*, and give only the pieces before it.
//!
//! Scanning by masks of 64 bytes follows simdjson (Langdale and Lemire, 2019).

use ::core::prelude::v1::{From, Some};

use super::instructions::Instructions;
use super::piece_tables::{BLOCK_BYTES, BlockText, MaskSet, PieceTables};
use super::tables::WideClasses;
use super::vector::ByteSet;

const NEWLINE: MaskSet = MaskSet::new(ByteSet::within(&[(b'\n', b'\n')]));
const LEAD_BYTES: MaskSet = MaskSet::new(ByteSet::within(&[(0xC0, 0xFF)]));
const HIGH_BYTES: MaskSet = MaskSet::new(ByteSet::within(&[(0x80, 0xFF)]));

/// A block of the input, which starts where a match starts.
pub struct Block<'a> {
    pub bytes: &'a [u8; BLOCK_BYTES],
    /// How many of the first bytes have a known successor: the next byte of the block, or the end
    /// of the input. A piece has to end among them. The number is less than `BLOCK_BYTES`.
    pub known: usize,
    pub is_line_start: bool,
}

/// The pieces of a block, from its start up to the first hazard or the first piece with no end.
pub struct Pieces {
    /// The first byte of each piece, and the byte after it. They pair up from the lowest bit, and
    /// `starts` may have further bits after the last pair.
    pub starts: u64,
    pub ends: u64,
    /// The offset of the next match after the pieces, or `BLOCK_BYTES` if only blanks follow. If NUL
    /// is skipped, the padding counts as blanks, so this may be past the end of the input.
    pub next_start: usize,
    /// Whether the masks would fail on that match even in a block of its own.
    pub is_stuck: bool,
}

/// The multi-byte characters of a block.
#[derive(Clone, Copy, Default)]
pub struct WideCharacters {
    /// The first bytes of those that are known to belong in words.
    pub letters: u64,
    /// The first bytes of those whose class has yet to be looked up.
    pub unclassified: u64,
    /// All the bytes but the first of each.
    pub continuations: u64,
}

impl WideCharacters {
    /// Returns the multi-byte characters in `bytes`, or none if the tables have no use for them.
    #[inline(always)]
    pub fn find<I: Instructions>(
        simd: I,
        tables: &PieceTables<'_>,
        bytes: &[u8; BLOCK_BYTES],
    ) -> Self {
        let mut wide = WideCharacters { letters: 0, unclassified: 0, continuations: 0 };
        if tables.substitute_bytes.bytes.is_empty() {
            return wide;
        }
        let high_bytes = simd.members(&HIGH_BYTES, bytes);
        if high_bytes != 0 {
            let leads = simd.members(&LEAD_BYTES, bytes);
            wide.letters = simd.members(&tables.word_lead_bytes, bytes);
            wide.unclassified = leads & !wide.letters;
            wide.continuations = high_bytes & !leads;
        }
        wide
    }

    /// Looks up the unclassified characters in `rest`, which is the input from the block on. In
    /// `text`, the first byte of each is replaced by the substitute for its class.
    #[inline(always)]
    pub fn classify(
        &mut self,
        classes: &WideClasses<'_>,
        tables: &PieceTables<'_>,
        rest: &[u8],
        text: &mut BlockText,
    ) {
        while self.unclassified != 0 {
            let at = self.unclassified.trailing_zeros() as usize;
            self.unclassified &= self.unclassified - 1;
            let Some(character) = classes.classify(&rest[at..]) else { break };
            let substitute = tables.substitute_bytes.get(character.class.0 as usize);
            text[at] = substitute as u8;
            self.letters |= u64::from(substitute & 1) << at;
        }
    }
}

/// Cuts a block into pieces.
#[inline(always)]
pub fn find_pieces<I: Instructions>(
    simd: I,
    tables: &PieceTables<'_>,
    block: &Block<'_>,
    wide: WideCharacters,
) -> Pieces {
    let bytes = block.bytes;
    let strings = find_strings(simd, tables, bytes);
    let outside = !strings.bytes;
    let mut blanks = simd.members(&tables.blank, bytes) & outside;

    let wide_letters = wide.letters | runs_from(wide.letters << 1, wide.continuations);
    let words = simd.members(&tables.word, bytes) | wide_letters;
    let digits = simd.members(&tables.digit, bytes);
    let joins_next = simd.members(&tables.joins_next, bytes);
    let joins_previous = simd.members(&tables.joins_previous, bytes);

    let spacing_starts = simd.members(&tables.spacing_start, bytes) & outside;
    let spacing = runs_from(spacing_starts << 1, simd.members(&tables.spacing, bytes));
    blanks &= !spacing;

    // These bytes are joined to the one before, so no piece starts at them.
    let joined = (words & (words << 1))
        | (digits & (digits << 1))
        | (joins_previous & (joins_next << 1))
        | spacing
        | wide.continuations
        | strings.joined;

    // A number that goes on into letters is neither a number nor a word. Adding its first bit carries
    // to the byte after it, which is the `ScanThru` operation of Parabix (Cameron and others, 2011).
    let after_numbers = digits.wrapping_add(digits & !joined) & !digits;
    let mut hazards = strings.hazards | (after_numbers & joined);
    if !tables.anchored.is_empty() {
        let line_starts = (simd.members(&NEWLINE, bytes) << 1) | u64::from(block.is_line_start);
        let anchored = line_starts & simd.members(&tables.anchored, bytes) & !joined;
        hazards |= anchored;
        blanks &= !anchored;
    }

    let starts = !(blanks | joined);
    let before_hazards = !hazards & hazards.wrapping_sub(1);
    let known_bytes = (1 << block.known) - 1;
    let last_bytes = !(blanks | (joined >> 1)) & known_bytes & before_hazards;
    let ends = last_bytes << 1;

    // With no piece, the last end is taken to be the start of the block.
    let last_end = (ends | 1).ilog2();
    let later_starts = starts & (u64::MAX << last_end);
    let next_start = later_starts.trailing_zeros() as usize;
    let unfinished_first_piece = later_starts & 1;
    Pieces { starts, ends, next_start, is_stuck: (hazards | unfinished_first_piece) != 0 }
}

/// The quoted strings of a block.
struct Strings {
    /// All their bytes, with both quotes.
    bytes: u64,
    /// All their bytes but the opening quotes.
    joined: u64,
    hazards: u64,
}

#[inline(always)]
fn find_strings<I: Instructions>(
    simd: I,
    tables: &PieceTables<'_>,
    bytes: &[u8; BLOCK_BYTES],
) -> Strings {
    let first_kind = simd.members(&tables.quotes[0], bytes);
    let quotes = first_kind | simd.members(&tables.quotes[1], bytes);
    // This has each opening quote and the text after it, but not the closing quote.
    let open = if tables.quotes[0].is_empty() { 0 } else { simd.prefix_xor(quotes) };
    let mut hazards = simd.members(&tables.string_stop, bytes) & open;
    if !tables.quotes[1].is_empty() {
        // A bit that is added at an opening quote is carried to the closing one, which has to be of
        // the same kind.
        let opened_by_first_kind = open.wrapping_add(first_kind & open);
        hazards |= (opened_by_first_kind ^ first_kind) & quotes & !open;
    }
    Strings { bytes: open | quotes, joined: open << 1, hazards }
}

/// Returns the bits of `members` from each bit of `firsts` up to the end of its run.
///
/// Adding a bit to a run carries through the rest of it and clears it, which picks those bits out.
/// This is the `MatchStar` operation of Parabix (Cameron and others, 2014), without the bit after the run.
#[inline(always)]
fn runs_from(firsts: u64, members: u64) -> u64 {
    let firsts = firsts & members;
    firsts | (members & !members.wrapping_add(firsts))
}
