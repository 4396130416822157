//! All the `unsafe` in a scanner: reads without bounds checks, and vector instructions.
//! `%option safe` leaves this module out.
#![allow(unsafe_code)]

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use core::arch::x86_64::*;

use super::portable::Primitives;

pub struct Native;

impl Primitives for Native {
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
    fn boundary_mask(states: &[u16; 64], first_boundary: u16) -> u64 {
        let mut mask = 0;
        for quarter in 0..4 {
            // SAFETY: the target has SSE2, and the eight loads cover exactly the 64 states.
            let bits = unsafe {
                let last_within = _mm_set1_epi16(first_boundary as i16 - 1);
                let eighth = |n: usize| _mm_loadu_si128(states.as_ptr().add(8 * n).cast());
                let above = |n: usize| _mm_cmpgt_epi16(eighth(n), last_within);
                _mm_movemask_epi8(_mm_packs_epi16(above(2 * quarter), above(2 * quarter + 1)))
            };
            mask |= (bits as u64) << (16 * quarter);
        }
        mask
    }

    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    #[inline(always)]
    fn widest<T>(work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        let has_avx2 = std::is_x86_feature_detected!("avx2")
            && std::is_x86_feature_detected!("bmi1")
            && std::is_x86_feature_detected!("bmi2")
            && std::is_x86_feature_detected!("popcnt");
        // SAFETY: the processor has just said that it has these instructions.
        if has_avx2 { unsafe { with_avx2(work) } } else { work() }
    }
    // end
}
