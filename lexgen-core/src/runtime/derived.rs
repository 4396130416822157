//! Tables that are too large to put in a program, and are worked out when the lanes need them.

use core::sync::atomic::{AtomicUsize, Ordering};
use std::sync::OnceLock;

use super::alloc::vec::Vec;
use super::portable::Primitives;
use super::tables::Automaton;

/// The table of pairs takes about as long to make as it then saves on this many blocks.
const BLOCKS_BEFORE_PAIRS: usize = 256;

pub struct Derived {
    dense: OnceLock<Vec<u8>>,
    pairs: OnceLock<Pairs>,
    /// The long blocks that have been scanned without `pairs`.
    pub blocks: AtomicUsize,
}

impl Default for Derived {
    fn default() -> Derived {
        Derived::none()
    }
}

impl Derived {
    pub const fn none() -> Derived {
        Derived { dense: OnceLock::new(), pairs: OnceLock::new(), blocks: AtomicUsize::new(0) }
    }
}

/// The moves of a small automaton on two bytes at once, which halves the loads of the lanes.
pub struct Pairs {
    /// For each two bytes, a quarter of the offset of their column.
    columns: Vec<u8>,
    /// The state after the first byte, and above it the one after the second.
    moves: Vec<u8>,
}

impl Pairs {
    #[cold]
    fn of<A: Automaton>(automaton: &A) -> Pairs {
        // One byte for each class, and the class of each byte.
        let (columns, mut examples) = (automaton.tables().columns, Vec::<u8>::new());
        let classes: [usize; 256] = core::array::from_fn(|byte| {
            let known = examples.iter().position(|&other| columns[other as usize] == columns[byte]);
            known.unwrap_or_else(|| {
                examples.push(byte as u8);
                examples.len() - 1
            })
        });
        let (count, quarter) = (examples.len(), automaton.state_count().div_ceil(4));
        let mut pairs = Pairs {
            columns: std::vec![0; 2 << 16],
            moves: std::vec![0; 16 * quarter * count * count],
        };
        for (both, column) in pairs.columns.as_chunks_mut().0.iter_mut().enumerate() {
            *column = (((classes[both & 0xFF] * count + classes[both >> 8]) * quarter) as u16)
                .to_le_bytes();
        }
        for (number, column) in pairs.moves.as_chunks_mut().0.chunks_mut(4 * quarter).enumerate() {
            for (state, cell) in column[..automaton.state_count()].iter_mut().enumerate() {
                let first = automaton.next(state as u32, examples[number / count]);
                *cell =
                    (first | automaton.next(first, examples[number % count]) << 16).to_le_bytes();
            }
        }
        pairs
    }
}

/// The move on two bytes, once there is a table for it. To be called for each long block.
#[inline(always)]
pub fn pairs<A: Automaton>(automaton: &A) -> Option<impl Fn(u32, [u8; 2]) -> u32 + '_> {
    let derived = automaton.tables().has_pairs.then(|| automaton.derived())?;
    let pairs = derived.pairs.get().or_else(|| {
        let is_due = derived.blocks.fetch_add(1, Ordering::Relaxed) >= BLOCKS_BEFORE_PAIRS;
        is_due.then(|| derived.pairs.get_or_init(|| Pairs::of(automaton)))
    })?;
    let (columns, moves) = (&pairs.columns[..2 << 16], &pairs.moves[..]);
    Some(move |state: u32, bytes| {
        let column = A::Cpu::number(columns, 2, usize::from(u16::from_le_bytes(bytes)));
        A::Cpu::number(moves, 4, (4 * column).wrapping_add(state) as usize)
    })
}

/// The dense table. If the automaton's is packed, this is made from that once.
#[inline(always)]
pub fn dense<A: Automaton>(automaton: &A) -> &[u8] {
    let tables = automaton.tables();
    let Some(packed) = &tables.packed else { return tables.moves };
    automaton.derived().dense.get_or_init(|| {
        let (mut dense, mut is_done) = (std::vec![0; packed.dense_bytes], [false; 256]);
        for byte in 0..=255_u8 {
            if core::mem::replace(&mut is_done[packed.classes[byte as usize] as usize], true) {
                continue;
            }
            let continues = tables.is_text && byte & 0xC0 == 0x80;
            let states = if continues {
                0..tables.inner_states
            } else {
                tables.inner_states..automaton.state_count()
            };
            for state in states {
                let cell = (tables.columns[byte as usize] as usize + state) * tables.width;
                let next = automaton.next(state as u32, byte).to_le_bytes();
                dense[cell..cell + tables.width].copy_from_slice(&next[..tables.width]);
            }
        }
        dense
    })
}
