//! Reads a textbook's expression, by recursive descent.

use lexgen_automata::charset::CharSet;
use lexgen_automata::grammar::pattern::{Pattern, PatternKind};
use lexgen_automata::limits::{Limit, Limits};
use lexgen_automata::span::Span;
use lexgen_core::internal::{Diagnostic, Source};

use super::{AMBIGUOUS_LETTERS, CONCATENATION, EMPTY_LANGUAGE, STAR, UNION, is_special};
use crate::automaton::lines::Word;
use crate::automaton::notation::{EMPTY_WORD_SIGNS, Notation};
use crate::automaton::symbols;

struct Reader<'a> {
    source: &'a Source,
    notation: &'a Notation,
    limits: &'a Limits,
    /// The offset of the next character.
    at: usize,
    open_parentheses: usize,
}

/// Reads all of `source`. The names in `notation` are symbols in it.
pub fn read(source: &Source, notation: &Notation, limits: &Limits) -> Result<Pattern, Diagnostic> {
    let mut reader = Reader { source, notation, limits, at: 0, open_parentheses: 0 };
    let pattern = reader.union()?;
    if reader.peek().is_some() {
        return Err(Diagnostic::error(reader.next_span(), "this parenthesis was never opened"));
    }
    Ok(pattern)
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a str {
        &self.source.text[self.at..]
    }

    /// Passes over blanks, and returns the character after them.
    fn peek(&mut self) -> Option<char> {
        self.at = self.source.text.len() - self.rest().trim_start().len();
        self.rest().chars().next()
    }

    fn next_span(&self) -> Span {
        Span::new(self.at, self.at + self.rest().chars().next().map_or(0, char::len_utf8))
    }

    /// Takes the next character if it is one of `signs`, and returns its place.
    fn eat(&mut self, signs: &[char]) -> Option<Span> {
        if !signs.contains(&self.peek()?) {
            return None;
        }
        let span = self.next_span();
        self.at = span.end;
        Some(span)
    }

    fn check(&self, limit: Limit, amount: usize) -> Result<(), Diagnostic> {
        let place = Span::new(0, self.at);
        let outcome = self.limits.check(limit, amount);
        outcome.map_err(|exceeded| Diagnostic::past_limit(exceeded, place, "this expression"))
    }

    /// Returns whether `word` comes next, with no letter or digit on either side.
    fn is_at_word(&self, word: &str) -> bool {
        !self.source.text[..self.at].ends_with(char::is_alphanumeric)
            && self
                .rest()
                .strip_prefix(word)
                .is_some_and(|after| !after.starts_with(char::is_alphanumeric))
    }

    fn is_at_end_of_branch(&mut self) -> bool {
        self.peek().is_none_or(|next| next == ')' || UNION.contains(&next))
    }

    fn union(&mut self) -> Result<Pattern, Diagnostic> {
        let mut branches = vec![self.concatenation()?];
        while let Some(sign) = self.eat(&UNION) {
            if self.is_at_end_of_branch() {
                return Err(Diagnostic::error(sign, "this union has nothing on its right")
                    .help("`+` is union here: for one or more, write `a^+`, `a⁺` or `aa*`")
                    .help("the empty word is `ε`"));
            }
            branches.push(self.concatenation()?);
        }
        Ok(if branches.len() == 1 {
            branches.remove(0)
        } else {
            PatternKind::Choice(branches).into()
        })
    }

    fn concatenation(&mut self) -> Result<Pattern, Diagnostic> {
        let mut factors = vec![self.repetition()?];
        while self.eat(&CONCATENATION).is_some() || !self.is_at_end_of_branch() {
            factors.push(self.repetition()?);
        }
        Ok(Pattern::sequence(factors))
    }

    fn repetition(&mut self) -> Result<Pattern, Diagnostic> {
        let mut pattern = self.atom()?;
        loop {
            let (min, max) = if self.eat(&STAR).is_some() {
                (0, None)
            } else if self.eat(&['⁺']).is_some() {
                (1, None)
            } else if let Some(caret) = self.eat(&['^']) {
                self.exponent(caret)?
            } else {
                return Ok(pattern);
            };
            pattern = PatternKind::Repeat { inner: pattern, min, max }.into();
            self.check(Limit::Nesting, pattern.depth())?;
            self.check(Limit::Expansion, pattern.size())?;
        }
    }

    /// Reads what follows a `^`, and returns the least and the greatest number of repetitions.
    fn exponent(&mut self, caret: Span) -> Result<(usize, Option<usize>), Diagnostic> {
        if self.eat(&['{']).is_none() {
            return self.bare_exponent(caret);
        }
        let counts = self.bare_exponent(caret)?;
        self.eat(&['}'])
            .ok_or_else(|| Diagnostic::error(caret, "this power has no closing brace"))?;
        Ok(counts)
    }

    fn bare_exponent(&mut self, caret: Span) -> Result<(usize, Option<usize>), Diagnostic> {
        if self.eat(&STAR).is_some() {
            return Ok((0, None));
        }
        if self.eat(&['+']).is_some() {
            return Ok((1, None));
        }
        let digits = self.rest().split(|c: char| !c.is_ascii_digit()).next().unwrap_or_default();
        if digits.is_empty() {
            return Err(Diagnostic::error(caret, "`^` takes `*`, `+` or a number, as in `a^3`"));
        }
        self.at += digits.len();
        let count = digits.parse().unwrap_or(usize::MAX);
        self.check(Limit::Repetition, count)?;
        Ok((count, Some(count)))
    }

    fn atom(&mut self) -> Result<Pattern, Diagnostic> {
        let Some(first) = self.peek() else {
            return Err(missing_operand(self.next_span()));
        };
        if let Some((name, symbol)) = self.notation.leading_name(self.rest()) {
            self.at += name.len();
            return Ok(CharSet::single(symbol).into());
        }
        let is_between_blanks =
            self.source.text[..self.at].ends_with(' ') && self.rest().starts_with("U ");
        if self.is_at_word("eps") {
            self.at += "eps".len();
            return Ok(Pattern::sequence(Vec::new()));
        }
        let span = self.next_span();
        self.at = span.end;
        match first {
            'U' if is_between_blanks => {
                Err(Diagnostic::error(span, "this is the letter `U`, and not a union")
                    .help("for a union write `+`, and for the letter `[U]`"))
            }
            '(' => self.group(span),
            '[' => self.class(span),
            '\\' => self.escaped(span),
            _ if EMPTY_WORD_SIGNS.contains(&first) => Ok(Pattern::sequence(Vec::new())),
            _ if EMPTY_LANGUAGE.contains(&first) => Ok(CharSet::default().into()),
            _ if is_special(first) => Err(misplaced(first, span)),
            _ => Ok(CharSet::single(first).into()),
        }
    }

    fn group(&mut self, opening: Span) -> Result<Pattern, Diagnostic> {
        self.open_parentheses += 1;
        self.check(Limit::Nesting, self.open_parentheses)?;
        let inner = self.union()?;
        self.open_parentheses -= 1;
        match self.eat(&[')']) {
            Some(_) => Ok(inner),
            None => Err(Diagnostic::error(opening, "this parenthesis is never closed")),
        }
    }

    /// A class can hold a `]` of its own, so it ends at the first one up to which it reads as a class.
    fn class(&mut self, opening: Span) -> Result<Pattern, Diagnostic> {
        const MAX_CLOSING_BRACKETS: usize = 16;
        let mut error = Diagnostic::error(opening, "this class is never closed")
            .help("for the bracket as a symbol, write `\\[`");
        for (offset, _) in self.rest().match_indices(']').take(MAX_CLOSING_BRACKETS) {
            let span = Span::new(opening.start, self.at + offset + 1);
            match symbols::symbol(self.source, Word { text: self.source.slice(span), span }) {
                Ok(set) => {
                    self.at = span.end;
                    return Ok(set.unwrap_or_default().into());
                }
                Err(mistake) => error = mistake,
            }
        }
        Err(error)
    }

    fn escaped(&mut self, backslash: Span) -> Result<Pattern, Diagnostic> {
        let span = backslash.to(self.next_span());
        match self.rest().chars().next() {
            Some(symbol) if !symbol.is_ascii_alphanumeric() => {
                self.at = span.end;
                Ok(CharSet::single(symbol).into())
            }
            _ => Err(Diagnostic::error(
                span,
                "a backslash only makes a sign into a symbol, as in `\\+`",
            )
            .help("write `ε` and `∪` themselves, and other escapes in a class: `[\\n]`")),
        }
    }
}

