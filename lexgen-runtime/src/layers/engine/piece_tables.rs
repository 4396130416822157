//! The tables that a batch is filled by: what the generator has proved about the words, operators,
//! numbers, strings and blanks of a mode.

use ::core::prelude::v1::{From, Option, Some};

use super::ids::RuleId;
use super::key_table::{Key, KeyTable};
use super::lane_tables::LaneTables;
use super::tables::Numbers;
use super::vector::ByteSet;

/// The bytes that the masks cover at once.
pub const BLOCK_BYTES: usize = 64;

/// The most sets of tables in one scanner. Each takes a few kilobytes, a search for its hash function,
/// and a copy of the code that fills a batch.
pub const MAX_PIECE_TABLES: usize = 4;

/// The index in `PieceTables::rules` of the first rule for a key. Each byte has a rule before it.
const FIRST_KEY_RULE: usize = 256;

/// The bytes of a block, and after them room to read a whole [`Key`] at any of them.
pub type BlockText = [u8; BLOCK_BYTES + ::core::mem::size_of::<Key>()];

/// The sets of bytes by which the masks cut a block into pieces, and the rules of those pieces.
///
/// Words, numbers, operators, spacing and quotes have no byte in common, except that digits may
/// belong in words. Only the later bytes of spacing may be blanks. NUL is in none of them, since it
/// pads the last block. A set is empty if the mode has no use for it.
#[derive(Clone, Copy)]
pub struct PieceTables<'a> {
    /// The bytes that words are made of.
    pub word: MaskSet,
    /// The bytes that can be skipped one by one, with no change to the tokens.
    pub blank: MaskSet,
    /// The digits, if a number is not just another word.
    pub digit: MaskSet,
    /// The bytes that another may follow in an operator, and the bytes that may follow those.
    pub joins_next: MaskSet,
    pub joins_previous: MaskSet,
    /// The first byte and the later bytes of a token of white space, such as a line break with the
    /// indentation after it.
    pub spacing_start: MaskSet,
    pub spacing: MaskSet,
    /// Up to two kinds of quote, each a set of one byte.
    pub quotes: [MaskSet; 2],
    /// The bytes, apart from quotes, that a string cannot simply pass over.
    pub string_stop: MaskSet,
    /// The bytes with which a rule with `^` may begin to match.
    pub anchored: MaskSet,
    /// The first bytes of multi-byte characters that all belong in words, and need no substitute.
    pub word_lead_bytes: MaskSet,
    /// For each class of multi-byte characters, a byte from 0x80 up that replaces the first byte of
    /// such a character. It is odd if the class belongs in words. The array is empty if the masks
    /// handle no multi-byte characters.
    pub substitute_bytes: Numbers<'a>,
    /// The [`TentativeRule`]s, in four bytes each. The first 256 are for the pieces that are not
    /// keys, by their first byte. The rest are for the slots of `keywords`.
    pub rules: &'a [u8],
    /// For each byte, the doubts that are met if it follows a piece.
    pub doubts_by_next_byte: &'a [u8; 256],
    /// The keywords, and the operators of several bytes.
    pub keywords: Option<KeyTable<'a>>,
    pub lanes: LaneTables<'a>,
    /// The rules whose actions always go to another mode, so that a batch should end with them.
    pub leaving_rules: &'a [u32],
}

impl PieceTables<'_> {
    /// Returns the rule of the piece from `start` to `end` in `text`, if it is certain to be a whole
    /// token. There is no other branch on the text.
    #[inline(always)]
    pub fn rule_of_piece(&self, text: &BlockText, start: usize, end: usize) -> Option<u16> {
        let length = end.wrapping_sub(start);
        let mut index = usize::from(text[start]);
        if let (Some(keywords), Some(word)) = (&self.keywords, text[start..].first_chunk()) {
            let (slot, is_key) = keywords.look_up(word, length);
            index = ::core::hint::select_unpredictable(is_key, FIRST_KEY_RULE + slot, index);
        }
        let tentative = TentativeRule(u32::from_le_bytes(self.rules.as_chunks().0[index]));
        let met_by_length = if length > 1 { TentativeRule::LONG } else { TentativeRule::SHORT };
        let met = self.doubts_by_next_byte[usize::from(text[end])] | met_by_length;
        (tentative.doubts() & met == 0).then_some(tentative.rule())
    }

    #[inline(always)]
    pub fn leaves_mode(&self, rule: RuleId) -> bool {
        self.leaving_rules.contains(&rule.0)
    }
}

/// A set of bytes, in the two forms that vector instructions can test.
#[derive(Clone, Copy)]
pub struct MaskSet {
    pub bytes: ByteSet,
    /// The set as two tables, for the bytes below 0x80 and for the others. A byte's low four bits
    /// choose a row, and its next three bits choose a bit of that row.
    pub rows: [[u8; 16]; 2],
    /// Whether the second table has any member.
    pub has_non_ascii: bool,
}

impl MaskSet {
    pub const fn new(bytes: ByteSet) -> MaskSet {
        let mut rows = [[if bytes.is_inverted { u8::MAX } else { 0 }; 16]; 2];
        let mut ranges = bytes.ranges();
        while let [(first, last), later @ ..] = ranges {
            let mut byte = *first as usize;
            while byte <= *last as usize {
                let bit = 1 << (byte / 16 % 8);
                let row = &mut rows[byte / 128][byte % 16];
                *row = if bytes.is_inverted { *row & !bit } else { *row | bit };
                byte += 1;
            }
            ranges = later;
        }
        MaskSet { bytes, rows, has_non_ascii: u128::from_le_bytes(rows[1]) != 0 }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.bytes.ranges().is_empty() && !self.bytes.is_inverted
    }
}

/// The rule of a piece, with the *doubts* under which the piece may not be a whole token of it.
///
/// The rule is in the high 16 bits, and the low byte has a bit for each doubt. Apart from the two
/// below, each doubt stands for a set of bytes that might extend the token if they came next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TentativeRule(pub u32);

impl TentativeRule {
    /// This doubt is met by a piece of more than one byte.
    pub const LONG: u8 = 1;
    /// This doubt is met by a piece of one byte.
    pub const SHORT: u8 = 2;
    /// One of these two is met by every piece.
    pub const ALWAYS: u8 = TentativeRule::LONG | TentativeRule::SHORT;

    pub fn new(rule: u16, doubts: u8) -> TentativeRule {
        TentativeRule(u32::from(rule) << 16 | u32::from(doubts))
    }

    #[inline(always)]
    pub fn rule(self) -> u16 {
        (self.0 >> 16) as u16
    }

    #[inline(always)]
    pub fn doubts(self) -> u8 {
        self.0 as u8
    }
}
