//! Measures a stretch of text in lines and columns, in a form that can be added up.

use ::core::prelude::v1::{Default, Fn, From, Iterator, None, Option, Some};

use super::engine::tables::is_continuation;
use super::location::{LexerColumns, LexerLocation};

const CHARS: usize = LexerColumns::Chars as usize;

/// What ends a line. The two bytes of `\r\n` are always one line end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LineEnds {
    /// Only `\n`.
    #[default]
    Lf,
    /// Also `\r`, as in the Language Server Protocol.
    Lsp,
    /// Also a vertical tab, a form feed, U+0085, U+2028 and U+2029, as in the Unicode Standard.
    Unicode,
}

/// How lines and columns are counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineRules {
    pub ends: LineEnds,
    /// The distance between tab stops, for columns that count characters.
    pub tab_width: u8,
}

impl LineRules {
    pub const PLAIN: LineRules = LineRules { ends: LineEnds::Lf, tab_width: 1 };
}

/// The last two bytes before a stretch of text. A line end can have three, and start in those.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Preceding([u8; 2]);

impl Preceding {
    pub fn last(self) -> u8 {
        self.0[1]
    }

    /// Returns what precedes the text after `bytes`.
    pub fn followed_by(self, bytes: &[u8]) -> Preceding {
        match *bytes {
            [] => self,
            [only] => Preceding([self.0[1], only]),
            [.., first, second] => Preceding([first, second]),
        }
    }
}

impl LineEnds {
    /// Returns whether `byte` ends a line. A `\r\n` does so at its `\r`.
    #[inline(always)]
    fn is_line_end(self, Preceding(before): Preceding, byte: u8) -> bool {
        let is_lsp_end = byte == b'\r' || (byte == b'\n' && before[1] != b'\r');
        match self {
            LineEnds::Lf => byte == b'\n',
            LineEnds::Lsp => is_lsp_end,
            LineEnds::Unicode => {
                is_lsp_end
                    || ::core::matches!(
                        (before, byte),
                        (_, 0x0B | 0x0C) | ([_, 0xC2], 0x85) | ([0xE2, 0x80], 0xA8 | 0xA9)
                    )
            }
        }
    }

    /// Returns whether an offset with these two bytes around it is inside a line end that counts from its
    /// first byte. Such an offset is still on the line that is ending.
    #[inline(always)]
    pub fn is_split_by(self, around: Option<&[u8]>) -> bool {
        self != LineEnds::Lf && around == Some(b"\r\n")
    }

    /// Returns the simplest kind of line ends that gives the same lines in `bytes`.
    pub fn simplest_for(self, preceding: Preceding, bytes: &[u8]) -> LineEnds {
        let has_other_ends = match self {
            LineEnds::Lf => false,
            LineEnds::Lsp => count(bytes, |byte| byte == b'\r') > 0,
            LineEnds::Unicode => {
                count(bytes, |byte| ::core::matches!(byte, 0x0B..=0x0D | 0x85 | 0xA8 | 0xA9)) > 0
            }
        };
        if has_other_ends || (self != LineEnds::Lf && preceding.last() == b'\r') {
            self
        } else {
            LineEnds::Lf
        }
    }

    fn count_in(self, preceding: Preceding, bytes: &[u8]) -> usize {
        if self == LineEnds::Lf {
            return count(bytes, |byte| byte == b'\n');
        }
        let is_end = |&at: &usize| self.is_line_end(preceding.followed_by(&bytes[..at]), bytes[at]);
        // Few bytes can end a line, so testing for those first is much quicker.
        let may_be_end = |&at: &usize| !(b' '..=b'~').contains(&bytes[at]);
        (0..bytes.len()).filter(may_be_end).filter(is_end).count()
    }

    /// Returns where the last line of `bytes` starts, unless it starts before them.
    pub fn last_line_start(self, preceding: Preceding, bytes: &[u8]) -> Option<usize> {
        let is_before_line = |&at: &usize| {
            bytes[at] == b'\n' || self.is_line_end(preceding.followed_by(&bytes[..at]), bytes[at])
        };
        Some((0..bytes.len()).rev().find(is_before_line)? + 1)
    }
}

