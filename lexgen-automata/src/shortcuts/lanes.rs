//! Lays out the piece tables again, as the arrays of bytes that AVX-512 looks up.

use lexgen_runtime::engine::lane_tables::{LaneKeys, LaneTables};
use lexgen_runtime::engine::piece_tables::TentativeRule;

use super::hash::{HashEntry, MAX_KEY_LENGTH};
use crate::sorting;

/// The entries that one instruction can look up.
const SLOTS: usize = 128;
/// Each byte of the longest key costs every block three instructions.
const MAX_LANE_KEY_LENGTH: usize = 8;

type Column = [u8; SLOTS];

/// Owns what a [`LaneTables`] borrows.
pub(crate) struct OwnedLaneTables {
    rule_low_bytes: [u8; 256],
    rule_high_bytes: [u8; 256],
    doubts: [u8; 256],
    keys: Option<OwnedLaneKeys>,
    other_key_lengths: Option<[Column; 2]>,
}

impl OwnedLaneTables {
    pub(crate) fn new(
        first_byte_rules: &[TentativeRule],
        keys: &[HashEntry],
        case_bit: u8,
    ) -> OwnedLaneTables {
        let mut tables = OwnedLaneTables {
            rule_low_bytes: [0; 256],
            rule_high_bytes: [0; 256],
            doubts: [0; 256],
            keys: None,
            other_key_lengths: None,
        };
        for (byte, tentative) in first_byte_rules.iter().enumerate() {
            let [low, high] = tentative.rule().to_le_bytes();
            tables.rule_low_bytes[byte] = low;
            tables.rule_high_bytes[byte] = high;
            tables.doubts[byte] = tentative.doubts();
        }
        // The keys' own table has no room for the high byte of a rule.
        let mut others = keys.to_vec();
        if !keys.is_empty() && keys.len() <= SLOTS && !tables.has_rules_past_255() {
            tables.keys = Some(OwnedLaneKeys::take_from(&mut others));
        }
        if !others.is_empty() {
            tables.other_key_lengths = Some(key_lengths(&others, case_bit));
        }
        tables
    }

    fn has_rules_past_255(&self) -> bool {
        self.rule_high_bytes != [0; 256]
    }

    pub(crate) fn view(&self) -> LaneTables<'_> {
        LaneTables {
            rule_low_bytes: &self.rule_low_bytes,
            rule_high_bytes: if self.has_rules_past_255() {
                Some(&self.rule_high_bytes)
            } else {
                None
            },
            doubts: &self.doubts,
            keys: self.keys.as_ref().map(OwnedLaneKeys::view),
            other_key_lengths: self.other_key_lengths.as_ref(),
        }
    }
}

/// Returns the filter that `LaneTables::other_key_lengths` describes.
fn key_lengths(keys: &[HashEntry], case_bit: u8) -> [Column; 2] {
    let mut by_first_byte = [0; SLOTS];
    let mut by_last_byte = [0; SLOTS];
    for HashEntry { key, .. } in keys {
        let length_bit = 1 << (key.len() - 1).min(7);
        for flipped in [0, case_bit] {
            by_first_byte[usize::from(key[0] ^ flipped) % SLOTS] |= length_bit;
            by_last_byte[usize::from(key[key.len() - 1] ^ flipped) % SLOTS] |= length_bit;
        }
        // The longest keys also stand for longer words, which may end with any byte.
        if key.len() == MAX_KEY_LENGTH {
            for lengths in &mut by_last_byte {
                *lengths |= length_bit;
            }
        }
    }
    [by_first_byte, by_last_byte]
}

/// Owns what a [`LaneKeys`] borrows.
struct OwnedLaneKeys {
    displacements: Column,
    lengths: Column,
    rules: Column,
    doubts: Column,
    bytes: Vec<Column>,
}

