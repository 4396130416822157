//! Makes a perfect hash table of keywords. The search is the same on every machine.
//!
//! The hash function multiplies and shifts (Dietzfelbinger and others, 1997). For a few keys, some
//! multiplier has no collisions. For more, the table uses hash and displace (Pagh, 1999): the keys
//! fall into buckets, and each bucket has a displacement that moves its keys to free slots.

use lexgen_runtime::engine::key_table::{KEY_MASKS, Key, KeyHash, KeyTable};
use lexgen_runtime::engine::piece_tables::TentativeRule;

use crate::tables::numbers::OwnedNumbers;

/// Up to this many keys, a multiplier alone can be found, which saves the scanner one load.
const MAX_KEYS_WITHOUT_BUCKETS: usize = 64;
/// How many multipliers are tried for each size of table.
const MULTIPLIERS_TRIED: usize = 400;
/// This is 2⁶⁴ over the golden ratio. Its powers are odd, and their bits are well mixed.
const FIRST_MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;
/// The bytes in a short key, and in each half of a long one.
const SHORT_KEY_LENGTH: usize = 8;
/// The bytes in a long key. Words that start with this many bytes of a longer keyword are not
/// settled.
pub(crate) const MAX_KEY_LENGTH: usize = size_of::<Key>();

/// A keyword or an operator, as a scanner looks it up.
#[derive(Clone, Copy)]
pub(crate) struct HashEntry<'a> {
    pub(crate) key: &'a [u8],
    pub(crate) rule: TentativeRule,
}

/// Owns what a [`KeyTable`] borrows.
pub(crate) struct OwnedKeyTable {
    hash: KeyHash,
    case_bit: u8,
    displacements: OwnedNumbers,
    keys: Vec<u8>,
    /// The rule of each slot.
    pub(crate) rules: Vec<TentativeRule>,
}

impl OwnedKeyTable {
    /// Makes a table of distinct keys. Returns `None` if no hash function is found.
    pub(crate) fn new(entries: &[HashEntry], case_bit: u8) -> Option<OwnedKeyTable> {
        let mut has_long_keys = false;
        let mut keys = Vec::new();
        for &HashEntry { key: text, .. } in entries {
            has_long_keys |= text.len() > SHORT_KEY_LENGTH;
            keys.push(padded_key(text));
        }
        let Placement { hash, displacements, key_of_slot } = search(&keys, has_long_keys)?;

        let mut stored_keys = Vec::new();
        let mut rules = Vec::new();
        for &key in &key_of_slot {
            // A free slot repeats the first keyword, whose entry is true wherever it stands.
            let index = key.unwrap_or(0) as usize;
            let [low, high] = keys[index];
            stored_keys.extend_from_slice(&low.to_le_bytes());
            if has_long_keys {
                stored_keys.extend_from_slice(&high.to_le_bytes());
            }
            rules.push(entries[index].rule);
        }
        Some(OwnedKeyTable {
            hash,
            case_bit,
            displacements: OwnedNumbers::new(&displacements),
            keys: stored_keys,
            rules,
        })
    }

    pub(crate) fn view(&self) -> KeyTable<'_> {
        KeyTable {
            hash: self.hash,
            case_bit: self.case_bit,
            displacements: self.displacements.view(),
            keys: &self.keys,
            masks: &KEY_MASKS,
        }
    }
}

/// Returns the bytes of `text` in little-endian order, with zeros after its end.
fn padded_key(text: &[u8]) -> Key {
    let mut bytes = [0; MAX_KEY_LENGTH];
    bytes[..text.len()].copy_from_slice(text);
    let key = u128::from_le_bytes(bytes);
    [key as u64, (key >> 64) as u64]
}

/// A hash function, and the slots in which it puts the keys.
struct Placement {
    hash: KeyHash,
    displacements: Vec<u32>,
    /// The index of the key in each slot.
    key_of_slot: Vec<Option<u32>>,
}

