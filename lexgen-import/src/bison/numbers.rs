//! Numbers the tokens as bison 3.8 does.
//!
//! Tokens are taken in the order of their places in the grammar. A token's place is its first
//! `%token`, or else its first mention. A string that is no token's alias is a token too.

use rustc_hash::FxHashMap;

use super::Terminal;
use super::words::Word;

/// The number of the first token, in a grammar that gives no numbers itself.
pub(crate) const FIRST_TOKEN: i128 = 258;

/// The number of the token `error`, unless the grammar gives it to another.
const ERROR: i128 = 256;

#[derive(Default)]
struct Symbol {
    place: usize,
    is_declared: bool,
    is_token: bool,
    number: Option<i128>,
    tag: Option<String>,
    /// For a string, the name that it stands for.
    alias_of: Option<String>,
}

/// The symbols by their spelling, which for strings and characters has the quotes.
#[derive(Default)]
pub(super) struct SymbolTable {
    symbols: FxHashMap<String, Symbol>,
    mentions: usize,
}

/// A symbol in a list such as `<text> NAME 300 "name" OTHER`.
struct Listed<'a> {
    spelling: &'a str,
    tag: Option<&'a String>,
    number: Option<i128>,
}

fn listed(words: &[Word]) -> Vec<Listed<'_>> {
    let mut symbols = Vec::new();
    let mut tag = None;
    for word in words {
        match word {
            Word::Tag(text) => tag = Some(text),
            Word::Name(spelling) | Word::Quoted(spelling) => {
                symbols.push(Listed { spelling, tag, number: None });
            }
            Word::Number(number) => {
                if let Some(last) = symbols.last_mut() {
                    last.number = Some(*number);
                }
            }
            _ => {}
        }
    }
    symbols
}

fn is_string(spelling: &str) -> bool {
    spelling.starts_with('"')
}

fn is_character(spelling: &str) -> bool {
    spelling.starts_with('\'')
}

impl SymbolTable {
    /// Takes the operands of `%token`.
    pub(super) fn declare_tokens(&mut self, words: &[Word]) {
        let mut previous = None;
        for listed in listed(words) {
            let place = self.mentions;
            let symbol = self.describe(&listed);
            symbol.is_token = true;
            if is_string(listed.spelling) {
                symbol.alias_of = symbol.alias_of.take().or(previous.take().map(String::from));
                continue;
            }
            if !symbol.is_declared {
                symbol.is_declared = true;
                symbol.place = place;
            }
            previous = Some(listed.spelling);
        }
    }

    /// Takes the operands of `%left` or another directive for precedence.
    pub(super) fn rank(&mut self, words: &[Word]) {
        for listed in listed(words) {
            self.describe(&listed).is_token = true;
        }
    }

    /// Takes the operands of `%type`.
    pub(super) fn give_types(&mut self, words: &[Word]) {
        for listed in listed(words) {
            self.describe(&listed);
        }
    }

    /// Takes words that name symbols and say nothing of them, as a rule does.
    pub(super) fn mention_all(&mut self, words: &[Word]) {
        for listed in listed(words) {
            self.mention(listed.spelling);
        }
    }

    fn describe(&mut self, listed: &Listed) -> &mut Symbol {
        let symbol = self.mention(listed.spelling);
        symbol.number = symbol.number.or(listed.number);
        if symbol.tag.is_none() {
            symbol.tag = listed.tag.cloned();
        }
        symbol
    }

    fn mention(&mut self, spelling: &str) -> &mut Symbol {
        let is_token = is_string(spelling) || is_character(spelling);
        let new = Symbol { place: self.mentions, is_token, ..Symbol::default() };
        self.mentions += 1;
        self.symbols.entry(spelling.into()).or_insert(new)
    }

    /// Returns bison's own three tokens, whose names start with `prefix`, and the grammar's.
    pub(super) fn numbered(&self, prefix: &str, is_raw: bool) -> (Vec<Terminal>, Vec<Terminal>) {
        let given = Vec::from_iter(self.symbols.values().filter_map(|symbol| symbol.number));
        let mut last = if is_raw { 0 } else { given.iter().copied().fold(ERROR, i128::max) };
        let mut next = || {
            last += 1;
            last
        };
        let error = match self.symbols.get("error").and_then(|error| error.number) {
            Some(number) => number,
            None if is_raw || given.contains(&ERROR) => next(),
            None => ERROR,
        };
        let builtin = [("EOF", 0), ("error", error), ("UNDEF", next())].map(|(name, number)| {
            Terminal { name: format!("{prefix}{name}"), number, member: None }
        });

        let mut tokens = Vec::new();
        for (spelling, symbol) in self.tokens_in_order() {
            if matches!(spelling, "error" | "YYerror" | "YYEOF" | "YYUNDEF") {
                continue;
            }
            let number = match symbol.number {
                Some(number) if number == 0 || !is_raw => number,
                // A character's number is its code.
                _ if is_character(spelling) && !is_raw => continue,
                _ => next(),
            };
            // A scanner can only return a token whose name C allows.
            if spelling.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
                tokens.push(Terminal { name: spelling.into(), number, member: symbol.tag });
            }
        }
        (builtin.into(), tokens)
    }

    /// Returns the tokens by their places, each merged with its alias.
    fn tokens_in_order(&self) -> Vec<(&str, Symbol)> {
        let mut merged = FxHashMap::<&str, Symbol>::default();
        for (spelling, symbol) in self.symbols.iter().filter(|(_, symbol)| symbol.is_token) {
            let name = symbol.alias_of.as_ref().unwrap_or(spelling);
            let token =
                merged.entry(name).or_insert(Symbol { place: symbol.place, ..Symbol::default() });
            token.place = token.place.min(symbol.place);
            token.number = token.number.or(symbol.number);
            token.tag = token.tag.take().or(symbol.tag.clone());
        }
        let mut tokens = Vec::from_iter(merged);
        tokens.sort_by_key(|(_, token)| token.place);
        tokens
    }
}
