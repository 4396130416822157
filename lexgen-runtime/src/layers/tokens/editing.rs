//! Brings the tokens up to date after an edit.
//!
//! Every block that has looked at the edit is scanned again, and so are those after it until the scan
//! meets one that has not. Nothing is replaced before all that is done, since an action may panic.

extern crate alloc;

use ::core::ops::Range;
use ::core::prelude::v1::{
    Clone, DoubleEndedIterator, Err, ExactSizeIterator, IntoIterator, Iterator, None, Ok, Option,
    Ord, PartialEq, Result, Sized, Some,
};

use self::alloc::vec::Vec;
use super::block::{Block, Item, Summary, offsets};
use super::buffer::Tokens;
use super::buffer_types::BufferTypes;
use super::change::{LexerChange, LexerEditError};
use super::cursor::buffer::OwnableText;
use super::interface::error::LexerErrorKind;
use super::scan::{Ending, Scan, Target};
use super::source::Source;
use super::tree::{Before, Tree};

struct Edit {
    old: Range<usize>,
    new_end: usize,
}

/// Old blocks in a row, and the new ones that replace them.
struct Run<T, E, X> {
    blocks: Range<usize>,
    items: Range<usize>,
    old_start: usize,
    new: Vec<Block<T, E, X>>,
}

impl Edit {
    fn checked<S: OwnableText + ?Sized>(
        old: Range<usize>,
        put: usize,
        length: usize,
        source: &mut impl Source<S>,
    ) -> Result<Edit, LexerEditError> {
        if old.start > old.end || old.end > length {
            return Err(LexerEditError::OutsideText { range: old, length });
        }
        let (expected, found) =
            ((length - (old.end - old.start)).saturating_add(put), source.length());
        if expected != found {
            return Err(LexerEditError::WrongLength { expected, found });
        }
        let new_end = old.start + put;
        match [old.start, new_end].iter().find(|&&offset| !source.is_boundary(offset)) {
            Some(&offset) => Err(LexerEditError::InsideCharacter { offset }),
            None => Ok(Edit { old, new_end }),
        }
    }

    /// Where an offset at the edit's end or after it has gone.
    fn moved(&self, offset: usize) -> usize {
        self.new_end.wrapping_add(offset.wrapping_sub(self.old.end))
    }

    /// Where a block starts in the new text, unless that is inside the edit.
    fn new_start(&self, old_start: usize) -> usize {
        if old_start <= self.old.start { old_start } else { self.moved(old_start) }
    }

    /// Whether a block has to be scanned again. It holds of every node above such a block too.
    fn spoils(&self, before: Before, summary: &Summary) -> bool {
        let start = before.bytes;
        let has_looked = start + summary.reach > self.old.start
            && (start <= self.old.start || start < self.old.end);
        let has_moved = self.new_end != self.old.end && start + summary.bytes >= self.old.end;
        has_looked || (has_moved && summary.has_seen_offsets)
    }

    /// The first block that is not spoilt and starts at `offset` in the new text, or after it.
    fn first_valid_block<'a, T, E, X>(
        &self,
        tree: &'a Tree<T, E, X>,
        offset: usize,
    ) -> Option<(Before, &'a Block<T, E, X>)> {
        let old_offset = if offset <= self.old.start {
            offset
        } else {
            self.old.end + offset.saturating_sub(self.new_end)
        };
        tree.find(|before, summary| match summary.blocks {
            1 => before.bytes >= old_offset && !self.spoils(before, summary),
            _ => before.bytes + summary.bytes >= old_offset,
        })
    }
}

/// Offers a scan the old blocks that an edit has left valid.
struct ValidBlocks<'a, T, E, X> {
    tree: &'a Tree<T, E, X>,
    edit: &'a Edit,
    /// The offset of the last search of the tree, and its result.
    searched_from: Option<usize>,
    found: Option<(Before, &'a Block<T, E, X>)>,
}

impl<'a, T, E, X> ValidBlocks<'a, T, E, X> {
    /// Returns the first of them that starts at `offset` in the new text, or after it.
    fn target_from(&mut self, offset: usize) -> Option<Target<'a, X>> {
        // A result stays right until the scan has passed it, which saves most searches.
        let has_searched = self.searched_from.is_some_and(|from| from <= offset);
        let has_passed = self.last_target().is_some_and(|target| target.offset < offset);
        if !has_searched || has_passed {
            self.searched_from = Some(offset);
            self.found = self.edit.first_valid_block(self.tree, offset);
        }
        self.last_target()
    }

    fn last_target(&self) -> Option<Target<'a, X>> {
        let (before, block) = self.found?;
        Some(Target { offset: self.edit.new_start(before.bytes), start: &block.start })
    }
}

