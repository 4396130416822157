//! What the generator has proved about the words, blanks and one-character tokens of a mode.

use ::core::prelude::v1::Option;

use super::ids::RuleId;
use super::tables::Numbers;
use super::vector::ByteSet;

#[derive(Clone, Copy)]
pub struct WordTables<'a> {
    /// The bytes that words are made of. NUL is not among them.
    pub word: ByteSet,
    /// The bytes that can be passed over one by one, with no change to the tokens.
    pub blank: ByteSet,
    /// The bytes that a rule with `^` may take at the start of a line.
    pub anchored: Option<ByteSet>,
    /// For each class of wide characters, a byte from 0x80 up that stands for its first. That is odd
    /// if the class belongs in words. It is empty if no such character can be settled.
    pub substitute_bytes: Numbers<'a>,
    /// The first bytes whose characters all belong in words, and need no stand-in.
    pub word_lead_bytes: ByteSet,
    /// The [`Verdict`] on a token by its first byte, unless it is a keyword.
    pub first_byte_rules: Numbers<'a>,
    /// For each byte, the groups of tokens that it may extend.
    pub extended_groups: Numbers<'a>,
    pub keywords: Option<Keywords<'a>>,
}

/// A rule in the low 16 bits, and above it the bit of its group. The rule is the token's, unless
/// the byte after the token may extend that group. With no rule, the token takes more care.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TentativeRule(pub u32);

impl TentativeRule {
    pub const GROUP_SHIFT: u32 = 16;

    #[inline(always)]
    pub fn rule(self, extended_groups: u32) -> RuleId {
        let is_settled = self.0 >> TentativeRule::GROUP_SHIFT & extended_groups == 0;
        RuleId(::core::hint::select_unpredictable(is_settled, self.0 & 0xFFFF, RuleId::NONE.0))
    }
}

/// A perfect hash table of the words whose verdict is not that of their first byte.
#[derive(Clone, Copy)]
pub struct Keywords<'a> {
    pub hash: KeyHash,
    /// What is joined to each byte of a key: 0x20 makes it caseless.
    pub case_bit: u8,
    /// For each bucket, what its keys' slots are changed by.
    pub displacements: Numbers<'a>,
    /// For each slot, a key of 8 or 16 bytes.
    pub keys: &'a [u8],
    pub rules: Numbers<'a>,
}

/// A word's first bytes, with zeros after its end.
pub type Key = [u64; 2];

#[derive(Clone, Copy)]
pub struct KeyHash {
    /// Whether a key has 16 bytes. If it has 8, a longer word's key is zero.
    pub has_long_keys: bool,
    pub multiplier: u64,
    pub slot_bits: u32,
    pub bucket_bits: u32,
}

pub struct Hashed {
    pub slot: usize,
    pub bucket: usize,
}

impl KeyHash {
    #[inline(always)]
    pub fn locate(&self, [low, high]: Key) -> Hashed {
        let mut product = low.wrapping_mul(self.multiplier);
        if self.has_long_keys {
            product ^= high.wrapping_mul(self.multiplier.rotate_left(32));
        }
        let top = product >> (64 - self.slot_bits - self.bucket_bits);
        let bucket = top & ((1 << self.bucket_bits) - 1);
        Hashed { slot: (top >> self.bucket_bits) as usize, bucket: bucket as usize }
    }
}

/// The longest word that can be looked up.
pub const MAX_WORD_LENGTH: usize = 64;

/// By a word's length, the bits of the input that are its short key, and the halves of its long one.
static KEPT: [[u64; MAX_WORD_LENGTH]; 3] = {
    let mut kept = [[0; MAX_WORD_LENGTH]; 3];
    let mut length = 1;
    while length < MAX_WORD_LENGTH {
        let long = !u128::MAX.unbounded_shl(8 * length as u32);
        kept[0][length] = if length <= 8 { long as u64 } else { 0 };
        kept[1][length] = long as u64;
        kept[2][length] = (long >> 64) as u64;
        length += 1;
    }
    kept
};

impl Keywords<'_> {
    /// The verdict on the word of `length` bytes that `text` starts with.
    #[inline(always)]
    pub fn verdict(
        &self,
        text: &[u8; 16],
        length: usize,
        otherwise: TentativeRule,
    ) -> TentativeRule {
        let half = |bytes: &[u8], at: usize| u64::from_le_bytes(bytes.as_chunks().0[at]);
        let fold = u64::from_le_bytes([self.case_bit; 8]);
        let kept = |part: usize| KEPT[part][length % MAX_WORD_LENGTH];
        let key = if self.hash.has_long_keys {
            [(half(text, 0) | fold) & kept(1), (half(text, 1) | fold) & kept(2)]
        } else {
            [(half(text, 0) | fold) & kept(0), 0]
        };
        let Hashed { mut slot, bucket } = self.hash.locate(key);
        if self.hash.bucket_bits > 0 {
            slot ^= self.displacements.get(bucket) as usize & ((1 << self.hash.slot_bits) - 1);
        }
        let difference = if self.hash.has_long_keys {
            (half(self.keys, 2 * slot) ^ key[0]) | (half(self.keys, 2 * slot + 1) ^ key[1])
        } else {
            half(self.keys, slot) ^ key[0]
        };
        let keyword = self.rules.get(slot);
        TentativeRule(::core::hint::select_unpredictable(difference == 0, keyword, otherwise.0))
    }
}
