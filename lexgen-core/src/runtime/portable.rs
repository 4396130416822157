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

    /// How many of the bytes, starting at `from`, the skipper passes over.
    #[inline(always)]
    fn run_length(skipper: &Skipper, bytes: &[u8; 16], from: usize) -> usize {
        // Written lane by lane, so that the compiler makes vector instructions of it.
        let mut within = [0_u8; 16];
        for [low, extent] in &skipper.ranges {
            for lane in 0..16 {
                within[lane] |=
                    u8::from(bytes[lane].wrapping_sub(low[lane]) <= extent[lane]).wrapping_neg();
            }
        }
        let within = u128::from_le_bytes(within);
        let staying = if skipper.is_inverted { !within } else { within };
        staying.unbounded_shr(8 * from as u32).trailing_ones() as usize / 8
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
    /// An element of one of a block's arrays.
    #[inline(always)]
    fn listed(array: &[u16; listing::ROOM], index: usize) -> usize {
        usize::from(array[index % listing::ROOM])
    }

    /// Says that these bytes are read next. The processor cannot tell that from the lanes' reads.
    #[inline(always)]
    fn prefetch(bytes: &[u8]) {
        core::hint::black_box(bytes.iter().step_by(64).fold(0, |any, byte| any | byte));
    }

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
