//! The operations that the loops spend their time in, in safe Rust for any processor.

use core::convert::TryInto;

use super::listing; // if lanes
use super::tables::Skipper;

/// `native` overrides some of these with faster ones that give the same results.
pub trait Primitives {
    /// The little-endian number of `width` bytes at `index` in a table.
    #[inline(always)]
    fn number(table: &[u8], width: usize, index: usize) -> u32 {
        match width {
            1 => u32::from(table[index]),
            2 => u32::from(u16::from_le_bytes(table.as_chunks().0[index])),
            _ => u32::from_le_bytes(table.as_chunks().0[index]),
        }
    }

    /// The text of a match.
    #[inline(always)]
    fn text(text: &str, start: usize, end: usize) -> &str {
        &text[start..end]
    }

    /// How many of the bytes, from the first on, are in the skipper's ranges.
    #[inline(always)]
    fn run_length(skipper: &Skipper, bytes: &[u8; 16], from: usize) -> usize {
        // Written lane by lane, so that the compiler makes vector instructions of it.
        let mut stops = [0xFF_u8; 16];
        for [low, extent] in skipper {
            for lane in 0..16 {
                stops[lane] = stops[lane]
                    .min(bytes[lane].wrapping_sub(low[lane]).saturating_sub(extent[lane]));
            }
        }
        ((u128::from_le_bytes(stops) >> (8 * from)).trailing_zeros() as usize / 8).min(16 - from)
    }

    /// The end of the run of the skipper's bytes at `at`. An input under 16 bytes is left alone.
    #[inline(always)]
    fn skip(skipper: &Skipper, bytes: &[u8], mut at: usize) -> usize {
        while let Some(Ok(chunk)) = bytes.get(at..at.wrapping_add(16)).map(TryInto::try_into) {
            let length = Self::run_length(skipper, chunk, 0);
            if length < 16 {
                return at + length;
            }
            at += 16;
        }
        match bytes.last_chunk() {
            Some(last) if at < bytes.len() => {
                at + Self::run_length(skipper, last, at + 16 - bytes.len())
            }
            _ => at,
        }
    }

    // if lanes
    /// [`listing::list`], with the widest instructions that this processor has.
    #[inline(never)]
    fn list(block: &mut listing::Block, task: &listing::Task) -> usize {
        listing::list::<Portable>(block, task)
    }
    // end
}

pub struct Portable;

impl Primitives for Portable {}
impl listing::Vectors for Portable {} // if lanes
