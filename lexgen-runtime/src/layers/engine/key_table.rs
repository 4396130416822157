//! The perfect hash table of a mode's *keys*: its keywords, and its operators of several bytes.

use super::piece_tables::BLOCK_BYTES;
use super::tables::Numbers;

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
