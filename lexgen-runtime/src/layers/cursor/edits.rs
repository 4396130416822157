//! Text that actions add to the input, with `unput` and `include`.

extern crate alloc;

use ::core::mem;
use ::core::prelude::v1::{Clone, Default, Into, Iterator, Option, Ord, Sized, Some};

use self::alloc::vec::Vec;
use super::buffer::OwnableText;
use super::config::{AddedText, Edits};
use super::engine::tables::{LeftContext, MAX_CHAR_BYTES};
use super::engine::window::Origin;
use super::lines::Lines;
use super::place::Place;
use super::text::Text;

/// Limits what actions may add while the scanner gets no further in a source. Each addition has one
/// of the costs below, and an `unput` also costs its length.
const MAX_COST_WITHOUT_PROGRESS: u32 = 16 << 20;
const COST_OF_UNPUT: u32 = 256;
const COST_OF_INCLUDE: u32 = 16;

/// The input, or one included text.
#[derive(Clone, Default)]
struct OpenSource<B> {
    /// 0 for the input. Included texts count from 1.
    number: usize,
    /// The text as it was included, or `None` for the input. Lines and columns are counted in this.
    included: Option<B>,
    /// A copy, once `unput` has written over text that was already scanned.
    edited: Option<B>,
    /// How many bytes were inserted at the front of the copy, to make room for `unput`.
    padding: usize,
    /// The fewest bytes that have been left to read when text was added. So many bytes at the end
    /// have never been written over.
    least_unread: Option<usize>,
    /// The cost of all that has been added since `least_unread` last fell.
    spent: u32,
}

/// The input, and the texts that have been included in it. `B` is `String` or `Vec<u8>`.
#[derive(Clone, Default)]
pub struct SourceStack<B> {
    current: OpenSource<B>,
    /// The sources that wait for an included one to end.
    suspended: Vec<(OpenSource<B>, Place)>,
    /// How many texts have been included so far.
    included_count: usize,
    /// What the last action has pushed back or included. The last piece is read first.
    pushed_back: Vec<B>,
    to_include: Vec<B>,
    is_too_deep: bool,
}

impl<B> SourceStack<B> {
    pub fn push_back(&mut self, text: B) {
        self.pushed_back.push(text);
    }

    /// Adds a text to be scanned next. Returns whether it is within `limit` nested includes.
    pub fn include(&mut self, text: B, limit: usize) -> bool {
        self.to_include.push(text);
        self.is_too_deep |= self.suspended.len() + self.to_include.len() > limit;
        !self.is_too_deep
    }
}

impl<B> OpenSource<B> {
    /// Charges `cost` for adding text while `unread` bytes are left, and returns whether the budget
    /// allows it. Progress in the source renews the budget.
    fn can_afford(&mut self, cost: u32, unread: usize) -> bool {
        if self.least_unread.is_none_or(|least| unread < least) {
            self.least_unread = Some(unread);
            self.spent = 0;
            return true;
        }
        self.spent = self.spent.saturating_add(cost);
        self.spent <= MAX_COST_WITHOUT_PROGRESS
    }
}

impl<T, B> Edits<T> for SourceStack<B>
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

    fn outermost_lines(&mut self) -> Option<&mut Lines> {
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

    fn commit(&mut self, input: &T, place: &mut Place, may_step_back: bool) -> AddedText {
        if mem::take(&mut self.is_too_deep) {
            // Going on with the includes that are open could take exponential time.
            self.to_include.clear();
            self.suspended.truncate(1);
            if !self.suspended.is_empty() {
                place.resume_at = Some(self.text(input).length());
            }
        }
        let mut pushed = B::default();
        while let Some(piece) = self.pushed_back.pop() {
            T::append(&mut pushed, &piece);
        }
        let cost = match pushed.length() {
            0 if self.to_include.is_empty() => return AddedText::Nothing,
            0 => COST_OF_INCLUDE,
            length => COST_OF_UNPUT + (length as u64).min(MAX_COST_WITHOUT_PROGRESS.into()) as u32,
        };

        let position = place.position();
        let length = self.text(input).length();
        if !self.current.can_afford(cost, length - position) {
            self.to_include.clear();
            return AddedText::EndlessCycle(length - self.current.least_unread.unwrap_or(0));
        }
        let just_read = &self.text(input).as_ref()[place.start..position];
        if may_step_back && just_read.ends_with((*pushed).as_ref()) {
            return AddedText::StepBackTo(position - pushed.length());
        }
        if pushed.length() > 0 {
            self.pushed_back.push(pushed);
        }
        AddedText::Text
    }

    fn roll_back(&mut self) {
        self.pushed_back.clear();
        self.to_include.clear();
        self.is_too_deep = false;
    }

    fn has_text_to_enter(&self) -> bool {
        !self.pushed_back.is_empty() || !self.to_include.is_empty()
    }

    fn enter(&mut self, input: &T, place: &mut Place, context: LeftContext) {
        if let Some(pushed) = self.pushed_back.pop() {
            let copy = self.current.edited.take();
            let mut copy = copy.unwrap_or_else(|| self.original(input).to_buffer());
            write_pushed_back::<T>(&pushed, &mut copy, &mut self.current.padding, place);
            place.origin = Origin { offset: place.start, context };
            self.current.edited = Some(copy);
        }
        for text in mem::take(&mut self.to_include) {
            self.included_count += 1;
            let inner = OpenSource {
                number: self.included_count,
                included: Some(text),
                ..OpenSource::default()
            };
            let outer = mem::replace(&mut self.current, inner);
            let outer_place = mem::replace(place, Place::at_text_start(0));
            self.suspended.push((outer, Place { start: outer_place.end, kept: 0, ..outer_place }));
        }
    }

    fn leave(&mut self, place: &mut Place) -> bool {
        let Some((outer, outer_place)) = self.suspended.pop() else { return false };
        self.current = outer;
        *place = outer_place;
        true
    }
}

/// Writes `pushed` over the text before `place.end`, and moves to its start. The text that `more`
/// has kept is written before it.
fn write_pushed_back<T: OwnableText + ?Sized>(
    pushed: &T,
    copy: &mut T::Buffer,
    padding: &mut usize,
    place: &mut Place,
) {
    let mut piece = copy.slice(place.start..place.match_start()).unwrap_or(T::EMPTY).to_buffer();
    T::append(&mut piece, pushed);

    // Before the piece there must be room for filler. It replaces the rest of any character that the
    // piece cuts, and hides a newline that would make the piece start a line.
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
    let filler = [b' '; MAX_CHAR_BYTES];
    T::replace(&mut piece, 0..0, T::decode(&filler[..start - first]).text);
    T::replace(copy, first..place.end, &piece);
    place.start = start;
    place.end = start + place.kept;
}
