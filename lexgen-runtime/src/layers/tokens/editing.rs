//! Brings the tokens up to date after an edit.
//!
//! Every block that has read the edited text is scanned again, and so are the blocks after it,
//! until the scan meets one that is still valid. Nothing is replaced before all scanning is done,
//! since an action may panic.

extern crate alloc;

use ::core::ops::Range;
use ::core::prelude::v1::{
    Clone, DoubleEndedIterator, Err, ExactSizeIterator, IntoIterator, Iterator, None, Ok, Option,
    Ord, PartialEq, Result, Sized, Some,
};

use self::alloc::vec::Vec;
use super::block::{Block, Item, Summary, offsets};
use super::buffer::TokenBuffer;
use super::buffer_types::BufferTypes;
use super::change::{LexerChange, LexerEditError};
use super::cursor::buffer::OwnableText;
use super::interface::error::LexerErrorKind;
use super::read_ahead::ReadAheadBudget;
use super::scan::{ExistingBlock, Scan, ScanEnd};
use super::source::TextSource;
use super::tree::{PrecedingTotals, Tree};

/// About this many bytes can be copied in the time that it takes to scan one.
const COPIES_PER_SCAN: usize = 16;

/// The range `old` of the old text has become `old.start..new_end` in the new one.
struct Edit {
    old: Range<usize>,
    new_end: usize,
}

/// A range of old blocks, with their items and their offset, and the new blocks that replace them.
struct Replacement<T, E, X> {
    blocks: Range<usize>,
    items: Range<usize>,
    old_start: usize,
    new: Vec<Block<T, E, X>>,
}

impl Edit {
    /// Checks an edit against the old text's `length` and the new text, `source`.
    fn new<Txt: OwnableText + ?Sized>(
        old: Range<usize>,
        inserted_length: usize,
        length: usize,
        source: &mut impl TextSource<Txt>,
    ) -> Result<Edit, LexerEditError> {
        if old.start > old.end || old.end > length {
            return Err(LexerEditError::OutsideText { range: old, length });
        }
        let expected = (length - (old.end - old.start)).saturating_add(inserted_length);
        let found = source.length();
        if expected != found {
            return Err(LexerEditError::WrongLength { expected, found });
        }
        let new_end = old.start + inserted_length;
        for offset in [old.start, new_end] {
            if !source.is_boundary(offset) {
                return Err(LexerEditError::InsideCharacter { offset });
            }
        }
        Ok(Edit { old, new_end })
    }

    /// Converts an old offset, at the end of the edit or after it, to a new one.
    fn new_offset(&self, offset: usize) -> usize {
        self.new_end.wrapping_add(offset.wrapping_sub(self.old.end))
    }

    /// Returns where a block starts in the new text. It must not start inside the edit.
    fn new_start(&self, old_start: usize) -> usize {
        if old_start <= self.old.start { old_start } else { self.new_offset(old_start) }
    }

    /// Returns whether a block has to be scanned again. It is also true of every node above such a
    /// block, as `Tree::find` requires.
    fn invalidates(&self, before: PrecedingTotals, summary: &Summary) -> bool {
        let start = before.bytes;
        let has_read_edit = start + summary.read_length > self.old.start
            && (start <= self.old.start || start < self.old.end);
        let has_moved = self.new_end != self.old.end && start + summary.bytes >= self.old.end;
        has_read_edit || (has_moved && summary.depends_on_offsets)
    }

