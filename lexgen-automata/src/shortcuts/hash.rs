//! Makes a perfect hash table of keywords. The search is the same on every machine.

use lexgen_runtime::engine::word_tables::{Key, KeyHash, Keywords};

use crate::tables::numbers::OwnedNumbers;

/// Up to so many keys, a multiplier alone can be found, which saves the scanner one load.
const MOST_WITHOUT_BUCKETS: usize = 64;
const TRIES: usize = 400;
const SHORT_KEY: usize = 8;

/// Owns what a [`Keywords`] borrows.
pub struct Table {
    hash: KeyHash,
    fold: u8,
    displacements: OwnedNumbers,
    keys: Vec<u8>,
    verdicts: OwnedNumbers,
}

impl Table {
    /// The keys all differ, and each comes with its verdict.
    pub fn of(keywords: &[(Vec<u8>, u32)], fold: u8) -> Option<Table> {
        let has_long_keys = keywords.iter().any(|(key, _)| key.len() > SHORT_KEY);
        let keys = Vec::from_iter(keywords.iter().map(|(key, _)| padded(key)));
        let halves = Vec::from_iter(keys.iter().map(|key| [*key as u64, (key >> 64) as u64]));
        let Placement { hash, displacements, slots } = search(&halves, has_long_keys)?;
        // A slot that is not used repeats the first keyword, which is true wherever it stands.
        let in_slots = || slots.iter().map(|slot| slot.unwrap_or(0));
        let key_length = if has_long_keys { 2 * SHORT_KEY } else { SHORT_KEY };
        Some(Table {
            hash,
            fold,
            displacements: OwnedNumbers::new(&displacements),
            keys: in_slots()
                .flat_map(|at| keys[at].to_le_bytes().into_iter().take(key_length))
                .collect(),
            verdicts: OwnedNumbers::new(&Vec::from_iter(in_slots().map(|at| keywords[at].1))),
        })
    }

    pub fn view(&self) -> Keywords<'_> {
        Keywords {
            hash: self.hash,
            case_bit: self.fold,
            displacements: self.displacements.view(),
            keys: &self.keys,
            rules: self.verdicts.view(),
        }
    }
}

fn padded(key: &[u8]) -> u128 {
    key.iter().rev().fold(0, |later, &byte| later << 8 | u128::from(byte))
}

struct Placement {
    hash: KeyHash,
    displacements: Vec<u32>,
    /// The number of the key in each.
    slots: Vec<Option<usize>>,
}

/// It tries the smallest tables first.
fn search(keys: &[Key], has_long_keys: bool) -> Option<Placement> {
    let fewest_bits = (keys.len() + keys.len() / 4).next_power_of_two().ilog2().max(1);
    let plain = (fewest_bits..fewest_bits + 4).filter(|_| keys.len() <= MOST_WITHOUT_BUCKETS);
    let plain = plain.map(|slot_bits| (slot_bits, 0));
    let bucketed = (fewest_bits..fewest_bits + 3).map(|slot_bits| (slot_bits, slot_bits - 1));
    plain.chain(bucketed).find_map(|(slot_bits, bucket_bits)| {
        multipliers().take(TRIES).find_map(|multiplier| {
            place(keys, KeyHash { has_long_keys, multiplier, slot_bits, bucket_bits })
        })
    })
}

/// Odd numbers with well mixed bits: the powers of 2⁶⁴ over the golden ratio.
fn multipliers() -> impl Iterator<Item = u64> {
    const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;
    std::iter::successors(Some(GOLDEN), |last| Some(last.wrapping_mul(GOLDEN)))
}

/// Moves each bucket, the largest first, until its keys fall on free slots.
fn place(keys: &[Key], hash: KeyHash) -> Option<Placement> {
    let mut buckets: Vec<Vec<(usize, usize)>> = vec![Vec::new(); 1 << hash.bucket_bits];
    for (number, &key) in keys.iter().enumerate() {
        let hashed = hash.locate(key);
        let bucket = &mut buckets[hashed.bucket];
        if bucket.iter().any(|&(slot, _)| slot == hashed.slot) {
            return None;
        }
        bucket.push((hashed.slot, number));
    }
    let mut order = Vec::from_iter(0..buckets.len());
    order.sort_by_key(|&bucket| std::cmp::Reverse(buckets[bucket].len()));

    let mut slots = vec![None; 1 << hash.slot_bits];
    let mut displacements = vec![0; buckets.len()];
    for bucket in order {
        let fits = |by: &usize| buckets[bucket].iter().all(|(slot, _)| slots[slot ^ by].is_none());
        let by = (0..slots.len()).find(fits)?;
        buckets[bucket].iter().for_each(|&(slot, number)| slots[slot ^ by] = Some(number));
        displacements[bucket] = by as u32;
    }
    Some(Placement { hash, displacements, slots })
}
