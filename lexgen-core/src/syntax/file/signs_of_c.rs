//! Tells a flex spec from a lexgen spec by its code.

use crate::source::Span;
use crate::syntax::code::{self, TokenKind};
use crate::syntax::{Dialect, SyntaxTree};

const FLEX_WORDS: &str = "BEGIN ECHO REJECT YY_START yytext yyleng yylval yylloc yylineno yyless \
    yymore yyterminate yyextra yyin yyout yylex yy_push_state yy_pop_state printf fprintf putchar";

/// Something in the spec's code that only C would say, unless something else is plainly Rust.
pub fn sign_of_c(spec: &SyntaxTree) -> Option<Span> {
    if spec.options.token.is_some() || spec.before.is_some() {
        return None;
    }
    let mut sign = None;
    for code in spec.all_code() {
        let tokens = code::significant_tokens(&code.text, Dialect::Flex);
        let words: Vec<&str> = tokens.iter().map(|token| token.text).collect();
        for (at, token) in tokens.iter().enumerate() {
            let is_word = |ahead: usize| tokens[at + ahead].kind == TokenKind::Word;
            let before = at.checked_sub(1).map_or("", |at| words[at]);
            let is_c = match words[at..] {
                ["#", "[", ..]
                | ["let", "mut", ..]
                | ["pub", "enum" | "struct" | "fn", ..]
                | ["Token", ":", ":", _, "(", "lex", ".", ..]
                | ["lex", ".", "text" | "begin" | "push" | "pop" | "span", "(", ..] => return None,
                ["fn", _, "(" | "<", ..] | ["let", _, "=" | ":", ..] if is_word(1) => return None,
                ["#", "include" | "define" | "ifdef" | "ifndef" | "pragma", ..] => true,
                _ => !matches!(before, "." | ":") && FLEX_WORDS.split(' ').any(|w| w == token.text),
            };
            if is_c && sign.is_none() {
                let last = if token.text == "#" { tokens[at + 1] } else { *token };
                sign = Some(Span::new(code.span.start + token.start, code.span.start + last.end()));
            }
        }
    }
    sign
}