impl OwnedLaneKeys {
    /// Moves as many of `keys` as it can into a table. The keys with one first byte are displaced
    /// together, the largest such group first.
    fn take_from(keys: &mut Vec<HashEntry>) -> OwnedLaneKeys {
        let mut groups = vec![Vec::new(); SLOTS];
        let mut longest = 0;
        for entry in std::mem::take(keys) {
            if entry.key.len() > MAX_LANE_KEY_LENGTH || entry.rule.rule() > u16::from(u8::MAX) {
                keys.push(entry);
            } else {
                longest = longest.max(entry.key.len());
                groups[usize::from(entry.key[0]) % SLOTS].push(entry);
            }
        }
        let empty = [0; SLOTS];
        let mut table = OwnedLaneKeys {
            displacements: empty,
            lengths: empty,
            rules: empty,
            doubts: empty,
            bytes: vec![empty; longest],
        };
        let mut largest_first = Vec::new();
        for group in &groups {
            largest_first.push((SLOTS - group.len()) as u32);
        }
        for first_byte in sorting::indices_by_key(&largest_first) {
            let displacement = table.best_displacement(&groups[first_byte]);
            table.displacements[first_byte] = displacement;
            for &entry in &groups[first_byte] {
                if !table.insert(entry, slot(entry.key, displacement)) {
                    keys.push(entry);
                }
            }
        }
        table
    }

    /// Returns the first displacement that puts the fewest keys of `group` on slots that are taken.
    fn best_displacement(&self, group: &[HashEntry]) -> u8 {
        let mut best = 0;
        let mut fewest_collisions = usize::MAX;
        for displacement in 0..SLOTS as u8 {
            let mut collisions = 0;
            for entry in group {
                collisions += usize::from(self.lengths[slot(entry.key, displacement)] != 0);
            }
            if collisions < fewest_collisions {
                best = displacement;
                fewest_collisions = collisions;
            }
        }
        best
    }

    /// Stores a key, and returns whether its slot was free.
    fn insert(&mut self, HashEntry { key, rule }: HashEntry, slot: usize) -> bool {
        if self.lengths[slot] != 0 {
            return false;
        }
        self.lengths[slot] = key.len() as u8;
        self.rules[slot] = rule.rule() as u8;
        self.doubts[slot] = rule.doubts();
        for (position, column) in self.bytes.iter_mut().enumerate() {
            column[slot] = key[position.min(key.len() - 1)];
        }
        true
    }

    fn view(&self) -> LaneKeys<'_> {
        LaneKeys {
            displacements: &self.displacements,
            lengths: &self.lengths,
            rules: &self.rules,
            doubts: &self.doubts,
            bytes: &self.bytes,
        }
    }
}

fn slot(key: &[u8], displacement: u8) -> usize {
    usize::from(LaneKeys::sum(key).wrapping_add(displacement)) % SLOTS
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tables(keys: &[&'static str]) -> OwnedLaneTables {
        let entry = |(key, rule): (&&'static str, u16)| HashEntry {
            key: key.as_bytes(),
            rule: TentativeRule::new(rule, 0),
        };
        let keys = Vec::from_iter(keys.iter().zip(2..).map(entry));
        OwnedLaneTables::new(&[TentativeRule(0); 256], &keys, 0)
    }

    #[test]
    fn a_short_key_repeats_its_last_byte_in_the_later_columns() {
        let tables = tables(&["if", "else"]);
        let keys = tables.view().keys.unwrap();
        let slot = slot(b"if", keys.displacements[usize::from(b'i')]);
        assert_eq!(Vec::from_iter(keys.bytes.iter().map(|column| column[slot])), b"ifff");
        assert_eq!((keys.lengths[slot], keys.rules[slot]), (2, 2));
        assert_eq!(tables.other_key_lengths, None);
    }

    #[test]
    fn a_key_with_the_slot_of_another_or_a_long_key_goes_to_the_filter() {
        let [by_first_byte, by_last_byte] =
            tables(&["made", "mode", "instanceof"]).other_key_lengths.unwrap();
        assert_eq!(
            [by_first_byte[usize::from(b'm')], by_last_byte[usize::from(b'e')]],
            [0b1000; 2]
        );
        assert_eq!([by_first_byte[usize::from(b'i')], by_last_byte[usize::from(b'f')]], [0x80; 2]);
    }
}
