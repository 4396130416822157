//! From the state after each byte of a block to the list of its matches, 64 bytes at a time.
//!
//! The states are numbered so that comparisons tell what kind each is. That gives a mask for each
//! kind, with a bit for each byte, and the rest is arithmetic on masks.

use core::convert::TryInto;

use super::alloc::boxed::Box;

/// The length of each array. A power of two lets the compiler drop the checks of an index.
pub const ROOM: usize = 4096;
/// The list is written backwards, from here.
pub const LIST_END: usize = ROOM - 1;

/// Three arrays in one, which unlike a struct can be made without passing through the stack.
pub struct Block(Box<[u16; 3 * ROOM]>);

/// The state after each byte, and the offsets of each match that is not skipped.
pub struct Arrays<T> {
    pub states: T,
    pub starts: T,
    pub ends: T,
}

impl Block {
    #[cold]
    pub fn empty() -> Block {
        Block(super::alloc::vec![0; 3 * ROOM].try_into().expect("the length is right"))
    }

    #[inline(always)]
    pub fn read(&self) -> Arrays<&[u16; ROOM]> {
        let [states, starts, ends] = self.0.as_chunks().0 else { core::unreachable!() };
        Arrays { states, starts, ends }
    }

    #[inline(always)]
    pub fn write(&mut self) -> Arrays<&mut [u16; ROOM]> {
        let [states, starts, ends] = self.0.as_chunks_mut().0 else { core::unreachable!() };
        Arrays { states, starts, ends }
    }
}

/// What is to be listed.
#[derive(Clone, Copy)]
pub struct Task {
    pub length: usize,
    /// Whether a match ends with the block.
    pub is_closed: bool,
    /// These three are as in `Tables`, but a block of ASCII needs no inner states.
    pub inner_states: u16,
    pub first_boundary: u16,
    pub skipped: [u16; 2],
}

/// For each byte, the places of its set bits, pushed to the end of the array, and their count.
static BITS: ([[u16; 8]; 256], [u8; 256]) = {
    let (mut places, mut counts, mut at) = ([[0; 8]; 256], [0; 256], 256 * 8);
    while at > 0 {
        at -= 1;
        if (at / 8) >> (at % 8) & 1 == 1 {
            counts[at / 8] += 1;
            places[at / 8][8 - counts[at / 8] as usize] = (at % 8) as u16;
        }
    }
    (places, counts)
};

/// The two steps that wide vector instructions speed up. Here they are for any processor.
pub trait Vectors {
    /// A bit for each of the states that is at least `low` and below `high`.
    #[inline(always)]
    fn within(states: &[u16; 64], range: [u16; 2]) -> u64 {
        // Vector instructions compare signed numbers, so the range is moved to their bottom.
        let (shift, bound) = (0x8000 - range[0], (0x8000 + (range[1] - range[0])) as i16);
        let mut flags = [0_u8; 64];
        for lane in 0..64 {
            flags[lane] = u8::from((states[lane].wrapping_add(shift) as i16) < bound);
        }
        // The multiplication gathers the low bits of eight bytes in the top one.
        let gather =
            |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
        flags.as_chunks().0.iter().rev().fold(0, |mask, eight| mask << 8 | gather(eight))
    }

    /// Writes `base` plus the place of each set bit just before `list[end]`, and says where they
    /// start. It may write over what is before that.
    #[inline(always)]
    fn prepend(mask: u64, base: u16, list: &mut [u16; ROOM], mut end: usize) -> usize {
        for eighth in (0..8).rev() {
            let byte = usize::from((mask >> (8 * eighth)) as u8);
            let mut places = BITS.0[byte];
            for place in &mut places {
                *place += base + 8 * eighth;
            }
            list[end - 8..end].copy_from_slice(&places);
            end -= usize::from(BITS.1[byte]);
        }
        end
    }
}

/// Copies each set bit downwards for as long as `through` has bits, up to `reach` places.
#[inline(always)]
fn spread_down(mut bits: u64, mut through: u64, reach: u32) -> u64 {
    for round in 0..=reach.ilog2() {
        bits |= bits >> (1 << round) & through;
        through &= through >> (1 << round);
    }
    bits
}

/// Lists the whole matches, and says where the list starts.
#[inline(always)]
pub fn list<V: Vectors>(block: &mut Block, task: &Task) -> usize {
    let block = block.write();
    let (mut firsts_start, mut lasts_start) = (LIST_END, LIST_END);
    let mut present = u64::MAX >> (task.length.wrapping_neg() % 64);
    let mut closing = u64::from(task.is_closed) << ((task.length - 1) % 64);
    // What the first byte of the word after this one passes on, as the top bit.
    let (mut in_first_character, mut in_kept_match) = (0, 0);
    let words = &block.states.as_chunks().0[..task.length.div_ceil(64)];
    for (word, states) in words.iter().enumerate().rev() {
        let mut firsts = !V::within(states, [0, task.first_boundary]) & present;
        if task.inner_states > 0 {
            // The automaton knows of a boundary only at the last byte of the character after it.
            let unfinished = V::within(states, [0, task.inner_states]);
            let character = spread_down(firsts | in_first_character & unfinished, unfinished, 3);
            let continues = word > 0 && block.states[(64 * word - 1) % ROOM] < task.inner_states;
            firsts = character & !(unfinished << 1 | u64::from(continues));
            in_first_character = character << 63;
        }
        let lasts = firsts >> 1 | closing;
        let mut kept = lasts & !V::within(states, task.skipped);
        if lasts_start == LIST_END && lasts != 0 {
            // The last match is kept even if it is skipped, to carry the scanner to the list's end.
            kept |= 1 << lasts.ilog2();
        }
        let within_kept = spread_down(kept | in_kept_match & !lasts, !lasts, 63);

        let base = 64 * word as u16;
        firsts_start = V::prepend(firsts & within_kept, base, block.starts, firsts_start);
        lasts_start = V::prepend(kept, base + 1, block.ends, lasts_start);
        (present, closing, in_kept_match) = (u64::MAX, firsts << 63, within_kept << 63);
    }
    lasts_start
}
