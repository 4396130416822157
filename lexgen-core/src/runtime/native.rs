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
        core::debug_assert!((index + 1) * width <= table.len());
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
        core::debug_assert!(text.get(start..end).is_some());
        // SAFETY: the loops end matches only between the characters of `text`, and every method
        // that moves a match checks its argument for the same.
        unsafe { text.get_unchecked(start..end) }
    }

    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    #[inline(always)]
    fn run_length(skipper: &super::tables::Skipper, bytes: &[u8; 16], from: usize) -> usize {
        // SAFETY: the target has SSE2, and each load is of a whole array of 16 bytes.
        let within = unsafe {
            let load = |array: &[u8; 16]| _mm_loadu_si128(array.as_ptr().cast());
            let within = |[low, extent]: &[[u8; 16]; 2]| {
                let excess = _mm_subs_epu8(_mm_sub_epi8(load(bytes), load(low)), load(extent));
                _mm_cmpeq_epi8(excess, _mm_setzero_si128())
            };
            let [a, b, c, d] = &skipper.ranges;
            let either = _mm_or_si128(
                _mm_or_si128(within(a), within(b)),
                _mm_or_si128(within(c), within(d)),
            );
            _mm_movemask_epi8(either) as u32
        };
        let stops = if skipper.is_inverted { within | 0x1_0000 } else { !within };
        (stops >> from).trailing_zeros() as usize
    }

    // if lanes
    #[inline(always)]
    fn listed(array: &[u16; super::listing::ROOM], index: usize) -> usize {
        core::debug_assert!(index < array.len());
        // SAFETY: a list is read only up to the entry that closes it, at `LIST_END`, and the
        // offsets in it are from 1 to that.
        usize::from(unsafe { *array.get_unchecked(index) })
    }

    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    #[inline(always)]
    fn prefetch(bytes: &[u8]) {
        for line in bytes.chunks(64) {
            // SAFETY: the target has SSE, and a prefetch reads nothing.
            unsafe { _mm_prefetch::<_MM_HINT_T1>(line.as_ptr().cast()) }
        }
    }

    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    #[inline(always)]
    fn list(block: &mut super::listing::Block, task: &super::listing::Task) -> usize {
        wide::list(WIDEST, block, task)
            .unwrap_or_else(|| super::portable::Portable::list(block, task))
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
        fn within(states: &[u16; 64], [low, high]: [u16; 2]) -> u64 {
            let mut mask = 0;
            for half in 0..2 {
                // SAFETY: the processor has AVX2, and the four loads cover exactly the 64 states.
                let bits = unsafe {
                    let shift = _mm256_set1_epi16(0x8000_u16.wrapping_sub(low) as i16);
                    let bound = _mm256_set1_epi16((0x8000 + (high - low)) as i16);
                    let first = _mm256_loadu_si256(states.as_ptr().add(32 * half).cast());
                    let second = _mm256_loadu_si256(states.as_ptr().add(32 * half + 16).cast());
                    let first = _mm256_cmpgt_epi16(bound, _mm256_add_epi16(first, shift));
                    let second = _mm256_cmpgt_epi16(bound, _mm256_add_epi16(second, shift));
                    let flags = _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packs_epi16(
                        first, second,
                    ));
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
        fn within(states: &[u16; 64], [low, high]: [u16; 2]) -> u64 {
            // SAFETY: the processor has AVX-512, and the two loads cover exactly the 64 states.
            unsafe {
                let (low, count) =
                    (_mm512_set1_epi16(low as i16), _mm512_set1_epi16((high - low) as i16));
                let first = _mm512_sub_epi16(_mm512_loadu_si512(states.as_ptr().cast()), low);
                let second =
                    _mm512_sub_epi16(_mm512_loadu_si512(states.as_ptr().add(32).cast()), low);
                u64::from(_mm512_cmplt_epu16_mask(second, count)) << 32
                    | u64::from(_mm512_cmplt_epu16_mask(first, count))
            }
        }

        #[inline(always)]
        fn prepend(mask: u64, base: u16, list: &mut [u16; ROOM], end: usize) -> usize {
            let places: [u8; 64] = core::array::from_fn(|place| place as u8);
            let count = mask.count_ones();
            let start = end - count as usize;
            let room = list[start..end].as_mut_ptr().cast::<i16>();
            // SAFETY: the processor has AVX-512, and the stores are masked to the `count` places of `room`.
            unsafe {
                let places =
                    _mm512_maskz_compress_epi8(mask, _mm512_loadu_si512(places.as_ptr().cast()));
                let (base, written) = (_mm512_set1_epi16(base as i16), _bzhi_u64(u64::MAX, count));
                let first = _mm512_cvtepu8_epi16(_mm512_castsi512_si256(places));
                _mm512_mask_storeu_epi16(room, written as u32, _mm512_add_epi16(first, base));
                if count > 32 {
                    let second = _mm512_cvtepu8_epi16(_mm512_extracti64x4_epi64::<1>(places));
                    _mm512_mask_storeu_epi16(
                        room.add(32),
                        (written >> 32) as u32,
                        _mm512_add_epi16(second, base),
                    );
                }
            }
            start
        }
    }
}
// end
