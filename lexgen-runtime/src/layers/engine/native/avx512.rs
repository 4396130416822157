//! AVX-512, which holds a whole block in one vector. It moves each piece of a block into a *lane* of
//! its own, one byte wide, and looks up the rules of all the pieces at once.
//!
//! Each `unsafe` block relies on one thing outside it: only `Avx512::detect` makes an `Avx512`.
#![cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#![allow(unsafe_code)]

use ::core::arch::x86_64::*;
use ::core::prelude::v1::{None, Option, Ord, Some};

use super::super::instructions::{BlockOutput, Instructions, Task, UnsettledPieces};
use super::super::lane_tables::LaneKeys;
use super::super::piece_tables::{BLOCK_BYTES, BlockText, MaskSet, PieceTables, TentativeRule};
use super::avx2::{Avx2, POWERS_OF_TWO};
use super::features;

/// Proof that the processor has AVX-512 F and BW, and VBMI and VBMI2, which move single bytes.
#[derive(Clone, Copy)]
pub struct Avx512(Avx2);

/// The truth table of `a | (b ^ c)`. Written out, that would be compiled to a slow chain of masks.
const A_OR_B_XOR_C: i32 = 0xF6;

/// The offset of each byte in a block.
static OFFSETS: [u8; BLOCK_BYTES] = {
    let mut offsets = [0; BLOCK_BYTES];
    let mut offset = 0;
    while offset < BLOCK_BYTES {
        offsets[offset] = offset as u8;
        offset += 1;
    }
    offsets
};

impl Avx512 {
    #[inline(always)]
    pub fn detect() -> Option<Avx512> {
        if features::has_avx512() { Avx2::detect().map(Avx512) } else { None }
    }

    #[inline(always)]
    pub fn run<T: Task>(self, task: T) {
        #[target_feature(enable = "avx512vbmi,avx512vbmi2,bmi1,bmi2,lzcnt,popcnt")]
        fn run_with_avx512<T: Task>(avx512: Avx512, task: T) {
            task.run(avx512);
        }
        // SAFETY: `self` proves that the processor has those features.
        unsafe { run_with_avx512(self, task) }
    }

    #[inline(always)]
    fn load(self, bytes: &[u8; 64]) -> __m512i {
        // SAFETY: `self` proves AVX-512, and the load is of one whole array.
        unsafe { _mm512_loadu_si512(bytes.as_ptr().cast()) }
    }

    /// Looks each byte up in `table`, by its low seven bits.
    #[inline(always)]
    fn look_up(self, table: &[u8; 128], bytes: __m512i) -> __m512i {
        let halves = table.as_chunks().0;
        // SAFETY: `self` proves VBMI.
        unsafe { _mm512_permutex2var_epi8(self.load(&halves[0]), bytes, self.load(&halves[1])) }
    }

    /// Looks each byte up in `table`. The second half is read only if the block `has_non_ascii`.
    #[inline(always)]
    fn look_up_any(self, table: &[u8; 256], bytes: __m512i, has_non_ascii: bool) -> __m512i {
        let halves = table.as_chunks().0;
        let low = self.look_up(&halves[0], bytes);
        if !has_non_ascii {
            return low;
        }
        // SAFETY: `self` proves AVX-512.
        unsafe {
            _mm512_mask_mov_epi8(low, _mm512_movepi8_mask(bytes), self.look_up(&halves[1], bytes))
        }
    }

