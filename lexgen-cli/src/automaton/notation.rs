//! How symbols and words are written. A symbol is a character, or else has a name such as `digit`.

use lexgen_automata::charset::{CharSet, END_OF_INPUT, InputUnit};
use lexgen_core::internal::{PatternPrinter, disturbs_display, quoted, truncate_with_ellipsis};
use rustc_hash::FxHashMap;

/// A character's code point, or the number of a name.
pub type Symbol = u32;

/// Names are numbered beyond all characters, so that no class such as `[^a]` holds one.
const FIRST_NAMED: Symbol = END_OF_INPUT + 1;
/// The most bytes in a name. It bounds the search for the longest name in a text.
const MAX_NAME_BYTES: usize = 32;
/// The most characters of the remaining input that a configuration shows.
const MAX_REST_SHOWN: usize = 60;
pub const EMPTY_WORD_SIGNS: [char; 3] = ['ε', 'λ', 'ϵ'];
/// Where blanks separate the symbols of a word, this stands for the blank as a symbol.
const ESCAPED_BLANK: &str = "\\x20";

/// The names that a command's operands have declared. One name is one symbol in all of them.
pub struct Notation {
    pub printer: PatternPrinter,
    names: Vec<String>,
    symbols: FxHashMap<String, Symbol>,
}

pub fn means_nothing(text: &str) -> bool {
    text == "eps" || text.parse().is_ok_and(|sign: char| EMPTY_WORD_SIGNS.contains(&sign))
}

/// Returns whether `text` can name a symbol. One letter cannot, since it stands for itself.
pub fn is_name(text: &str) -> bool {
    let is_name_part = |c: char| c.is_alphanumeric() || c == '_' || c == '-';
    text.starts_with(char::is_alphabetic)
        && text.len() <= MAX_NAME_BYTES
        && text.chars().count() > 1
        && text.chars().all(is_name_part)
        && !means_nothing(text)
}

/// Returns the prefixes of `text` that are short enough to be names, the longest first.
pub fn possible_names(text: &str) -> impl Iterator<Item = &str> {
    (1..=MAX_NAME_BYTES).rev().filter_map(|length| text.get(..length))
}

/// Returns the symbols of a set that have names.
pub fn named_part(set: &CharSet) -> CharSet {
    set.difference(&CharSet::range(0, END_OF_INPUT))
}

/// Splits a set into the parts that can each be written as one word: its characters, and each name.
pub fn writable_parts(set: &CharSet) -> Vec<CharSet> {
    let named = named_part(set);
    let characters = set.difference(&named);
    let mut parts = Vec::from_iter(named.members().map(CharSet::single));
    if !characters.is_empty() || parts.is_empty() {
        parts.insert(0, characters);
    }
    parts
}

/// Splits a set as a textbook would write it: each name alone, and each character too if there are
/// only a few. More characters stay together, as a class.
pub fn written_apart(set: &CharSet) -> Vec<CharSet> {
    const FEW: usize = 4;
    let mut parts = Vec::new();
    for part in writable_parts(set) {
        if part.len() <= FEW {
            parts.extend(part.members().map(CharSet::single));
        } else {
            parts.push(part);
        }
    }
    parts
}

/// Writes a set of characters as a class that has only ranges, letters, digits and `\u` escapes.
pub fn class_of_ranges(set: &CharSet) -> String {
    let character = |member: Symbol| match char::from_u32(member) {
        Some(c) if c.is_ascii_alphanumeric() => c.to_string(),
        _ => format!("\\u{{{member:X}}}"),
    };
    let ranges = set.ranges().iter().map(|&(low, high)| character(low) + "-" + &character(high));
    format!("[{}]", ranges.collect::<String>())
}

impl Default for Notation {
    fn default() -> Notation {
        let printer = PatternPrinter::new(InputUnit::Char, None);
        Notation { printer, names: Vec::new(), symbols: FxHashMap::default() }
    }
}

impl Notation {
    pub fn declare(&mut self, name: &str) -> Symbol {
        *self.symbols.entry(name.into()).or_insert_with(|| {
            self.names.push(name.into());
            FIRST_NAMED + (self.names.len() - 1) as Symbol
        })
    }

    pub fn has_names(&self) -> bool {
        !self.names.is_empty()
    }

