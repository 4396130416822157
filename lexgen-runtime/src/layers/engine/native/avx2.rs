//! AVX2, which tests 32 bytes at once against any set.
//!
//! Each `unsafe` block relies on one thing outside it: only `Avx2::detect` makes an `Avx2`.
#![cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#![allow(unsafe_code)]

use ::core::arch::x86_64::*;
use ::core::prelude::v1::{From, Option};

use super::super::instructions::{Instructions, Task};
use super::super::piece_tables::{BLOCK_BYTES, MaskSet};
use super::features;

/// A table that turns the number of a bit into a byte with that bit set.
pub const POWERS_OF_TWO: i64 = i64::from_le_bytes([1, 2, 4, 8, 16, 32, 64, 128]);

/// Proof that the processor has AVX2, and the instructions on bits that came with it.
#[derive(Clone, Copy)]
pub struct Avx2(());

impl Avx2 {
    #[inline(always)]
    pub fn detect() -> Option<Avx2> {
        features::has_avx2().then_some(Avx2(()))
    }

    #[inline(always)]
    pub fn run<T: Task>(self, task: T) {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn run_with_avx2<T: Task>(avx2: Avx2, task: T) {
            task.run(avx2);
        }
        // SAFETY: `self` proves that the processor has those features.
        unsafe { run_with_avx2(self, task) }
    }

    /// Tests 32 bytes against a set, by looking up the two halves of each byte (Muła, 2018).
    #[inline(always)]
    fn half_members(self, set: &MaskSet, half: &[u8; 32]) -> u32 {
        // SAFETY: `self` proves AVX2, and each load is of one whole array.
        unsafe {
            let bytes = _mm256_loadu_si256(half.as_ptr().cast());
            let [low_rows, high_rows] = &set.rows;
            // A shuffle gives zero for a byte from 0x80 up, so each table serves half the bytes.
            let low_rows = _mm256_broadcastsi128_si256(_mm_loadu_si128(low_rows.as_ptr().cast()));
            let mut row = _mm256_shuffle_epi8(low_rows, bytes);
            if set.has_non_ascii {
                let high_rows = _mm_loadu_si128(high_rows.as_ptr().cast());
                let flipped = _mm256_xor_si256(bytes, _mm256_set1_epi8(i8::MIN));
                let high_row = _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(high_rows), flipped);
                row = _mm256_or_si256(row, high_row);
            }
            let high_halves = _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), _mm256_set1_epi8(7));
            let bit = _mm256_shuffle_epi8(_mm256_set1_epi64x(POWERS_OF_TWO), high_halves);
            _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_and_si256(row, bit), bit)) as u32
        }
    }
}

impl Instructions for Avx2 {
    #[inline(always)]
    fn members(self, set: &MaskSet, block: &[u8; BLOCK_BYTES]) -> u64 {
        if set.is_empty() {
            return 0;
        }
        let halves = block.as_chunks().0;
        let first = u64::from(self.half_members(set, &halves[0]));
        let second = u64::from(self.half_members(set, &halves[1]));
        first | second << 32
    }

    #[inline(always)]
    fn prefix_xor(self, bits: u64) -> u64 {
        // SAFETY: `self` proves BMI2.
        let opening_bits = unsafe { _pdep_u64(0x5555_5555_5555_5555, bits) };
        let closing_bits = bits ^ opening_bits;
        // Subtracting an opening bit from its closing bit sets all the bits from the one to the other.
        closing_bits.wrapping_sub(opening_bits)
    }
}
