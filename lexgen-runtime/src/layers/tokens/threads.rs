//! Scans the parts of a text side by side. The true scan takes them from the front. Other threads take
//! them from the back, and start each from a guess: the initial state, at the start of a line. The true
//! scan then runs on into such a part until it meets one of its blocks.

use ::core::iter;
use ::core::ops::Range;
use ::core::prelude::v1::{
    AsRef, Clone, DoubleEndedIterator, Extend, IntoIterator, Iterator, None, Option, Ord,
    PartialEq, Send, Sized, Some, Sync,
};
use ::std::sync::Mutex;
use ::std::thread;
use ::std::vec::Vec;

use super::block::{Start, offsets};
use super::buffer::Tokens;
use super::buffer_types::BufferTypes;
use super::cursor::resuming::ResumeState;
use super::cursor::text::Text;
use super::scan::{BlockOf, Ending, Scan, Target};
use super::source::Whole;
use super::tree::Tree;

/// A shorter part is not worth a thread.
const FEWEST_BYTES: usize = 4096;
/// With several each, threads end together even if some of the text is slower to scan.
const PARTS_OF_A_THREAD: usize = 16;
const MOST_PARTS: usize = 256;

/// Blocks that may turn out to be right.
struct Guess<F: BufferTypes> {
    blocks: Vec<BlockOf<F>>,
    offsets: Vec<usize>,
    ends_text: bool,
}

/// The position of a block in a list of guesses.
struct BlockIndex {
    guess: usize,
    block: usize,
}

impl<T: Send, E: Send, X: Clone + PartialEq + Send> Tokens<T, E, X> {
    pub fn with_threads<F>(text: &F::Text, threads: usize, extra: X) -> Self
    where
        F: BufferTypes<Token = T, Error = E, Extra = X, Text: Sync>,
    {
        let wanted = threads.saturating_mul(PARTS_OF_A_THREAD);
        let count = wanted.min(text.length() / FEWEST_BYTES).clamp(1, MOST_PARTS);
        let cut = |part: usize| {
            if part == count { usize::MAX } else { cut_near(text, text.length() / count * part) }
        };
        let unclaimed = Mutex::new((0..count).map(|part| cut(part)..cut(part + 1)));
        let from_front = || unclaimed.lock().ok()?.next();
        let from_back = || unclaimed.lock().ok()?.next_back();
        let mut guesses = thread::scope(|scope| {
            let spawn = |first: Range<usize>| {
                let extra = extra.clone();
                let parts = iter::once(first).chain(iter::from_fn(from_back));
                let guess_all = move || -> Vec<Guess<F>> {
                    parts
                        .map(|part| Guess::of(text, part.start, iter::once(part), extra.clone()))
                        .collect()
                };
                thread::Builder::new().spawn_scoped(scope, guess_all)
            };
            let first = from_front();
            let helpers: Vec<_> =
                iter::from_fn(from_back).take(threads.saturating_sub(1)).map(spawn).collect();
            let parts = first.into_iter().chain(iter::from_fn(from_front));
            let mut guesses = ::std::vec![Guess::<F>::of(text, 0, parts, extra.clone())];
            // A thread that cannot start, or whose guess makes an action panic, leaves gaps.
            guesses.extend(
                helpers.into_iter().filter_map(|helper| helper.ok()?.join().ok()).flatten(),
            );
            guesses
        });
        guesses.sort_by_key(|guess| guess.offsets.first().copied());
        Tokens(Tree::of(join(text, guesses)))
    }
}

/// The start of a line a little after `at`, or else of a character.
fn cut_near<S: Text + ?Sized>(text: &S, at: usize) -> usize {
    let mut near = text.as_ref()[at..].iter().take(FEWEST_BYTES / 2);
    let line_start =
        near.position(|&byte| byte == b'\n').filter(|_| at > 0).map(|newline| at + newline + 1);
    line_start
        .or_else(|| (at..text.length()).find(|&at| text.slice(at..at).is_some()))
        .unwrap_or(at)
}

impl<F: BufferTypes> Guess<F>
where
    F::Extra: Clone + PartialEq,
{
    /// Scans from `cut` through `parts`, which follow one another.
    fn of(
        text: &F::Text,
        cut: usize,
        parts: impl Iterator<Item = Range<usize>>,
        extra: F::Extra,
    ) -> Self {
        let before = &text.as_ref()[..cut];
        let is_at_line_start = cut == 0 || before.ends_with(b"\n");
        let state = ResumeState { is_at_line_start, ..ResumeState::initial(extra) };
        let start = Start { state, follows_return: before.ends_with(b"\r") };
        let mut scan = Scan::<F>::new(cut, start, cut);
        let mut ends_text = false;
        for part in parts {
            if !ends_text {
                scan.limit = part.end;
                ends_text =
                    ::core::matches!(scan.run(&mut Whole(text), |_| None), Ending::EndOfText);
            }
        }
        Guess { offsets: offsets(&scan.blocks, cut), blocks: scan.blocks, ends_text }
    }
}

/// The first guess is the truth.
fn join<F: BufferTypes>(text: &F::Text, mut guesses: Vec<Guess<F>>) -> Vec<BlockOf<F>>
where
    F::Extra: Clone + PartialEq,
{
    let mut blocks = Vec::new();
    // This block is known to be right, and so are the later ones of its guess.
    let mut right = BlockIndex { guess: 0, block: 0 };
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
        let mut scan = Scan::<F>::new(offset, last.start, usize::MAX);
        let next_guess = right.guess + 1;
        let ending = scan.run(&mut Whole(text), |offset| {
            let index = first_block_from(&guesses, next_guess, offset)?;
            let later = &guesses[index.guess];
            Some(Target {
                offset: later.offsets[index.block],
                start: &later.blocks[index.block].start,
            })
        });
        blocks.append(&mut scan.blocks);
        match (ending, first_block_from(&guesses, next_guess, scan.offset)) {
            (Ending::Met, Some(met)) => right = met,
            _ => return blocks,
        }
    }
}

/// Returns the first block that starts at `offset` or after it, in the guesses from `first_guess` on.
fn first_block_from<F: BufferTypes>(
    guesses: &[Guess<F>],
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