/// The number of line ends in a text, and the width of its last line.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    pub lines: usize,
    /// The width in each unit, indexed by `LexerColumns`. After a tab, the width in characters is
    /// measured from the stop that the first tab leads to.
    pub columns: [usize; 3],
    /// Which stop that is depends on where the line starts, so it is not settled before `add`.
    pub first_tab: Option<Tab>,
}

#[derive(Clone, Copy)]
pub struct Tab {
    characters_before: usize,
    width: u8,
}

impl Tab {
    /// Returns the stop that the tab leads to, if `column` characters come before the text that has it.
    fn stop_from(self, column: usize) -> usize {
        (column + self.characters_before + 1).next_multiple_of(usize::from(self.width))
    }
}

impl Extent {
    #[inline]
    pub fn new(preceding: Preceding, bytes: &[u8], rules: LineRules) -> Extent {
        let ends = rules.ends.simplest_for(preceding, bytes);
        let (whole_lines, last_line) =
            bytes.split_at(ends.last_line_start(preceding, bytes).unwrap_or(0));
        let lines = ends.count_in(preceding, whole_lines);
        let mut extent = Extent { lines, columns: column_widths(last_line), first_tab: None };
        if rules.tab_width > 1 {
            extent.measure_tabs(last_line, rules.tab_width);
        }
        extent
    }

    fn measure_tabs(&mut self, line: &[u8], width: u8) {
        let mut fields = line.split(|&byte| byte == b'\t').map(|field| column_widths(field)[CHARS]);
        let (Some(characters_before), Some(mut column)) = (fields.next(), fields.next()) else {
            return;
        };
        for characters in fields {
            column = Tab { characters_before: 0, width }.stop_from(column) + characters;
        }
        self.first_tab = Some(Tab { characters_before, width });
        self.columns[CHARS] = column;
    }

    /// Appends the extent of the text that follows.
    pub fn add(&mut self, next: &Extent) {
        if next.lines > 0 {
            *self = Extent { lines: self.lines + next.lines, ..*next };
            return;
        }
        if let Some(tab) = next.first_tab {
            let characters = self.columns[CHARS];
            if self.first_tab.is_some() {
                self.columns[CHARS] = tab.stop_from(characters);
            } else {
                self.first_tab =
                    Some(Tab { characters_before: characters + tab.characters_before, ..tab });
                self.columns[CHARS] = 0;
            }
        }
        self.columns = ::core::array::from_fn(|unit| self.columns[unit] + next.columns[unit]);
    }

    /// Returns the width of the last line in each unit, if the text starts a line.
    pub fn settled_columns(&self) -> [usize; 3] {
        let mut columns = self.columns;
        columns[CHARS] += self.first_tab.map_or(0, |tab| tab.stop_from(0));
        columns
    }

    /// Returns the line and column of the end of the text, if it starts at the first of each.
    pub fn location(&self, unit: LexerColumns) -> LexerLocation {
        LexerLocation { line: self.lines + 1, column: self.settled_columns()[unit as usize] + 1 }
    }
}

/// Returns how many of the bytes `is_counted` accepts.
fn count(bytes: &[u8], is_counted: impl Fn(u8) -> bool) -> usize {
    // The compiler uses vector instructions only for sums that fit in a byte.
    const SUMMED_AT_ONCE: usize = 192;
    let sum = |chunk: &[u8]| chunk.iter().fold(0_u8, |sum, &byte| sum + u8::from(is_counted(byte)));
    bytes.chunks(SUMMED_AT_ONCE).map(|chunk| usize::from(sum(chunk))).sum()
}

/// Returns the width of `bytes` in each unit, indexed by `LexerColumns`. A tab counts as one.
fn column_widths(bytes: &[u8]) -> [usize; 3] {
    if bytes.is_ascii() {
        return [bytes.len(); 3];
    }
    let characters = count(bytes, |byte| !is_continuation(byte));
    let surrogate_pairs = count(bytes, |byte| byte >= 0xF0);
    [bytes.len(), characters, characters + surrogate_pairs]
}
