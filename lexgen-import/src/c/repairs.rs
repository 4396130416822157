//! Changes to tokens that let a parser make the most of code whose headers it has not seen.

use rustc_hash::FxHashSet;

use super::library_types::library_type;
use super::tokens::{Class, Token, closers, span_of, spelled};

const TYPE_WORDS: [&str; 13] = [
    "char", "short", "int", "long", "signed", "unsigned", "float", "double", "void", "bool",
    "const", "enum", "struct",
];

const CASTS: [&str; 4] = ["static_cast", "const_cast", "dynamic_cast", "reinterpret_cast"];

const OTHER_KEYWORDS: &str = "auto break case continue default do else extern for goto if inline \
    return sizeof static switch typedef union volatile while";

/// Settles what a parser cannot know without the headers:
/// - `(x) - 1` is no cast and gets two pairs of parentheses, unless `x` is a type, which then gets a `const`;
/// - a statement `NAME` or `NAME(..)` with no `;` is a macro that has its own, and gets one.
pub(crate) fn repaired(tokens: &[Token], typedefs: &FxHashSet<String>) -> Vec<Token> {
    let closers = closers(tokens);
    let mut repaired: Vec<Token> = Vec::new();
    let mut unended = Vec::new();
    let mut doubled = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        if doubled.pop_if(|closer| *closer == at).is_some() {
            repaired.push(token.clone());
        }
        if let Some(closer) = possible_cast(tokens, &closers, at) {
            let name = &*tokens[at + 1].text;
            if closer == at + 2 && (typedefs.contains(name) || library_type(name).is_some()) {
                repaired.extend([token.clone(), token.with(Class::Name, "const")]);
            } else {
                repaired.extend([token.clone(), token.clone()]);
                doubled.push(closer);
            }
            continue;
        }
        let previous = repaired.last();
        let starts_statement = previous.is_none_or(|last| matches!(&*last.text, ";" | "{" | "}"));
        if starts_statement && may_be_macro(token) {
            let has_arguments = tokens.get(at + 1).is_some_and(|next| next.is("("));
            unended.extend(if has_arguments { closers[at + 1] } else { Some(at) });
        }
        repaired.push(token.clone());
        let ends_macro = unended.pop_if(|end| *end == at).is_some();
        if ends_macro && tokens.get(at + 1).is_some_and(is_never_within_statement) {
            repaired.push(token.with(Class::Punctuation, ";"));
        }
    }
    repaired
}

/// The closer, if the tokens from `at` on are like `(name ..) -`, which may parse in two ways.
fn possible_cast(tokens: &[Token], closers: &[Option<usize>], at: usize) -> Option<usize> {
    let closer = closers[at]?;
    if !tokens[at].is("(") {
        return None;
    }
    let name = &tokens[at + 1];
    let is_type_word = TYPE_WORDS.contains(&&*name.text) || tokens[closer - 1].is("*");
    let is_name = name.class == Class::Name && !is_type_word;
    let is_ambiguous =
        ["-", "+", "*", "&", "&&", "++", "--", "("].contains(&&*tokens.get(closer + 1)?.text);
    let is_operand = match tokens[..at].last() {
        Some(previous) if previous.is(">") => {
            !tokens[..at].iter().rev().take(8).any(|token| CASTS.contains(&&*token.text))
        }
        Some(previous) if previous.class == Class::Name => {
            matches!(&*previous.text, "return" | "else" | "case")
        }
        previous => previous.is_none_or(|previous| !previous.is("]")),
    };
    (is_name && is_ambiguous && is_operand).then_some(closer)
}

fn is_never_within_statement(token: &Token) -> bool {
    matches!(&*token.text, "return" | "if" | "while" | "for" | "switch" | "break" | "yy_start")
}

/// Makes one token of each simple statement, and of each condition, that `parses` refuses. What is
/// around them can then be read.
pub(crate) fn isolated(tokens: &[Token], parses: &mut impl FnMut(&[Token]) -> bool) -> Vec<Token> {
    let closers = closers(tokens);
    let mut checked = Vec::new();
    let mut check = |part: &[Token], checked: &mut Vec<Token>| match part.first() {
        Some(first) if !parses(part) => {
            checked.push(Token {
                span: span_of(part),
                ..first.with(Class::Unreadable, &spelled(part))
            });
        }
        _ => checked.extend_from_slice(part),
    };
    let mut at = 0;
    while let Some(token) = tokens.get(at) {
        let header_end = match closers.get(at + 1) {
            Some(&Some(closer)) if tokens[at + 1].is("(") => Some(closer),
            _ => None,
        };
        let end = match (&*token.text, header_end) {
            ("if" | "while" | "switch", Some(end)) => {
                checked.extend_from_slice(&tokens[at..at + 2]);
                check(&tokens[at + 2..end], &mut checked);
                at = end;
                end + 1
            }
            ("for", Some(end)) => end + 1,
            ("case" | "default", _) => {
                (at..tokens.len()).find(|&end| tokens[end].is(":")).unwrap_or(tokens.len() - 1) + 1
            }
            ("{" | "}" | ";" | "else" | "do" | "return", _) => at + 1,
            _ if tokens.get(at + 1).is_some_and(|next| next.is(":")) => at + 2,
            _ => {
                let end = end_of_simple_statement(tokens, &closers, at);
                // After the body of a `do`, a macro stands for its `while`.
                let ends_do =
                    end == at + 1 && at > 0 && tokens[at - 1].is("}") && may_be_macro(token);
                if ends_do && is_body_of_do(tokens, &closers, at - 1) {
                    checked.extend([
                        token.with(Class::Name, "while"),
                        token.with(Class::Punctuation, "("),
                    ]);
                    checked.extend([
                        token.with(Class::Unreadable, &token.text),
                        token.with(Class::Punctuation, ")"),
                    ]);
                } else {
                    check(&tokens[at..end], &mut checked);
                }
                if tokens.get(end).is_some_and(|next| !next.is(";")) {
                    checked.push(tokens[end - 1].with(Class::Punctuation, ";"));
                }
                at = end;
                end
            }
        };
        checked.extend_from_slice(&tokens[at..end]);
        at = end;
    }
    checked
}

fn end_of_simple_statement(tokens: &[Token], closers: &[Option<usize>], start: usize) -> usize {
    let mut at = closers[start].unwrap_or(start) + 1;
    while let Some(token) = tokens.get(at) {
        let opens_block = token.is("{") && !tokens[at - 1].is("=");
        if opens_block
            || token.is(";")
            || token.is("}")
            || token.is("else")
            || is_never_within_statement(token)
        {
            break;
        }
        at = closers[at].unwrap_or(at) + 1;
    }
    at
}

fn is_body_of_do(tokens: &[Token], closers: &[Option<usize>], closer: usize) -> bool {
    let opener = closers[..closer].iter().rposition(|found| *found == Some(closer));
    opener.and_then(|opener| tokens[..opener].last()).is_some_and(|before| before.is("do"))
}

/// Returns whether a token could be a macro of some header: a name, and not one that C has taken.
pub(crate) fn may_be_macro(token: &Token) -> bool {
    let is_keyword = TYPE_WORDS.contains(&&*token.text)
        || OTHER_KEYWORDS.split_whitespace().any(|keyword| token.is(keyword));
    token.class == Class::Name && !is_keyword
}
