//! Scans the parts of a text in parallel, by speculation.
//!
//! The calling thread takes parts from the front, so its scan is right. The other threads take them
//! from the back, and guess that each part starts in the initial state, at the start of a line. The
//! right scan is then continued into each guessed part, until it meets one of that part's blocks.

use ::core::iter;
use ::core::ops::Range;
use ::core::prelude::v1::{
    AsRef, Clone, Default, DoubleEndedIterator, Extend, IntoIterator, Iterator, None, Option, Ord,
    PartialEq, Send, Sized, Some, Sync,
};
use ::std::sync::Mutex;
use ::std::thread;
use ::std::vec::Vec;

use super::block::{BlockStart, offsets};
use super::buffer::TokenBuffer;
use super::buffer_types::BufferTypes;
use super::cursor::extent::Preceding;
use super::cursor::resuming::ResumeState;
use super::cursor::text::Text;
use super::engine::automaton::Automaton;
use super::engine::window::{Origin, Window, WindowEdge};
use super::read_ahead::ReadAheadBudget;
use super::scan::{BlockOf, ExistingBlock, Scan, ScanEnd};
use super::source::WholeText;
use super::tree::Tree;

/// A shorter part is not worth a thread.
const MIN_PART_BYTES: usize = 4096;
/// With several parts each, the threads finish together even if some of the text is slower to scan.
const PARTS_PER_THREAD: usize = 16;
const MAX_PARTS: usize = 256;

/// The blocks of a scan from a guessed state, and where each of them starts.
struct Guess<Types: BufferTypes> {
    blocks: Vec<BlockOf<Types>>,
    offsets: Vec<usize>,
    ends_text: bool,
    bytes_read_ahead: usize,
}

/// The position of a block in a list of guesses.
struct BlockIndex {
    guess: usize,
    block: usize,
}

impl<T: Send, E: Send, X: Clone + PartialEq + Send> TokenBuffer<T, E, X> {
    pub fn with_threads<Types>(text: &Types::Text, threads: usize, extra: X) -> Self
    where
        Types: BufferTypes<Token = T, Error = E, Extra = X, Text: Sync>,
    {
        let wanted = threads.saturating_mul(PARTS_PER_THREAD);
        let count = wanted.min(text.length() / MIN_PART_BYTES).clamp(1, MAX_PARTS);
        let part_length = text.length() / count;
        // The last part has no end, so that its scan goes on to the end of the text.
        let part_start = |part: usize| {
            if part == count { usize::MAX } else { part_start_near(text, part_length * part) }
        };
        let unclaimed = Mutex::new((0..count).map(|part| part_start(part)..part_start(part + 1)));
        let claim_front = || unclaimed.lock().ok()?.next();
        let claim_back = || unclaimed.lock().ok()?.next_back();

        // This is the work of each further thread.
        let guess_parts = |first: Range<usize>, extra: X| {
            let mut guesses = Vec::new();
            let mut waste = ReadAheadBudget::new(text.length());
            for part in iter::once(first).chain(iter::from_fn(claim_back)) {
                let guess = Guess::<Types>::scan(text, part.start, iter::once(part), extra.clone());
                waste.spend(guess.bytes_read_ahead);
                guesses.push(guess);
                if waste.is_reached() {
                    break;
                }
            }
            guesses
        };

        let mut guesses = thread::scope(|scope| {
            // The first part is claimed before any other thread can take it.
            let own_first = claim_front();
            let mut workers = Vec::new();
            for first in iter::from_fn(claim_back).take(threads.saturating_sub(1)) {
                let extra = extra.clone();
                let work = move || guess_parts(first, extra);
                workers.push(thread::Builder::new().spawn_scoped(scope, work));
            }
            let own_parts = own_first.into_iter().chain(iter::from_fn(claim_front));
            let mut guesses = ::std::vec![Guess::<Types>::scan(text, 0, own_parts, extra.clone())];
            // A thread that cannot start, or whose guess makes an action panic, only leaves a gap,
            // which is scanned when the guesses are joined.
            for worker in workers.into_iter().flatten() {
                guesses.extend(worker.join().unwrap_or_default());
            }
            guesses
        });
        guesses.sort_by_key(|guess| guess.offsets.first().copied());
        TokenBuffer(Tree::new(join_guesses(text, guesses)))
    }
}

