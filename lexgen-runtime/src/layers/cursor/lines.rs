//! Counts lines and columns lazily. Each count starts from the offset that was last asked for.

use ::core::prelude::v1::{Clone, Default, Fn, From, Iterator, Ord, Some};

use super::engine::tables::is_continuation;
use super::location::{LexerColumns, LexerLocation};

/// The lines and columns that lie before the offset `at` in the window.
#[derive(Clone, Copy, Default)]
struct LineCount {
    at: usize,
    lines: usize,
    /// The width of the last line in each unit, indexed by `LexerColumns`.
    columns: [usize; 3],
}

/// The line counter of one text.
pub struct Lines {
    /// Where counting starts: after a byte-order mark, or after the text that a stream has dropped.
    origin: LineCount,
    last: cache::Cache,
}

impl Clone for Lines {
    fn clone(&self) -> Lines {
        Lines { origin: self.origin, last: cache::Cache::new(self.last()) }
    }
}

impl Lines {
    #[inline(always)]
    pub fn starting_at(at: usize) -> Lines {
        Lines::with_origin(LineCount { at, ..LineCount::default() })
    }

    #[inline(always)]
    fn with_origin(origin: LineCount) -> Lines {
        Lines { origin, last: cache::Cache::new(origin) }
    }

    fn last(&self) -> LineCount {
        self.last.update(self.origin, |last| last)
    }

    /// Counts up to `at`, from the origin or the last count, whichever is nearer.
    fn count(&self, bytes: &[u8], at: usize) -> LineCount {
        let at = at.min(bytes.len()).max(self.origin.at);
        self.last.update(self.origin, |last| {
            let is_origin_nearer = at - self.origin.at < last.at.saturating_sub(at);
            let from = if is_origin_nearer { self.origin } else { last };
            from.moved_to(self.origin, bytes, at)
        })
    }

    pub fn location(&self, bytes: &[u8], at: usize, unit: LexerColumns) -> LexerLocation {
        let count = self.count(bytes, at);
        LexerLocation { line: count.lines + 1, column: count.columns[unit as usize] + 1 }
    }

    /// Takes the last count of `other`, which must be of the same text, if that is nearer to `at`.
    pub fn reuse_if_nearer(&mut self, other: &Lines, at: usize) {
        if other.last().at.abs_diff(at) < self.last().at.abs_diff(at) {
            *self = other.clone();
        }
    }

    /// Moves the origin. Call it before the window loses `dropped` bytes, and after them `invalid`
    /// bytes that count as one column each.
    pub fn discard(&mut self, bytes: &[u8], dropped: usize, invalid: usize) {
        let count = self.count(bytes, dropped);
        let columns = count.columns.map(|column| column + invalid);
        *self = Lines::with_origin(LineCount { at: 0, columns, ..count });
    }
}

impl LineCount {
    /// Returns the count at the offset `to`, which may be before this one or after it.
    fn moved_to(mut self, origin: LineCount, bytes: &[u8], to: usize) -> LineCount {
        if to >= self.at {
            self.add(&bytes[self.at..to]);
            return LineCount { at: to, ..self };
        }
        let passed = &bytes[to..self.at];
        let newlines = count(passed, is_newline);
        if newlines == 0 {
            let back = column_widths(passed);
            self.columns = ::core::array::from_fn(|unit| self.columns[unit] - back[unit]);
        } else {
            let newline = bytes[..to].iter().rposition(|&byte| is_newline(byte));
            self.lines -= newlines;
            self.columns = if newline.is_some() { [0; 3] } else { origin.columns };
            self.add(&bytes[newline.map_or(origin.at, |at| at + 1)..to]);
        }
        LineCount { at: to, ..self }
    }

    /// Counts `bytes` as following the text so far.
    fn add(&mut self, mut bytes: &[u8]) {
        if let Some(last) = bytes.iter().rposition(|&byte| is_newline(byte)) {
            self.lines += 1 + count(&bytes[..last], is_newline);
            self.columns = [0; 3];
            bytes = &bytes[last + 1..];
        }
        let added = column_widths(bytes);
        self.columns = ::core::array::from_fn(|unit| self.columns[unit] + added[unit]);
    }
}

fn is_newline(byte: u8) -> bool {
    byte == b'\n'
}

/// Returns how many of the bytes `is_counted` accepts.
pub fn count(bytes: &[u8], is_counted: impl Fn(u8) -> bool) -> usize {
    // The compiler uses vector instructions only for sums that fit in a byte.
    const SUMMED_AT_ONCE: usize = 192;
    let sum = |chunk: &[u8]| chunk.iter().fold(0_u8, |sum, &byte| sum + u8::from(is_counted(byte)));
    bytes.chunks(SUMMED_AT_ONCE).map(|chunk| usize::from(sum(chunk))).sum()
}

/// Returns the width of `bytes` in each unit, indexed by `LexerColumns`.
pub fn column_widths(bytes: &[u8]) -> [usize; 3] {
    if bytes.is_ascii() {
        return [bytes.len(); 3];
    }
    let characters = count(bytes, |byte| !is_continuation(byte));
    let surrogate_pairs = count(bytes, |byte| byte >= 0xF0);
    [bytes.len(), characters, characters + surrogate_pairs]
}

/// The last count, which can be updated through `&`. One thread has it at a time, and any other
/// counts from the origin.
#[cfg(target_has_atomic = "ptr")]
mod cache {
    use ::core::prelude::v1::{FnOnce, Into, Iterator};
    use ::core::sync::atomic::AtomicUsize;
    use ::core::sync::atomic::Ordering::{Acquire, Relaxed, Release};

    use super::LineCount;

    /// The value of `at` while a thread has the count.
    const IN_USE: usize = usize::MAX;

    pub struct Cache {
        at: AtomicUsize,
        lines: AtomicUsize,
        columns: [AtomicUsize; 3],
    }

    impl Cache {
        #[inline(always)]
        pub fn new(LineCount { at, lines, columns }: LineCount) -> Cache {
            Cache { at: at.into(), lines: lines.into(), columns: columns.map(AtomicUsize::new) }
        }

        /// Applies `change` to the count, and stores and returns the result. If another thread has
        /// the count, `change` is applied to `otherwise` and nothing is stored.
        pub fn update(
            &self,
            otherwise: LineCount,
            change: impl FnOnce(LineCount) -> LineCount,
        ) -> LineCount {
            let at = self.at.swap(IN_USE, Acquire);
            if at == IN_USE {
                return change(otherwise);
            }
            let columns = self.columns.each_ref().map(|column| column.load(Relaxed));
            let count = change(LineCount { at, lines: self.lines.load(Relaxed), columns });
            self.lines.store(count.lines, Relaxed);
            for (column, width) in self.columns.iter().zip(count.columns) {
                column.store(width, Relaxed);
            }
            self.at.store(count.at, Release);
            count
        }
    }
}

/// On a processor that cannot swap atomically, a scanner is not `Sync`.
#[cfg(not(target_has_atomic = "ptr"))]
mod cache {
    use ::core::prelude::v1::{FnOnce, Into};

    use super::LineCount;

    pub struct Cache(::core::cell::Cell<LineCount>);

    impl Cache {
        pub fn new(count: LineCount) -> Cache {
            Cache(count.into())
        }

        pub fn update(
            &self,
            _: LineCount,
            change: impl FnOnce(LineCount) -> LineCount,
        ) -> LineCount {
            self.0.update(change);
            self.0.get()
        }
    }
}
