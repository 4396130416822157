//! The window on an input that arrives in chunks.

extern crate alloc;

use ::core::mem;
use ::core::prelude::v1::{None, Sized, Some};

use self::alloc::vec::Vec;
use super::buffer::OwnableText;
use super::config::{Config, DroppedOpenings};
use super::engine::tables::LeftContext;
use super::engine::window::{Origin, WindowEdge};
use super::place::Place;
use super::stepping::{Cursor, Phase};
use super::text::{BYTE_ORDER_MARK, Text};

/// The default limit on one attempt at a match: 128 MiB, if a `usize` can hold that.
const DEFAULT_TOKEN_LIMIT: usize =
    if usize::BITS > 27 { 1 << (27 % usize::BITS) } else { usize::MAX };

/// The input that has arrived and has not been dropped. `B` is `String` or `Vec<u8>`. Every method
/// must be given the same cursor.
#[derive(Clone, Default)]
pub struct Stream<B> {
    window: B,
    /// Bytes that cannot go in the window yet: part of a character, or what follows invalid UTF-8.
    held_back: Vec<u8>,
    /// How many of the first held-back bytes have since been moved to the window, or dropped.
    released: usize,
    has_ended: bool,
}

impl<Cfg: Config> Cursor<Cfg> {
    /// Returns a cursor at the start of a stream.
    pub fn for_stream(config: Cfg) -> Self {
        let mut cursor = Cursor::new(config, Cfg::Text::EMPTY);
        cursor.edge = WindowEdge::More;
        cursor.set_token_limit(DEFAULT_TOKEN_LIMIT);
        cursor
    }

    pub fn set_token_limit(&mut self, bytes: usize) {
        self.matcher.set_limit(bytes);
    }

    /// After a step has returned `Step::Nothing`, returns whether more input would let the scan go
    /// on.
    pub fn awaits_input(&self) -> bool {
        self.edge == WindowEdge::More && !self.is_done()
    }
}

