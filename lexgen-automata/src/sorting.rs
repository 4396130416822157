//! All the sorting in this crate.
//!
//! The standard library's sort is compiled again for each type and each closure, and it is large.
//! Every user of the macro waits for that, so the passes share the two instances that are here.

/// Sorts numbers in ascending order.
pub(crate) fn sort(numbers: &mut [u32]) {
    numbers.sort_unstable();
}

/// Sorts numbers in ascending order, and removes the duplicates.
pub(crate) fn sort_and_dedup(numbers: &mut Vec<u32>) {
    sort(numbers);
    numbers.dedup();
}

/// Sorts pairs by their first numbers, and then by their second.
pub(crate) fn sort_pairs(pairs: &mut [(u32, u32)]) {
    pairs.sort_unstable();
}

/// Returns the indices of `keys`, from that of the smallest key up. Equal keys keep their order.
pub(crate) fn indices_by_key(keys: &[u32]) -> Vec<usize> {
    let mut pairs = Vec::with_capacity(keys.len());
    for &key in keys {
        pairs.push((key, pairs.len() as u32));
    }
    sort_pairs(&mut pairs);
    let mut indices = Vec::with_capacity(keys.len());
    for &(_, index) in &pairs {
        indices.push(index as usize);
    }
    indices
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_keys_keep_their_order() {
        assert_eq!(indices_by_key(&[7, 3, 7, 0, 3]), [3, 1, 4, 0, 2]);
    }
}
