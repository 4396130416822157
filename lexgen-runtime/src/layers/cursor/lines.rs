//! Counts lines and columns lazily. Each count starts from the offset that was last asked for.

use ::core::prelude::v1::{Clone, Default, From, Iterator, None, Option, Ord, Some};

use super::extent::{Extent, LineRules, Preceding};
use super::location::{LexerColumns, LexerLocation};

/// The lines and columns that lie before the offset `at` in the window.
#[derive(Clone, Copy, Default)]
struct LineCount {
    at: usize,
    lines: usize,
    /// The width of the last line in each unit, indexed by `LexerColumns`.
    columns: [usize; 3],
}

impl LineCount {
    /// Returns the count at an earlier offset of the same line, given the `widths` of the text between.
    fn back_to(self, at: usize, widths: [usize; 3]) -> LineCount {
        let columns = ::core::array::from_fn(|unit| self.columns[unit] - widths[unit]);
        LineCount { at, columns, ..self }
    }
}

/// The line counter of one text. Each method has to be given the same rules.
pub struct Lines {
    /// Where counting starts: after a byte-order mark, or after the text that a stream has dropped.
    origin: LineCount,
    before_origin: Preceding,
    last: cache::Cache,
}

impl Clone for Lines {
    fn clone(&self) -> Lines {
        Lines { last: cache::Cache::new(self.last()), ..*self }
    }
}

impl Lines {
    #[inline(always)]
    pub fn starting_at(at: usize) -> Lines {
        Lines::with_origin(LineCount { at, ..LineCount::default() }, Preceding::default())
    }

    #[inline(always)]
    fn with_origin(origin: LineCount, before_origin: Preceding) -> Lines {
        Lines { origin, before_origin, last: cache::Cache::new(origin) }
    }

    fn last(&self) -> LineCount {
        self.last.update(self.origin, |last| last)
    }

    #[inline]
    pub fn location(
        &self,
        bytes: &[u8],
        at: usize,
        unit: LexerColumns,
        rules: LineRules,
    ) -> LexerLocation {
        let is_in_line_end = at > self.origin.at && rules.ends.is_split_by(bytes.get(at - 1..=at));
        let into_line_end = usize::from(is_in_line_end);
        let count = self.count(bytes, at - into_line_end, rules);
        let column = count.columns[unit as usize] + into_line_end + 1;
        LexerLocation { line: count.lines + 1, column }
    }

    /// Takes the last count of `other`, which must be of the same text, if that is nearer to `at`.
    pub fn reuse_if_nearer(&mut self, other: &Lines, at: usize) {
        if other.last().at.abs_diff(at) < self.last().at.abs_diff(at) {
            *self = other.clone();
        }
    }

    /// Moves the origin. Call it before the window loses `dropped` bytes, and after them `invalid`
    /// bytes that count as one column each.
    pub fn discard(&mut self, bytes: &[u8], dropped: usize, invalid: usize, rules: LineRules) {
        let count = self.count(bytes, dropped, rules);
        let columns = count.columns.map(|column| column + invalid);
        let preceding =
            if invalid > 0 { Preceding::default() } else { self.preceding(bytes, count.at) };
        *self = Lines::with_origin(LineCount { at: 0, columns, ..count }, preceding);
    }

    /// Counts up to `at`, from the origin or the last count, whichever is nearer.
    #[inline]
    fn count(&self, bytes: &[u8], at: usize, rules: LineRules) -> LineCount {
        let at = at.min(bytes.len()).max(self.origin.at);
        self.last.update(self.origin, |last| {
            let is_origin_nearer = at - self.origin.at < last.at.saturating_sub(at);
            let from = if is_origin_nearer { self.origin } else { last };
            if at >= from.at {
                self.count_forward(from, bytes, at, rules)
            } else {
                self.count_back(from, bytes, at, rules)
            }
        })
    }

    fn preceding(&self, bytes: &[u8], at: usize) -> Preceding {
        self.before_origin.followed_by(&bytes[self.origin.at..at])
    }

    #[inline]
    fn count_forward(
        &self,
        from: LineCount,
        bytes: &[u8],
        to: usize,
        rules: LineRules,
    ) -> LineCount {
        let mut total = Extent { lines: from.lines, columns: from.columns, first_tab: None };
        total.add(&Extent::new(self.preceding(bytes, from.at), &bytes[from.at..to], rules));
        LineCount { at: to, lines: total.lines, columns: total.settled_columns() }
    }

    fn count_back(&self, from: LineCount, bytes: &[u8], to: usize, rules: LineRules) -> LineCount {
        let passed = Extent::new(self.preceding(bytes, to), &bytes[to..from.at], rules);
        if passed.lines == 0 && passed.first_tab.is_none() {
            return from.back_to(to, passed.columns);
        }
        // A line end or a tab hides the column before it, so it is measured from an earlier place.
        if let Some(stop) = self.tab_stop_before(from, bytes, to, rules) {
            return self.count_forward(stop, bytes, to, rules);
        }
        let before = &bytes[self.origin.at..to];
        let line_start = match rules.ends.last_line_start(self.before_origin, before) {
            Some(offset) => LineCount {
                at: self.origin.at + offset,
                lines: from.lines - passed.lines,
                columns: [0; 3],
            },
            None => self.origin,
        };
        self.count_forward(line_start, bytes, to, rules)
    }

    /// Returns the count just after the last tab before `to`, if that tab is on the line of `from`.
    ///
    /// Text that starts at a tab stop is as wide as if it started a line, so it can be subtracted.
    fn tab_stop_before(
        &self,
        from: LineCount,
        bytes: &[u8],
        to: usize,
        rules: LineRules,
    ) -> Option<LineCount> {
        let before = &bytes[self.origin.at..to];
        let index =
            before.iter().rposition(|&byte| ::core::matches!(byte, b'\t' | b'\n' | b'\r'))?;
        let stop = self.origin.at + index + 1;
        let passed = Extent::new(self.preceding(bytes, stop), &bytes[stop..from.at], rules);
        let is_on_line = before[index] == b'\t' && passed.lines == 0;
        is_on_line.then(|| from.back_to(stop, passed.settled_columns()))
    }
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
