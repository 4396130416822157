//! All the `unsafe` in a scanner: reads without bounds checks, and vector instructions.
//! `%option safe` leaves this module out.
#![allow(unsafe_code)]

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use core::arch::x86_64::*;

use super::portable::Primitives;

/// It uses vectors of up to `WIDEST` bits.
pub struct Native<const WIDEST: usize = 512>;

impl<const WIDEST: usize> Primitives for Native<WIDEST> {
    #[inline(always)]
    fn number(table: &[u8], width: usize, index: usize) -> u32 {
        debug_assert!((index + 1) * width <= table.len());
        let table = table.as_ptr();
        // SAFETY: an index is made of a byte and a state, every state comes from these tables, and
        // the generator sizes each table for all such pairs, whatever the input.
        unsafe {
            match width {
                1 => u32::from(table.add(index).read()),
                2 => u32::from(u16::from_le(table.cast::<u16>().add(index).read_unaligned())),
                _ => u32::from_le(table.cast::<u32>().add(index).read_unaligned()),
            }
        }
    }

    #[inline(always)]
    fn text(text: &str, start: usize, end: usize) -> &str {
        debug_assert!(text.get(start..end).is_some());
        // SAFETY: the loops end matches only between the characters of `text`, and every method
        // that moves a match checks its argument for the same.
        unsafe { text.get_unchecked(start..end) }
    }

    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    #[inline(always)]
    fn run_length(skipper: &super::tables::Skipper, bytes: &[u8; 16], from: usize) -> usize {
        // SAFETY: the target has SSE2, and each load is of a whole array of 16 bytes.
        let staying = unsafe {
            let load = |array: &[u8; 16]| _mm_loadu_si128(array.as_ptr().cast());
            let excess = |range: &[[u8; 16]; 2]| {
                _mm_subs_epu8(_mm_sub_epi8(load(bytes), load(&range[0])), load(&range[1]))
            };
            let least = _mm_min_epu8(
                _mm_min_epu8(excess(&skipper[0]), excess(&skipper[1])),
                _mm_min_epu8(excess(&skipper[2]), excess(&skipper[3])),
            );
            _mm_movemask_epi8(_mm_cmpeq_epi8(least, _mm_setzero_si128()))
        };
        (staying as u32 >> from).trailing_ones() as usize
    }

    // if lanes
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    #[inline(always)]
    fn list(block: &mut super::listing::Block, task: &super::listing::Task) -> usize {
        wide::list(WIDEST, block, task).unwrap_or_else(|| super::portable::Portable::list(block, task))
    }
    // end
}

// if lanes
/// The types here are private, so their methods run only under the checks in `list`.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod wide {
    use std::is_x86_feature_detected as has;

    use super::super::listing::{self, Block, ROOM, Task, Vectors};
    use core::arch::x86_64::*;

    #[inline(always)]
    pub fn list(widest: usize, block: &mut Block, task: &Task) -> Option<usize> {
        #[target_feature(enable = "avx512bw,avx512vbmi2,bmi1,bmi2,popcnt")]
        fn with_avx512(block: &mut Block, task: &Task) -> usize {
            listing::list::<Avx512>(block, task)
        }
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn with_avx2(block: &mut Block, task: &Task) -> usize {
            listing::list::<Avx2>(block, task)
        }
        if !(has!("avx2") && has!("bmi1") && has!("bmi2") && has!("popcnt")) {
            None
        } else if widest >= 512 && has!("avx512bw") && has!("avx512vbmi2") {
            // SAFETY: the processor has just said that it has these instructions.
            Some(unsafe { with_avx512(block, task) })
        } else {
            // SAFETY: as above.
            Some(unsafe { with_avx2(block, task) })
        }
    }

    struct Avx2;

    impl Vectors for Avx2 {
        #[inline(always)]
        fn below(states: &[u16; 64], bound: u16) -> u64 {
            let mut mask = 0;
            for half in 0..2 {
                // SAFETY: the processor has AVX2, and the four loads cover exactly the 64 states.
                let bits = unsafe {
                    let (pair, bound) = (states.as_ptr().add(32 * half), _mm256_set1_epi16(bound as i16));
                    let low = _mm256_cmpgt_epi16(bound, _mm256_loadu_si256(pair.cast()));
                    let high = _mm256_cmpgt_epi16(bound, _mm256_loadu_si256(pair.add(16).cast()));
                    let flags = _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packs_epi16(low, high));
                    _mm256_movemask_epi8(flags)
                };
                mask |= u64::from(bits as u32) << (32 * half);
            }
            mask
        }
    }

    struct Avx512;

    impl Vectors for Avx512 {
        #[inline(always)]
        fn below(states: &[u16; 64], bound: u16) -> u64 {
            // SAFETY: the processor has AVX-512, and the two loads cover exactly the 64 states.
            unsafe {
                let (states, bound) = (states.as_ptr(), _mm512_set1_epi16(bound as i16));
                let low = _mm512_cmplt_epu16_mask(_mm512_loadu_si512(states.cast()), bound);
                let high = _mm512_cmplt_epu16_mask(_mm512_loadu_si512(states.add(32).cast()), bound);
                u64::from(high) << 32 | u64::from(low)
            }
        }

        #[inline(always)]
        fn prepend(mask: u64, base: u16, list: &mut [u16; ROOM], mut end: usize) -> usize {
            const PLACES: [u16; 32] = [
                0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22,
                23, 24, 25, 26, 27, 28, 29, 30, 31,
            ];
            for (bits, base) in [((mask >> 32) as u32, base + 32), (mask as u32, base)] {
                let count = bits.count_ones() as usize;
                let room = &mut list[end - count..end];
                // SAFETY: the processor has AVX-512, and the store is masked to the length of `room`.
                unsafe {
                    let places = _mm512_loadu_si512(PLACES.as_ptr().cast());
                    let places = _mm512_add_epi16(places, _mm512_set1_epi16(base as i16));
                    let places = _mm512_maskz_compress_epi16(bits, places);
                    let written = _bzhi_u32(u32::MAX, count as u32);
                    _mm512_mask_storeu_epi16(room.as_mut_ptr().cast(), written, places);
                }
                end -= count;
            }
            end
        }
    }
}
// end
