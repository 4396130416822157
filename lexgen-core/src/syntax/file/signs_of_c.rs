//! Tells a flex spec from a lexgen spec by its code.

use crate::source::Span;
use crate::syntax::code::{self, TokenKind};
use crate::syntax::text::is_listed;
use crate::syntax::{Dialect, SyntaxTree};

/// Names that the code of a flex spec commonly uses.
const FLEX_NAMES: &str = "BEGIN ECHO REJECT YY_START yytext yyleng yylval yylloc yylineno yyless \
    yymore yyterminate yyextra yyin yyout yylex yy_push_state yy_pop_state printf fprintf putchar";

/// Returns the first thing in the spec's code that only C would say. Returns `None` if there is
/// no such thing, or if any other part of the spec is plainly Rust.
pub(crate) fn first_sign_of_c(tree: &SyntaxTree) -> Option<Span> {
    if tree.options.token.is_some()
        || tree.before.is_some()
        || tree.after.is_some()
        || tree.kind_enum.is_some()
    {
        return None;
    }
    let mut first_sign = None;
    for code in tree.all_code() {
        let tokens = code::significant_tokens(&code.text, Dialect::Flex);
        let texts: Vec<&str> = tokens.iter().map(|token| token.text).collect();
        for (index, token) in tokens.iter().enumerate() {
            let is_before_word =
                tokens.get(index + 1).is_some_and(|next| next.kind == TokenKind::Word);
            if starts_with_rust(&texts[index..], is_before_word) {
                return None;
            }
            if first_sign.is_some() {
                continue;
            }
            // A field or a variant, as in `Token::BEGIN`, can have any name.
            let is_member = matches!(texts[..index], [.., "." | ":"]);
            let end = match texts[index..] {
                ["#", "include" | "define" | "ifdef" | "ifndef" | "pragma", ..] => {
                    tokens[index + 1].end()
                }
                _ if !is_member && is_listed(token.text, FLEX_NAMES) => token.end(),
                _ => continue,
            };
            first_sign = Some(Span::new(code.span.start + token.start, code.span.start + end));
        }
    }
    first_sign
}

/// Whether the tokens start with something that only Rust would say.
fn starts_with_rust(tokens: &[&str], second_is_word: bool) -> bool {
    match tokens {
        ["#", "[", ..]
        | ["let", "mut", ..]
        | ["pub", "enum" | "struct" | "fn", ..]
        | ["Token", ":", ":", _, "(", "lex", ".", ..]
        | ["lex", ".", "text" | "begin" | "push" | "pop" | "span", "(", ..] => true,
        ["fn", _, "(" | "<", ..] | ["let", _, "=" | ":", ..] => second_is_word,
        _ => false,
    }
}
