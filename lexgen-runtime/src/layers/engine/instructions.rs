//! What the masks need of a processor, and the choice among its sets of instructions.
//!
//! The function that fills a batch is written once, as a [`Task`]. It is compiled for each set of
//! instructions that a processor may have, and the widest set that it does have is chosen when the
//! function is called.

use ::core::marker::PhantomData;
use ::core::prelude::v1::{Copy, None, Option};

use super::piece_tables::{BLOCK_BYTES, BlockText, MaskSet, PieceTables};
use super::vector::Vector;

/// The most tokens that are taken from one block.
pub const BLOCK_TOKENS: usize = 32;

/// Room in a batch for the tokens of one block.
pub struct BlockOutput<'a> {
    pub rules: &'a mut [u16; BLOCK_TOKENS],
    pub starts: &'a mut [u16; BLOCK_TOKENS],
    pub ends: &'a mut [u16; BLOCK_TOKENS],
    /// The offset of the block in the batch, which is added to each start and end.
    pub offset: u16,
}

/// The pieces that `Instructions::write_pieces` has not settled, with a bit for each.
pub struct UnsettledPieces {
    /// The pieces that are left to the direct code. They are known sooner than the others, so that a
    /// processor loses less if it has not predicted one.
    pub for_direct_code: u32,
    /// The pieces whose rule has to be looked up by `PieceTables::rule_of_piece`.
    pub to_look_up: u32,
}

/// One set of instructions. A value of the type is proof that the processor has them.
pub trait Instructions: Copy {
    /// Returns a bit for each byte that is in the set. The lowest bit is for the first byte.
    fn members(self, set: &MaskSet, block: &[u8; BLOCK_BYTES]) -> u64;

    /// Returns a bit for each position that has an odd number of `bits` at or below it.
    #[inline(always)]
    fn prefix_xor(self, mut bits: u64) -> u64 {
        bits ^= bits << 1;
        bits ^= bits << 2;
        bits ^= bits << 4;
        bits ^= bits << 8;
        bits ^= bits << 16;
        bits ^ bits << 32
    }

    /// Copies the last bytes of a window to the start of `text`, which holds zeros.
    #[inline(always)]
    fn pad(self, rest: &[u8], text: &mut BlockText) {
        text[..rest.len()].copy_from_slice(rest);
    }

    /// Writes the pieces of a block to `output` all at once, if these instructions can. `starts` and
    /// `ends` have a bit for each piece.
    #[inline(always)]
    fn write_pieces(
        self,
        _: &PieceTables<'_>,
        _block: &[u8; BLOCK_BYTES],
        _starts: u64,
        _ends: u64,
        _: &mut BlockOutput<'_>,
    ) -> Option<UnsettledPieces> {
        None
    }
}

/// Work that can be done with any set of instructions.
pub trait Task {
    /// Does the work. It has to be `#[inline(always)]`, or it would be compiled only for the
    /// baseline.
    fn run<I: Instructions>(self, instructions: I);
}

/// A way to choose the instructions for a task.
pub trait InstructionChoice {
    fn run<T: Task>(task: T);
}

/// The instructions that every processor of the target has: four vectors `V` to a block.
#[derive(Clone, Copy)]
pub struct Baseline<V>(PhantomData<V>);

impl<V: Vector + Copy> Instructions for Baseline<V> {
    #[inline(always)]
    fn members(self, set: &MaskSet, block: &[u8; BLOCK_BYTES]) -> u64 {
        if set.is_empty() {
            return 0;
        }
        V::members_of_four(&set.bytes, block)
    }
}

impl<V: Vector + Copy> InstructionChoice for Baseline<V> {
    #[inline(never)]
    fn run<T: Task>(task: T) {
        task.run(Baseline::<V>(PhantomData));
    }
}