    /// Returns the slot of each piece in `keys`, and a bit for each piece that is the key there.
    #[inline(always)]
    fn find_keys(
        self,
        keys: &LaneKeys<'_>,
        bytes: __m512i,
        start: __m512i,
        end: __m512i,
    ) -> (__m512i, u64) {
        // SAFETY: `self` proves AVX-512 with VBMI. Memory is read only through `look_up`.
        unsafe {
            let one = _mm512_set1_epi8(1);
            let length = _mm512_sub_epi8(end, start);
            let last = _mm512_sub_epi8(end, one);
            let before_last = _mm512_max_epi8(_mm512_sub_epi8(last, one), start);
            let before_last_byte = _mm512_permutexvar_epi8(before_last, bytes);
            let mut slot = _mm512_add_epi8(length, _mm512_permutexvar_epi8(last, bytes));
            slot = _mm512_add_epi8(slot, _mm512_add_epi8(before_last_byte, before_last_byte));
            slot = _mm512_add_epi8(
                slot,
                self.look_up(keys.displacements, _mm512_permutexvar_epi8(start, bytes)),
            );

            let mut difference = _mm512_xor_si512(self.look_up(keys.lengths, slot), length);
            let mut at = start;
            for column in keys.bytes {
                let byte = _mm512_permutexvar_epi8(_mm512_min_epu8(at, last), bytes);
                difference = _mm512_ternarylogic_epi64::<A_OR_B_XOR_C>(
                    difference,
                    byte,
                    self.look_up(column, slot),
                );
                at = _mm512_add_epi8(at, one);
            }
            (slot, _mm512_testn_epi8_mask(difference, difference))
        }
    }

    /// Widens the first 32 bytes to 16 bits each.
    #[inline(always)]
    fn widen(self, bytes: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_cvtepu8_epi16(_mm512_castsi512_si256(bytes)) }
    }

    #[inline(always)]
    fn store(self, numbers: __m512i, to: &mut [u16; 32]) {
        // SAFETY: `self` proves AVX-512, and the store is to one whole array.
        unsafe { _mm512_storeu_si512(to.as_mut_ptr().cast(), numbers) }
    }
}

impl Instructions for Avx512 {
    /// This is the look-up of `Avx2::half_members`, on a whole block.
    #[inline(always)]
    fn members(self, set: &MaskSet, block: &[u8; BLOCK_BYTES]) -> u64 {
        if set.is_empty() {
            return 0;
        }
        // SAFETY: `self` proves AVX-512, and each load is of one whole array.
        unsafe {
            let bytes = self.load(block);
            let [low_rows, high_rows] = &set.rows;
            let low_rows = _mm512_broadcast_i32x4(_mm_loadu_si128(low_rows.as_ptr().cast()));
            let mut row = _mm512_shuffle_epi8(low_rows, bytes);
            if set.has_non_ascii {
                let high_rows = _mm512_broadcast_i32x4(_mm_loadu_si128(high_rows.as_ptr().cast()));
                let flipped = _mm512_xor_si512(bytes, _mm512_set1_epi8(i8::MIN));
                row = _mm512_or_si512(row, _mm512_shuffle_epi8(high_rows, flipped));
            }
            let high_halves = _mm512_srli_epi16::<4>(bytes);
            let bit = _mm512_permutexvar_epi8(high_halves, _mm512_set1_epi64(POWERS_OF_TWO));
            _mm512_test_epi8_mask(row, bit)
        }
    }

    #[inline(always)]
    fn prefix_xor(self, bits: u64) -> u64 {
        self.0.prefix_xor(bits)
    }

    /// A masked load saves a call, and a stall when the block is loaded from the copy.
    #[inline(always)]
    fn pad(self, rest: &[u8], text: &mut BlockText) {
        let (block, beyond) = rest.split_at(rest.len().min(BLOCK_BYTES));
        let [wanted, wanted_beyond] =
            [block, beyond].map(|bytes| !u64::MAX.unbounded_shl(bytes.len().min(64) as u32));
        const {
            ::core::assert!(
                ::core::mem::size_of::<BlockText>() == 64 + 16,
                "two stores have to fill the text"
            );
        };
        // SAFETY: `self` proves AVX-512. Each load reads only the bytes of its slice. The two stores
        // write 64 and 16 bytes, which is the size of `text`.
        unsafe {
            let beyond = _mm512_maskz_loadu_epi8(wanted_beyond, beyond.as_ptr().cast());
            _mm512_storeu_si512(
                text.as_mut_ptr().cast(),
                _mm512_maskz_loadu_epi8(wanted, block.as_ptr().cast()),
            );
            _mm_storeu_si128(
                text[BLOCK_BYTES..].as_mut_ptr().cast(),
                _mm512_castsi512_si128(beyond),
            );
        }
    }

