//! The tables that the masks read: what the generator has proved about the words, blanks and
//! one-character tokens of a mode.

use ::core::prelude::v1::Option;

use super::ids::RuleId;
use super::tables::Numbers;
use super::vector::ByteSet;

#[derive(Clone, Copy)]
pub struct WordTables<'a> {
    /// The bytes that words are made of. NUL is not among them.
    pub word: ByteSet,
    /// The bytes that can be skipped one by one, with no change to the tokens.
    pub blank: ByteSet,
    /// The bytes with which a rule with `^` may begin to match.
    pub anchored: Option<ByteSet>,
    /// For each class of multi-byte characters, a byte from 0x80 up that replaces the first byte of
    /// such a character. It is odd if the class belongs in words. The array is empty if the masks
    /// handle no multi-byte characters.
    pub substitute_bytes: Numbers<'a>,
    /// The first bytes of multi-byte characters that all belong in words, and need no substitute.
    pub word_lead_bytes: ByteSet,
    /// For each byte, the [`TentativeRule`] of a token that starts with it and is not a keyword.
    pub first_byte_rules: Numbers<'a>,
    /// For each byte, a bit for each group of tokens that the byte may extend to a longer match.
    pub extended_groups: Numbers<'a>,
    pub keywords: Option<Keywords<'a>>,
}

/// The rule of a token, provided that the byte after the token does not extend it.
///
/// The low 16 bits are the rule, and the bit of the token's group is above them. `RuleId::NONE`
/// leaves the token to the direct code or the tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TentativeRule(pub u32);

impl TentativeRule {
    pub const GROUP_SHIFT: u32 = 16;

    /// Returns the rule, or `RuleId::NONE` if the token's group is among `extended_groups`.
    #[inline(always)]
    pub fn rule(self, extended_groups: u32) -> RuleId {
        let is_certain = self.0 >> TentativeRule::GROUP_SHIFT & extended_groups == 0;
        RuleId(::core::hint::select_unpredictable(is_certain, self.0 & 0xFFFF, RuleId::NONE.0))
    }
}

/// A perfect hash table of the words whose rule differs from that of their first byte.
///
/// It is built by "hash and displace" (Pagh, 1999): the hash gives a slot and a bucket, and each
/// bucket has a displacement that moves its keys to free slots.
#[derive(Clone, Copy)]
pub struct Keywords<'a> {
    pub hash: KeyHash,
    /// The bit that is set in each byte of a key: 0x20 to ignore case, and otherwise 0.
    pub case_bit: u8,
    /// For each bucket, the bits to flip in the slots of its keys.
    pub displacements: Numbers<'a>,
    /// For each slot, a key of 8 or 16 bytes.
    pub keys: &'a [u8],
    /// For each slot, a [`TentativeRule`].
    pub rules: Numbers<'a>,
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
pub const MAX_WORD_LENGTH: usize = 64;

/// Masks that keep only a word's own bytes, by its length: for a short key, and for the low and the
/// high half of a long key.
static KEY_MASKS: [[u64; MAX_WORD_LENGTH]; 3] = {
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

impl Keywords<'_> {
    /// Returns the rule of the word of `length` bytes that `text` starts with, or `otherwise` if it
    /// is not a keyword. There is no branch on the text.
    #[inline(always)]
    pub fn look_up(
        &self,
        text: &[u8; 16],
        length: usize,
        otherwise: TentativeRule,
    ) -> TentativeRule {
        let read_u64 = |bytes: &[u8], at: usize| u64::from_le_bytes(bytes.as_chunks().0[at]);
        let case_bits = u64::from_le_bytes([self.case_bit; 8]);
        let mask = |part: usize| KEY_MASKS[part][length % MAX_WORD_LENGTH];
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
        let keyword = self.rules.get(slot);
        TentativeRule(::core::hint::select_unpredictable(difference == 0, keyword, otherwise.0))
    }
}
