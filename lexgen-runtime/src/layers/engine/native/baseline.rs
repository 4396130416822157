//! The vectors of 16 bytes that every processor of a target has: SSE2, NEON or wasm's SIMD.
//!
//! No `unsafe` block relies on anything outside it: each is sound for any arguments.
#![allow(unsafe_code)]

#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    all(target_arch = "wasm32", target_feature = "simd128"),
)))]
pub use super::super::vector::Portable as Native;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub use self::sse2::Native;

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
pub use self::neon::Native;

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
pub use self::simd128::Native;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2 {
    use ::core::arch::x86_64::*;

    use super::super::super::vector::{ByteSet, LANES, Vector};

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
                        // SSE2 compares only signed bytes. Shifting the range to end at the largest
                        // of them lets one comparison test both of its bounds.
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

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon {
    use ::core::arch::aarch64::*;

    use super::super::super::vector::{ByteSet, LANES, Vector};

    #[derive(Clone, Copy, Debug)]
    pub struct Native;

    /// Returns 0xFF for each byte that is in the set, and 0 for the others.
    #[inline(always)]
    fn flags(set: &ByteSet, chunk: &[u8; LANES]) -> uint8x16_t {
        // SAFETY: the target has NEON, and the load is of one whole array of 16 bytes.
        unsafe {
            let bytes = vld1q_u8(chunk.as_ptr());
            let mut flags = vdupq_n_u8(0);
            for &(first, last) in set.ranges() {
                let offsets = vsubq_u8(bytes, vdupq_n_u8(first));
                flags = vorrq_u8(flags, vcleq_u8(offsets, vdupq_n_u8(last.wrapping_sub(first))));
            }
            if set.is_inverted { vmvnq_u8(flags) } else { flags }
        }
    }

    impl Vector for Native {
        #[inline(always)]
        fn members(set: &ByteSet, chunk: &[u8; LANES]) -> u16 {
            // SAFETY: the target has NEON, and nothing here touches memory.
            unsafe {
                // Each byte keeps the bit of its own place, and each half is summed.
                let places = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
                let bits = vandq_u8(flags(set, chunk), places);
                u16::from_le_bytes([vaddv_u8(vget_low_u8(bits)), vaddv_u8(vget_high_u8(bits))])
            }
        }

        #[inline(always)]
        fn run_length(set: &ByteSet, chunk: &[u8; LANES], from: usize) -> usize {
            // SAFETY: the target has NEON, and nothing here touches memory.
            let nibbles = unsafe {
                // NEON can narrow each byte to four bits in one instruction, but not to one bit.
                let narrowed = vshrn_n_u16::<4>(vreinterpretq_u16_u8(flags(set, chunk)));
                vget_lane_u64::<0>(vreinterpret_u64_u8(narrowed))
            };
            nibbles.unbounded_shr(4 * from as u32).trailing_ones() as usize / 4
        }
    }
}

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod simd128 {
    use ::core::arch::wasm32::*;

    use super::super::super::vector::{ByteSet, LANES, Vector};

    #[derive(Clone, Copy, Debug)]
    pub struct Native;

    impl Vector for Native {
        #[inline(always)]
        fn members(set: &ByteSet, chunk: &[u8; LANES]) -> u16 {
            // SAFETY: the load is of one whole array of 16 bytes, and needs no alignment.
            let bytes = unsafe { v128_load(chunk.as_ptr().cast()) };
            let mut flags = u8x16_splat(0);
            for &(first, last) in set.ranges() {
                let offsets = u8x16_sub(bytes, u8x16_splat(first));
                flags = v128_or(flags, u8x16_le(offsets, u8x16_splat(last.wrapping_sub(first))));
            }
            let within = u8x16_bitmask(flags);
            if set.is_inverted { !within } else { within }
        }
    }
}
