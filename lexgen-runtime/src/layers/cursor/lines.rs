//! Counts lines and columns only when they are asked for, from where they were last asked for.

use ::core::prelude::v1::{Clone, Default, Fn, From, Iterator, Ord, Some};

use super::engine::tables::is_continuation;
use super::location::{LexerColumns, LexerLocation};

/// What lies before an offset in the window.
#[derive(Clone, Copy, Default)]
struct Count {
    at: usize,
    lines: usize,
    /// On the last line, by `LexerColumns`.
    columns: [usize; 3],
}

pub struct Lines {
    /// Where counting starts: after a byte-order mark, or after the text that a stream has dropped.
    origin: Count,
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
        Lines::with_origin(Count { at, ..Count::default() })
    }

    #[inline(always)]
    fn with_origin(origin: Count) -> Lines {
        Lines { origin, last: cache::Cache::new(origin) }
    }

    fn last(&self) -> Count {
        self.last.update(self.origin, |last| last)
    }

    fn count(&self, bytes: &[u8], at: usize) -> Count {
        let at = at.min(bytes.len()).max(self.origin.at);
        self.last.update(self.origin, |last| {
            let is_origin_nearer = at - self.origin.at < last.at.saturating_sub(at);
            let from = if is_origin_nearer { self.origin } else { last };
            from.moved(self.origin, bytes, at)
        })
    }

    pub fn location(&self, bytes: &[u8], at: usize, unit: LexerColumns) -> LexerLocation {
        let count = self.count(bytes, at);
        LexerLocation { line: count.lines + 1, column: count.columns[unit as usize] + 1 }
    }

    /// Takes the last count of `other`, which is of the same text, if that is nearer to `at`.
    pub fn learn_from(&mut self, other: &Lines, at: usize) {
        if other.last().at.abs_diff(at) < self.last().at.abs_diff(at) {
            *self = other.clone();
        }
    }

    /// The window is about to lose `dropped`, and then `invalid` bytes that are a column each.
    pub fn discard(&mut self, bytes: &[u8], dropped: usize, invalid: usize) {
        let count = self.count(bytes, dropped);
        let columns = count.columns.map(|column| column + invalid);
        *self = Lines::with_origin(Count { at: 0, columns, ..count });
    }
}

impl Count {
    fn moved(mut self, origin: Count, bytes: &[u8], to: usize) -> Count {
        if to >= self.at {
            self.add(&bytes[self.at..to]);
            return Count { at: to, ..self };
        }
        let passed = &bytes[to..self.at];
        let newlines = count(passed, is_newline);
        if newlines == 0 {
            let back = widths(passed);
            self.columns = ::core::array::from_fn(|unit| self.columns[unit] - back[unit]);
        } else {
            let newline = bytes[..to].iter().rposition(|&byte| is_newline(byte));
            self.lines -= newlines;
            self.columns = if newline.is_some() { [0; 3] } else { origin.columns };
            self.add(&bytes[newline.map_or(origin.at, |at| at + 1)..to]);
        }
        Count { at: to, ..self }
    }

    fn add(&mut self, mut bytes: &[u8]) {
        if let Some(last) = bytes.iter().rposition(|&byte| is_newline(byte)) {
            self.lines += 1 + count(&bytes[..last], is_newline);
            self.columns = [0; 3];
            bytes = &bytes[last + 1..];
        }
        let added = widths(bytes);
        self.columns = ::core::array::from_fn(|unit| self.columns[unit] + added[unit]);
    }
}

fn is_newline(byte: u8) -> bool {
    byte == b'\n'
}

pub fn count(bytes: &[u8], is_counted: impl Fn(u8) -> bool) -> usize {
    // Sums that fit a byte are what the compiler turns into vector instructions.
    const SUMMED_AT_ONCE: usize = 192;
    let sum = |chunk: &[u8]| chunk.iter().fold(0_u8, |sum, &byte| sum + u8::from(is_counted(byte)));
    bytes.chunks(SUMMED_AT_ONCE).map(|chunk| usize::from(sum(chunk))).sum()
}

pub fn widths(bytes: &[u8]) -> [usize; 3] {
    if bytes.is_ascii() {
        return [bytes.len(); 3];
    }
    let characters = count(bytes, |byte| !is_continuation(byte));
    let surrogate_pairs = count(bytes, |byte| byte >= 0xF0);
    [bytes.len(), characters, characters + surrogate_pairs]
}

/// A count that can be changed through `&`, by one thread at a time. Others go without it.
#[cfg(target_has_atomic = "ptr")]
mod cache {
    use ::core::prelude::v1::{FnOnce, Into, Iterator};
    use ::core::sync::atomic::AtomicUsize;
    use ::core::sync::atomic::Ordering::{Acquire, Relaxed, Release};

    use super::Count;

    /// In place of the offset, while a thread has the count.
    const IN_USE: usize = usize::MAX;

    pub struct Cache {
        at: AtomicUsize,
        lines: AtomicUsize,
        columns: [AtomicUsize; 3],
    }

    impl Cache {
        #[inline(always)]
        pub fn new(Count { at, lines, columns }: Count) -> Cache {
            Cache { at: at.into(), lines: lines.into(), columns: columns.map(AtomicUsize::new) }
        }

        pub fn update(&self, otherwise: Count, change: impl FnOnce(Count) -> Count) -> Count {
            let at = self.at.swap(IN_USE, Acquire);
            if at == IN_USE {
                return change(otherwise);
            }
            let columns = self.columns.each_ref().map(|column| column.load(Relaxed));
            let count = change(Count { at, lines: self.lines.load(Relaxed), columns });
            self.lines.store(count.lines, Relaxed);
            self.columns.iter().zip(count.columns).for_each(|(old, new)| old.store(new, Relaxed));
            self.at.store(count.at, Release);
            count
        }
    }
}

/// On a processor that cannot swap atomically, a scanner is not `Sync`.
#[cfg(not(target_has_atomic = "ptr"))]
mod cache {
    use ::core::prelude::v1::{FnOnce, Into};

    use super::Count;

    pub struct Cache(::core::cell::Cell<Count>);

    impl Cache {
        pub fn new(count: Count) -> Cache {
            Cache(count.into())
        }

        pub fn update(&self, _: Count, change: impl FnOnce(Count) -> Count) -> Count {
            self.0.update(change);
            self.0.get()
        }
    }
}
