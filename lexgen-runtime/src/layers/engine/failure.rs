//! Works out from the tables why no rule matches: where the attempt got stuck, and what it expected.

use ::core::fmt;
use ::core::prelude::v1::{Fn, From, Iterator, None, Ok, Option, Some};

use super::attempt::Attempt;
use super::automaton::Automaton;
use super::ids::{ClassId, ModeId, StateId};
use super::tables::{Accept, LEAF_BIAS, PAGE_BIAS, Tables, WideClasses};
use super::window::{Window, WindowEdge};

/// A message lists no more ranges and characters than these.
const MAX_RANGES: usize = 12;
const MAX_CHARACTERS: u32 = 80;

/// Why no rule matches. It displays as, for example, ``expected `"`, found the end of the line``.
#[derive(Clone, PartialEq, Eq)]
pub struct LexerFailure {
    /// Where the attempt at a match could go no further, in bytes from the start of the input.
    pub offset: usize,
    /// This is `None` if not even the first character fits, and too many others would have.
    expected: Option<CharacterList>,
    found: Found,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Found {
    Character(Character),
    EndOfInput,
    InvalidUtf8,
}

/// A Unicode scalar value, or a byte in a scanner of bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Character {
    code: u32,
    is_text: bool,
}

/// The first few characters of a set, in ascending order.
#[derive(Clone, Debug, PartialEq, Eq)]
struct CharacterList {
    /// The first and the last character of each range.
    ranges: [(u32, u32); MAX_RANGES],
    range_count: usize,
    character_count: u32,
    is_complete: bool,
    is_text: bool,
}

/// Explains the attempt at `start` in `window`. The caller has to convert the offset to one in the input.
///
/// This is a free function because every method of `LexerFailure` is visible to users.
pub fn explain_failure<A: Automaton>(
    automaton: &A,
    window: Window<'_>,
    start: usize,
    mode: ModeId,
) -> Option<LexerFailure> {
    let tables = automaton.tables();
    let attempt = Attempt::until_stuck(automaton, window, start, mode)?;
    let (at, expected) = if attempt.state == StateId::DEAD {
        let first = CharacterList::leading_from(tables, attempt.start_state, &|_| true);
        (start, first.is_short().then_some(first))
    } else {
        (attempt.end, Some(expected_in(tables, attempt.state)))
    };
    Some(LexerFailure { offset: at, expected, found: Found::at(tables, window, at) })
}

/// Returns the characters that could come next in `state`.
///
/// Inside a string almost any character could, and a list of them would not help. So if there are many,
/// it returns those that would complete a match, or else those that lead out of the state's loop.
fn expected_in(tables: &Tables<'_>, state: StateId) -> CharacterList {
    let all = CharacterList::leading_from(tables, state, &|_| true);
    if all.is_complete {
        return all;
    }
    let completing = CharacterList::leading_from(tables, state, &|next| {
        tables.info(next).accept() != Accept::NONE
    });
    if completing.is_short() {
        return completing;
    }
    let leaving = CharacterList::leading_from(tables, state, &|next| next != state);
    if leaving.is_short() { leaving } else { all }
}

impl CharacterList {
    /// Lists the characters that lead from `state` to a live state that `is_wanted`.
    fn leading_from(
        tables: &Tables<'_>,
        state: StateId,
        is_wanted: &dyn Fn(StateId) -> bool,
    ) -> CharacterList {
        let mut list = CharacterList {
            ranges: [(0, 0); MAX_RANGES],
            range_count: 0,
            character_count: 0,
            is_complete: true,
            is_text: tables.is_text,
        };
        let is_member = |class: ClassId| {
            let next = tables.next(state, class);
            next != StateId::DEAD && is_wanted(next)
        };
        for byte in 0..=if tables.is_text { 0x7F } else { u8::MAX } {
            if is_member(ClassId(tables.narrow_classes.get(usize::from(byte)))) {
                list.add(u32::from(byte));
            }
        }
        if tables.is_text {
            list.add_wide(tables.wide_classes, &is_member);
        }
        list
    }

    fn add_wide(&mut self, classes: WideClasses<'_>, is_member: &dyn Fn(ClassId) -> bool) {
        let (roots, pages, leaves) = match classes {
            WideClasses::One(class) => {
                self.is_complete &= !is_member(class);
                return;
            }
            WideClasses::Trie { roots, pages, leaves } => (roots, pages, leaves),
        };
        // A page has 64 leaves of 64 characters. Most of each repeat the one before, and need no second look.
        let mut page_without_members = None;
        let mut leaf_without_members = None;
        for page_start in (0..=u32::from(char::MAX)).step_by(64 * 64) {
            let page = roots.get((page_start >> 12) as usize) as usize;
            if page_without_members == Some(page) {
                continue;
            }
            page_without_members = Some(page);
            for first in (page_start..page_start + 64 * 64).step_by(64) {
                if first < 0x80 || char::from_u32(first).is_none() {
                    // Another page with these leaves would have characters here.
                    page_without_members = None;
                    continue;
                }
                let leaf = (pages.get(64 * page + (first >> 6) as usize % 64) - PAGE_BIAS) as usize;
                if leaf_without_members == Some(leaf) {
                    continue;
                }
                leaf_without_members = Some(leaf);
                for index in 0..64 {
                    if is_member(ClassId(leaves.get(leaf + index as usize) - LEAF_BIAS)) {
                        self.add(first + index);
                        page_without_members = None;
                        leaf_without_members = None;
                    }
                }
                if !self.is_complete {
                    return;
                }
            }
        }
    }

