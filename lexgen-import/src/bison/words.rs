//! Splits a grammar into its words. Comments, strings and brackets are as in C, so this builds on
//! C's tokens.

use crate::c::literals;
use crate::c::tokens::{Class, Token, closers, spelled, tokenize};
use crate::c::tree::Expression;

pub(super) enum Word {
    /// `%token`, without its `%`.
    Directive(String),
    Name(String),
    Number(i128),
    /// `"text"` or `'c'`, with its quotes.
    Quoted(String),
    /// What stands within `< >`.
    Tag(String),
    /// What stands within `{ }`.
    Code(String),
    /// What stands within `%{ %}`.
    Prologue(String),
    /// A `;` or the first `%%`, either of which ends a directive.
    Boundary,
}

impl Word {
    /// Returns the text that the word gives to a `%define`.
    pub(super) fn value(&self) -> &str {
        match self {
            Word::Name(text) | Word::Code(text) => text.trim(),
            Word::Quoted(text) => text.trim_matches('"'),
            _ => "",
        }
    }
}

/// Returns the words up to the second `%%`.
pub(super) fn split(text: &str) -> Vec<Word> {
    let mut tokens = tokenize(text, 0);
    tokens.retain(|token| token.class != Class::Comment);
    let closers = closers(&tokens);
    // The text that follows one token, up to another or to the end.
    let between = |first: usize, last: usize| {
        let end = tokens.get(last).map_or(text.len(), |token| token.span.start);
        text[tokens[first].span.end..end].to_owned()
    };

    let mut words = Vec::new();
    let mut is_among_rules = false;
    let mut at = 0;
    while let Some(token) = tokens.get(at) {
        let mut last = at;
        match (&*token.text, token.class) {
            _ if is_mark(&tokens[at..], "%") && is_among_rules => break,
            _ if is_mark(&tokens[at..], "%") => {
                is_among_rules = true;
                last = at + 1;
                words.push(Word::Boundary);
            }
            _ if is_mark(&tokens[at..], "{") => {
                let end = (at..tokens.len()).find(|&end| is_mark(&tokens[end..], "}"));
                let end = end.unwrap_or(tokens.len());
                last = end + 1;
                words.push(Word::Prologue(between(at + 1, end)));
            }
            ("%", _) => {
                last = last_of_name(&tokens, at);
                words.push(Word::Directive(spelled(&tokens[at + 1..=last]).replace('_', "-")));
            }
            ("{", _) => {
                last = closers[at].unwrap_or(tokens.len());
                words.push(Word::Code(between(at, last)));
            }
            ("<", _) => {
                last = last_of_tag(&tokens, at);
                words.push(Word::Tag(tag_text(&tokens[at..=last])));
            }
            // `[name]` only names a symbol's value for an action.
            ("[", _) => last = closers[at].unwrap_or(at),
            (";", _) => words.push(Word::Boundary),
            // `_("text")` is an alias that is to be translated.
            ("_", _) if tokens.get(at + 1).is_some_and(|next| next.is("(")) => {}
            (_, Class::Name) => {
                last = last_of_name(&tokens, at);
                words.push(Word::Name(spelled(&tokens[at..=last])));
            }
            (_, Class::Quoted) => words.push(Word::Quoted(token.text.to_string())),
            (_, Class::Number) => {
                if let Some(Expression::Integer(number, _)) = literals::number(&token.text) {
                    words.push(Word::Number(number));
                }
            }
            _ => {}
        }
        at = last + 1;
    }
    words
}

/// Returns whether the tokens start with a `%` that is directly followed by `second`.
fn is_mark(tokens: &[Token], second: &str) -> bool {
    matches!(tokens, [mark, next, ..] if mark.is("%") && next.is(second) && !next.follows_blank)
}

/// Returns the index of a name's last token. Unlike C's names, bison's can have `.` and `-`.
fn last_of_name(tokens: &[Token], first: usize) -> usize {
    let belongs = |token: &&Token| {
        let is_part =
            matches!(token.class, Class::Name | Class::Number) || token.is(".") || token.is("-");
        is_part && !token.follows_blank
    };
    first + tokens[first + 1..].iter().take_while(belongs).count()
}

/// Returns the index of the token that closes a tag, which may hold a template's brackets.
fn last_of_tag(tokens: &[Token], first: usize) -> usize {
    let mut depth = 0;
    for (at, token) in tokens.iter().enumerate().skip(first) {
        depth += match &*token.text {
            "<" => 1,
            ">" => -1,
            ">>" => -2,
            _ => 0,
        };
        if depth <= 0 {
            return at;
        }
    }
    tokens.len() - 1
}

fn tag_text(tokens: &[Token]) -> String {
    let text = spelled(tokens);
    text[1..].strip_suffix('>').unwrap_or_default().trim().into()
}
