//! Vector instructions. This is all the `unsafe` in a scanner, and `%option safe` leaves it out.
//!
//! No block here relies on anything outside it: each is sound for any arguments.
#![allow(unsafe_code)]

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub use super::vector::Portable as Native;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub use self::sse2::Native;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2 {
    use core::arch::x86_64::*;

    use super::super::vector::{ByteSet, LANES, Vector};

    #[derive(Clone, Copy, Debug)]
    pub struct Native;

    impl Vector for Native {
        #[inline(always)]
        fn members(set: &ByteSet, chunk: &[u8; LANES]) -> u16 {
            // SAFETY: the target has SSE2, and the load is of one whole array of 16 bytes.
            let within = unsafe {
                let bytes = _mm_loadu_si128(chunk.as_ptr().cast());
                let mut flags = _mm_setzero_si128();
                for &(first, last) in set.ranges() {
                    let within = if first == last {
                        _mm_cmpeq_epi8(bytes, _mm_set1_epi8(first as i8))
                    } else {
                        // SSE2 compares signed numbers, so the range is moved to their top.
                        let shift = 0x7F_u8.wrapping_sub(last);
                        let below = first.wrapping_add(shift).wrapping_sub(1);
                        let moved = _mm_add_epi8(bytes, _mm_set1_epi8(shift as i8));
                        _mm_cmpgt_epi8(moved, _mm_set1_epi8(below as i8))
                    };
                    flags = _mm_or_si128(flags, within);
                }
                _mm_movemask_epi8(flags) as u16
            };
            if set.is_inverted { !within } else { within }
        }
    }
}