    /// Adds a character that is above all those so far, if there is room.
    fn add(&mut self, code: u32) {
        self.character_count += 1;
        self.is_complete &= self.character_count <= MAX_CHARACTERS;
        match self.ranges[..self.range_count].last_mut() {
            Some((_, last)) if *last + 1 == code => *last = code,
            _ if self.range_count == MAX_RANGES || !self.is_complete => self.is_complete = false,
            _ => {
                self.ranges[self.range_count] = (code, code);
                self.range_count += 1;
            }
        }
    }

    fn displays(&self, code: u32) -> bool {
        self.ranges_to_display().any(|(first, last)| (first..=last).contains(&code))
    }

    fn is_short(&self) -> bool {
        self.is_complete && self.range_count > 0
    }

    /// Returns the ranges that a message shows, with each short one taken apart.
    ///
    /// Of a large set it shows only the ASCII, and nothing at all of one like `[^"]`, which starts at NUL.
    fn ranges_to_display(&self) -> impl Iterator<Item = (u32, u32)> + '_ {
        let is_negated = self.ranges[0].0 == 0;
        let is_shown =
            move |&&(_, last): &&(u32, u32)| self.is_complete || (!is_negated && last < 0x80);
        self.ranges[..self.range_count].iter().filter(is_shown).copied().flat_map(split_if_short)
    }
}

/// Returns each character of a range of three or fewer as a range of its own, and any other range whole.
fn split_if_short((first, last): (u32, u32)) -> impl Iterator<Item = (u32, u32)> {
    let piece_length = if last - first > 2 { last - first + 1 } else { 1 };
    (first..=last).step_by(piece_length as usize).map(move |code| (code, code + piece_length - 1))
}

impl Found {
    fn at(tables: &Tables<'_>, window: Window<'_>, at: usize) -> Found {
        let Some(character) = tables.classify_at(window.bytes, at) else {
            let is_invalid = ::core::matches!(window.edge, WindowEdge::Invalid(_));
            return if is_invalid { Found::InvalidUtf8 } else { Found::EndOfInput };
        };
        let bytes = &window.bytes[at..at + character.length];
        let decoded = str::from_utf8(bytes).ok().and_then(|text| text.chars().next());
        let code = decoded.map_or(u32::from(bytes[0]), u32::from);
        Found::Character(Character { code, is_text: tables.is_text })
    }
}

impl fmt::Display for LexerFailure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("expected ")?;
        match &self.expected {
            Some(list) if list.ranges_to_display().next().is_some() => fmt::Display::fmt(list, f)?,
            Some(_) if self.found == Found::EndOfInput => f.write_str("more text")?,
            Some(_) => f.write_str("a different character")?,
            None => f.write_str("the start of a token")?,
        }
        f.write_str(", found ")?;
        // Where one line end is expected, the reader has to be told that it is the other.
        let expects_line_end =
            self.expected.as_ref().is_some_and(|list| list.displays(0x0A) || list.displays(0x0D));
        match self.found {
            Found::Character(Character { code: 0x0A | 0x0D, .. }) if !expects_line_end => {
                f.write_str("the end of the line")
            }
            Found::Character(character) => fmt::Display::fmt(&character, f),
            Found::EndOfInput => f.write_str("the end of the input"),
            Found::InvalidUtf8 => f.write_str("bytes that are not UTF-8"),
        }
    }
}

impl fmt::Debug for LexerFailure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let offset = self.offset;
        ::core::write!(f, "LexerFailure(at {offset}: {self})")
    }
}

impl ::core::error::Error for LexerFailure {}

impl fmt::Display for CharacterList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = self.ranges_to_display().count();
        for (index, (first, last)) in self.ranges_to_display().enumerate() {
            if index > 0 {
                f.write_str(if index + 1 == count && self.is_complete { " or " } else { ", " })?;
            }
            fmt::Display::fmt(&Character { code: first, is_text: self.is_text }, f)?;
            if last > first {
                ::core::write!(f, " to {}", Character { code: last, is_text: self.is_text })?;
            }
        }
        if !self.is_complete {
            f.write_str(" or one of many others")?;
        }
        Ok(())
    }
}

impl fmt::Display for Character {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match char::from_u32(self.code).filter(|character| self.is_text || character.is_ascii()) {
            Some(' ') => f.write_str("a space"),
            Some('`') => f.write_str("a backtick"),
            Some(plain) if plain.is_ascii_graphic() => ::core::write!(f, "`{plain}`"),
            Some(other) => ::core::write!(f, "`{}`", other.escape_debug()),
            None => ::core::write!(f, "`\\x{:02x}`", self.code),
        }
    }
}
