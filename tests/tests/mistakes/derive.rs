extern crate lexgen_logos as logos;

use logos::Logos;

#[derive(Logos)]
#[logos(skip " +")]
enum Tied {
    #[regex("[a-z]+")]
    Name,
    #[regex("[0-9a-f]+")]
    Hexadecimal,
    #[regex(r"\s")]
    Blank,
}

#[derive(Logos)]
#[logos(subpattern digit = "[0-9]", subpattern digit = "[0-7]", subpattern broken = "[")]
enum Patterns {
    #[regex("(?&digits)")]
    #[regex("(?&broken)")]
    #[regex("[a-z]*")]
    #[regex(r#"".*""#)]
    #[regex(r"(?-u:[^a])")]
    #[regex(r"if\b")]
    #[regex("ab(?=c)")]
    #[regex(r"\p{Nonsense}")]
    Any,
}

#[derive(Logos)]
enum LooksBack {
    #[regex("(?m)^#")]
    Directive,
}

#[derive(Logos)]
enum Huge {
    #[regex("((a{1000}){1000}){1000}")]
    Many,
}

#[derive(Logos)]
#[logos(extra = u8)]
#[logos(source = [u8])]
#[logos(error = u8, error = u16)]
enum Arguments {
    #[token('a')]
    #[token("a", priorty = 3)]
    #[token("a", ignore(ascii_case))]
    #[token("a", priority = 3, |_| ())]
    #[token("a", || ())]
    Unit,
    #[token("b")]
    Pair(u8, u8),
    #[error]
    Error,
}

#[derive(Logos)]
enum Generic<T> {
    Value(T),
}

#[derive(Logos)]
enum Lifetimes<'a, 'b> {
    Pair(&'a &'b str),
}

#[derive(Logos)]
struct Struct;

#[derive(Logos)]
#[logos(skip(" ", |_| true))]
enum Types {
    #[regex("[0-9]+", |lex| lex.slice())]
    Number(u32),
    #[regex("[a-z]+")]
    Name(String),
}

fn main() {
    // An enum with mistakes can still be used, with no further error.
    Tied::lexer("").next();
}
