//! Text that actions add to the input, with `unput` and `include`.

extern crate alloc;

use ::core::mem;
use ::core::prelude::v1::{Clone, Default, Extend, Into, Iterator, None, Option, Ord, Sized, Some};

use self::alloc::vec::Vec;
use super::buffer::OwnableText;
use super::config::{Added, Edits};
use super::engine::tables::MAX_CHAR_BYTES;
use super::lines::Lines;
use super::place::Place;
use super::text::Text;

/// What may be added while no more of a source is read. An `unput` also costs its length.
const PATIENCE: u32 = 16 << 20;
const COST_OF_UNPUT: u32 = 256;
const COST_OF_INCLUDE: u32 = 16;

#[derive(Clone, Default)]
struct Source<B> {
    number: usize,
    /// The text as it was included. Lines and columns are counted in this.
    included: Option<B>,
    /// A copy, once `unput` has written over text that was already scanned.
    edited: Option<B>,
    /// How much room was made at the front of the copy.
    padding: usize,
    /// The least text that has been left when any was added, and the cost of all added since.
    /// Nothing has been written over so much of the end.
    least_left: Option<usize>,
    spent: u32,
}

/// `B` is the `Buffer` of the text.
#[derive(Clone, Default)]
pub struct Sources<B> {
    current: Source<B>,
    /// The sources that wait for an included one to end.
    suspended: Vec<(Source<B>, Place)>,
    count: usize,
    /// What the last action has pushed back or included. The last piece is read first.
    pushed_back: Vec<B>,
    to_include: Vec<B>,
    is_too_deep: bool,
}

impl<B> Sources<B> {
    pub fn push_back(&mut self, text: B) {
        self.pushed_back.push(text);
    }

    /// Whether there was room for it within `limit` nested includes.
    pub fn include(&mut self, text: B, limit: usize) -> bool {
        self.to_include.push(text);
        self.is_too_deep |= self.suspended.len() + self.to_include.len() > limit;
        !self.is_too_deep
    }
}

impl<B> Source<B> {
    /// Whether adding text at this cost, with `left` still to read, can yet be progress.
    fn affords(&mut self, cost: u32, left: usize) -> bool {
        if self.least_left.is_none_or(|least| left < least) {
            self.least_left = Some(left);
            self.spent = 0;
            return true;
        }
        self.spent = self.spent.saturating_add(cost);
        self.spent <= PATIENCE
    }
}

impl<T, B> Edits<T> for Sources<B>
where
    T: OwnableText<Buffer = B> + ?Sized,
    B: Clone + Default + ::core::ops::Deref<Target = T>,
{
    #[inline]
    fn text<'a>(&'a self, input: &'a T) -> &'a T {
        self.current.edited.as_deref().unwrap_or(self.original(input))
    }

    #[inline]
    fn original<'a>(&'a self, input: &'a T) -> &'a T {
        self.current.included.as_deref().unwrap_or(input)
    }

    #[inline]
    fn offset(&self, at: usize) -> usize {
        at.saturating_sub(self.current.padding)
    }

    fn source(&self) -> usize {
        self.current.number
    }

    fn outermost(&mut self) -> Option<&mut Lines> {
        self.suspended.first_mut().map(|(_, place)| &mut place.lines)
    }

    fn take_pushed_back(&mut self) -> Option<T::Unit> {
        let mut piece = self.pushed_back.pop()?;
        let (unit, length) = Text::first(&*piece)?;
        if length < piece.length() {
            T::replace(&mut piece, 0..length, T::EMPTY);
            self.pushed_back.push(piece);
        }
        Some(unit)
    }

    fn commit(&mut self, input: &T, place: &mut Place, may_step_back: bool) -> Added {
        if mem::take(&mut self.is_too_deep) {
            // Going on with the includes that are open could take exponential time.
            self.to_include.clear();
            self.suspended.truncate(1);
            if !self.suspended.is_empty() {
                place.resume_at = Some(self.text(input).length());
            }
        }
        let mut pushed = B::default();
        self.pushed_back.drain(..).rev().for_each(|piece| T::append(&mut pushed, &piece));
        let cost = match pushed.length() {
            0 if self.to_include.is_empty() => return Added::Nothing,
            0 => COST_OF_INCLUDE,
            length => COST_OF_UNPUT + (length as u64).min(PATIENCE.into()) as u32,
        };

        let position = place.position();
        let length = self.text(input).length();
        if !self.current.affords(cost, length - position) {
            self.to_include.clear();
            return Added::Endless(length - self.current.least_left.unwrap_or(0));
        }
        let just_read = &self.text(input).as_ref()[place.start..position];
        if may_step_back && just_read.ends_with((*pushed).as_ref()) {
            return Added::SameAgain(position - pushed.length());
        }
        self.pushed_back.extend((pushed.length() > 0).then_some(pushed));
        Added::Text
    }

    fn roll_back(&mut self) {
        self.pushed_back.clear();
        self.to_include.clear();
        self.is_too_deep = false;
    }

    fn enter(&mut self, input: &T, place: &mut Place) -> bool {
        let has_changed = !self.pushed_back.is_empty() || !self.to_include.is_empty();
        if let Some(pushed) = self.pushed_back.pop() {
            let copy = self.current.edited.take();
            let mut copy = copy.unwrap_or_else(|| self.original(input).to_buffer());
            write_back::<T>(&pushed, &mut copy, &mut self.current.padding, place);
            self.current.edited = Some(copy);
        }
        for text in mem::take(&mut self.to_include) {
            self.count += 1;
            let inner = Source { number: self.count, included: Some(text), ..Source::default() };
            let outer = mem::replace(&mut self.current, inner);
            let left = mem::replace(place, Place::at_text_start(0));
            self.suspended.push((outer, Place { start: left.end, kept: 0, ..left }));
        }
        has_changed
    }

    fn leave(&mut self, place: &mut Place) -> bool {
        let Some((outer, left)) = self.suspended.pop() else { return false };
        self.current = outer;
        *place = left;
        true
    }
}

/// Writes `pushed` over the text before `place.end`, and moves there. The text kept by `more`, and
/// whether a line has just ended, are carried along.
fn write_back<T: OwnableText + ?Sized>(
    pushed: &T,
    copy: &mut T::Buffer,
    padding: &mut usize,
    place: &mut Place,
) {
    let ends_line = (**copy).as_ref()[..place.end].ends_with(b"\n")
        || place.first_line_start == Some(place.end);
    let mut piece = copy.slice(place.start..place.match_start()).unwrap_or(T::EMPTY).to_buffer();
    T::append(&mut piece, pushed);

    // It needs room for a byte before it, and for the rest of a character that this cuts.
    let needed = piece.length() + MAX_CHAR_BYTES;
    if place.end < needed {
        let room = needed + *padding;
        T::replace(copy, 0..0, T::decode(&alloc::vec![b' '; room]).text);
        *padding += room;
        place.end += room;
    }
    let start = place.end - piece.length();
    let is_boundary = |&at: &usize| copy.slice(at..at).is_some();
    let first = (start - MAX_CHAR_BYTES..start).rev().find(is_boundary).unwrap_or(0);
    let filler = [if ends_line { b'\n' } else { b' ' }; MAX_CHAR_BYTES];
    T::replace(&mut piece, 0..0, T::decode(&filler[..start - first]).text);
    T::replace(copy, first..place.end, &piece);
    place.first_line_start = None;
    place.start = start;
    place.end = start + place.kept;
}
