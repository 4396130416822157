//! Text that actions add to the input, with `unput` and `include`.

use super::alloc::vec::Vec;
use super::location::Tally;
use super::spec::Text;
use super::state::{Idling, Place};

/// How much `unput` may push back, and how often, before any more of the real input is read.
const PATIENCE: usize = 16 << 20;
const COST_OF_A_CALL: usize = 256;

struct Source<T: Text + ?Sized> {
    /// 0 for the lexer's own input, and then in the order of inclusion.
    number: usize,
    /// The text as it was included. Lines and columns are counted in this.
    included: Option<T::Buffer>,
    /// A copy, once `unput` has written over text that was already scanned.
    edited: Option<T::Buffer>,
    /// How much room was made at the front of the copy.
    padding: usize,
}

impl<T: Text + ?Sized> Clone for Source<T> {
    fn clone(&self) -> Self {
        Source { included: self.included.clone(), edited: self.edited.clone(), ..*self }
    }
}

impl<T: Text + ?Sized> Source<T> {
    fn new(number: usize, included: Option<T::Buffer>) -> Self {
        Source { number, included, edited: None, padding: 0 }
    }
}

pub struct Sources<T: Text + ?Sized> {
    current: Source<T>,
    /// The sources that wait for an included one to end.
    suspended: Vec<(Source<T>, Place, Tally, Idling)>,
    /// What the running action has pushed back or included. The last piece is read first.
    pub pushed_back: Vec<T::Buffer>,
    pub to_include: Vec<T::Buffer>,
    count: usize,
    /// The least input that has been left at an `unput`, and the cost of those since.
    least_left: usize,
    spent: usize,
}

impl<T: Text + ?Sized> Default for Sources<T> {
    fn default() -> Self {
        let (suspended, pushed_back, to_include) = Default::default();
        let current = Source::new(0, None);
        Sources {
            current,
            suspended,
            pushed_back,
            to_include,
            count: 0,
            least_left: usize::MAX,
            spent: 0,
        }
    }
}

impl<T: Text + ?Sized> Clone for Sources<T> {
    fn clone(&self) -> Self {
        Sources {
            current: self.current.clone(),
            suspended: self.suspended.clone(),
            pushed_back: self.pushed_back.clone(),
            to_include: self.to_include.clone(),
            ..*self
        }
    }
}

impl<T: Text + ?Sized> Sources<T> {
    pub fn number(&self) -> usize {
        self.current.number
    }

    pub fn depth(&self) -> usize {
        self.suspended.len() + self.to_include.len()
    }

    pub fn has_pending(&self) -> bool {
        !self.pushed_back.is_empty() || !self.to_include.is_empty()
    }

    /// The text being scanned.
    pub fn text<'a>(&'a self, input: &'a T) -> &'a T {
        self.current.edited.as_deref().unwrap_or(self.original(input))
    }

    pub fn original<'a>(&'a self, input: &'a T) -> &'a T {
        self.current.included.as_deref().unwrap_or(input)
    }

    /// An offset in the original text. Pushed-back text has the offsets of what it replaced.
    pub fn offset(&self, at: usize) -> usize {
        at.saturating_sub(self.current.padding)
    }

    /// Joins what was pushed back into one piece, and returns it.
    pub fn joined(&mut self) -> Option<&T> {
        let mut all = self.pushed_back.pop()?;
        while let Some(piece) = self.pushed_back.pop() {
            let end = (*all).as_ref().len();
            T::replace(&mut all, end..end, &piece);
        }
        self.pushed_back.push(all);
        self.pushed_back.last().map(|all| &**all)
    }

    /// Whether pushing back `length` bytes, with `left` still to read, can yet be progress.
    pub fn may_push_back(&mut self, length: usize, left: usize) -> bool {
        if left < self.least_left {
            (self.least_left, self.spent) = (left, 0);
            return true;
        }
        self.spent += length + COST_OF_A_CALL;
        self.spent <= PATIENCE
    }

    /// Gives up on all that was pushed back, and says where the real input goes on.
    pub fn abandon_pushed_back(&mut self, input: &T) -> usize {
        self.pushed_back.clear();
        self.text(input).as_ref().len() - self.least_left
    }

    /// Writes what was pushed back over the text before `place.end`, and moves there. The last
    /// `place.kept` bytes of the match, and whether it ended a line, are carried along.
    pub fn apply_pushed_back(&mut self, input: &T, place: &mut Place) {
        self.joined();
        let Some(mut piece) = self.pushed_back.pop() else { return };
        let text = self.text(input);
        let kept = text.get(place.start..place.start + place.kept).unwrap_or(T::empty());
        let ends_line =
            text.as_ref()[..place.end].last().map_or(place.starts_line, |&last| last == b'\n');
        T::replace(&mut piece, 0..0, kept);
        let length = (*piece).as_ref().len();

        let mut copy = match self.current.edited.take() {
            Some(copy) => copy,
            None => self.original(input).to_buffer(),
        };
        // Room for the text, a byte before it, and the rest of a character that it cuts.
        if place.end < length + 4 {
            let room = length + 4 + self.current.padding;
            T::replace(&mut copy, 0..0, T::decode(&super::alloc::vec![b' '; room]).0);
            self.current.padding += room;
            place.end += room;
        }
        let start = place.end - length;
        let first =
            (start - 4..start).rev().find(|&at| T::get(&copy, at..at).is_some()).unwrap_or(0);
        let filler = [if ends_line { b'\n' } else { b' ' }; 4];
        T::replace(&mut piece, 0..0, T::decode(&filler[..start - first]).0);
        T::replace(&mut copy, first..place.end, &piece);
        self.current.edited = Some(copy);
        (place.start, place.end) = (start, start + place.kept);
    }

    /// Starts on the last text to be included, leaving the others to follow it.
    pub fn enter_included(&mut self, place: &mut Place, tally: &mut Tally, idling: &mut Idling) {
        for text in core::mem::take(&mut self.to_include) {
            self.count += 1;
            let outer = core::mem::replace(&mut self.current, Source::new(self.count, Some(text)));
            let resumed = Place { start: place.end, kept: 0, ..*place };
            self.suspended.push((outer, resumed, core::mem::take(tally), core::mem::take(idling)));
            *place = Place { start: 0, end: 0, kept: 0, base: 0, starts_line: true, ..*place };
            self.least_left = usize::MAX;
        }
    }

    /// Goes back to the source that included this one, if any did.
    pub fn leave_included(
        &mut self,
        place: &mut Place,
        tally: &mut Tally,
        idling: &mut Idling,
    ) -> bool {
        let Some(outer) = self.suspended.pop() else { return false };
        (self.current, *place, *tally, *idling) = outer;
        self.least_left = usize::MAX;
        true
    }

    /// Drops every included source but the one being scanned, which the caller skips.
    pub fn abandon_included(&mut self) {
        self.to_include.clear();
        self.suspended.truncate(1);
    }
}