impl<T, E, X: Clone + PartialEq> Tokens<T, E, X> {
    pub fn edit<F>(
        &mut self,
        source: &mut impl Source<F::Text>,
        old: Range<usize>,
        put: usize,
    ) -> Result<LexerChange, LexerEditError>
    where
        F: BufferTypes<Token = T, Error = E, Extra = X>,
    {
        let edit = Edit::checked(old, put, self.text_length(), source)?;
        let mut runs: Vec<Run<T, E, X>> = Vec::new();
        while let Some(run) =
            self.next_run::<F>(source, &edit, runs.last().map_or(0, |last| last.blocks.end))
        {
            runs.push(run);
        }
        let change = self.change::<F>(&runs, &edit);
        for run in runs.into_iter().rev() {
            self.0.replace(run.blocks, run.new);
        }
        Ok(change)
    }

    /// Scans from the first spoilt block that is not among the first `done`.
    fn next_run<F>(
        &self,
        source: &mut impl Source<F::Text>,
        edit: &Edit,
        done: usize,
    ) -> Option<Run<T, E, X>>
    where
        F: BufferTypes<Token = T, Error = E, Extra = X>,
    {
        let tree = &self.0;
        let (before, first) = tree.find(|before, summary| {
            before.blocks + summary.blocks > done && edit.spoils(before, summary)
        })?;
        let mut scan =
            Scan::<F>::new(edit.new_start(before.bytes), first.start.clone(), usize::MAX);
        let mut valid = ValidBlocks { tree, edit, searched_from: None, found: None };
        let ending = scan.run(source, |offset| valid.target_from(offset));
        let end = match (ending, valid.found) {
            (Ending::Met, Some((before_met, _))) => before_met.blocks,
            _ => tree.summary().blocks,
        };
        let items_end = tree.block(end).map_or(self.count(), |(before, _)| before.items);
        Some(Run {
            blocks: before.blocks..end,
            items: before.items..items_end,
            old_start: before.bytes,
            new: scan.blocks,
        })
    }

    /// Leaves out the items at both ends that the runs have found again.
    fn change<F: BufferTypes<Token = T, Error = E>>(
        &self,
        runs: &[Run<T, E, X>],
        edit: &Edit,
    ) -> LexerChange {
        let is_same = |old: &Item<'_, T, E>, new: &Item<'_, T, E>| match (old.0, new.0) {
            (Ok(old), Ok(new)) => F::same_token(old, new),
            (Err(LexerErrorKind::Action(old)), Err(LexerErrorKind::Action(new))) => {
                F::same_error(old, new)
            }
            (Err(LexerErrorKind::Misuse(old)), Err(LexerErrorKind::Misuse(new))) => old == new,
            (Err(old), Err(new)) => {
                ::core::mem::discriminant(old) == ::core::mem::discriminant(new)
            }
            _ => false,
        };
        let stays = |(old, new): &(Item<'_, T, E>, Item<'_, T, E>)| {
            old.1.end <= edit.old.start && old.1 == new.1 && is_same(old, new)
        };
        let moves = |(old, new): &(Item<'_, T, E>, Item<'_, T, E>)| {
            old.1.start >= edit.old.end
                && (edit.moved(old.1.start)..edit.moved(old.1.end)) == new.1
                && is_same(old, new)
        };
        // The edit itself is in this run.
        let middle = runs.iter().rposition(|run| run.old_start <= edit.old.start).unwrap_or(0);

        let (mut start, mut first_changed) = (0, 0);
        for (number, run) in runs.iter().enumerate().take(middle + 1) {
            let same =
                self.range(run.items.clone()).zip(run.new_items(edit)).take_while(stays).count();
            (start, first_changed) = (run.items.start + same, number);
            if same < run.items.len().max(run.new_count()) {
                break;
            }
        }
        let mut end = start;
        for (number, run) in runs.iter().enumerate().skip(middle).rev() {
            let taken = if number == first_changed { start - run.items.start } else { 0 };
            let mut old = self.range(run.items.clone());
            let pairs = ::core::iter::from_fn(|| old.next_back()).zip(run.new_items(edit).rev());
            let same =
                pairs.take(run.items.len().min(run.new_count()) - taken).take_while(moves).count();
            end = run.items.end - same;
            if same < run.items.len().max(run.new_count()) {
                break;
            }
        }
        let gained: usize = runs.iter().map(Run::new_count).sum();
        let lost: usize = runs.iter().map(|run| run.items.len()).sum();
        LexerChange { removed: start..end, inserted: start..end + gained - lost }
    }
}

impl<T, E, X> Run<T, E, X> {
    fn new_count(&self) -> usize {
        self.new.iter().map(|block| block.summary.items).sum()
    }

    fn new_items(&self, edit: &Edit) -> impl DoubleEndedIterator<Item = Item<'_, T, E>> {
        let placed = self.new.iter().zip(offsets(&self.new, edit.new_start(self.old_start)));
        placed.flat_map(|(block, start)| {
            (0..block.summary.items).filter_map(move |index| block.items.get(index, start))
        })
    }
}