impl<T, B> Stream<B>
where
    T: OwnableText<Buffer = B> + ?Sized,
    B: ::core::ops::Deref<Target = T>,
{
    #[inline(always)]
    pub fn window(&self) -> &T {
        &self.window
    }

    /// Returns the offset just past all the input so far.
    pub fn received<Cfg: Config>(&self, cursor: &Cursor<Cfg>) -> usize {
        cursor.base + self.window.length() + self.held_back().len()
    }

    /// Returns the bytes that have arrived after the window.
    pub fn held_back(&self) -> &[u8] {
        &self.held_back[self.released..]
    }

    /// Returns all the bytes that have arrived after the last match.
    pub fn unscanned<Cfg: Config>(&self, cursor: &Cursor<Cfg>) -> Vec<u8> {
        let mut bytes = [(*self.window).as_ref(), self.held_back()].concat();
        let is_in_run = cursor.phase == Phase::InUnmatchedRun;
        bytes.split_off(if is_in_run {
            cursor.place.match_start()
        } else {
            cursor.place.position()
        })
    }

    /// Adds input. A chunk may end anywhere, inside a character too.
    pub fn feed<Cfg: Config<Text = T>>(&mut self, cursor: &mut Cursor<Cfg>, chunk: &[u8]) {
        if self.has_ended {
            return;
        }
        // Scanned text is dropped only when it is at least as long as the text that then has to be
        // moved. That keeps the total cost of moving linear.
        let mut scanned = cursor.place.start;
        // The location of a `\n` is counted from the `\r` before it, so that has to stay.
        if Cfg::COUNTS_LINES && (*self.window).as_ref()[..scanned].ends_with(b"\r") {
            scanned -= 1;
        }
        if scanned > 0 && scanned >= self.window.length() - scanned {
            self.discard(cursor, scanned, 0);
        }
        if self.held_back.is_empty() && !self.awaits_byte_order_mark(cursor) {
            let taken = self.decode(cursor, chunk);
            self.held_back.extend_from_slice(&chunk[taken..]);
        } else {
            self.held_back.extend_from_slice(chunk);
            self.release(cursor);
        }
    }

    /// Marks the end of the input.
    pub fn finish<Cfg: Config<Text = T>>(&mut self, cursor: &mut Cursor<Cfg>) {
        self.has_ended = true;
        self.release(cursor);
    }

    /// Drops any invalid bytes that the last step has reported. Call it before each step.
    #[inline(always)]
    pub fn drop_reported_bytes<Cfg: Config<Text = T>>(&mut self, cursor: &mut Cursor<Cfg>) {
        if cursor.place.end > self.window.length() {
            self.drop_invalid_bytes(cursor);
        }
    }

    #[cold]
    fn drop_invalid_bytes<Cfg: Config<Text = T>>(&mut self, cursor: &mut Cursor<Cfg>) {
        let invalid = cursor.place.end - self.window.length();
        self.discard(cursor, self.window.length(), invalid);
        self.released += invalid;
        cursor.matcher.invalidate();
        cursor.edge = WindowEdge::More;
        self.release(cursor);
    }

    /// Returns whether the input may yet turn out to start with a byte-order mark that is to be
    /// skipped.
    fn awaits_byte_order_mark<Cfg: Config>(&self, cursor: &Cursor<Cfg>) -> bool {
        cursor.config.skips_byte_order_mark() && cursor.base == 0 && self.window.length() == 0
    }

    /// Appends the valid prefix of `bytes` to the window, and returns its length.
    fn decode<Cfg: Config>(&mut self, cursor: &mut Cursor<Cfg>, bytes: &[u8]) -> usize {
        let decoded = T::decode(bytes);
        T::append(&mut self.window, decoded.text);
        let left = bytes.len() - decoded.text.length();
        let cut_short = (self.has_ended && left > 0).then_some(left);
        cursor.edge = match decoded.invalid.or(cut_short) {
            Some(length) => WindowEdge::Invalid(length as u8),
            None if self.has_ended => WindowEdge::End,
            None => WindowEdge::More,
        };
        cursor.interrupt();
        decoded.text.length()
    }

    /// Moves as much as is valid from `held_back` to the window.
    fn release<Cfg: Config>(&mut self, cursor: &mut Cursor<Cfg>) {
        if let WindowEdge::Invalid(_) = cursor.edge {
            return;
        }
        if self.awaits_byte_order_mark(cursor) {
            if self.held_back.starts_with(BYTE_ORDER_MARK) {
                self.released = BYTE_ORDER_MARK.len();
                cursor.base = BYTE_ORDER_MARK.len();
            } else if BYTE_ORDER_MARK.starts_with(&self.held_back) && !self.has_ended {
                return;
            }
        }
        let held_back = mem::take(&mut self.held_back);
        self.released += self.decode(cursor, &held_back[self.released..]);
        self.held_back = held_back;
        // Waiting until half of the bytes can go keeps a long run of invalid bytes from taking
        // quadratic time.
        if self.released >= self.held_back.len() - self.released {
            self.held_back.drain(..mem::take(&mut self.released));
        }
    }

    /// Drops the first `length` bytes of the window, and then `invalid` bytes that follow it.
    fn discard<Cfg: Config<Text = T>>(
        &mut self,
        cursor: &mut Cursor<Cfg>,
        length: usize,
        invalid: usize,
    ) {
        let bytes = (*self.window).as_ref();
        Cfg::DroppedOpenings::before_dropping(cursor, bytes, length);
        let context = match invalid {
            0 => cursor.left_context(&self.window, length),
            _ => LeftContext::WITHIN_LINE,
        };
        let Place { start, end, origin, lines, .. } = &mut cursor.place;
        if Cfg::COUNTS_LINES {
            lines.discard(bytes, length, invalid, cursor.config.line_rules());
        }
        *origin = Origin { offset: 0, context };
        *start -= length;
        *end -= length + invalid;
        cursor.base += length + invalid;
        cursor.matcher.discard(&cursor.config, bytes, length);
        cursor.interrupt();
        T::replace(&mut self.window, 0..length, T::EMPTY);
    }
}
