//! Merges any number of needles into the eight buckets that a search tests at once.

use super::bytes::frequency_of_sequence;
use super::prefix::Needle;

/// There are eight buckets, so that a set of buckets fits in one byte.
const BUCKET_COUNT: usize = 8;

/// Returns the buckets. Each is itself a needle, which allows all that its members do.
///
/// Each needle starts as a bucket of its own. When there are too many buckets, this merges the pair
/// whose union adds the fewest false positives.
pub(super) fn merge(needles: &[Needle]) -> Vec<Needle> {
    let mut buckets = Vec::new();
    for &needle in needles {
        buckets.push(needle);
        if buckets.len() > BUCKET_COUNT {
            let (kept, removed) = closest_pair(&buckets);
            buckets[kept] = union(buckets[kept], &buckets[removed]);
            buckets.swap_remove(removed);
        }
    }
    buckets
}

/// Returns two indices, of which the first is the lower.
fn closest_pair(buckets: &[Needle]) -> (usize, usize) {
    let mut frequencies = Vec::new();
    for bucket in buckets {
        frequencies.push(frequency_of_sequence(bucket));
    }
    let mut closest = (0, 1);
    let mut least_added = f64::INFINITY;
    for second in 1..buckets.len() {
        for first in 0..second {
            let together = frequency_of_sequence(&union(buckets[first], &buckets[second]));
            let added = together - frequencies[first] - frequencies[second];
            if added < least_added {
                closest = (first, second);
                least_added = added;
            }
        }
    }
    closest
}

fn union(mut needle: Needle, other: &Needle) -> Needle {
    for offset in 0..needle.len() {
        needle[offset].add_all(other[offset]);
    }
    needle
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::prefilter::bytes::Bytes;

    fn needle(word: &[u8; 4]) -> Needle {
        word.map(|byte| {
            let mut set = Bytes::default();
            set.add_range(byte, byte);
            set
        })
    }

    #[test]
    fn the_two_words_that_differ_in_one_letter_share_a_bucket() {
        let words =
            [b"time", b"ghp_", b"year", b"work", b"life", b"hand", b"part", b"case", b"gho_"];
        let buckets = merge(&words.map(needle));
        assert_eq!(buckets.len(), 8);
        assert_eq!(buckets[1], union(needle(b"ghp_"), &needle(b"gho_")));
    }
}