    /// Returns the first block that is still valid and starts at `offset` in the new text, or after
    /// it.
    fn first_valid_block<'a, T, E, X>(
        &self,
        tree: &'a Tree<T, E, X>,
        offset: usize,
    ) -> Option<(PrecedingTotals, &'a Block<T, E, X>)> {
        let old_offset = if offset <= self.old.start {
            offset
        } else {
            self.old.end + offset.saturating_sub(self.new_end)
        };
        tree.find(|before, summary| match summary.blocks {
            1 => before.bytes >= old_offset && !self.invalidates(before, summary),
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
    found: Option<(PrecedingTotals, &'a Block<T, E, X>)>,
}

impl<'a, T, E, X> ValidBlocks<'a, T, E, X> {
    /// Returns the first of them that starts at `offset` in the new text, or after it.
    fn target_from(&mut self, offset: usize) -> Option<ExistingBlock<'a, X>> {
        // A result stays right until the scan has passed it, which saves most searches.
        let has_searched = self.searched_from.is_some_and(|from| from <= offset);
        let has_passed = self.last_target().is_some_and(|target| target.offset < offset);
        if !has_searched || has_passed {
            self.searched_from = Some(offset);
            self.found = self.edit.first_valid_block(self.tree, offset);
        }
        self.last_target()
    }

    fn last_target(&self) -> Option<ExistingBlock<'a, X>> {
        let (before, block) = self.found?;
        Some(ExistingBlock { offset: self.edit.new_start(before.bytes), start: &block.start })
    }
}

impl<T, E, X: Clone + PartialEq> TokenBuffer<T, E, X> {
    /// Updates the tokens after the range `old` has been replaced by `inserted_length` bytes.
    /// `source` is the new text.
    pub fn edit<Types>(
        &mut self,
        source: &mut impl TextSource<Types::Text>,
        old: Range<usize>,
        inserted_length: usize,
    ) -> Result<LexerChange, LexerEditError>
    where
        Types: BufferTypes<Token = T, Error = E, Extra = X>,
    {
        let edit = Edit::new(old, inserted_length, self.text_length(), source)?;
        let mut replacements: Vec<Replacement<T, E, X>> = Vec::new();
        let mut first_block = 0;
        let mut waste = ReadAheadBudget::new(source.length());
        while let Some(replacement) =
            self.next_replacement::<Types>(source, &edit, first_block, &mut waste)
        {
            first_block = replacement.blocks.end;
            replacements.push(replacement);
        }
        let change = self.changed_items::<Types>(&replacements, &edit);
        for replacement in replacements.into_iter().rev() {
            self.0.replace(replacement.blocks, replacement.new);
        }
        Ok(change)
    }

    /// Scans again from the first invalid block whose index is at least `first_block`. Returns
    /// `None` if there is none.
    fn next_replacement<Types>(
        &self,
        source: &mut impl TextSource<Types::Text>,
        edit: &Edit,
        first_block: usize,
        waste: &mut ReadAheadBudget,
    ) -> Option<Replacement<T, E, X>>
    where
        Types: BufferTypes<Token = T, Error = E, Extra = X>,
    {
        let tree = &self.0;
        let (before, first) = tree.find(|before, summary| {
            before.blocks + summary.blocks > first_block && edit.invalidates(before, summary)
        })?;
        let mut scan =
            Scan::<Types>::new(edit.new_start(before.bytes), first.start.clone(), usize::MAX);
        let mut valid = ValidBlocks { tree, edit, searched_from: None, found: None };
        let ending = if waste.is_reached() {
            scan.run(source, |_| None)
        } else {
            scan.run(source, |offset| valid.target_from(offset))
        };
        waste.spend(scan.bytes_read_ahead() + source.take_copied_bytes() / COPIES_PER_SCAN);
        let end = match (ending, valid.found) {
            (ScanEnd::Met, Some((before_met, _))) => before_met.blocks,
            _ => tree.summary().blocks,
        };
        let items_end = tree.block(end).map_or(self.count(), |(before, _)| before.items);
        Some(Replacement {
            blocks: before.blocks..end,
            items: before.items..items_end,
            old_start: before.bytes,
            new: scan.blocks,
        })
    }

    /// Returns the range of items that have changed. It leaves out the items at both ends that the
    /// new scan has found again.
    fn changed_items<Types: BufferTypes<Token = T, Error = E>>(
        &self,
        replacements: &[Replacement<T, E, X>],
        edit: &Edit,
    ) -> LexerChange {
        let stays = |(old, new): &(Item<'_, T, E>, Item<'_, T, E>)| {
            old.1.end <= edit.old.start && old.1 == new.1 && is_same_value::<Types>(old, new)
        };
        let moves = |(old, new): &(Item<'_, T, E>, Item<'_, T, E>)| {
            old.1.start >= edit.old.end
                && (edit.new_offset(old.1.start)..edit.new_offset(old.1.end)) == new.1
                && is_same_value::<Types>(old, new)
        };
        // The edit itself is in this replacement. Those after it are of blocks that have moved.
        let edited = replacements
            .iter()
            .rposition(|replacement| replacement.old_start <= edit.old.start)
            .unwrap_or(0);

        // The change starts after the common prefix of the old and the new items.
        let mut start = 0;
        let mut first_changed = 0;
        for (index, replacement) in replacements.iter().enumerate().take(edited + 1) {
            let old = self.range(replacement.items.clone());
            let same = old.zip(replacement.new_items(edit)).take_while(stays).count();
            start = replacement.items.start + same;
            first_changed = index;
            if same < replacement.items.len().max(replacement.new_count()) {
                break;
            }
        }

        // The change ends before their common suffix, which must not overlap the prefix.
        let mut end = start;
        for (index, replacement) in replacements.iter().enumerate().skip(edited).rev() {
            let in_prefix =
                if index == first_changed { start - replacement.items.start } else { 0 };
            let longest_suffix = replacement.items.len().min(replacement.new_count()) - in_prefix;
            let mut old = self.range(replacement.items.clone());
            let pairs =
                ::core::iter::from_fn(|| old.next_back()).zip(replacement.new_items(edit).rev());
            let same = pairs.take(longest_suffix).take_while(moves).count();
            end = replacement.items.end - same;
            if same < replacement.items.len().max(replacement.new_count()) {
                break;
            }
        }

        let mut gained = 0;
        let mut lost = 0;
        for replacement in replacements {
            gained += replacement.new_count();
            lost += replacement.items.len();
        }
        LexerChange { removed: start..end, inserted: start..end + gained - lost }
    }
}

/// Returns whether two items are the same token or the same error, whatever their spans.
fn is_same_value<Types: BufferTypes>(
    old: &Item<'_, Types::Token, Types::Error>,
    new: &Item<'_, Types::Token, Types::Error>,
) -> bool {
    match (old.0, new.0) {
        (Ok(old), Ok(new)) => Types::same_token(old, new),
        (Err(LexerErrorKind::Action(old)), Err(LexerErrorKind::Action(new))) => {
            Types::same_error(old, new)
        }
        (Err(LexerErrorKind::Misuse(old)), Err(LexerErrorKind::Misuse(new))) => old == new,
        (Err(old), Err(new)) => ::core::mem::discriminant(old) == ::core::mem::discriminant(new),
        _ => false,
    }
}

impl<T, E, X> Replacement<T, E, X> {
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