    pub fn name(&self, symbol: Symbol) -> Option<&str> {
        Some(self.names.get(symbol.checked_sub(FIRST_NAMED)? as usize)?)
    }

    /// Returns the name of a set's only member, if it has just one and that has a name.
    pub fn name_of_set(&self, set: &CharSet) -> Option<&str> {
        self.name(set.only_member()?)
    }

    /// Returns the longest name that `text` starts with, and its symbol.
    pub fn leading_name<'a>(&self, text: &'a str) -> Option<(&'a str, Symbol)> {
        if !self.has_names() {
            return None;
        }
        possible_names(text).find_map(|name| Some((name, *self.symbols.get(name)?)))
    }

    /// Writes a set for a picture or a table.
    pub fn label(&self, set: &CharSet) -> String {
        let label = |part: &CharSet| match self.name_of_set(part) {
            Some(name) => name.to_owned(),
            None => self.printer.set_label(part),
        };
        Vec::from_iter(writable_parts(set).iter().map(label)).join(",")
    }

    /// Writes what a move reads, without a blank. A file can have any one of the [`writable_parts`].
    pub fn move_label(&self, set: Option<&CharSet>) -> String {
        match set.map(|set| self.label(set)).as_deref() {
            None => "ε".into(),
            Some(label @ ("'" | "ϵ")) => format!("[{label}]"),
            Some(label) => label.replace(' ', ESCAPED_BLANK),
        }
    }

    /// Returns the line of a file that declares the names in `alphabet`, or nothing if it has none.
    pub fn declaration(&self, alphabet: &CharSet) -> String {
        let named = named_part(alphabet);
        let names = Vec::from_iter(named.members().filter_map(|symbol| self.name(symbol)));
        if names.is_empty() { String::new() } else { format!("alphabet {}\n", names.join(" ")) }
    }

    pub fn symbol_text(&self, symbol: Symbol) -> String {
        match self.name(symbol) {
            Some(name) => name.into(),
            None => char::from_u32(symbol).map(String::from).unwrap_or_default(),
        }
    }

    /// Writes a word's symbols. Where there are names, blanks keep them apart.
    pub fn word_text(&self, word: &[Symbol]) -> String {
        let symbols = Vec::from_iter(word.iter().map(|&symbol| self.symbol_text(symbol)));
        if !self.has_names() {
            return symbols.concat();
        }
        Vec::from_iter(symbols.iter().map(|symbol| symbol.replace(' ', ESCAPED_BLANK))).join(" ")
    }

    /// Writes the input that is left in a configuration.
    pub fn rest(&self, word: &[Symbol]) -> String {
        let start = &word[..word.len().min(MAX_REST_SHOWN + 1)];
        display_word(&truncate_with_ellipsis(&self.word_text(start), MAX_REST_SHOWN))
    }

    /// Reads a word. Where there are names, the longest that fits is taken, and blanks separate
    /// symbols. So do commas and other white space, unless `alphabet` has them.
    pub fn read_word(&self, text: &str, alphabet: &CharSet) -> Vec<Symbol> {
        let mut word = Vec::new();
        let mut rest = text;
        while let Some(first) = rest.chars().next() {
            if let Some((name, symbol)) = self.leading_name(rest) {
                word.push(symbol);
                rest = &rest[name.len()..];
                continue;
            }
            if self.has_names()
                && let Some(after) = rest.strip_prefix(ESCAPED_BLANK)
            {
                word.push(' '.into());
                rest = after;
                continue;
            }
            let is_separator = self.has_names() && (first.is_whitespace() || first == ',');
            let is_empty_word = text.len() == first.len_utf8() && means_nothing(text);
            let can_be_symbol = alphabet.contains(first) && !(is_separator && first == ' ');
            if can_be_symbol || !(is_separator || is_empty_word) {
                word.push(first.into());
            }
            rest = &rest[first.len_utf8()..];
        }
        word
    }
}

/// Returns a word's text as it is shown on a line: `ε` if it is empty, and in quotes if it could
/// be misread.
pub fn display_word(word: &str) -> String {
    if word.is_empty() {
        "ε".into()
    } else if word == "ε" || word.contains(disturbs_display) || word.trim() != word {
        quoted(word.as_bytes())
    } else {
        word.into()
    }
}