    /// Moves each piece into a lane of its own, and does the work of `rule_of_piece` in all lanes.
    #[inline(always)]
    fn write_pieces(
        self,
        tables: &PieceTables<'_>,
        block: &[u8; BLOCK_BYTES],
        starts: u64,
        ends: u64,
        output: &mut BlockOutput<'_>,
    ) -> Option<UnsettledPieces> {
        let lanes = &tables.lanes;
        // SAFETY: `self` proves AVX-512 with VBMI and VBMI2. Memory is reached only through `load`
        // and `store`, which take whole arrays.
        unsafe {
            let bytes = self.load(block);
            let has_non_ascii = _mm512_movepi8_mask(bytes) != 0;
            let offsets = self.load(&OFFSETS);
            let start = _mm512_mask_compress_epi8(offsets, starts, offsets);
            let end = _mm512_mask_compress_epi8(offsets, ends, offsets);
            let offset = _mm512_set1_epi16(output.offset as i16);
            self.store(_mm512_add_epi16(self.widen(start), offset), output.starts);
            self.store(_mm512_add_epi16(self.widen(end), offset), output.ends);

            let first_byte = _mm512_permutexvar_epi8(start, bytes);
            let next_byte = _mm512_permutexvar_epi8(end, bytes);
            let mut rule = self.look_up_any(lanes.rule_low_bytes, first_byte, has_non_ascii);
            let mut doubts = self.look_up_any(lanes.doubts, first_byte, has_non_ascii);
            let last = _mm512_sub_epi8(end, _mm512_set1_epi8(1));
            let later_bytes = _mm512_sub_epi8(last, start);
            let is_long = _mm512_min_epu8(later_bytes, _mm512_set1_epi8(1));
            // Taking one from `SHORT` gives `LONG`.
            let by_length = _mm512_sub_epi8(_mm512_set1_epi8(TentativeRule::SHORT as i8), is_long);
            let by_next_byte =
                self.look_up_any(tables.doubts_by_next_byte, next_byte, has_non_ascii);
            let met = _mm512_or_si512(by_length, by_next_byte);
            // A long piece may yet turn out to be a key.
            let met_for_certain =
                _mm512_andnot_si512(_mm512_set1_epi8(TentativeRule::LONG as i8), met);
            let for_direct_code = _mm512_test_epi8_mask(doubts, met_for_certain) as u32;
            if let (Some(keys), Some(keywords)) = (&lanes.keys, &tables.keywords) {
                let folded = _mm512_or_si512(bytes, _mm512_set1_epi8(keywords.case_bit as i8));
                let (slot, is_key) = self.find_keys(keys, folded, start, end);
                rule = _mm512_mask_mov_epi8(rule, is_key, self.look_up(keys.rules, slot));
                doubts = _mm512_mask_mov_epi8(doubts, is_key, self.look_up(keys.doubts, slot));
            }
            let mut rule = self.widen(rule);
            if let Some(rule_high_bytes) = lanes.rule_high_bytes {
                let high = self.look_up_any(rule_high_bytes, first_byte, has_non_ascii);
                rule = _mm512_or_si512(rule, _mm512_slli_epi16::<8>(self.widen(high)));
            }
            self.store(rule, output.rules);

            let mut unsure = _mm512_and_si512(doubts, met);
            if let Some([by_first_byte, by_last_byte]) = lanes.other_key_lengths {
                let length_index = _mm512_min_epu8(later_bytes, _mm512_set1_epi8(7));
                let mut length =
                    _mm512_shuffle_epi8(_mm512_set1_epi64(POWERS_OF_TWO), length_index);
                let last_byte = _mm512_permutexvar_epi8(last, bytes);
                length = _mm512_and_si512(length, self.look_up(by_first_byte, first_byte));
                length = _mm512_and_si512(length, self.look_up(by_last_byte, last_byte));
                unsure = _mm512_or_si512(unsure, length);
            }
            Some(UnsettledPieces {
                for_direct_code,
                to_look_up: _mm512_test_epi8_mask(unsure, unsure) as u32,
            })
        }
    }
}
