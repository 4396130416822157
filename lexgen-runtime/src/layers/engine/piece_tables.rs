//! The tables that a batch is filled by: what the generator has proved about the words, operators,
//! numbers, strings and blanks of a mode.

use ::core::prelude::v1::{From, Option, Some};

use super::ids::RuleId;
use super::tables::Numbers;
use super::vector::ByteSet;

/// The bytes that the masks cover at once.
pub const BLOCK_BYTES: usize = 64;

/// The most sets of tables in one scanner. Each takes a few kilobytes, a search for its hash function,
/// and a copy of the code that fills a batch.
pub const MAX_PIECE_TABLES: usize = 4;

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
            index = ::core::hint::select_unpredictable(is_key, 256 + slot, index);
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

/// The piece tables again, as arrays of bytes that AVX-512 can look up for a whole block at once.
#[derive(Clone, Copy)]
pub struct LaneTables<'a> {
    /// The parts of each [`TentativeRule`] by first byte. The high bytes are left out if they are
    /// all zero.
    pub rule_low_bytes: &'a [u8; 256],
    pub rule_high_bytes: Option<&'a [u8; 256]>,
    pub doubts: &'a [u8; 256],
    /// Most of the keys, in a mode that has only a few.
    pub keys: Option<LaneKeys<'a>>,
    /// A filter for the other keys, which have to be looked up one by one. For the low seven bits of
    /// a byte, it has a bit for each length of such keys that start with it, and of those that end
    /// with it. The lowest bit is for one byte, and the highest for eight or more.
    pub other_key_lengths: Option<&'a [[u8; 128]; 2]>,
}

/// A perfect hash table of 128 slots, in the manner of gperf (Schmidt, 1990). Each array is a column,
/// so that one look-up serves all the pieces of a block.
#[derive(Clone, Copy)]
pub struct LaneKeys<'a> {
    /// For each first byte, what is added to [`LaneKeys::sum`] to give the slot.
    pub displacements: &'a [u8; 128],
    /// For each slot, the key's length, or zero if the slot is free.
    pub lengths: &'a [u8; 128],
    pub rules: &'a [u8; 128],
    pub doubts: &'a [u8; 128],
    /// For each position in a key, and each slot, the byte there. Past its end, a key repeats its
    /// last byte.
    pub bytes: &'a [[u8; 128]],
}

impl LaneKeys<'_> {
    /// Returns the hash of a key that is not empty, before it is displaced. `Avx512` works out the
    /// same sum in vectors.
    pub fn sum(key: &[u8]) -> u8 {
        let last = key[key.len() - 1];
        let before_last = key[key.len().saturating_sub(2)];
        (key.len() as u8).wrapping_add(last).wrapping_add(before_last.wrapping_mul(2))
    }
}

/// A perfect hash table of the pieces whose rule differs from that of their first byte.
///
/// It is built by "hash and displace" (Pagh, 1999): the hash gives a slot and a bucket, and each
/// bucket has a displacement that moves its keys to free slots.
#[derive(Clone, Copy)]
pub struct KeyTable<'a> {
    pub hash: KeyHash,
    /// The bit that is set in each byte of a key: 0x20 to ignore case, and otherwise 0.
    pub case_bit: u8,
    /// For each bucket, the bits to flip in the slots of its keys.
    pub displacements: Numbers<'a>,
    /// For each slot, a key of 8 or 16 bytes.
    pub keys: &'a [u8],
    /// This is [`KEY_MASKS`]. A scanner has a copy beside its other arrays, so that one register can
    /// point to them all.
    pub masks: &'a KeyMasks,
}

/// A word's first bytes, with zeros after its end.
pub type Key = [u64; 2];

/// A multiplicative hash, whose top bits are the slot and the bucket.
#[derive(Clone, Copy)]
pub struct KeyHash {
    /// Whether a key has 16 bytes. Otherwise it has 8, and the key of a longer word is zero.
    pub has_long_keys: bool,
    pub multiplier: u64,
    pub slot_bits: u32,
    pub bucket_bits: u32,
}

pub struct HashLocation {
    pub slot: usize,
    pub bucket: usize,
}

impl KeyHash {
    #[inline(always)]
    pub fn locate(&self, [low, high]: Key) -> HashLocation {
        let mut product = low.wrapping_mul(self.multiplier);
        if self.has_long_keys {
            product ^= high.wrapping_mul(self.multiplier.rotate_left(32));
        }
        let top = product >> (64 - self.slot_bits - self.bucket_bits);
        let bucket = top & ((1 << self.bucket_bits) - 1);
        HashLocation { slot: (top >> self.bucket_bits) as usize, bucket: bucket as usize }
    }
}

/// Every word that is looked up is shorter than this, since it ends within one block of masks.
pub const MAX_WORD_LENGTH: usize = BLOCK_BYTES;

pub type KeyMasks = [[u64; MAX_WORD_LENGTH]; 3];

/// Masks that keep only a word's own bytes, by its length: for a short key, and for the low and the
/// high half of a long key.
pub const KEY_MASKS: KeyMasks = {
    let mut masks = [[0; MAX_WORD_LENGTH]; 3];
    let mut length = 1;
    while length < MAX_WORD_LENGTH {
        let long = !u128::MAX.unbounded_shl(8 * length as u32);
        masks[0][length] = if length <= 8 { long as u64 } else { 0 };
        masks[1][length] = long as u64;
        masks[2][length] = (long >> 64) as u64;
        length += 1;
    }
    masks
};

impl KeyTable<'_> {
    /// Returns the slot for the piece of `length` bytes that `text` starts with, and whether the key
    /// there is that piece. There is no branch on the text.
    #[inline(always)]
    pub fn look_up(&self, text: &[u8; 16], length: usize) -> (usize, bool) {
        let read_u64 = |bytes: &[u8], at: usize| u64::from_le_bytes(bytes.as_chunks().0[at]);
        let case_bits = u64::from_le_bytes([self.case_bit; 8]);
        let mask = |part: usize| self.masks[part][length % MAX_WORD_LENGTH];
        let key = if self.hash.has_long_keys {
            [(read_u64(text, 0) | case_bits) & mask(1), (read_u64(text, 1) | case_bits) & mask(2)]
        } else {
            [(read_u64(text, 0) | case_bits) & mask(0), 0]
        };
        let HashLocation { mut slot, bucket } = self.hash.locate(key);
        if self.hash.bucket_bits > 0 {
            slot ^= self.displacements.get(bucket) as usize & ((1 << self.hash.slot_bits) - 1);
        }
        let difference = if self.hash.has_long_keys {
            (read_u64(self.keys, 2 * slot) ^ key[0]) | (read_u64(self.keys, 2 * slot + 1) ^ key[1])
        } else {
            read_u64(self.keys, slot) ^ key[0]
        };
        (slot, difference == 0)
    }
}