/// Returns the start of a line a little after `at`, or else the start of a character.
fn part_start_near<Txt: Text + ?Sized>(text: &Txt, at: usize) -> usize {
    if at == 0 {
        return 0;
    }
    let mut near = text.as_ref()[at..].iter().take(MIN_PART_BYTES / 2);
    if let Some(newline) = near.position(|&byte| byte == b'\n') {
        return at + newline + 1;
    }
    (at..text.length()).find(|&offset| text.slice(offset..offset).is_some()).unwrap_or(at)
}

impl<Types: BufferTypes> Guess<Types>
where
    Types::Extra: Clone + PartialEq,
{
    /// Scans from `offset` through `parts`, which follow one another.
    fn scan(
        text: &Types::Text,
        offset: usize,
        parts: impl Iterator<Item = Range<usize>>,
        extra: Types::Extra,
    ) -> Self {
        let before = &text.as_ref()[..offset];
        let window = Window { bytes: before, edge: WindowEdge::More, origin: Origin::TEXT_START };
        let left_context = window.left_context(Types::CONFIG.tables(), offset);
        let state = ResumeState { left_context, ..ResumeState::initial(extra) };
        let start = BlockStart { state, preceding: Preceding::default().followed_by(before) };
        let mut scan = Scan::<Types>::new(offset, start, offset);
        let mut ends_text = false;
        let mut waste = ReadAheadBudget::new(text.length());
        for part in parts {
            if !ends_text {
                scan.limit = if waste.is_reached() { usize::MAX } else { part.end };
                ends_text =
                    ::core::matches!(scan.run(&mut WholeText(text), |_| None), ScanEnd::EndOfText);
                waste.spend(scan.bytes_read_ahead());
            }
        }
        let bytes_read_ahead = scan.bytes_read_ahead();
        let offsets = offsets(&scan.blocks, offset);
        Guess { offsets, blocks: scan.blocks, ends_text, bytes_read_ahead }
    }
}

/// Returns the right blocks of the whole text. The guesses are in order, and the first is known to
/// be right.
fn join_guesses<Types: BufferTypes>(
    text: &Types::Text,
    mut guesses: Vec<Guess<Types>>,
) -> Vec<BlockOf<Types>>
where
    Types::Extra: Clone + PartialEq,
{
    let mut blocks = Vec::new();
    // This block is known to be right, and so are the later ones of its guess.
    let mut right = BlockIndex { guess: 0, block: 0 };
    let mut waste = ReadAheadBudget::new(text.length());
    loop {
        let guess = &mut guesses[right.guess];
        blocks.extend(guess.blocks.drain(right.block..));
        if guess.ends_text {
            return blocks;
        }
        // The state at the end of the last block was not kept, so that block is scanned again.
        let (Some(last), Some(&offset)) = (blocks.pop(), guess.offsets.last()) else {
            return blocks;
        };
        let mut scan = Scan::<Types>::new(offset, last.start, usize::MAX);
        let next_guess = if waste.is_reached() { guesses.len() } else { right.guess + 1 };
        let ending = scan.run(&mut WholeText(text), |offset| {
            let index = first_block_from(&guesses, next_guess, offset)?;
            let later = &guesses[index.guess];
            Some(ExistingBlock {
                offset: later.offsets[index.block],
                start: &later.blocks[index.block].start,
            })
        });
        waste.spend(scan.bytes_read_ahead());
        blocks.append(&mut scan.blocks);
        match (ending, first_block_from(&guesses, next_guess, scan.offset)) {
            (ScanEnd::Met, Some(met)) => right = met,
            _ => return blocks,
        }
    }
}

/// Returns the first block that starts at `offset` or after it, in the guesses from `first_guess` on.
fn first_block_from<Types: BufferTypes>(
    guesses: &[Guess<Types>],
    first_guess: usize,
    offset: usize,
) -> Option<BlockIndex> {
    for (index, guess) in guesses.iter().enumerate().skip(first_guess) {
        let block = guess.offsets.partition_point(|&start| start < offset);
        if block < guess.blocks.len() {
            return Some(BlockIndex { guess: index, block });
        }
    }
    None
}