fn missing_operand(span: Span) -> Diagnostic {
    Diagnostic::error(span, "a symbol, `ε`, `∅` or `(` has to come here")
}

/// Explains a `sign` that stands where a symbol should.
fn misplaced(sign: char, span: Span) -> Diagnostic {
    let error = match sign {
        'Σ' => Diagnostic::error(span, "an expression has no alphabet for `Σ` to stand for")
            .help("write out its symbols, as in `(0 ∪ 1)`"),
        '?' | '{' | '}' => {
            Diagnostic::error(span, format!("`{sign}` is not an operator after `math:`"))
                .help("write `(a ∪ ε)`, `(a ∪ b)` or `a^3`; or use `re:` for a lex pattern")
        }
        '⁰' | '¹' | '²' | '³' | '⁴'..='⁹' => {
            Diagnostic::error(span, "write a power with `^`, as in `a^3`")
        }
        _ if AMBIGUOUS_LETTERS.contains(&sign) => {
            Diagnostic::error(span, format!("`{sign}` could mean several things"))
                .help("the empty word is `ε`, and the empty language `∅`")
        }
        _ if !sign.is_ascii_graphic() => {
            let code = u32::from(sign);
            Diagnostic::error(
                span,
                format!("the character U+{code:04X} has no meaning in an expression"),
            )
        }
        _ => missing_operand(span),
    };
    error.help(format!("for `{sign}` as a symbol, write `\\{sign}`"))
}
