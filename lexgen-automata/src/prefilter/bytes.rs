//! Sets of bytes, with a guess at how much of a text they make up.

use std::sync::LazyLock;

/// The small letters, from the commonest in English prose and in source code to the rarest.
const LETTERS_BY_FREQUENCY: &[u8] = b"etaoinsrlcdhupmfgybwvkxjqz";

/// The share of each byte in a typical text. A wrong guess makes a search slower, and never wrong.
static FREQUENCIES: LazyLock<[f64; 256]> = LazyLock::new(|| {
    let weights: [f64; 256] = std::array::from_fn(|byte| weight(byte as u8));
    let total: f64 = weights.iter().sum();
    weights.map(|weight| weight / total)
});

/// Returns about how often a byte comes in a thousand.
fn weight(byte: u8) -> f64 {
    if let Some(rank) = LETTERS_BY_FREQUENCY.iter().position(|&letter| letter == byte) {
        return 280.0 / (rank as f64 + 3.0) - 9.0;
    }
    match byte {
        b' ' => 120.0,
        b'A'..=b'Z' => 0.5 + weight(byte.to_ascii_lowercase()) / 10.0,
        b'\n' => 20.0,
        b'0'..=b'9'
        | b'.'
        | b','
        | b'-'
        | b'_'
        | b'/'
        | b':'
        | b';'
        | b'='
        | b'('
        | b')'
        | b'"' => 10.0,
        b'\t' | b'\r' | b'*' | b'\'' | b'<' | b'>' | b'[' | b']' | b'{' | b'}' => 4.0,
        b'!'..=b'~' => 1.0,
        // A rule that names such bytes is likely to be used on text that is full of them.
        0x80.. => 2.0,
        _ => 0.1,
    }
}

/// A set of bytes, with a bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Bytes([u64; 4]);

impl Bytes {
    pub(super) const ALL: Bytes = Bytes([u64::MAX; 4]);

    pub(super) fn add_range(&mut self, first: u8, last: u8) {
        for byte in usize::from(first)..=usize::from(last) {
            self.0[byte / 64] |= 1 << (byte % 64);
        }
    }

    pub(super) fn add_all(&mut self, other: Bytes) {
        for word in 0..self.0.len() {
            self.0[word] |= other.0[word];
        }
    }

    pub(super) fn contains(self, byte: usize) -> bool {
        self.0[byte / 64] >> (byte % 64) & 1 == 1
    }

    /// Returns the chance that a byte of text is in the set.
    pub(super) fn frequency(self) -> f64 {
        if self == Bytes::ALL {
            return 1.0;
        }
        let frequencies = &*FREQUENCIES;
        let mut sum = 0.0;
        for word in 0..self.0.len() {
            let mut bits = self.0[word];
            while bits != 0 {
                sum += frequencies[64 * word + bits.trailing_zeros() as usize];
                bits &= bits - 1;
            }
        }
        sum
    }
}

/// Returns the chance that the bytes at some offset are in these sets, one after another.
pub(super) fn frequency_of_sequence(sets: &[Bytes]) -> f64 {
    let mut product = 1.0;
    for set in sets {
        product *= set.frequency();
    }
    product
}
