//! Arrays of numbers in the fewest bytes.

use lexgen_runtime::engine::tables::Numbers;

/// Owns what a [`Numbers`] borrows.
pub struct OwnedNumbers {
    bytes: Vec<u8>,
    width: usize,
}

impl OwnedNumbers {
    /// Stores `numbers` in little-endian order, each in as many bytes as the largest needs.
    pub fn new(numbers: &[u32]) -> OwnedNumbers {
        let mut largest = 0;
        for &number in numbers {
            if number > largest {
                largest = number;
            }
        }
        let width = OwnedNumbers::width_for(largest);
        let mut bytes = Vec::with_capacity(numbers.len() * width);
        for number in numbers {
            bytes.extend_from_slice(&number.to_le_bytes()[..width]);
        }
        OwnedNumbers { bytes, width }
    }

    /// Returns the bytes that each number takes in an array whose largest number is `largest`.
    pub(crate) fn width_for(largest: u32) -> usize {
        match largest {
            0..0x100 => 1,
            0x100..0x1_0000 => 2,
            _ => 4,
        }
    }

    pub fn view(&self) -> Numbers<'_> {
        Numbers { bytes: &self.bytes, width: self.width }
    }
}
