//! Searches for a prefilter's needles with the instruction that looks up 16 or 32 bytes in a table at
//! once. AVX2, NEON and wasm's SIMD have one, and SSE2 does not.
#![allow(unsafe_code)]

#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    all(target_arch = "wasm32", target_feature = "simd128"),
)))]
pub use super::super::vector::Portable as Shuffles;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub use self::avx2::Shuffles;

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
pub use self::neon::Shuffles;

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
pub use self::simd128::Shuffles;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2 {
    use ::core::arch::x86_64::*;
    use ::core::prelude::v1::{From, Iterator};

    use super::super::super::prefilter::{Block, NeedleSearch, NibbleTables, Prefilter};
    use super::super::super::vector::Portable;
    use super::super::features;

    pub struct Shuffles;

    impl NeedleSearch for Shuffles {
        #[inline(always)]
        fn find(prefilter: &Prefilter<'_>, bytes: &[u8], at: usize) -> usize {
            if !features::has_avx2() {
                return Portable::find(prefilter, bytes, at);
            }
            // SAFETY: the processor has AVX2.
            unsafe { find(prefilter, bytes, at) }
        }
    }

    #[target_feature(enable = "avx2")]
    fn find(prefilter: &Prefilter<'_>, bytes: &[u8], at: usize) -> usize {
        let tables = prefilter.nibble_tables();
        prefilter.find_by_blocks(bytes, at, |block: &Block| {
            let mut first_half = _mm256_set1_epi8(-1);
            let mut second_half = first_half;
            for (offset, nibbles) in tables.iter().enumerate() {
                let halves = block[offset..].as_chunks().0;
                first_half = _mm256_and_si256(first_half, buckets(nibbles, &halves[0]));
                second_half = _mm256_and_si256(second_half, buckets(nibbles, &halves[1]));
            }
            !(u64::from(zero_lanes(first_half)) | u64::from(zero_lanes(second_half)) << 32)
        })
    }

    /// Returns the buckets that allow each of the bytes.
    #[target_feature(enable = "avx2")]
    #[inline]
    fn buckets([low_table, high_table]: &NibbleTables, bytes: &[u8; 32]) -> __m256i {
        // SAFETY: each load is of one whole array.
        let (low_table, high_table, bytes) = unsafe {
            (
                _mm256_broadcastsi128_si256(_mm_loadu_si128(low_table.as_ptr().cast())),
                _mm256_broadcastsi128_si256(_mm_loadu_si128(high_table.as_ptr().cast())),
                _mm256_loadu_si256(bytes.as_ptr().cast()),
            )
        };
        let low = _mm256_and_si256(bytes, _mm256_set1_epi8(0x0F));
        let high = _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), _mm256_set1_epi8(0x0F));
        _mm256_and_si256(_mm256_shuffle_epi8(low_table, low), _mm256_shuffle_epi8(high_table, high))
    }

    #[target_feature(enable = "avx2")]
    #[inline]
    fn zero_lanes(lanes: __m256i) -> u32 {
        _mm256_movemask_epi8(_mm256_cmpeq_epi8(lanes, _mm256_setzero_si256())) as u32
    }
}

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon {
    use ::core::arch::aarch64::*;
    use ::core::prelude::v1::Iterator;

    use super::super::super::prefilter::{Block, NeedleSearch, NibbleTables, Prefilter};

    pub struct Shuffles;

    impl NeedleSearch for Shuffles {
        fn find(prefilter: &Prefilter<'_>, bytes: &[u8], at: usize) -> usize {
            prefilter.find_by_blocks(bytes, at, |block| suspects(prefilter.nibble_tables(), block))
        }
    }

    #[inline(always)]
    fn suspects(tables: &[NibbleTables], block: &Block) -> u64 {
        // SAFETY: the target has NEON, and each load is of one whole array of 16 bytes.
        unsafe {
            let mut quarters = [vdupq_n_u8(0xFF); 4];
            for (offset, [low_table, high_table]) in tables.iter().enumerate() {
                let chunks = block[offset..].as_chunks::<16>().0;
                for (quarter, chunk) in quarters.iter_mut().zip(chunks) {
                    let bytes = vld1q_u8(chunk.as_ptr());
                    let low =
                        vqtbl1q_u8(vld1q_u8(low_table.as_ptr()), vandq_u8(bytes, vdupq_n_u8(0x0F)));
                    let high = vqtbl1q_u8(vld1q_u8(high_table.as_ptr()), vshrq_n_u8::<4>(bytes));
                    *quarter = vandq_u8(*quarter, vandq_u8(low, high));
                }
            }
            // Each byte that is not zero keeps the bit of its own place, and each eight are summed.
            let places = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
            let [a, b, c, d] = quarters.map(|quarter| vandq_u8(vtstq_u8(quarter, quarter), places));
            let sums = vpaddq_u8(vpaddq_u8(a, b), vpaddq_u8(c, d));
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(sums, sums)))
        }
    }
}

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod simd128 {
    use ::core::arch::wasm32::*;
    use ::core::prelude::v1::{From, Iterator};

    use super::super::super::prefilter::{Block, NeedleSearch, NibbleTables, Prefilter};

    pub struct Shuffles;

    impl NeedleSearch for Shuffles {
        fn find(prefilter: &Prefilter<'_>, bytes: &[u8], at: usize) -> usize {
            prefilter.find_by_blocks(bytes, at, |block| suspects(prefilter.nibble_tables(), block))
        }
    }

    #[inline(always)]
    fn load(bytes: &[u8; 16]) -> v128 {
        // SAFETY: the load is of one whole array of 16 bytes, and needs no alignment.
        unsafe { v128_load(bytes.as_ptr().cast()) }
    }

    #[inline(always)]
    fn suspects(tables: &[NibbleTables], block: &Block) -> u64 {
        let mut bits = 0;
        for quarter in 0..4 {
            let mut buckets = u8x16_splat(0xFF);
            for (offset, [low_table, high_table]) in tables.iter().enumerate() {
                let bytes = load(&block[offset..].as_chunks().0[quarter]);
                let low = u8x16_swizzle(load(low_table), v128_and(bytes, u8x16_splat(0x0F)));
                let high = u8x16_swizzle(load(high_table), u8x16_shr(bytes, 4));
                buckets = v128_and(buckets, v128_and(low, high));
            }
            bits |= u64::from(u8x16_bitmask(u8x16_ne(buckets, u8x16_splat(0)))) << (16 * quarter);
        }
        bits
    }
}
