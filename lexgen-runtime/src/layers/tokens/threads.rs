//! Scans the parts of a text side by side. The true scan takes them from the front. Other threads take
//! them from the back, and start each from a guess: the initial state, at the start of a line. The true
//! scan then runs on into such a part until it meets one of its blocks.

use ::core::iter;
use ::core::ops::Range;
use ::core::prelude::v1::{
    AsRef, Clone, DoubleEndedIterator, Extend, IntoIterator, Iterator, None, Ord, PartialEq, Send,
    Sized, Some, Sync,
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
    let (mut part, mut first_right) = (0, 0);
    loop {
        let (guess, later) = guesses[part..].split_at_mut(1);
        let guess = &mut guess[0];
        blocks.extend(guess.blocks.drain(first_right..));
        // No state is kept of the last block's end, so that block is scanned again.
        let Some(last) = blocks.pop_if(|_| !guess.ends_text) else { return blocks };
        let mut scan = Scan::<F>::new(
            guess.offsets.last().map_or(0, |&offset| offset),
            last.start,
            usize::MAX,
        );
        let targets = |offset: usize| {
            later.iter().enumerate().find_map(|(distance, guess)| {
                let block = guess.offsets.partition_point(|&start| start < offset);
                let start = &guess.blocks.get(block)?.start;
                Some(Target {
                    offset: guess.offsets[block],
                    start,
                    number: block * MOST_PARTS + distance,
                })
            })
        };
        let ending = scan.run(&mut Whole(text), targets);
        blocks.append(&mut scan.blocks);
        let Ending::Met { number } = ending else { return blocks };
        part += 1 + number % MOST_PARTS;
        first_right = number / MOST_PARTS;
    }
}