/// Looks for a placement: first without buckets and then with them, each from the smallest table
/// up.
fn search(keys: &[Key], has_long_keys: bool) -> Option<Placement> {
    let try_size = |slot_bits: u32, bucket_bits: u32| {
        let mut multiplier = FIRST_MULTIPLIER;
        for _ in 0..MULTIPLIERS_TRIED {
            let hash = KeyHash { has_long_keys, multiplier, slot_bits, bucket_bits };
            if let Some(placement) = place(keys, hash) {
                return Some(placement);
            }
            multiplier = multiplier.wrapping_mul(FIRST_MULTIPLIER);
        }
        None
    };
    let min_slots = (keys.len() + keys.len() / 4).next_power_of_two();
    let min_bits = min_slots.ilog2().max(1);
    if keys.len() <= MAX_KEYS_WITHOUT_BUCKETS {
        for slot_bits in min_bits..min_bits + 4 {
            if let Some(placement) = try_size(slot_bits, 0) {
                return Some(placement);
            }
        }
    }
    for slot_bits in min_bits..min_bits + 3 {
        if let Some(placement) = try_size(slot_bits, slot_bits - 1) {
            return Some(placement);
        }
    }
    None
}

/// A key in a bucket, with the slot that it has before the bucket is displaced.
#[derive(Clone, Copy)]
struct HashedKey {
    index: u32,
    slot: usize,
}

/// Displaces each bucket, the largest first, until its keys fall on free slots.
fn place(keys: &[Key], hash: KeyHash) -> Option<Placement> {
    let mut buckets: Vec<Vec<HashedKey>> = vec![Vec::new(); 1 << hash.bucket_bits];
    let mut largest_size = 0;
    for (index, &key) in keys.iter().enumerate() {
        let location = hash.locate(key);
        let bucket = &mut buckets[location.bucket];
        // No displacement can part two keys that share both a bucket and a slot.
        if bucket.iter().any(|other| other.slot == location.slot) {
            return None;
        }
        bucket.push(HashedKey { index: index as u32, slot: location.slot });
        largest_size = largest_size.max(bucket.len());
    }

    let mut key_of_slot = vec![None; 1 << hash.slot_bits];
    let mut displacements = vec![0; buckets.len()];
    for size in (1..largest_size + 1).rev() {
        for (number, bucket) in buckets.iter().enumerate() {
            if bucket.len() != size {
                continue;
            }
            let displacement = first_free_displacement(bucket, &key_of_slot)?;
            for key in bucket {
                key_of_slot[key.slot ^ displacement] = Some(key.index);
            }
            displacements[number] = displacement as u32;
        }
    }
    Some(Placement { hash, displacements, key_of_slot })
}

fn first_free_displacement(bucket: &[HashedKey], key_of_slot: &[Option<u32>]) -> Option<usize> {
    let fits = |displacement: &usize| {
        bucket.iter().all(|key| key_of_slot[key.slot ^ displacement].is_none())
    };
    (0..key_of_slot.len()).find(fits)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Looks up a word as a scanner does, and returns 0 if it is not a keyword.
    fn look_up(table: &OwnedKeyTable, word: &[u8]) -> u32 {
        let mut text = [b' '; MAX_KEY_LENGTH];
        text[..word.len()].copy_from_slice(word);
        let (slot, is_key) = table.view().look_up(&text, word.len());
        if is_key { table.rules[slot].0 } else { 0 }
    }

    fn table_of(keywords: &[(&[u8], u32)]) -> OwnedKeyTable {
        let entries =
            keywords.iter().map(|&(key, rule)| HashEntry { key, rule: TentativeRule(rule) });
        OwnedKeyTable::new(&Vec::from_iter(entries), 0).unwrap()
    }

    #[test]
    fn a_few_keywords_need_no_buckets() {
        let table = table_of(&[(b"if", 7), (b"else", 8)]);
        assert_eq!(table.hash.bucket_bits, 0);
        let found = ["if", "else", "i", "IF"].map(|word| look_up(&table, word.as_bytes()));
        assert_eq!(found, [7, 8, 0, 0]);
    }

    #[test]
    fn long_keywords_can_differ_in_their_second_halves() {
        let table = table_of(&[(b"constexpr", 7), (b"constexpo", 8)]);
        assert!(table.hash.has_long_keys);
        assert_eq!([look_up(&table, b"constexpr"), look_up(&table, b"constexpo")], [7, 8]);
    }

    #[test]
    fn many_keywords_are_displaced_into_a_small_table() {
        let words = Vec::from_iter((1..=200).map(|number| format!("k{number}")));
        let keywords = Vec::from_iter(words.iter().map(String::as_bytes).zip(1..));
        let table = table_of(&keywords);
        assert_eq!((table.hash.slot_bits, table.hash.bucket_bits), (8, 7));
        for (word, rule) in keywords {
            assert_eq!(look_up(&table, word), rule);
        }
    }
}
