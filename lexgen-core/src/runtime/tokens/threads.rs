//! Scans the parts of a text side by side. Each but the first starts from a guess: the initial state,
//! at the start of a line. The true scan then runs on into a part until it meets one of its blocks.

use ::core::prelude::v1::{
    AsRef, Clone, Extend, IntoIterator, Iterator, None, Ord, PartialEq, Send, Sized, Some, Sync,
};
use ::std::thread;
use ::std::vec::Vec;

use super::block::Start;
use super::buffer::Tokens;
use super::cursor::resuming::Resumable;
use super::cursor::text::Text;
use super::family::Family;
use super::scan::{BlockOf, Ending, Scan, Target};
use super::source::Whole;
use super::tree::Tree;

/// A shorter part is not worth a thread.
const FEWEST_BYTES: usize = 4096;
const MOST_THREADS: usize = 256;

/// Blocks that may turn out to be right.
struct Guess<F: Family> {
    blocks: Vec<BlockOf<F>>,
    offsets: Vec<usize>,
    ends_text: bool,
}

impl<T: Send, E: Send, X: Clone + PartialEq + Send> Tokens<T, E, X> {
    pub fn with_threads<F>(text: &F::Text, threads: usize, extra: X) -> Self
    where
        F: Family<Token = T, Error = E, Extra = X, Text: Sync>,
    {
        let parts = threads.min(text.length() / FEWEST_BYTES).clamp(1, MOST_THREADS);
        let cuts: Vec<usize> =
            (0..parts).map(|part| cut_near(text, text.length() / parts * part)).collect();
        let scan_part = |part: usize, extra: X| {
            let before = &text.as_ref()[..cuts[part]];
            let state = Resumable {
                is_at_line_start: part == 0 || before.ends_with(b"\n"),
                ..Resumable::initial(extra)
            };
            let start = Start { state, follows_return: before.ends_with(b"\r") };
            let mut scan = Scan::<F>::new(
                cuts[part],
                start,
                cuts.get(part + 1).map_or(usize::MAX, |&cut| cut),
            );
            let ending = scan.run(&mut Whole(text), |_| None);
            (scan.blocks, ::core::matches!(ending, Ending::EndOfText))
        };
        let scanned =
            thread::scope(|scope| {
                let spawn = |part: usize| {
                    let (extra, scan_part) = (extra.clone(), &scan_part);
                    thread::Builder::new().spawn_scoped(scope, move || scan_part(part, extra))
                };
                let others: Vec<_> = (1..parts).map(spawn).collect();
                let mut scanned = ::std::vec![scan_part(0, extra.clone())];
                // A thread that cannot start, or whose guess makes an action panic, has no blocks.
                scanned.extend(others.into_iter().map(|other| {
                    other.ok().and_then(|other| other.join().ok()).unwrap_or_default()
                }));
                scanned
            });
        let guesses = scanned
            .into_iter()
            .zip(&cuts)
            .map(|((blocks, ends_text), &cut)| Guess::<F>::new(blocks, cut, ends_text));
        Tokens(Tree::of(join(text, guesses.collect())))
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

impl<F: Family> Guess<F> {
    fn new(blocks: Vec<BlockOf<F>>, mut offset: usize, ends_text: bool) -> Self {
        let start = |block: &BlockOf<F>| {
            offset += block.summary.bytes;
            offset - block.summary.bytes
        };
        Guess { offsets: blocks.iter().map(start).collect(), blocks, ends_text }
    }
}

/// The first guess is the truth.
fn join<F: Family>(text: &F::Text, mut guesses: Vec<Guess<F>>) -> Vec<BlockOf<F>>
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
                    number: block * MOST_THREADS + distance,
                })
            })
        };
        let ending = scan.run(&mut Whole(text), targets);
        blocks.append(&mut scan.blocks);
        let Ending::Met { number } = ending else { return blocks };
        part += 1 + number % MOST_THREADS;
        first_right = number / MOST_THREADS;
    }
}
